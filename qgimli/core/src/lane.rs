//! Values that hold one wire of many states.

use core::array;
use core::ops::{BitAnd, BitXor, Not};

/// One wire of many states at once: bit `n` of a lane belongs to state `n`.
///
/// It is implemented for `bool`, the unsigned integers and [`Wide`].
///
/// ```
/// # use qgimli_core::{Lane, Wide};
/// assert_eq!([bool::STATES, u64::STATES, Wide::<4>::STATES], [1, 64, 256]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no lane: a wire is a `bool`, a `u8` to `u128`, a `usize` or a `Wide<N>`",
    note = "give a literal its type, as in `[0_u64; 384]`"
)]
pub trait Lane: Copy + BitXor<Output = Self> + BitAnd<Output = Self> + Not<Output = Self> {
    /// How many states a lane holds.
    const STATES: usize;

    /// The lane with every bit clear.
    const ZERO: Self;

    /// Bits `64 * index` to `64 * index + 63`, for an index below `STATES.div_ceil(64)`.
    fn limb(&self, index: usize) -> u64;

    /// Replaces the bits that [`Self::limb`] reads.
    fn set_limb(&mut self, index: usize, bits: u64);

    /// Runs one piece of a generated evaluator as a function of its own, which keeps compile
    /// times linear. Vector lanes override it to enable their instruction set.
    #[doc(hidden)]
    #[inline(never)]
    fn run_piece<W>(wires: &mut W, piece: impl FnOnce(&mut W)) {
        piece(wires);
    }
}

impl Lane for bool {
    const STATES: usize = 1;
    const ZERO: Self = false;

    #[inline]
    fn limb(&self, _: usize) -> u64 {
        u64::from(*self)
    }

    #[inline]
    fn set_limb(&mut self, _: usize, bits: u64) {
        *self = bits & 1 == 1;
    }
}

macro_rules! single_limb_lanes {
    ($($integer:ty),+) => {$(
        impl Lane for $integer {
            const STATES: usize = Self::BITS as usize;
            const ZERO: Self = 0;

            #[inline]
            fn limb(&self, _: usize) -> u64 {
                *self as u64
            }

            #[inline]
            fn set_limb(&mut self, _: usize, bits: u64) {
                *self = bits as Self;
            }
        }
    )+};
}

single_limb_lanes!(u8, u16, u32, u64, usize);

impl Lane for u128 {
    const STATES: usize = 128;
    const ZERO: Self = 0;

    #[inline]
    fn limb(&self, index: usize) -> u64 {
        (self >> (64 * index)) as u64
    }

    #[inline]
    fn set_limb(&mut self, index: usize, bits: u64) {
        *self ^= Self::from(self.limb(index) ^ bits) << (64 * index);
    }
}

/// A lane of `64 * N` states. `Wide<32>` is a good width for
/// [`simulate_lanes`](crate::simulate_lanes).
///
/// ```
/// # use qgimli_core::Wide;
/// assert_eq!(!Wide::<2>::default(), Wide([u64::MAX; 2]));
/// ```
///
/// `N` is at least 1:
///
/// ```compile_fail,E0080
/// # use qgimli_core::{Lane, Wide};
/// let _ = Wide::<0>::ZERO;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(align(16))]
pub struct Wide<const N: usize>(pub [u64; N]);

impl<const N: usize> Default for Wide<N> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const N: usize> BitXor for Wide<N> {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self(array::from_fn(|i| self.0[i] ^ other.0[i]))
    }
}

impl<const N: usize> BitAnd for Wide<N> {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const N: usize> Not for Wide<N> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(array::from_fn(|i| !self.0[i]))
    }
}

impl<const N: usize> Lane for Wide<N> {
    const STATES: usize = {
        assert!(N > 0, "`Wide<0>` holds no state; `N` must be at least 1");
        64 * N
    };
    const ZERO: Self = {
        let _refuses_zero = Self::STATES;
        Self([0; N])
    };

    #[inline]
    fn limb(&self, index: usize) -> u64 {
        self.0[index]
    }

    #[inline]
    fn set_limb(&mut self, index: usize, bits: u64) {
        self.0[index] = bits;
    }
}
