//! Build, prove, schedule: all that the macro runs.

pub mod arguments;
pub mod build;
pub mod count;
pub mod definition;
pub mod design;
mod prove;
pub mod schedule;
pub mod selection;
pub mod step;

use qgimli_core::{Basis, Gate, Op, Parameters, Resources, Wire, textbook};

use crate::error::check_wires;
use crate::{ArgumentError, Error, Result};
use count::count;
use design::{Order, Recipe, Treatment};
use selection::Selection;
use step::Step;

/// A proved circuit for one variant of the permutation: what `gimli_circuit!` embeds.
///
/// ```
/// use qgimli_generator::{Arguments, Permutation};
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
    pub steps: Vec<Step>,
    scratch: usize,
    pub recipe: Recipe,
    pieces: Option<Pieces>,
}

/// Where the paper's pieces start among the forward gates; each list ends with an end.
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
    pub fn new(parameters: &Parameters) -> Result<Self> {
        let selection =
            Selection::new(Recipe::PLAIN, design::candidates(parameters, Basis::Toffoli));
        selection.best(parameters, &|candidate| Ok(candidate.resources()))
    }

    /// Also gives the gates before scheduling, which are what the proof takes.
    fn unproved(parameters: &Parameters, recipe: Recipe) -> Result<(Self, build::Unrolled)> {
        let sp_box = design::sp_box(parameters, recipe);
        check_wires(build::qubits(parameters, &sp_box))?;
        let unrolled = build::unroll(parameters, &sp_box);

        let build::Unrolled { qubits, scratch, mut steps, mut stages } = unrolled.clone();
        let round_ends = stages.iter().map(|stage| stage.end).take(parameters.rounds() as usize);
        let rounds: Vec<usize> = std::iter::once(0).chain(round_ends).collect();
        let is_fixed = design::rules(parameters.design()).is_fixed;
        if let (Treatment::Scheduled(goal), false) = (recipe.treatment, is_fixed) {
            // The swap layer stays last.
            let rounds = &mut steps[..rounds[rounds.len() - 1]];
            // A circuit that was written as an inverse packs tighter from its end.
            let turn = |steps: &mut [Step]| {
                if matches!(recipe.order, Order::TwoLayers(_)) {
                    steps.reverse()
                }
            };
            turn(rounds);
            rounds.copy_from_slice(&schedule::steps(qubits, rounds, goal)?);
            turn(rounds);
        }
        if parameters.inverse() {
            steps = step::inverse(&steps);
        }
        let labels = stages.pop().map(|stage| stage.labels).unwrap_or_default();
        let pieces = is_fixed.then_some(Pieces { rounds, bits: sp_box.bit_starts });
        Ok((
            Self { parameters: *parameters, qubits, labels, steps, scratch, recipe, pieces },
            unrolled,
        ))
    }

    /// The number of gates without the swap layer, found without building the circuit. With
    /// `minimize` there may be more.
    pub fn size(parameters: &Parameters) -> usize {
        build::gates(parameters, &design::sp_box(parameters, Recipe::PLAIN))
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
        step::gates(&self.steps)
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

    /// How many of the last wires are clean at both ends.
    pub fn scratch(&self) -> usize {
        self.scratch
    }

    pub fn pieces(&self) -> Option<&Pieces> {
        self.pieces.as_ref()
    }
}

pub fn check_scratch(parameters: &Parameters, basis: Basis) -> Result<()> {
    if parameters.scratch().is_none() || matches!(basis, Basis::Toffoli | Basis::Measured) {
        return Ok(());
    }
    let message = format!("`scratch` needs `basis` to be toffoli or measured, but it is {basis}");
    Err(Error::Argument(ArgumentError::new("scratch", message)))
}
