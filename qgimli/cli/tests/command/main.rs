//! The command, run as a user runs it.

mod attacks;
mod check;
mod draw;
mod export;
#[cfg(unix)]
mod files;
mod flags;
mod run;
mod security;
mod stats;
#[path = "../../../../tests/support/mod.rs"]
mod support;
#[cfg(unix)]
mod terminal;
#[path = "../../../../tests/witness/mod.rs"]
mod witness;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use support::{hex, pairs};

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_qgimli"));
    command
        .args(shlex::split(line).unwrap())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn feed(line: &str, input: &[u8]) -> Outcome {
    let source = if input.is_empty() { Stdio::null() } else { Stdio::piped() };
    let mut child = command(line).stdin(source).spawn().unwrap();
    let stdin = child.stdin.take();
    let output = std::thread::scope(|scope| {
        // The command may stop reading at an error.
        scope.spawn(move || stdin.map(|mut stdin| stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

#[track_caller]
fn succeeds(line: &str) -> Outcome {
    ends(line, "", 0, "")
}

#[track_caller]
fn json(line: &str) -> Value {
    serde_json::from_str(&succeeds(line).out).unwrap()
}

#[track_caller]
fn number(row: &Value, key: &str) -> f64 {
    row[key].as_f64().unwrap_or_else(|| panic!("{key} in {row}"))
}

/// The status, and a message with `expected` in it.
#[track_caller]
fn ends(line: &str, input: impl AsRef<[u8]>, status: i32, expected: &str) -> Outcome {
    let outcome = feed(line, input.as_ref());
    assert!(outcome.status == status && outcome.err.contains(expected), "{line}: {outcome:?}");
    outcome
}

/// Exit status 2, no result, and a message with `expected` in it.
#[track_caller]
fn refuses(line: &str, expected: &str) {
    assert_eq!(ends(line, "", 2, expected).out, "", "{line}");
}
