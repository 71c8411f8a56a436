//! The generator's errors as exceptions, with keywords in place of flags.

use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use qgimli_synth::Error;

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::Input { name, problem, .. } => {
            PyValueError::new_err(with_keywords(&format!("--{name} {problem}")))
        }
        Error::Unproved(_) | Error::BudgetSpent(_) => PyRuntimeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// An exception of ours, or of a function that the user has given.
pub struct Raised(pub PyErr);

impl From<Error> for Raised {
    fn from(error: Error) -> Self {
        Self(raised(error))
    }
}

/// Turns each `--some-flag` into `` `some_flag` ``.
pub fn with_keywords(message: &str) -> String {
    let word = |word: &str| match word.strip_prefix("--") {
        Some(flag) => {
            let end =
                flag.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(flag.len());
            format!("`{}`{}", flag[..end].replace('-', "_"), &flag[end..])
        }
        None => word.to_owned(),
    };
    message.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
