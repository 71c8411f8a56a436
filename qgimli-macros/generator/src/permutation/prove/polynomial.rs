//! Polynomials over GF(2) of degree at most two.

use crate::permutation::definition::Words;

/// Stands for "no variable" in a monomial.
const ONE: u16 = u16::MAX;

/// A sum of distinct monomials, sorted. A monomial is its two variables, the lesser in the upper
/// half.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Polynomial(Vec<u32>);

fn monomial(a: u16, b: u16) -> u32 {
    let (lesser, greater) = if a == b { (a, ONE) } else { (a.min(b), a.max(b)) };
    u32::from(lesser) << 16 | u32::from(greater)
}

impl Polynomial {
    pub fn one() -> Self {
        Self(vec![monomial(ONE, ONE)])
    }

    pub fn variable(index: usize) -> Self {
        Self(vec![monomial(index as u16, ONE)])
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, other: &Self) {
        for &term in &other.0 {
            self.toggle(term);
        }
    }

    /// `None` unless both factors are affine.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for &a in &self.0 {
            for &b in &other.0 {
                if a as u16 != ONE || b as u16 != ONE {
                    return None;
                }
                product.toggle(monomial((a >> 16) as u16, (b >> 16) as u16));
            }
        }
        Some(product)
    }

    fn toggle(&mut self, term: u32) {
        match self.0.binary_search(&term) {
            Ok(position) => drop(self.0.remove(position)),
            Err(position) => self.0.insert(position, term),
        }
    }
}

/// Words of this many polynomials, least significant bit first.
pub(super) struct SymbolicWords(pub usize);

type Word = Vec<Polynomial>;

impl Words for SymbolicWords {
    type Word = Word;

    fn constant(&self, value: u64) -> Word {
        (0..self.0)
            .map(|i| if value >> i & 1 == 1 { Polynomial::one() } else { Polynomial::default() })
            .collect()
    }

    fn xor(&self, a: &Word, b: &Word) -> Word {
        let mut sum = a.clone();
        sum.iter_mut().zip(b).for_each(|(sum, b)| sum.add(b));
        sum
    }

    fn and(&self, a: &Word, b: &Word) -> Word {
        a.iter()
            .zip(b)
            .map(|(a, b)| a.times(b).expect("a round multiplies only its inputs"))
            .collect()
    }

    fn or(&self, a: &Word, b: &Word) -> Word {
        self.xor(&self.xor(a, b), &self.and(a, b))
    }

    fn shift_left(&self, a: &Word, by: u32) -> Word {
        let zeros = std::iter::repeat_n(Polynomial::default(), by as usize);
        zeros.chain(a.iter().cloned()).take(self.0).collect()
    }

    fn rotate_left(&self, a: &Word, by: u32) -> Word {
        let mut rotated = a.clone();
        // Index 0 is the least significant bit, which a word writes on the right.
        rotated.rotate_right(by as usize);
        rotated
    }
}
