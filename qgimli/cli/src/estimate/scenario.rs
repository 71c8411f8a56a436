//! What is searched for, when the user does not say.

use qgimli_synth::attack::{MAX_BYTES, Search};

use crate::failure::{Result, wrong_call};
use crate::subject::{Kind, Subject, name_of};

/// Three blocks are the fewest that single out a 256-bit key on one machine.
const PLAINTEXT_BYTES: usize = 48;
const MESSAGE_BYTES: usize = 32;
const TAG_BYTES: usize = 16;

pub struct Scenario {
    pub name: String,
    pub description: String,
    pub search: Search,
}

impl Scenario {
    pub fn all(subject: &Subject) -> Result<Vec<Self>> {
        let has_key_data = subject
            .given()
            .any(|flag| ["nonce", "ad", "ad-length", "plaintext", "ciphertext"].contains(&flag));
        let kinds = match subject.circuit {
            Some(kind @ (Kind::KeySearch | Kind::Preimage)) => vec![kind],
            Some(other) => {
                return wrong_call(format!(
                    "--circuit is {}, but estimate prices key-search or preimage",
                    name_of(other)
                ));
            }
            None if has_key_data => vec![Kind::KeySearch],
            None if subject.digest.is_some() => vec![Kind::Preimage],
            None => vec![Kind::KeySearch, Kind::Preimage],
        };
        kinds.into_iter().map(|kind| Self::new(kind, subject.clone())).collect()
    }

    fn new(kind: Kind, mut subject: Subject) -> Result<Self> {
        subject.circuit = Some(kind);
        let has_data = subject.ciphertext.is_some() || subject.digest.is_some();
        let what = if kind == Kind::KeySearch {
            if !has_data {
                subject.nonce.get_or_insert_with(|| made_up(1, 16));
                fill(&mut subject.ad, subject.ad_length.take(), "ad-length", 0)?;
                let length =
                    fill(&mut subject.plaintext, subject.length.take(), "length", PLAINTEXT_BYTES)?;
                subject.ciphertext = Some(made_up(2, length + TAG_BYTES));
            }
            let [ad, plaintext] =
                [&subject.ad, &subject.plaintext].map(|data| data.as_ref().map_or(0, Vec::len));
            format!(
                "the key of Gimli-Cipher, from a known nonce, {ad} bytes of associated data, and {plaintext} bytes of plaintext with their ciphertext"
            )
        } else {
            subject.digest.get_or_insert_with(|| made_up(3, 32));
            format!(
                "a message of {} bytes with a given Gimli-Hash digest",
                subject.length.get_or_insert(MESSAGE_BYTES)
            )
        };
        let search = subject.search()?;
        let (name, bits) = (name_of(kind), search.unknown_bits());
        let source = if has_data { "as given" } else { "pseudorandom" };
        Ok(Self {
            description: format!(
                "{name} looks for {what}; {bits} bits are unknown, and the data is {source}."
            ),
            name,
            search,
        })
    }
}

/// Makes up `data` unless it was given, and returns its length.
fn fill(
    data: &mut Option<Vec<u8>>,
    length: Option<usize>,
    flag: &str,
    default: usize,
) -> Result<usize> {
    match (&data, length) {
        (_, Some(length)) if length > MAX_BYTES => {
            wrong_call(format!("--{flag} is {length}, but the limit is {MAX_BYTES}"))
        }
        (Some(data), Some(length)) if data.len() != length => {
            wrong_call(format!("--{flag} is {length}, but the data given has {} bytes", data.len()))
        }
        _ => Ok(data.get_or_insert_with(|| made_up(4, length.unwrap_or(default))).len()),
    }
}

/// Costs depend a little on the data, as zeros fold away; so it must look random. It must also be
/// the same in every release, which a random-number crate does not promise.
fn made_up(seed: u64, length: usize) -> Vec<u8> {
    let next = |state: &u64| {
        Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407))
    };
    std::iter::successors(Some(seed), next)
        .skip(2)
        .take(length)
        .map(|state| (state >> 56) as u8)
        .collect()
}
