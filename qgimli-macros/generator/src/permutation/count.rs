//! Counts a circuit's operations and depths.

use qgimli_core::{Op, Resources};

/// The longest paths that end on a wire or a feedback bit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Paths {
    gates: u32,
    toffolis: u32,
    t_gates: u32,
    measurements: u32,
}

impl Paths {
    pub fn join(&mut self, other: Self) {
        self.gates = self.gates.max(other.gates);
        self.toffolis = self.toffolis.max(other.toffolis);
        self.t_gates = self.t_gates.max(other.t_gates);
        self.measurements = self.measurements.max(other.measurements);
    }

    #[cfg(feature = "clifford-t")]
    pub fn without_measurements(self) -> Self {
        Self { measurements: 0, ..self }
    }

    /// Whether these paths and then `others` are no longer than `longest`.
    #[cfg(feature = "clifford-t")]
    pub fn fits_with(self, others: Self, longest: Self) -> bool {
        self.gates + others.gates <= longest.gates
            && self.toffolis + others.toffolis <= longest.toffolis
            && self.t_gates + others.t_gates <= longest.t_gates
            && self.measurements + others.measurements <= longest.measurements
    }
}

/// The longest paths so far, on every wire and feedback bit.
pub(crate) struct Frontier {
    on_wire: Vec<Paths>,
    on_bit: Vec<Paths>,
}

impl Frontier {
    pub fn new(qubits: usize) -> Self {
        Self { on_wire: vec![Paths::default(); qubits], on_bit: Vec::new() }
    }

    /// Adds `op`, and returns the longest paths that end with it.
    #[inline(always)]
    pub fn extend(&mut self, op: Op) -> Paths {
        // Branches on the number of wires are unpredictable, so the first stands in for any missing.
        let ([a, b, c], length) = op.wire_array();
        let wires = [a, if length > 1 { b } else { a }, if length > 2 { c } else { a }];
        // A feedback bit orders its operations as a wire does, also when it is reused.
        let bit = op.feedback_bit().map(|bit| bit as usize);
        let mut paths = Paths::default();
        if let Some(bit) = bit {
            self.on_bit.resize(self.on_bit.len().max(bit + 1), Paths::default());
            paths = self.on_bit[bit];
        }
        for wire in wires {
            paths.join(self.on_wire[wire as usize]);
        }
        paths.gates += 1;
        let op = op.unconditional();
        paths.toffolis += u32::from(matches!(op, Op::Ccx(..) | Op::Ccz(..)));
        paths.t_gates += u32::from(matches!(op, Op::T(_) | Op::Tdg(_)));
        paths.measurements += u32::from(matches!(op, Op::Measure { .. } | Op::Readout { .. }));
        for wire in wires {
            self.on_wire[wire as usize] = paths;
        }
        if let Some(bit) = bit {
            self.on_bit[bit] = paths;
        }
        paths
    }
}

/// The resources of `ops`, whose wires are all below `qubits`.
pub fn count(qubits: usize, ops: impl Iterator<Item = Op>) -> Resources {
    let mut total = Resources::default();
    let (mut frontier, mut longest) = (Frontier::new(qubits), Paths::default());
    for op in ops {
        longest.join(frontier.extend(op));
        tally(&mut total, op);
    }
    total.qubits = qubits;
    total.depth = longest.gates as usize;
    total.toffoli_depth = longest.toffolis as usize;
    total.t_depth = longest.t_gates as usize;
    total.measurement_depth = longest.measurements as usize;
    total
}

fn tally(total: &mut Resources, op: Op) {
    total.gates += 1;
    *match op.unconditional() {
        Op::X(_) => &mut total.x,
        Op::Cx(..) => &mut total.cx,
        Op::Ccx(..) | Op::Ccz(..) => &mut total.ccx,
        Op::Swap(..) => &mut total.swap,
        Op::H(_) => &mut total.h,
        Op::S(_) | Op::Sdg(_) => &mut total.s,
        Op::T(_) | Op::Tdg(_) => &mut total.t,
        Op::Z(_) => &mut total.z,
        Op::Y(_) => &mut total.y,
        Op::Cz(..) => &mut total.cz,
        Op::Measure { .. } | Op::Readout { .. } => &mut total.measure,
        Op::Reset(_) => &mut total.reset,
        _ => unreachable!("`{op}` has no field in `Resources`"),
    } += 1;
}
