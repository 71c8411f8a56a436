//! Vector registers as rows and as lanes. A row takes 128 bits per state.
//!
//! These types are private to the parent module, which names [`XmmAvx`] and [`Ymm`] only in
//! functions that enable AVX2, and [`Zmm`] only in those that enable AVX-512F and BW. SSE2 is part
//! of the target.

use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::{BitAnd, BitXor, Not};

use super::batches::Batch;
use crate::Lane;
use crate::simd::StateRow;

/// Where each byte of a row comes from.
const ROTATED_BY_24: [u32; 4] = [0x0003_0201, 0x0407_0605, 0x080b_0a09, 0x0c0f_0e0d];

macro_rules! vector_row {
    (
        $name:ident($vector:ty), $states:literal, $xor:ident, $and:ident, $or:ident,
        $left:ident, $right:ident, $shuffle:ident $(, $shuffle_bytes:ident)?
    ) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name($vector);

        impl $name {
            #[inline(always)]
            const fn from_words(words: [[u32; 4]; $states]) -> Self {
                // SAFETY: the sizes match, and every bit pattern is valid for both types.
                Self(unsafe { transmute::<[[u32; 4]; $states], $vector>(words) })
            }
        }

        impl StateRow for $name {
            #[inline(always)]
            fn xor(self, other: Self) -> Self {
                // SAFETY: the type is used only where its instruction set is enabled.
                Self(unsafe { $xor(self.0, other.0) })
            }

            #[inline(always)]
            fn and(self, other: Self) -> Self {
                // SAFETY: the type is used only where its instruction set is enabled.
                Self(unsafe { $and(self.0, other.0) })
            }

            #[inline(always)]
            fn or(self, other: Self) -> Self {
                // SAFETY: the type is used only where its instruction set is enabled.
                Self(unsafe { $or(self.0, other.0) })
            }

            #[inline(always)]
            fn shift_left<const BY: i32>(self) -> Self {
                // SAFETY: the type is used only where its instruction set is enabled.
                Self(unsafe { $left(self.0, _mm_cvtsi32_si128(BY)) })
            }

            #[inline(always)]
            fn rotate_left<const BY: i32, const REST: i32>(self) -> Self {
                // The compiler merges a byte shuffle with a swap of columns, but not a rotation.
                $(if BY == 24 {
                    let sources = const { Self::from_words([ROTATED_BY_24; $states]) };
                    // SAFETY: the type is used only where its instruction set is enabled.
                    return Self(unsafe { $shuffle_bytes(self.0, sources.0) });
                })?
                // SAFETY: the type is used only where its instruction set is enabled.
                self.shift_left::<BY>().or(Self(unsafe { $right(self.0, _mm_cvtsi32_si128(REST)) }))
            }

            #[inline(always)]
            fn small_swap(self) -> Self {
                // SAFETY: the type is used only where its instruction set is enabled.
                Self(unsafe { $shuffle::<0b10_11_00_01>(self.0) })
            }

            #[inline(always)]
            fn big_swap(self) -> Self {
                // SAFETY: the type is used only where its instruction set is enabled.
                Self(unsafe { $shuffle::<0b01_00_11_10>(self.0) })
            }

            #[inline(always)]
            fn xor_second(self, constant: u32) -> Self {
                self.xor(Self::from_words([[0, constant, 0, 0]; $states]))
            }
        }

        impl Batch for $name {
            const STATES: usize = $states;

            #[inline(always)]
            fn rotate_left_by(self, by: u32) -> Self {
                if $states == 1 {
                    // SAFETY: the type is used only where its instruction set is enabled.
                    return Self(unsafe {
                        let left = $left(self.0, _mm_cvtsi32_si128(by as i32));
                        $or(left, $right(self.0, _mm_cvtsi32_si128(32 - by as i32)))
                    });
                }
                // SAFETY: the sizes match, and every bit pattern is valid for both types.
                let words = unsafe { transmute::<$vector, [[u32; 4]; $states]>(self.0) };
                // From AVX2 on, the compiler knows a better form.
                Self::from_words(core::array::from_fn(|n| core::array::from_fn(|j| words[n][j].rotate_left(by))))
            }

            #[inline(always)]
            fn load(states: &[[u32; 12]], row: usize) -> Self {
                Self::from_words(core::array::from_fn(|n| states[n].as_chunks().0[row]))
            }

            #[inline(always)]
            fn store(self, states: &mut [[u32; 12]], row: usize) {
                // SAFETY: the sizes match, and every bit pattern is valid for both types.
                let words = unsafe { transmute::<$vector, [[u32; 4]; $states]>(self.0) };
                for (state, words) in states.iter_mut().zip(words) {
                    state.as_chunks_mut().0[row] = words;
                }
            }
        }
    };
}

#[rustfmt::skip]
vector_row!(Xmm(__m128i), 1, _mm_xor_si128, _mm_and_si128, _mm_or_si128,
    _mm_sll_epi32, _mm_srl_epi32, _mm_shuffle_epi32);
#[rustfmt::skip]
vector_row!(XmmAvx(__m128i), 1, _mm_xor_si128, _mm_and_si128, _mm_or_si128,
    _mm_sll_epi32, _mm_srl_epi32, _mm_shuffle_epi32, _mm_shuffle_epi8);
#[rustfmt::skip]
vector_row!(Ymm(__m256i), 2, _mm256_xor_si256, _mm256_and_si256, _mm256_or_si256,
    _mm256_sll_epi32, _mm256_srl_epi32, _mm256_shuffle_epi32, _mm256_shuffle_epi8);
#[rustfmt::skip]
vector_row!(Zmm(__m512i), 4, _mm512_xor_si512, _mm512_and_si512, _mm512_or_si512,
    _mm512_sll_epi32, _mm512_srl_epi32, _mm512_shuffle_epi32, _mm512_shuffle_epi8);

impl BitXor for Ymm {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        self.xor(other)
    }
}

impl BitAnd for Ymm {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.and(other)
    }
}

impl Not for Ymm {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self.xor(const { Self::from_words([[u32::MAX; 4]; 2]) })
    }
}

impl Lane for Ymm {
    const STATES: usize = 256;
    const ZERO: Self = Self::from_words([[0; 4]; 2]);

    #[inline(always)]
    fn limb(&self, index: usize) -> u64 {
        // SAFETY: a vector is four limbs, and is aligned more strictly than they are.
        (unsafe { &*(&raw const self.0).cast::<[u64; 4]>() })[index]
    }

    #[inline(always)]
    fn set_limb(&mut self, index: usize, bits: u64) {
        // SAFETY: as in `limb`; and any four limbs are a valid vector.
        (unsafe { &mut *(&raw mut self.0).cast::<[u64; 4]>() })[index] = bits;
    }

    #[inline(always)]
    fn run_piece<W>(wires: &mut W, piece: impl FnOnce(&mut W)) {
        // SAFETY: the type is used only where AVX2 was detected.
        unsafe { run_piece_with_avx2(wires, piece) }
    }
}

#[target_feature(enable = "avx2")]
#[inline(never)]
fn run_piece_with_avx2<W>(wires: &mut W, piece: impl FnOnce(&mut W)) {
    piece(wires);
}
