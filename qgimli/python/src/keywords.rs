//! Turns keywords into the generator's flags. Types are checked here, and values there.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyMemoryView, PyString};
use qgimli_synth::request::{Flag, Request, Takes, Task};

use crate::errors::raised;

/// More than any list that the generator takes, so that an endless one is refused.
const MOST_ITEMS: usize = 100_000;

pub fn task(name: &str) -> PyResult<Task> {
    let is_named = |task: &&Task| format!("{task:?}") == name;
    Task::ALL
        .iter()
        .find(is_named)
        .copied()
        .ok_or_else(|| PyValueError::new_err(format!("there is no task {name}")))
}

fn keyword(flag: &Flag) -> String {
    flag.name.replace('-', "_")
}

#[pyfunction]
pub fn keyword_names(task: &str) -> PyResult<Vec<String>> {
    Ok(self::task(task)?.flags().map(keyword).collect())
}

pub fn request(task: Task, keywords: &Bound<'_, PyDict>) -> PyResult<Request> {
    let mut request = Request::new(task);
    for (name, value) in keywords {
        let name = name.str()?.to_string_lossy().into_owned();
        let Some(flag) = task.flags().find(|flag| keyword(flag) == name) else {
            let hint = task.suggestion(&name).replace('-', "_");
            return Err(PyTypeError::new_err(format!("unknown keyword `{name}`{hint}")));
        };
        // `None` is the default, but a depth limit of `None` is no limit.
        if !value.is_none() || matches!(flag.takes, Takes::Limits) {
            request = request.with(flag.name, text(flag, &value)?).map_err(raised)?;
        }
    }
    Ok(request)
}

fn text(flag: &Flag, value: &Bound<'_, PyAny>) -> PyResult<String> {
    type Read = fn(&Bound<'_, PyAny>) -> Option<String>;
    let (read, expected): (Read, _) = match flag.takes {
        Takes::Switch => (|value| value.extract::<bool>().ok().map(|on| on.to_string()), "a bool"),
        Takes::Count | Takes::Numbers => (integer, "an int"),
        Takes::Hex => (hex, "bytes"),
        Takes::Magnitude => (magnitude, "a number"),
        Takes::Limits => (limit, "a number or None"),
        Takes::Name(_) | Takes::Names(_) | Takes::Text => (string, "a str"),
    };
    let read = |value: &Bound<'_, PyAny>| {
        read(value).ok_or_else(|| wrong_type(&format!("`{}`", keyword(flag)), expected, value))
    };
    match value.try_iter() {
        Ok(items) if flag.takes.repeats() && string(value).is_none() && hex(value).is_none() => {
            let items =
                items.take(MOST_ITEMS).map(|item| read(&item?)).collect::<PyResult<Vec<_>>>()?;
            if items.len() == MOST_ITEMS {
                return Err(PyValueError::new_err(format!(
                    "`{}` must have fewer than {MOST_ITEMS} values",
                    keyword(flag)
                )));
            }
            Ok(items.join(","))
        }
        _ => read(value),
    }
}

pub fn wrong_type(what: &str, expected: &str, value: &Bound<'_, PyAny>) -> PyErr {
    let given = value
        .get_type()
        .name()
        .map_or_else(|_| "something else".to_owned(), |name| name.to_string());
    PyTypeError::new_err(format!("{what} must be {expected}, but got {given}"))
}

/// In decimal. NumPy's integers count, and a bool does not.
pub fn integer(value: &Bound<'_, PyAny>) -> Option<String> {
    if value.is_instance_of::<PyBool>() {
        return None;
    }
    // Python refuses to write thousands of digits.
    let digits = value.call_method0("__index__").ok()?.str();
    Some(digits.map_or_else(|_| "a huge number".to_owned(), |digits| digits.to_string()))
}

fn magnitude(value: &Bound<'_, PyAny>) -> Option<String> {
    let float = || value.cast::<PyFloat>().ok().map(|float| format!("{:?}", float.value()));
    integer(value).or_else(float).or_else(|| string(value))
}

fn limit(value: &Bound<'_, PyAny>) -> Option<String> {
    if value.is_none() { Some("none".to_owned()) } else { magnitude(value) }
}

fn string(value: &Bound<'_, PyAny>) -> Option<String> {
    Some(value.cast::<PyString>().ok()?.to_string_lossy().into_owned())
}

fn hex(value: &Bound<'_, PyAny>) -> Option<String> {
    let is_bytes = value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyByteArray>()
        || value.is_instance_of::<PyMemoryView>();
    is_bytes.then(|| string(&value.call_method0("hex").ok()?))?
}
