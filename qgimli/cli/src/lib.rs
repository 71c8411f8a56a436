//! The `qgimli` command as a function, so that the Python wheel can carry it too.

#![forbid(unsafe_code)]

mod check;
mod draw;
mod estimate;
mod export;
mod failure;
mod flags;
mod input;
mod layout;
mod output;
mod recover_key;
mod run;
mod security;
mod stats;
mod terminal;
mod verify;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

use failure::Result;

const EXAMPLES: &str = "\
Examples:
  qgimli stats --design paper,compact,shallow
  qgimli export --design compact --swaps -o gimli.qasm
  qgimli draw --piece tk
  qgimli security

Exit status: 0 for success, 1 for a failed check or an I/O error, 2 for a wrong call.";

/// Quantum circuits for the Gimli permutation: count, export, run, check, draw and price them
#[derive(Parser)]
#[command(name = "qgimli", version, after_help = EXAMPLES, max_term_width = 100)]
enum Command {
    Security(security::Security),
    Stats(stats::Stats),
    Export(export::Export),
    Run(run::Run),
    Verify(verify::Verify),
    Check(check::Check),
    Draw(draw::Draw),
    Estimate(estimate::Estimate),
    RecoverKey(recover_key::RecoverKey),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  qgimli completions bash")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

/// Runs the command, whose name is the first argument, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Command::try_parse_from(arguments) {
        Ok(command) => command,
        Err(help_or_error) => {
            // A message that cannot be written has nowhere else to go.
            let _ = help_or_error.print();
            return if help_or_error.use_stderr() { 2 } else { 0 };
        }
    };
    let result = match command {
        Command::Security(security) => security.run(),
        Command::Stats(stats) => stats.run(),
        Command::Export(export) => export.run(),
        Command::Run(run) => run.run(),
        Command::Verify(verify) => verify.run(),
        Command::Check(check) => check.run(),
        Command::Draw(draw) => draw.run(),
        Command::Estimate(estimate) => estimate.run(),
        Command::RecoverKey(recover) => recover.run(),
        Command::Completions { shell } => completions(shell),
    };
    result.map_or_else(failure::Failure::report, |()| 0)
}

fn completions(shell: clap_complete::Shell) -> Result<()> {
    // The generator panics if its writer fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "qgimli", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}
