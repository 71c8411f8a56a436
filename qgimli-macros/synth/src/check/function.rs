//! What a circuit should compute, on bits.

use qgimli_core::{Basis, Parameters};

use super::built::Built;
use crate::bits::{bits_of, counted, state_of};
use crate::circuit::calls::Finish;
use crate::search::subject::{Mode, Subject};
use crate::search::{Search, bits, bytes, reference};
use crate::simulate::integers::by_definition;
use crate::{Error, Kind, Result};

#[derive(Clone, Debug)]
pub(crate) enum Function {
    Mode(Mode),
    /// A search, and the output bits that this oracle of it compares.
    Oracle(Box<Search>, Vec<usize>),
    Built(Box<Built>),
}

const MOST_SCANNED_BITS: usize = 20;

pub(super) const PERMUTATION: Function = Function::Mode(Mode::Permutation);

impl Function {
    pub fn of(subject: &Subject, parameters: &Parameters, basis: Basis) -> Result<Self> {
        let function = match subject {
            &Subject::Mode(mode) => Self::Mode(mode),
            Subject::Oracle(search) => {
                let positions = search.compared_positions(parameters, basis)?;
                Self::Oracle(Box::new(search.clone()), positions)
            }
            Subject::Grover { .. } => {
                let problem = "is grover, whose result is random; only its oracles can be proved";
                return Err(Error::input("circuit", problem));
            }
        };
        subject.check_limits(parameters).map(|()| function)
    }

    pub fn kind(&self) -> Kind {
        match self {
            &Self::Mode(mode) => Subject::Mode(mode).kind(),
            Self::Oracle(search, _) => search.kind(),
            Self::Built(_) => Kind::Custom,
        }
    }

    pub fn is_permutation(&self) -> bool {
        self.kind() == Kind::Permutation
    }

    pub fn is_oracle(&self) -> bool {
        matches!(self, Self::Oracle(..)) || matches!(self.finish(), Some(Finish::Oracle { .. }))
    }

    /// Whether it must leave its outputs where its inputs were, and all other wires at 0.
    pub fn restores_wires(&self) -> bool {
        self.is_oracle() || self.finish() == Some(&Finish::Query)
    }

    /// Whether it undoes a builder's calls, so that only their outputs are inputs to it.
    pub fn is_undone(&self) -> bool {
        matches!(self, Self::Built(built) if built.construction.is_undone())
    }

    fn finish(&self) -> Option<&Finish> {
        if let Self::Built(built) = self { Some(&built.construction.finish) } else { None }
    }

    /// An oracle's inputs without its flag.
    pub fn guess_bits(&self, parameters: &Parameters) -> usize {
        self.sizes(parameters)[0] - usize::from(self.has_flag())
    }

    /// Whether its last bit is a flag.
    pub fn has_flag(&self) -> bool {
        matches!(self, Self::Oracle(search, _) if !search.phase)
            || matches!(self.finish(), Some(Finish::Oracle { as_sign: false, .. }))
    }

    /// The bits that it takes and gives.
    pub fn sizes(&self, parameters: &Parameters) -> [usize; 2] {
        match *self {
            Self::Mode(Mode::Permutation) => [parameters.state_bits(); 2],
            Self::Mode(Mode::Hash { length }) => [8 * length, 256],
            Self::Mode(Mode::Cipher { ad_length, length }) => {
                [8 * (48 + ad_length + length), 8 * (length + 16)]
            }
            Self::Oracle(ref search, _) => [search.unknown_bits() + usize::from(!search.phase); 2],
            Self::Built(ref built) => built.sizes(),
        }
    }

    /// The output by the word-level definitions, and whether an oracle marks the input. An oracle
    /// flips whatever bit follows its guess.
    pub fn evaluate(&self, parameters: &Parameters, input: &[bool]) -> Result<(Vec<bool>, bool)> {
        let output = match *self {
            Self::Mode(Mode::Permutation) => {
                bits_of(by_definition(parameters, state_of(input)), parameters)
            }
            Self::Mode(Mode::Hash { .. }) => bits(&reference::hash(parameters, &bytes(input))?),
            Self::Mode(Mode::Cipher { ad_length, .. }) => {
                let data = bytes(input);
                let (key, nonce) =
                    (std::array::from_fn(|i| data[i]), std::array::from_fn(|i| data[32 + i]));
                let (ad, plaintext) = data[48..].split_at(ad_length);
                bits(&reference::encrypt(parameters, &key, &nonce, ad, plaintext)?)
            }
            Self::Oracle(ref search, ref positions) => {
                let (guess, flag) = input.split_at(search.unknown_bits());
                let matches = search.matches(parameters, guess)?;
                let is_marked = positions.iter().all(|&bit| matches[bit]);
                let flag = flag.iter().map(|flag| flag ^ is_marked);
                return Ok((guess.iter().copied().chain(flag).collect(), is_marked));
            }
            Self::Built(ref built) => return Ok(built.evaluate(input)),
        };
        Ok((output, false))
    }

    /// A guess that an oracle must mark: the secret that was given, or any among few unknown bits.
    pub fn matching_guess(&self, parameters: &Parameters) -> Result<Option<Vec<bool>>> {
        let given = match self {
            Self::Oracle(search, _) => search.given_guess().map(<[bool]>::to_vec),
            _ if self.is_oracle() => None,
            _ => return Ok(None),
        };
        let bits = self.guess_bits(parameters);
        let scanned = if bits <= MOST_SCANNED_BITS { 1 << bits } else { 0 };
        for guess in given.into_iter().chain((0..scanned).map(|value| counted(value, bits))) {
            if self.evaluate(parameters, &guess)?.1 {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}
