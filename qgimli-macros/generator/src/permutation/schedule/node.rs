//! What the scheduler knows of an operation. A track is a wire or a feedback bit.

use qgimli_core::Op;

use crate::permutation::step::{Promise, Step};

/// How an operation acts on one track. Two operations commute if they agree on every track that
/// they share, and that is not `Other`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Diagonal in the Z basis: a control or a phase.
    Reads,
    /// Diagonal in the X basis: a target.
    Flips,
    Other,
}

impl Action {
    #[inline(always)]
    pub fn commutes_with(self, other: Self) -> bool {
        (self as u8 == other as u8) & (self as u8 != Self::Other as u8)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub tracks: [u32; 3],
    pub actions: [Action; 3],
    pub length: u8,
    /// Whether its layers count before all others: a T gate, or a Toffoli if so asked.
    pub is_costly: bool,
    /// Whether it is the H that puts a gadget's target into superposition.
    pub opens: bool,
}

impl Node {
    pub fn tracks(&self) -> &[u32] {
        &self.tracks[..self.length as usize]
    }

    pub fn of_op(op: Op, qubits: usize) -> Self {
        use Action::{Flips, Other, Reads};

        let ([a, b, c], mut length) = op.wire_array();
        let mut tracks = [a as u32, b as u32, c as u32];
        if let Some(bit) = op.feedback_bit() {
            tracks[length] = qubits as u32 + bit;
            length += 1;
        }
        let actions = match op {
            Op::X(_) => [Flips; 3],
            Op::Cx(..) => [Reads, Flips, Other],
            Op::Ccx(..) => [Reads, Reads, Flips],
            Op::S(_) | Op::Sdg(_) | Op::T(_) | Op::Tdg(_) | Op::Z(_) | Op::Cz(..) => [Reads; 3],
            Op::CzIf { .. } => [Reads; 3],
            // The feedback bit is the last track.
            Op::If(_) => match op.unconditional() {
                Op::Z(_) => [Reads; 3],
                Op::X(_) => [Flips, Reads, Other],
                Op::Cx(..) => [Reads, Flips, Reads],
                _ => [Other; 3],
            },
            _ => [Other; 3],
        };
        Self {
            tracks,
            actions,
            length: length as u8,
            is_costly: matches!(op, Op::T(_) | Op::Tdg(_)),
            opens: false,
        }
    }

    /// The tracks of the feedback bits start at `first_bit`.
    pub fn of_ops(ops: &[Op], first_bit: usize, qubits: usize) -> Vec<Self> {
        let mut is_open = vec![false; qubits];
        let node = |&op: &Op| {
            let mut node = Self::of_op(op, first_bit);
            match op {
                Op::H(wire) => {
                    is_open[wire as usize] ^= true;
                    node.opens = is_open[wire as usize];
                }
                Op::Measure { wire, .. } => is_open[wire as usize] = false,
                // A mask has had an H too, but it holds data: gadgets read it, and outcomes flip it.
                Op::Cx(mask, target) if is_open[target as usize] => is_open[mask as usize] = false,
                Op::If(_) if let Op::X(mask) = op.unconditional() => is_open[mask as usize] = false,
                // Passing other gates here would tie the gadgets of different rounds together.
                Op::Cx(control, _) if is_open[control as usize] => node.actions[1] = Action::Other,
                _ => {}
            }
            node
        };
        ops.iter().map(node).collect()
    }

    pub fn of_step(step: Step, toffolis_first: bool) -> Self {
        let mut node = Self::of_op(step.op(), 0);
        node.is_costly = toffolis_first && node.length == 3;
        // A promise holds only while the Toffoli keeps its place on its target.
        if step.promise != Promise::Exact {
            node.actions[2] = Action::Other;
        }
        node
    }
}
