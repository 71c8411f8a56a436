//! Searches for the wires on which a circuit is its function. It only suggests a spec, which is then
//! proved like any other.

use qgimli_core::export::{End, Role};
use qgimli_core::{Lane, Op, Wire};

use super::batch::{Batch, random_origins};
use super::decide::Checker;
use super::finding::Finding;
use super::labels;
use super::proof::Attempt;
use super::question::{Question, Source};
use super::sampling::FEWEST_SAMPLES;
use super::spec::{self, Spec, Unasked};
use crate::simulate::engine::Engine;
use crate::simulate::lanes::Lanes;
use crate::{Error, Result};
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::circuit::wires::first_wires;

impl Checker<'_> {
    /// The finding on wires that are proved, or else on those that come nearest.
    pub fn search(&self) -> Result<Finding> {
        let starts = self.starts()?;
        if let Some(spec) = self.first_proved(&starts, self.question.has_swaps)? {
            return self.proved(spec);
        }
        let engine = Engine::new(self.ops);
        let mut guesses = Vec::new();
        for start in starts {
            guesses.push(self.nearest(start, &engine)?);
        }
        let best = guesses.into_iter().min_by_key(|&(_, wrong_bits)| wrong_bits);
        self.decide(best.expect("the default is always a start").0)
    }

    /// The first of these starts from which the circuit is proved, with the end that was found for it.
    pub fn first_proved(&self, starts: &[Spec], has_swaps: bool) -> Result<Option<Spec>> {
        for start in starts {
            if let Some(spec) = self.proved_from(self.ops, start, has_swaps)? {
                return Ok(Some(spec));
            }
        }
        Ok(None)
    }

    fn proved_from(&self, ops: &[Op], start: &Spec, has_swaps: bool) -> Result<Option<Spec>> {
        let proved = Attempt::new(ops, start, self.observer).and_then(|mut attempt| {
            let mut spec = start.clone();
            if !has_fixed_end(start) {
                spec = attempt.retarget(start, has_swaps)?;
            }
            attempt.prove().map(|()| spec)
        });
        proved.map(Some).or_else(|stop| stop.reason().map(|_| None))
    }

    /// The ways to feed the circuit that are worth trying, each with its outputs in order.
    pub fn starts(&self) -> Result<Vec<Spec>> {
        let Question { function, basis, .. } = self.question;
        let declared = self.program.declared();
        let qubits = self.program.qubits();
        let with_inputs = |inputs| spec::in_order(function, qubits, inputs);
        let forward = function.forward_circuit(*basis)?;
        let ours = forward.and_then(|forward| forward.interface.reversed().resized(qubits));

        let mut interfaces = Vec::new();
        let mut stated = None;
        if self.question.inputs.is_some() || self.question.is_msb_first {
            let flagged = with_inputs(spec::flagged(&declared, qubits, self.question).inputs);
            interfaces.extend(ours.filter(|ours| ours.inputs == flagged.inputs).and_then(refilled));
            interfaces.push(flagged);
        } else {
            stated = usable(Spec::of(self.program, self.question))?;
            if let Some(ours) = ours {
                interfaces.extend(refilled(ours.clone()));
                interfaces.push(with_inputs(ours.inputs));
            }
            interfaces.push(with_inputs(spec::default_inputs(function, declared.own_wires)));
            interfaces.push(with_inputs(first_wires(function.sizes()[0])));
            interfaces.extend(self.inputs_from_behind()?.map(with_inputs));
        }

        let mut starts =
            Vec::from_iter(stated.map(|stated| Spec { source: Source::Found, ..stated }));
        for interface in interfaces {
            let start =
                usable(Spec::new(function, *basis, &interface, &declared.layout, Source::Found))?;
            let is_new = |start: &Spec| !starts.iter().any(|other| start.starts_like(other));
            starts.extend(start.filter(is_new));
        }
        Ok(starts)
    }

    /// An inverse takes its input where the same gates, run backwards, leave the permutation's output.
    fn inputs_from_behind(&self) -> Result<Option<Vec<Wire>>> {
        let Question { function, basis, has_swaps, .. } = self.question;
        if !function.is_inverse() || !function.is_permutation() || *has_swaps {
            return Ok(None);
        }
        let Some(ops) = self.ops.iter().rev().map(|op| op.inverse()).collect::<Option<Vec<Op>>>()
        else {
            return Ok(None);
        };
        let forward = function.turned();
        let mut layout = self.program.declared().layout.clone();
        layout.0.reverse();
        let interface =
            spec::in_order(&forward, self.program.qubits(), first_wires(forward.sizes()[0]));
        let Some(start) = usable(Spec::new(&forward, *basis, &interface, &layout, Source::Found))?
        else {
            return Ok(None);
        };
        let found = self.proved_from(&ops, &start, false)?;
        Ok(found.map(|spec| layout.trace_back(End::Output, &spec.interface.outputs)))
    }

    /// The end that fits best on some inputs, and how many wires it leaves wrong.
    fn nearest(&self, mut spec: Spec, engine: &Engine) -> Result<(Spec, usize)> {
        let random = &mut fastrand::Rng::with_seed(self.question.seed);
        let origins = (random_origins(&spec, random), FEWEST_SAMPLES);
        let batch = match Batch::run(engine, &spec, origins, (random.u64(..), &[]), self.observer) {
            Err(Error::BudgetSpent(_)) => None,
            batch => Some(batch?),
        };
        if !has_fixed_end(&spec) {
            spec.kept.clear();
            spec.interface.after.fill(Role::Dirty);
            if let (Some(batch), false) = (&batch, self.question.has_swaps) {
                spec.interface.outputs = labels::nearest(batch, &spec.interface.outputs);
            }
        }
        let Some(batch) = batch else { return Ok((spec, usize::MAX)) };
        let clean = spec.interface.wires(End::Output, Role::Clean).into_iter();
        let unclean = clean.filter(|&wire| batch.misses(wire, Lanes::ZERO) != Lanes::ZERO).count();
        let wrong_bits = batch.worst(&spec.interface.outputs).map_or(0, |(_, count)| count);
        Ok((spec, wrong_bits + unclean))
    }
}

impl Spec {
    pub(super) fn starts_like(&self, other: &Self) -> bool {
        self.interface.inputs == other.interface.inputs
            && self.refill.is_some() == other.refill.is_some()
    }
}

/// An oracle, a query and an inverse on dirty wires must clear all other wires.
pub(super) fn has_fixed_end(start: &Spec) -> bool {
    start.function.restores_wires() || start.refill.is_some()
}

/// Our own inverse, if it starts on dirty wires.
fn refilled(ours: Interface) -> Option<Interface> {
    (!ours.filled().is_empty()).then_some(ours)
}

fn usable(spec: Result<Spec, Unasked>) -> Result<Option<Spec>> {
    match spec {
        Ok(spec) => Ok(Some(spec)),
        Err(Unasked::Undecided(_)) => Ok(None),
        Err(Unasked::Refused(error)) => Err(error),
    }
}
