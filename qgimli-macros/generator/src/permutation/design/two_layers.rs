//! Two layers of Toffoli and CX gates a bit, with a few clean wires.
//!
//! It is written as the inverse, from the least significant bit up, and then reversed. When a bit's
//! turn comes, its wires hold the old x and y, and e = 1 ⊕ y ⊕ z. A clean wire takes ¬z, so that the
//! gates that pass the bit on need not wait for each other. Note that y·e is y·z.

use super::SpBox;

/// A chain through a word keeps so many wires busy.
const CHAIN_WIRES: usize = 3;
/// The first bits of a round overlap the last of the round before, so they take the other wires.
const OVERLAPPING_BITS: usize = 4;
/// The sizes worth trying, in wires for each column.
pub(super) const SIZES: [u8; 3] = [3, 4, 5];

pub(super) fn sp_box(word: usize, wires: usize) -> SpBox {
    let mut c = SpBox::new(word);
    let scratch = Vec::from_iter((0..wires.min(word - 1)).map(|_| c.scratch_wire()));
    let (usual, early) = scratch.split_at(scratch.len().min(CHAIN_WIRES));
    let [x, y, e] = c.words();

    c.cx(x(word - 1), y(word - 1));
    for k in (1..word).rev() {
        let above = |word: &dyn Fn(usize) -> _, by: usize| k.checked_sub(by).and_then(word);
        let turn = word - 1 - k;
        let ring = if turn < OVERLAPPING_BITS && !early.is_empty() { early } else { usual };
        let not_z = ring[turn % ring.len()];
        c.cx(above(&x, 1), above(&y, 1));
        c.cx(y(k), not_z);
        c.ccx(y(k), e(k), above(&x, 2));
        c.cx(e(k), not_z);
        c.cx(not_z, above(&x, 1));
        c.ccx(x(k), not_z, above(&y, 1));
        c.ccx(x(k), y(k), above(&e, 3));
        c.cx(y(k), e(k));
        c.cx(e(k), not_z);
    }
    c.cx(y(0), e(0));

    c.steps.reverse();
    c.complemented = Some((0..3 * word).map(|wire| wire >= 2 * word).collect());
    c
}
