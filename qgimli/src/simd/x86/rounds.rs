//! The rounds that the vector paths run.

use super::batches::{Batch, Rounds};
use crate::{Parameters, paper};

/// Gimli itself, unrolled by the macro.
#[derive(Clone, Copy)]
pub(super) struct Unrolled;

impl Rounds for Unrolled {
    #[inline(always)]
    fn apply<R: Batch>(self, rows: &mut [R; 3]) {
        paper::permute_rows(rows);
    }
}

/// Any variant with 32-bit words. One loop serves them all, so a macro call compiles no vector code.
impl Rounds for &Parameters {
    #[inline(always)]
    fn apply<R: Batch>(self, rows: &mut [R; 3]) {
        match self.rotations() {
            (24, 9) => in_a_loop(
                self,
                rows,
                #[inline(always)]
                |[x, y, z]| [x.rotate_left::<24, 8>(), y.rotate_left::<9, 23>(), z],
            ),
            (x_by, y_by) => in_a_loop(
                self,
                rows,
                #[inline(always)]
                |[x, y, z]| [x.rotate_left_by(x_by), y.rotate_left_by(y_by), z],
            ),
        }
    }
}

#[inline(always)]
fn in_a_loop<R: Batch>(
    parameters: &Parameters,
    rows: &mut [R; 3],
    rotate: impl Fn([R; 3]) -> [R; 3],
) {
    for number in (parameters.start() + 1 - parameters.rounds()..parameters.start() + 1).rev() {
        let [x, y, z] = rotate(*rows);
        let first = y.xor(z).xor(x.and(y).shift_left::<3>());
        rows[1] = x.xor(y).xor(x.or(z).shift_left::<1>());
        rows[2] = x.xor(z.shift_left::<1>()).xor(y.and(z).shift_left::<2>());
        rows[0] = match number % 4 {
            0 => first.xor_second(parameters.constant() as u32 ^ number).small_swap(),
            2 => first.big_swap(),
            _ => first,
        };
    }
}
