//! The formats with one gate per line: `.qc` of the T-count optimisers, and `.tfc` and RevLib's
//! `.real` of reversible logic. Their declarations differ, and of their gates only `t` clashes.

use std::collections::{HashMap, HashSet};

use qgimli_core::{Op, Wire};

use super::Checked;
use super::builder::{Draft, tally};
use super::controls::{can_turn, check_distinct};
use super::{at, comments, is_space, offset};
use crate::{MAX_WIRES, Result};
use qgimli_generator::circuit::wires::others;
use qgimli_generator::text::quoted;

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Declarations,
    /// In `.real`, what a gate would cost in some library.
    Definition,
    Gates,
    Done,
}

#[derive(Default)]
struct Reader<'a> {
    draft: Draft,
    wires: HashMap<&'a str, Wire>,
    part: Section,
    /// In `.real`, and in `.tfc` with its commas, `t` is a Toffoli with any number of controls.
    t_is_toffoli: bool,
    /// What the wires that are no input start as, in their order.
    constants: Vec<bool>,
    /// In `.real`: what each wire is called at each end, and a 1 for each that ends as garbage.
    names: [Vec<&'a str>; 2],
    garbage: &'a str,
}

pub(super) fn read(text: &str) -> Result<Draft> {
    let mut reader = Reader::default();
    for line in text.split(['\n', '\r']) {
        let code = line.split('#').next().unwrap_or_default();
        let mut words = code
            .split(|c| is_space(c) || c == ',')
            .filter(|word| !word.is_empty())
            .take(MAX_WIRES + 2);
        if let Some(first) = words.next() {
            reader.t_is_toffoli |= reader.part == Section::Declarations
                && (code.contains(',') || first.eq_ignore_ascii_case(".variables"));
            reader.line(first, words).map_err(|problem| at(text, offset(text, line), problem))?;
        }
    }
    if reader.part != Section::Done {
        let problem = "the file ends, but its gates must stand between BEGIN and END";
        return Err(at(text, text.trim_end().len(), problem));
    }
    reader.name_outputs();
    reader.draft.description.header = comments::header(text, "#");
    Ok(reader.draft)
}

impl<'a> Reader<'a> {
    fn line(&mut self, first: &str, mut words: impl Iterator<Item = &'a str>) -> Checked<()> {
        match (self.part, first.to_ascii_lowercase().as_str()) {
            (Section::Declarations, ".v" | ".variables") => words.try_for_each(|name| {
                let wire = self.draft.add_wires(1)? as Wire;
                self.wires
                    .insert(name, wire)
                    .map_or(Ok(()), |_| Err(format!("the wire {} is declared twice", quoted(name))))
            }),
            (Section::Declarations, key @ (".i" | ".o")) => {
                let more = self.named(words)?;
                let wires =
                    self.draft.description.listed[usize::from(key == ".o")].get_or_insert_default();
                let mut seen = HashSet::new();
                wires.extend(more);
                wires.retain(|&wire| seen.insert(wire));
                Ok(())
            }
            (Section::Declarations, key @ (".inputs" | ".outputs")) => {
                self.names[usize::from(key == ".outputs")] =
                    words.map(|word| word.trim_matches('"')).collect();
                Ok(())
            }
            (Section::Declarations, ".garbage") => {
                self.garbage = words.next().unwrap_or_default().trim_matches('"');
                Ok(())
            }
            // These only name wires for people.
            (
                Section::Declarations,
                ".ol" | ".version" | ".numvars" | ".inputbus" | ".outputbus" | ".state",
            ) => Ok(()),
            (Section::Declarations, ".c") => words.try_for_each(|word| self.constant(word)),
            (Section::Declarations, ".constants") => {
                self.mark_constants(words.next().unwrap_or_default())
            }
            (Section::Declarations | Section::Definition, key @ (".define" | ".enddefine")) => {
                self.part =
                    if key == ".define" { Section::Definition } else { Section::Declarations };
                Ok(())
            }
            (Section::Definition, _) => Ok(()),
            (Section::Declarations, "begin" | ".begin") | (Section::Gates, "end" | ".end") => {
                if self.part == Section::Declarations {
                    self.set_constants()?;
                }
                self.part =
                    if self.part == Section::Gates { Section::Done } else { Section::Gates };
                words.next().map_or(Ok(()), |name| {
                    Err(format!(
                        "{} names a subcircuit, but only flat files are read",
                        quoted(name)
                    ))
                })
            }
            (Section::Declarations, _) => Err(format!(
                "expected a declaration such as .v or .variables, or BEGIN, but found {}",
                quoted(first)
            )),
            (Section::Gates, name) => self.gate(first, name, words),
            (Section::Done, _) => {
                Err(format!("{} follows END, where the file must end", quoted(first)))
            }
        }
    }

    fn constant(&mut self, word: &str) -> Checked<()> {
        if !matches!(word, "0" | "1") || self.constants.len() == MAX_WIRES {
            return Err(format!("the constant {} is not 0 or 1, or has no wire", quoted(word)));
        }
        self.constants.push(word == "1");
        Ok(())
    }

    /// One character per wire: `-` for an input, or else its constant.
    fn mark_constants(&mut self, marks: &str) -> Checked<()> {
        let marks = marks.trim_matches('"');
        if marks.len() != self.draft.qubits {
            return Err(format!(
                ".constants has {} marks, but {} variables come before it",
                marks.len(),
                self.draft.qubits
            ));
        }
        self.draft.description.listed[0] =
            Some(marks.match_indices('-').map(|(wire, _)| wire as Wire).collect());
        marks.matches(|mark| mark != '-').try_for_each(|mark| self.constant(mark))
    }

    /// Every wire of ours that is no input starts at 0.
    fn set_constants(&mut self) -> Checked<()> {
        if !self.constants.contains(&true) {
            return Ok(());
        }
        let inputs = self.draft.description.listed[0].as_deref().unwrap_or_default();
        let others = others(self.draft.qubits, &[inputs]);
        if others.len() != self.constants.len() {
            return Err(format!(
                "{} constants are given, but {} wires are no input",
                self.constants.len(),
                others.len()
            ));
        }
        self.draft.description.listed[0].get_or_insert_default();
        for (wire, _) in others.into_iter().zip(&self.constants).filter(|&(_, &is_one)| is_one) {
            tally(&mut self.draft.expanded, "constant 1, as an X");
            self.draft.push(Op::X(wire))?;
        }
        Ok(())
    }

    /// Outputs that have the names of inputs or of variables are in the order of those.
    fn name_outputs(&mut self) {
        let is_output =
            |&wire: &Wire| self.garbage.as_bytes().get(usize::from(wire)) != Some(&b'1');
        let mut outputs = Vec::from_iter((0..=Wire::MAX).take(self.draft.qubits).filter(is_output));
        let inputs: HashMap<&str, Wire> =
            self.names[0].iter().copied().zip(0..=Wire::MAX).collect();
        for places in [&inputs, &self.wires] {
            let place = |&wire: &Wire| places.get(self.names[1].get(usize::from(wire))?);
            if outputs.iter().all(|wire| place(wire).is_some()) {
                outputs.sort_by_key(place);
                break;
            }
        }
        if !self.garbage.is_empty() || !self.names[1].is_empty() {
            self.draft.description.listed[1].get_or_insert(outputs);
        }
    }

    fn wire(&self, name: &str) -> Checked<Wire> {
        self.wires
            .get(name)
            .copied()
            .ok_or_else(|| format!("the wire {} is not declared", quoted(name)))
    }

    fn named(&self, names: impl Iterator<Item = &'a str>) -> Checked<Vec<Wire>> {
        names.map(|name| self.wire(name)).collect()
    }

    /// A control that must be 0 is written `a'` or `-a`.
    fn gate(
        &mut self,
        written: &str,
        name: &str,
        names: impl Iterator<Item = &'a str>,
    ) -> Checked<()> {
        let mut wires = Vec::new();
        let mut negated = Vec::new();
        for name in names {
            let bare = if self.wires.contains_key(name) {
                None
            } else {
                name.strip_suffix('\'').or(name.strip_prefix('-'))
            };
            negated.extend(bare.map(|_| wires.len()));
            wires.push(self.wire(bare.unwrap_or(name))?);
        }
        check_distinct(written, &wires)?;
        let nots = || negated.iter().map(|&place| Op::X(wires[place]));
        self.draft.extend(nots())?;
        let before = self.draft.ops.len();
        if self.t_is_toffoli && name == "t*" {
            return Err("`T*` belongs to .qc, whose wires have no commas; in .tfc and .real, \
                `T` is a Toffoli"
                .to_owned());
        }
        let known_as = if self.t_is_toffoli && name == "t" { "tof" } else { name };
        let controls = push(&mut self.draft, known_as, &wires)?.ok_or_else(|| {
            format!(
                "the gate {} on these wires is unknown; X, tof, Z, tN and fN take any number, \
                 swap, v and v+ 2, Peres 3, and H, Y, S, P, T, q1:4 and their adjoints 1",
                quoted(written)
            )
        })?;
        if negated.iter().any(|&place| place >= controls) {
            return Err(format!(
                "{} has a negated target, but only a control may be negated",
                quoted(written)
            ));
        }
        if self.draft.ops.len() > before + 1 || !negated.is_empty() {
            tally(&mut self.draft.expanded, name);
        }
        self.draft.extend(nots())
    }
}

/// Returns how many of the wires are controls, unless the gate is unknown.
fn push(draft: &mut Draft, name: &str, wires: &[Wire]) -> Checked<Option<usize>> {
    use Op::{Ccx, Cx, H, S, Sdg, T, Tdg, Y};

    // `t3` is a Toffoli on three wires, and `q1:4` the phase π/4 on one.
    let (name, divisor) = name.split_once(':').unwrap_or((name, ""));
    let eighths =
        divisor.parse().ok().filter(|n| matches!(n, -4 | -2 | -1 | 1 | 2 | 4)).map(|n: i64| 4 / n);
    let kind = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let size = &name[kind.len()..];
    if !size.is_empty() && size.parse() != Ok(wires.len()) {
        return Ok(None);
    }
    let (pushed, controls) = match (kind, !size.is_empty(), wires) {
        ("q", _, [_, ..])
            if let Some(eighths) = eighths.filter(|&by| can_turn(by, wires.len())) =>
        {
            (draft.turn(eighths, wires), wires.len() - 1)
        }
        _ if !divisor.is_empty() => return Ok(None),
        ("x" | "tof", false, &[ref controls @ .., target])
        | ("t", true, &[ref controls @ .., target]) => {
            (draft.flip(controls, target), controls.len())
        }
        ("not", false, &[a]) => (draft.flip(&[], a), 0),
        ("cnot", false, &[a, b]) => (draft.flip(&[a], b), 1),
        ("z" | "zd", false, [_, ..]) | ("cz", false, [_, _]) | ("ccz", false, [_, _, _]) => {
            (draft.turn(4, wires), wires.len() - 1)
        }
        ("f", _, &[ref controls @ .., a, b]) => (draft.swap(controls, a, b), controls.len()),
        ("swap", false, &[a, b]) => (draft.swap(&[], a, b), 0),
        ("p", _, &[a, b, c]) => (draft.extend([Ccx(a, b, c), Cx(a, b)]), 1),
        ("pi" | "p+", _, &[a, b, c]) => (draft.extend([Cx(a, b), Ccx(a, b, c)]), 1),
        ("v" | "v+", _, &[.., target]) if wires.len() <= 2 => {
            draft.push(H(target))?;
            draft.turn(if kind == "v" { 2 } else { 6 }, wires)?;
            (draft.push(H(target)), wires.len() - 1)
        }
        ("h", _, &[a]) => (draft.push(H(a)), 0),
        ("y", false, &[a]) => (draft.push(Y(a)), 0),
        ("s" | "p", false, &[a]) => (draft.push(S(a)), 0),
        ("s*" | "p*", _, &[a]) => (draft.push(Sdg(a)), 0),
        ("t", false, &[a]) => (draft.push(T(a)), 0),
        ("t*", _, &[a]) => (draft.push(Tdg(a)), 0),
        _ => return Ok(None),
    };
    pushed.map(|()| Some(controls))
}
