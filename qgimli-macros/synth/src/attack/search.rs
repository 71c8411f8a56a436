//! What a search looks for, and its oracle.

use std::ops::Range;

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Parameters};

use super::modes::{
    DIGEST_BYTES, KEY_BYTES, NONCE_BYTES, TAG_BYTES, check_lengths, run_cipher, run_hash,
};
use super::sponge::{Data, Wanted, about};
use super::{bits, bytes, reference};
use crate::circuit::compose::check_length;
use crate::{Circuit, Error};

/// A search for a key or a message.
#[derive(Clone, Debug)]
pub struct Search {
    target: Target,
    /// The ciphertext and tag, or the digest.
    expected: Vec<u8>,
    compared: usize,
    /// The secret; its bits in `unknown` mean nothing.
    secret: Vec<bool>,
    unknown: Range<usize>,
    plain: bool,
}

#[derive(Clone, Debug)]
enum Target {
    Key { nonce: [u8; NONCE_BYTES], ad: Vec<u8>, plaintext: Vec<u8> },
    Preimage,
}

impl Search {
    /// The key under which Gimli-Cipher gives `ciphertext`, which ends with the tag.
    ///
    /// # Errors
    ///
    /// If a length is wrong, or above [`MAX_BYTES`](super::MAX_BYTES).
    pub fn key(
        nonce: &[u8],
        ad: &[u8],
        plaintext: &[u8],
        ciphertext: &[u8],
    ) -> Result<Self, Error> {
        let nonce = nonce.try_into().map_err(|_| wrong_size("nonce", nonce, NONCE_BYTES, ""))?;
        check_lengths(("plaintext", plaintext.len()), ("ad", ad.len()))?;
        if ciphertext.len() != plaintext.len() + TAG_BYTES {
            let why =
                format!(": {} like the plaintext, then a tag of {TAG_BYTES}", plaintext.len());
            return Err(wrong_size("ciphertext", ciphertext, plaintext.len() + TAG_BYTES, &why));
        }
        Ok(Self::new(
            Target::Key { nonce, ad: ad.to_vec(), plaintext: plaintext.to_vec() },
            KEY_BYTES,
            ciphertext,
        ))
    }

    /// A message of `length` bytes whose Gimli-Hash is `digest`.
    ///
    /// # Errors
    ///
    /// As for [`Self::key`].
    pub fn preimage(length: usize, digest: &[u8]) -> Result<Self, Error> {
        if length == 0 {
            return Err(Error::input(
                "length",
                "is 0, but a search needs a message of at least 1 byte",
            ));
        }
        check_lengths(("length", length), ("ad", 0))?;
        if digest.len() != DIGEST_BYTES {
            return Err(wrong_size("digest", digest, DIGEST_BYTES, ""));
        }
        Ok(Self::new(Target::Preimage, length, digest))
    }

    fn new(target: Target, secret_bytes: usize, expected: &[u8]) -> Self {
        let (secret, unknown) = (vec![false; 8 * secret_bytes], 0..8 * secret_bytes);
        Self {
            target,
            expected: expected.to_vec(),
            compared: 8 * expected.len(),
            secret,
            unknown,
            plain: false,
        }
    }

    /// Compares only the first `bits` bits of the ciphertext and tag, or of the digest.
    ///
    /// # Errors
    ///
    /// Unless that is from one bit to all of them.
    pub fn comparing(self, bits: usize) -> Result<Self, Error> {
        let all = 8 * self.expected.len();
        if !(1..=all).contains(&bits) {
            return Err(Error::input(
                "compare-bits",
                format!("is {bits}, but must be from 1 to {all}"),
            ));
        }
        Ok(Self { compared: bits, ..self })
    }

    /// Takes every bit outside `unknown` from `secret`, so that the search can really be run.
    ///
    /// # Errors
    ///
    /// If `secret` has the wrong length, or `unknown` is empty or reaches beyond it.
    pub fn knowing(self, secret: &[u8], unknown: Range<usize>) -> Result<Self, Error> {
        let all = self.secret.len();
        if 8 * secret.len() != all {
            return Err(wrong_size("secret", secret, all / 8, ""));
        }
        if unknown.is_empty() || unknown.end > all {
            let problem = format!(
                "is {} from bit {}, but must be 1 or more of the secret's {all} bits",
                unknown.len(),
                unknown.start
            );
            return Err(Error::input("unknown-bits", problem));
        }
        Ok(Self { secret: bits(secret), unknown, ..self })
    }

    /// Uses [`Circuit::plain_oracle`], to measure what the usual oracle saves.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { plain: true, ..self }
    }

    /// The number of bits searched for, which are the oracle's first wires.
    pub fn unknown_bits(&self) -> usize {
        self.unknown.len()
    }

    /// The number of bits that the oracle compares.
    pub fn compared_bits(&self) -> usize {
        self.compared
    }

    /// Whether the chance that a wrong secret passes is at most about 2⁻²⁰. A message with the
    /// whole digest is never wrong.
    pub fn singles_out_secret(&self) -> bool {
        self.compared >= self.unknown_bits() + 20 || self.compares_whole_digest()
    }

    pub(super) fn compares_whole_digest(&self) -> bool {
        matches!(self.target, Target::Preimage) && self.compared == 8 * DIGEST_BYTES
    }

    /// Whether the oracle should mark this value of the unknown bits, by the word-level modes.
    ///
    /// # Errors
    ///
    /// If `guess` has the wrong length, or as for [`reference::hash`].
    pub fn accepts(&self, parameters: &Parameters, guess: &[bool]) -> Result<bool, Error> {
        check_length("guess", guess.len(), self.unknown_bits())?;
        let secret = bytes(
            &[&self.secret[..self.unknown.start], guess, &self.secret[self.unknown.end..]].concat(),
        );
        let output = match &self.target {
            Target::Key { nonce, ad, plaintext } => reference::encrypt(
                parameters,
                &std::array::from_fn(|i| secret[i]),
                nonce,
                ad,
                plaintext,
            )?,
            Target::Preimage => reference::hash(parameters, &secret)?.to_vec(),
        };
        Ok(bits(&output)[..self.compared] == bits(&self.expected)[..self.compared])
    }

    /// The oracle, to be lowered to `basis`. The unknown bits are its first wires and are kept;
    /// the flag is its last, and flips on a match. All others start and end at 0.
    ///
    /// # Errors
    ///
    /// As for [`hash`](super::hash).
    pub fn oracle(&self, parameters: &Parameters, basis: Basis) -> Result<Circuit, Error> {
        let mut circuit = Circuit::new(self.unknown_bits())?;
        let below = circuit.add_constants(&self.secret[..self.unknown.start])?;
        let above = circuit.add_constants(&self.secret[self.unknown.end..])?;
        let secret = [&below, circuit.inputs(), &above].concat();

        let expected = &bits(&self.expected)[..self.compared];
        let wanted =
            if self.plain { Wanted::Copied(self.compared) } else { Wanted::Matching(expected) };
        let compute = match &self.target {
            Target::Key { nonce, ad, plaintext } => {
                let nonce = circuit.add_constants(&bits(nonce))?;
                let data = [Data::Known(&bits(ad)), Data::Known(&bits(plaintext))];
                run_cipher(circuit, (parameters, basis), [&nonce, &secret], data, wanted)?
            }
            Target::Preimage => {
                let message = if self.plain { Data::Kept(&secret) } else { Data::Lent(&secret) };
                run_hash(circuit, (parameters, basis), message, wanted)?
            }
        };

        let mut oracle =
            if self.plain { compute.plain_oracle(expected) } else { compute.oracle(expected) }?;
        let (kind, secret, output) = match self.target {
            Target::Key { .. } => (Kind::KeySearch, "key", "ciphertext and tag"),
            Target::Preimage => (Kind::Preimage, "message", "digest"),
        };
        let lines = [
            format!(
                "the first {} wires hold the {secret} from bit {} on",
                self.unknown_bits(),
                self.unknown.start
            ),
            format!(
                "the last wire flips if the first {} bits of the {output} match",
                self.compared
            ),
        ];
        oracle.about = about(kind, parameters, &lines);
        Ok(oracle)
    }
}

fn wrong_size(name: &'static str, given: &[u8], needed: usize, why: &str) -> Error {
    Error::input(name, format!("has {} bytes, but needs {needed}{why}", given.len()))
}
