//! What our exports and adapters say about a circuit, from its fields as they were found.

use qgimli_core::export::{End, Kind, Status};
use qgimli_core::{Basis, Parameters, Wire};

use super::Checked;
use crate::circuit::compose::Marks;
use crate::circuit::declared::{
    ENDS, Layout, Side, Sides, are_apart, first_wires, is_within, others, sorted,
};
use crate::text::quoted;
use crate::{Arguments, MAX_WIRES};

type List = Option<Vec<Wire>>;

/// Any of them may be missing.
#[derive(Default)]
pub(super) struct Fields {
    pub is_metadata: bool,
    pub kind: Option<Kind>,
    pub variant: Option<Checked<Parameters>>,
    pub basis: Option<Basis>,
    pub qubits: Option<usize>,
    pub status: Option<Status>,
    pub bit_order: Vec<String>,
    pub labels: List,
    /// By [`End`].
    pub bits: [List; 2],
    pub state: [List; 2],
    pub clean: [List; 2],
    pub dirty: [List; 2],
    pub layout: [List; 2],
    /// Whether the format lists no state wires, as they are all that the other lists leave.
    pub implies_state: bool,
    /// The first field that could not be read.
    pub flaw: Option<String>,
}

impl Fields {
    pub fn parameters(&self) -> Option<Parameters> {
        self.variant.clone()?.ok()
    }

    /// The layout that the lists were written under.
    pub fn layout(&self, file_wires: usize) -> Checked<Layout> {
        let [before, after] = self.layout.clone().map(Option::unwrap_or_default);
        let fits = before.len() == after.len() && before.len() <= file_wires;
        let layout = Layout::new([before, after]).filter(|_| fits);
        layout.ok_or_else(|| "its layout does not list each wire once at each end".to_owned())
    }

    /// In a conversion of anyone's file, the wires that were added are the last, and clean at both ends.
    pub fn own_wires(&self, file_wires: usize) -> usize {
        let all = self.qubits.unwrap_or(file_wires).min(file_wires);
        let is_conversion = self.kind == Some(Kind::Custom);
        let [before, after] = self.clean.each_ref().map(|wires| wires.as_deref().map(sorted));
        let is_clean = |wires: &List, wire: usize| {
            wires.as_ref().map(|wires| wires.binary_search(&(wire as Wire)).is_ok())
        };
        let is_added = |&wire: &usize| {
            is_conversion
                && is_clean(&after, wire) == Some(true)
                && is_clean(&before, wire) != Some(false)
        };
        all - (0..all).rev().take_while(is_added).count()
    }

    /// From an oracle's lines "the first 256 wires hold …" and "… flips if the first 83 bits of …"
    /// or "… flips if the bits [0, 32] of …".
    pub fn marks(&self) -> Option<Marks> {
        let between = |before: &str, after: &str| {
            self.bit_order.iter().find_map(|line| line.split_once(before)?.1.split_once(after))
        };
        let count = |text: &str| text.trim().parse().ok().filter(|&count| count <= MAX_WIRES);
        let compared = match between("flips if the first ", " bits of") {
            Some((bits, _)) => (0..count(bits)?).collect(),
            None => between("flips if the bits [", "]")?
                .0
                .split(',')
                .map(count)
                .collect::<Option<_>>()?,
        };
        let unknown_bits = count(between("the first ", " wires hold")?.0)?;
        Some(Marks { unknown_bits, compared }).filter(|_| self.kind != Some(Kind::Grover))
    }

    /// An error completes "the header cannot be used, as …". A device, onto which a circuit was
    /// routed, may have more wires than the header names.
    pub fn sides(&self, file_wires: usize, is_routed: bool) -> Checked<Sides> {
        self.flaw.clone().map_or(Ok(()), Err)?;
        if self.status == Some(Status::Unusable) {
            return Err("the file that it was converted from did not fit together".to_owned());
        }
        let (layout, qubits) = (self.layout(file_wires)?, self.qubits.unwrap_or(file_wires));
        let [before, after] = ENDS.map(|end| self.side(end, &layout, qubits, file_wires));
        let sides = [before?, after?];
        let says_nothing = self.kind == Some(Kind::Custom) && sides == Sides::default();
        if (qubits > file_wires || qubits < file_wires && !is_routed)
            && !(says_nothing && layout.is_plain())
        {
            return Err(format!("it names {qubits} qubits and the circuit has {file_wires}"));
        }
        Ok(sides)
    }

    fn side(&self, end: End, layout: &Layout, qubits: usize, file_wires: usize) -> Checked<Side> {
        let is_inverse = self.parameters().is_some_and(|variant| variant.inverse());
        let is_labelled = (end == End::Input) == is_inverse;
        let traced = |list: &List| list.as_ref().map(|wires| layout.trace_back(end, wires));
        let [bits, state, clean, dirty] = [&self.bits, &self.state, &self.clean, &self.dirty]
            .map(|lists| traced(&lists[end as usize]));
        let labels = traced(&self.labels).filter(|_| is_labelled);
        let name = ["inputs", "outputs"][end as usize];
        if labels.is_some() && bits.is_some() && labels != bits {
            return Err(format!("its labels are not its {name}"));
        }

        let rest = clean.as_deref().zip(dirty.as_deref());
        let rest = rest.map(|(clean, dirty)| others(qubits.min(file_wires), &[clean, dirty]));
        let state = state.or(rest.clone().filter(|_| self.implies_state));
        let is_permutation = self.kind.is_none_or(|kind| kind == Kind::Permutation);
        let count =
            self.parameters().filter(|_| is_permutation).map(|variant| variant.state_bits());
        // The end without labels has its bits on the state wires, which are the first.
        let usual = state.clone().or(count.map(first_wires)).or(rest).filter(|_| !is_labelled);
        let is_unclaimed = is_labelled && self.status == Some(Status::Unclaimed);
        let set = |bits| Side { bits, ..Side::default() };
        let mut side = match (labels.or(bits).or(usual), self.kind == Some(Kind::Custom)) {
            (Some(bits), true) => {
                let side = Side::listing(bits, self.own_wires(file_wires));
                Side { is_ordered: side.is_ordered && !is_unclaimed, ..side }
            }
            (Some(bits), false) if is_unclaimed => {
                set(Some(bits).filter(|bits| count.is_none_or(|count| count == bits.len())))
            }
            (Some(bits), false) => Side { is_ordered: true, ..set(Some(bits)) },
            (None, false) if !is_labelled => {
                return Err(format!("it does not say where its {name} are"));
            }
            (None, _) => set(state.clone()),
        };
        if let Some((bits, count)) =
            side.bits.as_ref().zip(count).filter(|(bits, count)| bits.len() != *count)
        {
            return Err(format!("it lists {} {name}, but a state has {count} bits", bits.len()));
        }
        if let (Some(bits), Some(state)) = (&side.bits, &state) {
            if !is_within(bits, state) {
                return Err(format!("its {name} are not all among its state wires"));
            }
            let bits = sorted(bits);
            side.kept =
                state.iter().copied().filter(|wire| bits.binary_search(wire).is_err()).collect();
        }
        (side.clean, side.dirty) = (clean.unwrap_or_default(), dirty.unwrap_or_default());

        let named = sorted(
            &[side.bits.as_deref().unwrap_or_default(), &side.kept, &side.clean, &side.dirty]
                .concat(),
        );
        let twice = named.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
        match twice
            .or(named.last().copied().filter(|&last| usize::from(last) >= qubits.min(file_wires)))
        {
            Some(wire) => Err(format!(
                "it names wire {} twice, or the circuit lacks it",
                layout.at(end, wire)
            )),
            None => Ok(side),
        }
    }
}

/// Adds what a file's `.i` and `.o` lines say to what its header says, unless they disagree.
pub(super) fn merged(mut sides: Sides, lines: &Sides, is_conversion: bool) -> Checked<Sides> {
    for ((side, line), name) in sides.iter_mut().zip(lines).zip([".i", ".o"]) {
        let Some(listed) = &line.bits else { continue };
        let is_new = side.bits.is_none();
        let bits = side.bits.get_or_insert_with(|| {
            let others = sorted(&[&side.clean[..], &side.dirty].concat());
            listed.iter().copied().filter(|wire| others.binary_search(wire).is_err()).collect()
        });
        let agrees = match (line.is_ordered, name) {
            (true, ".i") => listed.starts_with(bits),
            (true, _) => listed == bits,
            (false, _) => is_within(bits, listed),
        };
        let named = sorted(&[&bits[..], &side.kept, &side.dirty].concat());
        let more = Vec::from_iter(
            listed
                .iter()
                .copied()
                .filter(|wire| name == ".i" && named.binary_search(wire).is_err()),
        );
        if !agrees || !are_apart(&more, &side.clean) {
            return Err(format!("the {name} line names other wires"));
        }
        side.is_ordered |= line.is_ordered && (is_new || !is_conversion);
        // They do not start at 0 either.
        side.dirty.extend(more);
    }
    Ok(sides)
}

pub(super) fn named<T>(what: &str, text: &str, find: impl Fn(&str) -> Option<T>) -> Checked<T> {
    find(text).ok_or_else(|| format!("its {what} {} is unknown", quoted(text)))
}

pub(super) fn parameters<'a>(
    mut given: impl Iterator<Item = (&'a str, String)>,
) -> Checked<Parameters> {
    let arguments = given.try_fold(Arguments::new(), |all, (name, value)| all.with(name, value));
    arguments.and_then(|arguments| arguments.resolve()).map_err(|error| error.to_string())
}
