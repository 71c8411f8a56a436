//! Joins all that a file says besides its gates into one value.

use qgimli_core::export::Kind;
use qgimli_core::{Op, Wire};

use super::header::{Fields, merged};
use crate::Program;
use crate::circuit::declared::{Declared, ENDS, Header, Layout, Side};
use crate::circuit::wires::others;
use crate::progress::Observer;

/// As a reader found it.
#[derive(Default)]
pub(super) struct Description {
    pub header: Option<Fields>,
    /// By [`End`]: the wires that do not start as constants and those that end as no garbage, in
    /// the order in which the file lists them.
    pub listed: [Option<Vec<Wire>>; 2],
    /// What a tool has done to the wires since any header was written.
    pub moved: Option<Layout>,
    pub registers: Vec<(String, usize)>,
    pub rounding: f64,
    pub has_lost_phase: bool,
    pub cut: [Vec<Wire>; 2],
}

impl Description {
    /// The file has `file_wires` wires, and the reader has added some up to `qubits`.
    pub fn program(
        self,
        ops: Vec<Op>,
        [file_wires, qubits]: [usize; 2],
        observer: &dyn Observer,
    ) -> Program {
        let fields = self.header.as_ref();
        let layout = fields.and_then(|fields| fields.layout(file_wires).ok()).unwrap_or_default();
        let layout = layout.then(self.moved.as_ref().unwrap_or(&Layout::default()));
        let own_wires = fields.map_or(file_wires, |fields| fields.own_wires(file_wires));
        let mut lines = ENDS.map(|end| {
            let Some(wires) = &self.listed[end as usize] else { return Side::default() };
            let mut traced = layout.trace_back(end, wires);
            // Beside a header, a list in the order of the file's wires gives no order.
            if fields.is_some() && wires.is_sorted() {
                traced.sort_unstable();
            }
            Side::listing(traced, own_wires)
        });
        // Outputs that just follow the order of the inputs claim no order of their own.
        if let (None, [Some(inputs), outputs]) = (fields, &self.listed) {
            let order = [&inputs[..], &others(file_wires, &[inputs])].concat();
            let outputs = outputs.clone().unwrap_or(order.clone());
            if !inputs.is_sorted() && order.starts_with(&outputs) {
                lines[1] = Side { bits: Some(outputs), ..Side::default() };
            }
        }
        let header = fields.map(|fields| Header {
            kind: fields.kind,
            variant: fields.variant.clone().transpose(),
            sides: fields
                .sides(file_wires, self.moved.is_some())
                .and_then(|sides| merged(sides, &lines, fields.kind == Some(Kind::Custom))),
            is_metadata: fields.is_metadata,
        });
        let problems = header
            .iter()
            .flat_map(|header| [header.variant.as_ref().err(), header.sides.as_ref().err()]);
        for problem in problems.flatten() {
            observer.warn(&format!("qgimli's header is not used in full, as {problem}"));
        }
        if layout.0[0] != layout.0[1] {
            observer
                .note("the wires end in another order than they begin in; that costs no gate here");
        }

        if let [zeroed, discarded] = self.cut.each_ref().map(Vec::len)
            && zeroed + discarded > 0
        {
            let note = format!(
                "{zeroed} wires are declared to start at 0 and {discarded} to be thrown away; \
                 no count or export shows that"
            );
            observer.note(&note);
        }

        let own_wires = if header.as_ref().is_some_and(|header| header.sides.is_err()) {
            file_wires
        } else {
            own_wires
        };
        let Self { registers, rounding, has_lost_phase, cut, .. } = self;
        let declared =
            Declared { header, lines, layout, own_wires, registers, rounding, has_lost_phase, cut };
        let mut program = Program::declaring(ops, qubits, declared);
        program.about.marks = self.header.as_ref().and_then(Fields::marks);
        if let Some(Fields { basis, bit_order, .. }) = self.header {
            program.basis = basis;
            // These lines are prose, but are written again, into comments and JSON strings.
            let is_plain = |c: char| c.is_ascii_alphanumeric() || " ()[],*+=".contains(c);
            if program.about.bit_order.is_empty() {
                program.about.bit_order = bit_order;
                program.about.bit_order.retain(|line| line.chars().all(is_plain));
            }
        }
        program
    }
}
