//! The question that `check` asks.

use super::export::warn_if_ambiguous;
use super::flags::Group;
use super::value::Field;
use super::{Finding, Observer, Request};
use crate::check::{self, Function, Known, Question, check_filter};
use crate::read::wires::wire_list;
use crate::{Basis, Error, Kind, Program, Result};

impl Request {
    /// Compares the circuit from [`Self::with_circuit`] with the word-level definition. A circuit
    /// that differs is a finding, not an error.
    ///
    /// # Errors
    ///
    /// If there is no circuit, if it has too few wires, or as for [`Self::runner`].
    pub fn check(&self, observer: &dyn Observer) -> Result<Finding> {
        let program = self
            .circuit
            .as_deref()
            .ok_or_else(|| Error::File("there is no circuit to check".to_owned()))?;
        let own_calls = program.about.construction.as_ref().map(|_| program);
        match (self.against.as_deref().or(own_calls), self.first_that_builds()) {
            (_, Some(flag)) if self.against.is_some() => Err(Error::input(
                flag.name,
                "names another function, so it does not go with --against",
            )),
            (Some(built), None) => {
                check::check(program, &self.asked(Question::against(built)?)?, observer)
            }
            _ => self.check_named(program, observer),
        }
    }

    /// With the flags that say how to check.
    fn asked(&self, question: Question) -> Result<Question> {
        let flags = &self.flags;
        let inputs =
            flags.inputs.is_set().then(|| wire_list(&flags.inputs.0.join(","))).transpose();
        Ok(Question {
            inputs: inputs
                .map_err(|problem| Error::input("inputs", format!("cannot be read: {problem}")))?,
            is_msb_first: flags.msb_first.is_set(),
            samples: flags.samples.map(|samples| samples.try_into().unwrap_or(usize::MAX)),
            seed: flags.seed.unwrap_or(0),
            needs_proof: flags.prove.is_set(),
            ignores_claims: flags.ignore_claims.is_set(),
            ..question
        })
    }

    /// Against the function that the flags and the header name.
    fn check_named(&self, program: &Program, observer: &dyn Observer) -> Result<Finding> {
        let (flags, ignores_claims) = (&self.flags, self.flags.ignore_claims.is_set());
        let declared = program.declared();
        let header = declared.header.as_ref().filter(|_| !ignores_claims);
        let named = match header.map(|header| &header.variant) {
            Some(Err(problem)) if self.first_given(Group::Variant).is_none() => {
                return Err(Error::File(format!(
                    "the header's variant cannot be read, as {problem}; name one with --rounds and its like"
                )));
            }
            variant => variant.and_then(|variant| variant.clone().ok()?),
        };
        let (parameters, basis) = match named {
            Some(named) => self.variant_over(&named, program.basis().unwrap_or(Basis::Toffoli))?,
            None => self.variant()?,
        };
        if named.is_some_and(|named| named != parameters) {
            observer.note("the header names another variant; what you gave comes first");
        }
        let kind = header
            .and_then(|header| header.kind)
            .filter(|kind| !matches!(kind, Kind::Permutation | Kind::Custom));
        if let (Some(kind), None) = (kind, flags.circuit) {
            return Err(Error::File(format!(
                "the circuit is {kind} by its header, which holds no data; give --circuit and the data, as for verify"
            )));
        }
        let subject = self.subject(observer)?;
        let function = Function::of(&subject, &parameters, basis)?;
        let question = self.asked(Question { basis, function, ..Question::new(parameters) })?;
        warn_if_ambiguous(&subject, observer);
        let finding = match subject.search().filter(|search| search.filter_bits.is_some()) {
            Some(search) => {
                let known = Known {
                    listed: program
                        .about
                        .marks
                        .as_ref()
                        .map(|marks| &marks.compared[..])
                        .filter(|_| !ignores_claims && !flags.design.is_set()),
                    has_design: named.is_some() || flags.design.is_set(),
                    has_basis: header.and(program.basis()).is_some() || flags.basis.is_set(),
                };
                check_filter(program, search, question, known, observer)
            }
            None => check::check(program, &question, observer),
        };
        Ok(Finding { is_from_header: named == Some(parameters), ..finding? })
    }
}
