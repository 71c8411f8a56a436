//! In place without X gates, by a ∨ b = a ⊕ b ⊕ ab.

use qgimli_core::Basis;

use super::SpBox;

pub(super) fn bit_for(basis: Basis) -> fn(&mut SpBox, usize) {
    match basis {
        Basis::Folded => bit_for_clifford_t::<true>,
        Basis::Measured => bit_for_clifford_t::<false>,
        _ => bit,
    }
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
/// Adding x_k+1 before the Toffoli gives less T-depth; adding it after, less depth.
fn bit_for_clifford_t<const X_FIRST: bool>(c: &mut SpBox, k: usize) {
    let [x, y, z] = c.words();

    c.cx(y(k), z(k));
    c.cx(x(k), y(k));
    c.cx(z(k + 1), y(k));
    if X_FIRST {
        c.cx(x(k + 1), y(k));
    }
    c.ccx(x(k + 1), z(k + 1), y(k));
    if !X_FIRST {
        c.cx(x(k + 1), y(k));
    }
    c.cx(z(k + 1), x(k));
    c.ccx(y(k + 2), z(k + 2), x(k));
    c.ccx(x(k + 3), y(k + 3), z(k));
}
