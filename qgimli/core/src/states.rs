//! Conversions between states and bit-sliced wires.

use crate::{Error, Lane, Parameters, Wire};

/// An integer that holds a state word: `u8`, `u16`, `u32` or `u64`.
///
/// ```
/// fn first<W: qgimli_core::Word>(state: [W; 12]) -> u64 {
///     state[0].into()
/// }
/// assert_eq!(first([7_u16; 12]), 7);
/// ```
pub trait Word: Copy + Into<u64> + sealed::Sealed + 'static {
    /// The same states, if this is `u32`.
    #[doc(hidden)]
    #[inline]
    fn as_u32(_: &mut [[Self; 12]]) -> Option<&mut [[u32; 12]]> {
        None
    }
}

impl Word for u8 {}
impl Word for u16 {}
impl Word for u64 {}

impl Word for u32 {
    #[inline]
    fn as_u32(states: &mut [[Self; 12]]) -> Option<&mut [[u32; 12]]> {
        Some(states)
    }
}

mod sealed {
    pub trait Sealed {
        fn from_low_bits(bits: u64) -> Self;
    }
}

macro_rules! words {
    ($($integer:ty),+) => {$(
        impl sealed::Sealed for $integer {
            #[inline]
            fn from_low_bits(bits: u64) -> Self {
                bits as Self
            }
        }
    )+};
}

words!(u8, u16, u32, u64);

/// Where a variant's circuit keeps the state. The circuit types of the other crates wrap it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Wiring<'a> {
    pub parameters: &'a Parameters,
    pub qubits: usize,
    pub labels: &'a [Wire],
}

/// Six 64×64 bit matrices side by side, one state per row: all of a state of 32-bit words.
type Matrices = [u64; 64 * MATRICES];
const MATRICES: usize = 6;

impl Wiring<'_> {
    /// The wire that holds state bit `bit` before the gates.
    #[inline]
    pub const fn input_wire(&self, bit: usize) -> Wire {
        if self.parameters.inverse() { self.labels[bit] } else { bit as Wire }
    }

    /// The wire that holds state bit `bit` after the gates.
    #[inline]
    pub const fn output_wire(&self, bit: usize) -> Wire {
        if self.parameters.inverse() { bit as Wire } else { self.labels[bit] }
    }

    #[inline]
    pub const fn check_wires(&self, given: usize) -> Result<(), Error> {
        if given == self.qubits {
            Ok(())
        } else {
            Err(Error::WireCount { given, needed: self.qubits })
        }
    }

    #[inline]
    pub const fn check_word_type<W: Word>(&self) -> Result<(), Error> {
        let (bits, word) = (8 * size_of::<W>() as u32, self.parameters.word());
        if bits >= word { Ok(()) } else { Err(Error::WordTypeTooSmall { bits, word }) }
    }

    #[inline]
    pub fn check_states<W: Word>(&self, states: &[[W; 12]]) -> Result<(), Error> {
        let word = self.parameters.word();
        // A full-width word cannot be too wide, and must not be branched on.
        if word as usize >= 8 * size_of::<W>() {
            return Ok(());
        }
        for (position, &value) in states.as_flattened().iter().enumerate() {
            let value: u64 = value.into();
            if value >> word != 0 {
                return Err(Error::WordTooWide { index: position % 12, value, word });
            }
        }
        Ok(())
    }

    /// Puts state `n` on bit `n` of the input wires, and clears the rest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load<W: Word, L: Lane>(&self, states: &[[W; 12]], wires: &mut [L]) -> Result<(), Error> {
        self.check_batch::<L>(states.len(), wires.len())?;
        self.check_states(states)?;
        let has_garbage = self.parameters.block().is_some() && self.qubits > self.labels.len();
        if self.parameters.inverse() && has_garbage {
            return Err(Error::NeedsAncillas);
        }
        wires.fill(L::ZERO);
        let word = self.parameters.word() as usize;
        for (limb, states) in states.chunks(64).enumerate() {
            for half in 0..word.div_ceil(32) {
                let mut matrices: Matrices = [0; _];
                let piece = |value: W| u64::from((value.into() >> (32 * half)) as u32);
                for (pair, words) in matrices.iter_mut().zip(states.as_flattened().chunks_exact(2))
                {
                    *pair = piece(words[0]) | piece(words[1]) << 32;
                }
                transpose(&mut matrices);
                for_each_bit(word, half, |bit, entry| {
                    wires[self.input_wire(bit) as usize].set_limb(limb, matrices[entry]);
                });
            }
        }
        Ok(())
    }

    /// Reads state `n` from bit `n` of the output wires.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn store<W: Word, L: Lane>(
        &self,
        wires: &[L],
        states: &mut [[W; 12]],
    ) -> Result<(), Error> {
        self.check_batch::<L>(states.len(), wires.len())?;
        let word = self.parameters.word() as usize;
        for (limb, states) in states.chunks_mut(64).enumerate() {
            for half in 0..word.div_ceil(32) {
                let mut matrices: Matrices = [0; _];
                for_each_bit(word, half, |bit, entry| {
                    matrices[entry] = wires[self.output_wire(bit) as usize].limb(limb);
                });
                transpose(&mut matrices);
                let join = |low: W, piece: u32| {
                    let piece = u64::from(piece);
                    W::from_low_bits(if half == 0 { piece } else { low.into() | piece << 32 })
                };
                for (pair, words) in
                    matrices.iter().zip(states.as_flattened_mut().chunks_exact_mut(2))
                {
                    words[0] = join(words[0], *pair as u32);
                    words[1] = join(words[1], (*pair >> 32) as u32);
                }
            }
        }
        Ok(())
    }

    /// Sends any number of states through `evaluate`, a lane at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<W: Word, L: Lane, B: AsMut<[L]> + ?Sized>(
        &self,
        states: &mut [[W; 12]],
        wires: &mut B,
        mut evaluate: impl FnMut(&mut B),
    ) -> Result<(), Error> {
        self.check_states(states)?;
        for batch in states.chunks_mut(L::STATES) {
            self.load(batch, wires.as_mut())?;
            evaluate(wires);
            self.store(wires.as_mut(), batch)?;
        }
        Ok(())
    }

    #[inline]
    fn check_batch<L: Lane>(&self, states: usize, wires: usize) -> Result<(), Error> {
        if states > L::STATES {
            return Err(Error::TooManyStates { given: states, most: L::STATES });
        }
        self.check_wires(wires)
    }
}

/// Visits each state bit in the low or high 32 bits of the words, with its entry in the
/// transposed matrices.
#[cfg_attr(not(debug_assertions), inline(always))]
fn for_each_bit(word: usize, half: usize, mut visit: impl FnMut(usize, usize)) {
    for w in 0..12 {
        for i in 0..(word - 32 * half).min(32) {
            visit(word * w + 32 * half + i, (32 * (w % 2) + i) * MATRICES + w / 2);
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn transpose(matrices: &mut Matrices) {
    exchange_blocks::<32>(matrices);
    exchange_blocks::<16>(matrices);
    exchange_blocks::<8>(matrices);
    exchange_blocks::<4>(matrices);
    exchange_blocks::<2>(matrices);
    exchange_blocks::<1>(matrices);
}

/// Exchanges the off-diagonal `SIZE`×`SIZE` blocks within each block of twice that size.
#[cfg_attr(not(debug_assertions), inline(always))]
fn exchange_blocks<const SIZE: usize>(matrices: &mut Matrices) {
    let low_blocks = u64::MAX / ((1 << SIZE) + 1);
    for rows in matrices.chunks_exact_mut(2 * SIZE * MATRICES) {
        let (upper, lower) = rows.split_at_mut(SIZE * MATRICES);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let difference = (*upper >> SIZE ^ *lower) & low_blocks;
            *upper ^= difference << SIZE;
            *lower ^= difference;
        }
    }
}
