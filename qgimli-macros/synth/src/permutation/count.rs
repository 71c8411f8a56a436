//! Counts a circuit's operations and depths.

use qgimli_core::{Op, Resources};

/// The longest paths that end on a wire or a feedback bit.
#[derive(Clone, Copy, Default)]
struct Paths {
    gates: usize,
    toffolis: usize,
    t_gates: usize,
}

impl Paths {
    fn join(&mut self, other: Self) {
        self.gates = self.gates.max(other.gates);
        self.toffolis = self.toffolis.max(other.toffolis);
        self.t_gates = self.t_gates.max(other.t_gates);
    }
}

/// The resources of `ops`, whose wires are all below `qubits`.
pub(crate) fn count(qubits: usize, ops: impl Iterator<Item = Op>) -> Resources {
    let mut total = Resources::default();
    let mut on_wire = vec![Paths::default(); qubits];
    let mut on_bit = Vec::new();
    let mut longest = Paths::default();
    for op in ops {
        let (wires, length) = op.wire_array();
        let wires = &wires[..length];
        // A feedback bit orders its operations as a wire does, also when it is reused.
        let bit = op.feedback_bit().map(|bit| bit as usize);
        let mut paths = Paths::default();
        if let Some(bit) = bit {
            on_bit.resize(on_bit.len().max(bit + 1), Paths::default());
            paths = on_bit[bit];
        }
        for &wire in wires {
            paths.join(on_wire[wire as usize]);
        }
        paths.gates += 1;
        paths.toffolis += usize::from(matches!(op, Op::Ccx(..)));
        paths.t_gates += usize::from(matches!(op, Op::T(_) | Op::Tdg(_)));
        for &wire in wires {
            on_wire[wire as usize] = paths;
        }
        if let Some(bit) = bit {
            on_bit[bit] = paths;
        }
        longest.join(paths);
        tally(&mut total, op);
    }
    total.qubits = qubits;
    total.depth = longest.gates;
    total.toffoli_depth = longest.toffolis;
    total.t_depth = longest.t_gates;
    total
}

fn tally(total: &mut Resources, op: Op) {
    total.gates += 1;
    *match op {
        Op::X(_) => &mut total.x,
        Op::Cx(..) => &mut total.cx,
        Op::Ccx(..) => &mut total.ccx,
        Op::Swap(..) => &mut total.swap,
        Op::H(_) => &mut total.h,
        Op::S(_) | Op::Sdg(_) => &mut total.s,
        Op::T(_) | Op::Tdg(_) => &mut total.t,
        Op::CzIf { .. } => &mut total.cz,
        Op::Measure { .. } | Op::Readout { .. } => &mut total.measure,
        Op::Reset(_) => &mut total.reset,
        _ => unreachable!("`{op}` has no field in `Resources`"),
    } += 1;
}
