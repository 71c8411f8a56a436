//! Runs a program on one basis state.

use super::product;
use crate::circuit::compose::check_length;
use crate::{Gate, Program, Result};

impl Program {
    /// Simulates one basis state with exact amplitudes, and leaves the result in `wires`.
    /// `outcome` chooses the result of each measurement. No simulator can follow the masked inverse,
    /// which `measured` has with many scratch wires; reversible gates of the same function run in its place.
    ///
    /// # Errors
    ///
    /// If `wires` has the wrong length; [`Error::BudgetSpent`](crate::Error::BudgetSpent); or
    /// [`Error::NotClassical`](crate::Error::NotClassical) unless the result is one basis state
    /// with amplitude exactly 1. So a stray phase is an error, and so is a Grover search.
    pub fn run(&self, wires: &mut [bool], outcome: impl FnMut() -> bool) -> Result<()> {
        if self.run_with_sign(wires, outcome)? { Err(product::NOT_ONE) } else { Ok(()) }
    }

    /// [`Self::run`] for an oracle that marks with a sign. Returns whether the amplitude is −1;
    /// see [`Self::has_only_relative_signs`].
    ///
    /// # Errors
    ///
    /// As for [`Self::run`], but that −1 is allowed.
    pub fn run_with_sign(
        &self,
        wires: &mut [bool],
        mut outcome: impl FnMut() -> bool,
    ) -> Result<bool> {
        check_length("wires", wires.len(), self.qubits())?;
        let ending =
            product::run(self.stand_in.as_ref().unwrap_or(&self.ops), wires, |_| outcome())?;
        let is_negated = if self.has_only_relative_signs() {
            let same_outcomes = |number: usize| ending.outcomes.get(number) == Some(&true);
            ending.sign_beside(&product::run(&self.ops, &vec![false; wires.len()], same_outcomes)?)
        } else {
            ending.sign()
        }?;
        wires.iter_mut().zip(ending.values).for_each(|(wire, value)| *wire = value == Some(true));
        Ok(is_negated)
    }

    /// Whether reading has dropped a global phase, as it does for `rz` and `sx`. Amplitudes are
    /// then taken relative to that for all wires at 0.
    pub fn has_only_relative_signs(&self) -> bool {
        self.file.as_ref().is_some_and(|declared| declared.has_lost_phase)
            && !self.ops.iter().all(|&op| Gate::try_from(op).is_ok())
    }
}
