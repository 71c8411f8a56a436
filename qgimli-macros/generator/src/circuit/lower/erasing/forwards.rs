//! The SP-box out of place. Each AND's own wire becomes a new bit, and then the old bits are erased
//! from the top down, by measuring them in the X basis.
//!
//! An outcome of 1 leaves the sign (−1)^b for the erased bit b. That bit is a sum of new bits and of
//! products of lower old ones, so Z and CZ gates on those remove the sign. One old wire of each place
//! gets its H early, which turns its CZ gates into CX, and keeps every H off the chain.

use qgimli_core::Op::{Cx, Cz, H, Reset, X, Z};

use super::workspace::{Column, Workspace};
use crate::permutation::step::Promise::FreshTarget;

/// `constant` is added to the new Z.
pub(super) fn sp_box(c: &mut Workspace, old: &Column, constant: u64) -> Column {
    let new = Column([(); 3].map(|()| c.fresh_word(old.places().len())));
    c.ahead(|c| compute(c, old, &new, constant));
    erase(c, old, &new, constant);
    new
}

/// Leaves x, e and H·¬z on the old wires.
fn compute(c: &mut Workspace, old: &Column, new: &Column, constant: u64) {
    let ([x, y, z], [new_x, new_y, new_z]) = (old.words(), new.words());
    for i in old.places().rev() {
        c.and([y(i - 2), z(i - 2), new_x(i)], false, FreshTarget);
        c.and([x(i - 1), z(i - 1), new_y(i)], true, FreshTarget);
        c.and([y(i - 3), x(i - 3), new_z(i)], false, FreshTarget);
        for (term, sum) in
            [(x(i), new_x(i)), (z(i - 1), new_x(i)), (y(i), new_z(i)), (z(i), new_z(i))]
        {
            c.two(Cx, term, sum);
        }
        [x(i), y(i), z(i - 1)].into_iter().for_each(|term| c.two(Cx, term, new_y(i)));
        c.one(X, new_z(i).filter(|_| constant >> i & 1 == 1));
    }

    let (e, not_z) = (y, z);
    for i in old.places().rev() {
        c.one(X, not_z(i));
        c.two(Cx, not_z(i), e(i));
        c.one(H, not_z(i));
    }
}

fn erase(c: &mut Workspace, old: &Column, new: &Column, constant: u64) {
    let ([x, e, not_z], [new_x, new_y, new_z]) = (old.words(), new.words());
    for i in old.places().rev() {
        // ¬z is e ⊕ y, and y is X ⊕ Y ⊕ x·¬z ⊕ y·z, where y·z is e·¬z ⊕ e.
        let first = c.measure(not_z(i));
        c.two_if(first, Cx, x(i - 1), not_z(i - 1));
        c.two(Cz, first.wire, e(i - 2));
        c.two_if(first, Cx, e(i - 2), not_z(i - 2));
        c.one_if(first, Z, new_x(i));
        c.one_if(first, Z, new_y(i));

        // x is X ⊕ ¬z ⊕ 1 ⊕ y·z. A Z on the measured wire stands for the 1.
        c.one(H, x(i));
        let second = c.measure(x(i));
        c.one_if(second, X, not_z(i - 1));
        c.two(Cz, second.wire, e(i - 2));
        c.two_if(second, Cx, e(i - 2), not_z(i - 2));
        c.two(Cz, second.wire, new_x(i));
        c.one(Z, second.wire.filter(|_| i > 0));

        // e is Z ⊕ 1 ⊕ x·y, where x·y is x·¬z ⊕ x·e. After its H, a CX is the first outcome's Z on e.
        c.one(H, e(i));
        c.two(Cx, first.wire, e(i));
        let third = c.measure(e(i));
        c.two_if(third, Cx, x(i - 3), not_z(i - 3));
        c.two_if(third, Cz, x(i - 3), e(i - 3));
        c.two(Cz, third.wire, new_z(i));
        c.one(Z, third.wire.filter(|_| constant >> i & 1 == 0));

        [first, second, third].into_iter().for_each(|outcome| c.one(Reset, outcome.wire));
    }
}
