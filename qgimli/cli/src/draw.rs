//! `qgimli draw`.

use std::path::PathBuf;

use qgimli_synth::request::Task;

use crate::failure::Result;
use crate::flags::Flags;
use crate::output::write_text;
use crate::terminal::remark;

const EXAMPLES: &str = "\
A drawing has at most 120 wires and 400 gates.

Examples:
  qgimli draw --piece tk
  qgimli draw --piece sp-box --word 4 --design compact -o sp-box.svg
  qgimli draw --rounds 1 --word 2";

/// Draw one T_k, an SP-box or a small variant
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Draw {
    /// [default: text, unless FILE ends in .svg]
    #[arg(long, value_parser = ["text", "svg"])]
    format: Option<String>,
    /// Write to FILE, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<{ Task::Draw as usize }>,
}

impl Draw {
    pub fn run(self) -> Result<()> {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        let format = self.format.as_deref().or(extension);
        let drawing = self.flags.request.draw()?;
        drawing.note().into_iter().for_each(|note| remark("note", note));
        let is_svg = format.is_some_and(|name| name.eq_ignore_ascii_case("svg"));
        write_text(self.output.as_deref(), &if is_svg { drawing.svg() } else { drawing.text() })
    }
}
