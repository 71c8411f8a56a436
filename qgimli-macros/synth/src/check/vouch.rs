//! An export passes on what another file claims, and says how far that is proved.

use qgimli_core::export::{Kind, Role, Status};

use super::{Finding, Question, Verdict, check};
use crate::circuit::interface::Interface;
use crate::progress::{Observer, Quiet};
use crate::{Basis, Error, Program, Result};

impl Program {
    /// A circuit from a file, ready to be exported. What it says of its wires stays, so that
    /// [`check`] gives the export the same verdict. Unless that is proved, the export says so.
    ///
    /// # Errors
    ///
    /// [`Error::Cancelled`].
    pub fn vouched(mut self, observer: &dyn Observer) -> Result<Self> {
        let mut status = self.status();
        let is_named = self.kind() == Kind::Permutation;
        if matches!(status, Some(Status::Unchecked | Status::Unclaimed))
            && (is_named || !self.names_kind())
            && let Some(&parameters) = self.parameters()
        {
            let basis = self.basis.unwrap_or(Basis::Toffoli);
            match check(&self, &Question { basis, ..Question::new(parameters) }, &Quiet(observer)) {
                Ok(finding) if finding.is_proved() => {
                    (status, self.interface) = (None, proved_ends(&finding, &self.interface))
                }
                Ok(finding)
                    if finding.verdict() == Verdict::Differs
                        && is_named
                        && status == Some(Status::Unchecked) =>
                {
                    status = Some(Status::Refuted)
                }
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                _ => {}
            }
        }
        match status {
            Some(Status::Refuted) => observer
                .warn("the file's header is wrong, as `check` will show, and the export says so"),
            Some(status @ (Status::Unchecked | Status::Unusable)) => {
                observer.note(status.meaning())
            }
            _ => {}
        }
        self.file.iter_mut().for_each(|file| file.1 = status);
        Ok(self)
    }
}

/// A proof fills in what a header leaves open.
fn proved_ends(finding: &Finding, declared: &Interface) -> Interface {
    let mut interface = declared.clone();
    if let (Some(claim), Some(outputs)) = (&finding.claim, finding.outputs()) {
        (interface.inputs, interface.outputs) = (claim.inputs.clone(), outputs.to_vec());
        interface.before.fill(Role::Clean);
        claim.dirty.iter().for_each(|&wire| interface.before[wire as usize] = Role::Dirty);
    }
    interface
}
