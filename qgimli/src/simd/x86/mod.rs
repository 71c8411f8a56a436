//! Chooses among SSE2, AVX2 and AVX-512 at run time.

mod batches;
mod rounds;
mod vectors;

use super::portable;
use crate::Parameters;
use batches::{Pair, Rounds, permute_batch, permute_batches};
use rounds::Unrolled;
use vectors::{Xmm, XmmAvx, Ymm, Zmm};

cpufeatures::new!(avx2, "avx2");
cpufeatures::new!(avx512, "avx2", "avx512f", "avx512vl", "avx512bw");

/// An instruction set that this CPU has: only detection makes one.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Path(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Portable,
    Sse2,
    Avx2,
    Avx512,
}

#[doc(hidden)]
impl Path {
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [Level::Portable, Level::Sse2, Level::Avx2, Level::Avx512];
        levels.into_iter().filter(|&level| level <= Self::best().0).map(Self)
    }

    #[inline]
    pub fn best() -> Self {
        Self(if avx512::get() {
            Level::Avx512
        } else if avx2::get() {
            Level::Avx2
        } else {
            Level::Sse2
        })
    }

    pub fn name(self) -> &'static str {
        ["portable", "sse2", "avx2", "avx512"][self.0 as usize]
    }

    /// Runs `job` with this path's instructions enabled for whatever is inlined into it.
    #[inline]
    pub fn enter(self, job: impl FnOnce()) {
        match self.0 {
            Level::Portable | Level::Sse2 => job(),
            // SAFETY: a `Path` at this level means that AVX2 was detected.
            Level::Avx2 => unsafe { with_avx2(job) },
            // SAFETY: a `Path` at this level means that AVX-512F, VL and BW were detected.
            Level::Avx512 => unsafe { with_avx512(job) },
        }
    }

    #[inline]
    pub fn permute(self, state: &mut [u32; 12]) {
        match self.0 {
            Level::Portable => portable::permute(state),
            Level::Sse2 => permute_sse2(state),
            // SAFETY: a `Path` at this level means that AVX2 was detected.
            Level::Avx2 => unsafe { permute_avx2(state) },
            // SAFETY: a `Path` at this level means that AVX-512F, VL and BW were detected.
            Level::Avx512 => unsafe { permute_avx512(state) },
        }
    }

    #[inline]
    pub fn permute_many(self, states: &mut [[u32; 12]]) {
        match self.0 {
            Level::Portable => portable::permute_many(states),
            _ => self.in_batches(Unrolled, states, |state| self.permute(state)),
        }
    }

    /// The forward rounds of a variant with 32-bit words. Without vectors it does nothing and
    /// returns `false`, since the variant's own unrolled rounds are then faster.
    #[inline]
    pub fn permute_variant(self, parameters: &Parameters, states: &mut [[u32; 12]]) -> bool {
        let has_vectors = self.0 != Level::Portable;
        if has_vectors {
            self.in_batches(parameters, states, |state| {
                permute_batch::<Xmm>(parameters, core::slice::from_mut(state))
            });
        }
        has_vectors
    }

    #[inline]
    fn in_batches(
        self,
        rounds: impl Rounds,
        states: &mut [[u32; 12]],
        one: impl Fn(&mut [u32; 12]),
    ) {
        match self.0 {
            Level::Portable | Level::Sse2 => {
                permute_batches::<Pair<Xmm, Pair<Xmm>>, 3>(rounds, states, one)
            }
            // SAFETY: a `Path` at this level means that AVX2 was detected.
            Level::Avx2 => unsafe { permute_many_avx2(rounds, states, one) },
            // SAFETY: a `Path` at this level means that AVX-512F, VL and BW were detected.
            Level::Avx512 => unsafe { permute_many_avx512(rounds, states, one) },
        }
    }

    /// Each lane type compiles the whole circuit again, so there are only two.
    #[inline]
    pub fn evaluate_many(self, states: &mut [[u32; 12]]) {
        if self.0 >= Level::Avx2 && states.len() > 64 {
            // SAFETY: a `Path` at these levels means that AVX2 was detected.
            unsafe { evaluate_many_avx2(states) }
        } else {
            super::evaluate_many::<u64>(states);
        }
    }
}

#[target_feature(enable = "avx2")]
fn with_avx2(job: impl FnOnce()) {
    job();
}

#[target_feature(enable = "avx512f,avx512vl,avx512bw")]
fn with_avx512(job: impl FnOnce()) {
    job();
}

// One state fills 128 bits. The later instruction sets still help, with byte shuffles, rotations
// and three-input logic. With AVX2 the compiler finds the shuffles itself, and orders them better.

fn permute_sse2(state: &mut [u32; 12]) {
    permute_batch::<Xmm>(Unrolled, core::slice::from_mut(state));
}

#[target_feature(enable = "avx2")]
fn permute_avx2(state: &mut [u32; 12]) {
    permute_batch::<Xmm>(Unrolled, core::slice::from_mut(state));
}

#[target_feature(enable = "avx512f,avx512vl,avx512bw")]
fn permute_avx512(state: &mut [u32; 12]) {
    permute_batch::<XmmAvx>(Unrolled, core::slice::from_mut(state));
}

// The rest are `#[inline]` so that only the crates that call them pay to compile them.

#[target_feature(enable = "avx2")]
#[inline]
fn permute_many_avx2(rounds: impl Rounds, states: &mut [[u32; 12]], one: impl Fn(&mut [u32; 12])) {
    permute_batches::<Pair<Ymm, Pair<Ymm>>, 6>(rounds, states, one);
}

#[target_feature(enable = "avx512f,avx512vl,avx512bw")]
#[inline]
fn permute_many_avx512(
    rounds: impl Rounds,
    states: &mut [[u32; 12]],
    one: impl Fn(&mut [u32; 12]),
) {
    permute_batches::<Pair<Pair<Zmm>>, 16>(rounds, states, one);
}

#[target_feature(enable = "avx2")]
#[inline]
fn evaluate_many_avx2(states: &mut [[u32; 12]]) {
    super::evaluate_many::<Ymm>(states);
}
