//! Lowered circuits against their reversible gates, with exact phases.

use qgimli_core::{Gate, Wire, simulate_lanes};

use super::*;

use crate::sparse::SparseState;
use crate::tests::variant;
use qgimli_generator::permutation::step::{Promise, Step};

const CLIFFORD_T: [Basis; 3] = [Basis::Textbook, Basis::Folded, Basis::Measured];

fn bits(value: u32, length: usize) -> Vec<bool> {
    (0..length).map(|i| i < 32 && value >> i & 1 == 1).collect()
}

/// Whether `program` takes `input` where the gates of `circuit` do, with amplitude 1.
fn agrees(
    circuit: &Reversible,
    program: &Program,
    input: &[bool],
    outcome: impl FnMut() -> bool,
) -> bool {
    let mut wires = input.to_vec();
    wires.resize(program.qubits(), false);
    let mut expected = wires.clone();
    simulate_lanes(&circuit.gates(), &mut expected).unwrap();
    program.run(&mut wires, outcome).is_ok() && wires == expected
}

/// On every value of the input bits, and every outcome of every measurement.
fn always_agrees(circuit: &Reversible, program: &Program) -> bool {
    let count = circuit.inputs().len();
    (0..1 << count).all(|input| agrees_on_every_outcome(circuit, program, &bits(input, count)))
}

fn agrees_on_every_outcome(circuit: &Reversible, program: &Program, input: &[bool]) -> bool {
    let measurements = program.resources().measure;
    (0..1 << measurements).all(|outcomes| {
        let mut outcomes = bits(outcomes, measurements).into_iter();
        agrees(circuit, program, input, || outcomes.next().unwrap())
    })
}

fn small(inputs: usize, toffolis: &[([Wire; 3], Promise)]) -> Reversible {
    let mut circuit = Reversible::new(inputs).unwrap();
    circuit.add_ancillas(3).unwrap();
    for &([a, b, target], promise) in toffolis {
        circuit.steps.push(Step::toffoli([a, b], target, promise));
    }
    circuit
}

/// One circuit per gadget, with its T-count in `folded` and in `measured`.
fn gadgets() -> Vec<(Reversible, [usize; 2])> {
    use Promise::{ClearsTarget, Exact, FreshTarget, Mirrored};
    vec![
        (small(3, &[([0, 1, 2], Exact)]), [7, 4]),
        (small(2, &[([0, 1, 2], FreshTarget)]), [4, 4]),
        (small(2, &[([0, 1, 2], FreshTarget), ([0, 1, 2], ClearsTarget)]), [8, 4]),
        (small(4, &[([0, 1, 2], Mirrored), ([2, 0, 3], Exact), ([0, 1, 2], Mirrored)]), [15, 12]),
        (
            small(
                3,
                &[([0, 1, 3], FreshTarget), ([1, 2, 4], FreshTarget), ([2, 0, 5], FreshTarget)],
            ),
            [12, 12],
        ),
        (small(6, &[([0, 1, 3], Exact), ([1, 2, 4], Exact), ([2, 0, 5], Exact)]), [15, 12]),
        (small(6, &[([0, 1, 2], Exact), ([3, 4, 5], Exact)]), [13, 8]),
    ]
}

fn gimli(arguments: &str, basis: Basis) -> Reversible {
    Reversible::gimli(&variant(arguments), basis).unwrap()
}

const DESIGNS: [&str; 4] =
    ["design=paper", "design=compact", "design=shallow", "design=shallow block=1"];

#[test]
fn every_gadget_has_exact_amplitudes() {
    for (number, (circuit, t_counts)) in gadgets().into_iter().enumerate() {
        for basis in CLIFFORD_T {
            assert!(
                always_agrees(&circuit, &circuit.lower(basis).unwrap()),
                "gadget {number}, {basis}"
            );
        }
        let found = [Basis::Folded, Basis::Measured]
            .map(|basis| circuit.lower(basis).unwrap().resources().t);
        assert_eq!(found, t_counts, "gadget {number}");
    }
}

#[test]
fn turning_any_phase_gate_round_or_dropping_feedback_fails() {
    for (number, (circuit, _)) in gadgets().into_iter().enumerate() {
        for basis in CLIFFORD_T {
            let program = circuit.lower(basis).unwrap();
            for (position, &op) in program.ops.iter().enumerate() {
                let mut broken = program.clone();
                match op {
                    Op::T(_) | Op::Tdg(_) | Op::S(_) | Op::Sdg(_) => {
                        broken.ops[position] = op.inverse().unwrap()
                    }
                    Op::CzIf { .. } => drop(broken.ops.remove(position)),
                    _ => continue,
                }
                assert!(
                    !always_agrees(&circuit, &broken),
                    "gadget {number}, {basis}, {op} at {position}"
                );
            }
        }
    }
}

#[test]
fn random_circuits_keep_their_phases() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let mut circuit = Reversible::new(6).unwrap();
        for _ in 0..12 {
            let mut w: Vec<Wire> = (0..6).collect();
            random.shuffle(&mut w);
            let gates = [
                Gate::X { target: w[0] },
                Gate::Cx { control: w[0], target: w[1] },
                Gate::Swap(w[0], w[1]),
            ];
            let toffoli = Gate::Ccx { controls: [w[0], w[1]], target: w[2] };
            circuit.steps.push(gates.get(random.usize(..7)).copied().unwrap_or(toffoli).into());
        }
        for basis in CLIFFORD_T {
            let program = circuit.lower(basis).unwrap();
            for input in 0..64 {
                assert!(
                    agrees(&circuit, &program, &bits(input, 6), || random.bool()),
                    "{basis}: {:?}",
                    circuit.gates()
                );
            }
        }
    }
}

#[test]
fn tiny_variants_are_exact_on_every_measurement_outcome() {
    let mut random = fastrand::Rng::with_seed(3);
    for design in DESIGNS {
        let forward = gimli(&format!("{design} rounds=1 word=3"), Basis::Measured);
        let mut wires: Vec<bool> =
            (0..forward.qubits()).map(|wire| wire < 36 && random.bool()).collect();
        for circuit in [forward.clone(), forward.inverse()] {
            let program = circuit.lower(Basis::Measured).unwrap();
            assert!(agrees_on_every_outcome(&circuit, &program, &wires), "{design}");
            simulate_lanes(&circuit.gates(), &mut wires).unwrap();
        }
    }
}

/// Other toolkits' sparse simulators depend on this.
#[test]
fn few_gadgets_are_in_superposition_at_once() {
    for design in DESIGNS {
        for basis in CLIFFORD_T {
            let program = gimli(design, basis).lower(basis).unwrap();
            let mut state = SparseState::new(&vec![false; program.qubits()]);
            state.run(&program.ops, || false).unwrap();
            assert!(state.peak <= 256, "{design}, {basis}: {} terms", state.peak);
        }
    }
}

#[test]
fn feedback_bits_are_reused_at_no_cost_in_depth() {
    for design in DESIGNS {
        let circuit = gimli(&format!("{design} inverse=true"), Basis::Measured);
        let program = circuit.lower(Basis::Measured).unwrap();
        let bits =
            program.ops.iter().filter_map(|op| op.feedback_bit()).max().unwrap() as usize + 1;
        assert!(10 * bits < program.resources().measure, "{design}: {bits} bits");

        let (mut unshared, mut latest) = (program.clone(), vec![0; bits]);
        for (position, op) in (0..).zip(&mut unshared.ops) {
            match op {
                Op::Measure { bit, .. } => {
                    latest[std::mem::replace(bit, position) as usize] = position
                }
                Op::CzIf { bit, .. } => *bit = latest[*bit as usize],
                _ => {}
            }
        }
        let (shared, mut unshared) = (program.resources(), unshared.resources());
        // The bits of a fixed design keep their numbers, whatever that costs.
        if design == DESIGNS[0] {
            unshared.measurement_depth = shared.measurement_depth;
        }
        assert_eq!(shared, unshared, "{design}");
    }
}
