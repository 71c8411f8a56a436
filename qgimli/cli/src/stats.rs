//! `qgimli stats`.

use std::path::PathBuf;

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::input::{GIVE_A_DASH, refuse_unread_input, with_file};
use crate::layout::LayoutFlags;
use crate::terminal::watch;

const EXAMPLES: &str = "\
Lists and ranges give one row each; a range includes both ends.

Examples:
  qgimli stats --json
  qgimli stats gimli.qasm
  qgimli stats --design paper,compact --basis toffoli,folded
  qgimli stats --rounds 1..24 --csv
  qgimli stats --circuit hash --length 32 --latex";

/// Count the gates and depths of the circuit that export writes, or of any in a file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Stats {
    /// Count the circuit in this file instead; - is standard input
    file: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<{ Task::Stats as usize }>,
    #[command(flatten)]
    layout: LayoutFlags,
}

impl Stats {
    pub fn run(self) -> Result<()> {
        if self.file.is_none() {
            refuse_unread_input(GIVE_A_DASH)?;
        }
        let request = with_file(self.flags.request, self.file.as_deref())?;
        self.layout.print(watch(|terminal| request.stats(terminal))?)
    }
}
