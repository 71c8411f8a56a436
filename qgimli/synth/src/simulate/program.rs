//! Runs a program on one basis state.

use std::f64::consts::FRAC_PI_4;

use super::product::{self, Amplitude};
use crate::builder::reversible::check_length;
use crate::{Error, Program, Result};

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

    /// [`Self::run`] for an oracle that marks with a sign. Returns whether the amplitude is −1.
    ///
    /// # Errors
    ///
    /// As for [`Self::run`], but that −1 is allowed; and if a file does not settle its global phase.
    pub fn run_with_sign(
        &self,
        wires: &mut [bool],
        mut outcome: impl FnMut() -> bool,
    ) -> Result<bool> {
        check_length("wires", wires.len(), self.qubits())?;
        let phase = self.global_amplitude()?;
        let mut ending =
            product::run(self.stand_in.as_ref().unwrap_or(&self.ops), wires, |_| outcome())?;
        ending.amplitude = ending.amplitude * phase;
        let is_negated = ending.sign()?;
        wires.iter_mut().zip(ending.values).for_each(|(wire, value)| *wire = value == Some(true));
        Ok(is_negated)
    }

    /// Clifford+T gates can make up only for an eighth root of unity.
    fn global_amplitude(&self) -> Result<Amplitude> {
        let phase = self.global_phase().ok_or_else(|| {
            let problem = "the sign is not known, as the file does not settle its global phase: toolkits disagree on \
                that of U, u2 and u3. Write u, or give the toolkit's object; `check` needs no global phase";
            Error::File(problem.to_owned())
        })?;
        let eighths = (phase / FRAC_PI_4).round();
        let slack = 1e-6 + self.file.as_ref().map_or(0.0, |declared| declared.rounding);
        if (phase - eighths * FRAC_PI_4).abs() > slack {
            return Err(product::NOT_ONE);
        }
        Ok(Amplitude::EIGHTH_ROOTS[eighths.rem_euclid(8.0) as usize])
    }
}
