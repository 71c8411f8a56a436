//! The checks of our own circuits, as sentences.

use super::export::warn_if_ambiguous;
use super::{Observer, Request};
use crate::check::verify::verify;
use crate::{Basis, Kind, Result};

impl Request {
    /// Proves the circuit as it is exported, then runs random inputs through its reversible gates.
    /// Returns one sentence per check that passed.
    ///
    /// # Errors
    ///
    /// [`Error::Unproved`](crate::Error::Unproved) if a check fails, or as for [`Self::runner`].
    pub fn verify(&self, observer: &dyn Observer) -> Result<Vec<String>> {
        let ((parameters, basis), subject) = (self.variant()?, self.subject(observer)?);
        warn_if_ambiguous(&subject, observer);
        let kind = subject.kind();
        let usual = if kind == Kind::Permutation { 1_000_000 } else { 10_000 };
        let samples = self.flags.samples.unwrap_or(usual).try_into().unwrap_or(usize::MAX);
        let seed = self.flags.seed.unwrap_or(0);
        let sampled = verify(&subject, (&parameters, basis), (samples, seed), observer)?;
        if subject.search().is_some() && sampled.has_run && !sampled.has_marked {
            observer.note(
                "no input that was tried matches, so the flag never flipped; \
                give the right --secret to see it",
            );
        }

        let what = match (kind, subject.parts().len()) {
            (Kind::Grover, 1) => "search's oracle",
            (Kind::Grover, _) => "search's oracle and filter",
            _ => kind.name(),
        };
        let mut passed = Vec::new();
        if sampled.has_run {
            let inputs =
                if sampled.is_exhaustive { "all".to_owned() } else { format!("{samples} random") };
            let when = if basis == Basis::Toffoli { "" } else { ", before they are lowered" };
            passed.push(format!(
                "proved: each round equals the definition for all inputs ({parameters})"
            ));
            passed.push(format!("passed: {inputs} inputs through the gates of the {what}{when}"));
        }
        let (how, rest) = match kind {
            Kind::Grover => ("", "; the whole search has a random result, and is not proved"),
            _ => (" as exported", ""),
        };
        passed.push(format!(
            "proved: the {what}{how} in the {basis} basis, for all inputs and outcomes, \
             with its phase and clean wires{rest}"
        ));
        Ok(passed)
    }
}
