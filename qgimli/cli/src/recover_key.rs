//! `qgimli recover-key`.

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::output::print;

const USAGE: &str = "\
--secret is the capacity: bytes 16 to 47 of the state that encrypts the first block.
A state that does not lead back to the nonce is refused.";

/// Go from the state that a state search found back to the key
#[derive(clap::Args)]
#[command(after_help = USAGE)]
pub struct RecoverKey {
    #[command(flatten)]
    flags: Flags<{ Task::RecoverKey as usize }>,
}

impl RecoverKey {
    pub fn run(self) -> Result<()> {
        let key = self.flags.request.recover_key()?;
        print(&(key.map(|byte| format!("{byte:02x}")).concat() + "\n"))
    }
}
