//! Every way to run a circuit, against the published vector, a peer crate and the definition.

use qgimli::{
    Circuit, End, GIMLI, GIMLI_GATES, GIMLI_LABELS, Lane, Role, Wide, Word, gimli_circuit,
};

use crate::reference::{
    self, PUBLISHED_OUTPUT, at_labels, by_peer, published_input, random_states, to_wires,
};

#[test]
fn the_published_vector_through_the_gates() {
    let mut by_hand = to_wires(published_input().map(u64::from), 32, 384);
    let mut straight_line: [bool; 384] = by_hand[..].try_into().unwrap();
    reference::run(&GIMLI_GATES, &mut by_hand);
    qgimli::evaluate(&mut straight_line);
    assert_eq!(at_labels(&by_hand, &GIMLI_LABELS), PUBLISHED_OUTPUT.map(u64::from));
    assert_eq!(straight_line, by_hand[..]);
}

#[test]
fn the_free_functions_give_the_published_vector() {
    let mut states = [published_input(); 4];
    qgimli::permute(&mut states[0]);
    qgimli::permute_const(&mut states[1]);
    qgimli::permute_many(&mut states[2..3]);
    qgimli::evaluate_many(&mut states[3..]);
    assert_eq!(states, [PUBLISHED_OUTPUT; 4]);
    qgimli::permute_inverse(&mut states[0]);
    qgimli::permute_inverse_many(&mut states[1..]);
    assert_eq!(states, [published_input(); 4]);
}

#[test]
fn the_whole_circuit_runs_in_const_context() {
    const BY_GATES: [u64; 384] = {
        let mut wires = [0; 384];
        assert!(qgimli::simulate(&GIMLI_GATES, &mut wires).is_ok());
        wires
    };
    const BY_WORDS: [u32; 12] = {
        let mut state = [0; 12];
        qgimli::permute_const(&mut state);
        state
    };
    assert_eq!(BY_WORDS, by_peer([0; 12]));
    assert_eq!(at_labels(&BY_GATES.map(|wire| wire != 0), &GIMLI_LABELS), BY_WORDS.map(u64::from));
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn a_million_random_states_agree_with_the_peer() {
    let inputs = random_states(1, 1_000_000);
    let mut by_gates = inputs.clone();
    GIMLI.evaluate_many(&mut by_gates).unwrap();
    let wrong = inputs.iter().zip(&by_gates).position(|(&input, &output)| by_peer(input) != output);
    assert_eq!(wrong, None);
}

#[test]
fn lanes_of_every_width_keep_their_states_apart() {
    fn check<L: Lane>() {
        for count in [1, L::STATES.div_ceil(2), L::STATES] {
            let inputs = random_states(2, count);
            let (mut wires, mut outputs) = ([!L::ZERO; 384], vec![[0; 12]; count]);
            GIMLI.load(&inputs, &mut wires).unwrap();
            let last = count - 1;
            assert_eq!(
                wires[37].limb(last / 64) >> (last % 64),
                u64::from(inputs[last][1] >> 5 & 1)
            );
            qgimli::simulate_lanes(&GIMLI_GATES, &mut wires).unwrap();
            GIMLI.store(&wires, &mut outputs).unwrap();
            assert!(inputs.into_iter().map(by_peer).eq(outputs), "{count} of {} states", L::STATES);
        }
    }
    check::<bool>();
    check::<u8>();
    check::<u16>();
    check::<u32>();
    check::<u64>();
    check::<u128>();
    check::<Wide<3>>();
}

/// The gates, the clean wires and every function of one variant.
pub fn check_variant<
    W: Word + TryFrom<u64, Error: std::fmt::Debug> + PartialEq + std::fmt::Debug,
>(
    circuit: Circuit<W>,
) {
    let (p, mut random) = (circuit.parameters(), fastrand::Rng::with_seed(3));
    let narrow = |state: [u64; 12]| state.map(|word| W::try_from(word).unwrap());
    let plain: Vec<[u64; 12]> =
        (0..70).map(|_| reference::random_state(&mut random, p.word())).collect();
    let mut inputs: Vec<[W; 12]> = plain.iter().map(|&state| narrow(state)).collect();
    let mut outputs: Vec<[W; 12]> =
        plain.iter().map(|&state| narrow(reference::gimli(&p, state))).collect();
    if p.inverse() {
        std::mem::swap(&mut inputs, &mut outputs);
    }

    for (&input, &output) in inputs.iter().zip(&outputs) {
        let mut state = input;
        circuit.permute(&mut state);
        assert_eq!(state, output, "{circuit:?}");
        circuit.permute_inverse(&mut state);
        assert_eq!(state, input, "{circuit:?}");
    }
    let mut states = inputs.clone();
    circuit.permute_many(&mut states).unwrap();
    assert_eq!(states, outputs, "{circuit:?}");
    circuit.permute_inverse_many(&mut states).unwrap();
    assert_eq!(states, inputs, "{circuit:?}");
    circuit.evaluate_many(&mut states).unwrap();
    assert_eq!(states, outputs, "{circuit:?}");

    let mut wires = vec![0; circuit.qubits()];
    circuit.load(&inputs[..64], &mut wires).unwrap();
    circuit.evaluate(&mut wires);
    for (wire, value) in (0..).zip(wires) {
        assert_eq!(circuit.role(End::Output, wire) == Some(Role::Clean), value == 0, "{wire}");
    }

    let mut wires: Vec<u64> = (0..circuit.qubits()).map(|_| random.u64(..)).collect();
    let mut expected: Vec<bool> = wires.iter().map(|wire| wire >> 63 == 1).collect();
    circuit.evaluate(&mut wires);
    reference::run(circuit.gates(), &mut expected);
    assert!(wires.iter().map(|wire| wire >> 63 == 1).eq(expected), "{circuit:?}");
}

#[test]
fn variants_agree_with_the_definition() {
    check_variant::<u32>(GIMLI);
    check_variant::<u32>(gimli_circuit!(rounds = 2, inverse = true));
    check_variant::<u8>(gimli_circuit!(rounds = 5, word = 2));
    check_variant::<u8>(gimli_circuit!(
        rounds = 4,
        word = 3,
        start = 255,
        rotations = (0, 2),
        inverse = true
    ));
    check_variant::<u8>(gimli_circuit!(
        rounds = 4,
        word = 8,
        design = compact,
        swaps = true,
        inverse = true
    ));
    check_variant::<u16>(gimli_circuit!(rounds = 4, word = 9, design = shallow, swaps = true));
    check_variant::<u16>(gimli_circuit!(rounds = 8, word = 16));
    check_variant::<u32>(gimli_circuit!(rounds = 2, word = 17, design = shallow, block = 1));
    check_variant::<u32>(gimli_circuit!(
        rounds = 2,
        start = 24,
        rotations = (0, 31),
        design = compact
    ));
    check_variant::<u64>(gimli_circuit!(rounds = 2, start = 4, word = 33, inverse = true));
    check_variant::<u64>(gimli_circuit!(
        rounds = 2,
        start = 8,
        word = 64,
        constant = 0xffff_ffff_ffff_ffff
    ));
}

#[test]
fn a_debug_build_runs_on_a_2_mb_stack() {
    let all = || {
        for path in qgimli::__private::Path::available() {
            let mut states = [published_input(); 81];
            path.permute_many(&mut states);
            states.iter_mut().for_each(qgimli::permute_inverse);
            path.evaluate_many(&mut states);
            assert_eq!(states, [PUBLISHED_OUTPUT; 81]);
        }
    };
    std::thread::Builder::new().stack_size(2_000_000).spawn(all).unwrap().join().unwrap();
}
