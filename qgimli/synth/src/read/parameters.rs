//! Reads a variant as it displays itself.

use crate::{Arguments, Parameters};

/// The arguments that every header has had.
const ALWAYS_WRITTEN: [&str; 8] =
    ["rounds", "start", "word", "rotations", "constant", "design", "inverse", "swaps"];

/// From `a = 1, b = (2, 3)`.
pub(super) fn parameters(text: &str) -> Result<Parameters, String> {
    let mut is_inside = false;
    let separates = move |c: char| {
        is_inside = c == '(' || is_inside && c != ')';
        c == ',' && !is_inside
    };
    let mut arguments = Arguments::new();
    let mut missing = ALWAYS_WRITTEN.to_vec();
    for item in text.split(separates) {
        let (name, value) = item.split_once('=').unwrap_or((item, ""));
        arguments = arguments.with(name.trim(), value).map_err(|error| error.to_string())?;
        missing.retain(|&other| other != name.trim());
    }
    match missing.first() {
        Some(name) => Err(format!("`{name}` is missing")),
        None => arguments.resolve().map_err(|error| error.to_string()),
    }
}
