//! What the user asks.

use std::sync::Arc;

use qgimli_core::{Basis, Parameters, Wire};

use super::function::Function;
use crate::builder::reversible::check_distinct;
use crate::program::declared::Stated;
use crate::program::layout::Layout;
use crate::search::Search;
use crate::search::subject::{Mode, Subject};
use crate::{Error, Kind, Program, Result};
use qgimli_generator::circuit::interface::Interface;

/// The function that a circuit is compared with, and where its wires come from. They come whole from
/// the first of these that applies: [`Self::finds_wires`]; [`Self::inputs`], [`Self::outputs`] and
/// [`Self::is_msb_first`]; the circuit of [`Self::against`]; what the circuit says of itself; or else
/// the bits are on the first wires, and all others are clean.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// Whether to search for the wires. Any that hold no output may then end dirty.
    pub finds_wires: bool,
    /// The wire of each input bit.
    pub inputs: Option<Vec<Wire>>,
    /// The wire of each output bit.
    pub outputs: Option<Vec<Wire>>,
    /// Whether each word starts with its most significant bit, at both ends.
    pub is_msb_first: bool,
    /// Whether each output bit must end where that input bit began.
    pub has_swaps: bool,
    /// Whether to take nothing from what the circuit says of itself, but where a tool has moved its wires.
    pub ignores_claims: bool,
    /// How many inputs to simulate in search of a wrong one. If this is given, they run even after a proof.
    pub samples: Option<usize>,
    /// Of those inputs.
    pub seed: u64,
    pub(crate) function: Function,
    /// It decides what our forward circuit leaves on the dirty wires of an inverse.
    pub(crate) basis: Basis,
    pub(crate) model: Option<Model>,
}

/// Where an interface comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Found,
    Flags,
    Against,
    /// Our own circuit of the design that was asked for.
    Design,
    Header,
    Metadata,
    /// `.i` and `.o`, and their like.
    Lines,
    Default,
}

/// The wires of a circuit of ours.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub interface: Interface,
    pub layout: Layout,
    pub source: Source,
}

impl Model {
    /// `None` unless `ours` gives every wire a role. It is taken backwards if `function` is its inverse.
    pub fn of(ours: &Program, function: &Function, source: Source) -> Option<Self> {
        let declared = ours.declared();
        let Stated::Interface(interface) = &declared.wires else { return None };
        let is_inverse = match (&ours.about.construction, function) {
            (Some(construction), Function::Built(_)) => construction.is_undone(),
            _ if ours.kind() == Kind::Permutation => ours.about.is_inverse(),
            _ => function.is_inverse(),
        };
        let mut interface = interface.clone();
        if is_inverse != function.is_inverse() {
            interface = interface.reversed();
        }
        Some(Self { interface, layout: declared.layout.clone(), source })
    }
}

impl Question {
    /// Whether the circuit is this variant.
    pub fn new(parameters: Parameters) -> Self {
        let function = Function::Mode(parameters, Mode::Permutation);
        Self { has_swaps: parameters.swaps(), ..Self::about(function, Basis::Toffoli) }
    }

    /// Whether the circuit does what `ours` does, on the same wires. It may be `ours` itself. For the
    /// circuit of a [`Builder`](crate::Builder), that is what its calls say.
    ///
    /// # Errors
    ///
    /// If qgimli has not built `ours`, or it is a file that does not hold the whole function, as that
    /// of an oracle or of a builder's circuit does not.
    pub fn against(ours: &Program) -> Result<Self> {
        let problem =
            "must be a circuit that qgimli built, or the export of a permutation or a mode";
        let refused = || Error::input("against", problem);
        let function = function_of(ours).ok_or_else(refused)?;
        let model = Some(Model::of(ours, &function, Source::Against).ok_or_else(refused)?);
        Ok(Self { model, ..Self::about(function, ours.basis().unwrap_or(Basis::Toffoli)) })
    }

    pub(crate) fn about(function: Function, basis: Basis) -> Self {
        Self {
            finds_wires: false,
            inputs: None,
            outputs: None,
            is_msb_first: false,
            has_swaps: false,
            ignores_claims: false,
            samples: None,
            seed: 0,
            function,
            basis,
            model: None,
        }
    }

    /// Refuses what cannot be asked of so many wires, or contradicts itself.
    pub(super) fn validate(&self, qubits: usize) -> Result<()> {
        let function = &self.function;
        let [inputs, outputs] = function.sizes();
        let bits = inputs.max(outputs);
        if qubits < bits {
            let (name, what) = match function {
                Function::Built(_) => ("against", "needs".to_owned()),
                _ if function.is_permutation() => {
                    ("word", format!("is {}, so a state has", function.parameters().word()))
                }
                _ => ("circuit", format!("is {}, which needs", function.kind())),
            };
            let problem = format!("{what} {bits} bits, but the circuit has only {qubits} wires");
            return Err(Error::input(name, problem));
        }
        if self.is_msb_first && !function.is_permutation() {
            return Err(Error::input(
                "msb-first",
                "applies to the permutation only; give --inputs",
            ));
        }
        if self.outputs.is_some() && (self.finds_wires || self.has_swaps) {
            let other = if self.finds_wires { "--find-wires" } else { "--swaps" };
            let problem = format!("and {other} both say where the outputs are; give one of them");
            return Err(Error::input("outputs", problem));
        }
        for (name, wires, bits) in
            [("inputs", &self.inputs, inputs), ("outputs", &self.outputs, outputs)]
        {
            let Some(wires) = wires else { continue };
            if wires.len() != bits {
                let taker = if function.is_permutation() { "a state has" } else { "there are" };
                return Err(Error::input(
                    name,
                    format!("names {} wires, but {taker} {bits} bits", wires.len()),
                ));
            }
            check_distinct(name, wires, qubits)?;
        }
        Ok(())
    }
}

/// The lengths of a mode follow from the numbers of its input and output bits.
pub(crate) fn mode_of(program: &Program) -> Option<Mode> {
    let [inputs, outputs] = [program.inputs(), program.outputs()].map(|bits| bits.len() / 8);
    match program.kind() {
        Kind::Permutation => Some(Mode::Permutation),
        _ if !program.states_interface() => None,
        Kind::Hash => Some(Mode::Hash { length: inputs }),
        Kind::Cipher => {
            let length = outputs.checked_sub(16)?;
            Some(Mode::Cipher { ad_length: inputs.checked_sub(48 + length)?, length })
        }
        _ => None,
    }
}

fn function_of(ours: &Program) -> Option<Function> {
    if let Some(construction) = &ours.about.construction {
        return Some(Function::Built(Arc::clone(construction)));
    }
    let parameters = *ours.parameters()?;
    let Some(marks) = &ours.about.marks else {
        let mode = mode_of(ours)?;
        Subject::Mode(mode).check_limits(&parameters).ok()?;
        return Some(Function::Mode(parameters, mode));
    };
    let search = Search::of(ours.kind(), marks)?;
    Some(Function::Oracle(parameters, Box::new(search), marks.compared.clone()))
}
