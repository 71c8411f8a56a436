//! Proves a circuit for all inputs and outcomes, from its gates alone. See docs/proof.md.

mod budget;
mod guide;
#[cfg(test)]
mod tests;
mod trusted;

use qgimli_core::export::{End, Role};
use qgimli_core::{Op, Parameters, Wire};
use rustc_hash::FxHashMap;

use super::function::Function;
use super::spec::Spec;
use crate::progress::Observer;
pub(crate) use budget::Stop;
use budget::{Budget, Result};
use guide::counterexample::CounterexampleSearch;
use guide::samples::Samples;
pub(super) use guide::samples::Suspect;
use qgimli_generator::circuit::wires::{first_wires, sorted};
use trusted::atoms::Atoms;
use trusted::form::Form;
use trusted::meaning::Meaning;
use trusted::sum::Sum;
use trusted::verdict::Goal;

/// A circuit, run on symbolic bits.
pub(super) struct Attempt<'a> {
    sum: Sum<'a>,
    /// An error if the run did not reach its end with one path. The outputs come first.
    goal: Result<Goal>,
    /// Of the forward permutation, if the function is no mode or oracle.
    parameters: Option<Parameters>,
    /// How many atoms the definition had named after each round, or for a mode at its end.
    round_ends: Vec<usize>,
    ops: usize,
}

impl<'a> Attempt<'a> {
    pub fn new(ops: &[Op], spec: &Spec, observer: &'a dyn Observer) -> Result<Self> {
        // An oracle may go on from the value that a compared bit should have, or from the one it has.
        let Function::Oracle(_, search, positions) = &spec.function else {
            return Self::in_style(ops, spec, false, observer);
        };
        let first = Self::in_style(ops, spec, !search.plain, observer);
        let has_one_block =
            search.permutations(1) == search.permutations(positions[positions.len() - 1] + 1);
        let holds =
            |attempt: &Result<Self>| attempt.as_ref().is_ok_and(|attempt| attempt.is_exact());
        if has_one_block || holds(&first) {
            return first;
        }
        let second = Self::in_style(ops, spec, search.plain, observer);
        if holds(&second) { second } else { first }
    }

    fn in_style(
        ops: &[Op],
        spec: &Spec,
        assumes_matches: bool,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let function = &spec.function;
        let mut atoms = Atoms::new(Budget::new(ops.len(), observer));
        let mut meaning = Meaning::of(&mut atoms, function, assumes_matches)?;
        let round_ends = std::mem::take(&mut meaning.round_ends);

        let mut sum = Sum::new(atoms, spec.interface.qubits());
        meaning.load(&mut sum, spec)?;
        let inputs = meaning.inputs.clone();

        let goal = guide::run::run(&mut sum, ops).and_then(|()| {
            sum.expect_one_path()?;
            let (outputs, sign) = meaning.outputs_and_sign(&mut sum, function.has_flag())?;
            let mut values = ending(spec, outputs);
            values.extend(spec.kept.iter().map(|&(bit, wire)| (wire, inputs[bit].clone())));
            Ok(Goal { values, sign })
        });
        let parameters =
            function.is_permutation().then(|| function.parameters().with_inverse(false));
        Ok(Self { sum, goal, parameters, round_ends, ops: ops.len() })
    }

    /// Whether every wire has the very form that it should.
    fn is_exact(&self) -> bool {
        let holds = |(wire, form): &(Wire, Form)| self.sum.wires()[*wire as usize] == *form;
        self.goal
            .as_ref()
            .is_ok_and(|goal| goal.values.iter().all(holds) && self.sum.prove(goal).is_ok())
    }

    /// `Ok` is a proof of the spec.
    pub fn prove(&self) -> Result<()> {
        let goal = self.goal.as_ref().map_err(|&stop| stop)?;
        if Samples::random(&self.sum.atoms, 0).refuting(&self.sum, goal) != 0 {
            return Err(Stop::Stuck("the spec seems false"));
        }
        self.sum.prove(goal)
    }

    /// Exchanges the spec for one that starts like it, and ends as the circuit seems to. That one is
    /// returned, and is what [`Self::prove`] then proves.
    pub fn retarget(&mut self, spec: &Spec, keeps_outputs: bool) -> Result<Spec> {
        let goal = self.goal.as_mut().map_err(|stop| *stop)?;
        let mut found = Spec { kept: Vec::new(), ..spec.clone() };
        let count = spec.interface.outputs.len();
        let outputs = Vec::from_iter(goal.values.drain(..count).map(|(_, form)| form));
        let samples = Samples::random(&self.sum.atoms, 0);
        if !keeps_outputs {
            found.interface.outputs =
                likely_wires(&self.sum, &samples, &outputs, &spec.interface.inputs)?;
        }
        // A wire that is not proved to be 0 counts as dirty, which claims nothing.
        let is_zero = |form: &Form| {
            form.is_zero() || samples.of(form) == 0 && self.sum.atoms.is_zero(form) == Ok(true)
        };
        let role = |form| if is_zero(form) { Role::Clean } else { Role::Dirty };
        found.interface.after = self.sum.wires().iter().map(role).collect();
        goal.values = ending(&found, outputs);
        Ok(found)
    }

    /// Inputs of the forward function and outcomes that may go wrong, for the simulator to confirm. The search has a
    /// budget of its own, and fails only if it is cancelled.
    pub fn suspects(mut self, seed: u64) -> Result<Vec<Suspect>> {
        self.sum.atoms.budget = Budget::new(self.ops, self.sum.atoms.budget.observer);
        CounterexampleSearch::new(
            &self.sum,
            self.goal.as_ref().ok(),
            self.parameters,
            &self.round_ends,
            seed,
        )
        .run()
    }
}

/// What the output wires and then the clean wires must hold.
fn ending(spec: &Spec, outputs: Vec<Form>) -> Vec<(Wire, Form)> {
    let wires = &spec.interface.outputs;
    let sizes = [spec.interface.inputs.len(), wires.len()];
    assert!(sizes == spec.function.sizes() && outputs.len() == wires.len(), "no bit is left out");
    let clean = spec.interface.wires(End::Output, Role::Clean).into_iter();
    wires.iter().copied().zip(outputs).chain(clean.map(|wire| (wire, Form::default()))).collect()
}

/// For each value a wire of its own that has its form, or else one that agrees with it on the samples.
/// Of two such wires, one of `preferred` is taken.
fn likely_wires(
    sum: &Sum<'_>,
    samples: &Samples,
    values: &[Form],
    preferred: &[Wire],
) -> Result<Vec<Wire>> {
    let form = |wire: Wire| &sum.wires()[wire as usize];
    let (mut all, preferred) = (first_wires(sum.wires().len()), sorted(preferred));
    all.sort_by_key(|wire| preferred.binary_search(wire).is_ok());
    let mut alike: FxHashMap<u64, Vec<Wire>> = FxHashMap::default();
    all.into_iter().for_each(|wire| alike.entry(samples.of(form(wire))).or_default().push(wire));
    let take = |value: &Form| {
        let wires = alike.get_mut(&samples.of(value))?;
        let place =
            wires.iter().rposition(|&wire| form(wire) == value).or(wires.len().checked_sub(1))?;
        Some(wires.remove(place))
    };
    values.iter().map(take).collect::<Option<_>>().ok_or(Stop::Stuck("no wires hold the output"))
}
