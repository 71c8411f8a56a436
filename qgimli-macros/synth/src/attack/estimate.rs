//! What a search costs, counted from its real oracles.

use std::collections::HashMap;

use qgimli_core::{Basis, Parameters, Resources};

use super::grover::zero_test;
use super::pricer::{Pricer, SharedGimli};
use super::{Cost, OracleSize, Search};
use crate::Error;

/// The cost of a search under one depth limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The base-2 logarithm of the candidates per solution.
    pub key_bits: usize,
    /// The bits that the oracle compares.
    pub compared_bits: usize,
    /// Whether those are enough to rule out wrong secrets; if not, the search needs more data.
    pub singles_out_secret: bool,
    /// One call of the oracle, as counted from its gates.
    pub oracle: Resources,
    /// The whole search.
    pub cost: Cost,
    /// The unknown bits on the oracle's wires. A machine fixes the message blocks before them.
    pub quantum_bits: usize,
    /// The cheap oracle, in a search with two.
    pub filter: Option<Filter>,
}

/// The filter of a search with two oracles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Filter {
    /// The bits that it compares.
    pub bits: usize,
    /// An outer iteration calls it twice this often.
    pub inner_iterations: u64,
    /// One call, as counted from its gates.
    pub oracle: Resources,
}

impl Search {
    /// One estimate per depth limit, each from an oracle that compares about as few bits as the
    /// limit allows, and never more than [`Self::compared_bits`].
    ///
    /// # Errors
    ///
    /// Each limit has its own, as for [`Self::oracle`] and [`OracleSize::cost`].
    pub fn estimate(
        &self,
        parameters: &Parameters,
        basis: Basis,
        max_depths: &[Option<f64>],
    ) -> Vec<Result<Estimate, Error>> {
        let gimli = SharedGimli::new(*parameters, basis);
        let pricer = Pricer::new(self, &gimli);
        max_depths.iter().map(|&limit| pricer.estimate(limit)).collect()
    }
}

impl Estimate {
    /// One iteration, as [`Self::cost`] charges it.
    pub(crate) fn iteration(&self) -> OracleSize {
        let full = OracleSize::from(self.oracle);
        self.filter
            .map_or(full, |filter| full.after_filter(filter.oracle.into(), filter.inner_iterations))
    }

    /// About how much a `diffusion` after every oracle call would add to the logarithm of the gates.
    pub(crate) fn log2_growth(&self, diffusion: Resources) -> f64 {
        let calls = self.filter.map_or(1.0, |filter| 2.0 * filter.inner_iterations as f64 + 1.0);
        let growth = |added: usize, figure: f64| (1.0 + calls * added as f64 / figure).log2();
        let size = self.iteration();
        // Depth costs gates only where it decides the number of machines.
        let by_depth =
            if self.cost.log2_machines > 0.0 { growth(diffusion.depth, size.depth) } else { 0.0 };
        growth(diffusion.gates, size.gates) + by_depth
    }
}

/// The gates and depth of the diffusion step, H layers included.
pub(crate) fn diffusion(bits: usize, basis: Basis) -> Result<Resources, Error> {
    let mut resources = zero_test(bits, true)?.lower(basis)?.resources();
    resources.gates += 2 * bits;
    resources.h += 2 * bits;
    resources.depth += 2;
    Ok(resources)
}

/// What the diffusion step would add to the estimate that it affects most.
pub(crate) fn diffusion_note(
    estimates: impl Iterator<Item = (Basis, Estimate)>,
) -> Result<String, Error> {
    let mut steps = HashMap::new();
    let mut worst = (0.0, 0, Resources::default());
    for (basis, estimate) in estimates {
        let bits = estimate.quantum_bits;
        let step = match steps.get(&(bits, basis)) {
            Some(&step) => step,
            None => diffusion(bits, basis)?,
        };
        steps.insert((bits, basis), step);
        if estimate.log2_growth(step) > worst.0 {
            worst = (estimate.log2_growth(step), bits, step);
        }
    }
    let (growth, bits, Resources { gates, depth, .. }) = worst;
    Ok(format!(
        "Diffusion is not counted. At {gates} gates and depth {depth} for {bits} bits, it would add up to {growth:.1} to an exponent."
    ))
}
