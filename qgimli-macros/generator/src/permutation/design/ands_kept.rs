//! For oracles in `measured`: the state stays in place, and the ANDs are the only garbage.
//!
//! No bit waits for another, as all products are computed first. The way back has no T gate: it
//! undoes the CX gates, and clears each AND by a measurement that is off the state's path.

use super::SpBox;
use super::products::Product;
use crate::permutation::step::Promise;

pub(super) fn sp_box(word: usize) -> SpBox {
    let mut c = SpBox::new(word);
    let [x, y, z] = c.words();
    let mut sums = Vec::new();
    for (product, into) in Product::ALL.into_iter().zip([&y, &x, &z]) {
        for k in 0..word.saturating_sub(product as usize) {
            let wire = c.garbage();
            product.toffoli(&mut c, (k, wire), true, Promise::FreshTarget);
            sums.push((wire, into(k)));
        }
    }
    (0..word).for_each(|k| c.cx(z(k + 1), x(k)));
    (0..word).for_each(|k| c.cx(y(k), z(k)));
    (0..word).for_each(|k| c.cx(x(k), y(k)));
    sums.into_iter().for_each(|(product, bit)| c.cx(product, bit));
    c
}
