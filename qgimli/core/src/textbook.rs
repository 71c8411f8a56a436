//! The textbook Clifford+T lowering, which gives the second row of the paper's Table 1.

use core::iter::FusedIterator;
use core::ops::Range;
use core::slice;

use crate::{Gate, Op};

/// Lowers gates to Clifford+T without allocating: 15 operations for a Toffoli, seven of them T or
/// T†, and three CX for a swap.
///
/// ```
/// # use qgimli_core::{textbook, Gate, Op};
/// let toffoli = [Gate::Ccx { controls: [0, 1], target: 2 }];
/// let t_gates = textbook(&toffoli).filter(|op| matches!(op, Op::T(_) | Op::Tdg(_)));
/// assert_eq!(t_gates.count(), 7);
/// ```
pub fn textbook(gates: &[Gate]) -> Textbook<'_> {
    Textbook { gates: gates.iter(), front: Lowered::EMPTY, back: Lowered::EMPTY }
}

/// The iterator that [`textbook()`] returns. It runs from either end.
///
/// ```
/// # use qgimli_core::{textbook, Gate, Op};
/// let mut ops = textbook(&[Gate::Ccx { controls: [0, 1], target: 2 }]);
/// assert_eq!((ops.next(), ops.next_back(), ops.len()), (Some(Op::H(2)), Some(Op::Cx(0, 1)), 13));
/// ```
#[derive(Clone, Debug)]
pub struct Textbook<'a> {
    gates: slice::Iter<'a, Gate>,
    front: Lowered,
    back: Lowered,
}

const OPS_OF_A_TOFFOLI: usize = 15;

/// What remains of one gate.
#[derive(Clone, Debug)]
struct Lowered {
    ops: [Op; OPS_OF_A_TOFFOLI],
    left: Range<usize>,
}

impl Lowered {
    const EMPTY: Self = Self { ops: [Op::X(0); _], left: 0..0 };

    #[inline]
    fn fill(&mut self, gate: Gate) {
        use Op::{Cx, H, T, Tdg};

        match gate {
            #[rustfmt::skip]
            Gate::Ccx { controls: [a, b], target: t } => self.ops = [
                H(t), Cx(b, t), Tdg(t), Cx(a, t), T(t), Cx(b, t), Tdg(t), Cx(a, t),
                T(b), T(t), Cx(a, b), H(t), T(a), Tdg(b), Cx(a, b),
            ],
            Gate::Swap(a, b) => self.ops[..3].copy_from_slice(&[Cx(a, b), Cx(b, a), Cx(a, b)]),
            clifford => self.ops[0] = clifford.into(),
        }
        self.left = 0..size(&gate);
    }

    #[inline]
    fn first(&mut self) -> Option<Op> {
        self.ops.get(self.left.next()?).copied()
    }

    #[inline]
    fn last(&mut self) -> Option<Op> {
        self.ops.get(self.left.next_back()?).copied()
    }
}

#[inline]
fn size(gate: &Gate) -> usize {
    match gate {
        Gate::Ccx { .. } => OPS_OF_A_TOFFOLI,
        Gate::Swap(..) => 3,
        _ => 1,
    }
}

impl Iterator for Textbook<'_> {
    type Item = Op;

    #[inline]
    fn next(&mut self) -> Option<Op> {
        if self.front.left.is_empty() {
            let Some(&gate) = self.gates.next() else { return self.back.first() };
            self.front.fill(gate);
        }
        self.front.first()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.len();
        (length, Some(length))
    }
}

impl DoubleEndedIterator for Textbook<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Op> {
        if self.back.left.is_empty() {
            let Some(&gate) = self.gates.next_back() else { return self.front.last() };
            self.back.fill(gate);
        }
        self.back.last()
    }
}

impl ExactSizeIterator for Textbook<'_> {
    /// It goes through the gates that remain, so that iterating costs nothing more.
    fn len(&self) -> usize {
        // No slice holds more than `isize::MAX / 8` gates, so the sum fits.
        self.gates.clone().map(size).sum::<usize>() + self.front.left.len() + self.back.left.len()
    }
}

impl FusedIterator for Textbook<'_> {}
