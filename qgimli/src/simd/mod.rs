//! Runs the generated rounds and gates on vectors. This module holds all of the `unsafe` code.

mod portable;
mod rows;
// Targets that must not touch vector registers, such as kernels, do not enable SSE2.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod x86;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use portable::Path;
pub use rows::StateRow;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use x86::Path;

use crate::{Lane, Parameters, Word, paper};

#[inline(always)]
fn evaluate_many<L: Lane>(states: &mut [[u32; 12]]) {
    // `expect` would link the error's `Debug` into firmware.
    let evaluated = paper::evaluate_many::<L>(states);
    assert!(evaluated.is_ok(), "the paper's circuit takes any 32-bit words");
}

#[doc(hidden)]
impl Path {
    /// Undoes the forward rounds of any variant, whose words must fit.
    #[inline]
    pub fn unpermute_many<W: Word>(self, parameters: &Parameters, states: &mut [[W; 12]]) {
        self.enter(
            #[inline(always)]
            || qgimli_core::unpermute_many(parameters, states),
        );
    }
}
