//! Tests whether anyone's circuit is a variant of Gimli.

mod finding;
mod hint;
mod labels;
mod subject;
mod trial;
pub(crate) mod verify;

use qgimli_core::{Basis, Lane, Parameters, Wire};

use crate::progress::{Observer, Remark, step};
use crate::simulate::engine::Engine;
use crate::simulate::integers::by_definition;
use crate::simulate::lanes::{Lanes, State, get, sliced};
use crate::{Error, Program};
pub use finding::{Example, Finding, Verdict};
pub use hint::Hint;
use subject::Subject;
use trial::{Trial, without_readouts};

/// Fewer inputs would not tell the output wires apart.
const FEWEST_SAMPLES: usize = 64;
const SLICED_SAMPLES: usize = 1 << 16;
const EXACT_SAMPLES: usize = 128;

/// What a circuit is compared with, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The variant.
    pub parameters: Parameters,
    /// The basis, which decides the wires of our own `shallow` inverse.
    pub basis: Basis,
    /// The wire of each input bit.
    pub inputs: Option<Vec<Wire>>,
    /// Whether each word of the input starts with its most significant bit.
    pub is_msb_first: bool,
    /// How many inputs to simulate, at least 64.
    pub samples: Option<usize>,
    /// Of those inputs.
    pub seed: u64,
}

impl Question {
    /// Whether the circuit is this variant.
    pub fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            basis: Basis::Toffoli,
            inputs: None,
            is_msb_first: false,
            samples: None,
            seed: 0,
        }
    }
}

/// Compares a circuit with the word-level definition. A circuit that differs is a finding, not an error.
///
/// # Errors
///
/// If the circuit has too few wires, or the question does not fit it.
pub fn check(
    program: &Program,
    question: &Question,
    observer: &dyn Observer,
) -> Result<Finding, Error> {
    let subject = Subject::new(program, question)?;
    let ops = without_readouts(program.ops(), program.qubits());
    let (engine, left_out) = (Engine::new(&ops), program.ops().len() - ops.len());
    let is_exact = engine.is_exact();
    let samples = question.samples.unwrap_or(if is_exact { EXACT_SAMPLES } else { SLICED_SAMPLES });
    if samples < FEWEST_SAMPLES {
        let problem = format!(
            "is {samples}, but it takes at least {FEWEST_SAMPLES} to tell the output wires apart"
        );
        return Err(Error::input("samples", problem));
    }
    if left_out > 0 {
        observer.remark(
            Remark::Note,
            &format!("{left_out} final measurements only read the result, and are left out"),
        );
    }

    let mut finding = Finding {
        verdict: Verdict::Equal,
        reason: "is this variant on every input that was tried".to_owned(),
        parameters: question.parameters,
        is_from_header: false,
        is_exact,
        samples: 0,
        inputs: subject.feed.inputs.clone(),
        labels: None,
        others: None,
        example: None,
        hint: None,
    };
    if let Some(obstacle) = &subject.obstacle {
        return Ok(finding.undecided(format!("cannot be run, as {obstacle}")));
    }
    let mut random = fastrand::Rng::with_seed(question.seed);
    let mut is_dirty = vec![false; program.qubits()];
    while finding.samples < samples {
        step(observer, finding.samples as u64, samples as u64)?;
        let mask = question.parameters.word_mask();
        let size = (samples - finding.samples).min(Lanes::STATES);
        let mut inputs: Vec<State> =
            (0..size).map(|_| std::array::from_fn(|_| random.u64(..) & mask)).collect();
        if finding.samples == 0 {
            // A gate with many controls hardly ever fires on random bits.
            inputs[size - 2..].copy_from_slice(&[[0; 12], [mask; 12]]);
        }
        let trial = match Trial::new(
            (&engine, program.qubits()),
            &subject.feed,
            inputs,
            random.u64(..),
            observer,
        ) {
            Err(Error::BudgetSpent(budget)) => {
                return Ok(finding.undecided(format!("is beyond the simulator's budget: {budget}")));
            }
            trial => trial?,
        };
        finding.samples += size;
        finding.judge(&subject, &trial);
        if finding.verdict != Verdict::Equal {
            return Ok(finding);
        }
        (0..=Wire::MAX)
            .zip(&mut is_dirty)
            .for_each(|(wire, dirty)| *dirty |= trial.misses(wire, Lanes::ZERO) != Lanes::ZERO);
    }

    let mut roles: Vec<_> = is_dirty.into_iter().map(Some).collect();
    finding.labels.iter().flatten().for_each(|&wire| roles[wire as usize] = None);
    let wires = |is_dirty| {
        (0..=Wire::MAX)
            .zip(&roles)
            .filter(|&(_, &role)| role == Some(is_dirty))
            .map(|(wire, _)| wire)
            .collect()
    };
    finding.others = Some([false, true].map(wires));
    Ok(finding)
}

impl Finding {
    fn undecided(self, reason: String) -> Self {
        Self { verdict: Verdict::Undecided, reason, labels: None, ..self }
    }

    /// The first batch decides the labels.
    fn judge(&mut self, subject: &Subject<'_>, trial: &Trial) {
        let outputs: Vec<State> =
            trial.inputs.iter().map(|&state| by_definition(&self.parameters, state)).collect();
        let expected = sliced(&self.parameters, &outputs);
        let is_first = self.labels.is_none();
        let labels = self
            .labels
            .take()
            .unwrap_or_else(|| labels::nearest(trial, &expected, subject.program.outputs()));
        let misses: Vec<Lanes> =
            labels.iter().zip(&expected).map(|(&wire, &lanes)| trial.misses(wire, lanes)).collect();

        if misses.iter().any(|&lanes| lanes != Lanes::ZERO) {
            let wrong_bits = |n: usize| misses.iter().filter(|lanes| get(lanes, n)).count();
            let worst = (0..outputs.len()).max_by_key(|&n| wrong_bits(n)).unwrap_or_default();
            let holds = |all: &[Lanes], wire: Wire| get(&all[wire as usize], worst);
            self.verdict = Verdict::Differs;
            let mut found = None;
            if labels.iter().any(|&wire| holds(&trial.superposed, wire)) {
                self.reason = "ends in a superposition on this input".to_owned();
            } else {
                self.reason = format!(
                    "gets {} output bits wrong on this input, on the wires that fit best",
                    wrong_bits(worst)
                );
                let word = |wires: &[Wire]| {
                    wires
                        .iter()
                        .rev()
                        .fold(0, |word, &wire| word << 1 | u64::from(holds(&trial.ones, wire)))
                };
                let size = labels.len() / 12;
                found = Some(std::array::from_fn(|w| word(&labels[size * w..][..size])));
            }
            self.example = Some(Example {
                input: trial.inputs[worst],
                expected: Some(outputs[worst]),
                found,
                other_input: None,
            });
            self.hint = is_first.then(|| hint::other_reading(self.parameters, trial)).flatten();
        } else if let Some([input, other]) = trial.out_of_phase {
            self.verdict = Verdict::Differs;
            self.reason =
                "gives these two inputs different amplitudes, or a measurement tells them apart"
                    .to_owned();
            self.example =
                Some(Example { input, expected: None, found: None, other_input: Some(other) });
            self.hint = Some(Hint::OnlyPhases);
            self.labels = Some(labels);
        } else if let Some(wire) = trial.superposed.iter().position(|&lanes| lanes != Lanes::ZERO) {
            self.verdict = Verdict::Undecided;
            self.reason = format!(
                "has every output bit right, but leaves wire {wire} in a superposition, so its phases cannot be compared"
            );
            self.labels = Some(labels);
        } else {
            self.labels = Some(labels);
        }
    }
}
