//! The gate counts by which NIST's calls for post-quantum proposals define their categories.

/// Those of gimli24v1. With fewer, a generic cost is no security level to compare with.
pub(crate) const FULL_ROUNDS: u32 = 24;
pub(super) const CLASSICAL_AES_256: f64 = 272.0;
pub(super) const CLASSICAL_SHA3_256_COLLISION: f64 = 146.0;

/// The gates of a quantum key search on AES under one depth limit, as base-2 logarithms.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Thresholds {
    /// The limit.
    pub log2_max_depth: f64,
    /// For keys of 128, 192 and 256 bits, by the call of 2022, whose cost model qgimli uses.
    pub log2_gates_2022: [f64; 3],
    /// The same by the call of 2016, which rests on older circuits.
    pub log2_gates_2016: [f64; 3],
}

impl Thresholds {
    /// `None` unless the limit is one that NIST considers: from 2⁴⁰ to 2⁹⁶.
    pub fn under(max_depth: Option<f64>) -> Option<Self> {
        let log2_max_depth =
            max_depth.map(f64::log2).filter(|log2| (40.0..=96.0).contains(log2))?;
        let divided = |products: [f64; 3]| products.map(|product| product - log2_max_depth);
        Some(Self {
            log2_max_depth,
            log2_gates_2022: divided([157.0, 221.0, 285.0]),
            log2_gates_2016: divided([170.0, 233.0, 298.0]),
        })
    }

    /// The three limits that NIST names.
    pub(crate) fn limits() -> [Option<f64>; 3] {
        [40.0, 64.0, 96.0].map(|log2: f64| Some(log2.exp2()))
    }
}
