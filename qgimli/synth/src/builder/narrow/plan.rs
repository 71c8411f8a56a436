//! Cuts the computation of an oracle into rounds, and those into pieces between checkpoints.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use qgimli_core::{Gate, Wire};

use qgimli_generator::permutation::step::{Promise, Step};

/// The ratio of the layers that a round takes in each direction.
const FORWARDS: usize = 6;
const BACKWARDS: usize = 5;

/// Within a round, the controls of every AND hold what they held at its start, or the complement.
pub(super) struct Rounds<'a> {
    pub steps: Vec<&'a [Step]>,
    /// For each round: the wires that it uses first and that are no input, and those that nothing uses after it.
    /// A fresh target counts as a new wire, even if its number has served before.
    pub born: Vec<Vec<Wire>>,
    pub dying: Vec<Vec<Wire>>,
    /// For each round, how many wires it writes that are still needed after it.
    results: Vec<usize>,
}

/// By wire: whether a pass over the rounds has met it.
struct Seen(Vec<bool>);

impl Seen {
    fn new(qubits: usize, wires: &[Wire]) -> Self {
        let mut seen = vec![false; qubits];
        wires.iter().for_each(|&wire| seen[wire as usize] = true);
        Self(seen)
    }

    fn new_wires(&mut self, steps: &[Step]) -> Vec<Wire> {
        let wires = steps.iter().flat_map(|step| step.gate.wires());
        wires.filter(|&wire| !std::mem::replace(&mut self.0[wire as usize], true)).collect()
    }

    fn forget_fresh_targets(&mut self, steps: &[Step]) {
        let fresh = steps.iter().filter(|step| step.promise == Promise::FreshTarget);
        fresh.for_each(|step| self.0[step.target() as usize] = false);
    }
}

impl<'a> Rounds<'a> {
    /// `tested` are needed after the last step.
    pub fn new(steps: &'a [Step], qubits: usize, inputs: &[Wire], tested: &[Wire]) -> Self {
        let (mut starts, mut written_in) = (vec![0], vec![0; qubits]);
        for (place, step) in steps.iter().enumerate() {
            if let Gate::Ccx { controls, .. } = step.gate
                && controls.iter().any(|&wire| written_in[wire as usize] == starts.len())
            {
                // A negation stays with its AND.
                starts.push(place - usize::from(matches!(steps[place - 1].gate, Gate::X { .. })));
            }
            if !matches!(step.gate, Gate::X { .. }) {
                written_in[step.target() as usize] = starts.len();
            }
        }
        starts.push(steps.len());
        let steps = Vec::from_iter(starts.windows(2).map(|ends| &steps[ends[0]..ends[1]]));

        let mut seen = Seen::new(qubits, inputs);
        let born_in = |steps: &&[Step]| {
            seen.forget_fresh_targets(steps);
            seen.new_wires(steps)
        };
        let born = steps.iter().map(born_in).collect();
        let mut seen = Seen::new(qubits, tested);
        let dying_in = |steps: &&[Step]| {
            let wires = seen.new_wires(steps);
            seen.forget_fresh_targets(steps);
            wires
        };
        let mut dying = Vec::from_iter(steps.iter().rev().map(dying_in));
        dying.reverse();
        let results = |(steps, dying): (&&[Step], &Vec<Wire>)| {
            let mut written = BTreeSet::from_iter(steps.iter().map(|step| step.target()));
            dying.iter().for_each(|wire| _ = written.remove(wire));
            written.len()
        };
        Self { results: steps.iter().zip(&dying).map(results).collect(), steps, born, dying }
    }

    /// Whether two wires in these rounds have the same number, so that no piece can hold them all.
    pub fn repeats_a_number(&self, mut piece: Range<usize>) -> bool {
        let mut dead = HashSet::<Wire>::new();
        piece.any(|round| {
            let repeats = self.born[round].iter().any(|wire| dead.contains(wire));
            dead.extend(&self.dying[round]);
            repeats
        })
    }

    /// Pieces that need few wires at once: a first guess, whose cuts move while that helps.
    pub fn pieces(&self) -> Vec<Range<usize>> {
        let all: usize = self.born.iter().map(Vec::len).sum();
        let least =
            Vec::from_iter(0..all).partition_point(|&wires| self.cuts_within(wires).is_none());
        let mut cuts =
            (least..).find_map(|wires| self.cuts_within(wires)).expect("one piece fits all wires");
        let mut crowding = self.crowding(&cuts);
        while let Some((less, better)) = neighbours(&cuts)
            .into_iter()
            .map(|cuts| (self.crowding(&cuts), cuts))
            .find(|(other, _)| *other < crowding)
        {
            (crowding, cuts) = (less, better);
        }
        cuts.windows(2).map(|ends| ends[0]..ends[1]).collect()
    }

    /// A sum over time that the peak of the wires in use decides. A piece runs again so late that
    /// it is ready just when the next has run backwards, so the two overlap.
    fn crowding(&self, cuts: &[usize]) -> f64 {
        let mut changes = vec![0_isize; (FORWARDS + BACKWARDS) * self.steps.len() + 1];
        let mut hold = |wires: usize, from: usize, until: usize| {
            changes[from] += wires as isize;
            changes[until] -= wires as isize;
        };
        let mut turn = FORWARDS * self.steps.len();
        for (later, ends) in cuts.windows(2).rev().enumerate() {
            let start = ends[0];
            let end = ends[1] - usize::from(later > 0);
            let ready = turn;
            if later > 0 {
                hold(self.results[end], FORWARDS * start, turn);
                turn += BACKWARDS;
            }
            for round in (start..end).rev() {
                turn += BACKWARDS;
                hold(self.born[round].len(), ready - FORWARDS * (end - round), turn);
            }
        }
        let in_use = changes.iter().scan(0, |wires, change| {
            *wires += change;
            Some(*wires as f64)
        });
        // The peak alone would not change with most moves of a cut, and the search would stall. A
        // sum of 16th powers follows the peak, and also falls when the peak gets shorter. Squaring
        // rounds alike on every platform, which `powi` does not promise.
        in_use.map(|wires| (0..4).fold(wires, |power, _| power * power)).sum()
    }

    /// Each piece is as long as the checkpoints before it leave room for. The last keeps the wires
    /// of all its rounds. Any other needs those of all but its last round, beside its result.
    fn cuts_within(&self, mut wires: usize) -> Option<Vec<usize>> {
        let mut cuts = vec![0];
        let mut start = 0;
        let count = self.steps.len();
        loop {
            let mut kept = 0;
            let mut end = start;
            for round in start..count {
                if kept + self.results[round] <= wires && round + 1 < count {
                    end = round + 1;
                }
                kept += self.born[round].len();
                if kept > wires {
                    break;
                }
            }
            if kept <= wires {
                cuts.push(count);
                return Some(cuts);
            }
            wires -= self.results[(start..end).last()?];
            cuts.push(end);
            start = end;
        }
    }
}

/// With one cut less, or with one cut, or all from one on, a round earlier or later.
fn neighbours(cuts: &[usize]) -> Vec<Vec<usize>> {
    let last = cuts.len() - 1;
    let moved = move |range: Range<usize>, by: isize| {
        let mut cuts = cuts.to_vec();
        cuts[range].iter_mut().for_each(|cut| *cut = cut.saturating_add_signed(by));
        cuts
    };
    let changed = (1..last).flat_map(move |cut| {
        let without = [&cuts[..cut], &cuts[cut + 1..]].concat();
        [
            without,
            moved(cut..cut + 1, -1),
            moved(cut..cut + 1, 1),
            moved(cut..last, -1),
            moved(cut..last, 1),
        ]
    });
    changed.filter(|cuts| cuts.is_sorted_by(|a, b| a < b)).collect()
}
