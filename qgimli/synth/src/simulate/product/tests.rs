//! Against the sparse simulator, with which this one shares no code.

use qgimli_core::Op;

use super::{Amplitude, run};
use crate::sparse::SparseState;
use crate::tests::{adjoint, random_gate};

#[test]
fn wires_have_a_value_just_where_the_sparse_simulator_says() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in (0..2_000).map(|n| n % 60) {
        let ops = Vec::from_iter((0..count).map(|_| random_gate(&mut random, 6)));
        let input = [(); 6].map(|()| random.bool());
        let mut sparse = SparseState::new(&input);
        sparse.run(&ops, || false).unwrap();
        for (wire, value) in (0..).zip(run(&ops, &input, |_| false).unwrap().values) {
            let is_certain = |&value: &bool| sparse.probability(&[wire], &[value]) > 1.0 - 1e-9;
            assert_eq!(value, [false, true].into_iter().find(is_certain), "{ops:?}");
        }
    }
}

#[test]
fn a_circuit_and_its_adjoint_leave_exactly_the_phase_that_follows() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let there = Vec::from_iter((0..60).map(|_| random_gate(&mut random, 7)));
        let ops = [&there[..], &adjoint(&there), &[Op::T(0)]].concat();
        let input = [(); 7].map(|()| random.bool());
        let ending = run(&ops, &input, |_| false).unwrap();
        assert_eq!(ending.values, input.map(Some));
        assert_eq!(ending.amplitude, Amplitude::EIGHTH_ROOTS[usize::from(input[0])]);
    }
    assert_eq!(Amplitude::EIGHTH_ROOTS[4], -Amplitude::ONE);
}

#[test]
fn branches_interfere_again() {
    let spread: Vec<Op> = (1..100).map(|wire| Op::Cx(0, wire)).collect();
    let ops = [&[Op::H(0)], &spread[..], &[Op::Z(99)], &spread, &[Op::H(0)]].concat();
    let ending = run(&ops, &[false; 100], |_| false).unwrap();
    assert!(ending.values[0] == Some(true) && ending.values[1..] == [Some(false); 99]);
    assert_eq!(ending.amplitude, Amplitude::ONE);
}
