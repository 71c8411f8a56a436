//! Compares a circuit with the definition on some inputs. Every `differs` comes from here.

use qgimli_core::{Lane, Wire};

use super::claim::{Claim, Source};
use super::finding::{Finding, Verdict, Witness};
use super::hint::{self, Hint};
use super::labels;
use super::proof::Suspect;
use super::question::Question;
use super::trial::{Trial, sliced};
use crate::bits::counted;
use crate::circuit::wires::first_wires;
use crate::progress::{Observer, step};
use crate::simulate::engine::{Engine, SHARING_OUTCOMES};
use crate::simulate::lanes::{Lanes, get};
use crate::{Error, Result};

/// Fewer inputs would not tell the output wires apart.
pub(super) const FEWEST_SAMPLES: usize = 64;
pub(super) const EXACT_SAMPLES: usize = 128;
/// The first batch ends with a match of an oracle if one is known, all zeros and all ones.
pub(super) const CHOSEN_SAMPLES: usize = 3;

pub(super) struct Sampling<'a> {
    engine: &'a Engine,
    question: &'a Question,
    claim: &'a Claim,
    pub finding: Finding,
    /// How many random inputs an oracle had to mark.
    pub marked: usize,
    /// Whether an oracle has run on all its inputs, or else on one that was chosen as it matches.
    pub is_exhaustive: bool,
    pub knows_match: bool,
    random: fastrand::Rng,
    observer: &'a dyn Observer,
    is_zero: Vec<bool>,
}

impl<'a> Sampling<'a> {
    pub fn new(
        engine: &'a Engine,
        (question, claim): (&'a Question, &'a Claim),
        observer: &'a dyn Observer,
    ) -> Self {
        let finding = Finding { is_exact: engine.is_exact(), ..Finding::new(question, claim) };
        let (random, is_zero) = (fastrand::Rng::with_seed(question.seed), vec![true; claim.qubits]);
        Self {
            engine,
            question,
            claim,
            finding,
            marked: 0,
            is_exhaustive: false,
            knows_match: false,
            random,
            observer,
            is_zero,
        }
    }

    /// `registers` are the file's, in case the input is on others than the first.
    pub fn run(&mut self, samples: usize, registers: &[(String, usize)]) -> Result<()> {
        let bits = self.claim.inputs.len();
        if self.question.function.is_oracle() && samples.unbounded_shr(bits as u32) > 0 {
            self.run_all(bits)?;
        }
        // Those have met few outcomes, and amplitudes were compared only among neighbours.
        let first = self.finding.samples;
        let samples = match (self.is_exhaustive, self.engine.is_exact()) {
            (false, _) => samples,
            (true, true) => first + EXACT_SAMPLES,
            (true, false) => first,
        };
        while self.finding.samples < samples && self.finding.verdict == Verdict::Equal {
            step(self.observer, self.finding.samples as u64, samples as u64)?;
            let size = (samples - self.finding.samples).min(Lanes::STATES);
            let mut inputs = self.random_inputs(size);
            let mut random = size;
            if self.finding.samples == first {
                // A gate with many controls hardly ever fires on random bits, nor does an oracle.
                random -= CHOSEN_SAMPLES;
                inputs[size - 2].fill(false);
                inputs[size - 1].fill(true);
                if let Some(guess) =
                    self.question.function.matching_guess(&self.question.parameters)?
                {
                    inputs[random][..guess.len()].copy_from_slice(&guess);
                    self.knows_match = true;
                }
            }
            let is_marked = self.judge(inputs, &[])?;
            self.marked += is_marked.iter().take(random).filter(|&&is_marked| is_marked).count();
        }
        let is_guess = matches!(self.claim.sources[0], Source::Default | Source::Design);
        let is_lost = self.finding.outputs.is_none() && self.finding.hint.is_none();
        if is_guess
            && is_lost
            && self.question.function.is_permutation()
            && self.claim.refill.is_none()
        {
            let (claim, parameters) = (self.claim, &self.question.parameters);
            self.finding.hint = hint::other_inputs(
                (parameters, &claim.inputs),
                claim.qubits,
                registers,
                |inputs| {
                    let values = self.random_inputs(FEWEST_SAMPLES);
                    self.trial(&Claim { inputs, ..claim.clone() }, values, &[])
                },
            )?;
        }
        Ok(())
    }

    fn run_all(&mut self, bits: usize) -> Result<()> {
        let all = 1_usize << bits;
        for first in (0..all).step_by(Lanes::STATES) {
            if self.finding.verdict == Verdict::Equal {
                step(self.observer, first as u64, all as u64)?;
                let inputs = (first..all).take(Lanes::STATES).map(|value| counted(value, bits));
                self.knows_match |= self.judge(inputs.collect(), &[])?.contains(&true);
            }
        }
        self.is_exhaustive = true;
        Ok(())
    }

    /// Runs inputs that may go wrong, each beside others that get the same outcomes.
    pub fn confirm(&mut self, suspects: &[Suspect]) -> Result<()> {
        let (mut inputs, mut outcomes) = (self.random_inputs(FEWEST_SAMPLES), Vec::new());
        for (group, suspect) in inputs.chunks_mut(SHARING_OUTCOMES).zip(suspects.iter().cycle()) {
            group[..2].clone_from_slice(&suspect.inputs);
            outcomes.push(suspect.outcomes.clone());
        }
        if suspects.is_empty() { Ok(()) } else { self.judge(inputs, &outcomes).map(drop) }
    }

    pub fn finish(self) -> Finding {
        match (self.finding.verdict, self.finding.outputs.clone()) {
            (Verdict::Equal, Some(outputs)) => self.finding.with_wires(outputs, &self.is_zero),
            _ => self.finding,
        }
    }

    fn random_inputs(&mut self, count: usize) -> Vec<Vec<bool>> {
        let Question { function, parameters, .. } = self.question;
        let bits = function.sizes(parameters)[usize::from(function.is_undone())];
        (0..count).map(|_| (0..bits).map(|_| self.random.bool()).collect()).collect()
    }

    fn trial(
        &mut self,
        claim: &Claim,
        inputs: Vec<Vec<bool>>,
        outcomes: &[Vec<bool>],
    ) -> Result<Trial> {
        Trial::new(
            self.engine,
            (self.question, claim),
            inputs,
            (self.random.u64(..), outcomes),
            self.observer,
        )
    }

    fn conclude(&mut self, verdict: Verdict, reason: impl Into<String>) {
        (self.finding.verdict, self.finding.reason) = (verdict, reason.into());
    }

    /// Input `n` went wrong, on the wires of `outputs` or else against the input `other`.
    fn refute(
        &mut self,
        reason: String,
        (trial, n): (&Trial, usize),
        outputs: &[Wire],
        other: Option<usize>,
    ) {
        self.conclude(Verdict::Differs, reason);
        self.finding.show(Witness {
            input: trial.inputs[n].clone(),
            expected: other.is_none().then(|| trial.outputs[n].clone()),
            found: trial.bits_on(outputs, n).filter(|_| other.is_none()),
            other_input: other.map(|other| trial.inputs[other].clone()),
            outcomes: trial.outcomes.get(n).cloned().unwrap_or_default(),
        });
    }

    /// The first batch decides the outputs, unless they are claimed. Returns which inputs an oracle had to mark.
    fn judge(&mut self, inputs: Vec<Vec<bool>>, outcomes: &[Vec<bool>]) -> Result<Vec<bool>> {
        let known = self.finding.outputs.take();
        let trial = match self.trial(self.claim, inputs, outcomes) {
            Err(Error::BudgetSpent(budget)) => {
                self.conclude(
                    Verdict::Undecided,
                    format!("is beyond the simulator's budget: {budget}"),
                );
                return Ok(Vec::new());
            }
            trial => trial?,
        };
        self.finding.samples += trial.inputs.len();
        if let Some(outputs) = self.judge_outputs(&trial, known) {
            self.judge_other_wires(&trial, &outputs);
            self.finding.outputs = Some(outputs);
        }
        Ok(trial.is_marked)
    }

    /// Returns the output wires if they are right.
    fn judge_outputs(&mut self, trial: &Trial, known: Option<Vec<Wire>>) -> Option<Vec<Wire>> {
        let (claim, expected, is_first) = (self.claim, sliced(&trial.outputs), known.is_none());
        let misses = |wires: &[Wire]| {
            Vec::from_iter(
                wires.iter().zip(&expected).map(|(&wire, &lanes)| trial.misses(wire, lanes)),
            )
        };
        let fits = |wires: &[Wire]| misses(wires).iter().all(|&lanes| lanes == Lanes::ZERO);
        let outputs = claim
            .outputs
            .clone()
            .or(known)
            .unwrap_or_else(|| labels::nearest(trial, &expected, &claim.allowed, &[]));
        if fits(&outputs) {
            return Some(outputs);
        }

        let misses = misses(&outputs);
        let wrong_bits = |n: usize| misses.iter().filter(|lanes| get(lanes, n)).count();
        let worst = (0..trial.inputs.len()).max_by_key(|&n| wrong_bits(n)).unwrap_or_default();
        let wires = if claim.outputs.is_some() { "are claimed to hold them" } else { "fit best" };
        let reason = match trial.bits_on(&outputs, worst) {
            Some(_) => format!(
                "gets {} output bits wrong on this input, on the wires that {wires}",
                wrong_bits(worst)
            ),
            None => "ends in a superposition on this input".to_owned(),
        };
        self.refute(reason, (trial, worst), &outputs, None);
        self.finding.wrong_bits = wrong_bits(worst);

        let anywhere = labels::nearest(trial, &expected, &first_wires(claim.qubits), &outputs);
        if !is_first {
            self.finding.outputs = Some(outputs);
        } else if fits(&anywhere) && !self.question.function.restores_wires() {
            (self.finding.hint, self.finding.outputs) =
                (Some(Hint::OtherOutputs(anywhere.clone())), Some(anywhere));
        } else if self.question.function.is_permutation() {
            self.finding.hint = hint::other_reading(self.question.parameters, trial);
        }
        None
    }

    fn judge_other_wires(&mut self, trial: &Trial, outputs: &[Wire]) {
        let clean = self.claim.clean.iter().map(|&wire| (wire, Lanes::ZERO, "to 0", "end clean"));
        let kept =
            self.claim.kept.iter().map(|&[before, after]| {
                (after, trial.start[before as usize], "as it was", "be kept")
            });
        let wrong = clean.chain(kept).find_map(|(wire, value, how, claimed)| {
            let misses = Some(trial.misses(wire, value)).filter(|&misses| misses != Lanes::ZERO)?;
            let reason = format!(
                "does not return wire {wire} {how} on this input, though it is claimed to {claimed}"
            );
            Some((reason, (0..trial.inputs.len()).find(|&n| get(&misses, n))?))
        });
        if let Some((reason, n)) = wrong {
            self.refute(reason, (trial, n), outputs, None);
        } else if let Some([n, other]) = trial.out_of_phase {
            let how = if self.question.function.is_oracle() {
                "amplitudes in the wrong ratio"
            } else {
                "different amplitudes"
            };
            let reason = format!("gives these two inputs {how}, or a measurement tells them apart");
            self.refute(reason, (trial, n), outputs, Some(other));
            self.finding.hint = Some(Hint::OnlyPhases);
        } else if let Some(wire) = trial.superposed.iter().position(|&lanes| lanes != Lanes::ZERO) {
            self.conclude(
                Verdict::Undecided,
                format!(
                    "has every output bit right, but leaves wire {wire} in a superposition, \
                 so its phases cannot be compared"
                ),
            );
        }
        (0..=Wire::MAX)
            .zip(&mut self.is_zero)
            .for_each(|(wire, is_zero)| *is_zero &= trial.misses(wire, Lanes::ZERO) == Lanes::ZERO);
    }
}
