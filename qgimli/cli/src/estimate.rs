//! `qgimli estimate`.

use std::path::PathBuf;

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::input::{refuse_unread_input, with_file};
use crate::layout::LayoutFlags;
use crate::terminal::watch;

const EXAMPLES: &str = "\
Without data it makes up its own, and says what it assumed.

Examples:
  qgimli estimate --circuit state-search --filter-bits 16 --maxdepth 2^40 --latex
  qgimli estimate --circuit preimage --design compact --basis folded --maxdepth none --json
  qgimli estimate --key-bits 128 --oracle-depth 2000 --oracle-width 1000 --oracle-gates 300000";

/// Price Grover's search for a key, a state or a preimage, counted from the real oracle
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Estimate {
    /// Price the oracle in this file; - is standard input
    #[arg(long, value_name = "FILE")]
    oracle_file: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<{ Task::Estimate as usize }>,
    #[command(flatten)]
    layout: LayoutFlags,
}

impl Estimate {
    pub fn run(self) -> Result<()> {
        if self.oracle_file.is_none() {
            refuse_unread_input("to price the oracle there, give --oracle-file -")?;
        }
        let request = with_file(self.flags.request, self.oracle_file.as_deref())?;
        self.layout.print(watch(|terminal| request.estimate(terminal))?)
    }
}
