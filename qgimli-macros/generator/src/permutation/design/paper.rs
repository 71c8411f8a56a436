//! Schlieper's T_k, gate for gate. It must never change.

use super::{DesignRules, SpBox};

pub(super) const RULES: DesignRules = DesignRules {
    build: |parameters, _| SpBox::build(parameters.word() as usize, bit),
    is_fixed: true,
    has_blocks: false,
};

/// Updates bit `k` of x, y and z. A gate with a control past the end of the word is dropped.
fn bit(c: &mut SpBox, k: usize) {
    let [x, y, z] = c.words();

    // z'_k = z_k ⊕ y_k ⊕ x_k+3 · y_k+3
    c.cx(y(k), z(k));
    c.ccx(x(k + 3), y(k + 3), z(k));

    // y'_k = y_k ⊕ x_k ⊕ (x_k+1 ∨ z_k+1), with the OR by De Morgan's law
    c.cx(x(k), y(k));
    if k + 1 < c.word {
        c.not(x(k + 1));
        c.not(z(k + 1));
        c.ccx(x(k + 1), z(k + 1), y(k));
        c.not(y(k));
        c.not(x(k + 1));
        c.not(z(k + 1));
    }

    // x'_k = x_k ⊕ z_k+1 ⊕ y_k+2 · z_k+2
    // The paper's figure draws these two the other way round; this order gives its Table 1.
    c.cx(z(k + 1), x(k));
    c.ccx(y(k + 2), z(k + 2), x(k));
}
