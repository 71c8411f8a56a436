//! Gimli-Hash and Gimli-Cipher (gimli24v1) as circuits, Grover's search on them, and its cost.
//!
//! These are circuits to price generic search with. They are not an encryption library.
//!
//! Bit `n` of a byte string is bit `n % 8` (0 is least significant) of byte `n / 8`.
//!
//! ```
//! use qgimli_synth::attack::Search;
//! use qgimli_synth::{Arguments, Basis};
//!
//! let parameters = Arguments::new().with("rounds", 4)?.with("design", "compact")?.resolve()?;
//! let search = Search::preimage(8, &[0xab; 32])?;
//! let estimate = search.estimate(&parameters, Basis::Measured, &[None]).remove(0)?;
//! assert_eq!(estimate.cost.log2_machines, 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cost;
mod estimate;
mod filter;
#[cfg(feature = "requests")]
pub(crate) mod formulas;
mod grover;
mod modes;
mod oracle;
mod pricer;
mod recover;
pub mod reference;
mod search;
mod sponge;

pub use cost::{Cost, OracleSize};
pub use estimate::{Estimate, Filter};
pub use modes::{MAX_BYTES, cipher, hash};
pub use recover::recover_key;
pub use search::Search;
#[cfg(feature = "requests")]
pub(crate) use {
    estimate::diffusion,
    oracle::Part,
    pricer::{Pricer, SharedGimli},
};

/// The bits of a byte string, in the order that circuits take them.
pub fn bits(bytes: &[u8]) -> Vec<bool> {
    bytes.iter().flat_map(|byte| (0..8).map(move |i| byte >> i & 1 == 1)).collect()
}

/// The bytes of a bit string; a last partial byte is filled with zeros.
pub fn bytes(bits: &[bool]) -> Vec<u8> {
    bits.chunks(8)
        .map(|byte| byte.iter().rev().fold(0, |sum, &bit| sum << 1 | u8::from(bit)))
        .collect()
}

/// Costs depend a little on the data, as zeros fold away; so it must look random. It must also be
/// the same in every release, which a random-number crate does not promise.
pub(crate) fn made_up(seed: u64, length: usize) -> Vec<u8> {
    let next = |state: &u64| {
        Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407))
    };
    std::iter::successors(Some(seed), next)
        .skip(2)
        .take(length)
        .map(|state| (state >> 56) as u8)
        .collect()
}
