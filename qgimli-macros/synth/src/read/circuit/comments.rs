//! Finds our header, and a layout, among a file's comments.

use std::collections::HashMap;

use qgimli_core::export::{Kind, Status};
use qgimli_core::{Basis, Wire};

use super::header::{Fields, named, parameters};
use super::{Checked, is_space};
use crate::circuit::declared::Layout;
use crate::read::wires::wire_list;

/// More than any header has.
const MOST_LINES: usize = 100;

/// From the comments that begin with `mark`, wherever they stand. A block of comments counts if
/// one of its lines can only be ours, so that no lost line hides the others.
pub(super) fn header(text: &str, mark: &str) -> Option<Fields> {
    let (mut found, mut values) = (None, HashMap::new());
    let (mut block, mut is_ours) = (Vec::new(), false);
    for line in comments(text, mark).chain([None]) {
        if let Some(line) = line {
            is_ours |= can_only_be_ours(line);
            block.extend(line.split_once(':').filter(|(key, _)| is_key(key)));
            continue;
        }
        if std::mem::take(&mut is_ours) {
            let fields: &mut Fields = found.get_or_insert_default();
            for &(key, value) in &block {
                let stored = match values.insert(key, value.trim()) {
                    _ if key == "bit order" => {
                        fields.bit_order.extend(
                            (fields.bit_order.len() < MOST_LINES).then(|| value.trim().to_owned()),
                        );
                        Ok(())
                    }
                    Some(old) if old == value.trim() => Ok(()),
                    Some(_) => Err(format!("it has two different lines for `{key}`")),
                    None => store(fields, key, value.trim()),
                };
                fields.flaw = fields.flaw.take().or(stored.err());
            }
        }
        block.clear();
    }
    found
}

fn is_key(key: &str) -> bool {
    let plain = [
        "circuit",
        "parameters",
        "basis",
        "qubits",
        "bit order",
        "status",
        "labels",
        "inputs",
        "outputs",
    ];
    plain.contains(&key) || with_end(key).is_some()
}

/// Splits a key such as `clean wires after`.
fn with_end(key: &str) -> Option<(&str, usize)> {
    let (list, when) = key.rsplit_once(' ')?;
    let end = ["before", "after"].iter().position(|&name| name == when)?;
    ["state wires", "clean wires", "dirty wires", "layout"].contains(&list).then_some((list, end))
}

fn can_only_be_ours(line: &str) -> bool {
    let is_list = |value: &str| wires(value.trim()).is_ok_and(|wires| wires.len() >= 24);
    line.contains("ircuit written by qgimli")
        || line.starts_with("parameters: rounds = ")
        || line.split_once(':').is_some_and(|(key, value)| {
            key == "labels" && is_list(value)
                || with_end(key).is_some() && wires(value.trim()).is_ok()
        })
}

fn wires(value: &str) -> Checked<Vec<Wire>> {
    if value == "none" { Ok(Vec::new()) } else { wire_list(value) }
}

fn store(fields: &mut Fields, key: &str, value: &str) -> Checked<()> {
    match with_end(key).unwrap_or((key, 0)) {
        ("circuit", _) => fields.kind = Some(named(key, value, Kind::from_name)?),
        ("basis", _) => fields.basis = Some(named(key, value, Basis::from_name)?),
        ("parameters", _) => fields.variant = Some(parameters(arguments(value))),
        ("qubits", _) => fields.qubits = Some(named(key, value, |text| text.parse().ok())?),
        ("status", _) => {
            fields.status =
                Some(named(key, value, |text| Status::from_name(text.split(' ').next()?))?)
        }
        (list, end) => {
            *match list {
                "labels" => &mut fields.labels,
                "inputs" | "outputs" => &mut fields.bits[usize::from(list == "outputs")],
                "state wires" => &mut fields.state[end],
                "clean wires" => &mut fields.clean[end],
                "dirty wires" => &mut fields.dirty[end],
                _ => &mut fields.layout[end],
            } = Some(wires(value)?)
        }
    }
    Ok(())
}

/// One entry per line that is not empty: its text, if it is a comment.
fn comments<'a>(text: &'a str, mark: &str) -> impl Iterator<Item = Option<&'a str>> {
    // The gates after the last comment are most of a file.
    let last = text
        .rfind(char::from(mark.as_bytes()[0]))
        .map_or(0, |at| text[at..].find(['\n', '\r']).map_or(text.len(), |end| at + end));
    let lines = text[..last].split(['\n', '\r']).map(|line| line.trim_matches(is_space));
    lines.filter(|line| !line.is_empty()).map(move |line| Some(line.strip_prefix(mark)?.trim()))
}

/// The lines `// i` and `// o`, in which MQT says where it has put each wire before and after the
/// gates. Unless both list every wire once, they are mere comments.
pub(super) fn layout(text: &str, qubits: usize) -> Option<Layout> {
    let list = |letter: &str| {
        let lines = comments(text, "//").flatten().filter_map(|line| line.strip_prefix(letter));
        lines.take(MOST_LINES).flat_map(wire_list).find(|wires| wires.len() == qubits)
    };
    Layout::new([list("i ")?, list("o ")?])
}

/// Splits `a = 1, b = (2, 3)`.
fn arguments(text: &str) -> impl Iterator<Item = (&str, String)> {
    let mut is_inside = false;
    let separates = move |c: char| {
        is_inside = c == '(' || is_inside && c != ')';
        c == ',' && !is_inside
    };
    let pairs = text.split(separates).map(|item| item.split_once('=').unwrap_or((item, "")));
    pairs.map(|(name, value)| (name.trim(), value.to_owned()))
}
