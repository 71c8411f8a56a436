//! An inverse returns wires to 0 only on what its forward circuit has left. This tells if that is so.

use qgimli_core::export::{End, Role};
use qgimli_core::{Gate, Wire};

use super::Circuit;
use crate::permutation::step::Step;

impl Circuit {
    /// Whether `part`, as `steps` on `wires`, can keep all that it promises after this circuit.
    pub(super) fn meets_conditions_of(&self, part: &Self, wires: &[Wire], steps: &[Step]) -> bool {
        let mut roles = part.roles(End::Input).into_iter().zip(&part.ends.after);
        if !roles.any(|(before, &after)| before != Role::Clean && after == Role::Clean) {
            return true;
        }
        let mut is_own = vec![false; self.qubits()];
        wires.iter().for_each(|&wire| is_own[wire as usize] = true);

        // The gates that write its wires, less the pairs that undo each other.
        let mut standing: Vec<Gate> = Vec::new();
        let mut add = |gate: Gate| {
            let cancels =
                standing.last() == Some(&gate) && gate.wires().all(|wire| is_own[wire as usize]);
            if cancels {
                standing.pop();
            } else if written(gate).any(|wire| is_own[wire as usize]) {
                standing.push(gate);
            }
        };
        self.steps.iter().chain(steps).for_each(|step| add(step.gate));

        // If its ancillas end at 0, the part has run on what its forward circuit gives.
        let mut is_zero =
            Vec::from_iter(self.roles(End::Input).into_iter().map(|role| role == Role::Clean));
        standing.into_iter().flat_map(written).for_each(|wire| is_zero[wire as usize] = false);
        let is_needed = |(_, role): &(&Wire, &Role)| **role == Role::Clean;
        wires
            .iter()
            .zip(&part.ends.after)
            .filter(is_needed)
            .all(|(&wire, _)| is_zero[wire as usize])
    }
}

pub(super) fn written(gate: Gate) -> impl Iterator<Item = Wire> {
    let read = if matches!(gate, Gate::Swap(..)) { 0 } else { gate.wires().len() - 1 };
    gate.wires().skip(read)
}
