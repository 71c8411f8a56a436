//! One SP-box as a call of a builder.

use qgimli_core::{Design, Wire};
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::permutation::arguments::{redesigned, with_rounds};
use qgimli_generator::permutation::design::{self, Recipe};

use super::reversible::check_length;
use super::{Builder, Handle};
use crate::{Permutation, Result, Reversible};

impl Builder {
    /// Takes the words x, y and z of one column, which are then spent, and returns the column after the
    /// rotations and the SP-box, with no swap between columns and no constant. `inverse` undoes that.
    /// It places the gates of `compact`, which are first proved within a round.
    pub fn sp_box(&mut self, column: &[Handle], inverse: bool) -> Result<Vec<Handle>> {
        let variant =
            redesigned(&with_rounds(&self.calls.parameters, 1, 1), (Design::Compact, None));
        let word = variant.word() as usize;
        check_length("column", column.len(), 3 * word)?;
        Permutation::new(&variant)?;

        // A design counts bits from the most significant, after the rotations.
        let wires = |(row, rotation): (usize, u32)| {
            (0..word).map(move |i| (row * word + word - 1 - (i + rotation as usize) % word) as Wire)
        };
        let (x_by, y_by) = variant.rotations();
        let inputs = [(0, x_by), (1, y_by), (2, 0)].into_iter().flat_map(wires).collect();
        let outputs = [(2, 0), (1, 0), (0, 0)].into_iter().flat_map(wires).collect();
        let circuit = Reversible {
            steps: design::sp_box(&variant, Recipe::PLAIN).steps,
            interface: Interface::clean(3 * word, inputs, outputs),
            ..Reversible::new(0)?
        };
        self.place_flat(if inverse { circuit.inverse() } else { circuit }, column)
    }
}
