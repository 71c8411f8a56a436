//! Build a construction on the Gimli permutation as a quantum circuit, prove it, and price Grover's search on it.
//!
//! A [`Builder`] takes calls and gives a [`Program`], which can [`check`](Program::check),
//! [`estimate`](Program::estimate) and [`export`](Program::export) itself. This is the key search
//! of an Even-Mansour cipher, with one key of 128 bits and one known block:
//!
//! ```
//! use qgimli_synth::attack::bits;
//! use qgimli_synth::{Arguments, Basis, Builder};
//!
//! let (plaintext, ciphertext) = ([7; 48], [9; 48]);
//! let parameters = Arguments::new().with("design", "compact")?.resolve()?;
//! let mut builder = Builder::new(&parameters, Basis::Measured)?;
//! let (key, state) = (builder.input(128)?, builder.zeros(384)?);
//! builder.xor_bits(&state, &bits(&plaintext))?;
//! builder.xor(&state[..128], &key)?;
//! let state = builder.gimli(&state)?;
//! builder.xor(&state[..128], &key)?;
//! let oracle = builder.oracle(&state, &bits(&ciphertext))?;
//!
//! assert!(oracle.check()?.is_proved());
//! assert_eq!(oracle.estimate(None)?.cost.log2_gates.round(), 81.0);
//! # Ok::<(), qgimli_synth::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod attack;
mod bits;
mod builder;
pub mod check;
#[cfg(test)]
#[path = "../../../tests/witness/dense.rs"]
mod dense;
mod error;
mod program;
mod progress;
mod read;
#[doc(hidden)]
pub mod request;
mod search;
mod simulate;
#[cfg(test)]
#[path = "../../../tests/witness/sparse.rs"]
mod sparse;
#[cfg(test)]
mod tests;
mod write;

use builder::reversible::Reversible;
pub use builder::{Builder, Handle};
pub use error::Error;
use error::Result;
pub use program::Program;
#[doc(hidden)]
pub use program::export::Entry;
pub use progress::{Observer, Remark, Silent};
#[doc(no_inline)]
pub use qgimli_core::export::{End, ExportError, Format, Kind, Role};
#[doc(no_inline)]
pub use qgimli_core::{Basis, Design, Gate, Minimize, Op, Parameters, Resources, Wire};
use qgimli_generator::Permutation;
#[doc(hidden)]
pub use qgimli_generator::stop::stop_this_thread_on;
pub use qgimli_generator::{ArgumentError, Arguments, MAX_WIRES};
pub use search::calls::OracleOptions;
#[doc(hidden)]
pub use simulate::runner::Runner;
