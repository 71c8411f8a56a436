//! An export passes on what another file's header claims only as far as that is proved.

use super::proof::Attempt;
use super::statement::Statement;
use super::trial::without_readouts;
use super::{Question, Verdict, check};
use crate::circuit::compose::{About, Ends};
use crate::progress::{Observer, Remark};
use crate::{Basis, Error, Program, Silent};

const UNCHECKED: &str =
    "the labels and roles here are copied from another file and are not checked";

impl Program {
    /// A circuit from a file, ready to be exported. What its header says of its wires stays if it
    /// is proved, goes if it is wrong, and is otherwise marked as unchecked.
    ///
    /// # Errors
    ///
    /// [`Error::Cancelled`].
    pub fn vouched(mut self, observer: &dyn Observer) -> Result<Self, Error> {
        let Some(&parameters) = self.parameters() else { return Ok(self) };
        let question =
            Question { basis: self.basis.unwrap_or(Basis::Toffoli), ..Question::new(parameters) };
        let statement =
            Statement::new(&self, &question).ok().filter(|statement| statement.obstacle.is_none());
        let ops = without_readouts(self.ops(), self.qubits());
        let proof =
            statement.as_ref().map(|statement| Attempt::new(&ops, statement, observer)?.prove());
        proof
            .as_ref()
            .and_then(|proof| proof.as_ref().err())
            .map(|stop| stop.reason())
            .transpose()?;

        let is_proved = matches!(proof, Some(Ok(_)));
        let objection = if self.about.bit_order.is_empty() {
            Some("does not fit its wires")
        } else if self.about.placement.moved.is_some() {
            Some("cannot say where another tool has moved its wires")
        } else if !is_proved
            && statement.is_some()
            && check(&self, &question, &Silent)?.verdict == Verdict::Differs
        {
            Some("is wrong, as `check` will show")
        } else {
            None
        };
        if let Some(objection) = objection {
            observer.remark(
                Remark::Warning,
                &format!("the file's header {objection}, so it is left out"),
            );
            (self.ends, self.about, self.basis) =
                (Ends::identity(self.qubits()), About::default(), None);
        } else if !is_proved {
            observer.remark(Remark::Note, UNCHECKED);
            self.about.bit_order.retain(|line| line != UNCHECKED);
            self.about.bit_order.push(UNCHECKED.to_owned());
        }
        Ok(self)
    }
}
