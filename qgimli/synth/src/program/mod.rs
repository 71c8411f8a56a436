//! A finished circuit in one basis: what is counted, simulated and exported.

pub(crate) mod about;
pub(crate) mod calls;
pub(crate) mod declared;
pub(crate) mod export;
pub(crate) mod layout;
pub(crate) mod order;
pub(crate) mod record;
mod textbook;

use std::borrow::Cow;

use qgimli_core::export::{End, Kind, Role};
use qgimli_core::{Basis, Op, Parameters, Resources, Wire};

use crate::program::about::About;
use crate::program::declared::{Declared, Stated};
use crate::{Error, Result};
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::permutation::count::{count, sort_by_layer};

/// A circuit in one basis, from [`Program::gimli`], a [`Builder`](crate::Builder) or a file.
///
/// ```
/// use qgimli_synth::{Arguments, Basis, Format, Program};
///
/// let parameters = Arguments::new().with("design", "compact")?.resolve()?;
/// let program = Program::gimli(&parameters, Basis::Measured)?;
/// assert_eq!(program.resources().t, 34_560);
///
/// let mut qasm = String::new();
/// program.export(Format::Qasm3, &mut qasm)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) ops: Vec<Op>,
    pub(crate) interface: Interface,
    pub(crate) about: About,
    pub(crate) basis: Option<Basis>,
    /// If it was read: what it says of itself.
    pub(crate) file: Option<Declared>,
    pub(crate) tested_results: Vec<u32>,
    /// Reversible gates with the same function, if no simulator can follow the operations.
    pub(crate) stand_in: Option<Vec<Op>>,
    /// Where each layer ends; empty unless the operations are in time order.
    pub(crate) layer_ends: Vec<u32>,
}

impl Program {
    pub(crate) fn new(
        ops: Vec<Op>,
        interface: Interface,
        about: About,
        basis: Option<Basis>,
    ) -> Self {
        Self {
            ops,
            interface,
            about,
            basis,
            file: None,
            tested_results: Vec::new(),
            stand_in: None,
            layer_ends: Vec::new(),
        }
    }

    pub(crate) fn declared(&self) -> Cow<'_, Declared> {
        match &self.file {
            Some(declared) => Cow::Borrowed(declared),
            None => Cow::Owned(Declared::of_built(&self.interface)),
        }
    }

    /// Refuses a circuit that was read with a damaged header, so that nobody knows where its bits are.
    #[doc(hidden)]
    pub fn check_bits_are_known(&self) -> Result<()> {
        match self.file.as_ref().map(|declared| &declared.wires) {
            Some(Stated::Damaged(problem)) => Err(Error::File(format!(
                "the wires of this circuit's bits are not known, as its header cannot be used: {problem}"
            ))),
            _ => Ok(()),
        }
    }

    /// In radians: the phase that a file's gates have beyond [`Self::ops`], as `rz` has beyond a
    /// phase gate. `None` if the file does not settle it.
    pub fn global_phase(&self) -> Option<f64> {
        let phase = self.file.as_ref().map_or(0.0, |declared| declared.global_phase);
        (!phase.is_nan()).then_some(phase)
    }

    /// In a file, a result bit may be tested too. These are the result bits that the first feedback
    /// bits also are, in rising order.
    pub fn tested_results(&self) -> &[u32] {
        &self.tested_results
    }

    /// The operations, in order.
    pub fn ops(&self) -> &[Op] {
        &self.ops
    }

    /// What the circuit computes.
    pub fn kind(&self) -> Kind {
        self.about.kind
    }

    /// The gate set, unless the circuit was read from a file that names none.
    pub fn basis(&self) -> Option<Basis> {
        self.basis
    }

    /// The variant of the permutation, if that is known.
    pub fn parameters(&self) -> Option<&Parameters> {
        self.about.parameters.as_ref()
    }

    /// The bits that relabelling has moved: [`Self::outputs`], or [`Self::inputs`] for an inverse.
    pub fn labels(&self) -> &[Wire] {
        if self.about.is_inverse() { self.inputs() } else { self.outputs() }
    }

    /// The number of wires.
    pub fn qubits(&self) -> usize {
        self.interface.qubits()
    }

    /// The wire of each input bit.
    pub fn inputs(&self) -> &[Wire] {
        &self.interface.inputs
    }

    /// The wire of each output bit.
    pub fn outputs(&self) -> &[Wire] {
        &self.interface.outputs
    }

    /// Whether each wire is state, clean or dirty at one end.
    pub fn roles(&self, end: End) -> Vec<Role> {
        self.interface.roles(end)
    }

    /// The counts and depths of [`Self::ops`].
    pub fn resources(&self) -> Resources {
        count(self.qubits(), self.ops.iter().copied())
    }

    /// The same operations in time order. The JSON export then says how many each layer has.
    pub(crate) fn in_layers(mut self) -> Self {
        self.layer_ends = sort_by_layer(self.qubits(), &mut self.ops);
        self
    }

    /// The same operations backwards, if all are unitary.
    pub(crate) fn adjoint(&self) -> Option<Self> {
        let ops = self.ops.iter().rev().map(|op| op.inverse()).collect::<Option<_>>()?;
        let about = match (self.about.kind, self.about.parameters) {
            (Kind::Permutation, Some(variant)) => {
                About::of_permutation(variant.with_inverse(!variant.inverse()))
            }
            // An oracle undoes itself.
            _ if self.about.marks.is_some() => About { construction: None, ..self.about.clone() },
            _ => About::default(),
        };
        let basis = about.parameters.and(self.basis);
        let file = Some(self.declared().into_owned().reversed(self.qubits()));
        Some(Self { file, ..Self::new(ops, self.interface.clone().reversed(), about, basis) })
    }
}
