//! Small circuits as pictures.

pub(crate) mod diagram;
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod wires;
