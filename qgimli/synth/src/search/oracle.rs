//! The oracle of a search.

use std::sync::Arc;

use qgimli_core::{Basis, Minimize, Parameters, Wire};

use super::modes::{cipher_permutations, hash_permutations, run_cipher, run_hash};
use super::sponge::{Data, RATE, Sponge, Wanted, about, check_parameters};
use super::target::Target;
use super::{Search, bits, bytes, reference};
use crate::builder::reversible::Split;
use crate::builder::{Permutations, Usage};
use crate::program::about::Marks;
use crate::{Builder, Error, MAX_WIRES, Program, Result, Reversible};

/// Which of a search's oracles is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Full,
    Filter,
    /// The filter as an inner loop on few bits runs it.
    Inner,
}

pub(crate) fn suits_narrow(parameters: &Parameters, basis: Basis) -> bool {
    (parameters.block(), basis, parameters.minimize())
        == (Some(1), Basis::Measured, Minimize::Gates)
}

impl Search {
    /// The oracle in `basis`. The unknown bits are its first wires and are kept. The flag is its last
    /// and flips on a match, unless it marks [with a sign](Self::with_phase). All others start and end at 0.
    ///
    /// # Errors
    ///
    /// As for [`hash`](super::hash).
    pub fn program(&self, parameters: &Parameters, basis: Basis) -> Result<Program> {
        self.to_lower(&self.gimli(parameters, basis)?, Part::Full)?.lower(basis)
    }

    pub(crate) fn gimli(&self, parameters: &Parameters, basis: Basis) -> Result<Permutations> {
        self.check_style(parameters, basis)?;
        Ok(Permutations::new(*parameters, basis))
    }

    pub(crate) fn check_style(&self, parameters: &Parameters, basis: Basis) -> Result<()> {
        match (self.narrow, self.inner_bits) {
            (true, _) if !suits_narrow(parameters, basis) => Err(Error::input(
                "oracle",
                "is narrow, which needs --design shallow --block 1 --basis measured, and no --minimize",
            )),
            (true, Some(_)) => {
                Err(Error::input("inner-bits", "keeps wires in use, so it needs --oracle tuned"))
            }
            _ if self.calls().is_some() => Ok(()),
            _ => check_parameters(parameters),
        }
    }

    /// With a flag or a sign, as was asked.
    pub(crate) fn to_lower(&self, gimli: &Permutations, part: Part) -> Result<Reversible> {
        let usage = if self.narrow { Usage::Checkpointed } else { Usage::Mirrored };
        self.build(gimli, part, usage, self.phase).map_err(|error| self.advised(error))
    }

    /// Its gates are right in every basis.
    pub(crate) fn with_flag(&self, gimli: &Permutations, part: Part) -> Result<Reversible> {
        self.build(gimli, part, Usage::Mirrored, false)
    }

    /// The filter for an inner loop on the wires `varied`, with a flag or a sign.
    pub(crate) fn split_to_lower(&self, gimli: &Permutations, varied: &[Wire]) -> Result<Split> {
        let Split { setup, oracle } =
            self.split(gimli, &self.positions(gimli, Part::Inner)?, varied)?;
        Ok(Split { setup, oracle: if self.phase { oracle.into_sign() } else { oracle } })
    }

    fn split(&self, gimli: &Permutations, positions: &[usize], varied: &[Wire]) -> Result<Split> {
        let (compute, expected) = self.comparison(gimli, positions, Usage::Mirrored)?;
        let followers = self.followers(&gimli.parameters, varied);
        compute.split_oracle(&expected, varied, &followers)
    }

    /// From the unknown bits to the output bits at `positions`, and what those should be.
    pub(super) fn comparison(
        &self,
        gimli: &Permutations,
        positions: &[usize],
        usage: Usage,
    ) -> Result<(Reversible, Vec<bool>)> {
        let all = bits(&self.expected);
        let expected = positions.iter().map(|&bit| all[bit]).collect();
        if let Some(searched) = self.calls() {
            let mut oracle = searched.oracle.comparing(positions);
            oracle.calls = oracle.calls.designed_as(&gimli.parameters)?;
            return Ok((oracle.computation(gimli, usage)?, expected));
        }
        let mut compute = self.compute(gimli, &all[..=positions[positions.len() - 1]], usage)?;
        let outputs: Vec<_> = positions.iter().map(|&bit| compute.outputs()[bit]).collect();
        compute.set_outputs(&outputs)?;
        Ok((compute, expected))
    }

    /// The usual advice for too many wires is another block or design, which `narrow` forbids.
    fn advised(&self, error: Error) -> Error {
        let (Error::TooManyWires { needed }, true) = (&error, self.narrow) else { return error };
        let problem = format!(
            "is narrow, and planning its checkpoints takes {needed} wires here, but the limit is {MAX_WIRES}; \
             compare fewer bits with --compare-bits, or use less data or fewer rounds"
        );
        Error::input("oracle", problem)
    }

    fn build(
        &self,
        gimli: &Permutations,
        part: Part,
        usage: Usage,
        as_sign: bool,
    ) -> Result<Reversible> {
        let positions = self.positions(gimli, part)?;
        let oracle = match self.varied(&gimli.parameters) {
            Some(varied) if part == Part::Inner => self.split(gimli, &positions, &varied)?.joined(),
            _ => {
                let (compute, expected) = self.comparison(gimli, &positions, usage)?;
                if self.plain {
                    compute.plain_oracle(&expected)
                } else {
                    compute.oracle(&expected)
                }?
            }
        };
        let mut oracle = if as_sign { oracle.into_sign() } else { oracle };

        oracle.is_narrow = self.narrow;
        let count = self.unknown_bits();
        let secret = self.nouns().0;
        let first = self.unknown.start;
        let lines = [
            format!("the first {count} wires hold the {secret} from bit {first} on"),
            self.effect(part, &positions, as_sign),
        ];
        oracle.about = about(self.kind(), &gimli.parameters, &lines);
        oracle.about.marks = Some(Marks {
            unknown: self.unknown.clone(),
            compared: positions,
            is_filter: part != Part::Full,
            as_sign,
            is_made_up: Some(self.is_made_up),
            is_plain: self.plain,
            data: Some(Arc::new(self.known())),
        });
        Ok(oracle)
    }

    /// What an oracle does, in words.
    pub(crate) fn effect(&self, part: Part, positions: &[usize], as_sign: bool) -> String {
        let effect = if as_sign { "the sign flips" } else { "the last wire flips" };
        let which = match part {
            Part::Full => format!("the first {} bits", self.compared),
            Part::Filter | Part::Inner => format!("the bits {positions:?}"),
        };
        format!("{effect} if {which} of the {} match", self.nouns().1)
    }

    /// From the unknown bits to as many output bits as are `expected`.
    fn compute(&self, gimli: &Permutations, expected: &[bool], usage: Usage) -> Result<Reversible> {
        let known = self.classical_bits();
        let mut builder = Builder::sharing(gimli);
        let guess = builder.input(self.unknown_bits())?;
        let below = builder.constants(&self.secret[known..self.unknown.start])?;
        let above = builder.constants(&self.secret[self.unknown.end..])?;
        let secret = [below, guess, above].concat();

        let wanted = if self.plain {
            Wanted::Copied(expected.len())
        } else {
            Wanted::Matching(expected, usage)
        };
        let (rate, ad, plaintext) = match &self.target {
            Target::Key { nonce, ad, plaintext } => (nonce, Some(bits(ad)), bits(plaintext)),
            Target::State { rate, plaintext } => (rate, None, bits(plaintext)),
            Target::Calls(_) => unreachable!("a builder has made these calls already"),
            Target::Preimage => {
                let state = bits(&reference::after_blocks(
                    &gimli.parameters,
                    &bytes(&self.secret[..known]),
                ));
                let message = if self.plain { Data::Kept(&secret) } else { Data::Lent(&secret) };
                return run_hash(Sponge::from_known(builder, &state, wanted)?, message);
            }
        };
        let state = [builder.constants(&bits(rate))?, secret].concat();
        run_cipher(
            Sponge::on(builder, state, wanted),
            ad.as_deref().map(Data::Known),
            Data::Known(&plaintext),
        )
    }

    /// The message's blocks before its first unknown bit need no gate.
    pub(crate) fn classical_bits(&self) -> usize {
        match self.target {
            Target::Preimage if !self.plain => self.unknown.start / RATE * RATE,
            _ => 0,
        }
    }

    /// The permutations on the way to the first `bits` output bits.
    pub(crate) fn permutations(&self, bits: usize) -> usize {
        match &self.target {
            Target::Key { ad, plaintext, .. } => {
                cipher_permutations(Some(8 * ad.len()), 8 * plaintext.len(), bits)
            }
            Target::State { plaintext, .. } => cipher_permutations(None, 8 * plaintext.len(), bits),
            Target::Preimage => hash_permutations(self.secret.len() - self.classical_bits(), bits),
            Target::Calls(calls) => calls.permutations(bits),
        }
    }

    /// The compared bits that each permutation completes, as their numbers so far.
    pub(crate) fn stages(&self) -> impl Iterator<Item = usize> {
        let is_last = |&bits: &usize| {
            bits == self.compared || self.permutations(bits + 1) > self.permutations(bits)
        };
        (1..=self.compared).filter(is_last)
    }
}
