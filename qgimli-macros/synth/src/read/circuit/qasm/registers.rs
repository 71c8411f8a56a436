//! Registers, and the operands that name them.

use std::collections::HashMap;

use super::tokens::Tokens;
use crate::read::circuit::Checked;
use crate::read::circuit::builder::{Draft, MOST_BITS};
use crate::text::quoted;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Qubits,
    Bits,
}

/// Consecutive wires or bits.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub first: usize,
    /// `None` for one alone, which pairs with each member of a whole register.
    pub size: Option<usize>,
}

impl Operand {
    pub fn member(self, n: usize) -> usize {
        self.first + if self.size.is_some() { n } else { 0 }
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
}

impl<'a> Registers<'a> {
    pub fn declare(
        &mut self,
        name: &'a str,
        holds: Holds,
        size: Option<usize>,
        draft: &mut Draft,
    ) -> Checked<()> {
        let count = size.unwrap_or(1);
        let first = if holds == Holds::Bits {
            let all = self.bits.saturating_add(count);
            if all > MOST_BITS {
                return Err(format!(
                    "this makes {all} classical bits, but the limit is {MOST_BITS}"
                ));
            }
            std::mem::replace(&mut self.bits, all)
        } else if draft.qubits > 0 && !self.has_qubit_register {
            return Err("a file with physical qubits such as `$0` may declare no others".to_owned());
        } else {
            self.has_qubit_register = true;
            draft.placement.registers.push((name.to_owned(), count));
            draft.add_wires(count)?
        };
        let earlier = self.by_name.insert(name, (holds, Operand { first, size }));
        earlier.map_or(Ok(()), |_| Err(format!("the register {} is declared twice", quoted(name))))
    }

    pub fn is_classical(&self, name: &str) -> bool {
        self.by_name.get(name).is_some_and(|&(holds, _)| holds == Holds::Bits)
    }

    pub fn operand(
        &self,
        tokens: &mut Tokens<'_>,
        wanted: Holds,
        draft: &mut Draft,
    ) -> Checked<Operand> {
        let name = tokens.name()?;
        let is_physical = wanted == Holds::Qubits && !self.has_qubit_register;
        if let Some(Ok(wire)) =
            name.strip_prefix('$').filter(|_| is_physical).map(str::parse::<usize>)
        {
            draft.add_wires(wire.saturating_add(1).saturating_sub(draft.qubits))?;
            return Ok(Operand { first: wire, size: None });
        }
        let Some(&(_, register)) = self.by_name.get(name).filter(|&&(holds, _)| holds == wanted)
        else {
            return Err(format!(
                "{} is not declared as {}",
                quoted(name),
                if wanted == Holds::Bits { "bits" } else { "qubits" }
            ));
        };
        let size = register.size.unwrap_or(1);
        match tokens.index()? {
            None => Ok(register),
            Some(index) if index < size => {
                Ok(Operand { first: register.first + index, size: None })
            }
            Some(index) => Err(format!(
                "the index {index} is beyond {}, which has {size} members",
                quoted(name)
            )),
        }
    }
}
