//! `qgimli estimate`.

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::layout::LayoutFlags;
use crate::terminal::watch;

const EXAMPLES: &str = "\
Without data it makes up its own, and says what it assumed.

Examples:
  qgimli estimate --circuit key-search --maxdepth 2^40 --latex
  qgimli estimate --circuit preimage --design compact --basis folded --maxdepth none --json
  qgimli estimate --key-bits 128 --oracle-depth 2816 --oracle-width 1665 --oracle-gates 445376";

/// Price Grover's search for a key or a preimage, counted from the real oracle
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Estimate {
    #[command(flatten)]
    flags: Flags<{ Task::Estimate as usize }>,
    #[command(flatten)]
    layout: LayoutFlags,
}

impl Estimate {
    pub fn run(self) -> Result<()> {
        self.layout.print(&watch(|terminal| self.flags.request.estimate(terminal))?)
    }
}
