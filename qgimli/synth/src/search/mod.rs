//! The circuits that attacks run: the modes, the oracles, the filters and Grover's search.

pub(crate) mod calls;
mod filter;
pub(crate) mod grover;
pub(crate) mod inner;
pub(crate) mod mixing;
pub(crate) mod modes;
pub(crate) mod oracle;
mod recover;
pub mod reference;
pub(crate) mod scenario;
mod searched;
pub(crate) mod sponge;
pub(crate) mod subject;
pub(crate) mod target;

pub use crate::bits::{bits, bytes};
pub use modes::{MAX_BYTES, cipher, hash};
pub use recover::recover_key;
pub use scenario::Scenario;
pub use target::Search;

/// A wrong secret then passes on a machine with probability at most 2⁻²⁰.
pub(crate) const SAFETY_BITS: usize = 20;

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
