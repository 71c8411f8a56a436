//! `qgimli security`.

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::layout::LayoutFlags;
use crate::terminal::watch;

const EXAMPLES: &str = "\
Examples:
  qgimli security
  qgimli security --rounds 8 --maxdepth 2^64 --json";

/// The cheapest generic attacks on Gimli-Cipher and Gimli-Hash, beside NIST's thresholds
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Security {
    #[command(flatten)]
    flags: Flags<{ Task::Security as usize }>,
    #[command(flatten)]
    layout: LayoutFlags,
}

impl Security {
    pub fn run(self) -> Result<()> {
        self.layout.print(watch(|terminal| self.flags.request.security(terminal))?)
    }
}
