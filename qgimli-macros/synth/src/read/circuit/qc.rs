//! The `.qc` format, as qgimli, PyZX, T-par and feynman write it.

use std::collections::{HashMap, HashSet};

use qgimli_core::{Op, Wire};

use super::Checked;
use super::builder::Draft;
use super::header::Header;
use super::{at, is_space, offset};
use crate::Error;
use crate::text::quoted;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Declarations,
    Gates,
    Done,
}

struct Reader<'a> {
    draft: Draft,
    wires: HashMap<&'a str, Wire>,
    part: Part,
}

pub(super) fn read(text: &str) -> Result<Draft, Error> {
    let mut reader =
        Reader { draft: Draft::default(), wires: HashMap::new(), part: Part::Declarations };
    for line in text.split(['\n', '\r']) {
        let code = line.split('#').next().unwrap_or_default();
        let mut words = code.split(|c| is_space(c) || c == ',').filter(|word| !word.is_empty());
        if let Some(first) = words.next() {
            reader.line(first, words).map_err(|problem| at(text, offset(text, line), problem))?;
        }
    }
    if reader.part != Part::Done {
        return Err(at(
            text,
            text.trim_end().len(),
            "the file ends, but its gates must stand between BEGIN and END".to_owned(),
        ));
    }
    reader.draft.header = Header::of_comments(text, "#");
    Ok(reader.draft)
}

impl<'a> Reader<'a> {
    fn line(&mut self, first: &str, mut words: impl Iterator<Item = &'a str>) -> Checked<()> {
        match (self.part, first.to_ascii_lowercase().as_str()) {
            (Part::Declarations, ".v") => words.try_for_each(|name| {
                let wire = self.draft.add_wires(1)? as Wire;
                self.wires
                    .insert(name, wire)
                    .map_or(Ok(()), |_| Err(format!("the wire {} is declared twice", quoted(name))))
            }),
            (Part::Declarations, ".i") => {
                let mut inputs = self.named(words)?;
                let mut seen = HashSet::new();
                inputs.retain(|&wire| seen.insert(wire));
                self.draft.inputs = Some(inputs);
                Ok(())
            }
            // Outputs are found from the gates, and other wires start at 0 anyway.
            (Part::Declarations, ".o") => self.named(words).map(drop),
            (Part::Declarations, ".c") if words.all(|constant| constant == "0") => Ok(()),
            (Part::Declarations, "begin") | (Part::Gates, "end") => {
                self.part = if self.part == Part::Gates { Part::Done } else { Part::Gates };
                words.next().map_or(Ok(()), |name| {
                    Err(format!(
                        "{} names a subcircuit, but only flat files are read",
                        quoted(name)
                    ))
                })
            }
            (Part::Declarations, _) => Err(format!(
                "expected .v, .i, .o, .c with zeros or BEGIN, but found {}",
                quoted(first)
            )),
            (Part::Gates, name) => {
                let op = gate(name, &self.named(words)?).ok_or_else(|| {
                    format!(
                        "the gate {} on these wires is unknown; X, tof and Z take up to 3, swap 2, and H, Y, S, P, T and their adjoints 1",
                        quoted(first)
                    )
                })?;
                self.draft.push(op, None)
            }
            (Part::Done, _) => {
                Err(format!("{} follows END, where the file must end", quoted(first)))
            }
        }
    }

    fn named(&self, names: impl Iterator<Item = &'a str>) -> Checked<Vec<Wire>> {
        names
            .map(|name| {
                self.wires
                    .get(name)
                    .copied()
                    .ok_or_else(|| format!("the wire {} is not declared in .v", quoted(name)))
            })
            .collect()
    }
}

fn gate(name: &str, wires: &[Wire]) -> Option<Op> {
    Some(match (name, wires) {
        ("x" | "tof" | "not" | "t1", &[t]) => Op::X(t),
        ("x" | "tof" | "cnot" | "t2", &[a, t]) => Op::Cx(a, t),
        ("x" | "tof" | "t3", &[a, b, t]) => Op::Ccx(a, b, t),
        ("z" | "zd", &[a]) => Op::Z(a),
        ("z" | "zd" | "cz", &[a, b]) => Op::Cz(a, b),
        ("z" | "zd" | "ccz", &[a, b, c]) => Op::Ccz(a, b, c),
        ("swap", &[a, b]) => Op::Swap(a, b),
        ("h", &[a]) => Op::H(a),
        ("y", &[a]) => Op::Y(a),
        ("s" | "p", &[a]) => Op::S(a),
        ("s*" | "p*", &[a]) => Op::Sdg(a),
        ("t", &[a]) => Op::T(a),
        ("t*", &[a]) => Op::Tdg(a),
        _ => return None,
    })
}
