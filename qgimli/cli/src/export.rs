//! `qgimli export`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use qgimli_synth::Format;
use qgimli_synth::request::Task;

use crate::failure::{Failure, Result};
use crate::flags::Flags;
use crate::input::{GIVE_A_DASH, refuse_unread_input, with_file};
use crate::output::write_with;
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  qgimli export --swaps -o gimli.qasm
  qgimli export gimli.qasm --format qc
  qgimli export --design compact --basis folded --format qc
  qgimli export --rounds 8 --word 16 --format qsharp -o Gimli.qs";

/// Write a circuit for Qiskit, Cirq, tket, PyZX or Q#
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// Convert the circuit in this file instead; - is standard input
    #[arg(value_name = "INPUT")]
    file: Option<PathBuf>,
    /// [default: qasm2, unless FILE ends in .qasm3, .qs, .qc or .json]
    #[arg(long, value_parser = formats())]
    format: Option<Format>,
    /// Write to FILE, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<{ Task::Export as usize }>,
}

impl Export {
    pub fn run(self) -> Result<()> {
        if self.file.is_none() {
            refuse_unread_input(GIVE_A_DASH)?;
        }
        // Remarks follow the text, where a reader of a terminal sees them.
        let terminal = Terminal::holding_remarks();
        let program = with_file(self.flags.request, self.file.as_deref())?.program(&terminal)?;
        let named = || format_of(self.output.as_deref()?);
        let format = self.format.or_else(named).unwrap_or(Format::Qasm2);
        // A failed write is reported by `write_with`, so what is left is the wrong format.
        write_with(self.output.as_deref(), |out| {
            program.export(format, out).map_err(|error| Failure::WrongCall(error.to_string()))
        })?;
        terminal.release();
        Ok(())
    }
}

fn format_of(path: &Path) -> Option<Format> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "qs" => Some(Format::QSharp),
        name => Format::from_name(name),
    }
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| Format::from_name(&name).ok_or("no such format"))
}
