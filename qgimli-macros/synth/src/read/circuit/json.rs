//! qgimli's JSON.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Op, Wire};
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::Checked;
use super::builder::{Draft, MOST_BITS};
use super::header::{self, Header, named};
use super::{at, is_space, offset};
use crate::Error;
use crate::circuit::compose::About;
use crate::text::quoted;

/// Read first, since a later version may change everything else.
#[derive(Deserialize)]
struct Mark {
    format: Option<String>,
    format_version: Option<u64>,
}

/// Keys that a later release adds are ignored here, but not in a gate.
#[derive(Deserialize)]
struct File<'a> {
    qubits: usize,
    #[serde(borrow)]
    gates: Vec<&'a RawValue>,
    circuit: Option<String>,
    basis: Option<String>,
    parameters: Option<Map<String, Value>>,
    bit_order: Option<Vec<String>>,
    inputs: Option<Vec<Wire>>,
    outputs: Option<Vec<Wire>>,
    clean_before: Option<Vec<Wire>>,
    dirty_before: Option<Vec<Wire>>,
    clean_after: Option<Vec<Wire>>,
    dirty_after: Option<Vec<Wire>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    gate: String,
    wires: Vec<Wire>,
    bit: Option<usize>,
    out: Option<usize>,
    r#if: Option<usize>,
    unless: Option<usize>,
}

pub(super) fn read(text: &str) -> Result<Draft, Error> {
    let whole = text.trim_matches(is_space);
    let mark: Mark = parse(text, whole)?;
    if mark.format.as_deref() != Some("qgimli-circuit") {
        return Err(at(
            text,
            0,
            "this JSON is no circuit, as its `format` is not \"qgimli-circuit\"".to_owned(),
        ));
    }
    if mark.format_version != Some(1) {
        let given = mark.format_version.map_or("missing".to_owned(), |version| version.to_string());
        return Err(at(
            text,
            0,
            format!("`format_version` is {given}, but this qgimli reads version 1"),
        ));
    }
    let file: File = parse(text, whole)?;
    let mut draft = Draft::default();
    draft
        .add_wires(file.qubits)
        .map_err(|problem| at(text, text.find("\"qubits\"").unwrap_or(0), problem))?;
    for entry in file.gates.iter().map(|raw| raw.get()) {
        add(&mut draft, &parse(text, entry)?)
            .map_err(|problem| at(text, offset(text, entry), problem))?;
    }
    draft.header = file.inputs.is_some().then(|| header(file));
    Ok(draft)
}

fn parse<'a, T: Deserialize<'a>>(text: &str, part: &'a str) -> Result<T, Error> {
    serde_json::from_str(part).map_err(|error| {
        let lines_before: usize =
            part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let message = error.to_string();
        let problem = message.rsplit_once(" at line").map_or(&message[..], |(problem, _)| problem);
        at(
            text,
            offset(text, part) + lines_before,
            problem.chars().filter(|c| !c.is_control()).take(200).collect(),
        )
    })
}

fn add(draft: &mut Draft, entry: &Entry) -> Checked<()> {
    let name = entry.gate.as_str();
    let model = Op::named(name).or(matches!(name, "measure" | "reset").then_some(Op::Reset(0)));
    let model = model.ok_or_else(|| format!("the gate {} is unknown", quoted(name)))?;
    if entry.wires.len() != model.wires().len() {
        return Err(format!(
            "`{name}` has {} wires, but takes {}",
            entry.wires.len(),
            model.wires().len()
        ));
    }
    if let Some(wire) = entry.wires.iter().find(|&&wire| usize::from(wire) >= draft.qubits) {
        return Err(format!("`{name}` names wire {wire}, but `qubits` is {}", draft.qubits));
    }
    // Feedback bits and result bits take turns in one range of numbers.
    let place = |bit: usize, turn: usize| bit.min(MOST_BITS) * 2 + turn;
    let condition = match (entry.r#if, entry.unless) {
        (Some(_), Some(_)) => {
            return Err("a gate may have `if` or `unless`, but not both".to_owned());
        }
        (bit, other) => bit.or(other).map(|tested| (place(tested, 0), bit.is_some())),
    };
    match (name == "measure", entry.bit, entry.out) {
        (true, Some(bit), None) => draft.measure(entry.wires[0], place(bit, 0), condition),
        (true, None, Some(bit)) => draft.measure(entry.wires[0], place(bit, 1), condition),
        (false, None, None) => draft.push(model.map_wires(|n| entry.wires[n as usize]), condition),
        _ => Err("`measure` needs either `bit` or `out`, and no other gate has them".to_owned()),
    }
}

fn header(file: File<'_>) -> Checked<Header> {
    let text = |value: &Value| value.to_string().replace(['"', '[', ']'], "");
    let parameters = file.parameters.as_ref().map(|given| {
        header::parameters(
            given
                .iter()
                .filter(|(_, value)| !value.is_null())
                .map(|(name, value)| (&name[..], text(value))),
        )
    });
    let about = About {
        kind: named("circuit", file.circuit.as_deref().unwrap_or("custom"), Kind::from_name)?,
        bit_order: file.bit_order.unwrap_or_default(),
        parameters: parameters.transpose()?,
        ..About::default()
    };
    Ok(Header {
        about,
        basis: file.basis.map(|name| named("basis", &name, Basis::from_name)).transpose()?,
        qubits: file.qubits,
        bits: [file.inputs, file.outputs].map(Option::unwrap_or_default),
        clean: [file.clean_before, file.clean_after].map(Option::unwrap_or_default),
        dirty: [file.dirty_before, file.dirty_after].map(Option::unwrap_or_default),
    })
}
