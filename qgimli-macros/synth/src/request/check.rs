//! The question that `check` asks, and its finding as text and as JSON.

use std::fmt;

use qgimli_core::export::write_ranges;
use serde_json::{Value, json};

use super::value::Field;
use super::{Finding, Observer, Remark, Request, Result, Verdict};
use crate::check::{self, Hint, Question};
use crate::read::wires::wire_list;
use crate::{Basis, Error, Permutation, Wire};

const PROOF: &str =
    "a proof for all inputs and measurement outcomes, with the phase and the clean wires";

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
        let (parameters, basis) = match program.parameters() {
            Some(header) => self.variant_over(header, program.basis().unwrap_or(Basis::Toffoli))?,
            None => self.variant()?,
        };
        let is_from_header = program.parameters() == Some(&parameters);
        if program.parameters().is_some() && !is_from_header {
            observer.remark(
                Remark::Note,
                "the header names another variant; what you gave comes first",
            );
        }
        let flags = &self.flags;
        let inputs =
            flags.inputs.is_set().then(|| wire_list(&flags.inputs.0.join(","))).transpose();
        let question = Question {
            parameters,
            basis,
            inputs: inputs
                .map_err(|problem| Error::input("inputs", format!("cannot be read: {problem}")))?,
            is_msb_first: flags.msb_first.is_set(),
            samples: flags.samples.map(|samples| samples.try_into().unwrap_or(usize::MAX)),
            seed: flags.seed.unwrap_or(0),
            needs_proof: flags.prove.is_set(),
        };
        let ask = |question: &Question| check::check(program, question, observer);
        // Whoever names one of our designs means our inverse, which takes its input at the labels.
        let is_our_inverse = flags.design.is_set() && parameters.inverse() && !parameters.swaps();
        let is_unplaced = question.inputs.is_none() && program.parameters().is_none();
        let finding = if is_our_inverse && is_unplaced && parameters.block().is_none() {
            let inputs = Some(Permutation::for_basis(&parameters, basis)?.labels().to_vec());
            match ask(&Question { inputs, ..question.clone() }) {
                Ok(ours) if ours.verdict == Verdict::Equal => ours,
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                ours => match ask(&question)? {
                    plain if plain.hint == Some(Hint::InverseAtLabels) => ours?,
                    plain => plain,
                },
            }
        } else {
            ask(&question)?
        };
        Ok(Finding { is_from_header, ..finding })
    }
}

impl Finding {
    /// What `check --json` prints.
    pub fn json(&self) -> Value {
        let [input, expected, found, other_input] = self.states().map(|(_, words)| words);
        json!({
            "verdict": self.name(),
            "reason": format!("the circuit {}", self.reason),
            "variant": self.variant(),
            "variant_from": if self.is_from_header { "header" } else { "flags" },
            "samples": self.samples,
            "method": self.method(),
            "hint": self.advice(),
            "input": input,
            "expected": expected,
            "found": found,
            "other_input": other_input,
            "labels": self.labels,
            "inputs": self.inputs,
            "clean": self.clean(),
            "dirty": self.dirty(),
            "proved": self.is_proved,
            "fitting_inputs": if let Some(Hint::OtherInputs(wires)) = &self.hint { Some(wires) } else { None },
        })
    }

    fn name(&self) -> &'static str {
        match self.verdict {
            Verdict::Equal => "equal",
            Verdict::Differs => "differs",
            Verdict::Undecided => "undecided",
        }
    }

    fn variant(&self) -> String {
        let p = &self.parameters;
        format!(
            "rounds = {}, start = {}, word = {}, rotations = {:?}, constant = {:#x}, inverse = {}",
            p.rounds(),
            p.start(),
            p.word(),
            p.rotations(),
            p.constant(),
            p.inverse()
        )
    }

    fn method(&self) -> String {
        let how = if self.is_exact {
            "with exact amplitudes and random measurement outcomes"
        } else {
            "bit-sliced"
        };
        match (
            self.is_proved,
            self.samples,
            self.why_unproved.filter(|_| self.verdict != Verdict::Differs),
        ) {
            (true, 0, _) => PROOF.to_owned(),
            (true, samples, _) => format!("{PROOF}, and {samples} inputs, {how}"),
            (false, samples, None) => {
                format!("{samples} inputs, {how}; this is a test and no proof")
            }
            (false, samples, Some(why)) => format!(
                "{samples} inputs, {how}; this is a test and no proof, as the prover gave up: {why}"
            ),
        }
    }

    fn advice(&self) -> Option<String> {
        Some(match *self.hint.as_ref()? {
            Hint::Fits { rounds, is_turned, has_other_bit_order } => {
                let rounds = rounds.map(|(rounds, start)| match start == rounds {
                    true => format!("--rounds {rounds}"),
                    false => format!("--rounds {rounds} --start {start}"),
                });
                let direction = if self.parameters.inverse() { "no --inverse" } else { "--inverse" };
                let changes = [
                    rounds.as_deref(),
                    is_turned.then_some(direction),
                    has_other_bit_order.then_some("the other bit order; see --msb-first"),
                ];
                format!("its output bits fit with {}", Vec::from_iter(changes.into_iter().flatten()).join(" and "))
            }
            Hint::InverseAtLabels => {
                "it fits the inverse with its input at qgimli's labels; name those with --inputs, or export with --swaps".to_owned()
            }
            Hint::OtherOutputs(ref wires) => format!(
                "it computes this variant, but on other wires than the flags or the header claim, as when a tool removes final swaps: {}", ranges(wires)
            ),
            Hint::OtherInputs(ref wires) => format!("its output bits fit with --inputs {}", ranges(wires).to_string().replace(' ', ",")),
            Hint::OnlyPhases => "only phases are wrong: every output bit is right".to_owned(),
        })
    }

    /// In hex, since many readers of JSON round integers above 2^53.
    fn states(&self) -> [(&'static str, Option<[String; 12]>); 4] {
        let (digits, example) = (self.parameters.word().div_ceil(4) as usize, self.example);
        [
            ("input:", example.map(|example| example.input)),
            ("expected:", example.and_then(|example| example.expected)),
            ("found:", example.and_then(|example| example.found)),
            ("other input:", example.and_then(|example| example.other_input)),
        ]
        .map(|(name, state)| {
            (name, state.map(|state| state.map(|word| format!("{word:0digits$x}"))))
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: the circuit {}", self.name(), self.reason)?;
        writeln!(
            f,
            "variant: {}{}",
            self.variant(),
            if self.is_from_header { ", from the header" } else { "" }
        )?;
        writeln!(f, "tried: {}", self.method())?;
        for (name, words) in self.states() {
            words.map_or(Ok(()), |words| writeln!(f, "{name:12} {}", words.join(" ")))?;
        }
        self.advice().map_or(Ok(()), |hint| writeln!(f, "hint: {hint}"))?;
        for (name, wires) in [
            ("labels, the wire of each output bit", self.labels()),
            ("clean wires after", self.clean()),
            ("dirty wires after", self.dirty()),
        ] {
            wires.map_or(Ok(()), |wires| writeln!(f, "{name}: {}", ranges(wires)))?;
        }
        Ok(())
    }
}

fn ranges(wires: &[Wire]) -> impl fmt::Display {
    fmt::from_fn(|f| write_ranges(wires.iter().copied(), f))
}
