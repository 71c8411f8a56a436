//! The question that `check` asks.

use std::sync::Arc;

use super::export::warn_if_ambiguous;
use super::value::{Argument, Field};
use super::{Finding, Observer, Request};
use crate::check::{self, Function, Model, Question, Source, Unasked, mode_of};
use crate::program::about::{Known, Marks};
use crate::program::calls::Construction;
use crate::program::declared::Stated;
use crate::read::wires::wire_list;
use crate::search::Search;
use crate::search::subject::{Mode, Subject};
use crate::{Basis, Error, Kind, Program, Result, Wire};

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
        let against = self.against.as_deref();
        let question = match self.question(program, against, observer) {
            Ok(question) => question,
            Err(Unasked::Undecided(why)) => return Ok(Finding::unasked(None, &why)),
            Err(Unasked::Refused(error)) => return Err(error),
        };
        let is_named_by =
            |ours: &Program| ours.parameters() == Some(question.function.parameters());
        let variant_from = match against {
            Some(ours) if is_named_by(ours) || ours.about.construction.is_some() => "against",
            None if is_named_by(program) && !question.ignores_claims => "header",
            None if self.own_calls(program).is_some() => "header",
            _ => "flags",
        };
        let finding = Finding { variant_from, ..check::check(program, &question, observer)? };
        match &self.flags.known.secret {
            Some(secret) => finding.with_secret(&question.function, secret),
            None => Ok(finding),
        }
    }

    /// The builder's calls that a circuit holds, unless the flags ask about something else.
    fn own_calls<'a>(&self, program: &'a Program) -> Option<&'a Arc<Construction>> {
        let is_ignored = program.file.is_some() && self.flags.ignore_claims.is_set();
        if is_ignored || self.first_naming_a_function().is_some() {
            return None;
        }
        program.about.construction.as_ref()
    }

    /// The others only turn a function round, or say how it is built.
    fn first_naming_a_function(&self) -> Option<&'static str> {
        self.first_about_the_circuit(&["inverse", "swaps", "basis", "secret"])
    }

    fn question(
        &self,
        program: &Program,
        against: Option<&Program>,
        observer: &dyn Observer,
    ) -> Result<Question, Unasked> {
        let flags = &self.flags;
        if let Some(ours) = against {
            refuse_incomplete(ours)?;
        }
        let calls = match against {
            Some(ours) => ours.about.construction.as_ref(),
            None => self.own_calls(program),
        };
        let mut question = match calls {
            Some(construction) => self.about_calls(construction)?,
            None => self.about_named(self.naming_circuit(program, against)?, observer)?,
        };
        if let Some(ours) = against {
            question.model = Model::of(ours, &question.function, Source::Against);
        } else if calls.is_some() && program.file.is_none() {
            // A circuit that was just built makes no claim that could be ignored.
            question.model = Model::of(program, &question.function, Source::Header);
        }
        Ok(Question {
            finds_wires: flags.find_wires.is_set(),
            inputs: wires("inputs", &flags.inputs)?,
            outputs: wires("outputs", &flags.outputs)?,
            is_msb_first: flags.msb_first.is_set(),
            has_swaps: flags.swaps.is_set(),
            ignores_claims: flags.ignore_claims.is_set(),
            samples: flags.samples.map(|samples| samples.try_into().unwrap_or(usize::MAX)),
            seed: flags.seed.unwrap_or(0),
            ..question
        })
    }

    fn about_calls(&self, construction: &Arc<Construction>) -> Result<Question> {
        if let Some(name) = self.first_naming_a_function() {
            let problem =
                "names another function, so it does not go with --against a Builder's circuit";
            return Err(Error::input(name, problem));
        }
        let mut function = Function::Built(Arc::clone(construction));
        if self.flags.inverse.is_some_and(|is_inverse| is_inverse != function.is_inverse()) {
            function = function.turned();
        }
        Ok(Question::about(function, construction.calls.basis))
    }

    /// The circuit whose header names the function where the flags are silent, if there is one.
    fn naming_circuit<'a>(
        &self,
        program: &'a Program,
        against: Option<&'a Program>,
    ) -> Result<Option<&'a Program>, Unasked> {
        if against.is_none() && self.flags.ignore_claims.is_set() {
            return Ok(None);
        }
        let named = against.unwrap_or(program);
        if let Some(problem) = &named.declared().damaged_function {
            return Err(Unasked::Undecided(format!(
                "its header cannot be used: {problem}; name the function with --against, \
                 or with --ignore-claims and flags"
            )));
        }
        if !named.names_kind() {
            return Ok(None);
        }
        if named.kind() != Kind::Custom {
            return Ok(Some(named));
        }
        if self.first_naming_a_function().is_some() {
            return Ok(None);
        }
        let whose = if against.is_some() { "the header of --against" } else { "its header" };
        Err(Unasked::Undecided(format!(
            "{whose} says `circuit: custom`, which names no function. Only the JSON export holds a Builder's calls, so \
             give that file as --against; or name a function with --circuit"
        )))
    }

    /// About the function that the flags name, and where they are silent the circuit `named`.
    fn about_named(
        &self,
        named: Option<&Program>,
        observer: &dyn Observer,
    ) -> Result<Question, Unasked> {
        let (parameters, basis) =
            match named.and_then(|named| Some((named.parameters()?, named.basis()))) {
                Some((variant, basis)) => {
                    self.variant_over(variant, basis.unwrap_or(Basis::Toffoli))?
                }
                None => self.variant()?,
            };
        let named =
            named.filter(|named| self.flags.circuit.is_none_or(|kind| kind == named.kind()));
        let request = named.map_or_else(|| Ok(self.clone()), |named| self.completed_by(named))?;
        let subject = request.subject(observer)?;
        if subject.kind() == Kind::Grover {
            return Err(no_whole_search().into());
        }
        subject.check_limits(&parameters)?;
        // A filter's bits and an interface depend on the design.
        let designed = if self.flags.design.is_set() && self.against.is_none() {
            Some(subject.program(&parameters, basis)?)
        } else {
            None
        };
        let function = match subject {
            Subject::Mode(mode) => Function::Mode(parameters, mode),
            Subject::Oracle(ref search) | Subject::Grover { ref search, .. } => {
                let marks = designed.as_ref().or(named).and_then(|ours| ours.about.marks.as_ref());
                let positions = compared_bits(search, marks)?;
                warn_if_ambiguous(&subject, observer);
                Function::Oracle(parameters, Box::new(search.clone()), positions)
            }
        };
        let model = designed.and_then(|ours| Model::of(&ours, &function, Source::Design));
        Ok(Question { model, ..Question::about(function, basis) })
    }

    /// With what a circuit says of its mode or oracle in the place of the flags that are silent.
    fn completed_by(&self, named: &Program) -> Result<Self> {
        let mut request = self.clone();
        let kind = named.kind();
        let flags = &mut request.flags;
        if kind == Kind::Grover {
            return Err(no_whole_search());
        }
        flags.circuit = Some(kind);
        match mode_of(named) {
            Some(Mode::Hash { length }) => _ = flags.known.length.get_or_insert(length),
            Some(Mode::Cipher { ad_length, length }) => {
                flags.known.length.get_or_insert(length);
                flags.known.ad_length.get_or_insert(ad_length);
            }
            _ => {}
        }
        let Some(marks) = &named.about.marks else { return Ok(request) };
        match &marks.data {
            Some(data) if !flags.known.describes_data() => {
                let secret = flags.known.secret.take().or_else(|| data.secret.clone());
                flags.known = Known { secret, ..(**data).clone() };
            }
            None if !flags.known.has_output()
                && (self.flags.circuit.is_none() || marks.is_made_up == Some(false)) =>
            {
                return Err(Error::File(format!(
                    "the circuit is {kind} by its header, which holds no data; \
                     give --circuit and the data that it was built with"
                )));
            }
            _ => {}
        }
        if flags.known.secret.is_some() && flags.unknown_bits.is_none() {
            flags.unknown_bits = Some(marks.unknown.len());
        }
        if flags.unknown_bits.is_some() {
            flags.unknown_from.get_or_insert(marks.unknown.start);
        }
        if flags.compare_bits.is_none() && flags.filter_bits.is_none() {
            let flag =
                if marks.is_filter { &mut flags.filter_bits } else { &mut flags.compare_bits };
            *flag = Some(marks.compared.len());
        }
        flags.phase.get_or_insert(marks.as_sign);
        Ok(request)
    }
}

/// `marks` are those of a circuit of ours that may be the same filter.
fn compared_bits(search: &Search, marks: Option<&Marks>) -> Result<Vec<usize>, Unasked> {
    let Some(count) = search.filter_bits else { return Ok((0..search.compared_bits()).collect()) };
    match marks.filter(|marks| marks.is_filter).map(|marks| &marks.compared) {
        Some(bits) if bits.len() == count && bits.iter().all(|&bit| bit < search.first_block()) => {
            Ok(bits.clone())
        }
        _ => Err(Unasked::Undecided(format!(
            "nothing says which {count} bits of the first block the filter compares; \
             take them from a circuit of ours, with --against or with --design and --basis"
        ))),
    }
}

fn refuse_incomplete(ours: &Program) -> Result<()> {
    let why = match &ours.declared().wires {
        Stated::Interface(_) => return Ok(()),
        Stated::Damaged(problem) => format!("its header cannot be used, as {problem}"),
        _ => "it has no header that lists its wires".to_owned(),
    };
    Err(Error::input(
        "against",
        format!("must be a circuit that qgimli built or exported, but {why}"),
    ))
}

fn no_whole_search() -> Error {
    Error::input("circuit", "is grover, whose result is random; only its oracles can be proved")
}

fn wires(name: &'static str, given: &Argument<true>) -> Result<Option<Vec<Wire>>> {
    let wires = given.is_set().then(|| wire_list(&given.0.join(","))).transpose();
    wires.map_err(|problem| Error::input(name, format!("cannot be read: {problem}")))
}
