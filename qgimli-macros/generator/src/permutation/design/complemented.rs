//! Holds some bits complemented, so that a Toffoli also adds the linear terms that are wanted.
//!
//! With z complemented, the Toffoli into y gives x·z ⊕ x, which is the OR but for z. The sweep
//! then takes two and a half layers per bit, not three. X gates stand only between rounds.

use super::SpBox;
use super::sp_box::Bit;

const PLAIN: [bool; 3] = [false; 3];
const ONLY_Z: [bool; 3] = [false, false, true];

pub(super) fn in_place(word: usize) -> SpBox {
    build(&vec![ONLY_Z; word], &vec![PLAIN; word])
}

/// The pattern was found by search for blocks of 8. Next to a cut, the X gates cost more than they save.
pub(super) fn in_blocks(fresh: &[[bool; 3]], block: usize) -> SpBox {
    let pattern = |k: usize| match k % block {
        0 => [true, false, false],
        1 => [false, true, true],
        place if place + 3 < block => ONLY_Z,
        _ => PLAIN,
    };
    build(&(0..fresh.len()).map(pattern).collect::<Vec<_>>(), fresh)
}

/// Both slices say something of x, y and z, for each bit.
fn build(complemented: &[[bool; 3]], fresh: &[[bool; 3]]) -> SpBox {
    let of = |k: usize| complemented.get(k).copied().unwrap_or(PLAIN);
    let mut sp_box =
        SpBox::build(fresh.len(), |c, k| bit(c, k, fresh[k], [1, 2, 3].map(|ahead| of(k + ahead))));
    sp_box.complemented =
        Some((0..3).flat_map(|n| complemented.iter().map(move |bit| bit[n])).collect());
    sp_box
}

/// A Toffoli on a and b adds a too if b is complemented. A CX then adds or removes what differs.
fn bit(c: &mut SpBox, k: usize, fresh: [bool; 3], [one, two, three]: [[bool; 3]; 3]) {
    let [x, y, z] = c.words();
    let only = |is_needed: bool, bit: Bit| bit.filter(|_| is_needed);
    let [new_x, new_y, new_z] = [(x(k), fresh[0]), (y(k), fresh[1]), (z(k), fresh[2])]
        .map(|(old, is_fresh)| if is_fresh { c.fresh_output(old) } else { old });
    // In place, y takes x_k ⊕ z_k+1 from the half-updated x_k.
    let x_goes_first = !fresh[0];

    c.cx(only(x_goes_first, z(k + 1)), new_x);
    c.cx(only(fresh[2], z(k)), new_z);
    c.cx(y(k), new_z);
    c.cx(only(fresh[1], y(k)), new_y);
    c.ccx(x(k + 1), z(k + 1), new_y);
    c.cx(only(one[0] == x_goes_first, z(k + 1)), new_y);
    c.cx(only(three[1], x(k + 3)), new_z);
    c.cx(only(three[0], y(k + 3)), new_z);
    c.cx(only(!one[2], x(k + 1)), new_y);
    c.cx(x(k), new_y);
    c.ccx(x(k + 3), y(k + 3), new_z);
    c.ccx(y(k + 2), z(k + 2), new_x);
    c.cx(only(fresh[0], x(k)), new_x);
    c.cx(only(two[2], y(k + 2)), new_x);
    c.cx(only(two[1], z(k + 2)), new_x);
    c.cx(only(!x_goes_first, z(k + 1)), new_x);
}
