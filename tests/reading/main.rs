//! Reading and checking circuits, through the generator's public API.

mod builder;
mod cases;
mod check;
mod claims;
mod constructions;
mod judge;
mod meaning;
mod mode_judge;
mod mutations;
mod oracles;
mod proofs;
mod refusals;
mod round_trip;
mod sources;
mod sweeps;
#[path = "../witness/mod.rs"]
mod witness;

use std::sync::Mutex;

use qgimli_synth::request::{Observer, Remark, Request, Silent, Task};
use qgimli_synth::{Error, Format, Program};

/// What the releases wrote.
fn released() -> Vec<Vec<u8>> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end != "bin"));
    paths.sort();
    assert_eq!(paths.len(), 12);
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

/// `QGIMLI_EFFORT=100` gives a hundred times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("QGIMLI_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

/// Flags are `name=value`, between spaces.
fn request(task: Task, flags: &str) -> Request {
    let pairs = flags.split_whitespace().map(|flag| flag.split_once('=').unwrap_or((flag, "true")));
    pairs.fold(Request::new(task), |request, (name, value)| request.with(name, value).unwrap())
}

fn built(flags: &str) -> Program {
    request(Task::Export, flags).program(&Silent).unwrap()
}

fn text(program: &Program, format: Format) -> String {
    let mut text = String::new();
    program.export(format, &mut text).unwrap();
    text
}

/// A circuit that was read says so in every export, until its labels are proved.
fn without_status(text: &str) -> String {
    let marks = ["status: ", "\"status\": ", "\"note\": "];
    text.split_inclusive('\n')
        .filter(|line| !marks.iter().any(|mark| line.contains(mark)))
        .collect()
}

fn read(data: impl AsRef<[u8]>) -> Result<Program, Error> {
    Program::read(data.as_ref(), &Silent)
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
