//! What the suites share. Flags are `name=value`, or the name of a switch, between spaces.
#![allow(dead_code, reason = "no suite needs all of it")]

use qgimli_synth::request::{Request, Silent, Task};
use qgimli_synth::{Basis, Format, Parameters, Program};

pub const DESIGNS: [&str; 5] =
    ["paper", "compact", "compact minimize=depth", "shallow", "shallow block=1"];

pub fn request(task: Task, flags: &str) -> Request {
    let pairs = flags.split_whitespace().map(|flag| flag.split_once('=').unwrap_or((flag, "true")));
    pairs.fold(Request::new(task), |request, (name, value)| request.with(name, value).unwrap())
}

pub fn variant(flags: &str) -> Parameters {
    request(Task::Run, flags).variant().unwrap().0
}

pub fn built(flags: &str) -> Program {
    request(Task::Export, flags).program(&Silent).expect(flags)
}

pub fn text(program: &Program, format: Format) -> String {
    let mut text = String::new();
    program.export(format, &mut text).unwrap();
    text
}

/// `verify` must cover the circuit as it is exported. Returns all that passed.
#[track_caller]
pub fn verify(flags: &str) -> Vec<String> {
    let passed = request(Task::Verify, flags).verify(&Silent).expect(flags);
    assert!(passed.last().unwrap().contains("as exported"), "{flags}");
    passed
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T, impl ToString>, cause: &str) {
    let error = result.err().map(|error| error.to_string());
    assert!(error.as_ref().is_some_and(|error| error.contains(cause)), "{cause}: {error:?}");
}

#[track_caller]
pub fn assert_says(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

/// Every pair of one of `first` and one of `second`.
pub fn pairs<A: Clone, B: Copy>(first: impl IntoIterator<Item = A>, second: &[B]) -> Vec<(A, B)> {
    first.into_iter().flat_map(|a| second.iter().map(move |&b| (a.clone(), b))).collect()
}

/// All wires and whether the sign has flipped, from `first` on the first wires and 0 on the others.
pub fn run_exactly(
    program: &Program,
    first: &[bool],
    random: &mut fastrand::Rng,
) -> (Vec<bool>, bool) {
    let mut wires = padded(first, program.qubits());
    let is_negated = program.run_with_sign(&mut wires, || random.bool()).unwrap();
    (wires, is_negated)
}

pub fn on<T: Copy>(values: &[T], wires: &[u16]) -> Vec<T> {
    wires.iter().map(|&wire| values[usize::from(wire)]).collect()
}

pub fn padded(first: &[bool], length: usize) -> Vec<bool> {
    let mut wires = first.to_vec();
    wires.resize(length, false);
    wires
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

pub fn fnv1a(numbers: impl Iterator<Item = impl Into<u64>>) -> u64 {
    numbers.fold(0xcbf29ce484222325, |hash, n| (hash ^ n.into()).wrapping_mul(0x100000001b3))
}

pub fn any_basis(random: &mut fastrand::Rng) -> Basis {
    Basis::ALL[random.usize(..Basis::ALL.len())]
}

/// The flags of each row in the table of records.
pub fn records() -> Vec<String> {
    let (_, table) =
        include_str!("../../docs/circuits.md").split_once("generated: records").unwrap();
    let rows = table.split_once("<!-- end").unwrap().0.lines();
    let commands = rows.filter_map(|row| row.split('`').nth(1));
    commands.map(|flags| flags[2..].replace(' ', "=").replace("=--", " ")).collect()
}
