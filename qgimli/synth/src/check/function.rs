//! What a circuit should compute, on bits.

use std::sync::Arc;

use qgimli_core::{Basis, Lane, Parameters};

use crate::bits::{bits_of, counted, state_of};
use crate::program::calls::{Construction, Finish};
use crate::search::subject::{Mode, Subject};
use crate::search::{Search, bits, bytes, reference};
use crate::simulate::integers::permute;
use crate::simulate::lanes::{self, Lanes, bits_in, set, set_bits};
use crate::{Kind, Result, Reversible};

#[derive(Clone, Debug)]
pub(crate) enum Function {
    Mode(Parameters, Mode),
    /// A search, and the output bits that this oracle of it compares, in rising order.
    Oracle(Parameters, Box<Search>, Vec<usize>),
    Built(Arc<Construction>),
}

const MOST_SCANNED_BITS: usize = 20;

impl Function {
    /// For a builder's calls, the variant that a call has unless it names another.
    pub fn parameters(&self) -> &Parameters {
        match self {
            Self::Mode(parameters, _) | Self::Oracle(parameters, ..) => parameters,
            Self::Built(construction) => &construction.calls.parameters,
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            &Self::Mode(_, mode) => Subject::Mode(mode).kind(),
            Self::Oracle(_, search, _) => search.kind(),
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

    /// Whether it undoes the permutation or a builder's calls, so that only their outputs are inputs to it.
    pub fn is_inverse(&self) -> bool {
        self.parameters().inverse() || self.finish() == Some(&Finish::Circuit { is_undone: true })
    }

    /// The other direction. A query and an oracle undo themselves, and a mode has no inverse here.
    pub fn turned(&self) -> Self {
        match self {
            &Self::Mode(parameters, Mode::Permutation) => {
                Self::Mode(parameters.with_inverse(!parameters.inverse()), Mode::Permutation)
            }
            Self::Built(construction) => Self::Built(Arc::new(construction.turned())),
            other => other.clone(),
        }
    }

    /// For an inverse: our circuit that it undoes, which may leave values on further wires.
    pub fn forward_circuit(&self, basis: Basis) -> Result<Option<Reversible>> {
        match self {
            _ if !self.is_inverse() => Ok(None),
            Self::Built(construction) => construction.forwards().map(Some),
            _ => Ok(Some(Reversible::gimli(self.parameters(), basis)?.inverse())),
        }
    }

    fn finish(&self) -> Option<&Finish> {
        if let Self::Built(construction) = self { Some(&construction.finish) } else { None }
    }

    /// Whether its last bit is a flag.
    pub fn has_flag(&self) -> bool {
        matches!(self, Self::Oracle(_, search, _) if !search.phase)
            || matches!(self.finish(), Some(Finish::Oracle { as_sign: false, .. }))
    }

    /// The bits that it takes and gives.
    pub fn sizes(&self) -> [usize; 2] {
        match *self {
            Self::Mode(parameters, Mode::Permutation) => [parameters.state_bits(); 2],
            Self::Mode(_, Mode::Hash { length }) => [8 * length, 256],
            Self::Mode(_, Mode::Cipher { ad_length, length }) => {
                [8 * (48 + ad_length + length), 8 * (length + 16)]
            }
            Self::Oracle(_, ref search, _) => {
                [search.unknown_bits() + usize::from(!search.phase); 2]
            }
            Self::Built(ref construction) => construction.sizes(),
        }
    }

    /// The bits that it takes when it runs forwards.
    pub fn forward_inputs(&self) -> usize {
        self.sizes()[usize::from(self.is_inverse())]
    }

    /// Runs it forwards on `count` inputs, by the word-level definitions. Returns the outputs, and
    /// which inputs an oracle marks.
    pub fn forwards(&self, inputs: &[Lanes], count: usize) -> Result<(Vec<Lanes>, Lanes)> {
        // On whole words, which is fast enough for millions.
        if let Self::Mode(parameters, Mode::Permutation) = self {
            let mut states = lanes::states(parameters, inputs, count);
            states.iter_mut().for_each(|state| *state = permute(parameters, *state));
            return Ok((lanes::sliced(parameters, &states), Lanes::ZERO));
        }
        let mut outputs = vec![Lanes::ZERO; self.sizes()[usize::from(!self.is_inverse())]];
        let mut marked = Lanes::ZERO;
        for n in 0..count {
            let (output, is_marked) = self.evaluate(&bits_in(inputs, n))?;
            set_bits(&mut outputs, n, &output);
            set(&mut marked, n, is_marked);
        }
        Ok((outputs, marked))
    }

    /// An oracle flips whatever bit follows its guess.
    fn evaluate(&self, input: &[bool]) -> Result<(Vec<bool>, bool)> {
        let output = match self {
            Self::Mode(parameters, Mode::Permutation) => {
                bits_of(permute(parameters, state_of(input)), parameters)
            }
            Self::Mode(parameters, Mode::Hash { .. }) => {
                bits(&reference::hash(parameters, &bytes(input))?)
            }
            Self::Mode(parameters, Mode::Cipher { ad_length, .. }) => {
                let data = bytes(input);
                let key = std::array::from_fn(|i| data[i]);
                let nonce = std::array::from_fn(|i| data[32 + i]);
                let (ad, plaintext) = data[48..].split_at(*ad_length);
                bits(&reference::encrypt(parameters, &key, &nonce, ad, plaintext)?)
            }
            Self::Oracle(parameters, search, positions) => {
                let (guess, flag) = input.split_at(search.unknown_bits());
                let matches = search.matches(parameters, guess)?;
                let is_marked = positions.iter().all(|&bit| matches[bit]);
                let flag = flag.iter().map(|flag| flag ^ is_marked);
                return Ok((guess.iter().copied().chain(flag).collect(), is_marked));
            }
            Self::Built(construction) => return Ok(construction.evaluate(input)),
        };
        Ok((output, false))
    }

    /// A guess that an oracle must mark: the secret that was given, or any among few unknown bits.
    pub fn matching_guess(&self) -> Result<Option<Vec<bool>>> {
        let given = match self {
            Self::Oracle(_, search, _) => search.given_guess().map(<[bool]>::to_vec),
            _ if self.is_oracle() => None,
            _ => return Ok(None),
        };
        let bits = self.sizes()[0] - usize::from(self.has_flag());
        let scanned = if bits <= MOST_SCANNED_BITS { 1 << bits } else { 0 };
        for guess in given.into_iter().chain((0..scanned).map(|value| counted(value, bits))) {
            if self.evaluate(&guess)?.1 {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}
