//! Decides one spec: by proof, or else by looking for a wrong input.

use qgimli_core::Op;

use super::finding::{Finding, Outcome};
use super::function::Function;
use super::proof::Attempt;
use super::question::Question;
use super::sampling::{EXACT_SAMPLES, FEWEST_SAMPLES, Failure, Sampling};
use super::spec::Spec;
use crate::progress::Observer;
use crate::simulate::engine::Engine;
use crate::{Error, Program, Result};

const SLICED_SAMPLES: usize = 1 << 16;
/// A mode's input may be forty times as long as a state.
const SLICED_SAMPLES_OF_A_MODE: usize = 1 << 12;
/// An oracle with so few inputs, its flag included, runs on all of them. With exact amplitudes,
/// only so many operations may run in all.
const FEW_BITS: usize = 17;
const MOST_EXACT_WORK: usize = 1 << 28;
/// A circuit with more operations gets fewer samples, and no search for other input registers.
pub(super) const LONG: usize = 1 << 21;

pub(super) struct Checker<'a> {
    pub program: &'a Program,
    /// Without the final measurements.
    pub ops: &'a [Op],
    pub question: &'a Question,
    pub observer: &'a dyn Observer,
}

impl Checker<'_> {
    pub fn decide(&self, spec: Spec) -> Result<Finding> {
        let attempt = Attempt::new(self.ops, &spec, self.observer);
        let why_unproved = match attempt.as_ref().map_err(|&stop| stop).and_then(Attempt::prove) {
            Ok(()) => return self.proved(spec),
            Err(stop) => stop.reason()?,
        };
        let engine = Engine::new(self.ops);
        let mut sampling = Sampling::new(&engine, &spec, self.question.seed, self.observer);
        sampling
            .run(self.question.samples.unwrap_or_else(|| self.usual_samples(&spec, &engine)))?;
        let mut is_refuted = false;
        match attempt {
            Ok(attempt) if sampling.failure.is_none() => {
                let suspects =
                    attempt.suspects(self.question.seed).map_err(|_| Error::Cancelled)?;
                is_refuted = suspects.iter().any(|suspect| suspect.is_certain);
                sampling.confirm(&suspects)?;
            }
            // The hints may need its memory for another proof.
            attempt => drop(attempt),
        }

        let samples = sampling.samples;
        let mut hint = None;
        let outcome = match sampling.failure.take() {
            Some(Failure::Refuted(refutation)) => {
                hint = self.hint(&spec, &engine, &refutation)?;
                Outcome::Differs { reason: refutation.reason, witness: refutation.witness }
            }
            Some(Failure::Stopped(reason)) => Outcome::Undecided(reason),
            None => Outcome::Undecided(doubt(&spec, &sampling, is_refuted)),
        };
        let is_exact = engine.is_exact();
        Ok(Finding {
            samples,
            is_exact,
            why_unproved: Some(why_unproved),
            hint,
            ..Finding::on(spec, outcome)
        })
    }

    /// Samples that were asked for still run, as a test of the prover.
    pub fn proved(&self, spec: Spec) -> Result<Finding> {
        let Some(samples) = self.question.samples else {
            return Ok(Finding::on(spec, Outcome::Proved));
        };
        let engine = Engine::new(self.ops);
        let mut sampling = Sampling::new(&engine, &spec, self.question.seed, self.observer);
        sampling.run(samples)?;
        if let Some(Failure::Refuted(_)) = sampling.failure {
            let problem = "the prover and the simulator disagree; please report this";
            return Err(Error::Unproved(problem.to_owned()));
        }
        let samples = sampling.samples;
        Ok(Finding { samples, is_exact: engine.is_exact(), ..Finding::on(spec, Outcome::Proved) })
    }

    fn usual_samples(&self, spec: &Spec, engine: &Engine) -> usize {
        let bits = spec.interface.inputs.len();
        let is_few =
            bits <= FEW_BITS && (!engine.is_exact() || self.ops.len() << bits <= MOST_EXACT_WORK);
        match engine.is_exact() {
            _ if spec.function.is_oracle() && is_few => 1 << bits,
            true if self.ops.len() > LONG => FEWEST_SAMPLES,
            true => EXACT_SAMPLES,
            false if spec.function.is_permutation() => SLICED_SAMPLES,
            false => SLICED_SAMPLES_OF_A_MODE,
        }
    }
}

/// For a circuit that is not proved, and has passed every input.
fn doubt(spec: &Spec, sampling: &Sampling<'_>, is_refuted: bool) -> String {
    let passed = format!("is not proved; {} inputs passed, but", sampling.samples);
    if is_refuted {
        format!("{passed} the prover has found a fault that the simulator cannot show")
    } else if spec.function.is_oracle() && !sampling.has_marked && !sampling.is_exhaustive {
        // The secret of a builder's oracle goes only through its calls.
        let takes_secret = matches!(spec.function, Function::Oracle(..));
        let advice = if takes_secret { "; --secret supplies a marked input" } else { "" };
        format!("{passed} none of them is marked, so an empty circuit would pass too{advice}")
    } else {
        format!("{passed} a rare fault would pass too")
    }
}
