//! Every circuit that qgimli builds, as one type.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Parameters};

use super::Search;
use super::modes::{check_lengths, cipher_gates, hash_gates};
use super::oracle::Part;
use super::sponge::check_parameters;
use crate::{Error, Program, Result, Reversible};

#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Mode(Mode),
    /// The filter, if the search has one.
    Oracle(Search),
    Grover {
        search: Search,
        iterations: Option<usize>,
    },
}

/// A circuit that is no search. Lengths are in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    Permutation,
    Hash { length: usize },
    Cipher { ad_length: usize, length: usize },
}

impl Mode {
    pub fn circuit(self, parameters: &Parameters, basis: Basis) -> Result<Reversible> {
        match self {
            Self::Permutation => Reversible::gimli(parameters, basis),
            Self::Hash { length } => hash_gates(parameters, basis, length),
            Self::Cipher { ad_length, length } => {
                cipher_gates(parameters, basis, ad_length, length)
            }
        }
    }
}

impl Subject {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Mode(Mode::Permutation) => Kind::Permutation,
            Self::Mode(Mode::Hash { .. }) => Kind::Hash,
            Self::Mode(Mode::Cipher { .. }) => Kind::Cipher,
            Self::Oracle(search) => search.kind(),
            Self::Grover { .. } => Kind::Grover,
        }
    }

    pub fn search(&self) -> Option<&Search> {
        match self {
            Self::Mode(_) => None,
            Self::Oracle(search) | Self::Grover { search, .. } => Some(search),
        }
    }

    /// Refuses what building would refuse before its first gate.
    pub fn check_limits(&self, parameters: &Parameters) -> Result<()> {
        match *self {
            Self::Mode(Mode::Permutation) => return Ok(()),
            Self::Mode(Mode::Hash { length }) => {
                check_lengths(("length", length), ("ad-length", 0))?
            }
            Self::Mode(Mode::Cipher { ad_length, length }) => {
                check_lengths(("length", length), ("ad-length", ad_length))?
            }
            _ => {}
        }
        check_parameters(parameters)
    }

    /// The oracles in the circuit.
    pub fn parts(&self) -> &'static [Part] {
        match self {
            Self::Mode(_) => &[],
            Self::Oracle(search) if search.filter_bits.is_some() => &[Part::Filter],
            Self::Grover { search, .. } if search.filter_bits.is_some() => {
                &[Part::Full, Part::Inner]
            }
            _ => &[Part::Full],
        }
    }

    pub fn program(&self, parameters: &Parameters, basis: Basis) -> Result<Program> {
        match self {
            Self::Mode(mode) => mode.circuit(parameters, basis)?.lower(basis),
            Self::Oracle(search) if search.filter_bits.is_some() => {
                search.filter(parameters, basis)
            }
            Self::Oracle(search) => search.program(parameters, basis),
            Self::Grover { search, iterations } => search.grover(parameters, basis, *iterations),
        }
    }

    pub fn inverse_program(&self, parameters: &Parameters, basis: Basis) -> Result<Program> {
        match self {
            Self::Mode(Mode::Permutation) => {
                self.program(&parameters.with_inverse(!parameters.inverse()), basis)
            }
            Self::Mode(mode) => mode.circuit(parameters, basis)?.inverse().lower(basis),
            Self::Oracle(_) => self.program(parameters, basis),
            Self::Grover { .. } => {
                Err(Error::input("circuit", "is grover, whose measurements cannot be undone"))
            }
        }
    }
}
