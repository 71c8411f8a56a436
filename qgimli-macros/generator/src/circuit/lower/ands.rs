//! Writes ANDs with four T gates, and clears them by measurement, which costs no T.
//!
//! An AND of a and b into t is T on t and t⊕a⊕b and T† on t⊕a and t⊕b, between two H and before
//! an S. A negated control swaps T and T† on the two parities that hold it, and needs no X.

use std::collections::HashMap;

use qgimli_core::Op::{self, Cx, Cz, H, S, Sdg, T, Tdg, X, Z};
use qgimli_core::{Gate, Wire};

use super::gadgets::{inexact_toffoli, push_and, push_textbook};
use crate::permutation::design::And;
use crate::permutation::step::{Promise, Step};

/// It bounds the work for each AND, and is more than any of our own circuits queues.
const MOST_QUEUED: usize = 256;

#[derive(Clone, Copy)]
struct Product {
    controls: [Wire; 2],
    /// At most one.
    is_negated: [bool; 2],
    target: Wire,
}

impl Product {
    /// The gates for the parities t⊕a, t⊕b and t⊕a⊕b.
    fn turns(self) -> [fn(Wire) -> Op; 3] {
        let [a, b] = self.is_negated;
        [a, b, a == b].map(|is_plus| if is_plus { T } else { Tdg })
    }

    /// The end of a gadget that leaves t⊕b on the target.
    fn ending(self) -> [Op; 2] {
        [H(self.target), if self.is_negated[1] { S(self.target) } else { Sdg(self.target) }]
    }
}

#[derive(Default)]
pub struct Writer {
    gadget: Option<And>,
    negates: bool,
    /// For [`And::Spread`]: two more wires for each target.
    pub spares: HashMap<Wire, [Wire; 2]>,
    /// Whether an X waits for the next AND or the next CX that reads its wire. On an oracle's way
    /// back, the round constants then take no layer.
    pub holds_nots: bool,
    ops: Vec<Op>,
    bits: u32,
    /// ANDs that share controls, each with a first control of its own.
    queued: Vec<Product>,
    /// X gates that the next AND may absorb.
    held: Vec<Wire>,
}

impl Writer {
    pub fn new(gadget: Option<And>, negates: bool) -> Self {
        Self { gadget, negates, ..Self::default() }
    }

    /// `spare` gives a wire at 0 for a Toffoli with no promise, and gets it back at 0.
    pub fn step(&mut self, step: Step, spare: impl FnOnce() -> Wire) {
        match (step.gate, step.promise) {
            (Gate::X { target }, Promise::Exact) if self.negates => {
                match self.held.iter().rposition(|&wire| wire == target) {
                    Some(place) => _ = self.held.remove(place),
                    None => self.held.push(target),
                }
            }
            (Gate::Cx { control, target }, Promise::Exact) if self.holds_nots => {
                self.release(control);
                self.ops.push(Cx(control, target));
            }
            (Gate::Ccx { controls, target }, Promise::ClearsTarget) if self.holds_nots => {
                self.release(target);
                if self.held.contains(&controls[1]) {
                    self.release(controls[0]);
                }
                let is_negated = controls.map(|wire| self.held.contains(&wire));
                self.clear(Product { controls, is_negated, target });
            }
            (Gate::Cx { control, target }, Promise::Sign) if self.negates => {
                self.settled().push(Cz(control, target))
            }
            (Gate::Ccx { controls, target }, Promise::FreshTarget) => {
                let product = self.absorbing(controls, target);
                self.and(product);
            }
            (Gate::Ccx { controls, target }, Promise::ClearsTarget) => {
                let product = self.absorbing(controls, target);
                self.flush_ands();
                self.clear(product);
            }
            (Gate::Ccx { controls, target }, Promise::Mirrored) => {
                self.settled().extend(inexact_toffoli(controls, target))
            }
            (Gate::Ccx { controls, target }, _) => {
                let spare = spare();
                push_and(And::Flat, controls, spare, self.settled());
                self.ops.push(Cx(spare, target));
                self.clear(Product { controls, is_negated: [false; 2], target: spare });
            }
            _ => push_textbook(step, self.settled()),
        }
    }

    /// All operations so far, with nothing held back.
    pub fn settled(&mut self) -> &mut Vec<Op> {
        self.flush_ands();
        self.ops.extend(self.held.drain(..).map(X));
        &mut self.ops
    }

    /// How many operations are written, which all later ones follow.
    pub fn written(&self) -> usize {
        self.ops.len()
    }

    /// Returns a wire to 0, and the feedback bit of the outcome m. If the wire held f, the phase
    /// (−1)^(m·f) stays behind.
    pub fn erase(&mut self, wire: Wire) -> u32 {
        self.settled().push(H(wire));
        let bit = self.measure(wire);
        self.ops.push(Op::Reset(wire));
        bit
    }

    /// Returns the feedback bit of the outcome.
    pub fn measure(&mut self, wire: Wire) -> u32 {
        let bit = self.bits;
        self.bits += 1;
        self.settled().push(Op::Measure { wire, bit });
        bit
    }

    /// Removes that phase for one term of f: the value of a wire, or the product of two.
    pub fn repair(&mut self, bit: u32, wire: Wire, other: Option<Wire>) {
        self.settled().extend(other.map_or(Z(wire), |other| Cz(wire, other)).when(bit, true));
    }

    /// Writes any X that waits on this wire.
    fn release(&mut self, wire: Wire) {
        self.flush_ands();
        if let Some(place) = self.held.iter().rposition(|&held| held == wire) {
            self.ops.push(X(self.held.remove(place)));
        }
    }

    fn absorbing(&mut self, controls: [Wire; 2], target: Wire) -> Product {
        let absorbed = self.held.pop_if(|wire| controls.contains(wire));
        if !self.held.is_empty() {
            self.settled();
        }
        self.held.extend(absorbed);
        Product { controls, is_negated: controls.map(|wire| absorbed == Some(wire)), target }
    }

    fn and(&mut self, product @ Product { controls: [a, b], target: t, .. }: Product) {
        if self.gadget == Some(And::Short) {
            let [with_a, with_b, with_both] = product.turns();
            self.ops.extend([
                H(t),
                T(t),
                Cx(a, t),
                with_a(t),
                Cx(b, t),
                with_both(t),
                Cx(a, t),
                with_b(t),
            ]);
            return self.ops.extend(product.ending());
        }
        let shares = |other: &Product| other.controls.iter().any(|wire| [a, b].contains(wire));
        let collides = |other: &Product| {
            other.controls[0] == a || [a, b].contains(&other.target) || other.controls.contains(&t)
        };
        if self.queued.len() == MOST_QUEUED
            || !self.queued.iter().any(shares)
            || self.queued.iter().any(collides)
        {
            self.flush_ands();
        }
        self.queued.push(product);
    }

    /// ANDs that share controls take their T layers together, where one by one they would take a
    /// layer each.
    fn flush_ands(&mut self) {
        match self.queued[..] {
            [] => return,
            _ if self.gadget == Some(And::Spread) => self.in_one_layer(),
            [Product { controls, is_negated: [false, false], target }] => {
                push_and(And::Flat, controls, target, &mut self.ops)
            }
            _ => self.in_two_layers(),
        }
        self.queued.clear();
    }

    /// Each forms its parities on its target and its first control.
    fn in_two_layers(&mut self) {
        for product @ &Product { controls: [a, _], target: t, .. } in &self.queued {
            self.ops.extend([H(t), Cx(t, a), T(t), product.turns()[0](a), Cx(t, a)]);
        }
        self.ops.extend(self.queued.iter().map(|product| Cx(product.controls[1], product.target)));
        for product @ &Product { controls: [a, _], target: t, .. } in &self.queued {
            let [_, with_b, with_both] = product.turns();
            self.ops.extend([Cx(t, a), with_b(t), with_both(a), Cx(t, a)]);
            self.ops.extend(product.ending());
        }
    }

    /// The parities with b go to the two spare wires, before any first control changes.
    fn in_one_layer(&mut self) {
        let (mut parities, mut turns) = (Vec::new(), Vec::new());
        for product @ &Product { controls: [a, b], target: t, .. } in &self.queued {
            let ([u, v], [with_a, with_b, with_both]) = (self.spares[&t], product.turns());
            parities.extend([Cx(t, u), Cx(b, u), Cx(u, v), Cx(a, v)]);
            turns.extend([T(t), with_a(a), with_b(u), with_both(v)]);
        }
        parities.extend(self.queued.iter().map(|product| Cx(product.target, product.controls[0])));
        let targets = self.queued.iter().map(|product| product.target);
        self.ops.extend(targets.clone().map(H).chain(parities.clone()).chain(turns));
        self.ops.extend(parities.into_iter().rev().chain(targets.flat_map(|t| [H(t), S(t)])));
    }

    fn clear(&mut self, Product { controls: wires, is_negated, target: wire }: Product) {
        let bit = self.bits;
        self.bits += 1;
        self.ops.extend([H(wire), Op::Measure { wire, bit }, Op::CzIf { bit, wires }]);
        // a·¬b is ab ⊕ a.
        let alone =
            is_negated.iter().position(|&is_negated| is_negated).map(|place| wires[1 - place]);
        self.ops.extend(alone.and_then(|wire| Z(wire).when(bit, true)));
        self.ops.push(Op::Reset(wire));
    }
}
