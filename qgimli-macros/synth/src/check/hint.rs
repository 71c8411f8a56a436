//! Looks for a variant or a bit order that a circuit does compute, in the results at hand.

use std::collections::HashSet;

use qgimli_core::{Parameters, Wire};

use super::claim::other_bit_order;
use super::registers::plausible_inputs;
use super::trial::Trial;
use crate::bits::state_of;
use crate::permutation::arguments::with_rounds;
use crate::simulate::integers::by_definition;
use crate::simulate::lanes::{State, sliced};
use crate::{Error, Permutation, Result};

/// What a circuit that differs does compute.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// Its output bits fit another reading.
    #[non_exhaustive]
    Fits {
        /// The rounds and the number of the first, if they are not those that were asked for.
        rounds: Option<(u32, u32)>,
        /// Whether it runs in the other direction.
        is_turned: bool,
        /// Whether the bits of each input word come in the other order.
        has_other_bit_order: bool,
    },
    /// It is the inverse, with its input at the labels of qgimli's own circuit.
    InverseAtLabels,
    /// Its output bits are right, but on these wires and not on those that were claimed.
    OtherOutputs(Vec<Wire>),
    /// Its output bits fit if these are the wires of its input bits.
    OtherInputs(Vec<Wire>),
    /// Every output bit is right.
    OnlyPhases,
}

const MOST_ROUNDS: u32 = 48;
/// One limb tells the wires apart.
const INPUTS: usize = 64;

/// Whether the outputs are on some wires, if input bit n is the one that was put in as bit `order[n]`.
fn fitting(trial: &Trial) -> impl Fn(&Parameters, &[Wire]) -> bool {
    let plain =
        trial.ones.iter().zip(&trial.superposed).filter(|(_, superposed)| superposed.0[0] == 0);
    let found: HashSet<u64> = plain.map(|(ones, _)| ones.0[0]).collect();
    move |parameters: &Parameters, order: &[Wire]| {
        let reread = |bits: &Vec<bool>| {
            let bits = Vec::from_iter(order.iter().map(|&place| bits[place as usize]));
            by_definition(parameters, state_of(&bits))
        };
        let outputs: Vec<State> = trial.inputs[..INPUTS].iter().map(reread).collect();
        sliced(parameters, &outputs).iter().all(|lanes: &u64| found.contains(lanes))
    }
}

/// Tries the input on other registers, or on the same in another order. `run` makes a trial.
pub(super) fn other_inputs(
    (parameters, tried): (&Parameters, &[Wire]),
    qubits: usize,
    registers: &[(String, usize)],
    mut run: impl FnMut(Vec<Wire>) -> Result<Trial>,
) -> Result<Option<Hint>> {
    for orders in plausible_inputs(registers, qubits, tried.len()) {
        if orders == [tried] {
            continue;
        }
        // The orders of one choice have the same wires, so one trial serves them all.
        let mut inputs = orders[0].clone();
        inputs.sort_unstable();
        let trial = match run(inputs.clone()) {
            Err(Error::BudgetSpent(_)) => continue,
            trial => trial?,
        };
        let fits = fitting(&trial);
        let places = |wires: &[Wire]| {
            Vec::from_iter(
                wires.iter().map(|wire| inputs.partition_point(|other| other < wire) as Wire),
            )
        };
        let mut orders =
            orders.into_iter().flat_map(|wires| [wires.clone(), other_bit_order(&wires)]);
        if let Some(wires) = orders.find(|wires| wires != tried && fits(parameters, &places(wires)))
        {
            return Ok(Some(Hint::OtherInputs(wires)));
        }
    }
    Ok(None)
}

pub(super) fn other_reading(asked: Parameters, trial: &Trial) -> Option<Hint> {
    let fits = fitting(trial);
    let same: Vec<Wire> = (0..asked.state_bits() as Wire).collect();
    let orders = [(other_bit_order(&same), true), (same, false)];
    let mut counts = vec![None];
    for rounds in (1..=255)
        .filter(|&rounds: &u32| rounds <= MOST_ROUNDS || rounds.abs_diff(asked.rounds()) < 2)
    {
        let starts = [rounds, asked.start(), 24].into_iter().filter(|&start| start >= rounds);
        let others = starts.filter(|&start| (rounds, start) != (asked.rounds(), asked.start()));
        counts.extend(others.map(|start| Some((rounds, start))));
    }
    for rounds in counts {
        let variant = rounds.map_or(asked, |(rounds, start)| with_rounds(&asked, rounds, start));
        for &(ref order, has_other_bit_order) in &orders {
            for is_turned in [false, true] {
                if (rounds.is_some() || is_turned || has_other_bit_order)
                    && fits(&variant.with_inverse(asked.inverse() != is_turned), order)
                {
                    return Some(Hint::Fits { rounds, is_turned, has_other_bit_order });
                }
            }
        }
    }

    let ours = Permutation::new(&with_rounds(&asked, asked.rounds(), asked.start())).ok()?;
    fits(&asked.with_inverse(true), ours.labels()).then_some(Hint::InverseAtLabels)
}
