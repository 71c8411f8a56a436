//! In place without X gates, by a ∨ b = a ⊕ b ⊕ ab.

use qgimli_core::Parameters;

use super::{DesignRules, Order, Recipe, SpBox, complemented};

pub(super) const RULES: DesignRules =
    DesignRules { build: sp_box, is_fixed: false, has_blocks: false };

fn sp_box(parameters: &Parameters, recipe: Recipe) -> SpBox {
    let word = parameters.word() as usize;
    match recipe.order {
        Order::Complemented => complemented::in_place(word),
        order => SpBox::build(word, bit_for(order)),
    }
}

pub(super) fn bit_for(order: Order) -> fn(&mut SpBox, usize) {
    match order {
        Order::Folded => bit_to_fold,
        Order::Measured => bit_to_measure,
        Order::MeasuredBackwards => bit_to_measure_backwards,
        Order::Mirrored => bit_to_mirror,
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

// The orders for Clifford+T were found by search, for low depth and T-depth. Most spend a fifth
// CX, which takes Toffolis off the longest path.

fn bit_to_fold(c: &mut SpBox, k: usize) {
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

fn bit_to_measure(c: &mut SpBox, k: usize) {
    let [x, y, z] = c.words();

    c.cx(y(k), z(k));
    c.ccx(y(k + 3), x(k + 3), z(k));
    c.cx(x(k), y(k));
    c.ccx(z(k + 2), y(k + 2), x(k));
    c.ccx(x(k + 1), z(k + 1), y(k));
    c.cx(x(k + 1), y(k));
    c.cx(z(k + 1), x(k));
    c.cx(z(k + 1), y(k));
}

fn bit_to_measure_backwards(c: &mut SpBox, k: usize) {
    let [x, y, z] = c.words();

    c.cx(y(k), z(k));
    c.cx(z(k + 1), x(k));
    c.cx(x(k), y(k));
    c.cx(x(k + 1), y(k));
    c.ccx(z(k + 1), x(k + 1), y(k));
    c.ccx(x(k + 3), y(k + 3), z(k));
    c.ccx(y(k + 2), z(k + 2), x(k));
}

fn bit_to_mirror(c: &mut SpBox, k: usize) {
    let [x, y, z] = c.words();

    c.cx(y(k), z(k));
    c.cx(x(k), y(k));
    c.ccx(x(k + 3), y(k + 3), z(k));
    c.cx(z(k + 1), y(k));
    c.cx(z(k + 1), x(k));
    c.ccx(x(k + 1), z(k + 1), y(k));
    c.ccx(z(k + 2), y(k + 2), x(k));
    c.cx(x(k + 1), y(k));
}
