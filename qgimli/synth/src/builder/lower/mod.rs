//! Writes reversible gates in a basis.

#[cfg(test)]
mod tests;

use qgimli_core::{Basis, Op, Parameters, Resources};
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::circuit::lower::{feedback, lower};
use qgimli_generator::permutation::count::count;
use qgimli_generator::permutation::schedule::Purpose;

use super::narrow;
use super::reversible::Reversible;
use crate::{Program, Result};

impl Program {
    /// A variant of the permutation in `basis`, as `gimli_circuit!` and `qgimli export` give it.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyWires`](crate::Error::TooManyWires) for a large `shallow` variant, and
    /// [`Error::Argument`](crate::Error::Argument) for `scratch` in a basis that has no use for it.
    pub fn gimli(parameters: &Parameters, basis: Basis) -> Result<Self> {
        Reversible::gimli(parameters, basis)?.lower(basis)
    }
}

impl Reversible {
    pub fn lower(&self, basis: Basis) -> Result<Program> {
        let (ops, interface) = self.lowered(basis, Purpose::Running)?;
        let stand_in = self.is_masked(basis).then(|| self.ops());
        Ok(Program { stand_in, ..Program::new(ops, interface, self.about.clone(), Some(basis)) })
    }

    /// The resources of [`Self::lower`], in less time.
    pub fn count(&self, basis: Basis) -> Result<Resources> {
        let (ops, interface) = self.lowered(basis, Purpose::Counting)?;
        Ok(count(interface.qubits(), ops.into_iter()))
    }

    fn lowered(&self, basis: Basis, purpose: Purpose) -> Result<(Vec<Op>, Interface)> {
        let mut interface = self.interface.clone();
        let ops = match self.computing {
            Some(computing) if self.is_narrow && basis == Basis::Measured => {
                let (compute, rest) = self.steps.split_at(computing);
                let mark = rest[..rest.len() - computing].first();
                let mut ops = narrow::lower(compute, mark, &mut interface, purpose)?;
                if purpose != Purpose::Counting {
                    feedback::reuse_bits(interface.qubits(), &mut ops, purpose);
                }
                ops
            }
            _ => lower(&self.steps, &self.tuning, &mut interface, basis, purpose)?,
        };
        Ok((ops, interface))
    }

    pub(crate) fn ops(&self) -> Vec<Op> {
        self.steps.iter().map(|step| step.op()).collect()
    }

    /// Whether it becomes the inverse whose masks no simulator can follow.
    pub(crate) fn is_masked(&self, basis: Basis) -> bool {
        basis == Basis::Measured
            && self.tuning.replacement.is_some_and(|(_, variant)| variant.inverse())
    }
}
