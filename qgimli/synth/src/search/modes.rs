//! Gimli-Hash and Gimli-Cipher, composed from the permutation.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Parameters};

use super::sponge::{Data, RATE, STATE, Sponge, Wanted, about, check_parameters};
use crate::{Builder, Error, Program, Result, Reversible};

/// The most bytes in a message, or in a plaintext and its associated data together.
pub const MAX_BYTES: usize = 2_048;

pub(crate) const KEY_BYTES: usize = 32;
pub(crate) const NONCE_BYTES: usize = 16;
pub(crate) const TAG_BYTES: usize = 16;
pub(crate) const DIGEST_BYTES: usize = 32;

/// Gimli-Hash of `length` bytes. The inputs are the message, which is kept; the outputs are the
/// digest.
///
/// # Errors
///
/// If the length is above [`MAX_BYTES`], the word length is not 32, `inverse` or `swaps` is set,
/// or the circuit is too large.
pub fn hash(parameters: &Parameters, basis: Basis, length: usize) -> Result<Program> {
    hash_gates(parameters, basis, length)?.lower(basis)
}

pub(crate) fn hash_gates(
    parameters: &Parameters,
    basis: Basis,
    length: usize,
) -> Result<Reversible> {
    check_lengths(("length", length), ("ad-length", 0))?;
    let mut builder = builder(parameters, basis)?;
    let message = builder.input(8 * length)?;
    let sponge = Sponge::from_known(builder, &[false; STATE], Wanted::Copied(8 * DIGEST_BYTES))?;
    let mut circuit = run_hash(sponge, Data::Kept(&message))?;
    let lines = [
        format!("the first wires take the message ({length} bytes)"),
        "digest bit n leaves on wire labels[n]".to_owned(),
    ];
    circuit.about = about(Kind::Hash, parameters, &lines);
    Ok(circuit)
}

/// Gimli-Cipher's encryption. The inputs are the key, the nonce, the associated data and the
/// plaintext; the outputs are the ciphertext and the tag. Key and nonce become the state.
///
/// # Errors
///
/// As for [`hash`].
pub fn cipher(
    parameters: &Parameters,
    basis: Basis,
    ad_length: usize,
    length: usize,
) -> Result<Program> {
    cipher_gates(parameters, basis, ad_length, length)?.lower(basis)
}

pub(crate) fn cipher_gates(
    parameters: &Parameters,
    basis: Basis,
    ad_length: usize,
    length: usize,
) -> Result<Reversible> {
    check_lengths(("length", length), ("ad-length", ad_length))?;
    let mut builder = builder(parameters, basis)?;
    let key = builder.input(8 * KEY_BYTES)?;
    let nonce = builder.input(8 * NONCE_BYTES)?;
    let ad = builder.input(8 * ad_length)?;
    let plaintext = builder.input(8 * length)?;
    let sponge =
        Sponge::on(builder, [nonce, key].concat(), Wanted::Copied(8 * (length + TAG_BYTES)));
    let mut circuit = run_cipher(sponge, Some(Data::Kept(&ad)), Data::Kept(&plaintext))?;
    let lines = [
        format!(
            "the first wires take the key (32 bytes), nonce (16), \
             associated data ({ad_length}) and plaintext ({length})"
        ),
        "bit n of the ciphertext and tag leaves on wire labels[n]".to_owned(),
    ];
    circuit.about = about(Kind::Cipher, parameters, &lines);
    Ok(circuit)
}

fn builder(parameters: &Parameters, basis: Basis) -> Result<Builder> {
    check_parameters(parameters).and_then(|()| Builder::new(parameters, basis))
}

pub(crate) fn run_hash(mut sponge: Sponge<'_>, message: Data<'_>) -> Result<Reversible> {
    sponge.absorb(message, false)?;
    sponge.output(RATE)?;
    sponge.permute()?;
    sponge.output(RATE)?;
    sponge.finish()
}

/// With no `ad`, not even an empty one, it takes up the cipher just after a plaintext block.
pub(crate) fn run_cipher(
    mut sponge: Sponge<'_>,
    ad: Option<Data<'_>>,
    plaintext: Data<'_>,
) -> Result<Reversible> {
    sponge.permute()?;
    if let Some(ad) = ad {
        sponge.absorb(ad, false)?;
    }
    sponge.absorb(plaintext, true)?;
    sponge.output(RATE)?;
    sponge.finish()
}

/// All lengths here are in bits.
pub(crate) fn hash_permutations(message: usize, wanted: usize) -> usize {
    blocks(message) + usize::from(wanted > RATE)
}

pub(crate) fn cipher_permutations(ad: Option<usize>, plaintext: usize, wanted: usize) -> usize {
    let for_plaintext = if wanted > plaintext { blocks(plaintext) } else { (wanted - 1) / RATE };
    1 + ad.map_or(0, blocks) + for_plaintext
}

fn blocks(bits: usize) -> usize {
    bits / RATE + 1
}

pub(crate) fn check_lengths(
    message: (&'static str, usize),
    ad: (&'static str, usize),
) -> Result<()> {
    let total = message.1.saturating_add(ad.1);
    if total <= MAX_BYTES {
        return Ok(());
    }
    let name = if ad.1 > message.1 { ad.0 } else { message.0 };
    Err(Error::input(
        name,
        format!("brings the data to {total} bytes, but the limit is {MAX_BYTES}"),
    ))
}
