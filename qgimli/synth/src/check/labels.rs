//! Finds the output wires: each bit of a permutation takes values of its own over many inputs.

use std::collections::HashMap;

use qgimli_core::{Lane, Wire};

use super::batch::Batch;
use crate::simulate::lanes::Lanes;
use qgimli_generator::circuit::wires::first_wires;

/// For each output bit, a wire of its own that always holds it, or else the one that comes nearest.
/// Where several hold it, that of `preferred` wins.
pub(super) fn nearest(batch: &Batch, preferred: &[Wire]) -> Vec<Wire> {
    let mask = batch.mask();
    let all = first_wires(batch.ones.len());
    let expected = &Vec::from_iter(batch.outputs.iter().map(|&lanes| lanes & mask));
    let mut exact: HashMap<Lanes, Vec<Wire>> = HashMap::new();
    for &wire in all.iter().filter(|&&wire| batch.superposed[wire as usize] == Lanes::ZERO) {
        exact.entry(batch.ones[wire as usize] & mask).or_default().push(wire);
    }
    let preferred = |bit: usize| {
        preferred.get(bit).copied().filter(|&wire| batch.misses(wire, expected[bit]) == Lanes::ZERO)
    };
    let mut is_taken = vec![false; batch.ones.len()];
    let mut take =
        |wire: Wire| (!std::mem::replace(&mut is_taken[wire as usize], true)).then_some(wire);
    let mut labels = Vec::from_iter((0..expected.len()).map(|bit| take(preferred(bit)?)));
    for (label, lanes) in labels.iter_mut().zip(expected) {
        let mut like = std::iter::from_fn(|| exact.get_mut(lanes)?.pop());
        *label = label.or_else(|| like.find_map(&mut take));
    }
    let label = |(label, &lanes): (Option<Wire>, &Lanes)| {
        // Some hundred inputs are enough to rank the wires, and a superposition is half wrong.
        let distance = |&wire: &Wire| -> u32 {
            let ones = &batch.ones[wire as usize].0;
            let superposed = &batch.superposed[wire as usize].0;
            (0..4)
                .map(|n| {
                    2 * ((ones[n] ^ lanes.0[n]) & !superposed[n] & mask.0[n]).count_ones()
                        + superposed[n].count_ones()
                })
                .sum()
        };
        let free = || all.iter().copied().filter(|&wire| !is_taken[wire as usize]);
        let wire = label.or_else(|| free().min_by_key(distance)).unwrap_or_default();
        is_taken[wire as usize] = true;
        wire
    };
    labels.into_iter().zip(expected).map(label).collect()
}
