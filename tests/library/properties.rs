//! The generator over its whole parameter range.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use qgimli::{Design, Gate, Minimize, Parameters};
use qgimli_synth::{Basis, Circuit, Error, Permutation};

use crate::reference::{self, at_labels, to_wires};
use crate::support::variant;

fn variants(most_rounds: u32) -> impl Strategy<Value = Parameters> {
    let rounds = prop_oneof![1..=6_u32, 1..=most_rounds, Just(most_rounds)];
    let word = prop_oneof![2..=5_u32, 2..=64_u32, Just(64)];
    (rounds, word, any::<([u32; 5], u64, bool)>(), prop::sample::select(Design::ALL)).prop_map(
        |(rounds, word, ([start, x, y, block, minimize], constant, swaps), design)| {
            let (start, constant) = (rounds + start % (256 - rounds), constant >> (64 - word));
            let mut flags = format!("rounds={rounds} start={start} word={word} swaps={swaps}");
            flags += &format!(
                " rotations={},{} constant={constant} design={design}",
                x % word,
                y % word
            );
            if design == Design::Shallow {
                flags += &format!(" block={}", if block % 4 == 0 { 1 } else { 1 + block % word });
            }
            if design != Design::Paper {
                flags += &format!(" minimize={}", Minimize::ALL[minimize as usize % 3]);
            }
            variant(&flags)
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn gates_match_the_definition_and_the_inverse_undoes_them(p in variants(255), seed: u64) {
        let forward = match Permutation::new(&p) {
            Err(Error::TooManyWires { needed, .. }) => {
                prop_assert!(needed > 65_536 && p.design() == Design::Shallow);
                return Err(TestCaseError::reject("too many wires"));
            }
            built => built.unwrap(),
        };
        let inverse = Permutation::new(&p.with_inverse(true)).unwrap();
        let gates = forward.gates();
        prop_assert!(gates.iter().rev().eq(&inverse.gates()) && forward.labels() == inverse.labels());

        let state = reference::random_state(&mut fastrand::Rng::with_seed(seed), p.word());
        let start = to_wires(state, p.word(), forward.qubits());
        let mut wires = start.clone();
        reference::run(&gates, &mut wires);
        prop_assert_eq!(at_labels(&wires, forward.labels()), reference::gimli(&p, state));
        reference::run(&inverse.gates(), &mut wires);
        prop_assert_eq!(wires, start);

        let is_swap = |gate: &Gate| matches!(gate, Gate::Swap(..));
        let (rounds, swaps) = gates.split_at(gates.iter().position(is_swap).unwrap_or(gates.len()));
        prop_assert!(swaps.iter().all(is_swap));
        prop_assert!(rounds.len() == Permutation::size(&p) || p.minimize() != Minimize::Gates);
        if p.swaps() {
            prop_assert!(reference::depth(swaps, |gate| gate.wires().collect(), |_| true) <= 2);
            prop_assert!(forward.labels().iter().copied().eq(0..p.state_bits() as u16));
        }
    }

    #[test]
    fn every_basis_gives_the_definition_with_amplitude_one(
        p in variants(8), basis in prop::sample::select(Basis::ALL), seed: u64,
    ) {
        let mut random = fastrand::Rng::with_seed(seed);
        let [forward, inverse] =
            [p, p.with_inverse(true)].map(|p| Circuit::gimli(&p, basis).unwrap().lower(basis).unwrap());
        let state = reference::random_state(&mut random, p.word());
        let mut wires = to_wires(state, p.word(), forward.qubits());
        forward.run(&mut wires, || random.bool()).unwrap();
        prop_assert_eq!(at_labels(&wires, forward.outputs()), reference::gimli(&p, state));
        // Each direction has clean wires of its own.
        prop_assert!(wires.iter().skip(inverse.qubits()).all(|&value| !value));
        wires.resize(inverse.qubits(), false);
        inverse.run(&mut wires, || random.bool()).unwrap();
        prop_assert_eq!(wires, to_wires(state, p.word(), inverse.qubits()));
    }
}
