//! The ANDs first, then a sweep without a Toffoli. In place, clean, and for `measured` only.
//!
//! Every product reads old values, so it can go into a scratch wire long before its bit's turn. The
//! sweep adds it to that bit, and clears the wire by measurement while its controls are still old.
//! So no T gate lies on the chain through a word. Backwards that is not so, as the controls
//! appear one bit after another; but it still beats a sweep of Toffolis.

use qgimli_core::{Design, Minimize, Parameters};

use super::products::Product;
use super::sp_box::Bit;
use super::{And, Order, Recipe, SpBox};
use crate::permutation::step::Promise;

/// By the scratch wires of a column: how many take turns for each [`Product`]. More gain nothing.
const RINGS: [[u8; 3]; 9] = [
    [1, 1, 1],
    [2, 1, 1],
    [2, 2, 2],
    [3, 2, 2],
    [3, 3, 2],
    [3, 3, 3],
    [4, 3, 3],
    [4, 4, 4],
    [5, 4, 4],
];

/// Each AND is computed just before it is needed, on the next wire of its ring.
pub(super) fn in_rings(word: usize, sizes: [u8; 3]) -> SpBox {
    let mut c = SpBox::new(word);
    let rings = Product::ALL.map(|product| {
        let (ands, first) = (word.saturating_sub(product as usize), c.scratch);
        let size = ands.min(sizes[product as usize - 1].into());
        // The next round goes on where this one stops, so that the two can overlap.
        c.next_scratch.extend((0..size).map(|turn| first + (ands + turn) % size));
        Vec::from_iter((0..size).map(|_| c.scratch_wire()))
    });
    for k in 0..word {
        let wires = Product::ALL.map(|product| {
            let ring = &rings[product as usize - 1];
            let wire = product.read_for(k, &c).and_then(|_| ring[k % ring.len()])?;
            product.toffoli(&mut c, (k, Some(wire)), true, Promise::FreshTarget);
            Some(wire)
        });
        bit(&mut c, k, wires);
    }
    c
}

/// The ANDs for so many `bits` are computed together.
pub(super) fn in_batches(word: usize, bits: usize) -> SpBox {
    let (mut c, mut pool) = (SpBox::new(word), Vec::new());
    for batch in Vec::from_iter(0..word).chunks(bits) {
        let (mut wires, mut used) = (vec![[None; 3]; batch.len()], 0);
        // Those that read one bit stand together, so that they can share their T layers.
        for read in batch[0] + 1..word {
            for product in Product::ALL {
                let Some(k) = read.checked_sub(product as usize).filter(|k| batch.contains(k))
                else {
                    continue;
                };
                pool.extend((used == pool.len()).then(|| c.scratch_wire()));
                product.toffoli(&mut c, (k, pool[used]), false, Promise::FreshTarget);
                (wires[k - batch[0]][product as usize - 1], used) = (pool[used], used + 1);
            }
        }
        batch.iter().zip(wires).for_each(|(&k, wires)| bit(&mut c, k, wires));
    }
    c
}

/// Updates bit `k` in four layers, from the wires that hold its products.
fn bit(c: &mut SpBox, k: usize, [for_y, for_x, for_z]: [Bit; 3]) {
    let [x, y, z] = c.words();
    let clear = |c: &mut SpBox, product: Product, wire: Bit| {
        if wire.is_some() {
            product.toffoli(c, (k, wire), false, Promise::ClearsTarget);
        }
    };

    // The product passes through z, so that y need not wait for z to read it.
    c.cx(for_y, y(k));
    c.cx(for_y, z(k));
    c.cx(y(k), z(k));
    clear(c, Product::Y, for_y);

    c.cx(z(k + 1), x(k));
    c.cx(x(k), y(k));
    c.cx(for_x, x(k));
    clear(c, Product::X, for_x);

    c.cx(for_z, z(k));
    clear(c, Product::Z, for_z);
}

/// The widest sweeps that fit the variant's scratch wires, or else one for every twelve others.
pub(crate) fn sweeps(parameters: &Parameters) -> Vec<Recipe> {
    let word = parameters.word() as usize;
    let is_asked = parameters.minimize() != Minimize::Gates || parameters.scratch().is_some();
    if parameters.design() != Design::Compact || !is_asked {
        return Vec::new();
    }
    let wires = parameters.scratch().map_or(word, |scratch| scratch as usize) / 4;
    // The ANDs for the first so many bits, of one kind or of all.
    let of_kind = |bits: usize, kind: usize| bits.min(word.saturating_sub(kind + 1));
    let ands = |bits: usize| (0..3).map(|kind| of_kind(bits, kind)).sum::<usize>();

    let size = |ring: &[u8; 3]| (0..3).map(|kind| of_kind(ring[kind].into(), kind)).sum::<usize>();
    let ring = RINGS.into_iter().rfind(|ring| size(ring) <= wires);
    let bits =
        (1..word).map(|batches| (word - 1).div_ceil(batches)).find(|&bits| ands(bits) <= wires);
    let batches = bits.map(|bits| Order::Batches(bits as u8));
    let spread = batches.filter(|_| 3 * ands(word) <= wires);
    let all = [(ring.map(Order::Rings), And::Short), (batches, And::Flat), (spread, And::Spread)];
    all.into_iter().filter_map(|(order, and)| Some(order?.lowered(Some(and)))).collect()
}
