//! Moves states into rows and back, around the rounds.

use crate::simd::StateRow;

/// A [`StateRow`] that can be filled from states.
pub(super) trait Batch: StateRow {
    const STATES: usize;

    /// `states` has `STATES` entries.
    fn load(states: &[[u32; 12]], row: usize) -> Self;
    fn store(self, states: &mut [[u32; 12]], row: usize);
    /// By a number below 32 that is known only at run time.
    fn rotate_left_by(self, by: u32) -> Self;
}

pub(super) trait Rounds: Copy {
    fn apply<R: Batch>(self, rows: &mut [R; 3]);
}

/// Permutes exactly `B::STATES` states.
#[inline(always)]
pub(super) fn permute_batch<B: Batch>(rounds: impl Rounds, states: &mut [[u32; 12]]) {
    let mut rows = [B::load(states, 0), B::load(states, 1), B::load(states, 2)];
    rounds.apply(&mut rows);
    rows[0].store(states, 0);
    rows[1].store(states, 1);
    rows[2].store(states, 2);
}

/// Permutes any number of states, `N` = `B::STATES` at a time. `one` takes a very short tail.
#[inline(always)]
pub(super) fn permute_batches<B: Batch, const N: usize>(
    rounds: impl Rounds,
    states: &mut [[u32; 12]],
    one: impl Fn(&mut [u32; 12]),
) {
    const { assert!(N == B::STATES) };
    let (batches, tail) = states.as_chunks_mut::<N>();
    let is_worth_a_batch = tail.len() > 2;
    let mut padded = None;
    if is_worth_a_batch {
        padded.insert([[0; 12]; N])[..tail.len()].copy_from_slice(tail);
    }
    // One loop, so that the rounds are compiled once.
    for batch in batches.iter_mut().chain(&mut padded) {
        permute_batch::<B>(rounds, batch);
    }
    match &padded {
        Some(padded) => tail.copy_from_slice(&padded[..tail.len()]),
        None => tail.iter_mut().for_each(one),
    }
}

/// Two batches side by side: one alone waits on its own results and leaves execution units idle.
#[derive(Clone, Copy)]
pub(super) struct Pair<A, B = A>(A, B);

macro_rules! on_both {
    ($($name:ident $(<$(const $by:ident),+>)? ($($other:ident)?);)+) => {$(
        #[inline(always)]
        fn $name $(<$(const $by: i32),+>)? (self $(, $other: Self)?) -> Self {
            Self(self.0.$name$(::<$($by),+>)?($($other.0)?), self.1.$name$(::<$($by),+>)?($($other.1)?))
        }
    )+};
}

impl<A: StateRow, B: StateRow> StateRow for Pair<A, B> {
    on_both! {
        xor(other);
        and(other);
        or(other);
        shift_left<const BY>();
        rotate_left<const BY, const REST>();
        small_swap();
        big_swap();
    }

    #[inline(always)]
    fn xor_second(self, constant: u32) -> Self {
        Self(self.0.xor_second(constant), self.1.xor_second(constant))
    }
}

impl<A: Batch, B: Batch> Batch for Pair<A, B> {
    const STATES: usize = A::STATES + B::STATES;

    #[inline(always)]
    fn rotate_left_by(self, by: u32) -> Self {
        Self(self.0.rotate_left_by(by), self.1.rotate_left_by(by))
    }

    #[inline(always)]
    fn load(states: &[[u32; 12]], row: usize) -> Self {
        Self(A::load(&states[..A::STATES], row), B::load(&states[A::STATES..], row))
    }

    #[inline(always)]
    fn store(self, states: &mut [[u32; 12]], row: usize) {
        self.0.store(&mut states[..A::STATES], row);
        self.1.store(&mut states[A::STATES..], row);
    }
}
