//! qgimli's JSON.

use std::collections::HashMap;
use std::fmt;

use qgimli_core::export::{Kind, Status};
use qgimli_core::{Basis, Op, Wire};
use serde::de::{DeserializeOwned, Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::Checked;
use super::builder::{Condition, Draft, MOST_BITS};
use super::header::{self, Fields, named};
use super::{at, is_space, offset};
use crate::circuit::declared::Layout;
use crate::text::quoted;
use crate::{Error, Result};

const MOST_BYTES_OF_A_KEY: usize = 1 << 22;

/// Judged first, since a later version may change everything else.
#[derive(Deserialize)]
struct Mark {
    format: Option<String>,
    format_version: Option<u64>,
}

/// Keys that a later release adds are ignored here, but not in a gate.
#[derive(Deserialize)]
struct File<'a> {
    format: Option<String>,
    format_version: Option<u64>,
    qubits: Option<usize>,
    #[serde(borrow)]
    gates: Option<&'a RawValue>,
    status: Option<String>,
    circuit: Option<String>,
    basis: Option<String>,
    parameters: Option<Short<Map<String, Value>>>,
    bit_order: Option<Short<Vec<String>>>,
    labels: Option<Short<Vec<Wire>>>,
    layout_before: Option<Short<Vec<Wire>>>,
    layout_after: Option<Short<Vec<Wire>>>,
    inputs: Option<Short<Vec<Wire>>>,
    outputs: Option<Short<Vec<Wire>>>,
    clean_before: Option<Short<Vec<Wire>>>,
    dirty_before: Option<Short<Vec<Wire>>>,
    clean_after: Option<Short<Vec<Wire>>>,
    dirty_after: Option<Short<Vec<Wire>>>,
}

/// What a toolkit's object says besides its gates.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(borrow)]
    metadata: Option<&'a RawValue>,
    moved: Option<[Vec<Wire>; 2]>,
    #[serde(default)]
    has_lost_phase: bool,
    #[serde(default)]
    cut: [Vec<Wire>; 2],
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

impl<'a, F: FnMut(&'a str) -> Result<()>> Visitor<'a> for EachEntry<F> {
    type Value = Result<()>;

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

pub(super) fn read(text: &str) -> Result<Draft> {
    let (whole, refuse) = (text.trim_matches(is_space), |problem: &str| at(text, 0, problem));
    let file = parse::<File>(text, whole);
    let mark = match &file {
        Ok(file) => Mark { format: file.format.clone(), format_version: file.format_version },
        Err(_) => parse(text, whole)?,
    };
    if mark.format.as_deref() != Some("qgimli-circuit") {
        return Err(refuse("this JSON is no circuit, as its `format` is not \"qgimli-circuit\""));
    }
    if mark.format_version != Some(1) {
        let given = mark.format_version.map_or("missing".to_owned(), |version| version.to_string());
        return Err(refuse(&format!(
            "`format_version` is {given}, but this qgimli reads version 1"
        )));
    }
    let file = file?;
    let (Some(qubits), Some(gates)) = (file.qubits, file.gates) else {
        let key = if file.qubits.is_none() { "qubits" } else { "gates" };
        return Err(refuse(&format!("missing field `{key}`")));
    };
    let mut draft = Draft::default();
    draft
        .add_wires(qubits)
        .map_err(|problem| at(text, text.find("\"qubits\"").unwrap_or(0), problem))?;
    let mut results = HashMap::new();
    let each = |entry| {
        add(&mut draft, &mut results, &parse(text, entry)?)
            .map_err(|problem| at(text, offset(text, entry), problem))
    };
    gates
        .deserialize_seq(EachEntry(each))
        .map_err(|_| at(text, offset(text, gates.get()), "`gates` must be a list"))??;
    draft.own_bits = (0..draft.bit_count()).step_by(2).collect();
    draft.description.header = fields(file);
    Ok(draft)
}

pub(super) fn describe(text: &str, draft: &mut Draft) -> Result<()> {
    let Object { metadata, moved, has_lost_phase, cut } = parse(text, text)?;
    (draft.description.has_lost_phase, draft.description.cut) = (has_lost_phase, cut);
    if let Some(lists) = moved {
        let fits = lists.iter().all(|list| list.len() == draft.qubits);
        let problem =
            || Error::File("the layout does not list each qubit once at each end".to_owned());
        draft.description.moved = Some(Layout::new(lists).filter(|_| fits).ok_or_else(problem)?);
    }
    let unreadable =
        |_| Fields { flaw: Some("a value has the wrong type".to_owned()), ..Fields::default() };
    let read = |metadata: &RawValue| {
        serde_json::from_str(metadata.get()).map_or_else(|error| Some(unreadable(error)), fields)
    };
    draft.description.header =
        metadata.and_then(read).map(|fields| Fields { is_metadata: true, ..fields });
    Ok(())
}

fn parse<'a, T: Deserialize<'a>>(text: &str, part: &'a str) -> Result<T> {
    serde_json::from_str(part).map_err(|error| {
        let lines_before: usize =
            part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let message = error.to_string();
        let problem = message.rsplit_once(" at line").map_or(&message[..], |(problem, _)| problem);
        let shown = problem.chars().filter(|c| !c.is_control()).take(200);
        at(text, offset(text, part) + lines_before, String::from_iter(shown))
    })
}

/// `results` has the result bit that a feedback bit also is.
fn add(draft: &mut Draft, results: &mut HashMap<usize, usize>, entry: &Entry) -> Checked<()> {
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
    results.extend(entry.bit.zip(entry.out));
    let feedback = |bit| results.get(&bit).map_or(place(bit, 0), |&result| place(result, 1));
    draft.condition = match (entry.r#if, entry.unless) {
        (Some(_), Some(_)) => {
            return Err("a gate may have `if` or `unless`, but not both".to_owned());
        }
        (bit, other) => bit
            .or(other)
            .map_or(Condition::Always, |tested| draft.test(feedback(tested), bit.is_some())),
    };
    match (name == "measure", entry.bit, entry.out) {
        (true, Some(bit), _) => draft.measure(entry.wires[0], feedback(bit)),
        (true, None, Some(bit)) => draft.measure(entry.wires[0], place(bit, 1)),
        (false, None, None) => draft.push(model.map_wires(|n| entry.wires[n as usize])),
        _ => {
            Err("`measure` needs either `bit` or `out`, or both, and no other gate has them"
                .to_owned())
        }
    }
}

/// `None` if the file has nothing but its gates.
fn fields(file: File<'_>) -> Option<Fields> {
    let text = |value: &Value| value.to_string().replace(['"', '[', ']'], "");
    let variant = file.parameters.as_ref().map(|Short(given)| {
        let given = given.iter().filter(|(_, value)| !value.is_null());
        header::parameters(given.map(|(name, value)| (&name[..], text(value))))
    });
    let kind = file.circuit.map(|name| named("circuit", &name, Kind::from_name)).transpose();
    let basis = file.basis.map(|name| named("basis", &name, Basis::from_name)).transpose();
    let status = file.status.map(|name| named("status", &name, Status::from_name)).transpose();
    let flaw = kind.clone().and(basis.clone()).and(status.clone()).err();
    let fields = Fields {
        flaw,
        kind: kind.unwrap_or_default(),
        basis: basis.unwrap_or_default(),
        status: status.unwrap_or_default(),
        variant,
        qubits: file.qubits,
        bit_order: list(file.bit_order).unwrap_or_default(),
        labels: list(file.labels),
        bits: [file.inputs, file.outputs].map(list),
        clean: [file.clean_before, file.clean_after].map(list),
        dirty: [file.dirty_before, file.dirty_after].map(list),
        layout: [file.layout_before, file.layout_after].map(list),
        implies_state: true,
        ..Fields::default()
    };
    let has_list = [&fields.bits, &fields.clean, &fields.dirty, &fields.layout]
        .into_iter()
        .flatten()
        .chain([&fields.labels])
        .any(Option::is_some);
    (has_list || fields.kind.is_some() || fields.variant.is_some() || fields.flaw.is_some())
        .then_some(fields)
}

fn list<T>(given: Option<Short<Vec<T>>>) -> Option<Vec<T>> {
    given.map(|Short(list)| list)
}
