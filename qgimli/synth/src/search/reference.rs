//! The modes on words, to check circuits against and to make up a target. They take no care
//! over secrets.

use qgimli_core::Parameters;

use super::sponge::check_parameters;
use crate::Result;
use crate::simulate::integers;

/// The digest of `message`.
///
/// # Errors
///
/// If the word length is not 32, or `inverse` or `swaps` is set.
pub fn hash(parameters: &Parameters, message: &[u8]) -> Result<[u8; 32]> {
    check_parameters(parameters)?;
    let mut state = [0; 48];
    absorb(parameters, &mut state, message);
    let first = state;
    permute(parameters, &mut state);
    Ok(std::array::from_fn(|i| if i < 16 { first[i] } else { state[i - 16] }))
}

/// The ciphertext of `plaintext`, then its tag.
///
/// # Errors
///
/// As for [`hash`].
pub fn encrypt(
    parameters: &Parameters,
    key: &[u8; 32],
    nonce: &[u8; 16],
    ad: &[u8],
    plaintext: &[u8],
) -> Result<Vec<u8>> {
    check_parameters(parameters)?;
    let mut state = std::array::from_fn(|i| if i < 16 { nonce[i] } else { key[i - 16] });
    permute(parameters, &mut state);
    absorb(parameters, &mut state, ad);
    Ok(encrypt_from(parameters, state, plaintext))
}

/// The rest of an encryption, from the state that meets the first plaintext block.
pub(crate) fn encrypt_from(
    parameters: &Parameters,
    mut state: [u8; 48],
    plaintext: &[u8],
) -> Vec<u8> {
    let ciphertext = absorb(parameters, &mut state, plaintext);
    [&ciphertext, &state[..16]].concat()
}

/// The hash's state after whole blocks.
pub(crate) fn after_blocks(parameters: &Parameters, blocks: &[u8]) -> [u8; 48] {
    let mut state = [0; 48];
    for block in blocks.chunks(16) {
        state.iter_mut().zip(block).for_each(|(state, byte)| *state ^= byte);
        permute(parameters, &mut state);
    }
    state
}

/// The nonce and key that lead through `ad` to `state`.
pub(crate) fn rewind(parameters: &Parameters, mut state: [u8; 48], ad: &[u8]) -> [u8; 48] {
    let unpermute =
        |state: &mut [u8; 48]| on_words(state, |words| integers::unpermute(parameters, words));
    unpermute(&mut state);
    state[ad.len() % 16] ^= 1;
    state[47] ^= 1;
    for (position, byte) in ad.iter().enumerate().rev() {
        if position % 16 == 15 {
            unpermute(&mut state);
        }
        state[position % 16] ^= byte;
    }
    unpermute(&mut state);
    state
}

/// Returns each rate byte as it was just after its XOR.
fn absorb(parameters: &Parameters, state: &mut [u8; 48], data: &[u8]) -> Vec<u8> {
    let mut seen = Vec::with_capacity(data.len());
    for (position, byte) in data.iter().enumerate() {
        state[position % 16] ^= byte;
        seen.push(state[position % 16]);
        if position % 16 == 15 {
            permute(parameters, state);
        }
    }
    state[data.len() % 16] ^= 1;
    state[47] ^= 1;
    permute(parameters, state);
    seen
}

fn permute(parameters: &Parameters, state: &mut [u8; 48]) {
    on_words(state, |words| integers::permute(parameters, words));
}

fn on_words(state: &mut [u8; 48], map: impl Fn([u64; 12]) -> [u64; 12]) {
    let words = state.as_chunks_mut::<4>().0;
    let output = map(std::array::from_fn(|w| u32::from_le_bytes(words[w]).into()));
    words.copy_from_slice(&output.map(|word| (word as u32).to_le_bytes()));
}
