//! The SP-box's T-function and its bits as circuits of their own.

use std::ops::Range;

use qgimli_core::Parameters;
use qgimli_core::export::Role;

use crate::permutation::design;
use crate::{Circuit, Error, Permutation};

/// In both pieces, wire `word * n + k` is bit `k` of x, y or z (`n` = 0, 1, 2) after the
/// rotations, with `k` = 0 the most significant bit. Output bit `word * n + k` is its updated
/// value. `inverse` and `swaps` play no part.
impl Circuit {
    /// The gates of one SP-box, before scheduling.
    ///
    /// # Errors
    ///
    /// As for [`Permutation::new`], which proves them.
    pub fn sp_box(parameters: &Parameters) -> Result<Self, Error> {
        Self::piece(parameters, 0..parameters.word() as usize)
    }

    /// The gates that update bit `k` in an SP-box.
    ///
    /// # Errors
    ///
    /// If there is no such bit, or as for [`Self::sp_box`].
    pub fn t_k(parameters: &Parameters, k: usize) -> Result<Self, Error> {
        let last = parameters.word() as usize - 1;
        if k > last {
            return Err(Error::input("bit", format!("is {k}, but must be from 0 to {last}")));
        }
        Self::piece(parameters, k..k + 1)
    }

    fn piece(parameters: &Parameters, bits: Range<usize>) -> Result<Self, Error> {
        Permutation::new(parameters)?;
        let sp_box = design::sp_box(parameters, design::Order::Toffoli);
        let mut piece = Self::new(3 * sp_box.word)?;
        piece.add_ancillas(sp_box.fresh_wires())?;
        for step in &sp_box.steps[sp_box.bit_starts[bits.start]..sp_box.bit_starts[bits.end]] {
            piece.push(step.gate)?;
        }
        for (input, &output) in sp_box
            .outputs
            .iter()
            .enumerate()
            .filter(|(input, _)| bits.contains(&(input % sp_box.word)))
        {
            piece.ends.after[input] = Role::Dirty;
            piece.ends.outputs[input] = output;
        }
        Ok(piece)
    }
}
