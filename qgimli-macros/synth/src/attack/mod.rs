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

mod classical;
mod claw;
pub(crate) mod comparison;
pub(crate) mod cost;
pub(crate) mod estimate;
mod filter;
mod grover;
mod inner;
mod modes;
mod nist;
pub(crate) mod oracle;
mod pricer;
mod recover;
pub mod reference;
pub(crate) mod scenario;
pub(crate) mod search;
mod security;
mod sponge;
pub(crate) mod subject;

pub use crate::bits::{bits, bytes};
pub use claw::Claw;
pub use cost::{Cost, OracleSize};
pub use estimate::{Estimate, Filter};
pub use modes::{MAX_BYTES, cipher, hash};
pub use nist::Thresholds;
pub use recover::recover_key;
pub use scenario::Scenario;
pub use search::Search;
pub use security::{Attack, Goal, Method, Needs, Security, security};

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
