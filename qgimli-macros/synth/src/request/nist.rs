//! The gate counts by which NIST's calls for post-quantum proposals define their categories.

use serde_json::json;

use crate::write::table::{self, Row};

/// Quantum key search on AES-128, AES-192 and AES-256 takes 2 to these powers, divided by the
/// depth limit. The figures of 2022 come from the cost model that qgimli uses.
pub(super) const QUANTUM_2022: [f64; 3] = [157.0, 221.0, 285.0];
pub(super) const QUANTUM_2016: [f64; 3] = [170.0, 233.0, 298.0];
pub(super) const CLASSICAL_AES_256: f64 = 272.0;
pub(super) const CLASSICAL_SHA3_256_COLLISION: f64 = 146.0;

/// The logarithm of a limit, if NIST considers it.
pub(super) fn considered(limit: Option<f64>) -> Option<f64> {
    limit.map(f64::log2).filter(|log2| (40.0..=96.0).contains(log2))
}

/// One row per limit that NIST considers; with none of those, for NIST's own three.
pub(super) fn thresholds(
    [aes_128, aes_192, aes_256]: [f64; 3],
    limits: &[Option<f64>],
) -> Vec<Row> {
    let mut limits: Vec<f64> = limits.iter().filter_map(|&limit| considered(limit)).collect();
    if limits.is_empty() {
        limits = vec![40.0, 64.0, 96.0];
    }
    let row = |limit: f64| {
        table::row(json!({
            "log2_maxdepth": limit,
            "log2_aes_128": aes_128 - limit,
            "log2_aes_192": aes_192 - limit,
            "log2_aes_256": aes_256 - limit,
        }))
    };
    limits.into_iter().map(row).collect()
}
