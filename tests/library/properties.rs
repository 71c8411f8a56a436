//! The generator over its whole parameter range.

use fastrand::Rng;
use qgimli::{Basis, Design, End, Gate, Minimize, Parameters, Role};
use qgimli_generator::{Error, Permutation};
use qgimli_synth::Program;

use crate::reference::{self, at_labels, to_wires};
use crate::support::{DESIGNS, any_basis, pairs, variant};

/// It is printed, so that a failure shows it.
fn any_variant(random: &mut Rng, most_rounds: u32) -> Parameters {
    let rounds = [random.u32(1..=6), random.u32(1..=most_rounds), most_rounds][random.usize(..3)];
    let word = [random.u32(2..=5), random.u32(2..=64), 64][random.usize(..3)];
    let (start, constant) = (random.u32(rounds..=255), random.u64(..) >> (64 - word));
    let (x, y, design) = (random.u32(..word), random.u32(..word), Design::ALL[random.usize(..3)]);
    let mut flags = format!("rounds={rounds} start={start} word={word} swaps={}", random.bool());
    flags += &format!(" rotations={x},{y} constant={constant} design={design}");
    if design == Design::Shallow {
        flags += &format!(" block={}", if random.u8(..4) == 0 { 1 } else { random.u32(1..=word) });
    }
    if design != Design::Paper {
        flags += &format!(" minimize={}", Minimize::ALL[random.usize(..3)]);
    }
    println!("{flags}");
    variant(&flags)
}

#[test]
fn gates_match_the_definition_and_the_inverse_undoes_them() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..128 {
        let p = any_variant(random, 255);
        let forward = match Permutation::new(&p) {
            Err(Error::TooManyWires { needed: 65_537.., .. }) if p.design() == Design::Shallow => {
                continue;
            }
            built => built.unwrap(),
        };
        let inverse = Permutation::new(&p.with_inverse(true)).unwrap();
        let gates = forward.gates();
        assert!(gates.iter().rev().eq(&inverse.gates()) && forward.labels() == inverse.labels());

        let state = reference::random_state(random, p.word());
        let start = to_wires(state, p.word(), forward.qubits());
        let mut wires = start.clone();
        reference::run(&gates, &mut wires);
        assert_eq!(at_labels(&wires, forward.labels()), reference::gimli(&p, state));
        reference::run(&inverse.gates(), &mut wires);
        assert_eq!(wires, start);

        let is_swap = |gate: &Gate| matches!(gate, Gate::Swap(..));
        let (rounds, swaps) = gates.split_at(gates.iter().position(is_swap).unwrap_or(gates.len()));
        assert!(swaps.iter().all(is_swap));
        assert!(rounds.len() == Permutation::size(&p) || p.minimize() != Minimize::Gates);
        if p.swaps() {
            assert!(reference::depth(swaps, |gate| gate.wires().collect(), |_| true) <= 2);
            assert!(forward.labels().iter().copied().eq(0..p.state_bits() as u16));
        }
    }
}

#[test]
fn every_basis_gives_the_definition_with_amplitude_one() {
    let random = &mut Rng::with_seed(2);
    let mut cases = Vec::from_iter((0..128).map(|_| (any_variant(random, 8), any_basis(random))));
    cases.extend(pairs(
        DESIGNS.map(|design| variant(&format!("design={design} swaps"))),
        Basis::ALL,
    ));
    for (p, basis) in cases {
        let [forward, inverse] =
            [p, p.with_inverse(true)].map(|p| Program::gimli(&p, basis).unwrap());
        let state = reference::random_state(random, p.word());
        let mut wires = to_wires(state, p.word(), forward.qubits());
        forward.run(&mut wires, || random.bool()).unwrap();
        assert_eq!(at_labels(&wires, forward.outputs()), reference::gimli(&p, state));
        // Each direction has clean wires of its own.
        assert!(wires.iter().skip(inverse.qubits()).all(|&value| !value));
        wires.resize(inverse.qubits(), false);
        inverse.run(&mut wires, || random.bool()).unwrap();
        assert_eq!(wires, to_wires(state, p.word(), inverse.qubits()), "{p}, {basis}");
        assert!(!inverse.roles(End::Output).contains(&Role::Dirty));
    }
}
