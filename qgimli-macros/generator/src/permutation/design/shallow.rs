//! Spends fresh wires to cut the chain that runs through a word.
//!
//! In place, a bit cannot be overwritten until the bits before it have read it. A bit whose new
//! value goes to a fresh wire waits for no reader, and its old wire stays behind, dirty.

use qgimli_core::Parameters;

use super::sp_box::Bit;
use super::{DesignRules, Order, Recipe, SpBox, compact, complemented};

pub(super) const RULES: DesignRules =
    DesignRules { build: sp_box, is_fixed: false, has_blocks: true };

/// Whether x, y and z take a fresh wire in the last bit of a block, and in the two before it.
/// These six are the bits that read across the cut.
const FRESH_BEFORE_CUT: [[bool; 3]; 3] =
    [[true, true, true], [true, false, true], [false, false, true]];

fn sp_box(parameters: &Parameters, recipe: Recipe) -> SpBox {
    let (word, block) = (parameters.word() as usize, parameters.block().unwrap_or(1) as usize);
    if recipe.order == Order::Copied {
        return with_copies(word, recipe.is_lowered());
    }
    if block == 1 && recipe.is_lowered() {
        return ands_first(word);
    }
    let mut fresh = vec![[block == 1; 3]; word];
    // Blocks end at multiples of `block`, which lines them up best with Gimli's rotations.
    // With complemented bits, one bit earlier does better.
    let earlier = usize::from(recipe.order == Order::Complemented);
    for last in (block..word).step_by(block).map(|end| end - earlier) {
        for (bit, pattern) in fresh[..=last].iter_mut().rev().zip(FRESH_BEFORE_CUT) {
            *bit = [0, 1, 2].map(|n| bit[n] || pattern[n]);
        }
    }
    if recipe.order == Order::Complemented {
        return complemented::in_blocks(&fresh, block);
    }
    SpBox::build(word, |c, k| match fresh[k] {
        [false, false, false] => compact::bit_for(recipe.order)(c, k),
        fresh => bit(c, k, fresh, recipe.is_lowered()),
    })
}

fn bit(c: &mut SpBox, k: usize, fresh: [bool; 3], lowered: bool) {
    let [x, y, z] = c.words();
    let [fresh_x, fresh_y, fresh_z] = fresh;
    let new_x = if fresh_x { c.fresh_output(x(k)) } else { x(k) };
    let new_y = if fresh_y { c.fresh_output(y(k)) } else { y(k) };
    let new_z = if fresh_z { c.fresh_output(z(k)) } else { z(k) };

    // In Clifford+T a Toffoli is cheaper as the first gate on its wire. As a Toffoli it is better
    // left free to move.
    let toffoli = |fresh: bool| if fresh && lowered { SpBox::and } else { SpBox::ccx };

    toffoli(fresh_z)(c, x(k + 3), y(k + 3), new_z);
    if fresh_z {
        c.cx(z(k), new_z);
    }
    c.cx(y(k), new_z);

    toffoli(fresh_y)(c, x(k + 1), z(k + 1), new_y);
    c.cx(x(k + 1), new_y);
    if fresh_y {
        c.cx(y(k), new_y);
    }

    // Reading x_k ⊕ z_k+1 from the new x saves a gate, but makes that x wait for the new y.
    let y_reads_new_x = !lowered && fresh_x == fresh_y;
    if !y_reads_new_x {
        c.cx(x(k), new_y);
        c.cx(z(k + 1), new_y);
        toffoli(fresh_x)(c, y(k + 2), z(k + 2), new_x);
    }
    if fresh_x {
        c.cx(x(k), new_x);
    }
    c.cx(z(k + 1), new_x);
    if y_reads_new_x {
        c.cx(new_x, new_y);
        c.ccx(y(k + 2), z(k + 2), new_x);
    }
}

/// Every bit to a fresh wire. The three ANDs that read one bit stand together, each with a
/// different first control, so that `measured` can fit them in two T layers.
fn ands_first(word: usize) -> SpBox {
    let mut c = SpBox::new(word);
    let [x, y, z] = c.words();
    let new: Vec<_> =
        (0..word).map(|k| [x(k), y(k), z(k)].map(|old| c.fresh_output(old))).collect();
    for k in (0..word).rev() {
        let before = |distance: usize, n: usize| new[k.checked_sub(distance)?][n];
        c.and(x(k), y(k), before(3, 2));
        c.and(y(k), z(k), before(2, 0));
        c.and(z(k), x(k), before(1, 1));

        // The ANDs into this bit came from later bits, which are done.
        linear_terms(&mut c, k, new[k], false);
    }
    c
}

/// Every bit to a fresh wire. A bit that is in two products gives the second a copy, so all
/// Toffolis of a round share one layer.
fn with_copies(word: usize, lowered: bool) -> SpBox {
    let mut c = SpBox::new(word);
    let [x, y, z] = c.words();
    let new: Vec<_> =
        (0..word).map(|k| [x(k), y(k), z(k)].map(|old| c.fresh_output(old))).collect();
    let mut copy = |bit: Bit, is_needed: bool| if is_needed { c.copy(bit) } else { bit };
    let second: Vec<_> =
        (0..word).map(|k| [copy(x(k), k >= 3), copy(y(k), k >= 3), copy(z(k), k >= 2)]).collect();
    let copying = c.steps.clone();
    // An AND must be the first gate on its wire, and a Toffoli need not.
    if !lowered {
        (0..word).for_each(|k| linear_terms(&mut c, k, new[k], true));
    }

    let toffoli = if lowered { SpBox::and } else { SpBox::ccx };
    for (k, &[second_x, second_y, second_z]) in second.iter().enumerate() {
        let before = |distance: usize, n: usize| new[k.checked_sub(distance)?][n];
        toffoli(&mut c, x(k), second_y, before(3, 2));
        toffoli(&mut c, y(k), second_z, before(2, 0));
        toffoli(&mut c, z(k), second_x, before(1, 1));
    }
    c.steps.extend(copying);
    if lowered {
        (0..word).for_each(|k| linear_terms(&mut c, k, new[k], false));
    }
    c
}

/// Until the products come, the new x is x_k ⊕ z_k+1, which y can take with one gate.
fn linear_terms(c: &mut SpBox, k: usize, [new_x, new_y, new_z]: [Bit; 3], before_products: bool) {
    let [x, y, z] = c.words();
    let [first, second] = if before_products { [new_x, None] } else { [x(k), z(k + 1)] };
    for (control, target) in [
        (x(k), new_x),
        (z(k + 1), new_x),
        (y(k), new_y),
        (first, new_y),
        (x(k + 1), new_y),
        (second, new_y),
        (z(k), new_z),
        (y(k), new_z),
    ] {
        c.cx(control, target);
    }
}
