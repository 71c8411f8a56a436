//! The generator behind `gimli_circuit!` and the `qgimli` command.
//!
//! - [`Arguments`] checks a variant's parameters, and [`Permutation`] builds and proves it.
#![cfg_attr(
    feature = "lowering",
    doc = "- [`Circuit`] composes circuits and makes oracles; [`Program`] is one in a basis, to count, simulate or export."
)]
#![cfg_attr(
    feature = "attacks",
    doc = "- [`attack`] has Gimli-Hash, Gimli-Cipher, Grover's search on them, and its cost."
)]
#![forbid(unsafe_code)]

mod arguments;
mod build;
mod count;
mod definition;
mod design;
mod error;
mod permutation;
mod prove;
mod schedule;
mod step;

pub use arguments::{ArgumentError, Arguments};
pub use error::{Error, MAX_WIRES};
pub use permutation::Permutation;
pub use qgimli_core::{Basis, Design, Gate, Op, Parameters, Resources, Wire, simulate};

#[cfg(feature = "attacks")]
pub mod attack;
#[cfg(feature = "lowering")]
mod compose;
#[cfg(feature = "lowering")]
mod lower;
#[cfg(feature = "lowering")]
mod pieces;
#[cfg(feature = "lowering")]
mod program;
#[cfg(feature = "lowering")]
mod runner;
#[cfg(feature = "lowering")]
mod sparse;

#[cfg(feature = "lowering")]
pub use {
    compose::Circuit,
    program::Program,
    qgimli_core::export::{End, ExportError, Format, Role},
    runner::Runner,
};
