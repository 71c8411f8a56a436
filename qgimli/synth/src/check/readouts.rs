//! Measurements at the very end, which only read the result.

use qgimli_core::{Op, Wire};
use rustc_hash::FxHashSet;

/// The operations without the measurements that only read the result, and the wires of those. A
/// measurement is one of them if nothing but X uses its wire, and nothing tests its bit afterwards.
pub(super) fn without_readouts(ops: &[Op], qubits: usize) -> (Vec<Op>, Vec<Wire>) {
    let (mut is_used_later, mut tested_later) = (vec![false; qubits], FxHashSet::default());
    let mut read = Vec::new();
    let matters = |op: &Op| {
        let is_final = match *op {
            Op::Readout { wire, .. } => !is_used_later[wire as usize],
            Op::Measure { wire, bit } => {
                !tested_later.remove(&bit) && !is_used_later[wire as usize]
            }
            _ => false,
        };
        tested_later.extend(op.condition().map(|(bit, _)| bit));
        // An X after a measurement only changes which outcome means which value.
        let uses = !is_final && !matches!(op, Op::X(_));
        op.wires().for_each(|wire| is_used_later[wire as usize] |= uses);
        if is_final {
            read.extend(op.wires());
        }
        !is_final
    };
    let mut kept: Vec<Op> = ops.iter().rev().copied().filter(matters).collect();
    kept.reverse();
    (kept, read)
}
