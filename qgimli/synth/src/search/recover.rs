//! The classical end of a state search.

use qgimli_core::Parameters;

use super::modes::{KEY_BYTES, NONCE_BYTES};
use super::sponge::check_parameters;
use super::target::{BLOCK_BYTES, check_size};
use super::{Search, reference};
use crate::{Error, Result};

/// The key behind the `capacity` that [`Search::state`] finds. The key is never fed forward, so
/// the permutation runs backwards through the associated data to the nonce and the key.
///
/// # Errors
///
/// If the state does not lead to `nonce`, or as for [`Search::state`] and [`reference::hash`].
pub fn recover_key(
    parameters: &Parameters,
    capacity: &[u8],
    nonce: &[u8],
    ad: &[u8],
    plaintext: &[u8],
    ciphertext: &[u8],
) -> Result<[u8; 32]> {
    check_parameters(parameters)?;
    Search::state(plaintext, ciphertext)?;
    check_size("secret", capacity, KEY_BYTES, "")?;
    check_size("nonce", nonce, NONCE_BYTES, "")?;
    let state = std::array::from_fn(|i| match i.checked_sub(BLOCK_BYTES) {
        None => plaintext[i] ^ ciphertext[i],
        Some(i) => capacity[i],
    });
    let start = reference::rewind(parameters, state, ad);
    if start[..NONCE_BYTES] != *nonce {
        return Err(Error::input(
            "secret",
            "does not lead back to the nonce; the capacity, the nonce or the associated data is wrong",
        ));
    }
    Ok(std::array::from_fn(|i| start[NONCE_BYTES + i]))
}
