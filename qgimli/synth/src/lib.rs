//! The generator behind `gimli_circuit!` and the `qgimli` command.
//!
//! - [`Arguments`] checks a variant's parameters, and [`Permutation`] builds and proves it.
#![cfg_attr(
    feature = "circuits",
    doc = "- [`Program`] is a circuit in one basis, to count, simulate or export."
)]
#![cfg_attr(
    feature = "lowering",
    doc = "- [`Builder`] composes your own construction, query or oracle from calls of Gimli."
)]
#![cfg_attr(
    feature = "attacks",
    doc = "- [`attack`] has Gimli-Hash, Gimli-Cipher, Grover's search on them, and its cost."
)]
#![cfg_attr(
    feature = "requests",
    doc = "- [`check`] tells whether any circuit is Gimli.",
    doc = "- [`request`] takes the command's flags, and gives a circuit, a table or a verdict."
)]
#![forbid(unsafe_code)]
// Each stage holds a few items that only later ones call.
#![cfg_attr(not(feature = "requests"), allow(dead_code))]

mod error;
mod permutation;
mod stop;
#[cfg(test)]
mod tests;
mod text;

use error::Result;
pub use error::{ArgumentError, Error, MAX_WIRES};
pub use permutation::Permutation;
pub use permutation::arguments::Arguments;
pub use qgimli_core::{
    Basis, Conditional, Design, Gate, Minimize, Op, Parameters, Resources, Wire, simulate,
};
#[doc(hidden)]
pub use stop::stop_this_thread_on;

#[cfg(feature = "circuits")]
mod circuit;
#[cfg(feature = "lowering")]
mod progress;
#[cfg(feature = "lowering")]
mod simulate;
#[cfg(all(test, feature = "lowering"))]
#[path = "../tests/witness/sparse.rs"]
mod sparse;
#[cfg(feature = "lowering")]
pub use {
    circuit::builder::{Builder, Handle},
    progress::{Observer, Remark, Silent},
    simulate::runner::Runner,
};
#[cfg(feature = "circuits")]
pub use {
    circuit::program::Program,
    qgimli_core::export::{End, ExportError, Format, Kind, Role},
};

#[cfg(feature = "circuits")]
use circuit::compose::Reversible;
#[cfg(feature = "circuits")]
#[doc(hidden)]
pub use circuit::export::Entry;

#[cfg(feature = "attacks")]
pub mod attack;
#[cfg(feature = "attacks")]
mod bits;
#[cfg(feature = "attacks")]
mod search;

#[cfg(feature = "requests")]
pub mod check;
#[cfg(all(test, feature = "requests"))]
#[path = "../tests/witness/dense.rs"]
mod dense;
#[cfg(feature = "requests")]
mod read;
#[cfg(feature = "requests")]
pub mod request;
#[cfg(feature = "requests")]
mod write;
