//! Proves a circuit for all inputs and outcomes, from its gates alone. See docs/proof.md.

mod budget;
mod guide;
#[cfg(test)]
mod tests;
mod trusted;

use qgimli_core::{Op, Parameters, Wire};
use rustc_hash::FxHashMap;

use super::claim::Claim;
use super::function::Function;
use super::question::Question;
use crate::bits::{bits_of, state_of};
use crate::progress::Observer;
use crate::simulate::integers;
pub(crate) use budget::Stop;
use budget::{Budget, Result};
use guide::hunt::Hunt;
use guide::samples::Samples;
pub(super) use guide::samples::Suspect;
use trusted::atoms::Atoms;
use trusted::form::Form;
use trusted::meaning::Meaning;
use trusted::sum::Sum;
use trusted::verdict::Goal;

/// The wires that were proved to hold the output, and for each wire whether it was proved to end at 0.
pub(super) struct Proved {
    pub outputs: Vec<Wire>,
    pub is_zero: Vec<bool>,
}

/// A circuit, run on symbolic bits.
pub(super) struct Attempt<'a> {
    sum: Sum<'a>,
    /// An error if the run did not reach its end with one path. The outputs come first.
    goal: Result<Goal>,
    outputs: usize,
    /// Of the permutation itself.
    parameters: Option<Parameters>,
    /// How many atoms the definition had named after each round, or for a mode at its end.
    round_ends: Vec<usize>,
    ops: usize,
}

impl<'a> Attempt<'a> {
    pub fn new(
        ops: &[Op],
        question: &Question,
        claim: &Claim,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        // An oracle may go on from the value that a compared bit should have, or from the one it has.
        let Function::Oracle(search, positions) = &question.function else {
            return Self::in_style(ops, question, claim, false, observer);
        };
        let first = Self::in_style(ops, question, claim, !search.plain, observer);
        let has_one_block =
            search.permutations(1) == search.permutations(positions[positions.len() - 1] + 1);
        let holds =
            |attempt: &Result<Self>| attempt.as_ref().is_ok_and(|attempt| attempt.is_exact());
        if has_one_block || holds(&first) {
            return first;
        }
        let second = Self::in_style(ops, question, claim, search.plain, observer);
        if holds(&second) { second } else { first }
    }

    fn in_style(
        ops: &[Op],
        question: &Question,
        claim: &Claim,
        assumes_matches: bool,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let Question { function, parameters, .. } = question;
        let mut atoms = Atoms::new(Budget::new(ops.len(), observer));
        let mut meaning = Meaning::of(&mut atoms, question, assumes_matches)?;
        let round_ends = std::mem::take(&mut meaning.round_ends);

        let mut sum = Sum::new(atoms, claim.qubits);
        meaning.load(&mut sum, claim)?;
        let at_start = |&[before, after]: &[Wire; 2]| (after, sum.wires()[before as usize].clone());
        let kept = Vec::from_iter(claim.kept.iter().map(at_start));

        let goal = guide::run::run(&mut sum, ops).and_then(|()| {
            sum.expect_one_path()?;
            let (expected, sign) = meaning.outputs_and_sign(&mut sum, function.has_flag())?;
            assert_eq!(expected.len(), function.sizes(parameters)[1], "no output bit is left out");
            let outputs = match &claim.outputs {
                Some(outputs) => outputs.clone(),
                None => likely_wires(&sum, &expected, &claim.allowed)?,
            };
            let zeros = claim.clean.iter().map(|&wire| (wire, Form::default()));
            let values = outputs.into_iter().zip(expected).chain(zeros).chain(kept).collect();
            Ok(Goal { values, sign })
        });
        let outputs = function.sizes(parameters)[1];
        let parameters = function.is_permutation().then_some(*parameters);
        Ok(Self { sum, goal, outputs, parameters, round_ends, ops: ops.len() })
    }

    /// Whether every wire has the very form that it should.
    fn is_exact(&self) -> bool {
        let holds = |(wire, form): &(Wire, Form)| self.sum.wires()[*wire as usize] == *form;
        self.goal
            .as_ref()
            .is_ok_and(|goal| goal.values.iter().all(holds) && self.sum.prove(goal).is_ok())
    }

    pub fn prove(&self) -> Result<Proved> {
        let (goal, samples) =
            (self.goal.as_ref().map_err(|&stop| stop)?, Samples::random(&self.sum.atoms, 0));
        if samples.refuting(&self.sum, goal) != 0 {
            return Err(Stop::Stuck("the claim seems false"));
        }
        self.sum.prove(goal)?;
        // A wire that is not proved to be 0 counts as dirty, which claims nothing.
        let is_zero = |form| samples.of(form) == 0 && self.sum.atoms.is_zero(form) == Ok(true);
        let mut is_zero: Vec<bool> =
            self.sum.wires().iter().map(|form| form.is_zero() || is_zero(form)).collect();
        goal.values.iter().for_each(|(wire, form)| is_zero[*wire as usize] |= form.is_zero());
        Ok(Proved {
            outputs: goal.values[..self.outputs].iter().map(|&(wire, _)| wire).collect(),
            is_zero,
        })
    }

    /// Inputs and outcomes that may go wrong, for the simulator to confirm. The search has a
    /// budget of its own, and fails only if it is cancelled.
    pub fn suspects(mut self, seed: u64) -> Result<Vec<Suspect>> {
        self.sum.atoms.budget = Budget::new(self.ops, self.sum.atoms.budget.observer);
        let forward = self.parameters.map(|parameters| parameters.with_inverse(false));
        let mut found =
            Hunt::new(&self.sum, self.goal.as_ref().ok(), forward, &self.round_ends, seed).run()?;
        if let Some(forward) = forward.filter(|&forward| Some(forward) != self.parameters) {
            for input in found.iter_mut().flat_map(|suspect| &mut suspect.inputs) {
                *input = bits_of(integers::permute(&forward, state_of(input)), &forward);
            }
        }
        Ok(found)
    }
}

/// For each value a wire of its own among `allowed`: the last with its form, or else one that agrees
/// with it on the samples.
fn likely_wires(sum: &Sum<'_>, values: &[Form], allowed: &[Wire]) -> Result<Vec<Wire>> {
    let (samples, form) =
        (Samples::random(&sum.atoms, 0), |wire: Wire| &sum.wires()[wire as usize]);
    let mut alike: FxHashMap<u64, Vec<Wire>> = FxHashMap::default();
    allowed.iter().for_each(|&wire| alike.entry(samples.of(form(wire))).or_default().push(wire));
    let take = |value: &Form| {
        let wires = alike.get_mut(&samples.of(value))?;
        let place =
            wires.iter().rposition(|&wire| form(wire) == value).or(wires.len().checked_sub(1))?;
        Some(wires.remove(place))
    };
    values.iter().map(take).collect::<Option<_>>().ok_or(Stop::Stuck("the claim seems false"))
}
