//! Tries each claim by proof, then by simulation, and keeps the best finding.

use qgimli_core::{Op, Wire};

use super::claim::{Claim, Source, candidates};
use super::finding::{Finding, Verdict};
use super::hint::Hint;
use super::proof::{Attempt, Proved};
use super::question::Question;
use super::sampling::{EXACT_SAMPLES, FEWEST_SAMPLES, Sampling};
use crate::circuit::declared::{Declared, Header};
use crate::progress::Observer;
use crate::simulate::engine::Engine;
use crate::{Error, Result};

const SLICED_SAMPLES: usize = 1 << 16;
/// A mode's input may be forty times as long as a state.
const SLICED_SAMPLES_OF_A_MODE: usize = 1 << 12;
/// An oracle with so few inputs, its flag included, runs on all of them. With exact amplitudes,
/// only so many operations may run in all.
const FEW_BITS: usize = 17;
const MOST_EXACT_WORK: usize = 1 << 28;
/// A circuit with more operations gets fewer samples, and no search for other input registers.
const LONG: usize = 1 << 21;

pub(super) struct Examiner<'a> {
    pub ops: &'a [Op],
    pub declared: &'a Declared,
    pub qubits: usize,
    pub question: &'a Question,
    pub observer: &'a dyn Observer,
}

impl Examiner<'_> {
    /// The finding for a claim that holds, or else for the one that comes nearest.
    pub fn best(&self, mut claims: Vec<Claim>) -> Result<Finding> {
        let (mut unproved, mut has_hunch) = (Vec::new(), false);
        while let Some(claim) = claims.get(unproved.len()) {
            let attempt = Attempt::new(self.ops, self.question, claim, self.observer);
            match attempt.as_ref().map_err(|&stop| stop).and_then(Attempt::prove) {
                Ok(proved) => return self.proved(claim, proved),
                Err(stop) => unproved.push((attempt.ok(), stop.reason()?)),
            }
            if unproved.len() == claims.len() && !std::mem::replace(&mut has_hunch, true) {
                claims.extend(self.claims_from_behind()?);
            }
        }
        let mut findings = Vec::new();
        for (claim, (attempt, why)) in claims.iter().zip(unproved) {
            let finding = Finding { why_unproved: Some(why), ..self.tested(claim, attempt)? };
            if finding.verdict == Verdict::Equal {
                return Ok(finding);
            }
            findings.push(finding);
        }
        let distance = |finding: &Finding| {
            (finding.verdict == Verdict::Differs, finding.hint.is_none(), finding.wrong_bits)
        };
        let nearest = findings.iter().map(|finding| finding.wrong_bits).min().unwrap_or(0);
        // A hint is of use only where no claim is nearly right.
        findings.retain(|finding| finding.wrong_bits <= 2 * nearest);
        let mut finding =
            findings.into_iter().min_by_key(distance).expect("there is at least one claim");
        if finding.verdict == Verdict::Differs
            && finding.outputs.is_none()
            && self.holds_when_turned()?
        {
            finding.hint =
                Some(Hint::Fits { rounds: None, is_turned: true, has_other_bit_order: false });
        }
        Ok(finding)
    }

    fn proved(&self, claim: &Claim, proved: Proved) -> Result<Finding> {
        let mut finding = Finding::new(self.question, claim);
        let reason =
            finding.reason.replace(" on every input that was tried", ", proved for all inputs");
        if self.question.samples.is_some() {
            let engine = Engine::new(self.ops);
            finding = self.sampled(&engine, claim)?.finish();
        }
        if finding.verdict == Verdict::Differs {
            return Err(Error::Unproved(
                "the prover and the simulator disagree; please report this".to_owned(),
            ));
        }
        Ok(Finding { is_proved: true, hint: None, ..finding }
            .with_wires(proved.outputs, &proved.is_zero)
            .ending(Verdict::Equal, reason))
    }

    fn sampled<'a>(&'a self, engine: &'a Engine, claim: &'a Claim) -> Result<Sampling<'a>> {
        let (bits, is_oracle) = (claim.inputs.len(), self.question.function.is_oracle());
        let is_few = match engine.is_exact() {
            true => bits <= FEW_BITS && self.ops.len() << bits <= MOST_EXACT_WORK,
            false => bits <= FEW_BITS,
        };
        let samples = self.question.samples.unwrap_or(match engine.is_exact() {
            _ if is_oracle && is_few => 1 << bits,
            true if self.ops.len() > LONG => FEWEST_SAMPLES,
            true => EXACT_SAMPLES,
            false if self.question.function.is_permutation() => SLICED_SAMPLES,
            false => SLICED_SAMPLES_OF_A_MODE,
        });
        let mut sampling = Sampling::new(engine, (self.question, claim), self.observer);
        let registers = if self.ops.len() > LONG { &[][..] } else { &self.declared.registers };
        sampling.run(samples, registers).map(|()| sampling)
    }

    fn tested(&self, claim: &Claim, attempt: Option<Attempt<'_>>) -> Result<Finding> {
        let engine = Engine::new(self.ops);
        let (mut sampling, mut is_refuted) = (self.sampled(&engine, claim)?, false);
        if let (Verdict::Equal, Some(attempt)) = (sampling.finding.verdict, attempt) {
            let suspects = attempt.suspects(self.question.seed).map_err(|_| Error::Cancelled)?;
            is_refuted = suspects.iter().any(|suspect| suspect.is_certain);
            sampling.confirm(&suspects)?;
        }
        let is_idle =
            self.question.function.is_oracle() && sampling.marked == 0 && !sampling.is_exhaustive;
        let knows_match = sampling.knows_match;
        let finding = sampling.finish();
        let but = |doubt: &str| format!("{}, but {doubt}", finding.reason);
        let reason = match finding.verdict {
            Verdict::Equal if is_refuted => {
                but("the prover has found a fault that the simulator cannot show")
            }
            Verdict::Equal if is_idle && knows_match => {
                "is not proved. It marks one input that it should, but nothing is known of what else it marks"
                    .to_owned()
            }
            Verdict::Equal if is_idle => {
                "is not proved, and nothing is known of it: no input that was tried is marked, so an empty \
                 circuit would pass too; --secret supplies a marked input"
                    .to_owned()
            }
            Verdict::Equal if self.question.needs_proof => but("that is no proof"),
            _ => return Ok(finding),
        };
        Ok(Finding { others: None, ..finding }.ending(Verdict::Undecided, reason))
    }

    /// The outputs of a claim that is proved.
    fn proved_outputs(
        &self,
        ops: &[Op],
        declared: &Declared,
        question: &Question,
    ) -> Result<Option<Vec<Wire>>> {
        for claim in
            candidates(declared, self.qubits, question, None).into_iter().flatten().flatten()
        {
            match Attempt::new(ops, question, &claim, self.observer)
                .and_then(|attempt| attempt.prove())
            {
                Ok(proved) => return Ok(Some(proved.outputs)),
                Err(stop) => _ = stop.reason()?,
            }
        }
        Ok(None)
    }

    fn turned(&self) -> Question {
        let parameters = self.question.parameters;
        Question {
            parameters: parameters.with_inverse(!parameters.inverse()),
            ..self.question.clone()
        }
    }

    /// An inverse takes its input where the same gates, run backwards, leave the permutation's output.
    fn claims_from_behind(&self) -> Result<Vec<Claim>> {
        let Question { parameters, inputs, is_msb_first, .. } = self.question;
        let may_help =
            parameters.inverse() && !parameters.swaps() && inputs.is_none() && !is_msb_first;
        let backwards = self.ops.iter().rev().map(|op| op.inverse().filter(|_| may_help));
        let Some(ops) = backwards.collect::<Option<Vec<Op>>>().filter(|_| may_help) else {
            return Ok(Vec::new());
        };
        let mut declared = self.declared.clone().reversed();
        // A conversion calls dirty every wire of whose end it knows nothing. The hunch need not heed that.
        if let Some(Header { sides: Ok([start, _]), .. }) = &mut declared.header {
            start.dirty.clear();
        }
        let hunch = self.proved_outputs(&ops, &declared, &self.turned())?;
        let mut claims = candidates(self.declared, self.qubits, self.question, hunch.as_deref())?
            .unwrap_or_default();
        claims.retain(|claim| claim.sources[0] == Source::Found);
        Ok(claims)
    }

    fn holds_when_turned(&self) -> Result<bool> {
        let has_header = self.declared.header.is_some() && self.question.function.is_permutation();
        Ok(has_header && self.proved_outputs(self.ops, self.declared, &self.turned())?.is_some())
    }
}
