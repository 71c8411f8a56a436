//! What a circuit's wires hold at its two ends.

use qgimli_core::Wire;
use qgimli_core::export::{End, Role};

use crate::circuit::wires::{first_wires, others};
use crate::error::check_wires;
use crate::{Permutation, Result};

pub const ENDS: [End; 2] = [End::Input, End::Output];

/// The wire of each input bit and of each output bit, and a role for every other wire at each end.
///
/// Besides the outputs, [`Role::State`] marks an input's wire that is *kept*: it ends as it began.
#[derive(Clone, Debug)]
pub struct Interface {
    pub inputs: Vec<Wire>,
    pub outputs: Vec<Wire>,
    /// Each wire's role, unless it is among the inputs.
    pub before: Vec<Role>,
    /// Each wire's role, unless it is among the outputs.
    pub after: Vec<Role>,
    /// Whether the last wire is an oracle's flag, which must stay last.
    pub flag: bool,
}

impl Interface {
    pub fn identity(bits: usize) -> Self {
        let wires = first_wires(bits);
        let roles = vec![Role::State; bits];
        Self {
            inputs: wires.clone(),
            outputs: wires,
            before: roles.clone(),
            after: roles,
            flag: false,
        }
    }

    pub fn of(permutation: &Permutation) -> Self {
        let parameters = *permutation.parameters();
        let mut interface = Self::identity(parameters.state_bits());
        interface.before.resize(permutation.qubits(), Role::Clean);
        interface.after = vec![Role::Dirty; permutation.qubits()];
        interface.after[permutation.qubits() - permutation.scratch()..].fill(Role::Clean);
        interface.outputs = permutation.labels().to_vec();
        if parameters.inverse() { interface.reversed() } else { interface }
    }

    /// All wires that hold no bit are clean.
    pub fn clean(qubits: usize, inputs: Vec<Wire>, outputs: Vec<Wire>) -> Self {
        let roles = vec![Role::Clean; qubits];
        Self { inputs, outputs, before: roles.clone(), after: roles, flag: false }
    }

    pub fn qubits(&self) -> usize {
        self.before.len()
    }

    pub fn add_ancillas(&mut self, count: usize) -> Result<Vec<Wire>> {
        let (first, end) = (self.qubits(), self.qubits().saturating_add(count));
        check_wires(end)?;
        self.before.resize(end, Role::Clean);
        self.after.resize(end, Role::Clean);
        self.flag &= count == 0;
        Ok((first..end).map(|wire| wire as Wire).collect())
    }

    /// Adds clean wires as late as the flag allows. Returns them and the flag's new wire.
    pub fn add_scratch(&mut self, count: usize) -> Result<(Vec<Wire>, Option<Wire>)> {
        let had_flag = self.flag;
        let mut scratch = self.add_ancillas(count)?;
        let (true, Some(&last)) = (had_flag, scratch.last()) else { return Ok((scratch, None)) };
        let old = scratch[0] - 1;
        scratch.iter_mut().for_each(|wire| *wire -= 1);
        self.before.swap(old as usize, last as usize);
        self.after.swap(old as usize, last as usize);
        self.inputs
            .iter_mut()
            .chain(&mut self.outputs)
            .filter(|wire| **wire == old)
            .for_each(|wire| *wire = last);
        self.flag = true;
        Ok((scratch, Some(last)))
    }

    pub fn bits(&self, end: End) -> &[Wire] {
        if end == End::Input { &self.inputs } else { &self.outputs }
    }

    pub fn roles(&self, end: End) -> Vec<Role> {
        let mut roles = if end == End::Input { self.before.clone() } else { self.after.clone() };
        self.bits(end).iter().for_each(|&wire| roles[wire as usize] = Role::State);
        roles
    }

    /// The wires with this role that hold no input or output bit.
    pub fn wires(&self, end: End, role: Role) -> Vec<Wire> {
        let (roles, mut wires) = (self.roles(end), others(self.qubits(), &[self.bits(end)]));
        wires.retain(|&wire| roles[wire as usize] == role);
        wires
    }

    /// The wires that start with a value, though they hold no input bit.
    pub fn filled(&self) -> Vec<Wire> {
        others(self.qubits(), &[&self.inputs, &self.wires(End::Input, Role::Clean)])
    }

    /// Added wires are clean. `None` if a wire would go that holds a bit or starts with a value.
    pub fn resized(mut self, qubits: usize) -> Option<Self> {
        let needed = [&self.inputs[..], &self.outputs, &self.filled()].concat();
        self.before.resize(qubits, Role::Clean);
        self.after.resize(qubits, Role::Clean);
        needed.iter().all(|&wire| usize::from(wire) < qubits).then_some(self)
    }

    pub fn reversed(self) -> Self {
        let (before, after) = (self.roles(End::Output), self.roles(End::Input));
        Self { inputs: self.outputs, outputs: self.inputs, before, after, flag: self.flag }
    }
}
