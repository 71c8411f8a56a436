//! Reads what users bring, as they paste and save it.

pub(crate) mod decode;
pub(crate) mod states;
