//! Passes that keep a circuit's output bits and let its other wires change.

use qgimli_core::export::Role;
use qgimli_core::{Gate, Wire};

use super::Reversible;
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::permutation::step::{Promise, Step};

impl Reversible {
    /// Tracks wires whose value is the same for every input, and spends no gate on them. Such a
    /// wire really holds 0 until an unknown value reaches it.
    pub(super) fn fold_constants(&mut self) {
        let mut known: Vec<Option<bool>> = self
            .interface
            .before
            .iter()
            .map(|&role| (role == Role::Clean).then_some(false))
            .collect();

        let mut folded = Vec::with_capacity(self.steps.len());
        for &step in &self.steps {
            let (controls, target) = match step.gate {
                Gate::X { target } => ([None, None], target),
                Gate::Cx { control, target } => ([Some(control), None], target),
                Gate::Ccx { controls, target } => (controls.map(Some), target),
                Gate::Swap(a, b) => {
                    known.swap(a as usize, b as usize);
                    folded.push(step);
                    continue;
                }
            };
            // Among checkpoints, the number may have served before.
            let starts_anew = self.is_narrow && step.promise == Promise::FreshTarget;
            if starts_anew {
                known[target as usize] = Some(false);
            }
            if controls.iter().flatten().any(|&wire| known[wire as usize] == Some(false)) {
                continue;
            }
            let value = known[target as usize];
            folded.push(
                match controls.map(|control| control.filter(|&wire| known[wire as usize].is_none()))
                {
                    [None, None] if value.is_some() => {
                        known[target as usize] = value.map(|value| !value);
                        continue;
                    }
                    [None, None] => Gate::X { target }.into(),
                    [Some(control), None] | [None, Some(control)] => {
                        let promise = if starts_anew { step.promise } else { Promise::Exact };
                        Step { gate: Gate::Cx { control, target }, promise }
                    }
                    _ if value.is_some() => Step { promise: Promise::FreshTarget, ..step },
                    _ => step,
                },
            );

            if known[target as usize].take() == Some(true) {
                folded.push(Gate::X { target }.into());
            }
        }
        let ones =
            self.interface.outputs.iter().filter(|&&wire| known[wire as usize] == Some(true));
        folded.extend(ones.map(|&target| Step::from(Gate::X { target })));
        self.steps = folded;
    }

    /// Drops the gates that cannot reach an output bit.
    pub(super) fn drop_dead_gates(&mut self) {
        let mut live = vec![false; self.qubits()];
        self.interface.outputs.iter().for_each(|&wire| live[wire as usize] = true);
        self.steps.reverse();
        self.steps.retain(|step| match step.gate {
            Gate::Swap(a, b) => {
                live.swap(a as usize, b as usize);
                live[a as usize] || live[b as usize]
            }
            Gate::X { target } | Gate::Cx { target, .. } | Gate::Ccx { target, .. } => {
                let needed = live[target as usize];
                step.gate.wires().for_each(|wire| live[wire as usize] |= needed);
                needed
            }
        });
        self.steps.reverse();
    }

    /// Puts the input bits on the first wires, and drops the ancillas that nothing uses.
    pub(super) fn renumber(&mut self) {
        let mut used = vec![false; self.qubits()];
        let gate_wires = self.steps.iter().flat_map(|step| step.gate.wires());
        gate_wires
            .chain(self.interface.outputs.iter().copied())
            .for_each(|wire| used[wire as usize] = true);
        self.interface.inputs.iter().for_each(|&wire| used[wire as usize] = false);

        let ancillas = (0..=Wire::MAX).zip(used).filter_map(|(wire, used)| used.then_some(wire));
        let kept: Vec<Wire> = self.interface.inputs.iter().copied().chain(ancillas).collect();
        let mut renamed = vec![0; self.qubits()];
        kept.iter().zip(0..=Wire::MAX).for_each(|(&old, new)| renamed[old as usize] = new);
        self.steps
            .iter_mut()
            .for_each(|step| *step = step.map_wires(|wire| renamed[wire as usize]));

        let mut interface = Interface::identity(self.interface.inputs.len());
        interface.before.resize(kept.len(), Role::Clean);
        interface.after = vec![Role::Dirty; kept.len()];
        interface.outputs =
            self.interface.outputs.iter().map(|&wire| renamed[wire as usize]).collect();
        self.interface = interface;
    }
}
