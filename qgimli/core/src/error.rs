//! Why a circuit refused its input.

use core::fmt;

use crate::{Op, Wire};

/// Input that a circuit cannot take. The call that returns one has changed nothing.
///
/// ```
/// # use qgimli_core::{Gate, simulate};
/// let error = simulate(&[Gate::X { target: 4 }], &mut [0; 2]).unwrap_err();
/// assert_eq!(error.to_string(), "got 2 wires, but the circuit needs 5");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A wire slice has the wrong length.
    #[non_exhaustive]
    WireCount {
        /// The length of the slice.
        given: usize,
        /// The length that the circuit needs.
        needed: usize,
    },
    /// A state word has a bit set above the variant's word length.
    #[non_exhaustive]
    WordTooWide {
        /// The word's position in its state.
        index: usize,
        /// The word.
        value: u64,
        /// The word length in bits.
        word: u32,
    },
    /// There are more states than a lane has bits.
    #[non_exhaustive]
    TooManyStates {
        /// The number of states.
        given: usize,
        /// The number of bits in a lane.
        most: usize,
    },
    /// The inverse of a `shallow` circuit was given states without the ancillas that go with them.
    NeedsAncillas,
    /// A gate names one wire twice, so it is not reversible or no gate.
    #[non_exhaustive]
    RepeatedWire {
        /// The gate's position.
        index: usize,
        /// The wire.
        wire: Wire,
    },
    /// The type of the words is too small for the variant's.
    #[non_exhaustive]
    WordTypeTooSmall {
        /// The bits of the type.
        bits: u32,
        /// The word length in bits.
        word: u32,
    },
    /// An operation is no [`Gate`](crate::Gate).
    #[non_exhaustive]
    NotReversible {
        /// The operation.
        op: Op,
    },
    /// An operation to be counted names a wire or a feedback bit that is not there.
    #[non_exhaustive]
    OutOfRange {
        /// The operation.
        op: Op,
        /// The wires that there are.
        qubits: usize,
        /// The feedback bits that there are.
        bits: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { op, qubits, bits } => {
                write!(f, "`{op}` does not fit {qubits} wires and {bits} feedback bits")
            }
            Self::WireCount { given, needed } => {
                write!(f, "got {given} wires, but the circuit needs {needed}")
            }
            Self::WordTooWide { index, value, word } => {
                write!(
                    f,
                    "state word {index} is {value:#x}, but words of this variant have {word} bits"
                )
            }
            Self::TooManyStates { given, most } => {
                write!(f, "got {given} states, but a lane holds at most {most}")
            }
            Self::RepeatedWire { index, wire } => {
                write!(f, "gate {index} names wire {wire} twice, but its wires must differ")
            }
            Self::WordTypeTooSmall { bits, word } => {
                write!(f, "got words of {bits} bits, but words of this variant have {word}")
            }
            Self::NotReversible { op } => {
                write!(f, "got `{op}`, but a reversible gate is x, cx, ccx or swap")
            }
            Self::NeedsAncillas => f.write_str(
                "got states alone, but the inverse of a shallow circuit also reads the ancillas; \
                 evaluate it on the wires that the forward circuit left",
            ),
        }
    }
}

impl core::error::Error for Error {}
