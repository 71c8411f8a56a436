//! Looks for a variant or a bit order that a circuit does compute, in the results at hand.

use std::collections::HashSet;

use qgimli_core::{Parameters, Wire};

use super::subject::{Subject, other_bit_order};
use super::trial::{State, Trial, by_definition, sliced};
use crate::{Arguments, Permutation};

const MOST_ROUNDS: u32 = 48;
/// One limb tells the wires apart.
const INPUTS: usize = 64;

pub(super) fn other_reading(subject: &Subject<'_>, trial: &Trial) -> Option<String> {
    let plain =
        trial.ones.iter().zip(&trial.superposed).filter(|(_, superposed)| superposed.0[0] == 0);
    let found: HashSet<u64> = plain.map(|(ones, _)| ones.0[0]).collect();
    let asked = subject.parameters;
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
    let orders =
        [(other_bit_order(&same), Some("the other bit order; see --msb-first")), (same, None)];
    let mut variants = vec![(asked, None)];
    for rounds in 1..=MOST_ROUNDS.max(asked.rounds() + 1).min(255) {
        let near = rounds <= MOST_ROUNDS || rounds.abs_diff(asked.rounds()) < 2;
        for start in [rounds, asked.start(), 24].into_iter().filter(|_| near) {
            let name = if start == rounds {
                format!("--rounds {rounds}")
            } else {
                format!("--rounds {rounds} --start {start}")
            };
            variants.extend(in_place(&asked, rounds, start).map(|variant| (variant, Some(name))));
        }
    }
    for (variant, rounds) in variants {
        for (order, bit_order) in &orders {
            for is_turned in [false, true] {
                let direction =
                    is_turned.then_some(if asked.inverse() { "no --inverse" } else { "--inverse" });
                let changes: Vec<&str> =
                    [rounds.as_deref(), direction, *bit_order].into_iter().flatten().collect();
                if !changes.is_empty()
                    && fits(&variant.with_inverse(asked.inverse() != is_turned), order)
                {
                    return Some(format!("its output bits fit with {}", changes.join(" and ")));
                }
            }
        }
    }

    let ours = Permutation::new(&in_place(&asked, asked.rounds(), asked.start())?).ok()?;
    fits(&asked.with_inverse(true), ours.labels())
        .then(|| "it fits the inverse with its input at qgimli's labels; name those with --inputs, or export with --swaps".to_owned())
}

fn in_place(like: &Parameters, rounds: u32, start: u32) -> Option<Parameters> {
    let (x, y) = like.rotations();
    let given = [
        ("rounds", rounds.to_string()),
        ("start", start.to_string()),
        ("word", like.word().to_string()),
        ("rotations", format!("{x},{y}")),
        ("constant", like.constant().to_string()),
    ];
    given
        .into_iter()
        .try_fold(Arguments::new(), |all, (name, value)| all.with(name, value))
        .ok()?
        .resolve()
        .ok()
}
