//! What a search looks for.

use std::ops::Range;
use std::sync::Arc;

use qgimli_core::Parameters;
use qgimli_core::export::Kind;

use super::SAFETY_BITS;
use super::modes::{DIGEST_BYTES, KEY_BYTES, NONCE_BYTES, TAG_BYTES, check_lengths};
use super::searched::Searched;
use super::sponge::{RATE, check_parameters};
use super::{bits, bytes, reference};
use crate::builder::reversible::check_length;
use crate::error::check_count;
use crate::{Error, Result};

pub(crate) const BLOCK_BYTES: usize = RATE / 8;

/// A search for a key, a state or a message.
#[derive(Clone, Debug)]
pub struct Search {
    pub(crate) target: Target,
    /// The output that can be compared: the digest, or the ciphertext and tag, less the first
    /// block in a state search.
    pub(crate) expected: Vec<u8>,
    pub(crate) compared: usize,
    /// The secret; its bits in `unknown` mean nothing.
    pub(crate) secret: Vec<bool>,
    pub(crate) unknown: Range<usize>,
    pub(crate) is_secret_given: bool,
    pub(crate) is_made_up: bool,
    pub(crate) plain: bool,
    pub(crate) narrow: bool,
    pub(crate) phase: bool,
    pub(crate) filter_bits: Option<usize>,
    pub(crate) inner_iterations: Option<u64>,
    pub(crate) inner_bits: Option<usize>,
    pub(crate) counts_diffusion: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Target {
    Key {
        nonce: [u8; NONCE_BYTES],
        ad: Vec<u8>,
        plaintext: Vec<u8>,
    },
    /// `rate` is the first ciphertext block, and `plaintext` is what follows the first block.
    State {
        rate: [u8; BLOCK_BYTES],
        plaintext: Vec<u8>,
    },
    Preimage,
    Calls(Arc<Searched>),
}

impl Search {
    /// The key under which Gimli-Cipher gives `ciphertext`, which ends with the tag.
    ///
    /// # Errors
    ///
    /// If a length is wrong, or above [`MAX_BYTES`](super::MAX_BYTES).
    pub fn key(nonce: &[u8], ad: &[u8], plaintext: &[u8], ciphertext: &[u8]) -> Result<Self> {
        check_size("nonce", nonce, NONCE_BYTES, "")?;
        let nonce = std::array::from_fn(|i| nonce[i]);
        check_lengths(("plaintext", plaintext.len()), ("ad", ad.len()))?;
        check_ciphertext(plaintext, ciphertext)?;
        Ok(Self::new(
            Target::Key { nonce, ad: ad.to_vec(), plaintext: plaintext.to_vec() },
            KEY_BYTES,
            ciphertext,
        ))
    }

    /// The 32 capacity bytes of the state that encrypts the first block: bytes 16 to 47. It takes
    /// at least one permutation less than [`Self::key`], and [`recover_key`](super::recover_key)
    /// finishes the attack.
    ///
    /// # Errors
    ///
    /// If `plaintext` is shorter than one block, or as for [`Self::key`].
    pub fn state(plaintext: &[u8], ciphertext: &[u8]) -> Result<Self> {
        check_lengths(("plaintext", plaintext.len()), ("ad", 0))?;
        if plaintext.len() < BLOCK_BYTES {
            let problem = format!(
                "has {} bytes, but a state search needs at least one full block of {BLOCK_BYTES}",
                plaintext.len()
            );
            return Err(Error::input("plaintext", problem));
        }
        check_ciphertext(plaintext, ciphertext)?;
        let rate = std::array::from_fn(|i| ciphertext[i]);
        let target = Target::State { rate, plaintext: plaintext[BLOCK_BYTES..].to_vec() };
        Ok(Self::new(target, KEY_BYTES, &ciphertext[BLOCK_BYTES..]))
    }

    /// A message of `length` bytes whose Gimli-Hash is `digest`.
    ///
    /// # Errors
    ///
    /// As for [`Self::key`].
    pub fn preimage(length: usize, digest: &[u8]) -> Result<Self> {
        if length == 0 {
            return Err(Error::input(
                "length",
                "is 0, but a search needs a message of at least 1 byte",
            ));
        }
        check_lengths(("length", length), ("ad", 0))?;
        check_size("digest", digest, DIGEST_BYTES, "")?;
        Ok(Self::new(Target::Preimage, length, digest))
    }

    pub(super) fn new(target: Target, secret_bytes: usize, expected: &[u8]) -> Self {
        let (secret, unknown) = (vec![false; 8 * secret_bytes], 0..8 * secret_bytes);
        Self {
            target,
            expected: expected.to_vec(),
            compared: 8 * expected.len(),
            secret,
            unknown,
            is_secret_given: false,
            is_made_up: false,
            plain: false,
            narrow: false,
            phase: false,
            filter_bits: None,
            inner_iterations: None,
            inner_bits: None,
            counts_diffusion: false,
        }
    }

    /// Compares only the first `bits` bits of the ciphertext and tag, or of the digest. A state
    /// search counts them from the second block.
    ///
    /// # Errors
    ///
    /// Unless that is from one bit to all of them.
    pub fn comparing(self, bits: usize) -> Result<Self> {
        check_count("compare-bits", bits, self.comparable_bits(), "")?;
        Ok(Self { compared: bits, ..self })
    }

    /// Takes every bit outside `unknown` from `secret`, so that the search can really be run.
    ///
    /// # Errors
    ///
    /// If `secret` has the wrong length, or `unknown` is empty or reaches beyond it.
    pub fn knowing(self, secret: &[u8], unknown: Range<usize>) -> Result<Self> {
        let all = self.secret.len();
        check_size("secret", secret, all / 8, "")?;
        if unknown.is_empty() || unknown.end > all {
            let problem = format!(
                "is {} from bit {}, but must be 1 or more of the secret's {all} bits",
                unknown.len(),
                unknown.start
            );
            return Err(Error::input("unknown-bits", problem));
        }
        Ok(Self { secret: bits(secret), unknown, is_secret_given: true, ..self })
    }

    /// The unknown bits as [`Self::knowing`] was given them.
    pub(crate) fn given_guess(&self) -> Option<&[bool]> {
        self.is_secret_given.then(|| &self.secret[self.unknown.clone()])
    }

    /// Computes, compares along a chain and uncomputes, to measure what the usual oracle saves.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { plain: true, narrow: false, ..self }
    }

    /// Uses checkpoints, which spend gates for the least depth² × width. That takes the design
    /// `shallow` with a block of 1, in the `measured` basis.
    #[must_use]
    pub fn narrow(self) -> Self {
        Self { plain: false, narrow: true, ..self }
    }

    /// Gives a match the sign −1, with no flag wire, in [`Self::program`], [`Self::grover`] and
    /// [`Self::estimate`].
    #[must_use]
    pub fn with_phase(self) -> Self {
        Self { phase: true, ..self }
    }

    /// Makes [`Self::estimate`] count the diffusion after every call of an oracle.
    #[must_use]
    pub fn with_diffusion(self) -> Self {
        Self { counts_diffusion: true, ..self }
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
        self.compared >= self.enough_bits()
    }

    /// The fewest compared bits that single out the secret.
    pub(crate) fn enough_bits(&self) -> usize {
        let most = if self.kind() == Kind::Preimage { 8 * DIGEST_BYTES } else { usize::MAX };
        most.min(self.unknown_bits() + SAFETY_BITS)
    }

    pub(crate) fn compares_whole_digest(&self) -> bool {
        matches!(self.target, Target::Preimage) && self.compared == 8 * DIGEST_BYTES
    }

    /// The most bits that [`Self::comparing`] allows.
    pub(crate) fn comparable_bits(&self) -> usize {
        self.calls().map_or(8 * self.expected.len(), |calls| calls.oracle.outputs.len())
    }

    pub(crate) fn calls(&self) -> Option<&Searched> {
        if let Target::Calls(calls) = &self.target { Some(calls) } else { None }
    }

    pub(crate) fn kind(&self) -> Kind {
        match self.target {
            Target::Key { .. } => Kind::KeySearch,
            Target::State { .. } => Kind::StateSearch,
            Target::Preimage => Kind::Preimage,
            Target::Calls(_) => Kind::Custom,
        }
    }

    /// What is searched for, and what is compared.
    pub(crate) fn nouns(&self) -> (&'static str, &'static str) {
        match self.target {
            Target::Key { .. } => ("key", "ciphertext and tag"),
            Target::State { .. } => ("capacity", "ciphertext and tag after the first block"),
            Target::Preimage => ("message", "digest"),
            Target::Calls(_) => ("input", "output"),
        }
    }

    /// Whether the oracle should mark this value of the unknown bits, by the word-level modes.
    ///
    /// # Errors
    ///
    /// If `guess` has the wrong length, or as for [`reference::hash`].
    pub fn accepts(&self, parameters: &Parameters, guess: &[bool]) -> Result<bool> {
        Ok(!self.matches(parameters, guess)?[..self.compared].contains(&false))
    }

    /// For each output bit, whether the guess gets it right.
    pub(crate) fn matches(&self, parameters: &Parameters, guess: &[bool]) -> Result<Vec<bool>> {
        check_length("guess", guess.len(), self.unknown_bits())?;
        if self.calls().is_none() {
            check_parameters(parameters)?;
        }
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
            Target::State { rate, plaintext } => {
                // A first block of zeros leaves the rate as the ciphertext has it.
                let (state, padded) =
                    ([rate, &secret[..]].concat(), [&[0; BLOCK_BYTES], &plaintext[..]].concat());
                reference::encrypt_from(parameters, std::array::from_fn(|i| state[i]), &padded)
                    .split_off(BLOCK_BYTES)
            }
            Target::Preimage => reference::hash(parameters, &secret)?.to_vec(),
            Target::Calls(calls) => bytes(&calls.oracle.image(&bits(&secret)[..self.secret.len()])),
        };
        Ok(bits(&output)
            .into_iter()
            .zip(bits(&self.expected))
            .map(|(found, expected)| found == expected)
            .collect())
    }
}

fn check_ciphertext(plaintext: &[u8], ciphertext: &[u8]) -> Result<()> {
    let why = format!(": {} like the plaintext, then a tag of {TAG_BYTES}", plaintext.len());
    check_size("ciphertext", ciphertext, plaintext.len() + TAG_BYTES, &why)
}

pub(crate) fn check_size(name: &'static str, given: &[u8], needed: usize, why: &str) -> Result<()> {
    let problem = || format!("has {} bytes, but needs {needed}{why}", given.len());
    if given.len() == needed { Ok(()) } else { Err(Error::input(name, problem())) }
}
