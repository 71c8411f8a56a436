//! Why the generator gave no circuit.

use std::fmt;

use crate::text::quoted;

/// The most wires that [`Wire`](qgimli_core::Wire) can name.
pub const MAX_WIRES: usize = 1 << qgimli_core::Wire::BITS;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    TooManyWires {
        needed: usize,
    },
    /// A fault in qgimli.
    Unproved(String),
    Argument(ArgumentError),
    Cancelled,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyWires { needed } => write!(
                f,
                "this circuit needs {needed} wires, but at most {MAX_WIRES} can be named; \
                 use a larger `block`, fewer `rounds` or an in-place `design`"
            ),
            Self::Unproved(reason) => write!(f, "the circuit failed its check: {reason}"),
            Self::Argument(error) => error.fmt(f),
            Self::Cancelled => f.write_str("the work was cancelled"),
        }
    }
}

impl std::error::Error for Error {}

/// An argument that is unknown, repeated or not allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArgumentError {
    argument: String,
    pub element: Option<usize>,
    pub message: String,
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

    pub fn new(argument: &str, message: String) -> Self {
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

pub fn check_wires(needed: usize) -> Result<()> {
    if needed > MAX_WIRES { Err(Error::TooManyWires { needed }) } else { Ok(()) }
}
