//! `qgimli stats`.

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::layout::LayoutFlags;
use crate::terminal::watch;

const EXAMPLES: &str = "\
Lists and ranges give one row each; a range includes both ends.

Examples:
  qgimli stats --json
  qgimli stats --design paper,compact --basis toffoli,folded
  qgimli stats --rounds 1..24 --csv
  qgimli stats --circuit hash --length 32 --latex";

/// Count the gates and depths of the circuit that export writes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Stats {
    #[command(flatten)]
    flags: Flags<{ Task::Stats as usize }>,
    #[command(flatten)]
    layout: LayoutFlags,
}

impl Stats {
    pub fn run(self) -> Result<()> {
        self.layout.print(watch(|terminal| self.flags.request.stats(terminal))?)
    }
}
