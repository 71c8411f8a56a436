//! Why a request was refused.

use std::fmt;

use qgimli_generator::{ArgumentError, Error as Ungenerated};

/// The most operations in a circuit that is read, converted or repeated.
pub(crate) const MOST_OPS: usize = 30_000_000;

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The circuit needs more than [`MAX_WIRES`](crate::MAX_WIRES) wires.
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
    /// A circuit that qgimli built failed its proof or a check. This is a fault in qgimli.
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
    /// The simulator's or the prover's budget is spent; this says which part of it.
    BudgetSpent(String),
    /// A circuit that was run did not end in one basis state with the amplitude allowed.
    NotClassical(&'static str),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn input(name: &'static str, problem: impl Into<String>) -> Self {
        Self::Input { name, problem: problem.into() }
    }

    /// For a run of a circuit that qgimli built, which must end well.
    pub(crate) fn our_fault(self) -> Self {
        match self {
            Self::NotClassical(reason) => Self::Unproved(reason.to_owned()),
            Self::BudgetSpent(budget) => Self::Unproved(budget),
            other => other,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            &Self::TooManyWires { needed } => Ungenerated::TooManyWires { needed }.fmt(f),
            Self::Input { name, problem } => write!(f, "`{name}` {problem}"),
            Self::Unproved(reason) => write!(f, "the circuit failed its check: {reason}"),
            Self::NotClassical(reason) => write!(f, "the circuit failed its check: {reason}"),
            Self::BudgetSpent(budget) => {
                write!(f, "the circuit is beyond the budget: {budget}")
            }
            Self::Argument(error) => error.fmt(f),
            Self::Text { line, problem } => write!(f, "line {line}: {problem}"),
            Self::File(problem) => f.write_str(problem),
            Self::Cancelled => Ungenerated::Cancelled.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<Ungenerated> for Error {
    fn from(error: Ungenerated) -> Self {
        match error {
            Ungenerated::TooManyWires { needed } => Self::TooManyWires { needed },
            Ungenerated::Unproved(reason) => Self::Unproved(reason),
            Ungenerated::Argument(error) => Self::Argument(error),
            Ungenerated::Cancelled => Self::Cancelled,
        }
    }
}

impl From<ArgumentError> for Error {
    fn from(error: ArgumentError) -> Self {
        Self::Argument(error)
    }
}

/// `why` follows the limit in the message.
pub(crate) fn check_count(name: &'static str, count: usize, most: usize, why: &str) -> Result<()> {
    let problem = || format!("is {count}, but must be from 1 to {most}{why}");
    if (1..=most).contains(&count) { Ok(()) } else { Err(Error::input(name, problem())) }
}
