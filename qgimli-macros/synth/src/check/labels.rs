//! Finds the output wires: each bit of a permutation takes values of its own over many inputs.

use std::collections::HashMap;

use qgimli_core::{Lane, Wire};

use super::trial::Trial;
use crate::simulate::lanes::Lanes;

/// For each expected bit, the wire that always holds it, or else the one that comes nearest.
/// Where several hold it, one of `preferred` wins.
pub(super) fn nearest(trial: &Trial, expected: &[Lanes], preferred: &[Wire]) -> Vec<Wire> {
    let wires = || (0..=Wire::MAX).take(trial.ones.len());
    let is_plain = |&wire: &Wire| trial.superposed[wire as usize] == Lanes::ZERO;
    let mask = trial.mask();
    let exact: HashMap<Lanes, Wire> =
        wires().filter(is_plain).map(|wire| (trial.ones[wire as usize] & mask, wire)).collect();
    let label = |(bit, &lanes): (usize, &Lanes)| {
        // Some hundred inputs are enough to rank the wires, and a superposition is half wrong.
        let distance = |&wire: &Wire| -> u32 {
            let (ones, superposed) =
                (&trial.ones[wire as usize].0, &trial.superposed[wire as usize].0);
            (0..4)
                .map(|n| {
                    2 * ((ones[n] ^ lanes.0[n]) & !superposed[n] & mask.0[n]).count_ones()
                        + superposed[n].count_ones()
                })
                .sum()
        };
        let favourite =
            preferred.get(bit).copied().filter(|&wire| trial.misses(wire, lanes) == Lanes::ZERO);
        favourite
            .or_else(|| exact.get(&lanes).copied())
            .or_else(|| wires().min_by_key(distance))
            .unwrap_or_default()
    };
    expected.iter().enumerate().map(label).collect()
}
