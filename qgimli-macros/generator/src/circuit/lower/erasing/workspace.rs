//! The vocabulary that both circuits are written in. A gate with a bit outside the word is dropped.

use qgimli_core::{Gate, Op, Wire};

use crate::Result;
use crate::circuit::lower::ands::Writer;
use crate::permutation::design::And;
use crate::permutation::schedule;
use crate::permutation::step::{Promise, Step};

pub(super) type Bit = Option<Wire>;

/// The three words of a column, each from its least significant bit.
pub(super) struct Column(pub [Vec<Wire>; 3]);

impl Column {
    pub fn places(&self) -> std::ops::Range<isize> {
        0..self.0[0].len() as isize
    }

    pub fn words(&self) -> [impl Fn(isize) -> Bit; 3] {
        self.0.each_ref().map(|word| |i: isize| word.get(usize::try_from(i).ok()?).copied())
    }
}

/// A result of a measurement. Gates that test one feedback bit wait for each other, so some are
/// controlled by the measured wire instead.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub wire: Bit,
    bit: u32,
}

#[derive(Default)]
pub(super) struct Workspace {
    writer: Writer,
    /// Numbers are handed out in a circle, which is far longer than any wire lives.
    next: Wire,
    births: Vec<(usize, Wire)>,
    is_ahead: Vec<bool>,
}

impl Workspace {
    pub fn new(bits: usize, and: And) -> Self {
        Self { writer: Writer::new(Some(and), true), next: bits as Wire, ..Self::default() }
    }

    /// The operations on so many wires. `state` is replaced by the wires that have it then.
    pub fn finish(mut self, state: &mut [Wire], qubits: usize) -> Result<Vec<Op>> {
        let ops = self.writer.settled();
        self.is_ahead.resize(ops.len(), false);
        schedule::within_wires((ops, &self.is_ahead), (state.len(), &self.births), state, qubits)
    }

    /// What is written here prepares for the chain. It waits as long as it can, to spare wires.
    pub fn ahead(&mut self, write: impl FnOnce(&mut Self)) {
        self.is_ahead.resize(self.writer.settled().len(), false);
        write(self);
        self.is_ahead.resize(self.writer.settled().len(), true);
    }

    pub fn fresh(&mut self) -> Wire {
        let wire = self.next;
        self.next = wire.wrapping_add(1);
        self.births.push((self.writer.written(), wire));
        wire
    }

    pub fn fresh_word(&mut self, length: usize) -> Vec<Wire> {
        (0..length).map(|_| self.fresh()).collect()
    }

    pub fn one(&mut self, gate: fn(Wire) -> Op, a: Bit) {
        self.writer.settled().extend(a.map(gate));
    }

    pub fn two(&mut self, gate: fn(Wire, Wire) -> Op, a: Bit, b: Bit) {
        self.writer.settled().extend(a.zip(b).map(|(a, b)| gate(a, b)));
    }

    pub fn one_if(&mut self, outcome: Outcome, gate: fn(Wire) -> Op, a: Bit) {
        self.writer.settled().extend(a.and_then(|a| gate(a).when(outcome.bit, true)));
    }

    pub fn two_if(&mut self, outcome: Outcome, gate: fn(Wire, Wire) -> Op, a: Bit, b: Bit) {
        self.writer
            .settled()
            .extend(a.zip(b).and_then(|(a, b)| gate(a, b).when(outcome.bit, true)));
    }

    pub fn measure(&mut self, wire: Bit) -> Outcome {
        Outcome {
            wire,
            bit: self.writer.measure(wire.expect("only a word's own bits are measured")),
        }
    }

    /// Computes a·b, or with `is_negated` a·¬b, into a wire at 0, or clears that by measurement.
    pub fn and(&mut self, [a, b, target]: [Bit; 3], is_negated: bool, promise: Promise) {
        let (Some(a), Some(b), Some(target)) = (a, b, target) else { return };
        let not = is_negated.then_some(Step::from(Gate::X { target: b }));

        for step in not.into_iter().chain([Step::toffoli([a, b], target, promise)]).chain(not) {
            self.writer.step(step, || unreachable!("an AND needs no spare wire"));
        }
    }
}
