//! Four T per Toffoli: an AND goes into a clean wire and is cleared by measurement, which costs
//! no T (Jones 2013, Gidney 2018).

use qgimli_core::Op::{self, Cx, H, S, T, Tdg};
use qgimli_core::{Gate, Wire};

use super::gadgets::{inexact_toffoli, push_textbook};
use super::{Facts, feedback, toffoli_layers};
use crate::circuit::compose::Ends;
use crate::permutation::design::Order;
use crate::permutation::schedule::{self, Purpose};
use crate::permutation::step::{Promise, Step};
use crate::{Circuit, Error};

pub(super) const FACTS: Facts = Facts {
    order: |parameters| {
        if parameters.inverse() { Order::MeasuredBackwards } else { Order::Measured }
    },
    order_in_oracle: Order::Mirrored,
    lower,
};

/// At most one scratch wire is added for this many wires of the circuit.
const WIRES_PER_SCRATCH: usize = 12;

type And = ([Wire; 2], Wire);

fn lower(circuit: &Circuit, ends: &mut Ends, purpose: Purpose) -> Result<Vec<Op>, Error> {
    let ops = gadgets(ends, &circuit.steps)?;
    let mut ops = schedule::ops(ends.qubits(), &ops, purpose)?;
    if purpose == Purpose::Running {
        feedback::reuse_bits(ends.qubits(), &mut ops);
    }
    Ok(ops)
}

fn gadgets(ends: &mut Ends, steps: &[Step]) -> Result<Vec<Op>, Error> {
    let qubits = ends.qubits();
    let exact = steps.iter().filter(|step| step.is_exact_toffoli()).count();
    let steps = if exact > 1 { in_running_order(qubits, steps)? } else { steps.to_vec() };
    let (scratch, moved_flag) = ends.add_scratch(exact.min(qubits.div_ceil(WIRES_PER_SCRATCH)))?;
    let mut turns = scratch.iter().cycle();
    let rename =
        |wire: Wire| moved_flag.filter(|_| usize::from(wire) == qubits - 1).unwrap_or(wire);

    let mut out = Output::default();
    for step in steps.iter().map(|step| step.map_wires(rename)) {
        if let (Gate::Ccx { controls, target }, Promise::FreshTarget) = (step.gate, step.promise) {
            out.queue_and((controls, target));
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
                out.ops.extend(and((controls, spare)));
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
fn in_running_order(qubits: usize, steps: &[Step]) -> Result<Vec<Step>, Error> {
    let steps = schedule::steps(qubits, steps)?;
    let mut by_layer: Vec<(u32, Step)> =
        toffoli_layers(qubits, &steps).into_iter().zip(steps).collect();
    by_layer.sort_by_key(|&(layer, _)| layer);
    Ok(by_layer.into_iter().map(|(_, step)| step).collect())
}

/// One T layer once the target is prepared, but it needs both controls to itself.
#[rustfmt::skip]
fn and(([a, b], t): And) -> [Op; 13] {
    [
        H(t), T(t), Cx(a, t), Cx(b, t),
        Cx(t, a), Cx(t, b), Tdg(a), Tdg(b), T(t), Cx(t, a), Cx(t, b),
        H(t), S(t),
    ]
}

#[derive(Default)]
struct Output {
    ops: Vec<Op>,
    bits: u32,
    /// ANDs that share controls, each with a first control of its own.
    queued: Vec<And>,
}

impl Output {
    fn queue_and(&mut self, (controls, target): And) {
        let shares = |(others, _): &And| others.iter().any(|wire| controls.contains(wire));
        let collides = |&(others, written): &And| {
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
        if let [single] = self.queued[..] {
            self.ops.extend(and(single));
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
    fn clear(&mut self, (wires, wire): And) {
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
