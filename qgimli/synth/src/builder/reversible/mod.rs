//! Reversible circuits, and how to build large ones from small ones.

mod oracle;
mod simplify;
mod split;

use qgimli_core::export::{End, Role};
use qgimli_core::{Basis, Gate, Parameters, Wire};

use crate::program::about::About;
use crate::{Error, Permutation, Result};
use qgimli_generator::check_wires;
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::circuit::tuning::Tuning;
use qgimli_generator::circuit::wires::repeated;
use qgimli_generator::permutation::step::{self, Step};
pub(crate) use split::{MOST_VARIED, Split};

/// A flat list of X, CX, Toffoli and swap gates, with input bits, output bits and ancillas.
#[derive(Clone, Debug)]
pub(crate) struct Reversible {
    pub(crate) steps: Vec<Step>,
    pub(crate) interface: Interface,
    pub(crate) about: About,
    pub(crate) tuning: Tuning,
    /// For an oracle: how many of its steps come before the mark. As many follow it.
    pub computing: Option<usize>,
    /// Whether it is, or will be, an oracle that should trade gates for wires, by checkpoints.
    pub is_narrow: bool,
}

impl Reversible {
    /// An empty circuit whose wires are its `inputs` input bits.
    pub fn new(inputs: usize) -> Result<Self> {
        check_wires(inputs)?;
        Ok(Self {
            steps: Vec::new(),
            interface: Interface::identity(inputs),
            about: About::default(),
            tuning: Tuning::default(),
            computing: None,
            is_narrow: false,
        })
    }

    /// A proved variant of the permutation, in the gate order that is best to lower to `basis`.
    pub fn gimli(parameters: &Parameters, basis: Basis) -> Result<Self> {
        Ok(Permutation::for_basis(parameters, basis)?.into())
    }

    /// The number of wires.
    pub fn qubits(&self) -> usize {
        self.interface.qubits()
    }

    /// The wire of each input bit.
    pub fn inputs(&self) -> &[Wire] {
        &self.interface.inputs
    }

    /// The wire of each output bit. At first these are the inputs.
    pub fn outputs(&self) -> &[Wire] {
        &self.interface.outputs
    }

    /// Whether each wire is state, clean or dirty at one end.
    pub fn roles(&self, end: End) -> Vec<Role> {
        self.interface.roles(end)
    }

    pub(crate) fn reads_dirty_wires(&self) -> bool {
        let roles = self.roles(End::Input);
        roles.iter().filter(|&&role| role != Role::Clean).count() > self.inputs().len()
    }

    /// The gates, in order.
    pub fn gates(&self) -> Vec<Gate> {
        step::gates(&self.steps)
    }

    /// Adds wires that start at 0, and returns them.
    pub fn add_ancillas(&mut self, count: usize) -> Result<Vec<Wire>> {
        self.tuning.replacement = None;
        Ok(self.interface.add_ancillas(count)?)
    }

    /// Adds `part` with its wire `n` on `wires[n]`, which must be at 0 wherever `part` expects that.
    pub fn append(&mut self, part: &Self, wires: &[Wire]) {
        for (n, &wire) in wires.iter().enumerate() {
            let role = &mut self.interface.after[wire as usize];
            assert!(part.interface.before[n] != Role::Clean || *role == Role::Clean);
            *role = if part.interface.after[n] == Role::Clean { Role::Clean } else { Role::Dirty };
        }
        let steps = part.steps.iter().map(|step| step.map_wires(|wire| wires[wire as usize]));
        let has_toffoli = self.steps.iter().any(|step| matches!(step.gate, Gate::Ccx { .. }));
        self.steps.extend(steps);
        let Tuning { goal, and, is_fixed, negates, scratch, is_backwards, .. } = part.tuning;
        self.tuning = Tuning {
            goal: self.tuning.goal.or(goal),
            and: self.tuning.and.or(and),
            is_fixed: self.tuning.is_fixed || is_fixed,
            negates: self.tuning.negates || negates,
            is_staggered: self.tuning.is_staggered || part.tuning.is_staggered,
            scratch: self.tuning.scratch.or(scratch),
            is_backwards: is_backwards && !is_fixed && (self.tuning.is_backwards || !has_toffoli),
            replacement: None,
        };
        (self.computing, self.is_narrow) = (None, false);
        self.about = About::default();
    }

    /// Names the wires of the output bits.
    pub fn set_outputs(&mut self, outputs: &[Wire]) -> Result<()> {
        check_distinct("outputs", outputs, self.qubits())?;
        self.interface.outputs = outputs.to_vec();
        self.tuning.replacement = None;
        self.about = About::default();
        Ok(())
    }

    /// The same gates backwards, from the output bits to the input bits.
    pub fn inverse(&self) -> Self {
        let interface = self.interface.clone().reversed();
        Self {
            steps: step::inverse(&self.steps),
            interface,
            about: About::default(),
            tuning: Tuning {
                is_backwards: !self.tuning.is_backwards
                    && !self.tuning.is_fixed
                    && self.computing.is_none(),
                replacement: None,
                ..self.tuning
            },
            ..*self
        }
    }
}

impl From<Permutation> for Reversible {
    fn from(permutation: Permutation) -> Self {
        Self {
            interface: Interface::of(&permutation),
            about: About::of_permutation(*permutation.parameters()),
            tuning: Tuning::of(&permutation),
            steps: permutation.steps,
            computing: None,
            is_narrow: false,
        }
    }
}

/// For each wire of a part: the wire of `given` if it is an input, and else the next ancilla.
pub(super) fn arranged(
    qubits: usize,
    inputs: &[Wire],
    given: &[Wire],
    ancillas: &[Wire],
) -> Vec<Wire> {
    let mut wires = vec![None; qubits];
    inputs.iter().zip(given).for_each(|(&own, &given)| wires[own as usize] = Some(given));
    let mut ancillas = ancillas.iter().copied();
    wires.into_iter().filter_map(|wire| wire.or_else(|| ancillas.next())).collect()
}

pub(crate) fn check_length(name: &'static str, given: usize, needed: usize) -> Result<()> {
    if given == needed {
        Ok(())
    } else {
        Err(Error::input(name, format!("has {given} entries, but needs {needed}")))
    }
}

pub(crate) fn check_distinct(name: &'static str, wires: &[Wire], qubits: usize) -> Result<()> {
    if let Some(&last) = wires.iter().max().filter(|&&last| usize::from(last) >= qubits) {
        return Err(Error::input(
            name,
            format!("names wire {last}, but the circuit has {qubits} wires"),
        ));
    }
    match repeated(wires) {
        Some(wire) => {
            Err(Error::input(name, format!("names wire {wire} twice; wires must differ")))
        }
        None => Ok(()),
    }
}
