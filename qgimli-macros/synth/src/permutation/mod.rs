//! Build, prove, schedule: all that the macro runs.

pub(crate) mod arguments;
mod build;
pub(crate) mod count;
pub(crate) mod definition;
pub(crate) mod design;
mod prove;
pub(crate) mod schedule;
pub(crate) mod step;

use qgimli_core::{Gate, Op, Parameters, Resources, Wire, textbook};

use crate::Error;
use crate::error::check_wires;
use count::count;
use design::Order;
use step::Step;

/// A proved circuit for one variant of the permutation: what `gimli_circuit!` embeds.
///
/// ```
/// use qgimli_synth::{Arguments, Permutation};
///
/// let paper = Permutation::new(&Arguments::new().resolve()?)?;
/// assert_eq!(paper.resources().depth, 3_104);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Permutation {
    parameters: Parameters,
    qubits: usize,
    labels: Vec<Wire>,
    pub(crate) steps: Vec<Step>,
    pub(crate) is_scheduled: bool,
    pieces: Option<Pieces>,
}

/// Where the paper's pieces start among the forward gates; each list ends with an end.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Pieces {
    pub rounds: Vec<usize>,
    /// Counted from the start of an SP-box.
    pub bits: Vec<usize>,
}

impl Permutation {
    /// Builds the circuit and proves it for all inputs.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyWires`] for a large `shallow` variant.
    pub fn new(parameters: &Parameters) -> Result<Self, Error> {
        Self::in_order(parameters, Order::Toffoli)
    }

    pub(crate) fn in_order(parameters: &Parameters, order: Order) -> Result<Self, Error> {
        let sp_box = design::sp_box(parameters, order);
        check_wires(build::qubits(parameters, &sp_box))?;
        let unrolled = build::unroll(parameters, &sp_box);
        prove::prove(parameters, &unrolled).map_err(Error::Unproved)?;

        let build::Unrolled { qubits, mut steps, mut stages } = unrolled;
        let round_ends = stages.iter().map(|stage| stage.end).take(parameters.rounds() as usize);
        let rounds: Vec<usize> = std::iter::once(0).chain(round_ends).collect();
        let keeps_its_order = design::facts(parameters.design()).keeps_its_order;
        let is_scheduled = !keeps_its_order && order == Order::Toffoli;
        if is_scheduled {
            // The swap layer stays last.
            let rounds = &mut steps[..rounds[rounds.len() - 1]];
            rounds.copy_from_slice(&schedule::steps(qubits, rounds)?);
        }
        if parameters.inverse() {
            steps = step::inverse(&steps);
        }
        let labels = stages.pop().map(|stage| stage.labels).unwrap_or_default();
        let pieces = keeps_its_order.then_some(Pieces { rounds, bits: sp_box.bit_starts });
        Ok(Self { parameters: *parameters, qubits, labels, steps, is_scheduled, pieces })
    }

    /// The number of gates without the swap layer, found without building the circuit.
    pub fn size(parameters: &Parameters) -> usize {
        build::gates(parameters, &design::sp_box(parameters, Order::Toffoli))
    }

    /// The variant.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// The number of wires: the state's, then any ancillas.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The gates, in order.
    pub fn gates(&self) -> Vec<Gate> {
        self.steps.iter().map(|step| step.gate).collect()
    }

    /// The wire of each output bit; for an inverse, of each input bit.
    pub fn labels(&self) -> &[Wire] {
        &self.labels
    }

    /// The counts and depths of [`Self::gates`].
    pub fn resources(&self) -> Resources {
        count(self.qubits, self.steps.iter().map(|step| Op::from(step.gate)))
    }

    /// The counts and depths of the textbook Clifford+T lowering.
    pub fn textbook_resources(&self) -> Resources {
        count(self.qubits, textbook(&self.gates()))
    }

    #[doc(hidden)]
    pub fn pieces(&self) -> Option<&Pieces> {
        self.pieces.as_ref()
    }
}
