//! The search with two oracles, after Kimmel, Lin and Lin (arXiv:1502.02174).
//!
//! A cheap filter compares a few bits. Let A be the uniform superposition and then t Grover
//! iterations with the filter; the full oracle amplifies A. One outer iteration then takes 2t
//! filter calls and one full call.

use std::collections::BTreeMap;

use qgimli_core::{Basis, Gate, Parameters};

use super::Search;
use super::inner::Sieve;
use super::oracle::Part;
use super::sponge::RATE;
use crate::builder::{Permutations, Usage};
use crate::error::check_count;
use crate::{Error, Program, Result, Reversible};

/// About the gates of a Toffoli in Clifford+T.
const TOFFOLI_WEIGHT: u64 = 10;

impl Search {
    /// Makes [`Self::grover`] and [`Self::estimate`] search with two oracles. The filter compares
    /// the `bits` bits of the first output block that take the fewest gates to reach.
    /// `inner_iterations` defaults to the cheapest number.
    ///
    /// # Errors
    ///
    /// Unless that block has so many compared bits, and no fewer bits are unknown.
    pub fn with_filter(self, bits: usize, inner_iterations: Option<u64>) -> Result<Self> {
        let search = Self { filter_bits: Some(bits), inner_iterations, ..self };
        search.calls().map_or(Ok(()), |calls| calls.check_filter())?;
        search.checked_filter_bits()?;
        search.inner_counts(Sieve { filter_bits: bits, varied_bits: None })?;
        Ok(search)
    }

    /// The filter as an oracle of its own, in the form of [`Self::program`].
    ///
    /// # Errors
    ///
    /// Without [`Self::with_filter`], or as for [`Self::program`].
    pub fn filter(&self, parameters: &Parameters, basis: Basis) -> Result<Program> {
        self.to_lower(&self.gimli(parameters, basis)?, Part::Filter)?.lower(basis)
    }

    /// The output bits that the filter compares, in rising order.
    ///
    /// # Errors
    ///
    /// As for [`Self::filter`].
    pub fn filter_positions(&self, parameters: &Parameters, basis: Basis) -> Result<Vec<usize>> {
        self.positions(&self.gimli(parameters, basis)?, Part::Filter)
    }

    pub(crate) fn positions(&self, gimli: &Permutations, part: Part) -> Result<Vec<usize>> {
        Ok(match part {
            Part::Full => (0..self.compared).collect(),
            Part::Filter | Part::Inner => {
                let usage = if self.plain { Usage::Part } else { Usage::Mirrored };
                if self.calls().is_some() {
                    let block = Vec::from_iter(0..self.first_block());
                    let (compute, _) = self.comparison(gimli, &block, usage)?;
                    return Ok(cheapest_bits(&compute, block.len(), self.checked_filter_bits()?));
                }
                cheapest_bits(
                    &*gimli.get(&gimli.parameters, usage)?,
                    self.first_block(),
                    self.checked_filter_bits()?,
                )
            }
        })
    }

    pub(crate) fn first_block(&self) -> usize {
        let block = self.stages().next().unwrap_or(0);
        self.calls().map_or(block, |calls| block.min(calls.longest_first_block()))
    }

    fn checked_filter_bits(&self) -> Result<usize> {
        let bits = self.filter_bits.unwrap_or(0);
        let block = self.first_block();
        let most = block.min(self.unknown_bits());
        let why = if most == block {
            ", the compared bits of the first output block"
        } else {
            ", the unknown bits"
        };
        check_count("filter-bits", bits, most, why).map(|()| bits)
    }

    /// The inner counts that are worth trying: all small ones, then steps of 3%.
    pub(crate) fn inner_counts(&self, sieve: Sieve) -> Result<Vec<u64>> {
        let most = sieve.most_iterations();
        let next = |&count: &u64| Some(count + 1 + count / 32).filter(|&next| next <= most);
        match self.inner_iterations {
            None => Ok(std::iter::successors(Some(1), next).collect()),
            Some(count) if count <= most => Ok(vec![count]),
            Some(count) => {
                let on = sieve
                    .varied_bits
                    .map_or_else(String::new, |bits| format!(" on {bits} inner bits"));
                let bits = sieve.filter_bits;
                let problem = format!(
                    "is {count}, but a filter of {bits} bits{on} gains nothing beyond {most}"
                );
                Err(Error::input("inner-iterations", problem))
            }
        }
    }
}

/// `count` of the first `block` output bits, which few gates can reach.
fn cheapest_bits(gimli: &Reversible, block: usize, count: usize) -> Vec<usize> {
    let weights = weights_by_reach(gimli, block.min(RATE));
    let weight = |set: u128| -> u64 {
        weights.iter().filter(|(reach, _)| reach & set != 0).map(|(_, weight)| weight).sum()
    };

    let with_cheapest_added = |set: u128| {
        let unpaid: Vec<_> = weights.iter().filter(|(reach, _)| reach & set == 0).collect();
        let added = |&bit: &usize| -> u64 {
            unpaid.iter().filter(|(reach, _)| reach >> bit & 1 == 1).map(|(_, weight)| weight).sum()
        };
        set | (0..block)
            .filter(|bit| set >> bit & 1 == 0)
            .min_by_key(added)
            .map_or(0, |bit| 1 << bit)
    };

    // Shifts only move bits upwards, so low bits are cheap: those of one, two or all words.
    let low_bits = |words: usize| {
        let mut order: Vec<usize> = (0..block).collect();
        order.sort_by_key(|bit| (bit / 32 / words, bit % 32));
        order[..count].iter().fold(0, |set, bit| set | 1 << bit)
    };
    let greedy = (0..count).fold(0, |set, _| with_cheapest_added(set));
    let start =
        [low_bits(4), low_bits(2), low_bits(1), greedy].into_iter().min_by_key(|&set| weight(set));
    // Then each bit makes way for a cheaper one, if there is any.
    let exchange = |set: u128, bit: usize| {
        if set >> bit & 1 == 1 { with_cheapest_added(set ^ 1 << bit) } else { set }
    };
    let best = (0..block).rev().fold(start.unwrap_or(greedy), exchange);
    (0..block).filter(|bit| best >> bit & 1 == 1).collect()
}

/// The gates' weight, summed by the set of output bits that each can reach.
fn weights_by_reach(gimli: &Reversible, block: usize) -> Vec<(u128, u64)> {
    let mut reach = vec![0_u128; gimli.qubits()];
    for (bit, &wire) in gimli.outputs()[..block].iter().enumerate() {
        reach[wire as usize] = 1 << bit;
    }
    let mut weights = BTreeMap::new();
    for step in gimli.steps.iter().rev() {
        let reached = reach[step.target() as usize];
        step.gate.wires().for_each(|wire| reach[wire as usize] |= reached);
        let is_toffoli = matches!(step.gate, Gate::Ccx { .. });
        *weights.entry(reached).or_default() += if is_toffoli { TOFFOLI_WEIGHT } else { 1 };
    }
    weights.into_iter().collect()
}
