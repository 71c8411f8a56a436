//! What `gimli_circuit!` runs: it builds, proves, schedules and counts a variant of the permutation.
//!
//! This crate is internal to qgimli, and any release may change it. To build circuits at run time,
//! use `qgimli-synth`.
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "only qgimli's own crates call it")]

#[cfg(feature = "clifford-t")]
pub mod circuit;
#[cfg(all(test, feature = "clifford-t"))]
#[path = "../../../tests/witness/dense.rs"]
mod dense;
mod error;
pub mod permutation;
pub mod stop;
#[cfg(test)]
mod tests;
pub mod text;

use error::Result;
pub use error::{ArgumentError, Error, MAX_WIRES, check_wires};
pub use permutation::Permutation;
pub use permutation::arguments::Arguments;
pub use qgimli_core::export::{End, Role};
pub use qgimli_core::{Basis, Gate, Minimize, Op, Parameters, Resources, Wire};
