//! The published vector through every evaluator of the library, for a run under an emulator.

use qgimli::{Circuit, GIMLI, GIMLI_GATES, Wide, gimli_circuit};

#[rustfmt::skip]
const OUTPUT: [u32; 12] = [
    0xba11c85a, 0x91bad119, 0x380ce880, 0xd24c2c68, 0x3eceffea, 0x277a921c,
    0x4f73a0bd, 0xda5a9cd8, 0x84b673f0, 0x34e52ff7, 0x9e2bef49, 0xf41bb8d6,
];

const COMPACT: Circuit<u32> = gimli_circuit!(design = compact);

type Job = fn(&mut [[u32; 12]]);

fn on_lanes<L: qgimli::Lane>(states: &mut [[u32; 12]], run: impl Fn(&mut [L; 384])) {
    for batch in states.chunks_mut(L::STATES) {
        let mut wires = [L::ZERO; 384];
        GIMLI.load(batch, &mut wires).unwrap();
        run(&mut wires);
        GIMLI.store(&wires, batch).unwrap();
    }
}

const FORWARDS: [(&str, Job); 10] = [
    ("permute", |states| states.iter_mut().for_each(qgimli::permute)),
    ("permute_const", |states| states.iter_mut().for_each(qgimli::permute_const)),
    ("permute_many", qgimli::permute_many),
    ("evaluate", |states| on_lanes::<u64>(states, qgimli::evaluate)),
    ("evaluate_many", qgimli::evaluate_many),
    ("simulate", |states| on_lanes(states, |wires| qgimli::simulate(&GIMLI_GATES, wires).unwrap())),
    ("simulate_lanes", |states| {
        on_lanes::<Wide<2>>(states, |wires| qgimli::simulate_lanes(&GIMLI_GATES, wires).unwrap())
    }),
    ("a variant's permute", |states| states.iter_mut().for_each(|state| COMPACT.permute(state))),
    ("a variant's permute_many", |states| COMPACT.permute_many(states).unwrap()),
    ("a variant's evaluate_many", |states| COMPACT.evaluate_many(states).unwrap()),
];

const BACKWARDS: [(&str, Job); 3] = [
    ("permute_inverse", |states| states.iter_mut().for_each(qgimli::permute_inverse)),
    ("permute_inverse_many", qgimli::permute_inverse_many),
    ("a variant's permute_inverse_many", |states| COMPACT.permute_inverse_many(states).unwrap()),
];

fn main() {
    let input = std::array::from_fn(|i| {
        (i as u32).pow(3).wrapping_add((i as u32).wrapping_mul(0x9e37_79b9))
    });
    for (jobs, from, to) in [(&FORWARDS[..], input, OUTPUT), (&BACKWARDS, OUTPUT, input)] {
        for (name, job) in jobs {
            // Whole batches and a tail.
            let mut states = [from; 300];
            job(&mut states);
            assert!(states == [to; 300], "{name} misses the published vector");
        }
    }
    let count = FORWARDS.len() + BACKWARDS.len();
    println!("{}: {count} evaluators give the published vector", std::env::consts::ARCH);
}
