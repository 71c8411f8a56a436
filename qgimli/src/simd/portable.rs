//! Plain Rust for every target, in a shape that the compiler can vectorise.

use core::array::from_fn;

use super::StateRow;
use crate::paper;

/// The only path on targets without a path of their own.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Path;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[doc(hidden)]
impl Path {
    pub fn available() -> impl Iterator<Item = Self> {
        [Self].into_iter()
    }

    #[inline]
    pub fn best() -> Self {
        Self
    }

    pub fn name(self) -> &'static str {
        "portable"
    }

    #[inline]
    pub fn enter(self, job: impl FnOnce()) {
        job();
    }

    #[inline]
    pub fn permute(self, state: &mut [u32; 12]) {
        permute(state);
    }

    #[inline]
    pub fn permute_many(self, states: &mut [[u32; 12]]) {
        permute_many(states);
    }

    #[inline]
    pub fn permute_variant(self, _: &crate::Parameters, _: &mut [[u32; 12]]) -> bool {
        false
    }

    #[inline]
    pub fn evaluate_many(self, states: &mut [[u32; 12]]) {
        // A lane wider than a register multiplies the code and gains no speed.
        super::evaluate_many::<usize>(states);
    }
}

pub(super) fn permute(state: &mut [u32; 12]) {
    paper::permute(state);
}

/// Compilers vectorise a loop over states whose words lie side by side.
#[inline]
pub(super) fn permute_many(states: &mut [[u32; 12]]) {
    const LANES: usize = 8;
    let (batches, tail) = states.as_chunks_mut::<LANES>();
    for batch in batches {
        let mut words: [[u32; LANES]; 12] = from_fn(|word| from_fn(|lane| batch[lane][word]));
        for lane in 0..LANES {
            let mut rows = from_fn(|row| Words(from_fn(|column| words[4 * row + column][lane])));
            paper::permute_rows(&mut rows);
            for (word, lanes) in words.iter_mut().enumerate() {
                lanes[lane] = rows[word / 4].0[word % 4];
            }
        }
        *batch = from_fn(|lane| from_fn(|word| words[word][lane]));
    }
    tail.iter_mut().for_each(permute);
}

#[derive(Clone, Copy)]
struct Words([u32; 4]);

impl Words {
    #[inline(always)]
    fn zip(self, Self(b): Self, op: impl Fn(u32, u32) -> u32) -> Self {
        let a = self.0;
        Self([op(a[0], b[0]), op(a[1], b[1]), op(a[2], b[2]), op(a[3], b[3])])
    }
}

impl StateRow for Words {
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn shift_left<const BY: i32>(self) -> Self {
        self.zip(self, |a, _| a << BY)
    }

    #[inline(always)]
    fn rotate_left<const BY: i32, const REST: i32>(self) -> Self {
        self.zip(self, |a, _| a.rotate_left(BY as u32))
    }

    #[inline(always)]
    fn small_swap(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([b, a, d, c])
    }

    #[inline(always)]
    fn big_swap(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([c, d, a, b])
    }

    #[inline(always)]
    fn xor_second(self, constant: u32) -> Self {
        self.xor(Self([0, constant, 0, 0]))
    }
}
