//! Runs anyone's Clifford+T circuit on a basis state, exactly and in any gate order.
//!
//! Gadgets that run side by side stay in separate groups. A faulty one can entangle all wires in
//! just two ways, so a group that grows too large is split into a sum of two product states.

mod branch;
mod field;
mod group;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use qgimli_core::{Op, Wire};

use crate::{Error, Result};
use branch::{Branch, MOST_TERMS, MOST_WIRES};
pub(crate) use field::Amplitude;

const MOST_BRANCHES: usize = 16;
/// The terms that an operation may visit, on average over a circuit that is not tiny.
const TERMS_PER_OP: usize = 200;
/// A long circuit gets only so many in all, and so many more per operation.
const SPARE_TERMS: usize = 1 << 26;
const TERMS_PER_LATER_OP: usize = 16;

/// How a run ended.
pub(crate) struct Ending {
    /// `None` for a wire in superposition.
    pub values: Vec<Option<bool>>,
    /// The amplitude, if every wire has a value. It includes the chance of the outcomes.
    pub amplitude: Amplitude,
    /// Those of all measurements and resets, in order.
    pub outcomes: Vec<bool>,
    /// How many measurements for feedback could have gone either way.
    coins: u64,
}

pub(crate) const NOT_ONE: Error = Error::NotClassical("the result's amplitude is not 1");

impl Ending {
    /// Whether the amplitude is −1 and not 1, if each feedback measurement with a choice was a fair coin.
    pub fn sign(&self) -> Result<bool> {
        let (amplitude, one) =
            (self.amplitude * Amplitude::ROOT_TWO.power(self.coins), Amplitude::ONE);
        if self.values.contains(&None) {
            return Err(Error::NotClassical("the result is a sum of basis states, not one"));
        }
        if amplitude == one || amplitude == -one { Ok(amplitude != one) } else { Err(NOT_ONE) }
    }
}

/// A measurement that could go either way takes the outcome that `coin` gives for its number.
pub(crate) fn run(
    ops: &[Op],
    values: &[bool],
    mut coin: impl FnMut(usize) -> bool,
) -> Result<Ending> {
    let mut branches = vec![Branch::new(values)];
    let (mut outcomes, mut feedback, mut coins) = (Vec::new(), Vec::new(), 0);
    let allowed =
        (TERMS_PER_OP * ops.len().max(100_000)).min(SPARE_TERMS + TERMS_PER_LATER_OP * ops.len());
    let mut budget = allowed;
    for &op in ops {
        if op.condition().is_some_and(|(bit, value)| feedback.get(bit as usize) != Some(&value)) {
            continue;
        }
        let gate = match op.unconditional() {
            Op::Measure { wire, .. } | Op::Readout { wire, .. } | Op::Reset(wire) => {
                let outcome = measure(&mut branches, wire, || {
                    coins += u64::from(matches!(op, Op::Measure { .. }));
                    coin(outcomes.len())
                });
                outcomes.push(outcome);
                if let Op::Measure { bit, .. } = op {
                    feedback.resize(feedback.len().max(bit as usize + 1), false);
                    feedback[bit as usize] = outcome;
                }
                if !outcome || op != Op::Reset(wire) {
                    continue;
                }
                Op::X(wire)
            }
            gate => gate,
        };
        budget = budget.checked_sub(apply(&mut branches, gate)?).ok_or_else(|| {
            Error::BudgetSpent(format!(
                "the state has more than {} terms per operation",
                allowed / ops.len().max(100_000)
            ))
        })?;
    }
    let (values, amplitude) = read(&branches, values.len())?;
    Ok(Ending { values, amplitude, outcomes, coins })
}

fn measure(branches: &mut Vec<Branch>, wire: Wire, coin: impl FnOnce() -> bool) -> bool {
    let forced = branches[0]
        .value(wire)
        .filter(|&value| branches.iter().all(|branch| branch.value(wire) == Some(value)));
    let outcome = forced.unwrap_or_else(coin);
    branches.retain(|branch| branch.value(wire) != Some(!outcome));
    branches.iter_mut().for_each(|branch| branch.project(wire, outcome));
    outcome
}

fn apply(branches: &mut Vec<Branch>, gate: Op) -> Result<usize> {
    let (mut index, mut visited) = (0, 0);
    while let Some(branch) = branches.get_mut(index) {
        match branch.apply(gate) {
            Ok(terms) => (index, visited) = (index + 1, visited + terms),
            Err(overflow) => {
                let (wire, mut other) = (branch.pivot(overflow), branch.clone());
                branch.project(wire, false);
                other.project(wire, true);
                branches.push(other);
                if branches.len() > MOST_BRANCHES {
                    return Err(too_entangled());
                }
            }
        }
    }
    Ok(visited)
}

fn too_entangled() -> Error {
    Error::BudgetSpent(format!(
        "the state is no sum of {MOST_BRANCHES} products of groups with up to {MOST_WIRES} wires and {MOST_TERMS} terms"
    ))
}

fn read(branches: &[Branch], qubits: usize) -> Result<(Vec<Option<bool>>, Amplitude)> {
    let values = |branch: &Branch| {
        (0..=Wire::MAX).take(qubits).map(|wire| branch.value(wire)).collect::<Vec<_>>()
    };
    if let [only] = branches {
        return Ok((values(only), only.factor()));
    }
    // Branches may cancel, so their terms must be added up.
    let mut sum = HashMap::new();
    for branch in branches {
        let mut terms = vec![(values(branch), branch.factor())];
        for group in branch.groups() {
            if terms.len() * group.terms.len() > MOST_TERMS {
                return Err(too_entangled());
            }
            let with = |(values, factor): &(Vec<Option<bool>>, Amplitude),
                        &(bits, amplitude): &(u64, Amplitude)| {
                let mut values = values.clone();
                (0..).zip(&group.wires).for_each(|(place, &wire)| {
                    values[wire as usize] = Some(bits >> place & 1 == 1)
                });
                (values, *factor * amplitude)
            };
            terms = terms
                .iter()
                .flat_map(|term| group.terms.iter().map(|own| with(term, own)))
                .collect();
        }
        for (values, amplitude) in terms {
            let total = sum.entry(values).or_insert(Amplitude::ZERO);
            *total = *total + amplitude;
        }
    }
    let agree = |(mut all, amplitude): (Vec<Option<bool>>, _), (values, _): (Vec<_>, _)| {
        for (common, value) in all.iter_mut().zip(values) {
            if *common != value {
                *common = None;
            }
        }
        (all, amplitude)
    };
    sum.into_iter()
        .filter(|&(_, amplitude)| amplitude != Amplitude::ZERO)
        .reduce(agree)
        .ok_or_else(too_entangled)
}
