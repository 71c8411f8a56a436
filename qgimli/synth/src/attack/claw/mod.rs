//! The quantum claw on the capacity, which gives preimages and collisions with no quantum memory.
//!
//! The algorithm is that of Chailloux, Naya-Plasencia and Schrottenloher (Asiacrypt 2017). Its use
//! for preimages and its constants are our own.
//!
//! 1. List capacities that start with r zeros, each found by Grover's search on one block. For a
//!    preimage they lie two blocks backwards from the digest, for a collision forwards.
//! 2. Put two blocks in superposition. An inner loop on the second raises those whose capacity
//!    has the zeros, and an outer loop those whose capacity is in the list.
//! 3. One more block joins the rates.

mod parts;
mod shared;
#[cfg(test)]
mod tests;

use std::f64::consts::FRAC_PI_2;

use super::OracleSize;
use crate::search::sponge::{RATE, STATE};
pub(super) use parts::Parts;
pub(super) use shared::Comparators;

const CAPACITY: usize = STATE - RATE;
/// One block must still have many values with that many zeros.
const MOST_ZEROS: usize = RATE - 8;
/// The angle x at which x / sin²x, the calls per find of a search that is repeated, is least.
const BEST_ANGLE: f64 = 1.1656;
/// Counts are tried in steps of this factor. The cost is flat enough for it to lose 0.02 bits at most.
const STEP: f64 = 1.15;

/// The choices of a claw.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Claw {
    /// The capacity bits that are 0 in every entry of the list.
    pub zeros: usize,
    /// The entries of the list.
    pub entries: f64,
    /// An outer iteration calls the test for the zeros twice this often.
    pub inner_iterations: f64,
    /// Each compares with the whole list once.
    pub outer_iterations: f64,
}

/// What a claw takes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Priced {
    pub claw: Claw,
    pub gates: f64,
    pub success: f64,
    /// Both of the phase that needs more qubits: the list, or the search.
    pub machines: f64,
    pub qubits: f64,
}

impl Claw {
    /// The chance that one machine ends on an entry of the list.
    fn success(&self, capacity: usize) -> f64 {
        let amplitude =
            amplitude_per_entry(self.zeros, self.inner_iterations, capacity) * self.entries.sqrt();
        ((2.0 * self.outer_iterations + 1.0) * amplitude.min(1.0).asin()).sin().powi(2)
    }

    /// The bits of the list: for each entry, the rest of its capacity and the block that gave it.
    pub(super) fn memory(&self) -> f64 {
        self.entries * (STATE - self.zeros) as f64
    }
}

/// The cheapest claw that succeeds with probability 1 − 1/e; `None` if none fits the limit.
/// `for_list` has the call that finds an entry, for each number of zeros.
///
/// The choices that are tried do not depend on the limit, so more depth never costs more.
pub(super) fn cheapest(
    parts: &Parts,
    for_list: &[OracleSize],
    limit: Option<f64>,
) -> Option<Priced> {
    cheapest_below(parts, for_list, limit, f64::INFINITY)
}

/// The same among those with fewer gates than `most_gates`, which is quick if there are none.
pub(super) fn cheapest_below(
    parts: &Parts,
    for_list: &[OracleSize],
    limit: Option<f64>,
    most_gates: f64,
) -> Option<Priced> {
    let limit = limit.unwrap_or(f64::INFINITY);
    let mut best: Option<Priced> = None;
    for zeros in (0..=MOST_ZEROS).rev() {
        let per_entry = entry(zeros, for_list[zeros], limit);
        for inner_iterations in inner_counts(zeros) {
            let amplitude = amplitude_per_entry(zeros, inner_iterations, CAPACITY);
            for outer_iterations in counts() {
                let claw = Claw { zeros, entries: 0.0, inner_iterations, outer_iterations };
                let machine = parts.machine(&claw);
                let to_beat = best.map_or(most_gates, |best| best.gates);
                if machine.depth > limit || machine.gates > to_beat {
                    break;
                }
                // Many machines need about this product of machines and entries, and one over 80% of it.
                let product = ((2.0 * outer_iterations + 1.0) * amplitude).powi(-2);
                let balanced = 2.0 * (product * per_entry.gates * machine.gates).sqrt();
                let tests = product * outer_iterations * parts.entry_tests[zeros].gates;
                if 0.8 * balanced.max(tests) <= to_beat {
                    best = with_best_list(claw, parts, per_entry, limit, to_beat).or(best);
                }
            }
        }
    }
    best
}

/// Chooses the list's length and the machines, if that takes fewer gates than `to_beat`.
fn with_best_list(
    claw: Claw,
    parts: &Parts,
    per_entry: OracleSize,
    limit: f64,
    to_beat: f64,
) -> Option<Priced> {
    let turns = 2.0 * claw.outer_iterations + 1.0;
    let amplitude = amplitude_per_entry(claw.zeros, claw.inner_iterations, CAPACITY);
    let bare = parts.machine(&claw);
    let test = parts.entry_tests[claw.zeros];
    let product = (turns * amplitude).powi(-2);
    let balanced = (product * per_entry.gates / bare.gates).sqrt();
    let most_entries = ((limit - bare.depth) / (claw.outer_iterations * test.depth)).floor();
    let longest = Claw { entries: most_entries.min(product), ..claw };
    let fewest = (-1.0 / (-longest.success(CAPACITY)).ln_1p()).ceil();
    let machines = fewest.max(balanced.min(product).round()).max(1.0);
    let angle = (-(-1.0 / machines).exp_m1()).sqrt().asin() / turns;
    let entries = (angle.sin() / amplitude).powi(2).ceil().min(most_entries);

    let claw = Claw { entries, ..claw };
    let machine = parts.machine(&claw);
    let gates = entries * per_entry.gates + machines * machine.gates;
    // The list is made first, by as many machines as keep that phase within the limit too.
    let for_list = (entries * per_entry.depth / limit).ceil().max(1.0);
    let phases = [(machines, machine.width), (for_list, per_entry.width)]
        .map(|(machines, width)| (machines, machines * width));
    let widest = phases[usize::from(phases[1].1 > phases[0].1)];
    (entries >= 1.0 && gates < to_beat).then(|| Priced {
        claw,
        gates,
        success: -(machines * (-claw.success(CAPACITY)).ln_1p()).exp_m1(),
        machines: widest.0,
        qubits: widest.1,
    })
}

/// What an entry of the list takes on average, in searches that each keep to the limit. Where not
/// even one call fits, they are guesses, which need no quantum computer but are priced as calls.
fn entry(zeros: usize, call: OracleSize, limit: f64) -> OracleSize {
    let best = (BEST_ANGLE / amplitude(zeros).asin() / 2.0).floor();
    let iterations = best.min((limit / call.depth).floor());
    let calls = iterations.max(1.0) / raised(zeros, iterations).powi(2);
    OracleSize { depth: calls * call.depth, gates: calls * call.gates, ..call }
}

/// After the inner loop.
fn amplitude_per_entry(zeros: usize, inner_iterations: f64, capacity: usize) -> f64 {
    raised(zeros, inner_iterations) * amplitude(capacity - zeros)
}

/// The amplitude of the values with so many zeros, after Grover iterations.
fn raised(zeros: usize, iterations: f64) -> f64 {
    ((2.0 * iterations + 1.0) * amplitude(zeros).asin()).sin()
}

/// The same before any.
fn amplitude(zeros: usize) -> f64 {
    (-0.5 * zeros as f64).exp2()
}

/// Below a sixteenth of the peak, fewer zeros do the same with a cheaper list.
fn inner_counts(zeros: usize) -> impl Iterator<Item = f64> {
    let peak = ((FRAC_PI_2 / amplitude(zeros).asin() - 1.0) / 2.0).round();
    std::iter::once(0.0)
        .chain(counts())
        .take_while(move |&t| t <= peak)
        .skip_while(move |&t| t < peak / 16.0)
}

fn counts() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(1.0), |count: &f64| Some((count * STEP).floor().max(count + 1.0)))
}
