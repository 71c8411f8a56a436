//! qgimli's JSON.

use std::fmt;

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Op, Wire};
use serde::de::{DeserializeOwned, Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::Checked;
use super::builder::{Condition, Draft, MOST_BITS};
use super::header::{self, Header, named};
use super::{at, is_space, offset};
use crate::Error;
use crate::circuit::compose::About;
use crate::text::quoted;

const MOST_BYTES_OF_A_KEY: usize = 1 << 22;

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
    gates: &'a RawValue,
    circuit: Option<String>,
    basis: Option<String>,
    parameters: Option<Short<Map<String, Value>>>,
    bit_order: Option<Short<Vec<String>>>,
    inputs: Option<Short<Vec<Wire>>>,
    outputs: Option<Short<Vec<Wire>>>,
    clean_before: Option<Short<Vec<Wire>>>,
    dirty_before: Option<Short<Vec<Wire>>>,
    clean_after: Option<Short<Vec<Wire>>>,
    dirty_after: Option<Short<Vec<Wire>>>,
}

/// A value whose text is measured first, since parsing can make it forty times as large.
struct Short<T>(T);

impl<'a, T: DeserializeOwned> Deserialize<'a> for Short<T> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> Result<Self, D::Error> {
        let text = <&RawValue>::deserialize(source)?.get();
        if text.len() > MOST_BYTES_OF_A_KEY {
            return Err(D::Error::custom(format!(
                "a value is longer than the limit of {MOST_BYTES_OF_A_KEY} bytes"
            )));
        }
        serde_json::from_str(text).map(Self).map_err(D::Error::custom)
    }
}

/// Takes a list's entries as they come, until one fails.
struct EachEntry<F>(F);

impl<'a, F: FnMut(&'a str) -> Result<(), Error>> Visitor<'a> for EachEntry<F> {
    type Value = Result<(), Error>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of gates")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut result = Ok(());
        while let Some(entry) = entries.next_element::<&RawValue>()? {
            result = result.and_then(|()| self.0(entry.get()));
        }
        Ok(result)
    }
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
    let each = |entry| {
        add(&mut draft, &parse(text, entry)?)
            .map_err(|problem| at(text, offset(text, entry), problem))
    };
    file.gates.deserialize_seq(EachEntry(each)).map_err(|_| {
        at(text, offset(text, file.gates.get()), "`gates` must be a list".to_owned())
    })??;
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
    draft.condition = match (entry.r#if, entry.unless) {
        (Some(_), Some(_)) => {
            return Err("a gate may have `if` or `unless`, but not both".to_owned());
        }
        (bit, other) => bit
            .or(other)
            .map_or(Condition::Always, |tested| draft.test(place(tested, 0), bit.is_some())),
    };
    match (name == "measure", entry.bit, entry.out) {
        (true, Some(bit), None) => draft.measure(entry.wires[0], place(bit, 0)),
        (true, None, Some(bit)) => draft.measure(entry.wires[0], place(bit, 1)),
        (false, None, None) => draft.push(model.map_wires(|n| entry.wires[n as usize])),
        _ => Err("`measure` needs either `bit` or `out`, and no other gate has them".to_owned()),
    }
}

fn header(file: File<'_>) -> Checked<Header> {
    let text = |value: &Value| value.to_string().replace(['"', '[', ']'], "");
    let parameters = file.parameters.as_ref().map(|Short(given)| {
        header::parameters(
            given
                .iter()
                .filter(|(_, value)| !value.is_null())
                .map(|(name, value)| (&name[..], text(value))),
        )
    });
    let about = About {
        kind: named("circuit", file.circuit.as_deref().unwrap_or("custom"), Kind::from_name)?,
        bit_order: list(file.bit_order),
        parameters: parameters.transpose()?,
        ..About::default()
    };
    Ok(Header {
        about,
        basis: file.basis.map(|name| named("basis", &name, Basis::from_name)).transpose()?,
        qubits: file.qubits,
        bits: [file.inputs, file.outputs].map(list),
        clean: [file.clean_before, file.clean_after].map(list),
        dirty: [file.dirty_before, file.dirty_after].map(list),
    })
}

fn list<T>(given: Option<Short<Vec<T>>>) -> Vec<T> {
    given.map_or_else(Vec::new, |Short(list)| list)
}
