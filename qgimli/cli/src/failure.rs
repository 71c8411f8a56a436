//! Errors, and the exit status of each.

use std::io;

use qgimli_synth::Error;

use crate::terminal::remark;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Bad flags or bad input.
    WrongCall(String),
    /// A failed check or an I/O error.
    Failed(String),
    /// The verdict, which is printed already.
    NotEqual,
    /// The reader has all that it wants.
    ClosedPipe,
}

impl Failure {
    /// `doing` reads like "write out.qasm".
    pub fn io(doing: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Failed(format!("cannot {doing}: {error}")),
        }
    }

    pub fn report(self) -> u8 {
        let (message, status) = match self {
            Self::WrongCall(message) => (message, 2),
            Self::Failed(message) => (message, 1),
            Self::NotEqual => return 1,
            Self::ClosedPipe => return 0,
        };
        remark("error", message);
        status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Input { name, problem, .. } => Self::WrongCall(format!("--{name} {problem}")),
            Error::Unproved(_) | Error::BudgetSpent(_) => Self::Failed(error.to_string()),
            _ => Self::WrongCall(error.to_string()),
        }
    }
}
