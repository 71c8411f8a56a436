//! In place without X gates, by a ∨ b = a ⊕ b ⊕ ab.

use qgimli_core::Basis;

use super::{SpBox, keeps_toffolis_whole};

pub(super) fn bit_for(basis: Basis) -> fn(&mut SpBox, usize) {
    if keeps_toffolis_whole(basis) { bit } else { bit_for_clifford_t }
}

/// Four CX and three Toffolis: y_k takes x_k ⊕ z_k+1 in one gate, from the half-updated x_k.
fn bit(c: &mut SpBox, k: usize) {
    let [x, y, z] = c.words();

    c.cx(y(k), z(k));
    c.cx(z(k + 1), x(k));
    c.cx(x(k + 1), y(k));
    c.ccx(x(k + 1), z(k + 1), y(k));
    c.cx(x(k), y(k));
    c.ccx(y(k + 2), z(k + 2), x(k));
    c.ccx(x(k + 3), y(k + 3), z(k));
}

/// A fifth CX leaves one Toffoli per bit on the longest path, which pays once Toffolis are deep.
fn bit_for_clifford_t(c: &mut SpBox, k: usize) {
    let [x, y, z] = c.words();

    c.cx(y(k), z(k));
    c.cx(x(k), y(k));
    c.cx(z(k + 1), y(k));
    c.cx(x(k + 1), y(k));
    c.ccx(x(k + 1), z(k + 1), y(k));
    c.cx(z(k + 1), x(k));
    c.ccx(y(k + 2), z(k + 2), x(k));
    c.ccx(x(k + 3), y(k + 3), z(k));
}
