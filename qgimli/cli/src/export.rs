//! `qgimli export`.

use std::path::PathBuf;

use qgimli_synth::{End, Format, Program, Role};

use crate::failure::{Failure, Result};
use crate::output::{remark, write_with};
use crate::subject::{Kind, Subject};
use crate::variant::{Variant, choice};

const EXAMPLES: &str = "\
Examples:
  qgimli export --swaps -o gimli.qasm
  qgimli export --design compact --basis folded --format qc
  qgimli export --rounds 8 --word 16 --format qsharp -o Gimli.qs";

/// Write a circuit for Qiskit, Cirq, tket, PyZX or Q#
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// [default: qasm2, unless FILE ends in .qs, .qc or .json]
    #[arg(long, value_parser = choice(Format::ALL, Format::name))]
    format: Option<Format>,
    /// Write to FILE, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    variant: Variant,
    #[command(flatten)]
    subject: Subject,
}

impl Export {
    pub fn run(self) -> Result<()> {
        let (parameters, basis) = self.variant.one()?;
        let program = self.subject.program(&parameters, basis)?;
        let format = self.format.unwrap_or(
            match self.output.as_ref().and_then(|path| path.extension()?.to_str()) {
                Some("qs") => Format::QSharp,
                Some("qc") => Format::Qc,
                Some("json") => Format::Json,
                _ => Format::Qasm2,
            },
        );
        // A failed write is reported by `write_with`, so what is left is the wrong format.
        write_with(self.output.as_deref(), |out| {
            program.export(format, out).map_err(|error| Failure::WrongCall(error.to_string()))
        })?;
        remark_on_wires(&program, self.subject.kind(), parameters.inverse());
        self.subject.warn_if_ambiguous()
    }
}

fn remark_on_wires(program: &Program, kind: Kind, inverse: bool) {
    let (labels, end, side) = if inverse {
        (program.inputs(), End::Input, "input")
    } else {
        (program.outputs(), End::Output, "output")
    };
    let is_identity = labels.iter().enumerate().all(|(bit, &wire)| usize::from(wire) == bit);
    if !is_identity && matches!(kind, Kind::Permutation | Kind::Hash | Kind::Cipher) {
        let remedy =
            if kind == Kind::Permutation { "; add --swaps to have it on wire n" } else { "" };
        remark(
            "note",
            format!(
                "{side} bit n is on wire labels[n], as listed at the top of the export{remedy}"
            ),
        );
    }
    let dirty = program.roles(end).into_iter().filter(|&role| role == Role::Dirty).count();
    if dirty > 0 {
        let meaning = if inverse {
            "must hold what the forward circuit left there"
        } else {
            "end entangled with the state"
        };
        remark("note", format!("{dirty} dirty wires {meaning}"));
    }
}
