//! Runs things at run time: the definition on integers, gates on lanes, and amplitudes.

pub(crate) mod integers;
pub(crate) mod product;
pub(crate) mod runner;
#[cfg(test)]
pub(crate) mod sparse;
