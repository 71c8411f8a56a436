//! State vectors in floating point, over every choice of outcomes. It shares no code with the prover.
#![allow(dead_code, reason = "the tests of two crates each use a part")]

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4};

use qgimli_core::{Op, Wire};

pub type Complex = [f64; 2];
/// For each input, its amplitudes under one choice of outcomes. They are not normalised.
pub type Branch = Vec<Vec<Complex>>;

pub fn times([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

pub fn is_zero([a, b]: Complex) -> bool {
    a.abs() + b.abs() < 1e-9
}

/// The inputs are on the first wires. Only branches that some input can reach are given.
pub fn branches(ops: &[Op], qubits: usize, inputs: usize) -> Vec<Branch> {
    let basis = |input| (0..1 << qubits).map(|n| [f64::from(n == input), 0.0]).collect();
    let mut all: Vec<(Branch, u64)> = vec![((0..1 << inputs).map(basis).collect(), 0)];
    for &op in ops {
        let mut next = Vec::new();
        for (branch, bits) in all {
            let on_each = |map: &dyn Fn(&[Complex]) -> Vec<Complex>| {
                branch.iter().map(|state| map(state)).collect::<Branch>()
            };
            match op {
                Op::Measure { wire, .. } | Op::Readout { wire, .. } | Op::Reset(wire) => {
                    for outcome in 0..2 {
                        let after = on_each(&|state| collapsed(op, wire, outcome, state));
                        let bits = match op {
                            Op::Measure { bit, .. } => bits & !(1 << bit) | (outcome as u64) << bit,
                            _ => bits,
                        };
                        next.extend(
                            (!after.iter().flatten().copied().all(is_zero))
                                .then_some((after, bits)),
                        );
                    }
                }
                _ if op.condition().is_some_and(|(bit, value)| (bits >> bit & 1 == 1) != value) => {
                    next.push((branch, bits))
                }
                _ => next.push((on_each(&|state| applied(op, state)), bits)),
            }
        }
        all = next;
    }
    all.into_iter().map(|(branch, _)| branch).collect()
}

/// One run with random outcomes, for circuits with too many branches. It is not normalised.
pub fn run(ops: &[Op], mut state: Vec<Complex>, random: &mut fastrand::Rng) -> Vec<Complex> {
    let mut bits = std::collections::HashMap::new();
    for &op in ops {
        if let Op::Measure { wire, .. } | Op::Reset(wire) = op {
            let wish = random.usize(..2);
            let can_be = (0..state.len()).any(|n| n >> wire & 1 == wish && !is_zero(state[n]));
            let outcome = if can_be { wish } else { 1 - wish };
            state = collapsed(op, wire, outcome, &state);
            bits.extend(op.feedback_bit().map(|bit| (bit, outcome == 1)));
        } else if op.condition().is_none_or(|(bit, value)| bits[&bit] == value) {
            state = applied(op, &state);
        }
    }
    state
}

fn collapsed(op: Op, wire: Wire, outcome: usize, state: &[Complex]) -> Vec<Complex> {
    let moved = if op == Op::Reset(wire) { outcome << wire } else { 0 };
    let kept = |n: usize| if n >> wire & 1 == outcome { state[n] } else { [0.0; 2] };
    (0..state.len()).map(|n| kept(n ^ moved)).collect()
}

fn applied(gate: Op, state: &[Complex]) -> Vec<Complex> {
    (0..state.len()).map(|n| amplitude(gate.unconditional(), state, n)).collect()
}

/// That of basis state `n` after the gate.
fn amplitude(gate: Op, state: &[Complex], n: usize) -> Complex {
    let bit = |wire: Wire| n >> wire & 1;
    let turned = |eighths: usize, from: usize| {
        let (sin, cos) = (FRAC_PI_4 * eighths as f64).sin_cos();
        times(state[from], [cos, sin])
    };
    match gate {
        Op::X(t) => state[n ^ 1 << t],
        Op::Cx(a, t) => state[n ^ bit(a) << t],
        Op::Ccx(a, b, t) => state[n ^ (bit(a) & bit(b)) << t],
        Op::Swap(a, b) => state[n ^ ((bit(a) ^ bit(b)) * (1 << a | 1 << b))],
        Op::Y(a) => turned(6 + 4 * bit(a), n ^ 1 << a),
        Op::T(a) => turned(bit(a), n),
        Op::S(a) => turned(2 * bit(a), n),
        Op::Z(a) => turned(4 * bit(a), n),
        Op::Sdg(a) => turned(6 * bit(a), n),
        Op::Tdg(a) => turned(7 * bit(a), n),
        Op::Cz(a, b) => turned(4 * bit(a) * bit(b), n),
        Op::Ccz(a, b, c) => turned(4 * bit(a) * bit(b) * bit(c), n),
        Op::H(a) => {
            let ([re, im], [x, y]) = (state[n & !(1 << a)], turned(4 * bit(a), n | 1 << a));
            [(re + x) * FRAC_1_SQRT_2, (im + y) * FRAC_1_SQRT_2]
        }
        _ => unreachable!("{gate} is no gate"),
    }
}
