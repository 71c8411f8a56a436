//! Lets a const circuit write itself, with the writers that the command uses.

use core::fmt::Write;

use qgimli_core::Basis;
use qgimli_core::export::{self, End, ExportError, Format, Kind, Listing, Role};

use crate::{Circuit, Op, Parameters, Wire, Word};

impl<W: Word> Circuit<W> {
    /// Writes the gates as text: the same bytes as `qgimli export`.
    ///
    /// ```
    /// let mut qasm = String::new();
    /// qgimli::GIMLI.export(qgimli::Format::Qasm2, &mut qasm)?;
    /// assert!(qasm.starts_with("OPENQASM 2.0;"));
    /// # Ok::<(), qgimli::ExportError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn export(&self, format: Format, out: &mut dyn Write) -> Result<(), ExportError> {
        let ops = self.gates().iter().map(|&gate| Op::from(gate));
        export::write(&Exported { circuit: self, basis: Basis::Toffoli, ops }, format, out)
    }

    /// Writes [`Self::textbook`] as text.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn export_textbook(&self, format: Format, out: &mut dyn Write) -> Result<(), ExportError> {
        export::write(
            &Exported { circuit: self, basis: Basis::Textbook, ops: self.textbook() },
            format,
            out,
        )
    }
}

struct Exported<'a, W, I> {
    circuit: &'a Circuit<W>,
    basis: Basis,
    ops: I,
}

impl<W: Word, I: Iterator<Item = Op> + Clone> Listing for Exported<'_, W, I> {
    fn kind(&self) -> Kind {
        Kind::Permutation
    }

    fn bit_order(&self) -> impl Iterator<Item = &str> {
        export::permutation_bit_order(self.circuit.parameters().inverse()).into_iter()
    }

    fn parameters(&self) -> Option<&Parameters> {
        Some(&self.circuit.tables.parameters)
    }

    fn basis(&self) -> Option<Basis> {
        Some(self.basis)
    }

    fn qubits(&self) -> usize {
        self.circuit.qubits()
    }

    fn bits(&self, end: End) -> impl Iterator<Item = Wire> {
        let wiring = self.circuit.tables.wiring();
        (0..wiring.labels.len()).map(move |bit| match end {
            End::Input => wiring.input_wire(bit),
            End::Output => wiring.output_wire(bit),
        })
    }

    fn role(&self, end: End, wire: Wire) -> Role {
        self.circuit.role(end, wire).expect("the writers ask only about the circuit's wires")
    }

    fn ops(&self) -> impl Iterator<Item = Op> {
        self.ops.clone()
    }
}
