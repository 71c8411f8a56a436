//! Undoes Gimli on many states at once.
//!
//! Backwards, each bit of a word waits for the bits below it. Bit-sliced, that chain is walked
//! once for 64 states, and the four columns share a vector. All is inlined so that it gets the
//! caller's vector instructions, but not in a debug build, where that would triple the stack.

use core::array::from_fn;

use crate::{Lane, Parameters, Wide, Wiring, Word};

/// One bit of one row, in each column.
type Columns = Wide<4>;
type Rows = [[Columns; 64]];

/// Undoes the forward permutation, whatever `inverse` says. The words must fit.
#[doc(hidden)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unpermute_many<W: Word>(parameters: &Parameters, states: &mut [[W; 12]]) {
    let word = parameters.word() as usize;
    // Nested arrays or a tuple would be built and then copied in a debug build.
    let mut buffers = [Columns::ZERO; 2 * 3 * 64];
    let mut wires = [0_u64; 12 * 64];
    let wires = &mut wires[..12 * word];
    // A forward circuit takes its input, and an inverse leaves its output, in plain order.
    let [forward, inverse] = [false, true].map(|inverse| parameters.with_inverse(inverse));
    let wiring = |parameters| Wiring { parameters, qubits: 12 * word, labels: &[] };
    for batch in states.chunks_mut(64) {
        // `expect` would link the error's `Debug` into firmware.
        let loaded = wiring(&forward).load(batch, wires);
        assert!(loaded.is_ok(), "the words fit");
        let (mut rows, mut spare) = buffers.as_chunks_mut().0.split_at_mut(3);
        for (row, words) in rows.iter_mut().zip(wires.chunks_exact(4 * word)) {
            (0..word).for_each(|i| row[i] = Wide(from_fn(|column| words[word * column + i])));
        }
        for number in parameters.start() + 1 - parameters.rounds()..parameters.start() + 1 {
            unmix(parameters, number, &mut rows[0][..word]);
            undo_sp_boxes(parameters, rows, spare);
            core::mem::swap(&mut rows, &mut spare);
        }
        for (row, words) in rows.iter().zip(wires.chunks_exact_mut(4 * word)) {
            (0..word).for_each(|i| {
                (0..4).for_each(|column| words[word * column + i] = row[i].0[column])
            });
        }
        let stored = wiring(&inverse).store(wires, batch);
        assert!(stored.is_ok(), "the batch fits a lane");
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn unmix(parameters: &Parameters, number: u32, row: &mut [Columns]) {
    if number.is_multiple_of(4) {
        let constant = parameters.constant() ^ u64::from(number);
        for (i, Wide(columns)) in row.iter_mut().enumerate() {
            let [a, b, c, d] = *columns;
            *columns = [b, a ^ (constant >> i & 1).wrapping_neg(), d, c];
        }
    } else if number % 4 == 2 {
        row.iter_mut()
            .for_each(|Wide(columns)| *columns = [columns[2], columns[3], columns[0], columns[1]]);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn undo_sp_boxes(parameters: &Parameters, after: &Rows, before: &mut Rows) {
    let (word, (x_by, y_by)) = (parameters.word() as usize, parameters.rotations());
    let unrotated = |i: usize, by: u32| (if i < by as usize { i + word } else { i }) - by as usize;
    // What the lower bits add to the next one, two and three.
    let (mut to_x, mut to_y, mut to_z) = ([Columns::ZERO; 2], Columns::ZERO, [Columns::ZERO; 3]);
    for i in 0..word.min(64) {
        let x = after[2][i] ^ to_x[0];
        let y = after[1][i] ^ to_y ^ x;
        let z = after[0][i] ^ to_z[0] ^ y;
        (to_x, to_y, to_z) = ([to_x[1] ^ z, y & z], x ^ z ^ (x & z), [to_z[1], to_z[2], x & y]);
        before[0][unrotated(i, x_by) % 64] = x;
        before[1][unrotated(i, y_by) % 64] = y;
        before[2][i] = z;
    }
}
