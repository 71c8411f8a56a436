//! Results as text: tables and drawings. Circuits are written by `qgimli_core::export`.

pub(crate) mod column;
pub(crate) mod draw;
mod escape;
pub(crate) mod json;
mod latex;
mod named;
pub(crate) mod report;
pub(crate) mod table;
pub(crate) mod table_builder;
