//! `qgimli draw`.

mod diagram;
mod svg;
mod text;
mod wires;

use std::path::PathBuf;

use qgimli_synth::Circuit;

use crate::failure::{Result, wrong_call};
use crate::output::write_text;
use crate::variant::Variant;
use diagram::Diagram;

const MOST_WIRES: usize = 120;
const MOST_GATES: usize = 400;

const EXAMPLES: &str = "\
A drawing has at most 120 wires and 400 gates.

Examples:
  qgimli draw --piece tk
  qgimli draw --piece sp-box --word 4 --design compact -o sp-box.svg
  qgimli draw --rounds 1 --word 2";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Piece {
    /// The gates that update one bit of an SP-box
    #[value(alias = "t-k", alias = "t_k")]
    Tk,
    /// One SP-box
    #[value(alias = "spbox")]
    SpBox,
    /// The whole variant
    All,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Svg,
}

/// Draw one T_k, an SP-box or a small variant
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Draw {
    /// What to draw [default: all; tk with --bit]
    #[arg(long)]
    piece: Option<Piece>,
    /// The k of T_k; 0 is the most significant bit [default: 0]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    bit: Option<usize>,
    /// [default: text, unless FILE ends in .svg]
    #[arg(long)]
    format: Option<Format>,
    /// Write to FILE, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    variant: Variant,
}

impl Draw {
    pub fn run(self) -> Result<()> {
        let (parameters, basis) = self.variant.one()?;
        let piece = self.piece.unwrap_or(if self.bit.is_some() { Piece::Tk } else { Piece::All });
        if self.bit.is_some() && piece != Piece::Tk {
            return wrong_call("--bit applies to --piece tk only");
        }
        if parameters.swaps() && piece != Piece::All {
            return wrong_call("--swaps applies to --piece all only");
        }

        let (word, k) = (parameters.word() as usize, self.bit.unwrap_or(0));
        let (mut circuit, name, bits) = match piece {
            Piece::Tk => {
                (Circuit::t_k(&parameters, k)?, format!("T_k for k = {k}"), Some(k..k + 1))
            }
            Piece::SpBox => (Circuit::sp_box(&parameters)?, "SP-box".to_owned(), Some(0..word)),
            Piece::All => (
                Circuit::gimli(&parameters, basis)?,
                format!("Gimli, rounds = {}", parameters.rounds()),
                None,
            ),
        };
        if parameters.inverse() && bits.is_some() {
            circuit = circuit.inverse();
        }
        let program = circuit.lower(basis)?;
        let rows = match bits {
            Some(bits) => wires::of_piece(&program, word, bits, parameters.inverse()),
            None => wires::of_variant(&program, word),
        };
        if rows.len() > MOST_WIRES || program.ops().len() > MOST_GATES {
            return wrong_call(format!(
                "this drawing would have {} wires and {} gates, too large to read (the limits are {MOST_WIRES} and \
                 {MOST_GATES}); try a smaller one: --piece tk, --piece sp-box --word 4, or --rounds 1 --word 2",
                rows.len(),
                program.ops().len()
            ));
        }

        let inverse = if parameters.inverse() { ", inverse" } else { "" };
        let title = format!(
            "{name}, word = {word}, {} design, {basis} basis{inverse}",
            parameters.design()
        );
        let diagram = Diagram::new(title, rows, program.ops());
        let wants_svg = self
            .output
            .as_ref()
            .and_then(|path| path.extension())
            .is_some_and(|end| end.eq_ignore_ascii_case("svg"));
        let picture =
            match self.format.unwrap_or(if wants_svg { Format::Svg } else { Format::Text }) {
                Format::Text => text::render(&diagram),
                Format::Svg => svg::render(&diagram),
            };
        write_text(self.output.as_deref(), &picture)
    }
}
