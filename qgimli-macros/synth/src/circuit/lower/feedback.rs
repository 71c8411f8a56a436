//! Reuses feedback bits. Each is a register in OpenQASM, and toolkits choke on thousands.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use qgimli_core::Op;

use crate::permutation::count::{Frontier, Paths};

/// Renumbers the bits of `ops`, in which each measurement has a bit of its own and one CZ. A
/// measurement takes over a bit only if it can wait for that bit's CZ without adding any depth.
pub(super) fn reuse_bits(qubits: usize, ops: &mut [Op]) {
    let (mut backwards, mut longest) = (Frontier::new(qubits), Paths::default());
    let mut onwards = Vec::new();
    for &op in ops.iter().rev() {
        let paths = backwards.extend(op);
        longest.join(paths);
        if let Op::Measure { .. } = op {
            onwards.push(paths);
        }
    }

    let mut forwards = Frontier::new(qubits);
    let mut renamed = vec![0; onwards.len()];
    let mut free: BinaryHeap<Reverse<(Paths, u32)>> = BinaryHeap::new();
    let mut bits = 0;
    for op in ops {
        match op {
            Op::Measure { bit, .. } => {
                let ahead = onwards.pop().unwrap_or_default();
                let fits =
                    |Reverse((behind, _)): &Reverse<(Paths, u32)>| behind.fits_with(ahead, longest);
                let reused = if free.peek().is_some_and(fits) { free.pop() } else { None };
                let new = reused.map_or(bits, |Reverse((_, reused))| reused);
                bits = bits.max(new + 1);
                renamed[std::mem::replace(bit, new) as usize] = new;
            }
            Op::CzIf { bit, .. } => *bit = renamed[*bit as usize],
            _ => {}
        }
        let paths = forwards.extend(*op);
        if let Op::CzIf { bit, .. } = *op {
            free.push(Reverse((paths, bit)));
        }
    }
}
