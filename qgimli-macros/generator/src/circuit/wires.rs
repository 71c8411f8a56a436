//! Lists of wires.

use qgimli_core::Wire;

pub fn first_wires(count: usize) -> Vec<Wire> {
    (0..=Wire::MAX).take(count).collect()
}

/// Those of the first `count` wires that are in none of the lists.
pub fn others(count: usize, lists: &[&[Wire]]) -> Vec<Wire> {
    without(&first_wires(count), &lists.concat())
}

/// Keeps the order.
pub fn without(wires: &[Wire], removed: &[Wire]) -> Vec<Wire> {
    let removed = sorted(removed);
    wires.iter().copied().filter(|wire| removed.binary_search(wire).is_err()).collect()
}

/// The lowest wire that stands twice.
pub fn repeated(wires: &[Wire]) -> Option<Wire> {
    sorted(wires).windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
}

pub fn sorted(wires: &[Wire]) -> Vec<Wire> {
    let mut wires = wires.to_vec();
    wires.sort_unstable();
    wires
}

pub fn is_within(part: &[Wire], whole: &[Wire]) -> bool {
    without(part, whole).is_empty()
}

pub fn are_apart(some: &[Wire], others: &[Wire]) -> bool {
    without(some, others).len() == some.len()
}
