//! The proof bites: no single change to a correct circuit gets past it.

use super::*;
use crate::Minimize;
use crate::permutation::design::Order::*;
use crate::permutation::{build, design};
use crate::tests::variant;

fn circuits() -> Vec<(Parameters, Unrolled)> {
    let mut circuits = Vec::new();
    for design in ["paper", "compact", "shallow block=1", "shallow block=3"] {
        let parameters = variant(&format!("rounds=3 start=4 word=6 swaps=true design={design}"));
        for order in [Toffoli, Folded, Measured, MeasuredBackwards, Mirrored, Complemented, Copied]
        {
            if order == Copied && parameters.block() != Some(1) {
                continue;
            }

            let recipe = if matches!(order, Toffoli | Complemented) {
                order.scheduled(Minimize::Gates)
            } else {
                order.lowered(None)
            };
            let circuit = build::unroll(&parameters, &design::sp_box(&parameters, recipe));
            assert_eq!(prove(&parameters, &circuit), Ok(()));
            circuits.push((parameters, circuit));
        }
    }
    circuits
}

/// Applies `change` at every gate of every circuit, and expects each result to be refused.
fn refuses_at_every_gate(mut change: impl FnMut(&mut Unrolled, usize)) {
    for (parameters, circuit) in circuits() {
        for position in 0..circuit.steps.len() {
            let mut changed = circuit.clone();
            change(&mut changed, position);
            assert!(prove(&parameters, &changed).is_err(), "{parameters}: gate {position}");
        }
    }
}

fn move_stage_ends(circuit: &mut Unrolled, position: usize, by: isize) {
    for stage in circuit.stages.iter_mut().filter(|stage| stage.end > position) {
        stage.end = stage.end.saturating_add_signed(by);
    }
}

#[test]
fn a_dropped_gate_fails() {
    refuses_at_every_gate(|circuit, position| {
        circuit.steps.remove(position);
        move_stage_ends(circuit, position, -1);
    });
}

#[test]
fn an_added_gate_fails() {
    refuses_at_every_gate(|circuit, position| {
        // A wire that the stage's result lies on, so that the gate cannot be harmless.
        let stage = circuit.stages.iter().find(|stage| stage.end > position).unwrap();
        let target = stage.labels[position % stage.labels.len()];
        circuit.steps.insert(position, Gate::X { target }.into());
        move_stage_ends(circuit, position, 1);
    });
}

#[test]
fn a_rewired_gate_fails() {
    let mut random = fastrand::Rng::with_seed(1);
    refuses_at_every_gate(|circuit, position| {
        let step = &mut circuit.steps[position];
        let old = random.choice(step.gate.wires()).unwrap();
        // Another column's wire: a neighbour might hold the very same polynomial.
        let new = (old + 6 * random.u16(1..4)) % circuit.qubits as Wire;
        *step = step.map_wires(|wire| if wire == old { new } else { wire });
    });
}

#[test]
fn a_changed_label_fails() {
    for (parameters, circuit) in circuits() {
        for stage in 0..circuit.stages.len() {
            for bit in 1..parameters.state_bits() {
                let mut changed = circuit.clone();
                changed.stages[stage].labels.swap(bit - 1, bit);
                assert!(
                    prove(&parameters, &changed).is_err(),
                    "{parameters}: stage {stage}, bit {bit}"
                );
            }
        }
    }
}

#[test]
fn a_false_promise_fails() {
    let (parameters, mut circuit) = circuits().remove(0);
    let toffoli =
        circuit.steps.iter_mut().find(|step| matches!(step.gate, Gate::Ccx { .. })).unwrap();
    toffoli.promise = Promise::FreshTarget;
    assert!(prove(&parameters, &circuit).unwrap_err().contains("promise"));
}

#[test]
fn a_gate_after_the_last_stage_fails() {
    let (parameters, mut circuit) = circuits().remove(0);
    circuit.steps.push(Gate::X { target: 0 }.into());
    assert!(prove(&parameters, &circuit).is_err());
}
