//! The definition on integers.

use qgimli_core::Parameters;

use qgimli_generator::permutation::definition::{Words, mix, round_number, sp_boxes};

struct Integers {
    word: u32,
    mask: u64,
}

impl Words for Integers {
    type Word = u64;

    fn constant(&self, value: u64) -> u64 {
        value & self.mask
    }

    fn xor(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn and(&self, a: &u64, b: &u64) -> u64 {
        a & b
    }

    fn or(&self, a: &u64, b: &u64) -> u64 {
        a | b
    }

    fn shift_left(&self, a: &u64, by: u32) -> u64 {
        a << by & self.mask
    }

    fn rotate_left(&self, a: &u64, by: u32) -> u64 {
        self.shift_left(a, by) | a.unbounded_shr(self.word - by)
    }
}

/// The forward permutation, whatever `inverse` says.
pub(crate) fn permute(parameters: &Parameters, mut state: [u64; 12]) -> [u64; 12] {
    let integers = Integers { word: parameters.word(), mask: parameters.word_mask() };
    for index in 0..parameters.rounds() as usize {
        sp_boxes(&integers, parameters, &mut state);
        mix(&integers, parameters, round_number(parameters, index), &mut state);
    }
    state
}

/// Undoes [`permute`].
pub(crate) fn unpermute(parameters: &Parameters, mut s: [u64; 12]) -> [u64; 12] {
    let (word, mask) = (parameters.word(), parameters.word_mask());
    let integers = Integers { word, mask };
    let (x_by, y_by) = parameters.rotations();
    for number in
        (0..parameters.rounds() as usize).rev().map(|index| round_number(parameters, index))
    {
        // Mixing four times changes nothing.
        (0..3).for_each(|_| mix(&integers, parameters, number, &mut s));
        for j in 0..4 {
            // Each pass gets one more bit right, from the least significant.
            let (mut x, mut y, mut z) = (0, 0, 0);
            for _ in 0..word {
                x = (s[8 + j] ^ z << 1 ^ (y & z) << 2) & mask;
                y = (s[4 + j] ^ x ^ (x | z) << 1) & mask;
                z = (s[j] ^ y ^ (x & y) << 3) & mask;
            }
            let back = |value: u64, by: u32| integers.rotate_left(&value, (word - by) % word);
            [s[j], s[4 + j], s[8 + j]] = [back(x, x_by), back(y, y_by), z];
        }
    }
    s
}

/// In the variant's own direction.
pub(crate) fn by_definition(parameters: &Parameters, state: [u64; 12]) -> [u64; 12] {
    if parameters.inverse() { unpermute(parameters, state) } else { permute(parameters, state) }
}
