//! Hands a program to the writers, with the keys of its header that only the generator knows.

use std::fmt::{self, Write};

use qgimli_core::export::{self, End, ExportError, Facts, Format, Listing, Role, write_ranges};
use qgimli_core::{Op, Wire};

use super::about::Marks;
use super::declared::{Declared, NOTABLE_ROUNDING, Stated};
use super::record::record_of;
use crate::Program;
use qgimli_generator::circuit::interface::ENDS;

/// The value of a key in a header. No text of a user's is among these.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Entry {
    Count(usize),
    Switch(bool),
    Radians(f64),
    Words(String),
    List(Vec<Wire>),
    Json(String),
}

/// The name that a key of the comments has in JSON, and in a toolkit's metadata.
pub(crate) fn json_key(key: &str) -> String {
    key.replace(" wires ", " ").replace(' ', "_")
}

impl Program {
    /// Writes the circuit as text. One that was read says just what its source said.
    ///
    /// # Errors
    ///
    /// If the format cannot express it, in which case nothing is written, or if `out` fails.
    pub fn export(&self, format: Format, out: &mut dyn Write) -> Result<(), ExportError> {
        let exported = Exported {
            program: self,
            bit_order: self.about.bit_order.iter().map(String::as_str).collect(),
            roles: ENDS.map(|end| self.roles(end)),
            listed: self.file.as_ref().map(listed).unwrap_or_default(),
        };
        export::write(&exported, format, out)
    }

    /// False if it was read, and no header says what it computes.
    #[doc(hidden)]
    pub fn names_kind(&self) -> bool {
        self.file.as_ref().is_none_or(|declared| declared.names_kind)
    }

    /// False if it was read, and no header gives every wire a role.
    #[doc(hidden)]
    pub fn states_interface(&self) -> bool {
        self.file.as_ref().is_none_or(|declared| matches!(declared.wires, Stated::Interface(_)))
    }

    /// The header's keys besides the variant and the interface, by their names in JSON.
    #[doc(hidden)]
    pub fn further_keys(&self) -> Vec<(String, Entry)> {
        self.entries().into_iter().map(|(key, entry)| (json_key(key), entry)).collect()
    }

    fn entries(&self) -> Vec<(&'static str, Entry)> {
        let of_oracle = self.about.marks.iter().flat_map(oracle_entries);
        let of_file = self.file.iter().flat_map(|declared| file_entries(declared, self.qubits()));
        // A conversion keeps the calls in every format, so that it gets the verdict of its source.
        let calls = if self.file.is_some() { self.calls_entry() } else { None };
        of_oracle.chain(of_file).chain(calls).collect()
    }

    fn calls_entry(&self) -> Option<(&'static str, Entry)> {
        Some(("calls", Entry::Json(record_of(self.about.construction.as_ref()?))))
    }
}

fn oracle_entries(marks: &Marks) -> Vec<(&'static str, Entry)> {
    let compared = if marks.is_filter {
        ("filter bits", Entry::List(marks.compared.iter().map(|&bit| bit as Wire).collect()))
    } else {
        ("compared bits", Entry::Count(marks.compared.len()))
    };
    let mut entries = vec![
        ("unknown bits", Entry::Count(marks.unknown.len())),
        ("unknown from", Entry::Count(marks.unknown.start)),
        compared,
        ("phase oracle", Entry::Switch(marks.as_sign)),
    ];
    entries.extend(marks.is_made_up.map(|is_made_up| ("data made up", Entry::Switch(is_made_up))));
    entries
}

/// All else that can decide a verdict or a sign, so that a conversion gets those of its source.
fn file_entries(declared: &Declared, qubits: usize) -> Vec<(&'static str, Entry)> {
    let mut entries = Vec::new();
    for (key, wires) in ["listed inputs", "listed outputs"].into_iter().zip(listed(declared)) {
        entries.extend(wires.map(|wires| (key, Entry::List(wires))));
    }
    if declared.names_kind && matches!(declared.wires, Stated::Nothing | Stated::Lines(_)) {
        entries.push(("states wires", Entry::Switch(false)));
    }
    if !declared.layout.is_plain() {
        let lists = declared.layout.0.clone().map(Entry::List);
        entries.extend(["layout before", "layout after"].into_iter().zip(lists));
    }
    for (key, end) in ["zeroed wires", "discarded wires"].into_iter().zip(ENDS) {
        let wires = declared.layout.place(end, &declared.cut[end as usize]);
        if !wires.is_empty() {
            entries.push((key, Entry::List(wires)));
        }
    }
    if declared.own_wires < qubits {
        entries.push(("added wires", Entry::Count(qubits - declared.own_wires)));
    }
    if declared.rounding > NOTABLE_ROUNDING {
        entries.push(("angles rounded by", Entry::Radians(declared.rounding)));
    }
    if declared.global_phase.is_nan() {
        entries.push(("global phase", Entry::Words("unknown".to_owned())));
    } else if declared.global_phase != 0.0 {
        entries.push(("global phase", Entry::Radians(declared.global_phase)));
    }
    let damaged = [
        declared.damaged_function.is_some().then_some("function"),
        matches!(declared.wires, Stated::Damaged(_)).then_some("wires"),
        declared.damaged_layout.is_some().then_some("layout"),
    ];
    let damaged = Vec::from_iter(damaged.into_iter().flatten());
    if !damaged.is_empty() {
        entries.push(("damaged in the source", Entry::Words(damaged.join(" "))));
    }
    entries
}

/// The lines `.i` and `.o`, where the wires really are.
fn listed(declared: &Declared) -> [Option<Vec<Wire>>; 2] {
    let Stated::Lines(lines) = &declared.wires else { return [None, None] };
    ENDS.map(|end| Some(declared.layout.place(end, lines[end as usize].as_ref()?)))
}

struct Exported<'a> {
    program: &'a Program,
    bit_order: Vec<&'a str>,
    roles: [Vec<Role>; 2],
    listed: [Option<Vec<Wire>>; 2],
}

impl Listing for Exported<'_> {
    fn facts(&self) -> Facts<'_> {
        let program = self.program;
        let listed = self.listed.each_ref().map(Option::as_deref);
        Facts {
            kind: program.names_kind().then_some(program.kind()),
            bit_order: &self.bit_order,
            parameters: program.parameters(),
            basis: program.basis,
            qubits: program.qubits(),
            tested_results: &program.tested_results,
            only_listed: (!program.states_interface()).then_some(listed),
        }
    }

    fn bits(&self, end: End) -> impl Iterator<Item = Wire> {
        self.program.interface.bits(end).iter().copied()
    }

    fn role(&self, end: End, wire: Wire) -> Role {
        self.roles[end as usize][wire as usize]
    }

    fn ops(&self) -> impl Iterator<Item = Op> {
        self.program.ops.iter().copied()
    }

    fn write_more(&self, comment: Option<&str>, out: &mut dyn Write) -> fmt::Result {
        if comment.is_none() && !self.program.layer_ends.is_empty() {
            export::write_layers(&self.program.layer_ends, out)?;
        }
        let mut entries = self.program.entries();
        if comment.is_none() && self.program.file.is_none() {
            entries.extend(self.program.calls_entry());
        }
        for (key, entry) in entries {
            match comment {
                Some(comment) => write!(out, "{comment} {key}: ")?,
                None => write!(out, "  \"{}\": ", json_key(key))?,
            }
            match (entry, comment) {
                (Entry::Count(count), _) => write!(out, "{count}"),
                (Entry::Switch(is_on), _) => write!(out, "{is_on}"),
                (Entry::Radians(angle), _) => write!(out, "{angle:?}"),
                (Entry::Words(words), Some(_)) | (Entry::Json(words), _) => out.write_str(&words),
                (Entry::Words(words), None) => write!(out, "\"{words}\""),
                (Entry::List(wires), Some(_)) => write_ranges(wires.into_iter(), out),
                (Entry::List(wires), None) => write!(out, "{wires:?}"),
            }?;
            out.write_str(if comment.is_some() { "\n" } else { ",\n" })?;
        }
        Ok(())
    }
}
