//! Registers, and the operands that name them.

use std::collections::HashMap;
use std::rc::Rc;

use super::tokens::Tokens;
use crate::read::circuit::builder::{Draft, MOST_BITS};
use crate::read::circuit::{Checked, check_limit};
use qgimli_generator::text::quoted;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Qubits,
    Bits,
}

/// Of registers and aliases.
const MOST_NAMES: usize = MOST_BITS + crate::MAX_WIRES;
/// Of all aliases together, and of the selections in one statement.
const MOST_LISTED: usize = 1 << 24;

/// Wires or bits.
#[derive(Clone)]
pub(super) struct Operand {
    members: Members,
    /// `None` for one alone, which pairs with each member of a whole register.
    pub size: Option<usize>,
}

#[derive(Clone)]
enum Members {
    From(usize),
    Listed(Rc<[u32]>),
}

impl Operand {
    pub fn member(&self, n: usize) -> usize {
        let n = if self.size.is_some() { n } else { 0 };
        match &self.members {
            Members::From(first) => first + n,
            Members::Listed(list) => list[n] as usize,
        }
    }

    pub fn members(&self) -> impl ExactSizeIterator<Item = usize> {
        (0..self.size.unwrap_or(1)).map(|n| self.member(n))
    }

    pub fn from(first: usize, size: Option<usize>) -> Self {
        Self { members: Members::From(first), size }
    }

    fn listing(members: impl Iterator<Item = usize>) -> Self {
        let list: Rc<[u32]> = members.map(|member| member as u32).collect();
        Self { size: Some(list.len()), members: Members::Listed(list) }
    }
}

/// How often a statement on these operands is repeated.
pub(super) fn repeats(operands: &[Operand]) -> Checked<usize> {
    let mut sizes = operands.iter().filter_map(|operand| operand.size);
    let first = sizes.next().unwrap_or(1);
    sizes.find(|&size| size != first).map_or(Ok(first), |other| {
        Err(format!("the registers have {first} and {other} members, but must be of one size"))
    })
}

#[derive(Default)]
pub(super) struct Registers<'a> {
    by_name: HashMap<&'a str, (Holds, Operand)>,
    bits: usize,
    has_qubit_register: bool,
    /// The members of all aliases, and of this statement's selections.
    pub listed: usize,
}

impl<'a> Registers<'a> {
    pub fn declare(
        &mut self,
        name: &'a str,
        holds: Holds,
        size: Option<usize>,
        draft: &mut Draft,
    ) -> Checked<Operand> {
        let count = size.unwrap_or(1);
        let first = if holds == Holds::Bits {
            self.add_bits(count)?
        } else if draft.qubits > 0 && !self.has_qubit_register {
            return Err("a file with physical qubits such as `$0` may declare no others".to_owned());
        } else {
            self.has_qubit_register = true;
            draft.description.registers.extend((count > 0).then(|| (name.to_owned(), count)));
            draft.add_wires(count)?
        };
        self.name(name, holds, Operand::from(first, size)).map(|()| Operand::from(first, size))
    }

    /// Returns the first of them.
    pub fn add_bits(&mut self, count: usize) -> Checked<usize> {
        let all = self.bits.saturating_add(count);
        check_limit(all, MOST_BITS, "classical bits")?;
        Ok(std::mem::replace(&mut self.bits, all))
    }

    fn name(&mut self, name: &'a str, holds: Holds, operand: Operand) -> Checked<()> {
        check_limit(self.by_name.len() + 1, MOST_NAMES, "registers")?;
        let earlier = self.by_name.insert(name, (holds, operand));
        earlier.map_or(Ok(()), |_| Err(format!("the register {} is declared twice", quoted(name))))
    }

    /// Reads what follows the word `let`.
    pub fn alias(&mut self, tokens: &mut Tokens<'a>, draft: &mut Draft) -> Checked<()> {
        let name = tokens.name()?;
        tokens.expect("=")?;
        // Qiskit writes a register of loose bits as `{a, b}`.
        let is_set = tokens.has("{");
        let holds = if self.is_classical(tokens.next) { Holds::Bits } else { Holds::Qubits };
        let mut parts = vec![self.operand(tokens, holds, draft)?];
        while tokens.has(if is_set { "," } else { "++" }) {
            tokens.check_kept()?;
            parts.push(self.operand(tokens, holds, draft)?);
        }
        if is_set {
            tokens.expect("}")?;
        }
        if is_set || parts.len() > 1 {
            self.list(parts.iter().map(|part| part.members().len()).sum())?;
            parts = vec![Operand::listing(parts.iter().flat_map(Operand::members))];
        }
        self.name(name, holds, parts.remove(0))
    }

    fn list(&mut self, count: usize) -> Checked<()> {
        self.listed += count;
        check_limit(self.listed, MOST_LISTED, "members of aliases and slices")
    }

    pub fn is_classical(&self, name: &str) -> bool {
        self.by_name.get(name).is_some_and(|&(holds, _)| holds == Holds::Bits)
    }

    pub fn operand(
        &mut self,
        tokens: &mut Tokens<'_>,
        wanted: Holds,
        draft: &mut Draft,
    ) -> Checked<Operand> {
        let name = tokens.name()?;
        let is_physical = wanted == Holds::Qubits && !self.has_qubit_register;
        if is_physical && let Some(Ok(wire)) = name.strip_prefix('$').map(str::parse::<usize>) {
            draft.add_wires(wire.saturating_add(1).saturating_sub(draft.qubits))?;
            return Ok(Operand::from(wire, None));
        }
        let Some((_, register)) = self.by_name.get(name).filter(|&&(holds, _)| holds == wanted)
        else {
            return Err(format!(
                "{} is not declared as {}",
                quoted(name),
                if wanted == Holds::Bits { "bits" } else { "qubits" }
            ));
        };
        let mut operand = register.clone();
        while tokens.has("[") {
            operand = select(&operand, name, tokens)?;
            self.list(operand.size.unwrap_or(0))?;
            tokens.expect("]")?;
        }
        Ok(operand)
    }
}

/// An index, or in OpenQASM 3 also `{a, b}`, `first:last` or `first:step:last`.
fn select(from: &Operand, name: &str, tokens: &mut Tokens<'_>) -> Checked<Operand> {
    let size = from.size.unwrap_or(1) as i128;
    let signed = |tokens: &mut Tokens<'_>| {
        let sign = if tokens.is_three && tokens.has("-") { -1 } else { 1 };
        tokens.count().map(|count| sign * count as i128)
    };
    // A negative index counts from the end.
    let place = |index: i128| match index {
        0.. if index < size => Ok(index),
        ..0 if -index <= size => Ok(size + index),
        _ => Err(format!("the index {index} is beyond {}, which has {size} members", quoted(name))),
    };
    let member = |place: i128| from.member(place as usize);
    if tokens.has("{") {
        let mut members = Vec::new();
        tokens
            .list("}", |tokens| place(signed(tokens)?).map(|place| members.push(member(place))))?;
        return Ok(Operand::listing(members.into_iter()));
    }
    let optional = |tokens: &mut Tokens<'_>| {
        (!matches!(tokens.next, ":" | "]")).then(|| signed(tokens)).transpose()
    };
    let first = optional(tokens)?;
    if !tokens.has(":") {
        return Ok(Operand::from(member(place(first.map_or_else(|| signed(tokens), Ok)?)?), None));
    }
    let mut step = 1;
    let mut last = optional(tokens)?;
    if tokens.has(":") {
        (step, last) = (last.unwrap_or(1), optional(tokens)?);
    }
    let [start, end] = if step > 0 { [0, -1] } else { [-1, 0] };
    let first = place(first.unwrap_or(start))?;
    let last = place(last.unwrap_or(end))?;
    if step == 0 || (last - first) * step < 0 {
        return Err(format!("this slice of {} is empty, but must hold a member", quoted(name)));
    }
    Ok(Operand::listing((0..=(last - first) / step).map(|n| member(first + n * step))))
}
