//! The paper's pieces as slices of a circuit's gates.

use crate::{Gate, Netlist, Wire};

/// The pieces of the `paper` design. Each is `None` for an index out of range, and for the other
/// designs, or with `layers = true`, where the gates are interleaved.
/// Rounds count from 0 in the forward direction; an inverse
/// gives the gates that undo that piece.
///
/// ```
/// use qgimli::GIMLI;
///
/// assert_eq!(GIMLI.t_k(0, 0, 0).map(<[_]>::len), Some(11));
/// assert_eq!(GIMLI.sp_box(0, 0).map(<[_]>::len), Some(340));
/// assert_eq!(GIMLI.round(24), None);
/// ```
impl Netlist {
    /// The gates of one round: four SP-boxes and any constant.
    pub const fn round(&self, round: usize) -> Option<&'static [Gate]> {
        let rounds = self.tables.pieces[0];
        if round >= rounds.len().saturating_sub(1) {
            return None;
        }
        Some(self.forward_slice(rounds[round], rounds[round + 1]))
    }

    /// The wire of a state bit after the first `rounds` rounds, from 0 to all of them, before any swap gates.
    pub const fn label_after(&self, rounds: usize, bit: usize) -> Option<Wire> {
        let parameters = self.parameters();
        if self.round(rounds.saturating_sub(1)).is_none() || bit >= parameters.state_bits() {
            return None;
        }
        // A table would be linked with every netlist, so the bit is traced back through the rounds.
        let (length, (x_by, y_by)) = (parameters.word() as usize, parameters.rotations());
        let (mut row, mut column, mut place) = (bit / length / 4, bit / length % 4, bit % length);
        let mut round = rounds;
        while round > 0 {
            round -= 1;
            if row == 0 {
                column ^= [1, 0, 2, 0][(parameters.start() as usize - round) % 4];
            }
            row = 2 - row;
            place = (place + length - [x_by, y_by, 0][row] as usize) % length;
        }
        Some(((4 * row + column) * length + place) as Wire)
    }

    /// The gates of the SP-box on one of the four columns.
    pub const fn sp_box(&self, round: usize, column: usize) -> Option<&'static [Gate]> {
        self.bits(round, column, 0, self.parameters().word() as usize)
    }

    /// The gates of T_k, which updates bit `k` of an SP-box. As in the paper, `k` = 0 is the most
    /// significant bit.
    pub const fn t_k(&self, round: usize, column: usize, k: usize) -> Option<&'static [Gate]> {
        self.bits(round, column, k, k.saturating_add(1))
    }

    const fn bits(
        &self,
        round: usize,
        column: usize,
        first: usize,
        end: usize,
    ) -> Option<&'static [Gate]> {
        let [rounds, bits] = self.tables.pieces;
        if self.round(round).is_none() || column >= 4 || end >= bits.len() {
            return None;
        }
        let start = rounds[round] + column * bits[bits.len() - 1];
        Some(self.forward_slice(start + bits[first], start + bits[end]))
    }

    const fn forward_slice(&self, start: usize, end: usize) -> &'static [Gate] {
        let gates = self.gates();
        let skipped = if self.parameters().inverse() { gates.len() - end } else { start };
        gates.split_at(skipped).1.split_at(end - start).0
    }
}
