//! When outputs may be treated as random.

use qgimli_core::Parameters;

/// After fewer rounds, the filter may not depend on the few bits as a random function would.
pub(crate) const FEWEST_ROUNDS: u32 = 10;

/// Whether a variant mixes well enough to treat its outputs as random.
pub(crate) fn is_like_random(parameters: &Parameters) -> bool {
    parameters.rounds() >= FEWEST_ROUNDS && parameters.rotations() == (24, 9)
}
