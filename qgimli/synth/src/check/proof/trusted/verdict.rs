//! What must hold at the end of a circuit.

use qgimli_core::Wire;

use super::form::Form;
use super::sum::Sum;
use crate::check::proof::budget::{Result, Stop};

/// What a spec comes to, for every input and every choice of outcomes.
pub struct Goal {
    /// What wires must hold.
    pub values: Vec<(Wire, Form)>,
    /// Where this is 1, the amplitude must be negated.
    pub sign: Form,
}

impl Sum<'_> {
    /// `Ok` is a proof.
    pub fn prove(&self, goal: &Goal) -> Result<()> {
        self.expect_one_path()?;
        let differs = |(wire, value): &(Wire, Form)| &self.wires()[*wire as usize] ^ value;
        let zeros = Vec::from_iter(goal.values.iter().map(differs));
        let phase = Vec::from_iter(self.phase().chain([(&goal.sign, 4)]));
        match self.prove_by_polynomials(&zeros, phase.clone()) {
            Err(Stop::Spent(_)) if self.atoms.hold_on_every_input(&zeros, &phase) => Ok(()),
            result => result,
        }
    }

    fn prove_by_polynomials(&self, zeros: &[Form], phase: Vec<(&Form, u8)>) -> Result<()> {
        for form in zeros {
            if !self.atoms.is_zero(form)? {
                return Err(Stop::Stuck("a wire does not come out as claimed"));
            }
        }
        if !self.atoms.is_free_of_inputs(phase)? {
            return Err(Stop::Stuck("the phase depends on the input"));
        }
        Ok(())
    }

    pub fn expect_one_path(&self) -> Result<()> {
        if self.open().len() == 0 {
            Ok(())
        } else {
            Err(Stop::Stuck("a superposition does not resolve"))
        }
    }
}
