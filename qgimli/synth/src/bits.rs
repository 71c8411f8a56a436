//! Byte strings, states and numbers as lists of bits.

use crate::Parameters;

/// The bits of a byte string, in the order that circuits take them.
pub fn bits(bytes: &[u8]) -> Vec<bool> {
    bytes.iter().flat_map(|byte| (0..8).map(move |i| byte >> i & 1 == 1)).collect()
}

/// The bytes of a bit string; a last partial byte is filled with zeros.
pub fn bytes(bits: &[bool]) -> Vec<u8> {
    words_of(bits, 8).map(|byte| byte as u8).collect()
}

/// The least significant bit of each word comes first.
pub(crate) fn words_of(bits: &[bool], word: usize) -> impl Iterator<Item = u64> {
    bits.chunks(word).map(|bits| bits.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit)))
}

/// Twelve words of equal length.
pub(crate) fn state_of(bits: &[bool]) -> [u64; 12] {
    let mut words = words_of(bits, bits.len() / 12);
    std::array::from_fn(|_| words.next().unwrap_or_default())
}

pub(crate) fn bits_of(state: [u64; 12], parameters: &Parameters) -> Vec<bool> {
    let mut bits = Vec::with_capacity(parameters.state_bits());
    state.iter().for_each(|word| bits.extend((0..parameters.word()).map(|i| word >> i & 1 == 1)));
    bits
}

/// The lowest `bits` bits of a number.
pub(crate) fn counted(value: usize, bits: usize) -> Vec<bool> {
    (0..bits).map(|bit| value >> bit & 1 == 1).collect()
}
