//! `qgimli._native`: keywords in, plain values out. The package beside it makes objects of them.

#![cfg(feature = "extension")]

mod builder;
mod errors;
mod keywords;
mod program;
mod states;
mod tasks;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        builder::Builder,
        keywords::keyword_names,
        program::Program,
        states::{Evaluator, pack},
        tasks::{check, command, draw, recover_key, report, report_of_named, verify},
    };

    #[pymodule_export]
    const MOST_BYTES: usize = qgimli_synth::Program::MOST_BYTES;
    #[pymodule_export]
    const VARIANT: &[&str] = qgimli_synth::Arguments::NAMES;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
