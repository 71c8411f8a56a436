//! The data behind a search, and what is assumed where none is given.

use std::fmt;

use qgimli_core::export::Kind;

use super::modes::{DIGEST_BYTES, NONCE_BYTES, TAG_BYTES};
use super::target::{BLOCK_BYTES, Target};
use super::{MAX_BYTES, Search, bytes, made_up};
use crate::program::about::{Known, Marks};
use crate::{Error, Result};

/// Three blocks are the fewest that single out a 256-bit key on one machine.
const PLAINTEXT_BYTES: usize = 48;
const MESSAGE_BYTES: usize = 32;

impl Known {
    pub fn has_output(&self) -> bool {
        self.ciphertext.is_some() || self.digest.is_some()
    }

    /// Whether anything is given besides the secret.
    pub fn describes_data(&self) -> bool {
        let texts = [&self.nonce, &self.ad, &self.plaintext, &self.ciphertext, &self.digest];
        self.length.or(self.ad_length).is_some() || texts.iter().any(|text| text.is_some())
    }

    /// The search of this `kind`. An error names the `circuit` that was asked for.
    pub fn search(&self, kind: Kind, circuit: Kind) -> Result<Search> {
        let given = |name, bytes: &Option<Vec<u8>>| required(circuit, name, bytes.clone());
        let texts =
            || Ok((given("plaintext", &self.plaintext)?, given("ciphertext", &self.ciphertext)?));
        let search = match kind {
            Kind::Preimage => Search::preimage(
                required(circuit, "length", self.length)?,
                &given("digest", &self.digest)?,
            ),
            Kind::StateSearch => texts().and_then(|(plain, sealed)| Search::state(&plain, &sealed)),
            Kind::KeySearch => {
                let (nonce, (plain, sealed)) = (given("nonce", &self.nonce)?, texts()?);
                Search::key(&nonce, self.ad.as_deref().unwrap_or_default(), &plain, &sealed)
            }
            other => Err(no_search(other)),
        };
        Ok(Search { is_made_up: self.is_made_up, ..search? })
    }

    /// Makes up the data, if none is given. A length gives way to the data that it describes.
    pub fn completed(mut self, kind: Kind) -> Result<Self> {
        let given = [("nonce", &self.nonce), ("ad", &self.ad), ("plaintext", &self.plaintext)];
        if let Some((name, _)) = given.into_iter().find(|(_, data)| data.is_some())
            && !self.has_output()
            && kind != Kind::Preimage
        {
            let problem =
                "is given without --ciphertext; give all the data, or none for made-up data";
            return Err(Error::input(name, problem));
        }
        self.is_made_up |= !self.has_output();
        if kind == Kind::Preimage {
            self.digest.get_or_insert_with(|| made_up(3, DIGEST_BYTES));
            self.length.get_or_insert(MESSAGE_BYTES);
        } else if !self.has_output() {
            let mut bytes = PLAINTEXT_BYTES;
            if kind == Kind::KeySearch {
                self.nonce = Some(made_up(1, NONCE_BYTES));
                self.ad = Some(made_up_text(("ad-length", self.ad_length.take()), 0)?);
            } else {
                bytes += BLOCK_BYTES;
            }
            let plaintext = made_up_text(("length", self.length.take()), bytes)?;
            self.ciphertext = Some(made_up(2, plaintext.len() + TAG_BYTES));
            self.plaintext = Some(plaintext);
        }
        Ok(self)
    }
}

impl Search {
    /// The search of which an oracle with these marks is the full oracle or the filter, if they hold its data.
    pub(crate) fn of(kind: Kind, marks: &Marks) -> Option<Self> {
        let known = marks.data.as_ref()?;
        let mut search = known.search(kind, kind).ok()?;
        if let Some(secret) = &known.secret {
            search = search.knowing(secret, marks.unknown.clone()).ok()?;
        }
        if marks.is_filter {
            search.filter_bits = Some(marks.compared.len());
        } else {
            search.compared = marks.compared.len();
        }
        Some(Self { phase: marks.as_sign, plain: marks.is_plain, ..search })
    }

    /// Data that gives this search again.
    pub(crate) fn known(&self) -> Known {
        let secret = self.is_secret_given.then(|| bytes(&self.secret));
        let mut known = Known { secret, is_made_up: self.is_made_up, ..Known::default() };
        match self.target.clone() {
            Target::Key { nonce, ad, plaintext } => {
                known.nonce = Some(nonce.to_vec());
                known.ad = Some(ad);
                known.plaintext = Some(plaintext);
                known.ciphertext = Some(self.expected.clone());
            }
            // The first block of plaintext plays no part.
            Target::State { rate, plaintext } => {
                known.plaintext = Some([vec![0; BLOCK_BYTES], plaintext].concat());
                known.ciphertext = Some([&rate, &self.expected[..]].concat());
            }
            Target::Preimage => {
                known.length = Some(self.secret.len() / 8);
                known.digest = Some(self.expected.clone());
            }
            Target::Calls(_) => {}
        }
        known
    }
}

pub(crate) fn required<T>(circuit: Kind, name: &str, value: Option<T>) -> Result<T> {
    value.ok_or_else(|| Error::input("circuit", format!("{circuit} needs --{name}")))
}

/// The block that stands for all that a machine hashes classically, and then zeros.
pub(crate) fn made_up_secret(bytes: usize) -> Vec<u8> {
    let mut secret = made_up(5, BLOCK_BYTES);
    secret.resize(bytes.min(MAX_BYTES), 0);
    secret
}

fn made_up_text((name, length): (&'static str, Option<usize>), default: usize) -> Result<Vec<u8>> {
    match length.unwrap_or(default) {
        length @ 0..=MAX_BYTES => Ok(made_up(4, length)),
        length => Err(Error::input(name, format!("is {length}, but the limit is {MAX_BYTES}"))),
    }
}

/// A search, and where its data comes from. It displays as a sentence that says both.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(crate) search: Search,
}

impl Scenario {
    /// A search for the key, the state or a preimage, on fixed pseudorandom data.
    ///
    /// # Errors
    ///
    /// For any other kind.
    pub fn made_up(kind: Kind) -> Result<Self> {
        let search = Known::default().completed(kind)?.search(kind, kind)?;
        Ok(Self { search })
    }

    /// The search, to be priced with [`Search::estimate`].
    pub fn search(&self) -> &Search {
        &self.search
    }
}

pub(crate) fn no_search(kind: Kind) -> Error {
    let problem = format!("is {kind}, but estimate prices key-search, state-search or preimage");
    Error::input("circuit", problem)
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.search.kind() {
            Kind::Custom => f.write_str("The search looks for "),
            kind => write!(f, "{kind} looks for "),
        }?;
        match &self.search.target {
            Target::Key { ad, plaintext, .. } => write!(
                f,
                "the key of Gimli-Cipher, from a known nonce, {} bytes of associated data, \
                 and {} bytes of plaintext with their ciphertext",
                ad.len(),
                plaintext.len()
            ),
            Target::State { plaintext, .. } => write!(
                f,
                "the capacity of Gimli-Cipher's state, from {} bytes of plaintext with their ciphertext",
                BLOCK_BYTES + plaintext.len()
            ),
            Target::Calls(_) => f.write_str("the one input that a builder's oracle marks"),
            Target::Preimage => {
                write!(
                    f,
                    "a message of {} bytes with a given Gimli-Hash digest",
                    self.search.secret.len() / 8
                )
            }
        }?;
        let source = if self.search.is_made_up { "pseudorandom" } else { "as given" };
        write!(f, "; {} bits are unknown, and the data is {source}.", self.search.unknown_bits())
    }
}
