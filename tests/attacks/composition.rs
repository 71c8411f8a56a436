//! Building one's own circuits.

use qgimli_synth::{Basis, Circuit, End, Gate, Role};

use crate::support::{assert_refused, padded, pairs, run_exactly};
use crate::{bits, parameters, run};

#[test]
fn placing_follows_the_labels() {
    let gimli = Circuit::gimli(&parameters("shallow", 24), Basis::Toffoli).unwrap();
    let mut twice = Circuit::new(384).unwrap();
    let mut state = twice.inputs().to_vec();
    for _ in 0..2 {
        state = twice.place(&gimli, &state).unwrap();
    }
    twice.set_outputs(&state).unwrap();

    let mut words = [0x0707_0707; 12];
    (0..2).for_each(|_| crate::witness::gimli(&mut words));
    assert_eq!(run(&twice, &[bits(&[7; 48])]), [bits(words.map(u32::to_le_bytes).as_flattened())]);
}

#[test]
fn oracles_of_random_circuits_mark_their_preimages() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut circuit = Circuit::new(7).unwrap();
        let mut w: Vec<u16> = (0..7).collect();
        for _ in 0..14 {
            random.shuffle(&mut w);
            let toffoli = Gate::Ccx { controls: [w[0], w[1]], target: w[2] };
            let gates = [
                Gate::X { target: w[0] },
                Gate::Cx { control: w[0], target: w[1] },
                Gate::Swap(w[0], w[1]),
                toffoli,
                toffoli,
            ];
            circuit.push(gates[random.usize(..5)]).unwrap();
        }
        circuit.set_outputs(&w[..random.usize(..5)]).unwrap();
        let fixed = [random.bool(), random.bool(), random.bool()];
        let expected: Vec<bool> = circuit.outputs().iter().map(|_| random.bool()).collect();
        let values = [&fixed.map(Some)[..], &[None; 4]].concat();
        let oracle = circuit.fix_inputs(&values).unwrap().oracle(&expected).unwrap();

        for (guess, basis) in pairs(0..16, Basis::ALL) {
            let (program, guess) = (oracle.lower(basis).unwrap(), &bits(&[guess])[..4]);
            let mut after = padded(guess, program.qubits());
            *after.last_mut().unwrap() =
                run(&circuit, &[[&fixed[..], guess].concat()])[0] == expected;
            assert_eq!(
                run_exactly(&program, guess, &mut random),
                (after, false),
                "{basis}: {:?}",
                circuit.gates()
            );
        }
    }
}

#[test]
fn misuse_is_refused() {
    let shallow = Circuit::gimli(&parameters("shallow", 1), Basis::Toffoli).unwrap();
    let mut circuit = Circuit::new(shallow.qubits()).unwrap();
    let wires = circuit.inputs().to_vec();
    assert_refused(circuit.push(Gate::Cx { control: 1, target: 1 }), "wire 1 twice");
    assert_refused(circuit.push(Gate::X { target: 999 }), "has 456 wires");
    assert_refused(circuit.place(&shallow, &wires[..3]), "has 3 entries, but needs 384");
    assert_refused(circuit.place(&shallow.inverse(), &wires[..384]), "`append`");
    assert_refused(circuit.append(&shallow, &wires), "may not be 0");
    assert_refused(circuit.oracle(&[true]), "needs 456");
    assert_refused(circuit.add_ancillas(65_536), "needs 65992 wires");
    assert_eq!(circuit.gates(), []);
}

#[test]
fn an_inverse_clears_only_what_nothing_has_changed() {
    let mut random = fastrand::Rng::with_seed(2);
    let gimli = Circuit::gimli(&parameters("shallow", 2), Basis::Measured).unwrap();
    let (all, mut kept_clean) = (Vec::from_iter(0..gimli.qubits() as u16), 0);
    for _ in 0..40 {
        let mut circuit = gimli.clone();
        let (spare, wire) =
            (circuit.add_ancillas(1).unwrap()[0], gimli.outputs()[random.usize(..384)]);
        let gates = [
            Gate::X { target: wire },
            Gate::Cx { control: wire, target: spare },
            Gate::Cx { control: spare, target: wire },
        ];
        (0..random.u8(1..4)).for_each(|_| circuit.push(gates[random.usize(..3)]).unwrap());
        circuit.append(&gimli.inverse(), &all).unwrap();
        circuit.set_outputs(&all[..384]).unwrap();
        kept_clean += usize::from(circuit.roles(End::Output)[384] == Role::Clean);

        // `run` checks the clean wires, and `measured` must give the same with no phase.
        let input = Vec::from_iter((0..384).map(|_| random.bool()));
        let (wires, is_negated) =
            run_exactly(&circuit.lower(Basis::Measured).unwrap(), &input, &mut random);
        assert!(wires[..384] == run(&circuit, &[input])[0] && !is_negated);
    }
    assert!((1..40).contains(&kept_clean), "{kept_clean}");
}
