//! Which circuit the flags ask for, and which data goes with it.

use qgimli_core::{Basis, Parameters};

use super::flags::CIRCUIT;
use super::{Observer, Remark, Request, Result, Task};
use crate::attack::{self, Part, Search};
use crate::{Circuit, End, Error, Kind, Program, Role};

const OF_EVERY_SEARCH: [&str; 7] =
    ["compare-bits", "secret", "unknown-bits", "unknown-from", "filter-bits", "phase", "oracle"];

impl Request {
    /// The circuit that `stats` counts and `export` writes.
    ///
    /// # Errors
    ///
    /// As for [`Self::runner`].
    pub fn program(&self, observer: &dyn Observer) -> Result<Program> {
        if let Some(circuit) = self.own_circuit()? {
            remark_on_wires(circuit, observer);
            return Ok(circuit.clone());
        }
        let (parameters, basis) = self.variant()?;
        let program = self.program_for(&parameters, basis)?;
        remark_on_wires(&program, observer);
        self.warn_if_ambiguous(observer)?;
        if basis != Basis::Toffoli {
            self.note_padding(observer);
        }
        Ok(program)
    }

    /// What undoes [`Self::program`]. In `measured` that is a circuit with figures of its own.
    ///
    /// # Errors
    ///
    /// For a whole search, which ends in measurements, or as for [`Self::runner`].
    pub fn inverse_program(&self, observer: &dyn Observer) -> Result<Program> {
        if let Some(circuit) = self.own_circuit()? {
            return circuit
                .adjoint()
                .ok_or_else(|| Error::File("a circuit that measures cannot be undone".to_owned()));
        }
        let (parameters, basis) = self.variant()?;
        let program = match self.kind() {
            Kind::Grover => {
                return Err(Error::input(
                    "circuit",
                    "is grover, whose measurements cannot be undone",
                ));
            }
            Kind::Permutation => {
                self.program_for(&parameters.with_inverse(!parameters.inverse()), basis)?
            }
            _ if self.is_search() => self.program_for(&parameters, basis)?,
            _ => self.mode(&parameters, basis)?.inverse().lower(basis)?,
        };
        remark_on_wires(&program, observer);
        Ok(program)
    }

    pub(super) fn note_padding(&self, observer: &dyn Observer) {
        if self.kind() == Kind::Grover {
            observer.remark(
                Remark::Note,
                "in Clifford+T, grover is padded with S gates for simulators; take costs from its oracle",
            );
        }
    }

    pub(super) fn program_for(&self, parameters: &Parameters, basis: Basis) -> Result<Program> {
        match self.kind() {
            Kind::Grover => self.search()?.grover(parameters, basis, self.count("iterations")),
            _ if self.has("filter-bits") => self.search()?.filter(parameters, basis),
            _ if self.is_search() => self.search()?.program(parameters, basis),
            _ => self.mode(parameters, basis)?.lower(basis),
        }
    }

    /// The oracles in the circuit.
    pub(super) fn parts(&self) -> &'static [Part] {
        match self.kind() {
            _ if !self.has("filter-bits") => &[Part::Full],
            Kind::Grover => &[Part::Full, Part::Filter],
            _ => &[Part::Filter],
        }
    }

    /// The circuit, if it is no search.
    pub(super) fn mode(&self, parameters: &Parameters, basis: Basis) -> Result<Circuit> {
        self.refuse_stray_flags()?;
        let length = || self.required("length", Self::count);
        match self.kind() {
            Kind::Hash => attack::hash(parameters, basis, length()?),
            Kind::Cipher => {
                attack::cipher(parameters, basis, self.count("ad-length").unwrap_or(0), length()?)
            }
            _ => Circuit::gimli(parameters, basis),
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
            Kind::Grover if self.has("nonce") || self.has("ad") => Some(Kind::KeySearch),
            Kind::Grover => Some(Kind::StateSearch),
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
            Kind::StateSearch => vec!["plaintext", "ciphertext"],
            Kind::Preimage => vec!["length", "digest"],
            _ => vec![],
        };
        if self.is_search() {
            allowed.extend(OF_EVERY_SEARCH);
        }
        if self.kind() == Kind::Grover {
            allowed.push("iterations");
        }
        if self.kind() == Kind::Grover || self.task == Task::Estimate {
            allowed.push("inner-iterations");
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
        for (name, needed) in [
            ("unknown-from", "unknown-bits"),
            ("unknown-bits", "secret"),
            ("inner-iterations", "filter-bits"),
        ] {
            if self.has(name) && !self.has(needed) {
                return Err(Error::input(name, format!("needs --{needed}")));
            }
        }
        let bytes = |name| self.required(name, Self::bytes);
        let mut search = match self.oracle_kind() {
            Some(Kind::Preimage) => {
                Search::preimage(self.required("length", Self::count)?, bytes("digest")?)?
            }
            Some(Kind::StateSearch) => Search::state(bytes("plaintext")?, bytes("ciphertext")?)?,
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
        if let Some(bits) = self.count("filter-bits") {
            search = search
                .with_filter(bits, self.count("inner-iterations").map(|count| count as u64))?;
        }
        if self.has("phase") {
            search = search.with_phase();
        }
        Ok(if self.style()? == "plain" { search.plain() } else { search })
    }

    /// The key behind a capacity that a state search found, which is given as --secret.
    ///
    /// # Errors
    ///
    /// As for [`attack::recover_key`].
    pub fn recover_key(&self) -> Result<[u8; 32]> {
        let [capacity, nonce, plaintext, ciphertext] =
            ["secret", "nonce", "plaintext", "ciphertext"].map(|name| {
                self.bytes(name).ok_or_else(|| Error::input(name, "is needed to recover the key"))
            });
        let ad = self.bytes("ad").unwrap_or_default();
        attack::recover_key(&self.variant()?.0, capacity?, nonce?, ad, plaintext?, ciphertext?)
    }

    /// The unknown bits as --secret has them.
    pub(super) fn secret_guess(&self, search: &Search) -> Option<Vec<bool>> {
        let first = self.count("unknown-from").unwrap_or(0);
        Some(attack::bits(self.bytes("secret")?)[first..][..search.unknown_bits()].to_vec())
    }

    pub(super) fn warn_if_ambiguous(&self, observer: &dyn Observer) -> Result<()> {
        if !self.is_search() || !self.parts().contains(&Part::Full) {
            return Ok(());
        }
        let search = self.search()?;
        if !search.singles_out_secret() {
            let (compared, unknown, most) =
                (search.compared_bits(), search.unknown_bits(), search.comparable_bits());
            let enough =
                if search.kind() == Kind::Preimage { most.min(unknown + 20) } else { unknown + 20 };
            let remedy = if enough <= most {
                "see --compare-bits".to_owned()
            } else {
                format!("that takes {} more bytes of --plaintext", (enough - most).div_ceil(8))
            };
            let (secret, expected) = (search.nouns().0, unknown as i64 - compared as i64);
            let warning = format!(
                "{compared} compared bits are too few to single out the {secret} among 2^{unknown}: expect 2^{expected} \
                 wrong ones to pass. {enough} bits would do; {remedy}"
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
