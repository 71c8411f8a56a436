//! Prints the least seconds that `permute_many` takes on so many states, for `python_cost.py`.

use std::hint::black_box;
use std::time::Instant;

fn main() {
    let count = std::env::args().nth(1).and_then(|count| count.parse().ok());
    let mut states = vec![[1; 12]; count.expect("give the number of states")];
    let seconds = |_| {
        let start = Instant::now();
        qgimli::permute_many(black_box(&mut states));
        start.elapsed().as_secs_f64()
    };
    println!("{}", (0..25).map(seconds).fold(f64::INFINITY, f64::min));
}
