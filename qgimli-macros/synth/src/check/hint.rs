//! Looks for a variant or a bit order that a circuit does compute, in the results at hand.

use std::collections::HashSet;

use qgimli_core::{Design, Parameters, Wire};

use super::subject::other_bit_order;
use super::trial::Trial;
use crate::Permutation;
use crate::simulate::integers::by_definition;
use crate::simulate::lanes::{State, sliced};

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
    /// Every output bit is right.
    OnlyPhases,
}

const MOST_ROUNDS: u32 = 48;
/// One limb tells the wires apart.
const INPUTS: usize = 64;

pub(super) fn other_reading(asked: Parameters, trial: &Trial) -> Option<Hint> {
    let plain =
        trial.ones.iter().zip(&trial.superposed).filter(|(_, superposed)| superposed.0[0] == 0);
    let found: HashSet<u64> = plain.map(|(ones, _)| ones.0[0]).collect();
    let word = asked.word() as usize;
    // The inputs as they read if bit n is the one that was put on `order[n]`.
    let fits = |parameters: &Parameters, order: &[Wire]| {
        let reread = |state: &State| {
            let bit = |n: usize| state[order[n] as usize / word] >> (order[n] as usize % word) & 1;
            by_definition(
                parameters,
                std::array::from_fn(|w| (0..word).map(|i| bit(word * w + i) << i).sum()),
            )
        };
        let outputs: Vec<State> = trial.inputs[..INPUTS].iter().map(reread).collect();
        sliced(parameters, &outputs).iter().all(|lanes| found.contains(&lanes.0[0]))
    };

    let same: Vec<Wire> = (0..asked.state_bits() as Wire).collect();
    let orders = [(other_bit_order(&same), true), (same, false)];
    let mut counts = vec![None];
    for rounds in (1..=255)
        .filter(|&rounds: &u32| rounds <= MOST_ROUNDS || rounds.abs_diff(asked.rounds()) < 2)
    {
        let starts = [rounds, asked.start(), 24].into_iter().filter(|&start| start >= rounds);
        counts.extend(starts.map(|start| Some((rounds, start))));
    }
    for rounds in counts {
        let variant = rounds.map_or(asked, |(rounds, start)| in_place(&asked, rounds, start));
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

    let ours = Permutation::new(&in_place(&asked, asked.rounds(), asked.start())).ok()?;
    fits(&asked.with_inverse(true), ours.labels()).then_some(Hint::InverseAtLabels)
}

fn in_place(like: &Parameters, rounds: u32, start: u32) -> Parameters {
    let sizes = [rounds, start, like.word()];
    Parameters::unchecked(
        sizes,
        like.rotations(),
        like.constant(),
        (Design::Paper, None),
        [false; 2],
    )
}
