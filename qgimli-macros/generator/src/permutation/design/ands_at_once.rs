//! For oracles in `measured`: a round takes eight layers forwards and five backwards.
//!
//! An AND reads its controls in the order p, q, p. With a copy c of z, the three ANDs of a bit never
//! read one wire in the same layer, and all other gates fit between their reads. The copy becomes the
//! new z, and the old z stays as garbage beside the ANDs.
//!
//! ```text
//! layer  forwards                    backwards
//! 0      the ANDs read z, x and y    x ^= z·y, y ^= x·¬c
//! 1      c ^= z                      y ^= x, c ^= y·x
//! 2      they read y, c and x        x ^= z, c ^= y
//! 3      c ^= y                      the phases of z·y and x·¬c are repaired
//! 4      they read z, x and y        that of y·x is repaired, c ^= z
//! 5      x ^= z
//! 6      y ^= x
//! 7      each AND is added to its bit
//! ```

use super::SpBox;

pub(super) fn sp_box(word: usize) -> SpBox {
    let mut c = SpBox::new(word);
    let [x, y, z] = c.words();
    // No AND reads the most significant bit, so that needs no copy.
    let copies =
        Vec::from_iter((0..word).map(|k| if k == 0 { z(0) } else { c.fresh_output(z(k)) }));
    let mut sums = Vec::new();
    for k in 3..word {
        let product = c.garbage();
        c.and(y(k), x(k), product);
        sums.push((product, copies[k - 3]));
    }
    for k in 2..word {
        let product = c.garbage();
        c.and(z(k), y(k), product);
        sums.push((product, x(k - 2)));
    }
    (1..word).for_each(|k| c.cx(z(k), copies[k]));
    for (k, &copy) in copies.iter().enumerate().skip(1) {
        // The lowering absorbs the two X gates.
        let product = c.garbage();
        c.not(copy);
        c.and(x(k), copy, product);
        c.not(copy);
        sums.push((product, y(k - 1)));
    }
    (0..word).for_each(|k| c.cx(y(k), copies[k]));
    (0..word).for_each(|k| c.cx(z(k + 1), x(k)));
    (0..word).for_each(|k| c.cx(x(k), y(k)));
    sums.into_iter().for_each(|(product, bit)| c.cx(product, bit));
    c
}
