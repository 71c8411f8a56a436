//! Runs things at run time: the definition on integers, gates on lanes, and amplitudes.

mod calls;
pub(crate) mod engine;
pub(crate) mod integers;
pub(crate) mod lanes;
pub(crate) mod product;
mod program;
pub(crate) mod runner;
