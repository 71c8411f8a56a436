//! What a search must know of a builder's calls.

use std::sync::Arc;

use qgimli_core::Parameters;

use super::mixing::is_like_random;
use super::sponge::RATE;
use crate::program::calls::{Call, Cell, Construction};
use crate::{Error, Result};

#[derive(Debug)]
pub(crate) struct Searched {
    pub oracle: Arc<Construction>,
    /// For each call of Gimli that matters, the first output bit that it reaches; in rising order.
    reached: Vec<usize>,
    /// So many output bits depend on all the inputs, and fewer would leave some free. `None` if none do.
    pub fewest_bits: Option<usize>,
}

impl Searched {
    pub fn new(oracle: Arc<Construction>) -> Self {
        let calls = oracle.calls.list.iter().zip(oracle.calls.first_reached(&oracle.outputs));
        let gimlis = calls.filter(|&(call, bit)| {
            matches!(call, Call::Gimli { .. }) && bit < oracle.outputs.len()
        });
        let mut reached = Vec::from_iter(gimlis.map(|(_, bit)| bit));
        reached.sort_unstable();
        Self { fewest_bits: fewest_bits(&oracle), oracle, reached }
    }

    /// The calls of Gimli on the way to the first `bits` output bits.
    pub fn permutations(&self, bits: usize) -> usize {
        self.reached.partition_point(|&first| first < bits)
    }

    /// The call that mixes least, forwards. It decides which formulas hold.
    pub fn weakest_variant(&self) -> Option<Parameters> {
        let calls = self.oracle.calls.reaching(&self.oracle.outputs);
        let weakest =
            calls.variants().min_by_key(|variant| (is_like_random(variant), variant.rounds()));
        weakest.map(|variant| variant.with_inverse(false))
    }

    /// Whether the first output bit goes through Gimli, and nothing but XORs stands between the calls.
    pub fn is_sponge_like(&self) -> bool {
        self.permutations(1) > 0
            && self
                .oracle
                .calls
                .reaching(&self.oracle.outputs)
                .list
                .iter()
                .all(Call::is_linear_or_gimli)
    }

    /// The most bits that a filter may choose from. Later ones may rest on what was required before.
    pub fn longest_first_block(&self) -> usize {
        let required = self.oracle.calls.list.iter().find_map(|call| match call {
            Call::Require { old, .. } if !old.is_empty() => Some(old.len()),
            _ => None,
        });
        required.unwrap_or(RATE).min(RATE)
    }

    /// For each input that reaches the first `bits` outputs through Gimli: how many calls it then passes,
    /// and its bit in the state of the first.
    pub fn entries(&self, bits: usize) -> Vec<Option<(usize, usize)>> {
        let calls = self.oracle.calls.reaching(&self.oracle.outputs[..bits]);
        let (mut of_cell, mut passed) = (vec![None; calls.cells], 0);
        for call in calls.list.iter().rev() {
            match call {
                Call::Gimli { state, .. } => {
                    passed += 1;
                    state
                        .iter()
                        .enumerate()
                        .for_each(|(bit, &cell)| of_cell[cell] = Some((passed, bit)));
                }
                Call::Xor(pairs) => {
                    for &[target, source] in pairs {
                        of_cell[source] = of_cell[source].max(of_cell[target]);
                    }
                }
                _ => {}
            }
        }
        calls.inputs.iter().map(|&cell| of_cell[cell]).collect()
    }

    /// Refuses a filter whose price would rest on nothing.
    pub fn check_filter(&self) -> Result<()> {
        if self.permutations(1) > 0 {
            return Ok(());
        }
        Err(Error::input("filter-bits", "needs first output bits that come from a call of Gimli"))
    }
}

fn fewest_bits(Construction { calls, outputs, .. }: &Construction) -> Option<usize> {
    // By cell: the first output bit that its value reaches.
    let mut first = vec![usize::MAX; calls.cells];
    outputs.iter().enumerate().for_each(|(bit, &cell)| first[cell] = bit);
    let mut join = |written: &[Cell], read: &[Cell]| {
        let reached = written.iter().map(|&cell| first[cell]).min().unwrap_or(usize::MAX);
        read.iter().for_each(|&cell| first[cell] = first[cell].min(reached));
    };
    for call in calls.list.iter().rev() {
        match call {
            Call::Xor(pairs) => pairs.iter().for_each(|pair| join(&pair[..1], pair)),
            Call::Toffoli(triples) => triples.iter().for_each(|triple| join(&triple[..1], triple)),
            Call::Gimli { state: written, .. } | Call::Place { outputs: written, .. } => {
                join(written, &call.cells())
            }
            _ => {}
        }
    }
    calls.inputs.iter().map(|&cell| first[cell]).max()?.checked_add(1)
}
