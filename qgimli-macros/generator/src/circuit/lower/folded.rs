//! Unitary Clifford+T without ancillas, at about five T per Toffoli.
//!
//! A Toffoli puts a lone T on each control. Where one value is a control twice, the two merge
//! into S or nothing.

use qgimli_core::Op::{self, Cx, H, S, Sdg, T, Tdg};
use qgimli_core::{Gate, Wire};

use super::gadgets::{adjoint, inexact_toffoli, push_and, push_textbook};
use super::{BasisRules, shared_corners, toffoli_layers};
use crate::Result;
use crate::circuit::interface::Interface;
use crate::circuit::tuning::Tuning;
use crate::permutation::design::{And, Order, Replacement};
use crate::permutation::schedule::{self, Purpose};
use crate::permutation::step::{self, Promise, Step};

pub(super) const RULES: BasisRules = BasisRules {
    recipe: |_| Order::Folded.lowered(None),
    recipe_in_oracle: |_| Order::Mirrored.lowered(None),
    lower,
};

/// How many Toffolis ahead to look for a lone T to absorb.
const LOOKAHEAD: usize = 4;

/// An exact Toffoli and its share of the T gates.
#[derive(Default)]
struct Toffoli {
    position: usize,
    controls: [Wire; 2],
    target: Wire,
    /// For each control, the position from which it has held its value.
    since: [usize; 2],
    /// 1, or -1 for the gadget with T and T† exchanged, which is the same gate.
    sign: i8,
    /// The power of T that this gadget still puts on each control.
    lone: [i8; 2],
    /// What the T on the target alone has become, if it was merged.
    on_target: Option<i8>,
    /// A wire whose lone T this gadget takes on, with its `since`.
    absorbs: Option<(Wire, usize)>,
}

fn lower(
    steps: &[Step],
    tuning: &Tuning,
    interface: &mut Interface,
    purpose: Purpose,
) -> Result<Vec<Op>> {
    if let Some((Replacement::SharedCorners, parameters)) = &tuning.replacement {
        return shared_corners::lower(parameters, purpose);
    }
    let qubits = interface.qubits();
    let forwards =
        |steps: &[Step]| schedule::ops(qubits, &gadgets(qubits, steps, *tuning), true, purpose);
    if tuning.is_backwards {
        // The gadgets are tuned to run forwards; their adjoint costs exactly the same.
        Ok(adjoint(&forwards(&step::inverse(steps))?))
    } else {
        forwards(steps)
    }
}

fn gadgets(qubits: usize, steps: &[Step], tuning: Tuning) -> Vec<Op> {
    let mut toffolis = merge_lone_gates(qubits, steps);
    absorb_leftovers(&mut toffolis, &toffoli_layers(qubits, steps));
    if !tuning.is_fixed {
        merge_on_targets(qubits, steps, &mut toffolis);
    }

    // Terms without the target run as soon as the controls are ready, off the longest path.
    let mut early: Vec<&Toffoli> = toffolis.iter().collect();
    early.sort_by_key(|toffoli| toffoli.ready());
    let (mut early, mut exact) = (early.into_iter().peekable(), toffolis.iter().peekable());

    let mut ops = Vec::new();
    for (position, step) in steps.iter().enumerate() {
        while let Some(toffoli) = early.next_if(|toffoli| toffoli.ready() == position) {
            toffoli.push_control_terms(&mut ops);
        }
        if let Some(toffoli) = exact.next_if(|toffoli| toffoli.position == position) {
            toffoli.push_target_terms(&mut ops);
        } else if let Gate::Ccx { controls, target } = step.gate {
            let (and, start) = (tuning.and.unwrap_or(And::Short), ops.len());
            match step.promise {
                Promise::FreshTarget => push_and(and, controls, target, &mut ops),
                Promise::ClearsTarget => {
                    push_and(and, controls, target, &mut ops);
                    let undone = adjoint(&ops[start..]);
                    ops[start..].copy_from_slice(&undone);
                }
                _ => ops.extend(inexact_toffoli(controls, target)),
            }
        } else {
            push_textbook(*step, &mut ops);
        }
    }
    ops
}

fn merge_lone_gates(qubits: usize, steps: &[Step]) -> Vec<Toffoli> {
    #[derive(Clone, Default)]
    struct Value {
        since: usize,
        /// The Toffoli and control with an unmerged T on this value, and on its negation.
        unmerged: [Option<(usize, usize)>; 2],
    }

    let mut values = vec![Value::default(); qubits];
    let mut toffolis: Vec<Toffoli> = Vec::new();
    for (position, step) in steps.iter().enumerate() {
        if let (Gate::Ccx { controls, target }, Promise::Exact) = (step.gate, step.promise) {
            let partners = controls.map(|wire| values[wire as usize].unmerged[0].take());
            let sign =
                partners.iter().flatten().next().map_or(1, |&(partner, _)| -toffolis[partner].sign);
            let mut lone = [sign; 2];
            for (slot, partner) in partners.into_iter().enumerate() {
                match partner {
                    Some((partner, its_slot)) => {
                        toffolis[partner].lone[its_slot] += std::mem::take(&mut lone[slot])
                    }
                    None => {
                        values[controls[slot] as usize].unmerged[0] = Some((toffolis.len(), slot))
                    }
                }
            }
            let since = controls.map(|wire| values[wire as usize].since);
            let unmerged = Toffoli::default();
            toffolis.push(Toffoli { position, controls, target, since, sign, lone, ..unmerged });
        }

        let overwritten = Value { since: position + 1, ..Value::default() };
        match step.gate {
            Gate::X { target } => {
                let value = &mut values[target as usize];
                value.since = position + 1;
                value.unmerged.reverse();
            }
            Gate::Cx { target, .. } | Gate::Ccx { target, .. } => {
                values[target as usize] = overwritten
            }
            Gate::Swap(a, b) => {
                (values[a as usize], values[b as usize]) = (overwritten.clone(), overwritten)
            }
        }
    }
    toffolis
}

/// XORing a fourth wire into all seven terms of a Toffoli gives the same Toffoli and a T on that
/// wire. So a gadget that merged nothing can take on a neighbour's lone T for free.
fn absorb_leftovers(toffolis: &mut [Toffoli], layers: &[u32]) {
    for index in 0..toffolis.len() {
        let (taker, later) = toffolis[index..].split_first_mut().expect("the index is in range");
        if !taker.lone.iter().all(|power| power.abs() == 1) {
            continue;
        }
        // A giver that runs at another time would make one of the two wait.
        let layer = layers[taker.position];
        let givers = later
            .iter_mut()
            .take(LOOKAHEAD)
            .filter(|giver| layers[giver.position].abs_diff(layer) <= 1);
        let offers =
            givers.flat_map(|giver| giver.lone.iter_mut().zip(giver.controls).zip(giver.since));
        for ((power, wire), since) in offers {
            let is_outside = wire != taker.target && !taker.controls.contains(&wire);
            if power.abs() == 1 && since <= taker.position && is_outside {
                taker.sign = std::mem::take(power);
                taker.absorbs = Some((wire, since));
                break;
            }
        }
    }
}

/// A Toffoli also puts a lone T on its target, between two H. Two of those merge if nothing reads
/// the wire in between, as happens from round to round on the most significant bit.
fn merge_on_targets(qubits: usize, steps: &[Step], toffolis: &mut [Toffoli]) {
    let mut unmerged: Vec<Option<usize>> = vec![None; qubits];
    let mut next = 0;
    for (position, step) in steps.iter().enumerate() {
        let only_flips = step.promise == Promise::Exact && !matches!(step.gate, Gate::Swap(..));
        let target = only_flips.then(|| step.target());
        step.gate
            .wires()
            .filter(|&wire| Some(wire) != target)
            .for_each(|wire| unmerged[wire as usize] = None);
        if toffolis.get(next).is_none_or(|toffoli| toffoli.position != position) {
            continue;
        }
        let waiting = &mut unmerged[toffolis[next].target as usize];
        match (toffolis[next].absorbs, *waiting) {
            (Some(_), _) => {}
            // Until the second, the wire is in superposition. Mirror images would put all wires there.
            (None, Some(earlier)) if toffolis[earlier].controls != toffolis[next].controls => {
                *waiting = None;
                toffolis[earlier].on_target = Some(toffolis[earlier].sign + toffolis[next].sign);
                toffolis[next].on_target = Some(0);
            }
            (None, _) => *waiting = Some(next),
        }
        next += 1;
    }
}

fn power_of_t(power: i8, wire: Wire) -> Option<Op> {
    match power {
        1 => Some(T(wire)),
        -1 => Some(Tdg(wire)),
        2 => Some(S(wire)),
        -2 => Some(Sdg(wire)),
        _ => None,
    }
}

impl Toffoli {
    fn ready(&self) -> usize {
        self.since[0].max(self.since[1]).max(self.absorbs.map_or(0, |(_, since)| since))
    }

    /// The gates for a term with a plus sign and with a minus sign.
    fn phases(&self) -> [fn(Wire) -> Op; 2] {
        if self.sign == 1 { [T, Tdg] } else { [Tdg, T] }
    }

    fn push_control_terms(&self, ops: &mut Vec<Op>) {
        let [plus, minus] = self.phases();
        // Parities form on the older control, so that the newer is only read.
        let [a, b] = if self.since[0] <= self.since[1] {
            self.controls
        } else {
            [self.controls[1], self.controls[0]]
        };
        if let Some((w, _)) = self.absorbs {
            ops.extend([
                Cx(w, a),
                plus(a),
                Cx(b, a),
                minus(a),
                Cx(w, a),
                Cx(b, a),
                Cx(w, b),
                plus(b),
                Cx(w, b),
            ]);
            return;
        }
        ops.extend([Cx(b, a), minus(a), Cx(b, a)]);
        ops.extend(
            self.controls
                .into_iter()
                .zip(self.lone)
                .filter_map(|(wire, power)| power_of_t(power, wire)),
        );
    }

    /// The second control is released first: in Gimli it is z, which the next bit waits for.
    fn push_target_terms(&self, ops: &mut Vec<Op>) {
        let ([plus, minus], [a, b], t) = (self.phases(), self.controls, self.target);
        let absorbed = self.absorbs.map(|(w, _)| Cx(w, t));
        ops.push(H(t));
        ops.extend(absorbed);
        ops.extend([Cx(b, t), minus(t), Cx(a, t), plus(t), Cx(b, t), minus(t), Cx(a, t)]);
        ops.extend(power_of_t(self.on_target.unwrap_or(self.sign), t));
        ops.extend(absorbed);
        ops.push(H(t));
    }
}
