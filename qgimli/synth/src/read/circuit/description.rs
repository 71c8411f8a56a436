//! Joins all that a file says besides its gates into one value.

use std::f64::consts::TAU;

use qgimli_core::export::End;
use qgimli_core::{Op, Wire};

use super::Checked;
use super::header::{CUT, Carrier, Header, LISTED};
use crate::program::about::About;
use crate::program::declared::{Declared, Stated};
use crate::program::layout::Layout;
use crate::progress::Observer;
use crate::{Error, Program, Result};
use qgimli_generator::circuit::interface::{ENDS, Interface};
use qgimli_generator::circuit::wires::{first_wires, sorted};

/// Rounding moves the circuit's matrix by at most half the sum of its angles' errors. This limit
/// on that sum lets a full circuit write each T as `rz(0.7854)`.
const MOST_ROUNDING: f64 = 0.2;
/// What sums of floats leave of a whole number of turns.
const PHASE_NOISE: f64 = 1e-7;

/// As a reader found it.
#[derive(Default)]
pub(super) struct Description {
    pub header: Option<Header>,
    /// By [`End`]: the wires that do not start as constants and those that end as no garbage, in
    /// the order in which the file lists them.
    pub listed: [Option<Vec<Wire>>; 2],
    /// What a tool has done to the wires since any header was written.
    pub moved: Option<Layout>,
    /// How many wires that tool has added.
    pub added_wires: usize,
    pub registers: Vec<(String, usize)>,
    pub rounding: f64,
    /// As in [`Declared`].
    pub global_phase: f64,
    pub cut: [Vec<Wire>; 2],
}

impl Description {
    /// The file has `file_wires` wires, and the reader has added some up to `qubits`.
    pub fn program(
        mut self,
        ops: Vec<Op>,
        [file_wires, qubits]: [usize; 2],
        observer: &dyn Observer,
    ) -> Result<Program> {
        // Beside our header, a `.i` line of all wires is there only for other tools.
        if self.header.is_some() {
            self.listed[0].take_if(|wires| *wires == first_wires(file_wires));
        }
        let header = self.header.take().unwrap_or_default().upgraded();
        let mut declared = self.history(&header, file_wires).unwrap_or_else(|problem| Declared {
            own_wires: file_wires,
            damaged_layout: Some(problem),
            ..Declared::default()
        });
        let named = header.about();
        declared.names_kind = matches!(named, Ok(Some(_)));
        declared.damaged_function = named.as_ref().err().cloned();
        let (about, basis) = named.ok().flatten().unwrap_or_default();
        declared.wires =
            match declared.damaged_function.as_ref().or(declared.damaged_layout.as_ref()) {
                Some(problem) => Stated::Damaged(problem.clone()),
                None => self
                    .wires(&header, &about, &declared.layout, [file_wires, qubits])
                    .unwrap_or_else(Stated::Damaged),
            };

        declared.layout = declared.layout.then(&self.moved.unwrap_or_default());
        for (end, wires) in ENDS.into_iter().zip(&self.cut) {
            declared.cut[end as usize].extend(declared.layout.trace_back(end, wires));
        }
        declared.is_metadata = header.carrier == Carrier::Metadata;
        declared.registers = self.registers;
        declared.rounding += self.rounding;
        if declared.rounding > MOST_ROUNDING {
            return Err(Error::File(format!(
                "its angles are rounded by {:.2} in all, but the limit is {MOST_ROUNDING}; \
                 write them with pi, or with more digits",
                declared.rounding
            )));
        }
        let copied = header.value("global phase").unwrap_or(Some(f64::NAN)).unwrap_or(0.0);
        let phase = (self.global_phase + copied).rem_euclid(TAU);
        let is_whole_turn = !phase.is_nan() && phase.min(TAU - phase) < PHASE_NOISE;
        declared.global_phase = if is_whole_turn { 0.0 } else { phase };
        remark(&declared, observer);
        let program = Program::new(ops, declared.interface(qubits), about, basis);
        Ok(Program { file: Some(declared), ..program })
    }

    /// What tools had done to the circuit by the time that its header was written.
    fn history(&self, header: &Header, file_wires: usize) -> Checked<Declared> {
        let layout = header.layout(file_wires)?;
        let mut cut = [Vec::new(), Vec::new()];
        for (end, key) in ENDS.into_iter().zip(CUT) {
            let wires = header.wires(key, file_wires)?.unwrap_or_default();
            cut[end as usize] = layout.trace_back(end, &wires);
        }
        let rounding: f64 = header.value("angles rounded by")?.unwrap_or(0.0);
        if !(0.0..f64::INFINITY).contains(&rounding) {
            return Err(format!("its {} is no angle", header.line("angles rounded by")));
        }

        // A device, onto which a circuit was routed, may have more wires than the header names.
        let mut own_wires = file_wires.saturating_sub(self.added_wires);
        let added = header.count("added wires")?;
        if let (Ok(Some(named)), true) =
            (header.count("qubits"), self.moved.is_some() || added.is_some())
        {
            own_wires = own_wires.min(named);
        }
        own_wires = own_wires.saturating_sub(added.unwrap_or(0));
        let damaged_layout = header.check_inherited("layout").err();
        Ok(Declared { layout, damaged_layout, own_wires, rounding, cut, ..Declared::default() })
    }

    /// The header's lists, or else the lines `.i` and `.o`. Where there are both, they must agree.
    fn wires(
        &self,
        header: &Header,
        about: &About,
        layout: &Layout,
        [file_wires, qubits]: [usize; 2],
    ) -> Checked<Stated> {
        let mut lines = [None, None];
        for (end, key) in ENDS.into_iter().zip(LISTED) {
            let copied = header.wires(key, file_wires)?;
            let own = self.listed[end as usize].clone();
            if copied.is_some() && own.is_some() && copied != own {
                return Err(contradiction(end));
            }
            lines[end as usize] = copied.or(own).map(|wires| layout.trace_back(end, &wires));
        }
        let Some(interface) = header.interface(about, layout, file_wires)? else {
            return Ok(if lines == [None, None] { Stated::Nothing } else { Stated::Lines(lines) });
        };
        let Interface { inputs, outputs, .. } = &interface;
        if let Some(listed) = &lines[0] {
            // We list the wires that do not start at 0 in the order of their numbers.
            let is_in_order =
                layout.place(End::Input, listed).is_sorted() || listed.starts_with(inputs);
            if !is_in_order
                || sorted(listed) != sorted(&[inputs.clone(), interface.filled()].concat())
            {
                return Err(contradiction(End::Input));
            }
        }
        if lines[1].as_ref().is_some_and(|listed| listed != outputs) {
            return Err(contradiction(End::Output));
        }
        Ok(Stated::Interface(
            interface.resized(qubits).expect("the header has no more wires than the file"),
        ))
    }
}

fn contradiction(end: End) -> String {
    let line = if end == End::Input { ".i" } else { ".o" };
    format!("the file's {line} line names other wires than the header, or another order")
}

fn remark(declared: &Declared, observer: &dyn Observer) {
    if let Stated::Damaged(problem) = &declared.wires {
        observer.warn(&format!("qgimli's header cannot be used, as {problem}"));
    }
    if declared.layout.0[0] != declared.layout.0[1] {
        observer.note("the wires end in another order than they begin in; that costs no gate here");
    }
    let [zeroed, discarded] = declared.cut.each_ref().map(Vec::len);
    if zeroed + discarded > 0 {
        observer.note(&format!(
            "{zeroed} wires are declared to start at 0 and {discarded} to be thrown away; no count shows that"
        ));
    }
}
