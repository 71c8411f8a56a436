//! Raises a gate to a power: by its angle if it has one, and else by repeating it.

use qgimli_core::Wire;

use super::{Expander, STEPS_PER_CALL};
use crate::read::circuit::builder::Condition;
use crate::read::circuit::qasm::angle::Angle;
use crate::read::circuit::qasm::matrix::{self, Action, MOST_ORDER, Probe};
use crate::read::circuit::qasm::turns::Result;

/// In radians. A power multiplies the error of a decimal, and soon makes another gate of it.
const MOST_ROUNDING_IN_A_POWER: f64 = 1e-3;

const NOT_WHOLE: &str = "a power that is no whole number is read only of X, Y, Z, H, a swap, a phase or \
    a rotation about one axis";

impl Expander<'_> {
    pub(super) fn raise(&mut self, action: Action, wires: &[Wire], powers: &[Angle]) -> Result<()> {
        match action {
            Action::Turn(axis, phases) => {
                self.act(Action::Turn(axis, phases.map(|phase| raised(phase, powers))), wires)
            }
            Action::Phase(angle) => self.act(Action::Phase(raised(angle, powers)), wires),
            Action::U([theta, phi, lambda, gamma]) => {
                self.repeat(powers, wires, |this, is_undone| {
                    this.act(
                        if is_undone { Action::U([-theta, -lambda, -phi, -gamma]) } else { action },
                        wires,
                    )
                })
            }
        }
    }

    /// `once` is told whether to run backwards.
    pub(super) fn repeat(
        &mut self,
        powers: &[Angle],
        wires: &[Wire],
        mut once: impl FnMut(&mut Self, bool) -> Result<()>,
    ) -> Result<()> {
        let count = whole(powers).ok_or_else(|| NOT_WHOLE.to_owned())?;
        let mut times = count.unsigned_abs();
        let before = self.draft.description.rounding;
        if self.draft.condition == Condition::Never && self.recording.is_none() {
            times = times.min(1);
        } else if wires.len() <= matrix::MOST_WIRES
            && times > MOST_ORDER << wires.len()
            && let Some((order, error)) = self.order(wires, |this| once(this, false))?
        {
            self.draft.description.rounding += error * (times - times % order) as f64;
            times %= order;
        }
        self.memory.check_steps(
            usize::try_from(times).unwrap_or(usize::MAX).saturating_mul(STEPS_PER_CALL),
        )?;
        (0..times).try_for_each(|_| once(self, count < 0))?;
        check_rounding(count, self.draft.description.rounding - before)
    }

    /// After how many runs the wires are as before, and the error of each run, if that is known.
    fn order(
        &mut self,
        wires: &[Wire],
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Option<(u64, f64)>> {
        let Some((steps, is_in_doubt)) = self.record(wires, run) else { return Ok(None) };
        let phase_matters = !self.controls.is_empty() || self.recording.is_some();
        if is_in_doubt && phase_matters {
            return Ok(None);
        }
        let products = (steps.len() + 1) * (MOST_ORDER as usize + 20);
        self.memory.spend(matrix::cost(products, wires.len()))?;
        Ok(Probe::new(&steps, wires.len()).order())
    }
}

pub(super) fn check_rounding(power: i64, rounding: f64) -> Result<()> {
    if power.unsigned_abs() <= 1 || rounding <= MOST_ROUNDING_IN_A_POWER {
        return Ok(());
    }
    Err(format!(
        "under the power {power}, the errors of rounded angles add up to {rounding:.3}, \
        but the limit is {MOST_ROUNDING_IN_A_POWER}; write the angles with pi"
    )
    .into())
}

/// The product of the powers, if all are whole.
pub(super) fn whole(powers: &[Angle]) -> Option<i64> {
    powers.iter().try_fold(1_i64, |product, power| product.checked_mul(power.whole()?))
}

/// The phase of an eigenvector. A power takes the principal one.
fn raised(phase: Angle, powers: &[Angle]) -> Angle {
    powers.iter().fold(phase, |phase, &power| match power.whole() {
        Some(count) => phase.times(count),
        None => phase.principal() * power,
    })
}
