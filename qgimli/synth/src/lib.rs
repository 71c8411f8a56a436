//! Build a construction on the Gimli permutation as a quantum circuit, prove it, and price Grover's search on it.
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
#[doc(hidden)]
pub use simulate::runner::Runner;
