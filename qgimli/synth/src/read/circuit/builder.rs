//! Collects a file's operations within the limits, whatever its format.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use qgimli_core::export::Kind;
use qgimli_core::{Op, Wire};

use super::description::Description;
use super::{Checked, check_limit};
use crate::error::MOST_OPS;
use crate::progress::Observer;
use crate::{MAX_WIRES, Program, Result};
use qgimli_generator::circuit::lower::feedback::with_bit;

pub(super) const MOST_BITS: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    None,
    /// Written once and never tested.
    Result,
    Feedback,
}

/// When an operation acts.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Condition {
    #[default]
    Always,
    Never,
    Bit(usize, bool),
}

#[derive(Default)]
pub(super) struct Draft {
    /// Those that the file declares.
    pub qubits: usize,
    /// Clean wires of our own. Until the end they count down from the highest number.
    added: usize,
    pub ops: Vec<Op>,
    /// That of whatever is pushed next.
    pub condition: Condition,
    pub description: Description,
    /// By name, the statements that are no gate, and those that stand for other gates.
    pub dropped: BTreeMap<String, usize>,
    pub expanded: BTreeMap<String, usize>,
    /// The gates with three or more controls, and the conditions on several bits.
    pub wide_gates: usize,
    pub wide_conditions: usize,
    /// Classical bits that are no result, in rising order.
    pub own_bits: Vec<usize>,
    bits: Vec<Use>,
}

/// A point that a draft can go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark([usize; 3], [f64; 2]);

impl Draft {
    /// Returns the first of them.
    pub fn add_wires(&mut self, count: usize) -> Checked<usize> {
        let all = self.qubits.saturating_add(count);
        check_limit(all.saturating_add(self.added), MAX_WIRES, "wires")?;
        Ok(std::mem::replace(&mut self.qubits, all))
    }

    /// Wires at 0, which the caller returns to 0.
    pub fn borrow_wires(&mut self, count: usize) -> Checked<Vec<Wire>> {
        check_limit(self.qubits + count, MAX_WIRES, "wires")?;
        self.added = self.added.max(count);
        Ok((0..=Wire::MAX).rev().take(count).collect())
    }

    pub fn mark(&self) -> Mark {
        Mark(
            [self.ops.len(), self.added, self.wide_gates],
            [self.description.rounding, self.description.global_phase],
        )
    }

    pub fn go_back(&mut self, Mark([ops, added, wide_gates], [rounding, global_phase]): Mark) {
        self.description.global_phase = global_phase;
        self.ops.truncate(ops);
        (self.added, self.wide_gates, self.description.rounding) = (added, wide_gates, rounding);
    }

    /// A global phase takes no gate, but is kept for the sign of a simulation.
    pub fn add_global_phase(&mut self, angle: f64) {
        let phase = &mut self.description.global_phase;
        let angle = angle.rem_euclid(TAU);
        match self.condition {
            Condition::Always => *phase = (*phase + angle) % TAU,
            // It then depends on an outcome.
            Condition::Bit(..) if angle != 0.0 => *phase = f64::NAN,
            Condition::Bit(..) | Condition::Never => {}
        }
    }

    /// A bit that nothing has measured is 0.
    pub fn test(&self, bit: usize, value: bool) -> Condition {
        match (self.bits.get(bit), value) {
            (Some(Use::Result | Use::Feedback), _) => Condition::Bit(bit, value),
            (_, true) => Condition::Never,
            (_, false) => Condition::Always,
        }
    }

    pub fn bit_count(&self) -> usize {
        self.bits.len()
    }

    pub fn check_room(&self, count: usize) -> Checked<()> {
        check_limit(self.ops.len().saturating_add(count), MOST_OPS, "operations")
    }

    pub fn push(&mut self, op: Op) -> Checked<()> {
        self.check_room(1)?;
        let ([a, b, c], count) = op.wire_array();
        if count > 1 && a == b || count > 2 && (a == c || b == c) {
            return Err(format!("`{}` names a wire twice, but its wires must differ", op.name()));
        }
        match self.condition {
            Condition::Always => self.ops.push(op),
            Condition::Never => tally(&mut self.dropped, "under a condition that never holds"),
            Condition::Bit(bit, value) => {
                self.bits[bit] = Use::Feedback;
                let conditional = op.when(bit as u32, value);
                self.ops.push(conditional.ok_or_else(|| {
                    format!("`{}` has a condition, but only a gate may", op.name())
                })?);
            }
        }
        Ok(())
    }

    pub fn extend(&mut self, ops: impl IntoIterator<Item = Op>) -> Checked<()> {
        ops.into_iter().try_for_each(|op| self.push(op))
    }

    pub fn measure(&mut self, wire: Wire, bit: usize) -> Checked<()> {
        if bit >= MOST_BITS {
            return Err(format!("this needs more than the limit of {MOST_BITS} classical bits"));
        }
        self.push(Op::Measure { wire, bit: bit as u32 })?;
        if self.condition == Condition::Never {
            return Ok(());
        }
        self.bits.resize(self.bits.len().max(bit + 1), Use::None);
        self.bits[bit] = if self.bits[bit] == Use::None { Use::Result } else { Use::Feedback };
        Ok(())
    }

    pub fn finish(mut self, observer: &dyn Observer) -> Result<Program> {
        let tested_results = self.number_bits();
        self.remark(observer);
        let declared = self.qubits;
        let all = self.qubits + self.added;
        if self.added > 0 {
            let rename = |wire: Wire| {
                if usize::from(wire) < declared {
                    wire
                } else {
                    declared as Wire + (Wire::MAX - wire)
                }
            };
            self.ops.iter_mut().for_each(|op| *op = op.map_wires(rename));
        }
        self.ops.shrink_to_fit();

        Ok(Program {
            tested_results,
            ..self.description.program(self.ops, [declared, all], observer)?
        })
    }

    fn remark(&self, observer: &dyn Observer) {
        for (what, counts) in [
            ("these are no gates and are not counted", &self.dropped),
            ("these are counted as the gates that they stand for", &self.expanded),
        ] {
            let mut list: Vec<_> =
                counts.iter().take(8).map(|(name, count)| format!("{count} {name}")).collect();
            list.extend((counts.len() > 8).then(|| "more".to_owned()));
            if !list.is_empty() {
                observer.note(&format!("{what}: {}", list.join(", ")));
            }
        }
        let Self { wide_gates, wide_conditions, added, .. } = *self;
        if wide_gates > 0 {
            observer.note(&format!(
                "{wide_gates} gates have n > 2 controls; each is counted as 2n - 3 Toffolis on n - 2 clean wires"
            ));
        }
        if wide_conditions > 0 {
            observer.note(&format!(
                "{wide_conditions} conditions test n > 1 bits; \
                 each is counted as 2n X or CX gates on n clean wires, and a measurement"
            ));
        }
        if added > 0 {
            observer.note(&format!(
                "{added} clean wires are added after the file's own, and are shared"
            ));
        }
    }

    /// A result keeps its place among the file's bits. Returns the places of those that are feedback
    /// bits too, which come first among the feedback bits. In a circuit that we built, none is.
    fn number_bits(&mut self) -> Vec<u32> {
        let kind = self.description.header.as_ref().map(|header| header.value::<Kind>("circuit"));
        let is_ours = matches!(kind, Some(Ok(Some(kind))) if kind != Kind::Custom);
        let (mut numbers, mut tested, mut others, mut place) =
            (vec![0; self.bits.len()], Vec::new(), Vec::new(), 0);
        for (bit, &used) in self.bits.iter().enumerate() {
            if self.own_bits.binary_search(&bit).is_ok() || is_ours && used == Use::Feedback {
                others.extend((used != Use::None).then_some(bit));
                continue;
            }
            numbers[bit] = if used == Use::Feedback { tested.len() as u32 } else { place };
            tested.extend((used == Use::Feedback).then_some(place));
            place += 1;
        }
        let (feedback, untested): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|&bit| self.bits[bit] == Use::Feedback);
        for (number, bit) in (tested.len() as u32..).zip(feedback).chain((place..).zip(untested)) {
            numbers[bit] = number;
        }
        for op in &mut self.ops {
            let Some(bit) = op.feedback_bit().map(|bit| bit as usize) else { continue };
            *op = match *op {
                Op::Measure { wire, .. } if self.bits[bit] == Use::Result => {
                    Op::Readout { wire, bit: numbers[bit] }
                }
                op => with_bit(op, numbers[bit]),
            };
        }
        tested
    }
}

pub(super) fn tally(counts: &mut BTreeMap<String, usize>, name: &str) {
    match counts.get_mut(name) {
        Some(count) => *count += 1,
        None => _ = counts.insert(name.to_owned(), 1),
    }
}
