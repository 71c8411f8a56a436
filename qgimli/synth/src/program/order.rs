//! Brings a circuit's bits into order, by swaps at its two ends.

use qgimli_core::export::{End, Kind, Role};
use qgimli_core::{Basis, Gate, Op, Wire, textbook};

use super::about::About;
use super::declared::{Declared, Stated};
use super::layout::Layout;
use crate::{Program, Result};
use qgimli_generator::circuit::interface::{ENDS, Interface};
use qgimli_generator::circuit::wires::first_wires;
use qgimli_generator::permutation::build::swap_layer;

/// For each of `qubits` wires, where its value is after these swaps.
fn places_after(swaps: &[Gate], qubits: usize) -> Vec<Wire> {
    let mut origins = first_wires(qubits);
    for swap in swaps {
        if let &Gate::Swap(a, b) = swap {
            origins.swap(a.into(), b.into());
        }
    }
    let mut places = origins.clone();
    (0..=Wire::MAX).zip(origins).for_each(|(place, origin)| places[origin as usize] = place);
    places
}

pub(crate) trait Order {
    fn is_in_order(&self) -> bool;
    fn ordering(&self) -> Layout;
    fn in_order(&self) -> Self;
}

impl Order for Interface {
    /// Whether bit n is on wire n at both ends, or else each bit stays on its wire and those rise, as
    /// in an oracle whose flag is last.
    fn is_in_order(&self) -> bool {
        let is_first = |end| self.bits(end) == first_wires(self.bits(end).len());
        ENDS.into_iter().all(is_first) || self.inputs == self.outputs && self.inputs.is_sorted()
    }

    /// Where swaps at both ends put each wire, so that the bits are in order.
    fn ordering(&self) -> Layout {
        if self.is_in_order() {
            return Layout::default();
        }
        Layout(ENDS.map(|end| places_after(&swap_layer(self.bits(end)), self.qubits())))
    }

    /// With swaps at both ends. A kept wire may then have moved, so it counts as dirty.
    fn in_order(&self) -> Self {
        if self.is_in_order() {
            return self.clone();
        }
        let mut ordered = self.ordering().place_interface(self);
        for role in
            ordered.before.iter_mut().chain(&mut ordered.after).filter(|role| **role == Role::State)
        {
            *role = Role::Dirty;
        }
        ordered
    }
}

impl Program {
    /// Whether it is its function as it stands, with no labels to follow.
    #[doc(hidden)]
    pub fn is_in_order(&self) -> bool {
        let declared = self.declared();
        self.check_bits_are_known().is_ok()
            && declared.layout.is_plain()
            && self.interface.is_in_order()
    }

    /// The same circuit with swaps at its ends, so that input bit n starts on wire n and output bit n
    /// ends there. Outside the `toffoli` basis, a swap is three CX.
    ///
    /// # Errors
    ///
    /// If it was read, and its header is damaged.
    #[doc(hidden)]
    pub fn in_order(&self) -> Result<Self> {
        self.check_bits_are_known()?;
        if self.is_in_order() {
            return Ok(self.clone());
        }
        let declared = self.declared();
        let qubits = self.qubits();
        let trace_back = |end| declared.layout.trace_back(end, &first_wires(qubits));
        let unmoved = Layout(ENDS.map(trace_back)).place_interface(&self.interface);
        let ordering = unmoved.ordering();
        let [before, after] = ENDS.map(|end| {
            // The wire whose value belongs on each wire.
            let sources =
                declared.layout.place(end, &ordering.trace_back(end, &first_wires(qubits)));
            let mut swaps = swap_layer(&sources);
            if end == End::Input {
                swaps.reverse();
            }
            match self.basis {
                None | Some(Basis::Toffoli) => swaps.into_iter().map(Op::from).collect(),
                Some(_) => Vec::from_iter(textbook(&swaps)),
            }
        });
        let around = |ops: &Vec<Op>| [&before[..], ops, &after].concat();

        let interface = unmoved.in_order();
        let mut about = About { construction: None, ..self.about.clone() };
        if about.kind == Kind::Permutation {
            about.parameters = about.parameters.map(|variant| variant.with_swaps(true));
        }
        let wires = match &declared.wires {
            Stated::Lines(lines) => Stated::Lines(
                ENDS.map(|end| lines[end as usize].as_ref().map(|_| interface.bits(end).to_vec())),
            ),
            Stated::Interface(_) => Stated::Interface(interface.clone()),
            other => other.clone(),
        };
        let cut = ENDS.map(|end| ordering.place(end, &declared.cut[end as usize]));
        let file = Declared { wires, cut, layout: Layout::default(), ..declared.into_owned() };
        Ok(Self {
            ops: around(&self.ops),
            interface,
            about,
            basis: self.basis,
            file: self.file.is_some().then_some(file),
            tested_results: self.tested_results.clone(),
            layer_ends: Vec::new(),
            stand_in: self.stand_in.as_ref().map(around),
        })
    }
}
