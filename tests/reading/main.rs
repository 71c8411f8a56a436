//! Reading and checking circuits, through the generator's public API.

mod builder;
mod cases;
mod check;
mod constructions;
mod headers;
mod lanes;
mod laws;
mod meaning;
mod mutations;
mod oracles;
mod proofs;
mod questions;
mod refusals;
mod round_trip;
#[path = "../support/mod.rs"]
mod support;
mod sweeps;
#[path = "../witness/mod.rs"]
mod witness;

use std::sync::Mutex;

use qgimli_synth::request::{Finding, Observer, Remark, Request, Silent, Task, Verdict};
use qgimli_synth::{Error, Format, Op, Program};

use support::{
    DESIGNS, any_basis, assert_refused, built, on, pairs, request, text, variant, verify,
};

/// Those that can be read.
const FORMATS: [Format; 4] = [Format::Qasm2, Format::Qasm3, Format::Qc, Format::Json];

/// What the releases wrote.
fn released() -> Vec<Vec<u8>> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end != "bin"));
    paths.sort();
    assert_eq!(paths.len(), 15);
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

/// `QGIMLI_EFFORT=100` gives a hundred times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("QGIMLI_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

fn read(data: impl AsRef<[u8]>) -> Result<Program, Error> {
    Program::read(data.as_ref(), &Silent)
}

fn qasm(flags: &str) -> String {
    text(&built(flags), Format::Qasm2)
}

/// Without its header.
fn bare(flags: &str) -> String {
    without("//", &qasm(flags))
}

fn gates_of(flags: &str) -> String {
    bare(flags).split_inclusive('\n').skip(3).collect()
}

/// A gate in OpenQASM, on wires with these names.
fn statement(gate: Op, name: impl Fn(u16) -> String) -> String {
    format!("{} {};", gate.name(), Vec::from_iter(gate.wires().map(name)).join(","))
}

fn without(start: &str, text: &str) -> String {
    text.split_inclusive('\n').filter(|line| !line.starts_with(start)).collect()
}

fn given(task: Task, flags: &str, program: &Program) -> Request {
    request(task, flags).with_circuit(program.clone())
}

fn undone(program: &Program) -> Program {
    given(Task::Export, "", program).inverse_program(&Silent).unwrap()
}

fn try_check(program: &Program, flags: &str) -> Result<Finding, Error> {
    given(Task::Check, flags, program).check(&Silent)
}

fn check(text: &str, flags: &str) -> Finding {
    try_check(&read(text).unwrap(), flags).expect(flags)
}

/// The finding must also say `part`.
#[track_caller]
fn assert_verdict(text: &str, flags: &str, verdict: Verdict, part: &str) -> Finding {
    let finding = check(text, flags);
    assert_eq!(finding.verdict(), verdict, "{flags}: {finding}");
    support::assert_says(&finding, &[part]);
    finding
}

#[track_caller]
fn assert_proved(text: &str, flags: &str) -> Finding {
    assert_verdict(text, flags, Verdict::Equal, "tried: a proof for all inputs")
}

#[track_caller]
fn assert_differs(text: &str, flags: &str) -> Finding {
    assert_verdict(text, flags, Verdict::Differs, "")
}

#[track_caller]
fn assert_undecided(text: &str, flags: &str, why: &str) -> Finding {
    assert_verdict(text, flags, Verdict::Undecided, why)
}

/// A small variant.
const V: &str = "rounds=2 word=4";

fn exported(flags: &str) -> String {
    qasm(&format!("{V} {flags}"))
}

#[derive(Default)]
struct Remarks(Mutex<String>);

impl Observer for Remarks {
    fn remark(&self, _: Remark, text: &str) {
        *self.0.lock().unwrap() += text;
    }
}

fn remarks_on(text: &str) -> String {
    let remarks = Remarks::default();
    Program::read(text.as_bytes(), &remarks).unwrap();
    remarks.0.into_inner().unwrap()
}
