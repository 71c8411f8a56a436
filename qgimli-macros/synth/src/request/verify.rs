//! The checks of our own circuits, as sentences.

use super::export::{MASKED, warn_if_ambiguous};
use super::value::Field;
use super::{Observer, Request};
use crate::check::verify::{prove, sample};
use crate::{Kind, Result};

impl Request {
    /// Proves the rounds for all inputs, then runs random inputs through the gates; with `prove`, it
    /// proves the whole circuit in its basis too. Returns one
    /// sentence per check that passed.
    ///
    /// # Errors
    ///
    /// [`Error::Unproved`](crate::Error::Unproved) if a check fails, or as for [`Self::runner`].
    pub fn verify(&self, observer: &dyn Observer) -> Result<Vec<String>> {
        let ((parameters, basis), subject) = (self.variant()?, self.subject(observer)?);
        warn_if_ambiguous(&subject, observer);
        if self.flags.prove.is_set() {
            prove(&subject, (&parameters, basis), observer)?;
        }
        let kind = subject.kind();
        let samples = self.flags.samples.unwrap_or(if kind == Kind::Permutation {
            1_000_000
        } else {
            10_000
        });
        let sampled = sample(
            &subject,
            (&parameters, basis),
            samples,
            self.flags.seed.unwrap_or(0),
            observer,
        )?;
        if subject.search().is_some() && !sampled.has_marked {
            observer.note(
                "no input that was tried matches, so the flag never flipped; give the right --secret to see it",
            );
        }

        let what = if kind == Kind::Grover { "search's oracle" } else { kind.name() };
        let inputs =
            if sampled.is_exhaustive { "all".to_owned() } else { format!("{samples} random") };
        let mut passed = vec![
            format!("proved: each round equals the definition for all inputs ({parameters})"),
            format!("passed: {inputs} inputs through the gates of the {what}"),
        ];
        // Those checks say nothing of a circuit that is no lowering of the gates, so it is always proved.
        if sampled.is_replaced {
            passed.clear();
            if !self.flags.prove.is_set() {
                prove(&subject, (&parameters, basis), observer)?;
            }
            if parameters.inverse() {
                observer.note(MASKED);
            }
        }
        if sampled.with_phases > 0 {
            passed.push(format!(
                "passed: {} random inputs in the {basis} basis, with exact phases",
                sampled.with_phases
            ));
        }
        if self.flags.prove.is_set() || sampled.is_replaced {
            passed.push(format!(
                "proved: the {what} as exported in the {basis} basis, for all inputs and outcomes, \
                 with its phase and clean wires"
            ));
        }
        Ok(passed)
    }
}
