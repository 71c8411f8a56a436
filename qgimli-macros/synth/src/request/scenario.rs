//! What is searched for, when the user does not say.

use super::value::Value;
use super::{Request, Result};
use crate::attack::{MAX_BYTES, Search, made_up};
use crate::{Error, Kind};

/// Three blocks are the fewest that single out a 256-bit key on one machine.
const PLAINTEXT_BYTES: usize = 48;
const MESSAGE_BYTES: usize = 32;
const BLOCK_BYTES: usize = 16;
const TAG_BYTES: usize = 16;

pub(super) struct Scenario {
    pub kind: Kind,
    pub description: String,
    pub search: Search,
}

impl Scenario {
    pub fn all(request: &Request) -> Result<Vec<Self>> {
        let has_key_data = ["nonce", "ad", "ad-length", "plaintext", "ciphertext"]
            .iter()
            .any(|name| request.has(name));
        let kinds = match request.kind() {
            kind @ (Kind::KeySearch | Kind::StateSearch | Kind::Preimage) => vec![kind],
            other if request.has("circuit") => {
                let problem =
                    format!("is {other}, but estimate prices key-search, state-search or preimage");
                return Err(Error::input("circuit", problem));
            }
            _ if has_key_data => vec![Kind::KeySearch],
            _ if request.has("digest") => vec![Kind::Preimage],
            _ => vec![Kind::KeySearch, Kind::Preimage],
        };
        kinds.into_iter().map(|kind| Self::new(kind, request.clone())).collect()
    }

    pub fn new(kind: Kind, mut request: Request) -> Result<Self> {
        request.set("circuit", Some(Value::name(kind.name())));
        let has_data = request.has("ciphertext") || request.has("digest");
        let what = if kind == Kind::KeySearch {
            if !has_data {
                request.make_up("nonce", 1, 16);
                request.fill("ad", "ad-length", 0)?;
                let length = request.fill("plaintext", "length", PLAINTEXT_BYTES)?;
                request.make_up("ciphertext", 2, length + TAG_BYTES);
            }
            let [ad, plaintext] =
                ["ad", "plaintext"].map(|name| request.bytes(name).map_or(0, <[u8]>::len));
            format!(
                "the key of Gimli-Cipher, from a known nonce, {ad} bytes of associated data, and {plaintext} bytes of plaintext with their ciphertext"
            )
        } else if kind == Kind::StateSearch {
            if !has_data {
                let length = request.fill("plaintext", "length", BLOCK_BYTES + PLAINTEXT_BYTES)?;
                request.make_up("ciphertext", 2, length + TAG_BYTES);
            }
            let plaintext = request.bytes("plaintext").map_or(0, <[u8]>::len);
            format!(
                "the capacity of Gimli-Cipher's state, from {plaintext} bytes of plaintext with their ciphertext"
            )
        } else {
            request.make_up("digest", 3, 32);
            let length = request.count("length").unwrap_or(MESSAGE_BYTES);
            request.set("length", Some(Value::Count(length as u64)));
            format!("a message of {length} bytes with a given Gimli-Hash digest")
        };
        let search = request.search()?;
        let bits = search.unknown_bits();
        let source = if has_data { "as given" } else { "pseudorandom" };
        let description =
            format!("{kind} looks for {what}; {bits} bits are unknown, and the data is {source}.");
        Ok(Self { kind, description, search })
    }
}

impl Request {
    fn make_up(&mut self, name: &str, seed: u64, length: usize) {
        if !self.has(name) {
            self.set(name, Some(Value::Bytes(made_up(seed, length))));
        }
    }

    /// Makes up the data unless it was given, drops its length flag, and returns its length.
    fn fill(&mut self, name: &str, length_flag: &'static str, default: usize) -> Result<usize> {
        let given = self.bytes(name).map(<[u8]>::len);
        let length = self.count(length_flag).or(given).unwrap_or(default);
        if self.has(length_flag) && length > MAX_BYTES {
            return Err(Error::input(
                length_flag,
                format!("is {length}, but the limit is {MAX_BYTES}"),
            ));
        }
        if let Some(given) = given.filter(|&given| given != length) {
            return Err(Error::input(
                length_flag,
                format!("is {length}, but the data given has {given} bytes"),
            ));
        }
        self.set(length_flag, None);
        self.make_up(name, 4, length);
        Ok(length)
    }
}
