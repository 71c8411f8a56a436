//! Exact amplitudes as residues modulo a prime that has an eighth root of unity.
//!
//! They never overflow and can be divided. Two different amplitudes have the same residue with a
//! chance of about 2⁻⁶².

use std::ops::{Add, Mul, Neg};

const PRIME: u64 = 29 << 57 | 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Amplitude(u64);

impl Amplitude {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    /// The powers of e^(iπ/4). The number 3 generates all residues.
    pub const EIGHTH_ROOTS: [Self; 8] = {
        let (mut roots, mut n) = ([Self::ONE; 8], 0);
        while n < 8 {
            roots[n] = Self(3).power(PRIME / 8 * n as u64);
            n += 1;
        }
        roots
    };

    pub const ROOT_TWO: Self = Self((Self::EIGHTH_ROOTS[1].0 + Self::EIGHTH_ROOTS[7].0) % PRIME);

    const fn times(self, other: Self) -> Self {
        Self((self.0 as u128 * other.0 as u128 % PRIME as u128) as u64)
    }

    pub const fn power(mut self, mut exponent: u64) -> Self {
        let mut result = Self::ONE;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = result.times(self);
            }
            (self, exponent) = (self.times(self), exponent >> 1);
        }
        result
    }

    pub fn reciprocal(self) -> Self {
        self.power(PRIME - 2)
    }
}

impl Add for Amplitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
}

impl Mul for Amplitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.times(other)
    }
}

impl Neg for Amplitude {
    type Output = Self;

    fn neg(self) -> Self {
        Self((PRIME - self.0) % PRIME)
    }
}
