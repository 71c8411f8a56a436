//! Classical attacks, priced by formulas in calls of a permutation that is counted.

use std::cell::Cell;
use std::f64::consts::{FRAC_PI_2, PI};

use qgimli_core::Parameters;

use super::{Goal, Needs};
use crate::search::sponge::{RATE, STATE};
use qgimli_generator::permutation::definition::{Words, mix, round_number, sp_boxes};

/// The bits of the key and of the capacity.
const BITS: f64 = (STATE - RATE) as f64;
/// An AND or OR, and an XOR with the XOR of the other terms.
const LAYERS_PER_ROUND: f64 = 2.0;
/// The bits in which a machine of a collision search keeps both ends of 1,024 trails. Retracing
/// two of so many costs next to nothing.
const TRAIL_BITS: f64 = 1_024.0 * 2.0 * BITS;

/// What the cheapest classical attack on `goal` needs.
pub(super) fn cheapest(goal: Goal, parameters: &Parameters, limit: Option<f64>) -> Needs {
    let root = (BITS / 2.0).exp2();
    let price = |calls, success, bits_per_machine| {
        needs(parameters, limit, calls, success, bits_per_machine)
    };
    match goal {
        // Every capacity of the state, as in the quantum search.
        Goal::KeyRecovery => price(BITS.exp2(), 1.0, STATE as f64),
        // Liu, Isobe and Meier: a capacity that joins the digest's halves, and then capacities that
        // meet from both sides. A table for those would cost more to sort than it saves, so it is
        // collision search: a step is two permutations, and half of the collisions are between the sides.
        Goal::Preimage => {
            let calls = 1.0 + 2.0 * PI.sqrt();
            price(calls * root, after_joining(calls, 0.25 / 4.0), TRAIL_BITS)
        }
        // Parallel collision search (van Oorschot and Wiener), for its expected number of steps.
        Goal::Collision => {
            let steps = FRAC_PI_2.sqrt();
            price(steps * root, met(steps, 0.5), TRAIL_BITS)
        }
    }
}

fn needs(
    parameters: &Parameters,
    limit: Option<f64>,
    calls: f64,
    success: f64,
    bits_per_machine: f64,
) -> Needs {
    let depth = calls * LAYERS_PER_ROUND * f64::from(parameters.rounds());
    let machines = limit.map_or(1.0, |limit| (depth / limit).ceil());
    Needs {
        log2_gates: (calls * gates(parameters) as f64).log2(),
        success,
        log2_machines: machines.log2(),
        log2_qubits: None,
        log2_memory: Some((machines * bits_per_machine).log2()),
    }
}

/// The chance that capacities meet within `calls`, in units of 2^128. There are `pairs` × calls²
/// pairs that would do.
fn met(calls: f64, pairs: f64) -> f64 {
    1.0 - (-pairs * calls * calls).exp()
}

/// The same, if some of the calls must first join the digest's halves, as one in 2^128 does.
fn after_joining(calls: f64, pairs: f64) -> f64 {
    let width = calls / 1_000.0;
    let spent = (0..1_000).map(|slice| (f64::from(slice) + 0.5) * width);
    spent.map(|spent| width * (-spent).exp() * met(calls - spent, pairs)).sum()
}

/// The AND, OR, XOR and NOT gates on bits in the word-level definition.
pub(super) fn gates(parameters: &Parameters) -> u64 {
    let counter = Counter { mask: parameters.word_mask(), gates: Cell::new(0) };
    let mut state = [Bits { unknown: counter.mask, ones: 0, unpaid: 0 }; 12];
    for index in 0..parameters.rounds() as usize {
        sp_boxes(&counter, parameters, &mut state);
        mix(&counter, parameters, round_number(parameters, index), &mut state);
    }
    counter.gates.get()
}

/// Counts no gate whose result is shifted out or is one of its inputs.
struct Counter {
    mask: u64,
    gates: Cell<u64>,
}

#[derive(Clone, Copy)]
struct Bits {
    unknown: u64,
    ones: u64,
    /// The gates behind these bits, which are counted once they are used.
    unpaid: u64,
}

impl Counter {
    fn gate(&self, a: &Bits, b: &Bits) -> Bits {
        self.gates.update(|gates| gates + u64::from(a.unpaid.count_ones() + b.unpaid.count_ones()));
        Bits { unknown: a.unknown | b.unknown, ones: 0, unpaid: a.unknown & (b.unknown | b.ones) }
    }
}

impl Words for Counter {
    type Word = Bits;

    fn constant(&self, value: u64) -> Bits {
        Bits { unknown: 0, ones: value & self.mask, unpaid: 0 }
    }

    fn xor(&self, a: &Bits, b: &Bits) -> Bits {
        let sum = self.gate(a, b);
        self.gates.update(|gates| gates + u64::from(sum.unpaid.count_ones()));
        Bits { unpaid: 0, ..sum }
    }

    fn and(&self, a: &Bits, b: &Bits) -> Bits {
        self.gate(a, b)
    }

    fn or(&self, a: &Bits, b: &Bits) -> Bits {
        self.gate(a, b)
    }

    fn shift_left(&self, a: &Bits, by: u32) -> Bits {
        let shift = |bits: u64| bits << by & self.mask;
        Bits { unknown: shift(a.unknown), ones: shift(a.ones), unpaid: shift(a.unpaid) }
    }

    // The definition rotates only whole state words, whose bits are all alike here.
    fn rotate_left(&self, a: &Bits, _: u32) -> Bits {
        *a
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::tests::variant;

    /// Walks on random functions of 16 bits, where the root of the capacities is 256.
    #[test]
    fn the_chances_are_those_of_counted_walks() {
        let (parameters, mut random) = (variant(""), fastrand::Rng::with_seed(1));
        for goal in [Goal::Preimage, Goal::Collision] {
            let needs = cheapest(goal, &parameters, None);
            let budget = ((needs.log2_gates - 120.0).exp2() / gates(&parameters) as f64) as usize;
            let mut succeeds = || {
                let mut calls = 0;
                while goal == Goal::Preimage && {
                    calls += 1;
                    random.u8(..) > 0
                } {}
                // Each new point is random until one comes again. For a preimage, a coin picks its side.
                let step = if goal == Goal::Preimage { 2 } else { 1 };
                let mut seen = HashMap::new();
                (0..budget.saturating_sub(calls) / step).any(|_| {
                    let side = random.bool();
                    seen.insert(random.u16(..), side)
                        .is_some_and(|other| other != side || goal == Goal::Collision)
                })
            };
            let found = (0..8_000).filter(|_| succeeds()).count() as f64 / 8_000.0;
            assert!(
                (found - needs.success).abs() < 0.02,
                "{goal:?}: {found}, not {}",
                needs.success
            );
        }
    }
}
