//! The three products of an SP-box, for the designs that give each a wire.
//!
//! With a ∨ b = b ⊕ a·¬b, and old values on the right:
//!
//! ```text
//! y[k] ^= x[k] ^ z[k+1] ^ x[k+1]·¬z[k+1]
//! x[k] ^= z[k+1]        ^ y[k+2]·z[k+2]
//! z[k] ^= y[k]          ^ x[k+3]·y[k+3]
//! ```

use super::SpBox;
use super::sp_box::Bit;
use crate::permutation::step::Promise;

/// Named by the word that it goes into. Its number is how far beyond that bit it reads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Product {
    Y = 1,
    X = 2,
    Z = 3,
}

impl Product {
    pub const ALL: [Self; 3] = [Self::Y, Self::X, Self::Z];

    /// The bit that it reads for bit `k`, unless that is past the end of the word.
    pub fn read_for(self, k: usize, c: &SpBox) -> Option<usize> {
        Some(k + self as usize).filter(|&read| read < c.word)
    }

    /// Computes it for bit `k` into `wire`, or clears that. Each product of one bit has a first
    /// control of its own, unless they are `one_by_one`, where another order has less depth.
    /// The lowering absorbs the two X gates.
    pub fn toffoli(
        self,
        c: &mut SpBox,
        (k, wire): (usize, Bit),
        one_by_one: bool,
        promise: Promise,
    ) {
        let [x, y, z] = c.words().map(|word| word(k + self as usize));
        let ([a, b], negated) = match self {
            Self::Y => ([z, x], z),
            Self::X => ([y, z], None),
            Self::Z => ([x, y], None),
        };
        c.not(negated);
        if one_by_one && self != Self::X {
            c.toffoli(b, a, wire, promise)
        } else {
            c.toffoli(a, b, wire, promise)
        }
        c.not(negated);
    }
}
