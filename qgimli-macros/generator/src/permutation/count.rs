//! Counts a circuit's operations and depths, and sorts them by layer.

use qgimli_core::{Op, Paths, Resources};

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
        let on_bit = op.feedback_bit().map(|bit| {
            self.on_bit.resize(self.on_bit.len().max(bit as usize + 1), Paths::default());
            &mut self.on_bit[bit as usize]
        });
        Paths::extend(op, &mut self.on_wire, on_bit)
    }
}

/// The resources of `ops`, whose wires are all below `qubits`.
pub fn count(qubits: usize, ops: impl Iterator<Item = Op>) -> Resources {
    let mut total = Resources::default();
    total.qubits = qubits;
    let mut frontier = Frontier::new(qubits);
    for op in ops {
        total.add(op, frontier.extend(op));
    }
    total
}

/// Puts each gate in the first layer that its wires and its feedback bit allow. There are as many layers as the depth.
/// Returns where each ends.
pub fn sort_by_layer<G: Copy + Into<Op>>(qubits: usize, gates: &mut Vec<G>) -> Vec<u32> {
    let mut frontier = Frontier::new(qubits);
    let mut layers: Vec<Vec<G>> = Vec::new();
    for gate in gates.drain(..) {
        let layer = frontier.extend(gate.into()).gates as usize;
        layers.resize_with(layers.len().max(layer), Vec::new);
        layers[layer - 1].push(gate);
    }
    let add = |layer| {
        gates.extend(layer);
        gates.len() as u32
    };
    layers.into_iter().map(add).collect()
}
