//! Why the generator refused a request.

use std::fmt;

use crate::ArgumentError;

/// The most wires that [`Wire`](qgimli_core::Wire) can name.
pub const MAX_WIRES: usize = 1 << qgimli_core::Wire::BITS;

/// A circuit that could not be built.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The circuit needs more than [`MAX_WIRES`] wires.
    #[non_exhaustive]
    TooManyWires {
        /// The wires that it needs.
        needed: usize,
    },
    /// An input is not allowed.
    #[non_exhaustive]
    Input {
        /// The input's name, which is also its flag in the command.
        name: &'static str,
        /// What was given and what is allowed.
        problem: String,
    },
    /// A circuit failed its proof or a check. This is a fault in qgimli.
    Unproved(String),
    /// A variant's argument is not allowed.
    Argument(ArgumentError),
    /// A text could not be read.
    #[non_exhaustive]
    Text {
        /// The line, counted from 1.
        line: u64,
        /// What stands there and what is allowed.
        problem: String,
    },
    /// A circuit that was read does not suit the task.
    File(String),
    /// The caller asked to stop.
    Cancelled,
}

impl Error {
    pub(crate) fn input(name: &'static str, problem: impl Into<String>) -> Self {
        Self::Input { name, problem: problem.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyWires { needed } => write!(
                f,
                "this circuit needs {needed} wires, but at most {MAX_WIRES} can be named; \
                 use a larger `block`, fewer `rounds` or an in-place `design`"
            ),
            Self::Input { name, problem } => write!(f, "`{name}` {problem}"),
            Self::Unproved(reason) => write!(f, "the circuit failed its check: {reason}"),
            Self::Argument(error) => error.fmt(f),
            Self::Text { line, problem } => write!(f, "line {line}: {problem}"),
            Self::File(problem) => f.write_str(problem),
            Self::Cancelled => f.write_str("the work was cancelled"),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) fn check_wires(needed: usize) -> Result<(), Error> {
    if needed > MAX_WIRES { Err(Error::TooManyWires { needed }) } else { Ok(()) }
}
