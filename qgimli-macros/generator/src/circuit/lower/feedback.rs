//! Reuses feedback bits. Each is a register in OpenQASM, and toolkits choke on thousands.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use qgimli_core::{Op, Paths};

use crate::permutation::count::Frontier;
use crate::permutation::schedule::Purpose;

/// Renumbers the bits of `ops`, in which each measurement has a bit of its own. A measurement
/// takes over a bit only if it can wait for that bit's last use without adding any depth.
pub fn reuse_bits(qubits: usize, ops: &mut [Op], purpose: Purpose) {
    // A fixed design keeps the numbers that it had before measurement depth was counted.
    let counted = |paths: Paths| {
        if purpose == Purpose::RunningUnchanged {
            Paths { measurements: 0, ..paths }
        } else {
            paths
        }
    };
    let (mut backwards, mut longest) = (Frontier::new(qubits), Paths::default());
    let mut onwards = Vec::new();
    for &op in ops.iter().rev() {
        let paths = counted(backwards.extend(op));
        longest.join(paths);
        if let Op::Measure { .. } = op {
            onwards.push(paths);
        }
    }

    let mut forwards = Frontier::new(qubits);
    let mut free: BinaryHeap<Reverse<(Paths, u32)>> = BinaryHeap::new();
    let (mut renamed, last_uses, mut bits) = (vec![0; onwards.len()], last_uses(ops), 0);
    for (place, op) in ops.iter_mut().enumerate() {
        let old = op.feedback_bit().map(|bit| bit as usize);
        if let Op::Measure { bit, .. } = *op {
            let ahead = onwards.pop().unwrap_or_default();
            let fits =
                |Reverse((behind, _)): &Reverse<(Paths, u32)>| fit_within(*behind, ahead, longest);
            let reused = if free.peek().is_some_and(fits) { free.pop() } else { None };
            renamed[bit as usize] = reused.map_or(bits, |Reverse((_, reused))| reused);
            bits = bits.max(renamed[bit as usize] + 1);
        }
        *op = old.map_or(*op, |old| with_bit(*op, renamed[old]));
        let paths = counted(forwards.extend(*op));
        free.extend(
            old.filter(|&old| last_uses[old] == place).map(|old| Reverse((paths, renamed[old]))),
        );
    }
}

/// Whether the paths `behind` and then those `ahead` are no longer than `longest`.
fn fit_within(behind: Paths, ahead: Paths, longest: Paths) -> bool {
    behind.gates + ahead.gates <= longest.gates
        && behind.toffolis + ahead.toffolis <= longest.toffolis
        && behind.t_gates + ahead.t_gates <= longest.t_gates
        && behind.measurements + ahead.measurements <= longest.measurements
}

/// For each feedback bit, the last operation that has it.
pub fn last_uses(ops: &[Op]) -> Vec<usize> {
    let mut last = Vec::new();
    for (place, op) in ops.iter().enumerate() {
        if let Some(bit) = op.feedback_bit().map(|bit| bit as usize) {
            last.resize(last.len().max(bit + 1), 0);
            last[bit] = place;
        }
    }
    last
}

/// The same operation on another feedback bit.
pub fn with_bit(op: Op, bit: u32) -> Op {
    match (op, op.condition()) {
        (Op::Measure { wire, .. }, _) => Op::Measure { wire, bit },
        (_, Some((_, value))) => op.unconditional().when(bit, value).unwrap_or(op),
        _ => op,
    }
}
