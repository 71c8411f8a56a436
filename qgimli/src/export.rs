//! Lets a const circuit write itself, with the writers that the command uses.

use core::fmt::Write;

use qgimli_core::Basis;
use qgimli_core::export::{self, End, ExportError, Facts, Format, Kind, Listing, Role};

use crate::{Netlist, Op, Wire};

impl<G: Copy + Into<Op>> Netlist<G> {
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
    /// If `out` fails, or the format cannot express a measurement.
    pub fn export(&self, format: Format, out: &mut dyn Write) -> Result<(), ExportError> {
        let ops = self.gates().iter().map(|&gate| gate.into());
        export::write(&Exported { circuit: self, basis: self.tables.basis, ops }, format, out)
    }
}

impl Netlist {
    /// Writes [`Self::textbook`] as text.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    // Without this, every user's build would compile the writers.
    #[inline]
    pub fn export_textbook(&self, format: Format, out: &mut dyn Write) -> Result<(), ExportError> {
        export::write(
            &Exported { circuit: self, basis: Basis::Textbook, ops: self.textbook() },
            format,
            out,
        )
    }
}

struct Exported<'a, G: 'static, I> {
    circuit: &'a Netlist<G>,
    basis: Basis,
    ops: I,
}

impl<G, I: Iterator<Item = Op> + Clone> Listing for Exported<'_, G, I> {
    fn facts(&self) -> Facts<'_> {
        let parameters = &self.circuit.tables.parameters;
        Facts {
            kind: Some(Kind::Permutation),
            bit_order: export::permutation_bit_order(parameters.inverse()),
            parameters: Some(parameters),
            basis: Some(self.basis),
            qubits: self.circuit.qubits(),
            ..Facts::default()
        }
    }

    fn bits(&self, end: End) -> impl Iterator<Item = Wire> {
        let is_labelled = end == self.labelled_end();
        let bits = self.circuit.labels().iter().zip(0..=Wire::MAX);
        bits.map(move |(&label, bit)| if is_labelled { label } else { bit })
    }

    fn role(&self, end: End, wire: Wire) -> Role {
        self.circuit.role(end, wire).unwrap_or(Role::Clean)
    }

    fn write_more(&self, comment: Option<&str>, out: &mut dyn Write) -> core::fmt::Result {
        match self.circuit.tables.layer_ends {
            // Lowered, the gates of a layer take several.
            ends @ [_, ..] if comment.is_none() && self.basis == self.circuit.basis() => {
                export::write_layers(ends, out)
            }
            _ => Ok(()),
        }
    }

    fn ops(&self) -> impl Iterator<Item = Op> {
        self.ops.clone()
    }
}
