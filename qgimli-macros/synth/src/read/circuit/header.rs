//! What our exports and adapters say about a circuit, from its fields as they were found.

use qgimli_core::export::{End, Kind, Status};
use qgimli_core::{Basis, Parameters, Wire};

use super::Checked;
use crate::circuit::about::Marks;
use crate::circuit::declared::{ENDS, Layout, Side, Sides};
use crate::circuit::wires::{are_apart, first_wires, is_within, others, repeated, sorted, without};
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
        let [before, after] = self.clean.each_ref().map(|wires| wires.as_deref().map(sorted));
        let Some(after) = after.filter(|_| self.is_conversion()) else { return all };
        let is_added = |&wire: &usize| {
            let is_in = |wires: &Vec<Wire>| wires.binary_search(&(wire as Wire)).is_ok();
            is_in(&after) && before.as_ref().is_none_or(is_in)
        };
        all - (0..all).rev().take_while(is_added).count()
    }

    fn is_conversion(&self) -> bool {
        self.kind == Some(Kind::Custom)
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
        if let Some(flaw) = &self.flaw {
            return Err(flaw.clone());
        }
        if self.status == Some(Status::Unusable) {
            return Err("the file that it was converted from did not fit together".to_owned());
        }
        let layout = self.layout(file_wires)?;
        let sides = [
            self.side(End::Input, &layout, file_wires)?,
            self.side(End::Output, &layout, file_wires)?,
        ];
        let qubits = self.qubits.unwrap_or(file_wires);
        let has_its_wires = qubits == file_wires || qubits < file_wires && is_routed;
        let says_nothing = self.is_conversion() && sides == Sides::default() && layout.is_plain();
        if !has_its_wires && !says_nothing {
            return Err(format!("it names {qubits} qubits and the circuit has {file_wires}"));
        }
        Ok(sides)
    }

    fn side(&self, end: End, layout: &Layout, file_wires: usize) -> Checked<Side> {
        let wires = self.qubits.unwrap_or(file_wires).min(file_wires);
        let lists = self.lists(end, layout, wires)?;
        let mut side = self.place_bits(end, &lists, file_wires)?;
        if let Some(bits) = &side.bits {
            let name = bits_name(end);
            if let Some(count) = self.state_bits()
                && count != bits.len()
            {
                return Err(format!(
                    "it lists {} {name}, but a state has {count} bits",
                    bits.len()
                ));
            }
            if let Some(state) = &lists.state {
                if !is_within(bits, state) {
                    return Err(format!("its {name} are not all among its state wires"));
                }
                side.kept = without(state, bits);
            }
        }
        side.clean = lists.clean.unwrap_or_default();
        side.dirty = lists.dirty.unwrap_or_default();
        match first_misnamed(&side, wires) {
            Some(wire) => {
                let wire = layout.at(end, wire);
                Err(format!("it names wire {wire} twice, or the circuit lacks it"))
            }
            None => Ok(side),
        }
    }

    /// The labels say where the outputs end, or where the inputs of an inverse begin.
    fn has_labels_at(&self, end: End) -> bool {
        let is_inverse = self.parameters().is_some_and(|variant| variant.inverse());
        end == if is_inverse { End::Input } else { End::Output }
    }

    /// The size of the state, if the circuit is a known variant of the permutation.
    fn state_bits(&self) -> Option<usize> {
        match self.kind {
            None | Some(Kind::Permutation) => self.parameters().map(|variant| variant.state_bits()),
            Some(_) => None,
        }
    }

    fn lists(&self, end: End, layout: &Layout, wires: usize) -> Checked<Lists> {
        let traced = |list: &List| list.as_ref().map(|wires| layout.trace_back(end, wires));
        let [mut bits, mut state, clean, dirty] =
            [&self.bits, &self.state, &self.clean, &self.dirty]
                .map(|lists| traced(&lists[end as usize]));
        if self.has_labels_at(end)
            && let Some(labels) = traced(&self.labels)
        {
            if bits.is_some_and(|bits| bits != labels) {
                return Err(format!("its labels are not its {}", bits_name(end)));
            }
            bits = Some(labels);
        }
        let rest = match (&clean, &dirty) {
            (Some(clean), Some(dirty)) => Some(others(wires, &[clean, dirty])),
            _ => None,
        };
        if state.is_none() && self.implies_state {
            state = rest.clone();
        }
        Ok(Lists { bits, state, clean, dirty, rest })
    }

    /// A side that says only which wires hold the bits, and whether in that order.
    fn place_bits(&self, end: End, lists: &Lists, file_wires: usize) -> Checked<Side> {
        let has_labels = self.has_labels_at(end);
        let unordered = |bits| Side { bits, ..Side::default() };
        let mut bits = lists.bits.clone();
        if bits.is_none() && !has_labels {
            // This end has its bits on the state wires, which are the first.
            let first = self.state_bits().map(first_wires);
            bits = lists.state.clone().or(first).or(lists.rest.clone());
        }
        let Some(bits) = bits else {
            if has_labels || self.is_conversion() {
                let rest = lists.rest.clone().filter(|rest| Some(rest.len()) == self.state_bits());
                return Ok(unordered(lists.state.clone().or(rest)));
            }
            return Err(format!("it does not say where its {} are", bits_name(end)));
        };

        let is_unclaimed = has_labels && self.status == Some(Status::Unclaimed);
        if self.is_conversion() {
            let side = Side::listing(bits, self.own_wires(file_wires));
            Ok(Side { is_ordered: side.is_ordered && !is_unclaimed, ..side })
        } else if is_unclaimed {
            let is_a_state = self.state_bits().is_none_or(|count| count == bits.len());
            Ok(unordered(is_a_state.then_some(bits)))
        } else {
            Ok(Side { is_ordered: true, ..unordered(Some(bits)) })
        }
    }
}

/// The header's lists for one end, with the wires as they were before any tool moved them.
struct Lists {
    bits: List,
    state: List,
    clean: List,
    dirty: List,
    /// The wires that are neither clean nor dirty, if both lists are there.
    rest: List,
}

fn bits_name(end: End) -> &'static str {
    if end == End::Input { "inputs" } else { "outputs" }
}

/// A wire that is in two lists, or is not among the first `wires`.
fn first_misnamed(side: &Side, wires: usize) -> Option<Wire> {
    let bits = side.bits.as_deref().unwrap_or_default();
    let named = [bits, &side.kept, &side.clean, &side.dirty].concat();
    repeated(&named).or(named.into_iter().max().filter(|&last| usize::from(last) >= wires))
}

/// Adds what a file's `.i` and `.o` lines say to what its header says, unless they disagree.
pub(super) fn merged(mut sides: Sides, lines: &Sides, is_conversion: bool) -> Checked<Sides> {
    for ((side, line), end) in sides.iter_mut().zip(lines).zip(ENDS) {
        let Some(listed) = &line.bits else { continue };
        let is_new = side.bits.is_none();
        let ancillas = [&side.clean[..], &side.dirty].concat();
        let bits = side.bits.get_or_insert_with(|| without(listed, &ancillas));
        let agrees = match end {
            _ if !line.is_ordered => is_within(bits, listed),
            End::Input => listed.starts_with(bits),
            _ => listed == bits,
        };
        // No wire in `.i` starts at 0, so those that the header does not name are dirty.
        let (name, dirty) = match end {
            End::Input => (".i", without(listed, &[&bits[..], &side.kept, &side.dirty].concat())),
            _ => (".o", Vec::new()),
        };
        if !agrees || !are_apart(&dirty, &side.clean) {
            return Err(format!("the {name} line names other wires"));
        }
        side.is_ordered |= line.is_ordered && (is_new || !is_conversion);
        side.dirty.extend(dirty);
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
