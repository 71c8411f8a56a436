//! `folded` with fourteen T gates for each bit position, where the default has fifteen.
//!
//! Here i counts bits from the least significant, after the rotations, and + is XOR. Position i has
//! the products x·¬z, y·z and x·y, which go to y, x and z at one, two and three positions up.
//!
//! A *plane* is T on w and w + p + q, and T† on w + p and w + q: its four *corners*. It gives the phase
//! (−i)^(pq) · (−1)^(wpq). So on a target t between two H gates it is a Toffoli with a stray phase. The
//! three Toffolis of a position have their planes at w = t + u, for any parity u. One more plane, at
//! w = u with p = x + y and q = x + z, removes all their stray phases.
//!
//! Let u be the sum of p over the positions up to i. Then that plane's corner u + p is the corner u of
//! the position below, and those two T gates cancel. The wire of y at position 0 holds u.

use qgimli_core::Op::{self, Cx, H, T, Tdg, X};
use qgimli_core::{Parameters, Wire, textbook};

use super::gadgets::adjoint;
use crate::Result;
use crate::circuit::wires::first_wires;
use crate::permutation::build::{round_constant, round_numbers, swap_layer, swapped_column};
use crate::permutation::schedule::{self, Purpose};

/// Position 0 needs all three of its products.
pub(crate) const SHORTEST_WORD: u32 = 4;

type Turn = fn(Wire) -> Op;
/// The gates on a plane's corners w, w + p, w + p + q and w + q.
type Plane = [Turn; 4];

const PLANE: Plane = [T, Tdg, T, Tdg];
const ADJOINT: Plane = [Tdg, T, Tdg, T];

/// For ¬q in place of q.
fn negated([w, with_p, with_both, with_q]: Plane) -> Plane {
    [w, with_p, with_q, with_both]
}

pub(super) fn lower(parameters: &Parameters, purpose: Purpose) -> Result<Vec<Op>> {
    let (bits, (x_by, y_by)) = (parameters.state_bits(), parameters.rotations());
    let mut words = Vec::from_iter(first_wires(bits).chunks(bits / 12).map(<[Wire]>::to_vec));
    let mut ops = Vec::new();
    for number in round_numbers(parameters) {
        let before = words.clone();
        for column in 0..4 {
            let [mut x, mut y, z] = [0, 4, 8].map(|row| before[row + column].clone());
            x.rotate_right(x_by as usize);
            y.rotate_right(y_by as usize);
            sp_box([&x, &y, &z], &mut ops);
            [words[swapped_column(column, number)], words[4 + column], words[8 + column]] =
                [z, y, x];
        }
        let constant = round_constant(parameters, number);
        ops.extend((0..bits / 12).filter(|i| constant >> i & 1 == 1).map(|i| X(words[0][i])));
    }
    if parameters.swaps() {
        ops.extend(textbook(&swap_layer(&words.concat())));
    }
    let ops = schedule::ops(bits, &ops, false, purpose)?;
    Ok(if parameters.inverse() { adjoint(&ops) } else { ops })
}

fn sp_box([x, y, z]: [&[Wire]; 3], ops: &mut Vec<Op>) {
    let (top, u) = (x.len() - 2, y[0]);
    // The highest position with a product has only x·z, and p = x.
    let p = |i: usize| if i == top { vec![x[i]] } else { vec![x[i], y[i]] };
    add(&[x[0]], u, ops);
    (1..=top).for_each(|i| add(&p(i), u, ops));
    // No position above cancels this corner.
    ops.extend([T(u), Cx(y[top + 1], z[top + 1])]);

    for i in (1..=top).rev() {
        let is_whole = i + 1 < top;
        if is_whole {
            toffoli(y[i + 1], [x[i], z[i]], &[u], negated(ADJOINT), ops);
            toffoli(x[i + 2], [y[i], z[i]], &[u], ADJOINT, ops);
            toffoli(z[i + 3], [x[i], y[i]], &[u], PLANE, ops);
        } else {
            // Without x·y, the products are x·z and y·z, and their sum is p·q for q = z.
            toffoli(y[i + 1], [x[i], z[i]], &[u], ADJOINT, ops);
            ops.push(Cx(x[i], y[i + 1]));
            if i < top {
                toffoli(x[i + 2], [y[i], z[i]], &[u, x[i]], ADJOINT, ops);
            }
        }
        ops.extend([Cx(z[i], x[i + 1]), Cx(x[i + 1], y[i + 1])]);

        // Once u has moved on by p, the two corners with q form on z, which ends as z + y.
        add(&p(i), u, ops);
        add(&[u], z[i], ops);
        add(if is_whole { &x[i..=i] } else { &[] }, z[i], ops);
        ops.push(T(z[i]));
        add(&p(i), z[i], ops);
        ops.extend([Tdg(z[i]), Cx(u, z[i])]);
        add(if is_whole { &[] } else { &x[i..=i] }, z[i], ops);
        add(if i == top { &y[i..=i] } else { &[] }, z[i], ops);
    }

    // Position 0 needs its y back, so it takes u = 0 and the adjoint of each plane.
    ops.push(Cx(x[0], y[0]));
    toffoli(y[1], [x[0], z[0]], &[], negated(PLANE), ops);
    toffoli(x[2], [y[0], z[0]], &[], PLANE, ops);
    toffoli(z[3], [x[0], y[0]], &[], ADJOINT, ops);
    ops.extend([Cx(z[0], x[1]), Cx(x[1], y[1])]);
    ops.extend([
        Cx(x[0], z[0]),
        T(z[0]),
        Cx(x[0], z[0]),
        Cx(y[0], z[0]),
        Tdg(z[0]),
        Cx(x[0], y[0]),
    ]);
}

/// With the plane at the target plus `shift`.
fn toffoli(target: Wire, [p, q]: [Wire; 2], shift: &[Wire], plane: Plane, ops: &mut Vec<Op>) {
    ops.push(H(target));
    add(shift, target, ops);
    let [a, b, c, d] = plane.map(|turn| turn(target));
    ops.extend([a, Cx(p, target), b, Cx(q, target), c, Cx(p, target), d]);
    add(shift, target, ops);
    ops.extend([Cx(q, target), H(target)]);
}

fn add(sources: &[Wire], target: Wire, ops: &mut Vec<Op>) {
    ops.extend(sources.iter().map(|&source| Cx(source, target)));
}
