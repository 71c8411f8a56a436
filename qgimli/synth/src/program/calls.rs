//! What a [`Builder`](crate::Builder) keeps: the meaning of a construction, before any gate is chosen.

use std::sync::Arc;

use qgimli_core::{Basis, Parameters, Wire};

use qgimli_generator::permutation::step::Step;

/// The place of one bit. Unlike a wire, it follows its bit through every relabelling.
pub(crate) type Cell = usize;

#[derive(Clone, Debug)]
pub(crate) enum Call {
    /// So many of [`Calls::inputs`].
    Input(usize),
    Zeros(Vec<Cell>),
    Flip(Vec<Cell>),
    /// Each target, then its source.
    Xor(Vec<[Cell; 2]>),
    /// Each target, then its two controls.
    Toffoli(Vec<[Cell; 3]>),
    /// In place, and only where `control` is 1.
    Gimli {
        state: Vec<Cell>,
        variant: Parameters,
        control: Option<Cell>,
    },
    /// The outputs are new cells.
    Place {
        part: Arc<PlacedCircuit>,
        inputs: Vec<Cell>,
        outputs: Vec<Cell>,
    },
    /// New cells with the values of `old`. The oracle compares `old` with `expected`, so wherever
    /// it matters, the new cells hold those constants.
    Require {
        old: Vec<Cell>,
        new: Vec<Cell>,
        expected: Vec<bool>,
    },
}

impl Call {
    /// Whether it is an XOR, or a call of Gimli with no control: all that a sponge has.
    pub fn is_linear_or_gimli(&self) -> bool {
        !matches!(
            self,
            Self::Toffoli(_) | Self::Place { .. } | Self::Gimli { control: Some(_), .. }
        )
    }

    /// Those that it makes, reads or writes.
    pub fn cells(&self) -> Vec<Cell> {
        match self {
            Self::Input(_) => Vec::new(),
            Self::Zeros(cells) | Self::Flip(cells) => cells.clone(),
            Self::Xor(pairs) => pairs.concat(),
            Self::Toffoli(triples) => triples.concat(),
            Self::Gimli { state, control, .. } => [state, control.as_slice()].concat(),
            Self::Place { inputs: old, outputs: new, .. } | Self::Require { old, new, .. } => {
                [&old[..], new].concat()
            }
        }
    }
}

/// Reversible gates that a user has placed. All wires but the inputs start at 0.
#[derive(Debug)]
pub(crate) struct PlacedCircuit {
    pub steps: Vec<Step>,
    pub qubits: usize,
    pub inputs: Vec<Wire>,
    pub outputs: Vec<Wire>,
}

/// What is made of the function f that the calls compute.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Finish {
    /// f in place, or what undoes that.
    Circuit { is_undone: bool },
    /// x, y ⊕ f(x).
    Query,
    /// Marks f(x) = `expected`, by a flag or by a sign. A narrow one has checkpoints.
    Oracle { expected: Vec<bool>, as_sign: bool, is_narrow: bool },
}

#[derive(Clone, Debug)]
pub(crate) struct Calls {
    /// The design, and the variant that a call has unless it names another.
    pub parameters: Parameters,
    pub basis: Basis,
    pub cells: usize,
    pub inputs: Vec<Cell>,
    pub list: Vec<Call>,
}

/// Calls that are finished.
#[derive(Clone, Debug)]
pub(crate) struct Construction {
    pub calls: Calls,
    pub outputs: Vec<Cell>,
    pub finish: Finish,
}

impl Construction {
    /// What undoes it. A query or an oracle undoes itself.
    pub fn turned(&self) -> Self {
        let mut turned = self.clone();
        if let Finish::Circuit { is_undone } = &mut turned.finish {
            *is_undone ^= true;
        }
        turned
    }

    pub fn is_undone(&self) -> bool {
        self.finish == Finish::Circuit { is_undone: true }
    }
}
