//! What a search costs, counted from its real oracles.

use qgimli_core::{Basis, Resources};
use qgimli_generator::permutation::design::And;

use super::{Cost, OracleSize};
use crate::Result;
use crate::search::grover::zero_test;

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
    /// The chance that it finds a solution. There is none below 10 rounds or with other rotations,
    /// where outputs are not like random ones, nor if the oracle does not single out the secret. A
    /// message shorter than the digest is taken to exist.
    pub success: Option<f64>,
    /// The unknown bits on the oracle's wires. A machine fixes the message blocks before them.
    pub quantum_bits: usize,
    /// The cheap oracle, in a search with two.
    pub filter: Option<Filter>,
    /// The diffusion on all quantum bits, [if it is counted](super::Search::with_diffusion).
    pub diffusion: Option<Resources>,
}

/// The filter of a search with two oracles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Filter {
    /// The bits that it compares.
    pub bits: usize,
    /// An outer iteration calls it twice this often.
    pub inner_iterations: u64,
    /// One call in the inner loop, as counted from its gates.
    pub oracle: Resources,
    /// The unknown bits that the inner loop varies.
    pub inner_bits: usize,
    /// The filter's gates that those bits cannot reach, and their undoing. An outer iteration runs
    /// each twice.
    pub setup: Option<[Resources; 2]>,
    /// The inner loop's diffusion, [if it is counted](super::Search::with_diffusion).
    pub diffusion: Option<Resources>,
}

impl Filter {
    /// One pass through the inner loop.
    pub(crate) fn pass(&self) -> OracleSize {
        let mut pass = OracleSize::from(self.oracle).and(self.diffusion);
        if let (Some(_), Some(diffusion)) = (self.setup, self.diffusion) {
            // The setup's wires are in use meanwhile.
            pass.width = (self.oracle.qubits + diffusion.qubits - self.inner_bits) as f64;
        }
        pass
    }
}

/// What an outer iteration runs besides the inner loop.
pub(super) fn outer_part(
    full: OracleSize,
    diffusion: Option<Resources>,
    filter: Option<&Filter>,
) -> OracleSize {
    let setup = filter.and_then(|filter| filter.setup).into_iter().flatten();
    setup.fold(full.and(diffusion), |size, half| size.then(2.0, half.into()))
}

impl Estimate {
    /// One iteration, as [`Self::cost`] charges it.
    pub(crate) fn iteration(&self) -> OracleSize {
        let outer = self.outer_part();
        self.filter
            .map_or(outer, |filter| outer.then(2.0 * filter.inner_iterations as f64, filter.pass()))
    }

    pub(crate) fn outer_part(&self) -> OracleSize {
        outer_part(self.oracle.into(), self.diffusion, self.filter.as_ref())
    }

    /// About how much the diffusion would add to the logarithm of the gates.
    fn log2_growth(&self, basis: Basis) -> Result<f64> {
        let mut with = Self { diffusion: Some(diffusion(self.quantum_bits, basis)?), ..*self };
        if let Some(filter) = &mut with.filter {
            filter.diffusion = Some(diffusion(filter.inner_bits, basis)?);
        }
        let old = self.iteration();
        let new = with.iteration();
        // Depth costs gates only where it decides the number of machines.
        let by_depth = if self.cost.log2_machines > 0.0 { new.depth / old.depth } else { 1.0 };
        Ok((new.gates / old.gates * by_depth).log2())
    }
}

/// The gates and depth of the diffusion step, H layers included.
pub(crate) fn diffusion(bits: usize, basis: Basis) -> Result<Resources> {
    let mut test = zero_test(bits, true)?;
    // The gadgets with the least depth.
    test.tuning.and = Some(And::Short);
    test.tuning.negates = true;
    let mut resources = test.count(basis)?;
    resources.gates += 2 * bits;
    resources.h += 2 * bits;
    resources.depth += 2;
    Ok(resources)
}

/// The most that the diffusion would add to the logarithm of the gates of any of these estimates.
pub(crate) fn most_growth(mut estimates: impl Iterator<Item = (Basis, Estimate)>) -> Result<f64> {
    estimates.try_fold(0.0, |most, (basis, estimate)| Ok(estimate.log2_growth(basis)?.max(most)))
}
