//! Prices a search from its real oracle.

use std::collections::HashMap;

use qgimli_core::{Basis, Parameters, Resources};

use super::{Cost, OracleSize, Search};
use crate::Error;

/// No number of machines lets an oracle compare fewer bits than this.
const FEWEST_BITS: usize = 20;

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
}

impl Search {
    /// One estimate per depth limit, each from an oracle that compares as few bits as the limit
    /// allows, and never more than [`Self::compared_bits`].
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
        let most = self.compared_bits();
        // Among longer messages, one in 2^256 has the digest.
        let key_bits = if self.compares_whole_digest() {
            self.unknown_bits().min(most)
        } else {
            self.unknown_bits()
        };

        let mut oracles: HashMap<usize, Resources> = HashMap::new();
        let mut with = |bits: usize, max_depth| {
            let search = self.clone().comparing(bits.min(most))?;
            let compared_bits = search.compared_bits();
            let oracle = match oracles.get(&compared_bits) {
                Some(&counted) => counted,
                None => search.oracle(parameters, basis)?.lower(basis)?.resources(),
            };
            oracles.insert(compared_bits, oracle);
            let cost = OracleSize::from(oracle).cost(key_bits, max_depth)?;
            let singles_out_secret =
                compared_bits >= cost.bits_to_compare || search.compares_whole_digest();
            Ok(Estimate { key_bits, compared_bits, singles_out_secret, oracle, cost })
        };

        // The bits needed depend on the oracle's depth, and its depth on the bits. The shallowest
        // oracle asks for the most; a deeper one means more machines and may ask for fewer.
        let estimate = |&max_depth: &Option<f64>| {
            let mut best = with(FEWEST_BITS, max_depth)?;
            while !best.singles_out_secret && best.compared_bits < most {
                best = with(best.cost.bits_to_compare, max_depth)?;
            }
            while best.cost.bits_to_compare < best.compared_bits {
                match with(best.cost.bits_to_compare, max_depth)? {
                    fewer if fewer.singles_out_secret => best = fewer,
                    _ => break,
                }
            }
            Ok(best)
        };
        max_depths.iter().map(estimate).collect()
    }
}
