//! The circuits of a claw, as counted from their gates.

use qgimli_core::Basis;

use super::{CAPACITY, Claw, MOST_ZEROS};
use crate::attack::OracleSize;
use crate::attack::estimate::diffusion;
use crate::builder::{Permutations, Usage};
use crate::search::sponge::{RATE, STATE};
use crate::{Arguments, Builder, Error, Result, Reversible};

pub(super) const BASIS: Basis = Basis::Measured;
/// The zeros of one column. A test for fewer zeros is priced as one for these, or for the most.
const COLUMN: usize = 64;
/// The capacity bits that are decoded together.
pub(super) const DIGIT: usize = 4;

pub(in crate::attack) struct Parts {
    /// The test for so many zeros, with the diffusion of one block.
    pub calls: Vec<OracleSize>,
    /// The comparison with one entry, by its zeros.
    pub(super) entry_tests: Vec<OracleSize>,
    /// One permutation with a test of the whole capacity, and their undoing.
    pub(super) whole: OracleSize,
    /// The [`decoder`] of a whole capacity, and its undoing.
    pub(super) decoder: OracleSize,
    /// On both blocks.
    pub(super) diffusion: OracleSize,
}

impl Parts {
    pub fn new(gimli: &Permutations) -> Result<Self> {
        // An entry is the AND of one wire for each digit, and of one that says if the zeros are there.
        let entry_test = |zeros: usize| {
            let wires = (CAPACITY - zeros).div_ceil(DIGIT) + 1;
            sign_for(&Reversible::new(wires)?, true)
        };
        Ok(Self {
            calls: Self::calls_of(gimli)?,
            entry_tests: (0..=MOST_ZEROS).map(entry_test).collect::<Result<_, _>>()?,
            whole: zero_test(gimli, CAPACITY)?,
            decoder: sign_for(&decoder(CAPACITY / DIGIT)?, true)?,
            diffusion: diffusion(2 * RATE, BASIS)?.into(),
        })
    }

    /// For each number of zeros, a pass of Grover's search on one block through `permutation`.
    pub fn calls_of(permutation: &Permutations) -> Result<Vec<OracleSize>> {
        let diffusion = diffusion(RATE, BASIS)?;
        let few = zero_test(permutation, COLUMN)?;
        let many = zero_test(permutation, MOST_ZEROS)?;
        let call = |zeros| if zeros <= COLUMN { few } else { many }.and(Some(diffusion));
        Ok((0..=MOST_ZEROS).map(call).collect())
    }

    /// The whole circuit of one machine.
    pub(super) fn machine(&self, claw: &Claw) -> OracleSize {
        let outer = claw.outer_iterations;
        // The inner loop prepares the first state, and is undone and redone in each iteration. The
        // first block's permutation stands around each such loop, and both around the list's test.
        let loops = 2.0 * outer + 1.0;
        let around_loops = if claw.inner_iterations > 0.0 { loops } else { 0.0 };
        let width = 2.0 * self.whole.width + self.decoder.width;
        OracleSize { width, ..OracleSize::NOTHING }
            .then(loops * claw.inner_iterations, self.calls[claw.zeros])
            .then(around_loops + 2.0 * outer, self.whole)
            .then(outer, self.decoder)
            .then(outer * claw.entries, self.entry_tests[claw.zeros])
            .then(outer, self.diffusion)
    }
}

/// Gives the sign −1 to the states whose capacity has so many zeros after `permutation`. They fill
/// column 0 and then column 2, which the last swap needs for it anyway.
fn zero_test(permutation: &Permutations, zeros: usize) -> Result<OracleSize> {
    let mut builder = Builder::sharing(permutation);
    let state = builder.input(STATE)?;
    let state = builder.gimli(&state)?;
    let words = [4, 8, 6, 10, 5, 9, 7, 11].map(|word| &state[32 * word..][..32]);
    sign_for(&builder.flat(&words.concat()[..zeros], Usage::Mirrored)?, false)
}

/// Gives each value of each digit a wire, which is 1 if the digit has that value. The comparisons
/// with all entries share this work.
pub(super) fn decoder(digits: usize) -> Result<Reversible> {
    let mut builder = plain_builder()?;
    let mut outputs = Vec::new();
    for digit in builder.input(digits * DIGIT)?.chunks(DIGIT) {
        let mut values = builder.constants(&[true])?;
        for &bit in digit {
            let with_bit = builder.zeros(values.len())?;
            for (&value, &target) in values.iter().zip(&with_bit) {
                builder.toffoli(&[target], &[value], &[bit])?;
                builder.xor(&[value], &[target])?;
            }
            values.extend(with_bit);
        }
        outputs.extend(values);
    }
    builder.flat(&outputs, Usage::Mirrored)
}

/// For a circuit that does not call Gimli.
pub(super) fn plain_builder() -> Result<Builder> {
    Builder::new(&Arguments::new().resolve().map_err(Error::Argument)?, BASIS)
}

/// The oracle that gives the sign −1 where all outputs of `circuit` are `value`.
fn sign_for(circuit: &Reversible, value: bool) -> Result<OracleSize> {
    let oracle = circuit.oracle(&vec![value; circuit.outputs().len()])?;
    Ok(oracle.into_sign().count(BASIS)?.into())
}
