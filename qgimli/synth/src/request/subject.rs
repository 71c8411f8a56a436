//! Which circuit the flags ask for, and which data goes with it.

use super::flags::{Flag, Scope, Style};
use super::value::Field;
use super::{Observer, Request, Task};
use crate::attack::{self, Search};
use crate::search::scenario::{made_up_secret, required};
use crate::search::subject::{Mode, Subject};
use crate::{Error, Kind, Result};

impl Request {
    /// An oracle without data gets that of `estimate`.
    pub(super) fn subject(&self, observer: &dyn Observer) -> Result<Subject> {
        let kind = self.kind();
        let known = &self.flags.known;
        if !matches!(kind, Kind::KeySearch | Kind::StateSearch | Kind::Preimage)
            || known.has_output()
        {
            return self.subject_as_given();
        }
        if known.secret.is_some() {
            let output = if kind == Kind::Preimage { "digest" } else { "ciphertext" };
            let problem =
                format!("is given without --{output}; give all the data, or none for made-up data");
            return Err(Error::input("secret", problem));
        }
        let mut request = self.clone();
        request.flags.known = known.clone().completed(kind)?;
        if request.flags.unknown_bits.is_set() {
            let known = &mut request.flags.known;
            known.secret = Some(made_up_secret(known.length.unwrap_or(32)));
        }
        let subject = request.subject_as_given()?;
        observer.note(
            "no ciphertext or digest is given, \
            so the oracle is for the fixed pseudorandom data of `estimate`",
        );
        Ok(subject)
    }

    fn subject_as_given(&self) -> Result<Subject> {
        let kind = self.kind();
        let known = &self.flags.known;
        self.refuse_stray_flags()?;
        let length = || required(kind, "length", known.length);
        Ok(match kind {
            Kind::Permutation => Subject::Mode(Mode::Permutation),
            Kind::Hash => Subject::Mode(Mode::Hash { length: length()? }),
            Kind::Cipher => Subject::Mode(Mode::Cipher {
                ad_length: known.ad_length.unwrap_or(0),
                length: length()?,
            }),
            Kind::Grover => {
                Subject::Grover { search: self.search()?, iterations: self.flags.iterations }
            }
            _ => Subject::Oracle(self.search()?),
        })
    }

    fn kind(&self) -> Kind {
        self.flags.circuit.unwrap_or(Kind::Permutation)
    }

    /// For grover, the oracle that its data fits.
    fn data_kind(&self) -> Kind {
        let known = &self.flags.known;
        match self.kind() {
            Kind::Grover
                if known.digest.is_set() || known.length.is_set() && !known.nonce.is_set() =>
            {
                Kind::Preimage
            }
            Kind::Grover if known.nonce.is_set() || known.ad.is_set() => Kind::KeySearch,
            Kind::Grover => Kind::StateSearch,
            kind => kind,
        }
    }

    /// A flag that the circuit would ignore is a mistake.
    pub(super) fn refuse_stray_flags(&self) -> Result<()> {
        let kind = self.kind();
        let applies = |flag: &Flag| match flag.scope {
            Scope::Always => true,
            Scope::Data(kinds) => kinds.contains(&self.data_kind()),
            Scope::Searches => !matches!(kind, Kind::Permutation | Kind::Hash | Kind::Cipher),
            Scope::WholeSearch => kind == Kind::Grover,
            Scope::WholeOrPriced => kind == Kind::Grover || self.task == Task::Estimate,
        };
        // A length that made-up data has taken is no longer set.
        let is_stray = |flag: &&Flag| flag.is_set(&self.flags) && !applies(flag);
        let Some(stray) = self.given_flags().find(is_stray) else { return Ok(()) };
        let mut allowed: Vec<_> = Task::Export
            .flags()
            .filter(|flag| !matches!(flag.scope, Scope::Always) && applies(flag))
            .collect();
        allowed.sort_by_key(|flag| matches!(flag.scope, Scope::WholeSearch | Scope::WholeOrPriced));
        let names: Vec<_> = allowed.iter().map(|flag| format!("--{}", flag.name)).collect();
        let takes = if names.is_empty() {
            "no data; choose another --circuit".to_owned()
        } else {
            names.join(", ")
        };
        Err(Error::input(
            stray.name,
            format!("does not apply to --circuit {kind}, which takes {takes}"),
        ))
    }

    pub(super) fn search(&self) -> Result<Search> {
        self.refined(|| self.flags.known.search(self.data_kind(), self.kind()))
    }

    /// A search with the options that the flags give.
    pub(super) fn refined(&self, search: impl FnOnce() -> Result<Search>) -> Result<Search> {
        let flags = &self.flags;
        let is_set = |name| self.task.flags().any(|flag| flag.name == name && flag.is_set(flags));
        for (name, needed) in [
            ("unknown-from", "unknown-bits"),
            ("unknown-bits", "secret"),
            ("inner-iterations", "filter-bits"),
            ("inner-bits", "filter-bits"),
        ] {
            if is_set(name) && !is_set(needed) {
                return Err(Error::input(name, format!("needs --{needed}")));
            }
        }
        let mut search = search()?;
        if let Some(bits) = flags.compare_bits {
            search = search.comparing(bits)?;
        }
        if let Some(secret) = &flags.known.secret {
            let first = flags.unknown_from.unwrap_or(0);
            let count = flags.unknown_bits.unwrap_or(search.unknown_bits());
            search = search.knowing(secret, first..first.saturating_add(count))?;
        }
        if let Some(bits) = flags.filter_bits {
            search = search.with_filter(bits, flags.inner_iterations)?;
        }
        if let Some(bits) = flags.inner_bits {
            search = search.with_inner_bits(bits)?;
        }
        if flags.diffusion.is_set() {
            search = search.with_diffusion();
        }
        if flags.phase.is_set() {
            search = search.with_phase();
        }
        match flags.oracle[..] {
            [] => Ok(search),
            [Style::Tuned] => Ok(Search { narrow: false, ..search }),
            [Style::Plain] if flags.inner_bits.is_set() => {
                Err(Error::input("inner-bits", "is a saving, so it needs --oracle tuned"))
            }
            [Style::Plain] => Ok(search.plain()),
            [Style::Narrow] => Ok(search.narrow()),
            _ => Err(Error::input(
                "oracle",
                "names several styles, but only stats takes more than one",
            )),
        }
    }

    /// The key behind a capacity that a state search found, which is given as --secret.
    ///
    /// # Errors
    ///
    /// As for [`attack::recover_key`].
    pub fn recover_key(&self) -> Result<[u8; 32]> {
        let known = &self.flags.known;
        let [capacity, nonce, plaintext, ciphertext] = [
            ("secret", &known.secret),
            ("nonce", &known.nonce),
            ("plaintext", &known.plaintext),
            ("ciphertext", &known.ciphertext),
        ]
        .map(|(name, bytes)| {
            bytes.as_ref().ok_or_else(|| Error::input(name, "is needed to recover the key"))
        });
        let ad = known.ad.as_deref().unwrap_or_default();
        attack::recover_key(&self.variant()?.0, capacity?, nonce?, ad, plaintext?, ciphertext?)
    }
}
