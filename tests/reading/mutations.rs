//! The fuzzers' checks, on seeded mutations.

#[path = "../fuzz/checks.rs"]
mod checks;

use qgimli_synth::{Basis, Builder};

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

#[test]
fn no_list_of_calls_panics_in_the_reader_or_in_check() {
    let mut builder = Builder::new(&variant("word=2 rounds=1"), Basis::Toffoli).unwrap();
    let (state, spare) = (builder.input(24).unwrap(), builder.zeros(3).unwrap());
    builder.toffoli(&spare[..2], &state[..2], &state[2..4]).unwrap();
    builder.xor(&spare[2..], &state[..1]).unwrap();
    builder.xor_bits(&state[..2], &[true, true]).unwrap();
    let state = builder.gimli_with(&state, &variant("word=2 rounds=2"), Some(spare[0])).unwrap();
    let column = builder.sp_box(&state[..6], false).unwrap();
    let mut circuits =
        vec![undone(&builder.circuit(&column).unwrap()), builder.query(&column).unwrap()];
    builder.require(&column[..2], &[true, false]).unwrap();
    circuits.push(builder.oracle(&column[2..], &[true; 4]).unwrap());

    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(3), [0; 3]);
    for circuit in circuits.iter().cycle().take(1_500) {
        let file = text(circuit, Format::Json);
        let line = file.lines().find(|line| line.starts_with("  \"calls\"")).unwrap();
        // Another digit mostly leaves valid JSON, and so reaches the builder's checks.
        let mut changed =
            if random.u8(..4) == 0 { mutated(&mut random, line.as_bytes()) } else { line.into() };
        let digits = changed.iter_mut().filter(|byte| byte.is_ascii_digit());
        if let Some(digit) = random.choice(Vec::from_iter(digits)) {
            *digit = random.u8(b'0'..=b'9');
        }
        let file = file.replace(line, &String::from_utf8_lossy(&changed));
        if checks::circuit(file.as_bytes()) {
            let request = request(Task::Check, "samples=4").with_circuit(read(&file).unwrap());
            request
                .check(&Silent)
                .into_iter()
                .for_each(|finding| verdicts[finding.verdict() as usize] += 1);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}
