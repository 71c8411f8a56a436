//! Which piece of a variant is drawn.

use super::Request;
use super::flags::Piece;
use super::value::Named;
use crate::write::draw::diagram::Diagram;
use crate::write::draw::{svg, text, wires};
use crate::{Error, Result, Reversible};

const MOST_WIRES: usize = 120;
const MOST_GATES: usize = 400;

/// A small circuit, laid out.
pub struct Drawing(Diagram, Option<String>);

impl Drawing {
    /// Names a flag that has no part in the drawing.
    pub fn note(&self) -> Option<&str> {
        self.1.as_deref()
    }

    /// In box-drawing characters, at most 100 columns wide.
    pub fn text(&self) -> String {
        text::render(&self.0)
    }

    /// As an SVG document.
    pub fn svg(&self) -> String {
        svg::render(&self.0)
    }
}

impl Request {
    /// One T_k, an SP-box or a whole variant.
    ///
    /// # Errors
    ///
    /// Above 120 wires or 400 gates, or as for [`Self::runner`].
    pub fn draw(&self) -> Result<Drawing> {
        let (parameters, basis) = self.variant()?;
        let bit = self.flags.bit;
        let piece = self.flags.piece.unwrap_or(if bit.is_some() { Piece::Tk } else { Piece::All });
        if bit.is_some() && piece != Piece::Tk {
            return Err(Error::input("bit", "applies to --piece tk only"));
        }
        if parameters.swaps() && piece != Piece::All {
            return Err(Error::input("swaps", "applies to --piece all only"));
        }

        let word = parameters.word() as usize;
        let k = bit.unwrap_or(0);
        let (mut circuit, name, bits) = match piece {
            Piece::Tk => (
                Reversible::piece(&parameters, basis, Some(k))?,
                format!("T_k for k = {k}"),
                Some(k..k + 1),
            ),
            Piece::SpBox => {
                (Reversible::piece(&parameters, basis, None)?, "SP-box".to_owned(), Some(0..word))
            }
            Piece::All => (
                Reversible::gimli(&parameters, basis)?,
                format!("Gimli, rounds = {}", parameters.rounds()),
                None,
            ),
        };
        if parameters.inverse() && bits.is_some() {
            circuit = circuit.inverse();
            (circuit.about.parameters, circuit.tuning.is_backwards) = (Some(parameters), true);
        }
        let program = circuit.lower(basis)?;
        let rows = match bits {
            Some(bits) => wires::of_piece(&program, word, bits, parameters.inverse()),
            None => wires::of_variant(&program, word),
        };
        if rows.len() > MOST_WIRES || program.ops().len() > MOST_GATES {
            return Err(Error::input(
                "piece",
                format!(
                    "{} would have {} wires and {} gates, too large to read (the limits are {MOST_WIRES} and \
                 {MOST_GATES}); try a smaller one: --piece tk, --piece sp-box --word 4, or --rounds 1 --word 2",
                    piece.label(),
                    rows.len(),
                    program.ops().len()
                ),
            ));
        }

        let inverse = if parameters.inverse() { ", inverse" } else { "" };
        let title = format!(
            "{name}, word = {word}, {} design, {basis} basis{inverse}",
            parameters.design()
        );
        let of_rounds = ["rounds", "start", "constant", "rotations"];
        let mut given = self.given_flags().map(|flag| flag.name);
        let unused = given.find(|name| piece != Piece::All && of_rounds.contains(name));
        let note = unused.map(|name| {
            format!("--{name} does not show in a piece of one SP-box; see --piece all")
        });
        Ok(Drawing(Diagram::new(title, rows, program.ops()), note))
    }
}
