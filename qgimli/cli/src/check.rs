//! `qgimli check`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use qgimli_synth::request::{Task, Verdict};

use crate::failure::{Failure, Result};
use crate::flags::Flags;
use crate::input::with_file;
use crate::output::print;
use crate::terminal::watch;

const EXAMPLES: &str = "\
It tries a proof for all inputs first, and else tests random ones. The variant comes from the flags,
and from qgimli's header where they are silent. The exit status is 0 only if the verdict is equal.
Without a proof, random inputs tell nothing of an oracle: --secret supplies a marked input.

Examples:
  qgimli check gimli.qasm
  qgimli check gimli.qasm --prove
  qgimli check gimli.qasm --samples 1000000 --json
  qgimli export --circuit hash --length 1 --rounds 2 -o hash.qasm
  qgimli check hash.qasm --circuit hash --length 1 --rounds 2";

/// Prove or test that a circuit in a file is Gimli, or a mode or oracle of it, and find its output wires
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// OpenQASM 2 or 3, .qc, .tfc, .real or qgimli's JSON; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Write the finding as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags<{ Task::Check as usize }>,
}

impl Check {
    pub fn run(self) -> Result<()> {
        // Bad flags are refused before anything waits for input; others may need the header.
        if self.file == Path::new("-") && std::io::stdin().is_terminal() {
            self.flags.request.variant()?;
        }
        let request = with_file(self.flags.request, Some(&self.file))?;
        let finding = watch(|terminal| request.check(terminal))?;
        let printed = print(&if self.json { finding.json_text() } else { finding.to_string() });
        match printed {
            Ok(()) | Err(Failure::ClosedPipe) if finding.verdict() != Verdict::Equal => {
                Err(Failure::NotEqual)
            }
            printed => printed,
        }
    }
}
