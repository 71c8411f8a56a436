//! Writes a reversible circuit in a basis.

mod folded;
mod gadgets;
mod measured;
#[cfg(test)]
mod tests;

use qgimli_core::export::PERMUTATION;
use qgimli_core::{Basis, Op, textbook};

use crate::permutation::schedule;
use crate::permutation::step::{self, Step};
use crate::{Circuit, Error, Program};

impl Circuit {
    /// The circuit in `basis`. `toffoli` and `textbook` keep the gate order; the others are
    /// scheduled afresh. Only `measured` adds wires: clean ones, last but for an oracle's flag.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyWires`] if those wires cannot be named.
    pub fn lower(&self, basis: Basis) -> Result<Program, Error> {
        let mut ends = self.ends.clone();
        let qubits = self.qubits();
        let is_inverse =
            self.about.kind == PERMUTATION && self.about.parameters.is_some_and(|p| p.inverse());
        let ops = match basis {
            Basis::Toffoli => self.steps.iter().map(|step| Op::from(step.gate)).collect(),
            Basis::Textbook => textbook(&self.gates()).collect(),
            // The gadgets are tuned to run forwards; their adjoint costs exactly the same.
            Basis::Folded if is_inverse => gadgets::adjoint(&schedule::ops(
                qubits,
                &folded::lower(qubits, &step::inverse(&self.steps)),
            )?),
            Basis::Folded => schedule::ops(qubits, &folded::lower(qubits, &self.steps))?,
            Basis::Measured => {
                let ops = measured::lower(&mut ends, &self.steps)?;
                schedule::ops(ends.qubits(), &ops)?
            }
            _ => unreachable!("basis {basis} has no lowering"),
        };
        Ok(Program { ops, ends, about: self.about.clone(), basis })
    }
}

/// For each step, the most exact Toffolis on a path that leads up to it.
fn toffoli_layers(qubits: usize, steps: &[Step]) -> Vec<u32> {
    let mut reached = vec![0; qubits];
    let layer = |step: &Step| {
        let layer = step.gate.wires().map(|wire| reached[wire as usize]).max().unwrap_or(0);
        step.gate
            .wires()
            .for_each(|wire| reached[wire as usize] = layer + u32::from(step.is_exact_toffoli()));
        layer
    };
    steps.iter().map(layer).collect()
}
