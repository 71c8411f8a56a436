//! Collects a file's operations within the limits, whatever its format.

use std::collections::BTreeMap;

use qgimli_core::{Op, Wire};

use super::Checked;
use super::header::Header;
use crate::circuit::compose::{About, Ends, Placement};
use crate::progress::{Observer, Remark};
use crate::{MAX_WIRES, Program};

pub(super) const MOST_OPS: usize = 30_000_000;
pub(super) const MOST_BITS: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    None,
    /// Written once and never tested.
    Result,
    Feedback,
}

#[derive(Default)]
pub(super) struct Draft {
    pub qubits: usize,
    pub ops: Vec<Op>,
    /// Ours, if the file has one.
    pub header: Option<Checked<Header>>,
    /// The wires that do not start at 0, in the order in which the file lists them.
    pub inputs: Option<Vec<Wire>>,
    pub placement: Placement,
    /// By name, the statements that are no gate, and those that stand for other gates.
    pub dropped: BTreeMap<String, usize>,
    pub expanded: BTreeMap<String, usize>,
    bits: Vec<Use>,
}

impl Draft {
    /// Returns the first of them.
    pub fn add_wires(&mut self, count: usize) -> Checked<usize> {
        let all = self.qubits.saturating_add(count);
        if all > MAX_WIRES {
            return Err(format!("this makes {all} wires, but the limit is {MAX_WIRES}"));
        }
        Ok(std::mem::replace(&mut self.qubits, all))
    }

    pub fn check_room(&self, count: usize) -> Checked<()> {
        match self.ops.len().saturating_add(count) {
            ..=MOST_OPS => Ok(()),
            usize::MAX => {
                Err(format!("this makes countless operations, but the limit is {MOST_OPS}"))
            }
            all => Err(format!("this makes {all} operations, but the limit is {MOST_OPS}")),
        }
    }

    pub fn push(&mut self, op: Op, condition: Option<(usize, bool)>) -> Checked<()> {
        self.check_room(1)?;
        let ([a, b, c], count) = op.wire_array();
        if count > 1 && a == b || count > 2 && (a == c || b == c) {
            return Err(format!("`{}` names a wire twice, but its wires must differ", op.name()));
        }
        let Some((bit, value)) = condition else {
            self.ops.push(op);
            return Ok(());
        };
        let Some(used) = self.bits.get_mut(bit).filter(|used| **used != Use::None) else {
            return Err("this tests a bit that no measurement has written".to_owned());
        };
        *used = Use::Feedback;
        let conditional = op.when(bit as u32, value);
        self.ops.push(
            conditional
                .ok_or_else(|| format!("`{}` has a condition, but only a gate may", op.name()))?,
        );
        Ok(())
    }

    pub fn measure(
        &mut self,
        wire: Wire,
        bit: usize,
        condition: Option<(usize, bool)>,
    ) -> Checked<()> {
        if bit >= MOST_BITS {
            return Err(format!("this needs more than the limit of {MOST_BITS} classical bits"));
        }
        self.push(Op::Measure { wire, bit: bit as u32 }, condition)?;
        self.bits.resize(self.bits.len().max(bit + 1), Use::None);
        self.bits[bit] = if self.bits[bit] == Use::None { Use::Result } else { Use::Feedback };
        Ok(())
    }

    pub fn finish(mut self, observer: &dyn Observer) -> Program {
        self.number_bits();
        for (what, counts) in [
            ("these are no gates and are not counted", &self.dropped),
            ("these are counted as the gates that they stand for", &self.expanded),
        ] {
            let mut list: Vec<_> =
                counts.iter().take(8).map(|(name, count)| format!("{count} {name}")).collect();
            list.extend((counts.len() > 8).then(|| "more".to_owned()));
            if !list.is_empty() {
                observer.remark(Remark::Note, &format!("{what}: {}", list.join(", ")));
            }
        }

        let mut ends = Ends::identity(self.qubits);
        if let Some(mut inputs) = self.inputs {
            let mut order = inputs.clone();
            inputs.sort_unstable();
            order.extend(ends.inputs.iter().filter(|wire| inputs.binary_search(wire).is_err()));
            if self.header.is_none() && !order.is_sorted() {
                self.placement.moved = Some([order.clone(), order]);
            }
            ends.inputs = inputs;
            ends.before.fill(crate::Role::Clean);
        }
        let about = About { placement: self.placement, ..About::default() };
        let mut program = Program { ops: self.ops, ends, about, basis: None };
        if let Some(Err(problem)) = self.header.map(|header| header?.describe(&mut program)) {
            observer.remark(
                Remark::Warning,
                &format!("qgimli's header is not used in full, as {problem}"),
            );
        }
        program
    }

    /// Results and feedback bits each count from 0, in the order of their declaration.
    fn number_bits(&mut self) {
        let mut next = [0; 3];
        let number = |&used: &Use| {
            next[used as usize] += 1;
            next[used as usize] - 1
        };
        let numbers: Vec<u32> = self.bits.iter().map(number).collect();
        for op in &mut self.ops {
            *op = match (*op, op.condition()) {
                (Op::Measure { wire, bit }, _) if self.bits[bit as usize] == Use::Result => {
                    Op::Readout { wire, bit: numbers[bit as usize] }
                }
                (Op::Measure { wire, bit }, _) => Op::Measure { wire, bit: numbers[bit as usize] },
                (_, Some((bit, value))) => {
                    op.unconditional().when(numbers[bit as usize], value).unwrap_or(*op)
                }
                _ => continue,
            };
        }
    }
}

pub(super) fn tally(counts: &mut BTreeMap<String, usize>, name: &str) {
    match counts.get_mut(name) {
        Some(count) => *count += 1,
        None => _ = counts.insert(name.to_owned(), 1),
    }
}
