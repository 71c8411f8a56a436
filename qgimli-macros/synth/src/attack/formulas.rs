//! Attacks that are priced by a formula, in calls of something that is counted.

use std::cell::Cell;
use std::f64::consts::FRAC_PI_2;

use qgimli_core::Parameters;

use super::OracleSize;
use crate::permutation::definition::{Words, mix, round_number, sp_boxes};

/// The bits of the key, of the digest and of the capacity.
const BITS: f64 = 256.0;

/// Trying every key.
pub const LOG2_KEY_SEARCH_CALLS: f64 = BITS;

/// One search for a capacity that turns the digest's first half into its second, then two lists
/// that meet on the capacity (Liu, Isobe and Meier).
pub fn log2_preimage_calls() -> f64 {
    3_f64.log2() + BITS / 2.0
}

/// Parallel collision search on the capacity (van Oorschot and Wiener).
pub fn log2_collision_calls() -> f64 {
    (FRAC_PI_2.log2() + BITS) / 2.0
}

/// A collision with no quantum memory (Chailloux, Naya-Plasencia and Schrottenloher), constants
/// dropped. `None` if not even one `call` fits the limit.
pub fn log2_quantum_collision_gates(call: OracleSize, limit: Option<f64>) -> Option<f64> {
    // A machine makes 2^c calls. Its list has 2^u outputs that start with 2u zeros.
    let c = limit.map_or(BITS, |limit| (limit / call.depth).log2()).min(2.0 * BITS / 5.0);
    let log2_machines = if c >= BITS / 4.0 {
        (2.0 * BITS - 5.0 * c) / 3.0
    } else {
        // The list can be no longer than a machine has time to read, so u = c.
        BITS - 3.0 * c
    };
    (c >= 0.0).then_some(log2_machines + c + call.gates.log2())
}

/// The AND, OR, XOR and NOT gates on bits in the word-level definition.
pub fn classical_gates(parameters: &Parameters) -> u64 {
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
