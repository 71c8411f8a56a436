//! A gate together with what is known about it.

use qgimli_core::{Gate, Op, Wire};

/// What a lowering may assume about a Toffoli. Other gates need none, but for a `Sign`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    /// Nothing.
    Exact,
    /// The target is 0 before the gate.
    FreshTarget,
    /// The target is 0 after the gate.
    ClearsTarget,
    /// A mirror image of the gate sees the same three bits, so any phase that they give cancels.
    Mirrored,
    /// The X or CX stands for a Z or CZ. Only an oracle on its way to a basis has one.
    Sign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub gate: Gate,
    pub promise: Promise,
}

impl Step {
    pub fn toffoli(controls: [Wire; 2], target: Wire, promise: Promise) -> Self {
        Self { gate: Gate::Ccx { controls, target }, promise }
    }

    pub fn inverse(self) -> Self {
        let promise = match self.promise {
            Promise::FreshTarget => Promise::ClearsTarget,
            Promise::ClearsTarget => Promise::FreshTarget,
            same => same,
        };
        Self { promise, ..self }
    }

    pub fn op(self) -> Op {
        match (self.gate, self.promise) {
            (Gate::X { target }, Promise::Sign) => Op::Z(target),
            (Gate::Cx { control, target }, Promise::Sign) => Op::Cz(control, target),
            (gate, _) => gate.into(),
        }
    }

    pub fn target(self) -> Wire {
        self.gate.wires().last().expect("every gate has a wire")
    }

    pub fn is_exact_toffoli(self) -> bool {
        matches!(self.gate, Gate::Ccx { .. }) && self.promise == Promise::Exact
    }

    pub fn map_wires(self, rename: impl FnMut(Wire) -> Wire) -> Self {
        Self { gate: self.gate.map_wires(rename), ..self }
    }
}

impl From<Gate> for Step {
    fn from(gate: Gate) -> Self {
        Self { gate, promise: Promise::Exact }
    }
}

/// The steps that undo `steps`.
pub fn inverse(steps: &[Step]) -> Vec<Step> {
    steps.iter().rev().map(|step| step.inverse()).collect()
}

pub fn gates(steps: &[Step]) -> Vec<Gate> {
    steps.iter().map(|step| step.gate).collect()
}

/// Runs `steps` on one value for each of their wires.
pub fn run(steps: &[Step], wires: &mut [bool]) {
    qgimli_core::simulate_lanes(&gates(steps), wires).expect("a circuit names only its own wires");
}
