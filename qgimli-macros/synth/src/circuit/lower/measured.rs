//! Four T per Toffoli: an AND goes into a clean wire and is cleared by measurement, which costs
//! no T (Jones 2013, Gidney 2018).

use qgimli_core::Op::{self, Cx, H, S, T, Tdg};
use qgimli_core::{Gate, Minimize, Wire};

use super::gadgets::{inexact_toffoli, push_and, push_textbook};
use super::{Facts, feedback, toffoli_layers};
use crate::circuit::compose::Ends;
use crate::permutation::design::{And, Order};
use crate::permutation::schedule::{self, Purpose};
use crate::permutation::step::{Promise, Step};
use crate::{Circuit, Error};

pub(super) const FACTS: Facts = Facts {
    recipe: |parameters| {
        if parameters.inverse() { Order::MeasuredBackwards } else { Order::Measured }.lowered(None)
    },
    recipe_in_oracle: Order::Mirrored.lowered(Some(And::Short)),
    lower,
};

/// At most one scratch wire is added for this many wires of the circuit.
const WIRES_PER_SCRATCH: usize = 12;

type Product = ([Wire; 2], Wire);

fn lower(circuit: &Circuit, ends: &mut Ends, purpose: Purpose) -> Result<Vec<Op>, Error> {
    let ops = gadgets(ends, circuit)?;
    let mut ops = schedule::ops(ends.qubits(), &ops, purpose)?;
    if purpose != Purpose::Counting {
        feedback::reuse_bits(ends.qubits(), &mut ops);
    }
    Ok(ops)
}

fn gadgets(ends: &mut Ends, Circuit { steps, tuning, .. }: &Circuit) -> Result<Vec<Op>, Error> {
    let qubits = ends.qubits();
    let exact = steps.iter().filter(|step| step.is_exact_toffoli()).count();
    let steps = if exact > 1 {
        in_running_order(qubits, steps, tuning.goal.unwrap_or(Minimize::Gates))?
    } else {
        steps.to_vec()
    };
    let (scratch, moved_flag) = ends.add_scratch(exact.min(qubits.div_ceil(WIRES_PER_SCRATCH)))?;
    let mut turns = scratch.iter().cycle();
    let rename =
        |wire: Wire| moved_flag.filter(|_| usize::from(wire) == qubits - 1).unwrap_or(wire);

    let mut out = Output::default();
    for step in steps.iter().map(|step| step.map_wires(rename)) {
        if let (Gate::Ccx { controls, target }, Promise::FreshTarget) = (step.gate, step.promise) {
            match tuning.and {
                Some(And::Short) => push_and(And::Short, controls, target, &mut out.ops),
                _ => out.queue_and((controls, target)),
            }
            continue;
        }
        out.flush_ands();
        match (step.gate, step.promise) {
            (Gate::Ccx { controls, target }, Promise::Mirrored) => {
                out.ops.extend(inexact_toffoli(controls, target))
            }
            (Gate::Ccx { controls, target }, Promise::ClearsTarget) => {
                out.clear((controls, target))
            }
            (Gate::Ccx { controls, target }, _) => {
                let spare = *turns.next().expect("an exact Toffoli means a scratch wire");
                push_and(And::Flat, controls, spare, &mut out.ops);
                out.ops.push(Cx(spare, target));
                out.clear((controls, spare));
            }
            _ => push_textbook(step, &mut out.ops),
        }
    }
    out.flush_ands();
    Ok(out.ops)
}

/// Scratch wires are taken in turn, so Toffolis must come in the order in which they can start.
fn in_running_order(qubits: usize, steps: &[Step], goal: Minimize) -> Result<Vec<Step>, Error> {
    let steps = schedule::steps(qubits, steps, goal)?;
    let mut by_layer: Vec<(u32, Step)> =
        toffoli_layers(qubits, &steps).into_iter().zip(steps).collect();
    by_layer.sort_by_key(|&(layer, _)| layer);
    Ok(by_layer.into_iter().map(|(_, step)| step).collect())
}

#[derive(Default)]
struct Output {
    ops: Vec<Op>,
    bits: u32,
    /// ANDs that share controls, each with a first control of its own.
    queued: Vec<Product>,
}

impl Output {
    fn queue_and(&mut self, (controls, target): Product) {
        let shares = |(others, _): &Product| others.iter().any(|wire| controls.contains(wire));
        let collides = |&(others, written): &Product| {
            others[0] == controls[0] || controls.contains(&written) || others.contains(&target)
        };
        if !self.queued.iter().any(shares) || self.queued.iter().any(collides) {
            self.flush_ands();
        }
        self.queued.push((controls, target));
    }

    /// ANDs that share controls take two T layers together, where one by one they would take a
    /// layer each. Each forms its parities on its target and its first control.
    fn flush_ands(&mut self) {
        if let [(controls, target)] = self.queued[..] {
            push_and(And::Flat, controls, target, &mut self.ops);
        } else {
            let t_layer = |a, t| [Cx(t, a), T(t), Tdg(a), Cx(t, a)];
            for &([a, _], t) in &self.queued {
                self.ops.push(H(t));
                self.ops.extend(t_layer(a, t));
            }
            for &([a, b], t) in &self.queued {
                self.ops.extend([Cx(a, t), Cx(b, t)]);
            }
            for &([a, _], t) in &self.queued {
                self.ops.extend(t_layer(a, t));
                self.ops.extend([H(t), S(t)]);
            }
        }
        self.queued.clear();
    }

    /// Outcome 1 leaves the phase (−1)^ab, which the CZ removes.
    fn clear(&mut self, (wires, wire): Product) {
        let bit = self.bits;
        self.ops.extend([
            H(wire),
            Op::Measure { wire, bit },
            Op::CzIf { bit, wires },
            Op::Reset(wire),
        ]);
        self.bits += 1;
    }
}
