//! The inverse SP-box with no T gate on its chain, by Beaver's multiplication triples (Crypto 1991).
//!
//! Three masks for each place start in |+⟩, as a guess of x, y and z. Their SP-box is added to X, Y
//! and Z ahead of time. From the bottom up, measuring those then tells where the guess is wrong. Each
//! correction flips a mask, and adds what that changes in the products to the places above. The masks
//! end as the old state. Until then all are entangled, so no simulator can follow.

use qgimli_core::Op::{Cx, Cz, H, Reset, X, Z};

use super::workspace::{Column, Workspace};
use crate::permutation::step::Promise::{ClearsTarget, FreshTarget};

/// `constant` was added to Z.
pub(super) fn sp_box(c: &mut Workspace, new: &Column, constant: u64) -> Column {
    let word = new.places().len();
    let masks = Column([(); 3].map(|()| c.fresh_word(word)));
    // Z comes late from the round before, so the wire of its AND is measured in its place.
    let sums = Column([new.0[0].clone(), new.0[1].clone(), c.fresh_word(word)]);
    add_masks(c, &masks, &sums, constant);
    correct_masks(c, &masks, &sums, new, constant);
    masks
}

/// The masks are read as x, y and ¬z, and left as x, e and ¬z.
fn add_masks(c: &mut Workspace, masks: &Column, sums: &Column, constant: u64) {
    let ([x, y, not_z], [sum_x, sum_y, sum_z]) = (masks.words(), sums.words());
    for i in masks.places() {
        let [for_y, for_x] = [sum_y(i + 1), sum_x(i + 2)].map(|sum| sum.map(|_| c.fresh()));
        c.ahead(|c| {
            [x(i), y(i), not_z(i)].into_iter().for_each(|mask| c.one(H, mask));
            // x ∨ z is 1 ⊕ ¬z·¬x.
            c.and([not_z(i), x(i), for_y], true, FreshTarget);
            c.and([y(i), not_z(i), for_x], true, FreshTarget);
            c.and([x(i), y(i), sum_z(i + 3)], false, FreshTarget);
        });
        c.two(Cx, for_y, sum_y(i + 1));
        c.and([not_z(i), x(i), for_y], true, ClearsTarget);
        c.two(Cx, for_x, sum_x(i + 2));
        c.and([y(i), not_z(i), for_x], true, ClearsTarget);

        c.ahead(|c| {
            c.two(Cx, x(i), sum_x(i));
            c.two(Cx, not_z(i), sum_x(i + 1));
            c.two(Cx, x(i), sum_y(i));
            c.two(Cx, y(i), sum_y(i));
            c.two(Cx, y(i), sum_z(i));
            c.two(Cx, not_z(i), sum_z(i));
            c.one(X, sum_x(i).filter(|_| i > 0));
            c.one(X, sum_y(i).filter(|_| i > 0));
            c.one(X, sum_z(i).filter(|_| constant >> i & 1 == 0));
            c.two(Cx, not_z(i), y(i));
        });
    }
}

fn correct_masks(c: &mut Workspace, masks: &Column, sums: &Column, new: &Column, constant: u64) {
    let ([x, y, not_z], [sum_x, sum_y, sum_z], [.., new_z]) =
        (masks.words(), sums.words(), new.words());
    let (e, z) = (&y, &not_z);
    let mut erased = Vec::new();
    for i in masks.places() {
        c.two(Cx, new_z(i), sum_z(i));
        c.one(H, new_z(i));
        erased.push(c.measure(new_z(i)));
        c.one(Z, new_z(i).filter(|_| constant >> i & 1 == 1));
        c.one(Reset, new_z(i));

        // Now the three sums are the errors of e, of x and of z.
        c.two(Cx, sum_x(i), sum_y(i));
        c.two(Cx, sum_y(i - 1), sum_x(i));
        c.one(Reset, sum_y(i - 1));
        c.two(Cx, sum_z(i), sum_y(i));

        let of_e = c.measure(sum_z(i));
        c.two_if(of_e, Cx, not_z(i), sum_x(i + 2));
        c.two(Cx, of_e.wire, sum_x(i + 2));
        c.two_if(of_e, Cx, x(i), sum_z(i + 3));
        c.one_if(of_e, X, e(i));

        let of_x = c.measure(sum_x(i));
        c.two_if(of_x, Cx, not_z(i), sum_y(i + 1));
        c.two_if(of_x, Cx, e(i), sum_z(i + 3));
        c.two_if(of_x, Cx, not_z(i), sum_z(i + 3));
        c.two(Cx, of_x.wire, x(i));

        let of_z = c.measure(sum_y(i));
        c.two_if(of_z, Cx, x(i), sum_y(i + 1));
        c.two_if(of_z, Cx, e(i), sum_x(i + 2));
        c.two_if(of_z, Cx, x(i), sum_z(i + 3));
        c.one_if(of_z, X, not_z(i));

        c.two(Cx, not_z(i), e(i));
        c.one(X, not_z(i));
        c.one(Reset, of_e.wire);
        c.one(Reset, of_x.wire);
    }
    c.one(Reset, sum_y(masks.places().end - 1));

    // Erasing Z has left the sign of z ⊕ y ⊕ x·y.
    for (i, outcome) in masks.places().zip(erased) {
        c.one_if(outcome, Z, z(i));
        c.one_if(outcome, Z, y(i));
        c.two_if(outcome, Cz, x(i - 3), y(i - 3));
    }
}
