//! Why the generator refused a request.

use std::fmt;

use crate::text::quoted;

/// The most wires that [`Wire`](qgimli_core::Wire) can name.
pub const MAX_WIRES: usize = 1 << qgimli_core::Wire::BITS;

/// The most operations in a circuit that is read, converted or repeated.
#[cfg(feature = "circuits")]
pub(crate) const MOST_OPS: usize = 30_000_000;

/// Why the generator gave no result.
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
            Self::TooManyWires { needed } => write!(
                f,
                "this circuit needs {needed} wires, but at most {MAX_WIRES} can be named; \
                 use a larger `block`, fewer `rounds` or an in-place `design`"
            ),
            Self::Input { name, problem } => write!(f, "`{name}` {problem}"),
            Self::Unproved(reason) => write!(f, "the circuit failed its check: {reason}"),
            Self::NotClassical(reason) => write!(f, "the circuit failed its check: {reason}"),
            Self::BudgetSpent(budget) => {
                write!(f, "the circuit is beyond the budget: {budget}")
            }
            Self::Argument(error) => error.fmt(f),
            Self::Text { line, problem } => write!(f, "line {line}: {problem}"),
            Self::File(problem) => f.write_str(problem),
            Self::Cancelled => f.write_str("the work was cancelled"),
        }
    }
}

impl std::error::Error for Error {}

/// An argument that is unknown, repeated or not allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArgumentError {
    argument: String,
    pub(crate) element: Option<usize>,
    pub(crate) message: String,
}

impl ArgumentError {
    /// The name of the argument, as it was given.
    pub fn argument(&self) -> &str {
        &self.argument
    }

    /// Which of the two `rotations` is wrong, if it is one of them.
    pub fn element(&self) -> Option<usize> {
        self.element
    }

    pub(crate) fn new(argument: &str, message: String) -> Self {
        Self { argument: argument.to_owned(), element: None, message }
    }

    pub(crate) fn must_be(argument: &str, allowed: impl fmt::Display, given: &str) -> Self {
        let given = if given.is_empty() { "nothing".to_owned() } else { quoted(given) };
        Self::new(argument, format!("`{argument}` must be {allowed}, but got {given}"))
    }
}

impl fmt::Display for ArgumentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ArgumentError {}

pub(crate) fn check_wires(needed: usize) -> Result<()> {
    if needed > MAX_WIRES { Err(Error::TooManyWires { needed }) } else { Ok(()) }
}

/// `why` follows the limit in the message.
pub(crate) fn check_count(name: &'static str, count: usize, most: usize, why: &str) -> Result<()> {
    let problem = || format!("is {count}, but must be from 1 to {most}{why}");
    if (1..=most).contains(&count) { Ok(()) } else { Err(Error::input(name, problem())) }
}
