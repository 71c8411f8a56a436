//! A router brings a conditional gate's wires together by swaps under the same condition, and undoes them.

use qgimli_core::{Op, Wire};
use rustc_hash::FxHashMap;

/// If `ops` start with a swap under a condition, and later ones under it bring every wire back: the
/// gates between them, on the wires that they really act on. Also returns how many operations it has read.
pub fn without_swaps(ops: &[Op]) -> (Option<Vec<Op>>, usize) {
    let condition = ops[0].condition();
    // For each wire that has moved, where its value began.
    let mut origins: FxHashMap<Wire, Wire> = FxHashMap::default();
    let (mut gates, mut read) = (Vec::new(), 0);
    while ops.get(read).is_some_and(|op| op.condition() == condition) {
        let origin = |wire: Wire| origins.get(&wire).copied().unwrap_or(wire);
        match first_swap(&ops[read..]) {
            Some(([a, b], length)) => {
                for (wire, from) in [(a, origin(b)), (b, origin(a))] {
                    if wire == from {
                        origins.remove(&wire)
                    } else {
                        origins.insert(wire, from)
                    };
                }
                read += length;
            }
            None if read == 0 => break,
            None => {
                gates.push(ops[read].map_wires(origin));
                read += 1;
            }
        }
        if origins.is_empty() {
            return (Some(gates), read);
        }
    }
    (None, read)
}

/// The wires of a swap, or of three CX under one condition that make one, and the number of operations.
fn first_swap(ops: &[Op]) -> Option<([Wire; 2], usize)> {
    match (ops[0].unconditional(), ops) {
        (Op::Swap(a, b), _) => Some(([a, b], 1)),
        (Op::Cx(a, b), &[first, middle, last, ..]) => {
            let is_turned =
                middle.unconditional() == Op::Cx(b, a) && middle.condition() == first.condition();
            (is_turned && last == first).then_some(([a, b], 3))
        }
        _ => None,
    }
}
