//! The tests of `if`. An operation of ours waits for one bit, so wider tests are worked out first.

use qgimli_core::Op;

use super::registers::{Holds, Registers};
use super::tokens::Tokens;
use crate::read::circuit::Checked;
use crate::read::circuit::builder::{Condition, Draft};

/// In all conditions together.
const MOST_TESTED: usize = 1 << 26;

pub(super) fn opposite(condition: Condition) -> Condition {
    match condition {
        Condition::Always => Condition::Never,
        Condition::Never => Condition::Always,
        Condition::Bit(bit, value) => Condition::Bit(bit, !value),
    }
}

/// Hands out bits of our own, and takes them back once their `if` has ended.
#[derive(Default)]
pub(super) struct Flags {
    all: Vec<usize>,
    pub used: usize,
    /// The bits that tests have looked at.
    work: usize,
}

impl Flags {
    /// Comparisons of bits or registers with numbers, joined by `&&`.
    pub fn read(
        &mut self,
        tokens: &mut Tokens<'_>,
        registers: &mut Registers<'_>,
        draft: &mut Draft,
    ) -> Checked<Condition> {
        let mut parts = Vec::new();
        loop {
            tokens.check_kept()?;
            let is_negated = tokens.has("!");
            let bits = registers.operand(tokens, Holds::Bits, draft)?;
            // On its own, a register stands for "is not 0".
            let (mut is_equal, mut number) = (is_negated, 0);
            if matches!(tokens.next, "==" | "!=") {
                if is_negated && bits.members().len() > 1 {
                    return Err(
                        "`!` before a comparison of a register is not read; write `!=`".to_owned()
                    );
                }
                is_equal ^= tokens.take() == "==";
                number = match tokens.next {
                    "true" => 1,
                    "false" => 0,
                    digits => digits
                        .parse::<u128>()
                        .or_else(|_| tokens.unexpected("a whole number below 2^128"))?,
                };
                tokens.take();
            }
            let digit = |n: usize| number.unbounded_shr(n as u32) & 1 == 1;
            let mut digits = Vec::from_iter(
                bits.members().enumerate().map(|(n, bit)| draft.test(bit, digit(n))),
            );
            digits.extend(
                (number.unbounded_shr(digits.len() as u32) > 0).then_some(Condition::Never),
            );
            self.work += digits.len();
            digits.retain(|&digit| digit != Condition::Always);
            if is_equal {
                parts.extend(digits);
            } else {
                parts.push(opposite(self.all_of(digits, registers, draft)?));
            }
            if self.work > MOST_TESTED {
                return Err(format!("conditions test more than the limit of {} bits", MOST_TESTED));
            }
            if !tokens.has("&&") {
                return self.all_of(parts, registers, draft);
            }
        }
    }

    /// Each part lets a 1 move on by one clean wire, and the last wire is measured.
    pub fn all_of(
        &mut self,
        mut parts: Vec<Condition>,
        registers: &mut Registers<'_>,
        draft: &mut Draft,
    ) -> Checked<Condition> {
        parts.retain(|&part| part != Condition::Always);
        match parts[..] {
            _ if parts.contains(&Condition::Never) => return Ok(Condition::Never),
            [] => return Ok(Condition::Always),
            [only] => return Ok(only),
            _ => {}
        }
        if self.used == self.all.len() {
            self.all.push(registers.add_bits(1)?);
        }
        let (flag, outer, wires) =
            (self.all[self.used], draft.condition, draft.borrow_wires(parts.len())?);
        let step = |draft: &mut Draft, n: usize| {
            draft.condition = parts[n];
            draft.push(
                n.checked_sub(1).map_or(Op::X(wires[0]), |before| Op::Cx(wires[before], wires[n])),
            )
        };
        (0..parts.len()).try_for_each(|n| step(draft, n))?;
        draft.condition = Condition::Always;
        draft.measure(wires[parts.len() - 1], flag)?;
        (0..parts.len()).rev().try_for_each(|n| step(draft, n))?;
        (draft.condition, draft.wide_conditions, self.used) =
            (outer, draft.wide_conditions + 1, self.used + 1);
        Ok(Condition::Bit(flag, true))
    }
}
