//! The fuzzers' checks, on seeded mutations.

#[path = "../fuzz/checks.rs"]
mod checks;

use crate::*;

const PIECES: &[&str] = &[
    "ctrl @ ",
    "pow(-2) @ ",
    ":",
    "++",
    "'",
    ";",
    ",",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "\n",
    "\"",
    "/*",
    "-",
    "0",
    "65535",
    "99999999999999999999",
    "gate g a",
    "if(m0==0) ",
    "rz(pi/4)",
    "measure ",
    "é",
    "0x",
    "null",
];

fn mutated(random: &mut fastrand::Rng, seed: &[u8]) -> Vec<u8> {
    let mut data = seed.to_vec();
    for _ in 0..random.u8(1..4) {
        // Headers and declarations come first, and deserve more than their share.
        let start = random.usize(..=data.len()) >> random.u8(..5);
        let span = start..data.len().min(start + random.usize(..12));
        let new = match random.u8(..4) {
            0 => Vec::new(),
            1 => vec![random.u8(..)],
            2 => seed
                .iter()
                .skip(random.usize(..seed.len()))
                .take(random.usize(..40))
                .copied()
                .collect(),
            _ => PIECES[random.usize(..PIECES.len())].into(),
        };
        data.splice(span, new);
    }
    data
}

#[test]
fn no_circuit_file_panics_and_all_that_is_read_survives_an_export() {
    let (mut random, mut seeds) = (fastrand::Rng::with_seed(1), released());
    seeds.extend(
        [
            &include_bytes!("../fuzz/seeds/features.qasm")[..],
            include_bytes!("../fuzz/seeds/conditions.qasm"),
            include_bytes!("../fuzz/seeds/features.real"),
            include_bytes!("../fuzz/seeds/features.tfc"),
        ]
        .map(Vec::from),
    );
    let accepted = (0..4_000)
        .filter(|n| checks::circuit(&mutated(&mut random, &seeds[n % seeds.len()])))
        .count();
    assert!((100..3_900).contains(&accepted), "{accepted}");
}

#[test]
fn no_list_of_states_panics_or_depends_on_how_it_arrives() {
    let mut random = fastrand::Rng::with_seed(2);
    let seed = b"\x00\x07[0x0u32, 1, 2, 3, /* four */ 4, 5, 6, 7, 8, 9, a, b] // one\n0 1 2 3 4 5 6 7 8 9 10 11\n";
    let accepted = (0..20_000).filter(|_| checks::states(&mutated(&mut random, seed))).count();
    assert!((100..19_000).contains(&accepted), "{accepted}");
}
