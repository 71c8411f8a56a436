//! Clifford+T gadgets that both `folded` and `measured` use.
//!
//! They rest on one identity: with T powers as coefficients, modulo 8,
//!
//! ```text
//! 4abt = a + b − (a⊕b)  +  t − (a⊕t) − (b⊕t) + (a⊕b⊕t)
//! ```
//!
//! Between two H on t that phase is a Toffoli. The last four terms alone give a Toffoli with a
//! stray phase −2ab.

use qgimli_core::Op::{self, Cx, H, S, Sdg, T, Tdg};
use qgimli_core::{Wire, textbook};

use crate::permutation::design::And;
use crate::permutation::step::Step;

/// A Toffoli up to a phase that depends on its three bits. It is its own inverse.
pub(super) fn inexact_toffoli([a, b]: [Wire; 2], t: Wire) -> [Op; 9] {
    [H(t), T(t), Cx(a, t), Tdg(t), Cx(b, t), T(t), Cx(a, t), Tdg(t), H(t)]
}

/// A Toffoli onto a target at 0.
#[rustfmt::skip]
pub(super) fn push_and(gadget: And, [a, b]: [Wire; 2], t: Wire, ops: &mut Vec<Op>) {
    match gadget {
        // There the stray phase is i·ab, which S† on the result removes.
        And::Short => ops.extend(inexact_toffoli([a, b], t).into_iter().chain([Sdg(t)])),
        // One T layer once the target is prepared, but it needs both controls to itself.
        And::Flat | And::Spread => ops.extend([
            H(t), T(t), Cx(a, t), Cx(b, t),
            Cx(t, a), Cx(t, b), Tdg(a), Tdg(b), T(t), Cx(t, a), Cx(t, b),
            H(t), S(t),
        ]),
    }
}

/// Any gate, with no saving.
pub(super) fn push_textbook(step: Step, ops: &mut Vec<Op>) {
    match step.op() {
        Op::Ccx(..) | Op::Swap(..) => ops.extend(textbook(&[step.gate])),
        // T-count optimisers do not all read a CZ.
        Op::Cz(a, b) => ops.extend([H(b), Cx(a, b), H(b)]),
        op => ops.push(op),
    }
}

pub(super) fn adjoint(ops: &[Op]) -> Vec<Op> {
    ops.iter().rev().map(|op| op.inverse().expect("only unitary circuits are reversed")).collect()
}
