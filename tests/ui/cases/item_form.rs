qgimli::gimli_circuit! { mod small { rounds = 0 } }

use small::LABELS;

fn main() {
    small::permute(&mut [0; 12]);
    small::evaluate::<u64>(&mut [0; 384]);
    let _: small::Word = (small::GATES.len() + LABELS.len()) as _;
}
