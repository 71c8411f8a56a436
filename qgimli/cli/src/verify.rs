//! `qgimli verify`.

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::input::refuse_unread_input;
use crate::output::print;
use crate::terminal::watch;

const EXAMPLES: &str = "\
Examples:
  qgimli verify --samples 10000
  qgimli verify --design compact --basis folded --samples 1000
  qgimli verify --circuit cipher --length 17 --samples 100";

/// Prove the circuit that export writes, and run random inputs through its gates
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    #[command(flatten)]
    flags: Flags<{ Task::Verify as usize }>,
}

impl Verify {
    pub fn run(self) -> Result<()> {
        refuse_unread_input(
            "verify proves what qgimli builds; to prove the circuit there, run qgimli check -",
        )?;
        let passed = watch(|terminal| self.flags.request.verify(terminal))?;
        print(&(passed.join("\n") + "\n"))
    }
}
