//! Reads what users bring, as they paste and save it.

mod calls;
mod circuit;
pub(crate) mod decode;
pub(crate) mod states;
pub(crate) mod wires;
