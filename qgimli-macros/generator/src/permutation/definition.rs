//! Gimli on whole words. The proof runs it on polynomials and the checks run it on integers.
//! It shares no code with the circuit builder.

use qgimli_core::Parameters;

/// The operations on words of one length.
pub trait Words {
    type Word;

    fn constant(&self, value: u64) -> Self::Word;
    fn xor(&self, a: &Self::Word, b: &Self::Word) -> Self::Word;
    fn and(&self, a: &Self::Word, b: &Self::Word) -> Self::Word;
    fn or(&self, a: &Self::Word, b: &Self::Word) -> Self::Word;
    fn shift_left(&self, a: &Self::Word, by: u32) -> Self::Word;
    fn rotate_left(&self, a: &Self::Word, by: u32) -> Self::Word;
}

/// The first half of a round, which is the same in every round.
pub fn sp_boxes<W: Words>(w: &W, parameters: &Parameters, s: &mut [W::Word; 12]) {
    let (x_by, y_by) = parameters.rotations();
    for j in 0..4 {
        let (x, y, z) = (&w.rotate_left(&s[j], x_by), &w.rotate_left(&s[4 + j], y_by), &s[8 + j]);
        [s[8 + j], s[4 + j], s[j]] = [
            w.xor(&w.xor(x, &w.shift_left(z, 1)), &w.shift_left(&w.and(y, z), 2)),
            w.xor(&w.xor(x, y), &w.shift_left(&w.or(x, z), 1)),
            w.xor(&w.xor(y, z), &w.shift_left(&w.and(x, y), 3)),
        ];
    }
}

/// The second half of round `number`.
pub fn mix<W: Words>(w: &W, parameters: &Parameters, number: u32, s: &mut [W::Word; 12]) {
    if number & 3 == 0 {
        s.swap(0, 1);
        s.swap(2, 3);
        s[0] = w.xor(&s[0], &w.constant(parameters.constant() ^ u64::from(number)));
    } else if number & 3 == 2 {
        s.swap(0, 2);
        s.swap(1, 3);
    }
}

/// The number of round `index`, counted from 0.
pub fn round_number(parameters: &Parameters, index: usize) -> u32 {
    parameters.start() - index as u32
}
