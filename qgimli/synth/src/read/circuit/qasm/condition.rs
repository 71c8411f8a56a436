//! The tests of `if`. An operation of ours waits for one bit, so wider tests are worked out first.

use qgimli_core::Op;

use super::MOST_NESTING;
use super::registers::{Holds, Registers};
use super::tokens::Tokens;
use crate::read::circuit::builder::{Condition, Draft};
use crate::read::circuit::{Checked, check_limit};

/// In all conditions together.
const MOST_TESTED: usize = 1 << 26;
/// Each bit of `<` or `>` takes a measurement of its own.
const STEPS_PER_ORDERED_BIT: usize = 16;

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

/// Reads one condition. Each part of it gives tests that must all hold.
pub(super) struct Test<'a, 'b> {
    pub tokens: &'b mut Tokens<'a>,
    pub registers: &'b mut Registers<'a>,
    pub flags: &'b mut Flags,
    pub draft: &'b mut Draft,
}

impl Test<'_, '_> {
    pub fn in_brackets(&mut self, depth: usize) -> Checked<Vec<Condition>> {
        check_limit(depth + 1, MOST_NESTING, "nested conditions")?;
        self.tokens.expect("(")?;
        let mut failed = Vec::new();
        let mut parts = self.factor(depth)?;
        while self.tokens.next == "&&" || self.tokens.next == "||" && self.tokens.is_three {
            if self.tokens.take() == "||" {
                failed.push(self.not(std::mem::take(&mut parts))?);
            }
            parts.extend(self.factor(depth)?);
        }
        self.refuse_arithmetic()?;
        self.tokens.expect(")")?;
        if failed.is_empty() {
            return Ok(parts);
        }
        failed.push(self.not(parts)?);
        Ok(vec![self.not(failed)?])
    }

    fn refuse_arithmetic(&self) -> Checked<()> {
        match self.tokens.next {
            sign @ ("^" | "&" | "|" | "~" | "+" | "*" | "/" | "%" | "<<" | ">>") => Err(format!(
                "`{sign}` is not read in a condition, which may compare bits with numbers, \
                 and join such tests by `!`, `&&` and `||`"
            )),
            _ => Ok(()),
        }
    }

    fn not(&mut self, parts: Vec<Condition>) -> Checked<Condition> {
        self.flags.all_of(parts, self.registers, self.draft).map(opposite)
    }

    fn factor(&mut self, depth: usize) -> Checked<Vec<Condition>> {
        self.tokens.check_kept()?;
        self.refuse_arithmetic()?;
        let is_negated = self.tokens.has("!");
        let parts = if self.tokens.next == "(" {
            self.in_brackets(depth + 1)?
        } else {
            self.comparison(is_negated)?
        };
        if is_negated { Ok(vec![self.not(parts)?]) } else { Ok(parts) }
    }

    /// On its own, a register stands for "is not 0".
    fn comparison(&mut self, follows_not: bool) -> Checked<Vec<Condition>> {
        let is_comparing = |token| matches!(token, "==" | "!=" | "<" | "<=" | ">" | ">=");
        let is_turned = self.tokens.next == "-" || self.tokens.integer().is_some();
        let first = is_turned
            .then(|| self.number().map(|number| (self.tokens.take(), number)))
            .transpose()?;
        let (bits, is_signed) = self.bits()?;
        let (sign, (is_negative, size)) = match first {
            None if is_comparing(self.tokens.next) => (self.tokens.take(), self.number()?),
            first => first.unwrap_or(("!=", (false, 0))),
        };
        let (width, is_order) = (bits.len() as u32, sign.starts_with(['<', '>']));
        if !is_comparing(sign)
            || follows_not && (is_order || is_negative || size > u128::from(width == 1))
        {
            return Err("a condition must compare bits with a number, \
                and `!` before a comparison needs brackets"
                .to_owned());
        }
        // In two's complement, a negative number has these digits, each inverted.
        let digits = size - u128::from(is_negative);
        let fits = digits.unbounded_shr(width.saturating_sub(1)) == 0;
        if is_negative && !is_signed || is_signed && (is_order || !fits) {
            return Err(format!(
                "only `int` is signed, and it is read in `==` and `!=` with a number that {width} \
                 signed bits can hold; else write `uint`"
            ));
        }
        self.flags.work += bits.len() * if is_order { STEPS_PER_ORDERED_BIT } else { 1 };
        check_limit(self.flags.work, MOST_TESTED, "tests of bits in conditions")?;
        let digit = |n: u32| (digits.unbounded_shr(n) & 1 == 1) != is_negative;
        let mut equal =
            Vec::from_iter((0..).zip(bits).map(|(n, bit)| self.draft.test(bit, digit(n))));
        let is_beyond = size.unbounded_shr(width) > 0 && !is_negative;
        if !is_order {
            equal.retain(|&test| test != Condition::Always);
            equal.extend(is_beyond.then_some(Condition::Never));
            return if sign == "==" { Ok(equal) } else { Ok(vec![self.not(equal)?]) };
        }
        // Whether the bits so far are the smaller side. A higher bit that differs decides.
        let wants_less = sign.starts_with('<') != is_turned;
        let mut is_less =
            if sign.ends_with('=') == wants_less { Condition::Always } else { Condition::Never };
        for (n, same) in (0..).zip(equal) {
            is_less = match digit(n) {
                true => self.not(vec![same, opposite(is_less)])?,
                false => opposite(self.not(vec![same, is_less])?),
            };
        }
        let is_less = if is_beyond { Condition::Always } else { is_less };
        Ok(vec![if wants_less { is_less } else { opposite(is_less) }])
    }

    /// Whether it is below 0, and its size.
    fn number(&mut self) -> Checked<(bool, u128)> {
        let (has_minus, size) = (self.tokens.has("-"), self.tokens.integer());
        let size = size.map_or_else(|| self.tokens.unexpected("a whole number below 2^128"), Ok)?;
        self.tokens.take();
        Ok((has_minus && size > 0, size))
    }

    /// From the least significant, and whether a cast makes them signed.
    fn bits(&mut self) -> Checked<(Vec<usize>, bool)> {
        let is_cast = matches!(self.tokens.next, "int" | "uint" | "bool")
            && !self.registers.is_classical(self.tokens.next);
        let (cast, width) =
            if is_cast { (self.tokens.take(), self.tokens.index()?) } else { ("", None) };
        is_cast.then(|| self.tokens.expect("(")).transpose()?;
        let bits =
            Vec::from_iter(self.registers.operand(self.tokens, Holds::Bits, self.draft)?.members());
        self.refuse_arithmetic()?;
        is_cast.then(|| self.tokens.expect(")")).transpose()?;
        let is_compared = !matches!(self.tokens.next, ")" | "&&" | "||");
        match width.or((cast == "bool" && is_compared).then_some(1)) {
            Some(width) if width != bits.len() => {
                Err(format!("`{cast}` takes {width} bits here, but is given {}", bits.len()))
            }
            _ => Ok((bits, cast == "int")),
        }
    }
}

impl Flags {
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
            draft.own_bits.extend(self.all.last());
        }
        let flag = self.all[self.used];
        let outer = draft.condition;
        let wires = draft.borrow_wires(parts.len())?;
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
