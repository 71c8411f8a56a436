//! States and numbers as lists of bits.

use qgimli_core::Parameters;

use crate::simulate::lanes::State;

/// The lowest `bits` bits of a number.
pub(super) fn counted(value: usize, bits: usize) -> Vec<bool> {
    (0..bits).map(|bit| value >> bit & 1 == 1).collect()
}

/// The least significant bit of each word comes first.
pub(crate) fn words_of(bits: &[bool], word: usize) -> impl Iterator<Item = u64> {
    bits.chunks(word).map(|bits| bits.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit)))
}

pub(super) fn state_of(bits: &[bool]) -> State {
    let mut words = words_of(bits, bits.len() / 12);
    std::array::from_fn(|_| words.next().unwrap_or_default())
}

pub(super) fn bits_of(state: State, parameters: &Parameters) -> Vec<bool> {
    let mut bits = Vec::with_capacity(parameters.state_bits());
    state.iter().for_each(|word| bits.extend((0..parameters.word()).map(|i| word >> i & 1 == 1)));
    bits
}
