//! Wrong lengths and oversized words are refused, and change nothing.

use qgimli::{Circuit, End, Error, Gate, Role, gimli_circuit};

use crate::support::assert_refused;

gimli_circuit! { mod five { rounds = 1, word = 5 } }
const FIVE: Circuit<u8> = five::CIRCUIT;

#[test]
fn a_wire_slice_must_have_the_exact_length() {
    for given in [0, 59, 61] {
        let mut wires = vec![7; given];
        let results = [
            FIVE.try_evaluate(&mut wires),
            FIVE.load(&[[0; 12]], &mut wires),
            FIVE.store(&wires, &mut [[0; 12]]),
        ];
        for result in results {
            assert_refused(result, &format!("got {given} wires, but the circuit needs 60"));
        }
        assert_eq!(wires, vec![7; given]);
    }
}

#[test]
fn the_simulator_checks_before_it_changes_a_wire() {
    let mut wires = [0; 3];
    let result =
        qgimli::simulate(&[Gate::X { target: 0 }, Gate::Cx { control: 3, target: 1 }], &mut wires);
    assert!(matches!(result, Err(Error::WireCount { given: 3, needed: 4, .. })));
    assert_eq!(wires, [0; 3]);
}

#[test]
fn a_gate_that_repeats_a_wire_is_refused_and_nothing_has_changed() {
    let toffoli = |a, b, target| Gate::Ccx { controls: [a, b], target };
    for bad in [
        Gate::Cx { control: 1, target: 1 },
        Gate::Swap(1, 1),
        toffoli(1, 1, 0),
        toffoli(1, 0, 1),
        toffoli(0, 1, 1),
    ] {
        let gates = [Gate::X { target: 0 }, Gate::Swap(0, 1), bad, Gate::X { target: 9 }];
        for gates in [&gates[..], &gates[..3]] {
            let mut wires = [5, 6];
            let results =
                [qgimli::simulate(gates, &mut wires), qgimli::simulate_lanes(gates, &mut wires)];
            assert!(results.iter().all(|result| matches!(
                result,
                Err(Error::RepeatedWire { index: 2, wire: 1, .. })
            )));
            assert_eq!(wires, [5, 6]);
        }
    }
}

#[test]
fn bits_above_the_word_length_are_refused() {
    let mut states = [[1; 12]; 100];
    states[99][4] = 32;
    let before = states;
    let results = [
        FIVE.evaluate_many(&mut states),
        five::permute_many(&mut states),
        five::permute_inverse_many(&mut states),
        FIVE.try_permute(&mut states[99]),
        FIVE.try_permute_inverse(&mut states[99]),
    ];
    for result in results {
        assert_refused(result, "state word 4 is 0x20, but words of this variant have 5 bits");
    }
    assert_eq!(states, before);
}

#[test]
fn a_lane_takes_no_more_states_than_it_has_bits() {
    assert!(matches!(
        FIVE.load(&[[0; 12]; 9], &mut [0_u8; 60]),
        Err(Error::TooManyStates { given: 9, most: 8, .. })
    ));
}

#[test]
#[should_panic = "got 59 wires, but the circuit needs 60"]
fn evaluate_panics_with_the_error() {
    FIVE.evaluate(&mut [0; 59]);
}

#[test]
fn the_const_function_checks_its_words_and_blames_its_caller() {
    thread_local!(static LINE: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        LINE.set(panic.location().unwrap().line());
        usual(panic);
    }));
    let panic = std::panic::catch_unwind(|| five::permute(&mut [32; 12])).unwrap_err();
    assert_eq!(LINE.get(), line!() - 1);
    assert!(panic.downcast_ref::<&str>().unwrap().contains("words of this variant have 5 bits"));
}

#[test]
fn a_shallow_inverse_needs_the_forward_circuits_ancillas() {
    let forward = gimli_circuit!(rounds = 2, word = 8, design = shallow);
    let inverse = gimli_circuit!(rounds = 2, word = 8, design = shallow, inverse = true);
    assert_eq!(inverse.evaluate_many(&mut [[0; 12]]), Err(Error::NeedsAncillas));

    let mut wires = vec![0; forward.qubits()];
    forward.load(&[[0xa5; 12]], &mut wires).unwrap();
    let start = wires.clone();
    forward.evaluate(&mut wires);
    inverse.evaluate(&mut wires);
    assert_eq!(wires, start);

    let count =
        |end, role| (0..=u16::MAX).filter(|&wire| inverse.role(end, wire) == Some(role)).count();
    let ancillas = forward.qubits() - 96;
    assert_eq!([count(End::Input, Role::Dirty), count(End::Output, Role::Clean)], [ancillas; 2]);
}
