//! Compares a circuit with the definition on some inputs. Every `differs` comes from here.

use qgimli_core::{Lane, Wire};

use super::statement::Statement;
use super::trial::Trial;
use super::{Example, Finding, Hint, Verdict, hint, labels};
use crate::Error;
use crate::progress::{Observer, step};
use crate::simulate::engine::Engine;
use crate::simulate::integers::by_definition;
use crate::simulate::lanes::{Feed, Lanes, State, get, sliced};

/// Fewer inputs would not tell the output wires apart.
pub(super) const FEWEST_SAMPLES: usize = 64;

pub(super) struct Sampling<'a> {
    engine: &'a Engine,
    statement: &'a Statement,
    pub finding: Finding,
    random: fastrand::Rng,
    observer: &'a dyn Observer,
    is_zero: Vec<bool>,
}

impl<'a> Sampling<'a> {
    pub fn new(
        engine: &'a Engine,
        statement: &'a Statement,
        finding: Finding,
        seed: u64,
        observer: &'a dyn Observer,
    ) -> Self {
        let finding = Finding { is_exact: engine.is_exact(), ..finding };
        let (random, is_zero) = (fastrand::Rng::with_seed(seed), vec![true; statement.qubits]);
        Self { engine, statement, finding, random, observer, is_zero }
    }

    /// `registers` are the file's, in case the input is on others than the first.
    pub fn run(&mut self, samples: usize, registers: &[(String, usize)]) -> Result<(), Error> {
        while self.finding.samples < samples && self.finding.verdict == Verdict::Equal {
            step(self.observer, self.finding.samples as u64, samples as u64)?;
            let size = (samples - self.finding.samples).min(Lanes::STATES);
            let mut inputs = self.random_states(size);
            if self.finding.samples == 0 {
                // A gate with many controls hardly ever fires on random bits.
                inputs[size - 2..]
                    .copy_from_slice(&[[0; 12], [self.finding.parameters.word_mask(); 12]]);
            }
            self.judge(inputs)?;
        }
        if self.statement.guesses_inputs
            && self.finding.labels.is_none()
            && self.finding.hint.is_none()
        {
            self.finding.hint = hint::other_inputs(
                &self.statement.feed,
                self.statement.qubits,
                registers,
                |feed| {
                    let inputs = self.random_states(FEWEST_SAMPLES);
                    self.trial(feed, inputs)
                },
            )?;
        }
        Ok(())
    }

    /// Runs inputs that may go wrong, beside others and under several choices of outcomes.
    pub fn confirm(&mut self, suspects: &[State]) -> Result<(), Error> {
        let mut inputs = self.random_states(FEWEST_SAMPLES);
        inputs
            .iter_mut()
            .skip(1)
            .step_by(2)
            .zip(suspects.iter().cycle())
            .for_each(|(state, suspect)| *state = *suspect);
        if suspects.is_empty() { Ok(()) } else { self.judge(inputs) }
    }

    pub fn finish(self) -> Finding {
        match (self.finding.verdict, self.finding.labels.clone()) {
            (Verdict::Equal, Some(labels)) => self.finding.with_wires(labels, &self.is_zero),
            _ => self.finding,
        }
    }

    fn random_states(&mut self, count: usize) -> Vec<State> {
        let mask = self.finding.parameters.word_mask();
        (0..count).map(|_| std::array::from_fn(|_| self.random.u64(..) & mask)).collect()
    }

    fn trial(&mut self, feed: &Feed, inputs: Vec<State>) -> Result<Trial, Error> {
        Trial::new(
            (self.engine, self.statement.qubits),
            feed,
            inputs,
            self.random.u64(..),
            self.observer,
        )
    }

    fn conclude(&mut self, verdict: Verdict, reason: impl Into<String>) {
        (self.finding.verdict, self.finding.reason) = (verdict, reason.into());
    }

    /// The first batch decides the labels, unless they are claimed.
    fn judge(&mut self, inputs: Vec<State>) -> Result<(), Error> {
        let (statement, parameters, known) =
            (self.statement, self.finding.parameters, self.finding.labels.take());
        let trial = match self.trial(&statement.feed, inputs) {
            Err(Error::BudgetSpent(budget)) => {
                self.conclude(
                    Verdict::Undecided,
                    format!("is beyond the simulator's budget: {budget}"),
                );
                return Ok(());
            }
            trial => trial?,
        };
        self.finding.samples += trial.inputs.len();
        let outputs: Vec<State> =
            trial.inputs.iter().map(|&state| by_definition(&parameters, state)).collect();
        let expected = sliced(&parameters, &outputs);
        let misses = |labels: &[Wire]| {
            Vec::from_iter(
                labels.iter().zip(&expected).map(|(&wire, &lanes)| trial.misses(wire, lanes)),
            )
        };
        let fits = |labels: &[Wire]| misses(labels).iter().all(|&lanes| lanes == Lanes::ZERO);
        let is_first = known.is_none();
        let nearest = known.unwrap_or_else(|| {
            labels::nearest(&trial, &expected, statement.outputs.as_deref().unwrap_or_default())
        });
        let labels = statement.outputs.as_ref().unwrap_or(&nearest);
        let example = |n: usize, found| Example {
            input: trial.inputs[n],
            expected: Some(outputs[n]),
            found,
            other_input: None,
        };

        if !fits(labels) {
            let misses = misses(labels);
            let wrong_bits = |n: usize| misses.iter().filter(|lanes| get(lanes, n)).count();
            let worst = (0..outputs.len()).max_by_key(|&n| wrong_bits(n)).unwrap_or_default();
            let found = trial.state_on(labels, worst);
            let wires =
                if statement.outputs.is_some() { "are claimed to hold them" } else { "fit best" };
            self.conclude(
                Verdict::Differs,
                match found {
                    Some(_) => format!(
                        "gets {} output bits wrong on this input, on the wires that {wires}",
                        wrong_bits(worst)
                    ),
                    None => "ends in a superposition on this input".to_owned(),
                },
            );
            self.finding.example = Some(example(worst, found));
            if fits(&nearest) {
                (self.finding.hint, self.finding.labels) =
                    (Some(Hint::OtherOutputs(nearest.clone())), Some(nearest));
            } else if is_first {
                self.finding.hint = hint::other_reading(parameters, &trial);
            } else {
                self.finding.labels = Some(nearest);
            }
            return Ok(());
        }

        let is_set = |wire: Wire, n: usize| get(&trial.misses(wire, Lanes::ZERO), n);
        let first_set = |&wire: &Wire| {
            let is_ever_set = trial.misses(wire, Lanes::ZERO) != Lanes::ZERO;
            (0..outputs.len())
                .take_while(|_| is_ever_set)
                .find(|&n| is_set(wire, n))
                .map(|n| (wire, n))
        };
        if let Some((wire, n)) = statement.clean.iter().find_map(first_set) {
            self.conclude(Verdict::Differs, format!("does not return wire {wire} to 0 on this input, though it is claimed to end clean"));
            self.finding.example = Some(example(n, Some(outputs[n])));
        } else if let Some([input, other]) = trial.out_of_phase {
            self.conclude(
                Verdict::Differs,
                "gives these two inputs different amplitudes, or a measurement tells them apart",
            );
            self.finding.example =
                Some(Example { input, expected: None, found: None, other_input: Some(other) });
            self.finding.hint = Some(Hint::OnlyPhases);
        } else if let Some(wire) = trial.superposed.iter().position(|&lanes| lanes != Lanes::ZERO) {
            self.conclude(Verdict::Undecided, format!(
                "has every output bit right, but leaves wire {wire} in a superposition, so its phases cannot be compared"
            ));
        }
        (0..=Wire::MAX)
            .zip(&mut self.is_zero)
            .for_each(|(wire, is_zero)| *is_zero &= trial.misses(wire, Lanes::ZERO) == Lanes::ZERO);
        self.finding.labels = Some(labels.clone());
        Ok(())
    }
}
