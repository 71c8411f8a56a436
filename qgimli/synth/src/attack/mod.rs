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

mod chance;
mod classical;
mod claw;
pub(crate) mod comparison;
pub(crate) mod cost;
pub(crate) mod estimate;
mod needs;
mod nist;
mod pricer;
mod security;
#[cfg(test)]
mod tests;

pub use crate::search::{
    MAX_BYTES, Scenario, Search, bits, bytes, cipher, hash, recover_key, reference,
};
pub use claw::Claw;
pub use cost::{Cost, OracleSize};
pub use estimate::{Estimate, Filter};
pub use needs::{Goal, Needs};
pub(crate) use nist::FULL_ROUNDS;
pub use nist::Thresholds;
pub use security::{Attack, Method, Security, security};
