//! Our header, as found in comments, JSON or a toolkit's metadata. Nothing that it lacks is made up.
//!
//! An error here completes "the header cannot be used, as …", and names the line.

use std::collections::HashMap;
use std::str::FromStr;
use std::sync::Arc;

use qgimli_core::export::{End, Kind, Role};
use qgimli_core::{Basis, Wire};

use super::Checked;
use crate::MAX_WIRES;
use crate::program::about::{About, Marks};
use crate::program::export::json_key;
use crate::program::layout::Layout;
use crate::read::calls::construction;
use crate::read::parameters::parameters;
use crate::read::wires::wire_list;
use qgimli_generator::circuit::interface::{ENDS, Interface};
use qgimli_generator::circuit::wires::{first_wires, others, repeated, sorted};
use qgimli_generator::text::quoted;

/// By [`End`]: the keys of the bits, and of the state, clean and dirty wires.
pub(super) const LISTS: [[&str; 4]; 2] = [
    ["inputs", "state wires before", "clean wires before", "dirty wires before"],
    ["outputs", "state wires after", "clean wires after", "dirty wires after"],
];
pub(super) const LISTED: [&str; 2] = ["listed inputs", "listed outputs"];
pub(super) const LAYOUT: [&str; 2] = ["layout before", "layout after"];
pub(super) const CUT: [&str; 2] = ["zeroed wires", "discarded wires"];
pub(super) const OF_ORACLE: [&str; 6] = [
    "unknown bits",
    "unknown from",
    "compared bits",
    "filter bits",
    "phase oracle",
    "data made up",
];
const DAMAGED: &str = "damaged in the source";
const PARTS: [&str; 3] = ["function", "wires", "layout"];
/// A header that names a function and lists no wires must say so, or it has lost its lists.
pub(super) const STATES_WIRES: &str = "states wires";
const OTHERS: [&str; 12] = [
    "calls",
    "circuit",
    "parameters",
    "basis",
    "qubits",
    "status",
    "labels",
    "added wires",
    "angles rounded by",
    "global phase",
    DAMAGED,
    STATES_WIRES,
];
/// More than any header has.
const MOST_SENTENCES: usize = 100;

/// As the comments spell them.
pub(super) fn keys() -> impl Iterator<Item = &'static str> {
    [LISTS.as_flattened(), &LISTED, &LAYOUT, &CUT, &OF_ORACLE, &OTHERS].concat().into_iter()
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Carrier {
    #[default]
    Comments,
    Json,
    Metadata,
}

#[derive(Default)]
pub(super) struct Header {
    pub carrier: Carrier,
    /// `None` if a key stands twice, with different values.
    pub values: HashMap<&'static str, Option<String>>,
    /// The prose under `bit order`.
    pub sentences: Vec<String>,
}

impl Header {
    pub fn add(&mut self, key: &'static str, value: &str) {
        let stored = self.values.entry(key).or_insert_with(|| Some(value.to_owned()));
        stored.take_if(|old| old != value);
    }

    pub fn add_sentence(&mut self, sentence: &str) {
        if self.sentences.len() < MOST_SENTENCES {
            self.sentences.push(sentence.to_owned());
        }
    }

    pub fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.values.contains_key(key))
    }

    pub fn line(&self, key: &str) -> String {
        match self.carrier {
            Carrier::Comments => format!("line `{key}`"),
            Carrier::Json | Carrier::Metadata => format!("key `{}`", json_key(key)),
        }
    }

    fn get<T>(&self, key: &str, parse: impl Fn(&str) -> Checked<T>) -> Checked<Option<T>> {
        match self.values.get(key) {
            None => Ok(None),
            Some(None) => {
                Err(format!("its {} stands twice, with different values", self.line(key)))
            }
            Some(Some(text)) => parse(text)
                .map(Some)
                .map_err(|problem| format!("its {} cannot be read: {problem}", self.line(key))),
        }
    }

    pub fn value<T: FromStr>(&self, key: &str) -> Checked<Option<T>> {
        self.get(key, |text| text.parse().map_err(|_| format!("{} is unknown", quoted(text))))
    }

    pub fn count(&self, key: &str) -> Checked<Option<usize>> {
        self.get(key, |text| {
            let count = text.parse().ok().filter(|&count| count <= MAX_WIRES);
            count.ok_or_else(|| format!("{} is no number from 0 to {MAX_WIRES}", quoted(text)))
        })
    }

    /// Distinct wires among the first `qubits`.
    pub fn wires(&self, key: &str, qubits: usize) -> Checked<Option<Vec<Wire>>> {
        self.get(key, |text| {
            let wires = if text == "none" { Vec::new() } else { wire_list(text)? };
            if let Some(wire) = wires.iter().find(|&&wire| usize::from(wire) >= qubits) {
                return Err(format!("it names wire {wire}, but there are {qubits} qubits"));
            }
            repeated(&wires).map_or(Ok(wires), |wire| Err(format!("it names wire {wire} twice")))
        })
    }

    fn needed<T>(&self, key: &str, value: Checked<Option<T>>) -> Checked<T> {
        value?.ok_or_else(|| format!("it lacks the {}", self.line(key)))
    }

    /// A conversion passes on which part of its source's header could not be used.
    pub fn check_inherited(&self, part: &str) -> Checked<()> {
        let names_part = |text: &str| match text.split(' ').find(|word| !PARTS.contains(word)) {
            Some(word) => Err(format!("{} is unknown", quoted(word))),
            None => Ok(text.contains(part)),
        };
        if self.get(DAMAGED, names_part)? == Some(true) {
            let line = self.line(DAMAGED);
            return Err(format!(
                "by its {line}, the header that it was converted from was damaged"
            ));
        }
        Ok(())
    }

    fn has_lists(&self) -> bool {
        self.has_any(LISTS.as_flattened()) || self.has_any(&["labels"])
    }

    /// What the circuit computes, and its basis. `None` if the header does not speak of that.
    pub fn about(&self) -> Checked<Option<(About, Option<Basis>)>> {
        self.check_inherited("function")?;
        self.value::<String>("status")?.map_or(Ok(()), |status| {
            Err(format!("its {} has the unknown value {}", self.line("status"), quoted(&status)))
        })?;
        if !self.has_any(&["circuit", "parameters"])
            && !self.has_any(&OF_ORACLE)
            && !self.has_lists()
        {
            return Ok(None);
        }
        let kind = self.needed("circuit", self.value("circuit"))?;
        let mut parameters = self.get("parameters", parameters)?;
        let mut basis = self.value("basis")?;
        if kind != Kind::Custom {
            parameters = Some(self.needed("parameters", Ok(parameters))?);
            basis = Some(self.needed("basis", Ok(basis))?);
        }
        if let (Kind::Permutation, Some(variant)) = (kind, parameters) {
            return Ok(Some((About::of_permutation(variant), basis)));
        }
        if parameters.is_some_and(|variant| variant.inverse() || variant.swaps()) {
            let line = self.line("parameters");
            return Err(format!("its {line} has inverse or swaps, which only a permutation takes"));
        }
        let is_oracle = match kind {
            Kind::KeySearch | Kind::StateSearch | Kind::Preimage => true,
            Kind::Custom => self.has_any(&OF_ORACLE),
            _ => false,
        };
        let marks = is_oracle.then(|| self.marks()).transpose()?;
        // These lines are prose, but are written again, into comments and JSON strings.
        let is_plain = |c: char| c.is_ascii_alphanumeric() || " ()[],*+=".contains(c);
        let mut bit_order = self.sentences.clone();
        bit_order.retain(|line| line.chars().all(is_plain));
        let calls = |text: &str| match kind {
            Kind::Custom => construction(text).map(Arc::new).map_err(|error| error.to_string()),
            _ => Err(format!("only a builder's circuit has calls, and this is {kind}")),
        };
        let construction = self.get("calls", calls)?;
        Ok(Some((About { kind, bit_order, parameters, marks, construction }, basis)))
    }

    fn marks(&self) -> Checked<Marks> {
        let count = |key| self.needed(key, self.count(key));
        let first = count("unknown from")?;
        let filter = self.wires("filter bits", MAX_WIRES)?;
        let compared: Vec<usize> = match &filter {
            Some(bits) => sorted(bits).into_iter().map(usize::from).collect(),
            None => (0..count("compared bits")?).collect(),
        };
        if compared.is_empty() || filter.is_some() && self.has_any(&["compared bits"]) {
            let [full, filter] = ["compared bits", "filter bits"].map(|key| self.line(key));
            return Err(format!("either its {full} or its {filter} must name at least one bit"));
        }
        Ok(Marks {
            unknown: first..first + count("unknown bits")?,
            compared,
            is_filter: filter.is_some(),
            as_sign: self.needed("phase oracle", self.value("phase oracle"))?,
            is_made_up: self.value("data made up")?,
            is_plain: false,
            data: None,
        })
    }

    /// The layout that the lists were written under.
    pub fn layout(&self, file_wires: usize) -> Checked<Layout> {
        if !self.has_any(&LAYOUT) {
            return Ok(Layout::default());
        }
        let [before, after] = LAYOUT.map(|key| self.needed(key, self.wires(key, file_wires)));
        let lists = [before?, after?];
        let layout = (lists[0].len() == lists[1].len()).then(|| Layout::new(lists)).flatten();
        let [before, after] = LAYOUT.map(|key| self.line(key));
        layout.ok_or_else(|| format!("its {before} and its {after} must each list every wire once"))
    }

    /// On the wires as they were before `layout`. Those that it does not name are clean.
    pub fn interface(
        &self,
        about: &About,
        layout: &Layout,
        file_wires: usize,
    ) -> Checked<Option<Interface>> {
        self.check_inherited("wires")?;
        if !self.has_lists() {
            if self.has_any(&["circuit"]) && self.value(STATES_WIRES)? != Some(false) {
                return Err(format!(
                    "it lacks the {}, and every other list of wires",
                    self.line("labels")
                ));
            }
            return Ok(None);
        }
        let qubits = self.needed("qubits", self.count("qubits"))?;
        if qubits > file_wires || qubits < layout.0[0].len() {
            let line = self.line("qubits");
            return Err(format!(
                "its {line} names {qubits} qubits and the circuit has {file_wires}"
            ));
        }
        let [before, after] = ENDS.map(|end| self.side(end, about, layout, qubits));
        let [(inputs, before), (outputs, after)] = [before?, after?];
        let mut interface = Interface::clean(qubits, inputs, outputs);
        for (wire, roles) in first_wires(qubits).into_iter().zip(before.into_iter().zip(after)) {
            // A wire without a role at one end is kept, if it holds a bit at the other.
            let (before, after) = match roles {
                (Some(before), Some(after)) => (before, after),
                (None, None) => (Role::Clean, Role::Clean),
                (None, Some(Role::State)) | (Some(Role::State), None)
                    if about.kind != Kind::Permutation =>
                {
                    (Role::State, Role::State)
                }
                (before, _) => {
                    let end = if before.is_none() { End::Input } else { End::Output };
                    let [_, _, clean, dirty] = LISTS[end as usize].map(|key| self.line(key));
                    let wire = layout.at(end, wire);
                    return Err(format!(
                        "wire {wire} holds no bit, and is in neither its {clean} nor its {dirty}"
                    ));
                }
            };
            interface.before[wire as usize] = before;
            interface.after[wire as usize] = after;
        }
        self.check_fits(about, &interface)?;
        Ok(Some(interface))
    }

    /// The wires of one end's bits, and each wire's role if it has one.
    fn side(
        &self,
        end: End,
        about: &About,
        layout: &Layout,
        qubits: usize,
    ) -> Checked<(Vec<Wire>, Vec<Option<Role>>)> {
        let [bits_key, state_key, clean_key, dirty_key] = LISTS[end as usize];
        // The labels say where the outputs end, or where the inputs of an inverse begin.
        let is_labelled = (end == End::Input) == about.is_inverse();
        let own = self.wires(bits_key, qubits)?;
        let other_key = if is_labelled { "labels" } else { state_key };
        let other = self.wires(other_key, qubits)?;
        if is_labelled && own.is_some() && other.is_some() && own != other {
            return Err(format!("its {} is not its {}", self.line("labels"), self.line(bits_key)));
        }
        let key =
            if own.is_some() || self.carrier != Carrier::Comments { bits_key } else { other_key };
        let bits = self.needed(key, Ok(own.or(other)))?;
        let [clean, dirty] =
            [clean_key, dirty_key].map(|key| self.needed(key, self.wires(key, qubits)));
        let clean = clean?;
        let dirty = dirty?;

        let mut roles = vec![None; qubits];
        for (key, wires, role) in [
            (key, &bits, Role::State),
            (clean_key, &clean, Role::Clean),
            (dirty_key, &dirty, Role::Dirty),
        ] {
            for (wire, unmoved) in wires.iter().zip(layout.trace_back(end, wires)) {
                if roles[unmoved as usize].replace(role).is_some() {
                    return Err(format!("its {} gives wire {wire} a second role", self.line(key)));
                }
            }
        }
        let state = self.wires(state_key, qubits)?;
        if state.is_some_and(|state| sorted(&state) != others(qubits, &[&clean, &dirty])) {
            let line = self.line(state_key);
            return Err(format!(
                "its {line} must list just the wires that are neither clean nor dirty"
            ));
        }
        Ok((layout.trace_back(end, &bits), roles))
    }

    /// Whether the lists fit what the header says of the function.
    fn check_fits(&self, about: &About, interface: &Interface) -> Checked<()> {
        let variant = if about.kind == Kind::Permutation { about.parameters } else { None };
        let (key, bits) = match (variant, &about.marks) {
            (Some(variant), _) => ("parameters", variant.state_bits()),
            (_, Some(marks)) => ("unknown bits", marks.unknown.len() + usize::from(!marks.as_sign)),
            _ => return Ok(()),
        };
        let [inputs, outputs] = ENDS.map(|end| interface.bits(end).len());
        if [inputs, outputs] != [bits; 2] {
            let line = self.line(key);
            return Err(format!(
                "it lists {inputs} inputs and {outputs} outputs, but its {line} makes {bits}"
            ));
        }
        if variant.is_some_and(|variant| variant.swaps()) && interface.inputs != interface.outputs {
            return Err(format!("its {} is not where swaps put the bits", self.line("labels")));
        }
        Ok(())
    }
}
