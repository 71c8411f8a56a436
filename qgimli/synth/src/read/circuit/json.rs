//! qgimli's JSON.

use std::collections::HashMap;
use std::fmt;

use qgimli_core::{Op, Wire};
use serde::de::{Error as _, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::Checked;
use super::builder::{Condition, Draft, MOST_BITS};
use super::header::{self, Carrier, Header};
use super::{at, is_space, offset};
use crate::program::export::json_key;
use crate::program::layout::Layout;
use crate::{Error, Program, Result};
use qgimli_generator::text::quoted;

/// Parsing can make a value forty times as large.
const MOST_BYTES_OF_A_KEY: usize = 1 << 22;

/// The text of each value. Keys that a later release adds are ignored here, but not in a gate.
#[derive(Default)]
struct File<'a>(HashMap<String, &'a RawValue>);

impl<'de: 'a, 'a> Deserialize<'de> for File<'a> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(File::default())
    }
}

impl<'a> Visitor<'a> for File<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        let mut known = Program::header_keys();
        known.extend(["format", "format_version", "gates"].map(String::from));
        while let Some(key) = entries.next_key::<String>()? {
            if !known.contains(&key) {
                entries.next_value::<IgnoredAny>()?;
                continue;
            }
            let value: &RawValue = entries.next_value()?;
            if key != "gates" && key != "calls" && value.get().len() > MOST_BYTES_OF_A_KEY {
                let problem =
                    format!("a value is longer than the limit of {MOST_BYTES_OF_A_KEY} bytes");
                return Err(A::Error::custom(problem));
            }
            if self.0.insert(key.clone(), value).is_some() {
                return Err(A::Error::custom(format!("duplicate field `{key}`")));
            }
        }
        self.0.retain(|_, value| value.get() != "null");
        Ok(self)
    }
}

impl<'a> File<'a> {
    fn get<T: Deserialize<'a>>(&self, text: &str, key: &str) -> Result<Option<T>> {
        self.0.get(key).map(|value| parse(text, value.get())).transpose()
    }

    /// With each value as the comments of the other formats have it.
    fn header(&self, carrier: Carrier) -> Header {
        let mut header = Header { carrier, ..Header::default() };
        for key in header::keys() {
            let Some(raw) = self.0.get(&json_key(key)) else { continue };
            if key == "calls" && raw.get().starts_with('{') {
                header.add(key, raw.get());
                continue;
            }
            let text = match serde_json::from_str(raw.get()) {
                Ok(Value::String(text)) => text,
                Ok(Value::Object(arguments)) => argument_list(&arguments),
                Ok(value) => value.to_string(),
                Err(_) => raw.get().to_owned(),
            };
            header.add(key, &text);
        }
        let sentences =
            self.0.get("bit_order").map(|raw| serde_json::from_str::<Vec<String>>(raw.get()));
        sentences.into_iter().flatten().flatten().for_each(|line| header.add_sentence(&line));
        header
    }
}

fn argument_list(arguments: &Map<String, Value>) -> String {
    let given = arguments.iter().filter(|(_, value)| !value.is_null());
    let list = Vec::from_iter(given.map(|(name, value)| format!("{name} = {value}"))).join(", ");
    list.replace('"', "").replace('[', "(").replace(']', ")")
}

/// What a toolkit's object says besides its gates.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(borrow)]
    metadata: Option<File<'a>>,
    moved: Option<[Vec<Wire>; 2]>,
    #[serde(default)]
    added_wires: usize,
    #[serde(default)]
    has_lost_phase: bool,
    #[serde(default)]
    global_phase: f64,
    #[serde(default)]
    cut: [Vec<Wire>; 2],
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
    let file: File = parse(text, whole)?;
    // These are judged first, since a later version may change everything else.
    if file.get::<String>(text, "format")?.as_deref() != Some("qgimli-circuit") {
        return Err(refuse("this JSON is no circuit, as its `format` is not \"qgimli-circuit\""));
    }
    let version: Option<u64> = file.get(text, "format_version")?;
    if version != Some(1) {
        let given = version.map_or("missing".to_owned(), |version| version.to_string());
        return Err(refuse(&format!(
            "`format_version` is {given}, but this qgimli reads version 1"
        )));
    }
    let qubits = file.get(text, "qubits")?.ok_or_else(|| refuse("missing field `qubits`"))?;
    let gates = *file.0.get("gates").ok_or_else(|| refuse("missing field `gates`"))?;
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
    draft.description.header = Some(file.header(Carrier::Json));
    Ok(draft)
}

pub(super) fn describe(text: &str, draft: &mut Draft) -> Result<()> {
    let Object { metadata, moved, added_wires, has_lost_phase, global_phase, cut } =
        parse(text, text)?;
    draft.description.global_phase += if has_lost_phase { f64::NAN } else { global_phase };
    draft.description.cut = cut;
    if let Some(lists) = moved {
        let fits = lists.iter().all(|list| list.len() == draft.qubits);
        let problem =
            || Error::File("the layout does not list each qubit once at each end".to_owned());
        if !fits {
            return Err(problem());
        }
        draft.description.moved = Some(Layout::new(lists).ok_or_else(problem)?);
    }
    draft.description.added_wires = added_wires;
    draft.description.header = metadata.map(|file| file.header(Carrier::Metadata));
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
