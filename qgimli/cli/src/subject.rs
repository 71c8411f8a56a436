//! The flags that choose a circuit built on the permutation, and its data.

use clap::ValueEnum;
use qgimli_synth::attack::{self, Search};
use qgimli_synth::{Basis, Circuit, Parameters, Program};

use crate::failure::{Failure, Result, wrong_call};
use crate::output::remark;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Kind {
    /// Gimli itself
    Permutation,
    /// Gimli-Hash of --length bytes
    Hash,
    /// Gimli-Cipher on --length and --ad-length bytes
    Cipher,
    /// The oracle for --nonce, --ad, --plaintext and --ciphertext
    KeySearch,
    /// The oracle for --length and --digest
    Preimage,
    /// A whole search with either oracle
    Grover,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Style {
    /// With constants folded, dead gates dropped, a comparison tree and cheap Toffolis
    Tuned,
    /// Compute, compare, uncompute, to measure those savings against
    Plain,
}

pub fn name_of(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Circuit")]
pub struct Subject {
    /// What to build [default: permutation; both searches for estimate]
    #[arg(long, value_name = "NAME")]
    pub circuit: Option<Kind>,
    /// Bytes of message or plaintext; with associated data at most 2048
    #[arg(long, value_name = "BYTES", allow_negative_numbers = true)]
    pub length: Option<usize>,
    /// Bytes of associated data [default: 0]
    #[arg(long, value_name = "BYTES", allow_negative_numbers = true)]
    pub ad_length: Option<usize>,
    /// The nonce, 16 bytes
    #[arg(long, value_name = "HEX", value_parser = hex)]
    pub nonce: Option<Bytes>,
    /// The associated data [default: none]
    #[arg(long, value_name = "HEX", value_parser = hex)]
    pub ad: Option<Bytes>,
    /// The known plaintext
    #[arg(long, value_name = "HEX", value_parser = hex)]
    pub plaintext: Option<Bytes>,
    /// Its ciphertext, then the 16-byte tag
    #[arg(long, value_name = "HEX", value_parser = hex)]
    pub ciphertext: Option<Bytes>,
    /// The digest, 32 bytes
    #[arg(long, value_name = "HEX", value_parser = hex)]
    pub digest: Option<Bytes>,
    /// Compare only the first N bits [default: all]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    compare_bits: Option<usize>,
    /// The key or message; its unknown bits are ignored, except by verify
    #[arg(long, value_name = "HEX", value_parser = hex)]
    secret: Option<Bytes>,
    /// Search only N bits, and take the others from --secret
    #[arg(long, value_name = "N", requires = "secret", allow_negative_numbers = true)]
    unknown_bits: Option<usize>,
    /// The first unknown bit; bit 0 is the lowest of the first byte [default: 0]
    #[arg(long, value_name = "BIT", requires = "unknown_bits", allow_negative_numbers = true)]
    unknown_from: Option<usize>,
    /// Grover iterations [default: the best number for one solution]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    iterations: Option<usize>,
    /// How the oracle is built [default: tuned]
    #[arg(long, value_name = "STYLE", value_delimiter = ',')]
    oracle: Vec<Style>,
}

/// An alias, as clap would take a written-out `Vec` for a flag that repeats.
type Bytes = Vec<u8>;

fn hex(text: &str) -> std::result::Result<Bytes, String> {
    let text = text.trim();
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
    let digit =
        |c: char| c.to_digit(16).ok_or_else(|| format!("{c:?} is not a hex digit (0-9, a-f)"));
    let digits = digits
        .chars()
        .filter(|c| !c.is_whitespace())
        .map(digit)
        .collect::<std::result::Result<Vec<_>, _>>()?;
    match digits.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| (16 * high + low) as u8).collect()),
        _ => Err(format!("{} hex digits is an odd number, but each byte needs two", digits.len())),
    }
}

impl Subject {
    pub fn kind(&self) -> Kind {
        self.circuit.unwrap_or(Kind::Permutation)
    }

    /// One subject per style in --oracle.
    pub fn each_style(&self) -> Vec<Self> {
        if self.oracle.is_empty() {
            return vec![self.clone()];
        }
        self.oracle.iter().map(|&style| Self { oracle: vec![style], ..self.clone() }).collect()
    }

    pub fn style(&self) -> Result<Style> {
        match self.oracle[..] {
            [] => Ok(Style::Tuned),
            [style] => Ok(style),
            _ => wrong_call("--oracle names several styles, but only stats takes more than one"),
        }
    }

    /// The flags that were given, --circuit aside.
    pub fn given(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("length", self.length.is_some()),
            ("ad-length", self.ad_length.is_some()),
            ("nonce", self.nonce.is_some()),
            ("ad", self.ad.is_some()),
            ("plaintext", self.plaintext.is_some()),
            ("ciphertext", self.ciphertext.is_some()),
            ("digest", self.digest.is_some()),
            ("compare-bits", self.compare_bits.is_some()),
            ("secret", self.secret.is_some()),
            ("unknown-bits", self.unknown_bits.is_some()),
            ("unknown-from", self.unknown_from.is_some()),
            ("iterations", self.iterations.is_some()),
            ("oracle", !self.oracle.is_empty()),
        ];
        flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag))
    }

    fn searches_preimage(&self) -> bool {
        self.kind() == Kind::Preimage
            || self.kind() == Kind::Grover
                && (self.digest.is_some() || self.length.is_some() && self.nonce.is_none())
    }

    /// A flag that the circuit would ignore is a mistake.
    fn refuse_stray_flags(&self) -> Result<()> {
        let mut allowed = match self.kind() {
            Kind::Permutation => vec![],
            Kind::Hash => vec!["length"],
            Kind::Cipher => vec!["length", "ad-length"],
            _ if self.searches_preimage() => vec!["length", "digest"],
            _ => vec!["nonce", "ad", "plaintext", "ciphertext"],
        };
        if self.is_search() {
            allowed.extend(["compare-bits", "secret", "unknown-bits", "unknown-from", "oracle"]);
        }
        allowed.extend((self.kind() == Kind::Grover).then_some("iterations"));
        let Some(stray) = self.given().find(|flag| !allowed.contains(flag)) else { return Ok(()) };
        let takes = if allowed.is_empty() {
            "no data; choose another --circuit".to_owned()
        } else {
            format!("--{}", allowed.join(", --"))
        };
        wrong_call(format!(
            "--{stray} does not apply to --circuit {}, which takes {takes}",
            name_of(self.kind())
        ))
    }

    pub fn is_search(&self) -> bool {
        matches!(self.kind(), Kind::KeySearch | Kind::Preimage | Kind::Grover)
    }

    fn required<'a, T>(&self, value: &'a Option<T>, flag: &str) -> Result<&'a T> {
        value.as_ref().ok_or_else(|| {
            Failure::WrongCall(format!("--circuit {} needs --{flag}", name_of(self.kind())))
        })
    }

    pub fn search(&self) -> Result<Search> {
        self.refuse_stray_flags()?;
        let mut search = if self.searches_preimage() {
            Search::preimage(
                *self.required(&self.length, "length")?,
                self.required(&self.digest, "digest")?,
            )?
        } else {
            let (nonce, ad) =
                (self.required(&self.nonce, "nonce")?, self.ad.as_deref().unwrap_or_default());
            Search::key(
                nonce,
                ad,
                self.required(&self.plaintext, "plaintext")?,
                self.required(&self.ciphertext, "ciphertext")?,
            )?
        };
        if let Some(bits) = self.compare_bits {
            search = search.comparing(bits)?;
        }
        if let Some(secret) = &self.secret {
            let (first, count) = (
                self.unknown_from.unwrap_or(0),
                self.unknown_bits.unwrap_or(search.unknown_bits()),
            );
            search = search.knowing(secret, first..first.saturating_add(count))?;
        }
        Ok(if self.style()? == Style::Plain { search.plain() } else { search })
    }

    /// The unknown bits as --secret has them.
    pub fn secret_guess(&self, search: &Search) -> Option<Vec<bool>> {
        Some(
            attack::bits(self.secret.as_ref()?)[self.unknown_from.unwrap_or(0)..]
                [..search.unknown_bits()]
                .to_vec(),
        )
    }

    pub fn warn_if_ambiguous(&self) -> Result<()> {
        if !self.is_search() {
            return Ok(());
        }
        let search = self.search()?;
        if !search.singles_out_secret() {
            let (compared, unknown) = (search.compared_bits(), search.unknown_bits());
            let secret = if self.searches_preimage() { "message" } else { "key" };
            let expected = unknown as i64 - compared as i64;
            remark(
                "warning",
                format!(
                    "{compared} compared bits are too few to single out the {secret} among 2^{unknown}: expect 2^{expected} \
                     wrong ones to pass. {} bits would do; see --compare-bits",
                    unknown + 20
                ),
            );
        }
        Ok(())
    }

    /// The reversible circuit; for grover, its oracle.
    pub fn reversible(&self, parameters: &Parameters, basis: Basis) -> Result<Circuit> {
        self.refuse_stray_flags()?;
        let length = || self.required(&self.length, "length").copied();
        Ok(match self.kind() {
            Kind::Permutation => Circuit::gimli(parameters, basis),
            Kind::Hash => attack::hash(parameters, basis, length()?),
            Kind::Cipher => {
                attack::cipher(parameters, basis, self.ad_length.unwrap_or(0), length()?)
            }
            Kind::KeySearch | Kind::Preimage | Kind::Grover => {
                self.search()?.oracle(parameters, basis)
            }
        }?)
    }

    /// The circuit that stats counts and export writes.
    pub fn program(&self, parameters: &Parameters, basis: Basis) -> Result<Program> {
        Ok(match self.kind() {
            Kind::Grover => self.search()?.grover(parameters, basis, self.iterations),
            _ => self.reversible(parameters, basis)?.lower(basis),
        }?)
    }
}
