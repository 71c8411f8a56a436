//! Which circuit the flags ask for, and which data goes with it.

use qgimli_core::{Basis, Parameters};

use super::flags::CIRCUIT;
use super::{Observer, Remark, Request, Result};
use crate::attack::{self, Search};
use crate::{Circuit, End, Error, Kind, Program, Role};

const OF_EVERY_SEARCH: [&str; 5] =
    ["compare-bits", "secret", "unknown-bits", "unknown-from", "oracle"];

impl Request {
    /// The circuit that `stats` counts and `export` writes.
    ///
    /// # Errors
    ///
    /// As for [`Self::runner`].
    pub fn program(&self, observer: &dyn Observer) -> Result<Program> {
        let (parameters, basis) = self.variant()?;
        let program = self.program_for(&parameters, basis)?;
        remark_on_wires(&program, observer);
        self.warn_if_ambiguous(observer)?;
        Ok(program)
    }

    pub(super) fn program_for(&self, parameters: &Parameters, basis: Basis) -> Result<Program> {
        match self.kind() {
            Kind::Grover => self.search()?.grover(parameters, basis, self.count("iterations")),
            _ => self.reversible(parameters, basis)?.lower(basis),
        }
    }

    /// The reversible circuit; for grover, its oracle.
    pub(super) fn reversible(&self, parameters: &Parameters, basis: Basis) -> Result<Circuit> {
        self.refuse_stray_flags()?;
        let length = || self.required("length", Self::count);
        match self.kind() {
            Kind::Permutation => Circuit::gimli(parameters, basis),
            Kind::Hash => attack::hash(parameters, basis, length()?),
            Kind::Cipher => {
                attack::cipher(parameters, basis, self.count("ad-length").unwrap_or(0), length()?)
            }
            _ => self.search()?.oracle(parameters, basis),
        }
    }

    pub(super) fn kind(&self) -> Kind {
        self.texts("circuit").into_iter().find_map(Kind::from_name).unwrap_or(Kind::Permutation)
    }

    /// For grover, the oracle that its data fits.
    fn oracle_kind(&self) -> Option<Kind> {
        match self.kind() {
            Kind::Permutation | Kind::Hash | Kind::Cipher => None,
            Kind::Grover if self.has("digest") || self.has("length") && !self.has("nonce") => {
                Some(Kind::Preimage)
            }
            Kind::Grover => Some(Kind::KeySearch),
            oracle => Some(oracle),
        }
    }

    pub(super) fn is_search(&self) -> bool {
        self.oracle_kind().is_some()
    }

    pub(super) fn style(&self) -> Result<&str> {
        match self.texts("oracle")[..] {
            [] => Ok("tuned"),
            [style] => Ok(style),
            _ => Err(Error::input(
                "oracle",
                "names several styles, but only stats takes more than one",
            )),
        }
    }

    /// A flag that the circuit would ignore is a mistake.
    fn refuse_stray_flags(&self) -> Result<()> {
        let mut allowed = match self.oracle_kind().unwrap_or(self.kind()) {
            Kind::Hash => vec!["length"],
            Kind::Cipher => vec!["length", "ad-length"],
            Kind::KeySearch => vec!["nonce", "ad", "plaintext", "ciphertext"],
            Kind::Preimage => vec!["length", "digest"],
            _ => vec![],
        };
        if self.is_search() {
            allowed.extend(OF_EVERY_SEARCH);
        }
        if self.kind() == Kind::Grover {
            allowed.push("iterations");
        }
        let mut data = self.given_under(CIRCUIT).filter(|&name| name != "circuit");
        let Some(stray) = data.find(|name| !allowed.contains(name)) else { return Ok(()) };
        let takes = if allowed.is_empty() {
            "no data; choose another --circuit".to_owned()
        } else {
            format!("--{}", allowed.join(", --"))
        };
        let kind = self.kind();
        Err(Error::input(stray, format!("does not apply to --circuit {kind}, which takes {takes}")))
    }

    pub(super) fn given_under(&self, heading: &str) -> impl Iterator<Item = &'static str> {
        self.given
            .iter()
            .filter(move |(flag, _)| flag.heading == heading)
            .map(|(flag, _)| flag.name)
    }

    fn required<'a, T>(&'a self, name: &str, get: fn(&'a Self, &str) -> Option<T>) -> Result<T> {
        get(self, name)
            .ok_or_else(|| Error::input("circuit", format!("{} needs --{name}", self.kind())))
    }

    pub(super) fn search(&self) -> Result<Search> {
        self.refuse_stray_flags()?;
        for (name, needed) in [("unknown-from", "unknown-bits"), ("unknown-bits", "secret")] {
            if self.has(name) && !self.has(needed) {
                return Err(Error::input(name, format!("needs --{needed}")));
            }
        }
        let bytes = |name| self.required(name, Self::bytes);
        let mut search = match self.oracle_kind() {
            Some(Kind::Preimage) => {
                Search::preimage(self.required("length", Self::count)?, bytes("digest")?)?
            }
            _ => {
                let ad = self.bytes("ad").unwrap_or_default();
                Search::key(bytes("nonce")?, ad, bytes("plaintext")?, bytes("ciphertext")?)?
            }
        };
        if let Some(bits) = self.count("compare-bits") {
            search = search.comparing(bits)?;
        }
        if let Some(secret) = self.bytes("secret") {
            let first = self.count("unknown-from").unwrap_or(0);
            let count = self.count("unknown-bits").unwrap_or(search.unknown_bits());
            search = search.knowing(secret, first..first.saturating_add(count))?;
        }
        Ok(if self.style()? == "plain" { search.plain() } else { search })
    }

    /// The unknown bits as --secret has them.
    pub(super) fn secret_guess(&self, search: &Search) -> Option<Vec<bool>> {
        let first = self.count("unknown-from").unwrap_or(0);
        Some(attack::bits(self.bytes("secret")?)[first..][..search.unknown_bits()].to_vec())
    }

    pub(super) fn warn_if_ambiguous(&self, observer: &dyn Observer) -> Result<()> {
        let Some(kind) = self.oracle_kind() else { return Ok(()) };
        let search = self.search()?;
        if !search.singles_out_secret() {
            let (compared, unknown) = (search.compared_bits(), search.unknown_bits());
            let secret = if kind == Kind::Preimage { "message" } else { "key" };
            let expected = unknown as i64 - compared as i64;
            let warning = format!(
                "{compared} compared bits are too few to single out the {secret} among 2^{unknown}: expect 2^{expected} \
                 wrong ones to pass. {} bits would do; see --compare-bits",
                unknown + 20
            );
            observer.remark(Remark::Warning, &warning);
        }
        Ok(())
    }
}

fn remark_on_wires(program: &Program, observer: &dyn Observer) {
    let (kind, inverse) = (program.about.kind, program.about.is_inverse());
    let (labels, end, side) = if inverse {
        (program.inputs(), End::Input, "input")
    } else {
        (program.outputs(), End::Output, "output")
    };
    let is_identity = labels.iter().enumerate().all(|(bit, &wire)| usize::from(wire) == bit);
    if !is_identity && matches!(kind, Kind::Permutation | Kind::Hash | Kind::Cipher) {
        let remedy =
            if kind == Kind::Permutation { "; add --swaps to have it on wire n" } else { "" };
        observer.remark(
            Remark::Note,
            &format!(
                "{side} bit n is on wire labels[n], as listed at the top of the export{remedy}"
            ),
        );
    }
    let dirty = program.roles(end).into_iter().filter(|&role| role == Role::Dirty).count();
    if dirty > 0 {
        let meaning = if inverse {
            "must hold what the forward circuit left there"
        } else {
            "end entangled with the state"
        };
        observer.remark(Remark::Note, &format!("{dirty} dirty wires {meaning}"));
    }
}
