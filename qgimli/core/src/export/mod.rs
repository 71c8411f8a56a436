//! Writes circuits as text for other toolkits. Wires keep their numbers in every format.

mod header;
mod json;
mod qasm;
mod qc;
mod qsharp;

use core::fmt::{self, Write};

use crate::names::named_enum;
use crate::{Basis, Op, Parameters, Wire};
pub use header::write_ranges;
#[doc(hidden)]
#[doc(hidden)]
pub use json::write_layers;

named_enum! {
    /// A text format for circuits.
    Format {
        /// OpenQASM 2.0.
        Qasm2 = "qasm2",
        /// OpenQASM 3.0.
        Qasm3 = "qasm3",
        /// Q#.
        QSharp = "qsharp",
        /// The `.qc` format of T-count optimisers. It cannot express measurement.
        Qc = "qc",
        /// qgimli's own JSON.
        Json = "json",
    }
}

named_enum! {
    /// What a wire holds at one end of a circuit.
    Role {
        /// A bit of the input or output.
        State = "state",
        /// An ancilla at |0⟩.
        Clean = "clean",
        /// An ancilla with an intermediate value, entangled with the state.
        Dirty = "dirty",
    }
}

named_enum! {
    /// What a circuit computes.
    Kind {
        /// Gimli itself, or its inverse.
        Permutation = "permutation",
        /// Gimli-Hash.
        Hash = "hash",
        /// Gimli-Cipher's encryption.
        Cipher = "cipher",
        /// The oracle for a key of Gimli-Cipher.
        KeySearch = "key-search",
        /// The oracle for the capacity of Gimli-Cipher's state.
        StateSearch = "state-search",
        /// The oracle for a message with a given digest.
        Preimage = "preimage",
        /// A whole search with one of the oracles.
        Grover = "grover",
        /// Anything else.
        Custom = "custom",
    }
}

/// One end of a circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// Before the first gate.
    Input,
    /// After the last gate.
    Output,
}

/// Why a circuit could not be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportError {
    /// The circuit measures and the format cannot say so. Nothing was written.
    Measurement(Format),
    /// The writer failed.
    Write,
}

impl fmt::Display for ExportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Measurement(format) => write!(
                f,
                "format {format} cannot express the measurements in this circuit; \
                 qasm2, qasm3, qsharp and json can"
            ),
            Self::Write => f.write_str("the writer failed"),
        }
    }
}

impl core::error::Error for ExportError {}

/// What a file says about a circuit, apart from its wires and gates.
#[doc(hidden)]
#[derive(Default)]
pub struct Facts<'a> {
    /// `None` for a conversion whose source does not say, as no export may guess.
    pub kind: Option<Kind>,
    /// Lines that say how bits map to wires. They need no escaping in any format.
    pub bit_order: &'a [&'a str],
    pub parameters: Option<&'a Parameters>,
    /// `None` for anyone's circuit.
    pub basis: Option<Basis>,
    pub qubits: usize,
    /// The result bits that the first feedback bits also are, in rising order.
    pub tested_results: &'a [u32],
    /// For a conversion whose source does not give every wire a role: by [`End`], the wires that its
    /// lines `.i` and `.o` list, if it has them. No other list of wires is then written.
    pub only_listed: Option<[Option<&'a [Wire]>; 2]>,
}

/// What the writers ask of a circuit.
#[doc(hidden)]
pub trait Listing {
    fn facts(&self) -> Facts<'_>;
    /// The wires of the input or output bits.
    fn bits(&self, end: End) -> impl Iterator<Item = Wire>;
    fn role(&self, end: End, wire: Wire) -> Role;
    fn ops(&self) -> impl Iterator<Item = Op>;

    /// Further keys of the header: each on a line after `comment`, or without that as entries of JSON.
    fn write_more(&self, _comment: Option<&str>, _out: &mut dyn Write) -> fmt::Result {
        Ok(())
    }

    /// The end whose bits relabelling has moved: the output, or the input of an inverse.
    fn labelled_end(&self) -> End {
        let is_inverse = self.facts().parameters.is_some_and(Parameters::inverse);
        if is_inverse { End::Input } else { End::Output }
    }

    fn labels(&self) -> impl Iterator<Item = Wire> {
        self.bits(self.labelled_end())
    }
}

/// The `bit_order` of the bare permutation.
#[doc(hidden)]
pub const fn permutation_bit_order(inverse: bool) -> &'static [&'static str] {
    const BITS: &str = "state bit n = word*w + i is bit i (0 is least significant) of word w";
    if inverse {
        &[BITS, "state bit n enters on wire labels[n] and leaves on wire n"]
    } else {
        &[BITS, "state bit n enters on wire n and leaves on wire labels[n]"]
    }
}

#[doc(hidden)]
pub fn write(
    listing: &impl Listing,
    format: Format,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    match format {
        Format::Qasm2 => qasm::write(listing, qasm::Version::Two, out),
        Format::Qasm3 => qasm::write(listing, qasm::Version::Three, out),
        Format::QSharp => qsharp::write(listing, out),
        Format::Qc if Needs::of(listing).measurement() => {
            return Err(ExportError::Measurement(format));
        }
        Format::Qc => qc::write(listing, out),
        Format::Json => json::write(listing, out),
    }
    .map_err(|fmt::Error| ExportError::Write)
}

/// What a file has to declare before its gates.
#[derive(Default)]
struct Needs {
    swap: bool,
    ccz: bool,
    reset: bool,
    feedback_bits: u32,
    result_bits: u32,
    readouts: usize,
}

impl Needs {
    fn of(listing: &impl Listing) -> Self {
        let result_bits = listing.facts().tested_results.last().map_or(0, |last| last + 1);
        let mut needs = Self { result_bits, ..Self::default() };
        for op in listing.ops() {
            match op.unconditional() {
                Op::Swap(..) => needs.swap = true,
                Op::Ccz(..) => needs.ccz = true,
                Op::Reset(_) => needs.reset = true,
                Op::Measure { bit, .. } => needs.feedback_bits = needs.feedback_bits.max(bit + 1),
                Op::Readout { bit, .. } => {
                    needs.result_bits = needs.result_bits.max(bit + 1);
                    needs.readouts += 1;
                }
                _ => {}
            }
        }
        needs
    }

    fn measurement(&self) -> bool {
        self.reset || self.feedback_bits > 0 || self.result_bits > 0
    }
}

/// Writes each item between `before` and `after`, with `separator` between items.
fn join(
    out: &mut dyn Write,
    items: impl Iterator<Item = impl fmt::Display>,
    (before, after): (&str, &str),
    separator: &str,
) -> fmt::Result {
    for (position, item) in items.enumerate() {
        let separator = if position == 0 { "" } else { separator };
        write!(out, "{separator}{before}{item}{after}")?;
    }
    Ok(())
}

fn all_wires(listing: &impl Listing) -> impl Iterator<Item = Wire> {
    (0..=Wire::MAX).take(listing.facts().qubits)
}

fn wires_with(listing: &impl Listing, end: End, role: Role) -> impl Iterator<Item = Wire> {
    all_wires(listing).filter(move |&wire| listing.role(end, wire) == role)
}
