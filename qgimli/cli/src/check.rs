//! `qgimli check`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use qgimli_synth::request::{Task, Verdict};

use crate::failure::{Failure, Result};
use crate::flags::Flags;
use crate::input::{circuit_in, with_file};
use crate::output::print;
use crate::terminal::watch;

const EXAMPLES: &str = "\
The verdict is equal only after a proof for all inputs, and only then is the exit status 0.

The function comes from the flags, and where they are silent from --against or the file's header.
The wires come whole from the first of: --find-wires; --inputs, --outputs and --msb-first; --against;
our circuit of --design; the header; the lines .i and .o; or else the first wires, in order.

Examples:
  qgimli check gimli.qasm
  qgimli export --swaps -o original.qasm
  qgimli check gimli.qasm --against original.qasm
  qgimli check gimli.qasm --find-wires --json
  qgimli export --circuit hash --length 1 --rounds 2 -o hash.qasm
  qgimli check hash.qasm";

/// Prove that a circuit in a file is Gimli, or a mode or oracle of it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// OpenQASM 2 or 3, .qc, .tfc, .real or qgimli's JSON; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// An export of qgimli's, whose header gives the function and the wires
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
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
        let mut request = self.flags.request;
        if let Some(path) = &self.against {
            if path == "-" && self.file == *path {
                let problem =
                    "--against is -, but standard input can hold only one of the two circuits";
                return Err(Failure::WrongCall(problem.to_owned()));
            }
            request = request.against(circuit_in(path)?);
        }
        let request = with_file(request, Some(&self.file))?;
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
