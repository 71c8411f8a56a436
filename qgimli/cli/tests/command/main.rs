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
#[cfg(unix)]
mod terminal;
#[path = "../../../../tests/witness/mod.rs"]
mod witness;

use std::io::Write;
use std::process::{Command, Stdio};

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
    let outcome = feed(line, b"");
    assert_eq!(outcome.status, 0, "{line}: {}", outcome.err);
    outcome
}

#[track_caller]
fn json(line: &str) -> serde_json::Value {
    serde_json::from_str(&succeeds(line).out).unwrap()
}

/// Exit status 2, no result, and a message with `expected` in it.
#[track_caller]
fn refuses(line: &str, expected: &str) {
    let outcome = feed(line, b"");
    assert!(
        outcome.status == 2 && outcome.out.is_empty() && outcome.err.contains(expected),
        "{line}: {outcome:?}"
    );
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
