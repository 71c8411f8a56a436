//! What a check found.

use qgimli_core::export::{End, Role};
use qgimli_core::{Parameters, Wire};

use super::function::Function;
use super::hint::Hint;
use super::spec::Spec;

/// Whether a circuit computes what was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Proved for all inputs and measurement outcomes, up to a phase that does not depend on the input.
    Equal,
    /// The simulator has run an input that goes wrong.
    Differs,
    /// Anything else: there is no proof and no wrong input, or no question that can be asked.
    Undecided,
}

/// Each reason completes "the circuit …".
#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Proved,
    Differs {
        reason: String,
        witness: Witness,
    },
    /// The gates may do what the calls say, but the calls are not the user's function.
    ContradictsReference(Witness),
    /// An oracle does not mark the secret that was given.
    MissesSecret(Witness),
    Undecided(String),
}

/// The answer to `check`. It displays as the command prints it.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) outcome: Outcome,
    /// `None` if nothing names one.
    pub(crate) function: Option<Function>,
    /// Where the variant comes from: "flags", "header" or "against".
    pub(crate) variant_from: &'static str,
    /// `None` if no question could be asked.
    pub(crate) spec: Option<Spec>,
    /// Where the prover gave up, if it did.
    pub(crate) why_unproved: Option<&'static str>,
    pub(crate) is_exact: bool,
    pub(crate) samples: usize,
    /// What was dropped or rounded on the way.
    pub(crate) caveats: Vec<String>,
    pub(crate) hint: Option<Hint>,
}

/// An input on which the simulator saw the circuit go wrong, as bits in the order of its inputs and outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The input that went wrong.
    pub input: Vec<bool>,
    /// The definition's output, if the fault is in the bits.
    pub expected: Option<Vec<bool>>,
    /// What stood on the output wires, if they were in no superposition.
    pub found: Option<Vec<bool>>,
    /// An input whose amplitude does not fit that of the first, if the fault is in the phase.
    pub other_input: Option<Vec<bool>>,
    /// What each measurement and reset gave, in the order of the circuit.
    pub outcomes: Vec<bool>,
}

impl Finding {
    pub(super) fn on(spec: Spec, outcome: Outcome) -> Self {
        Self::new(outcome, Some(spec.function.clone()), Some(spec))
    }

    /// `why` is that of [`Unasked::Undecided`](super::Unasked::Undecided).
    pub(crate) fn unasked(function: Option<Function>, why: &str) -> Self {
        Self::new(Outcome::Undecided(format!("is not checked, as {why}")), function, None)
    }

    fn new(outcome: Outcome, function: Option<Function>, spec: Option<Spec>) -> Self {
        Self {
            outcome,
            function,
            variant_from: "flags",
            spec,
            why_unproved: None,
            is_exact: false,
            samples: 0,
            caveats: Vec::new(),
            hint: None,
        }
    }

    /// Whether the circuit computes what was asked.
    pub fn verdict(&self) -> Verdict {
        match self.outcome {
            Outcome::Proved => Verdict::Equal,
            Outcome::Differs { .. }
            | Outcome::ContradictsReference(_)
            | Outcome::MissesSecret(_) => Verdict::Differs,
            Outcome::Undecided(_) => Verdict::Undecided,
        }
    }

    /// Whether the verdict is [`Verdict::Equal`].
    pub fn is_proved(&self) -> bool {
        self.verdict() == Verdict::Equal
    }

    /// The variant that it was compared with, if anything names one.
    pub fn parameters(&self) -> Option<&Parameters> {
        self.function.as_ref().map(Function::parameters)
    }

    /// How many inputs were simulated.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The wire of each input bit; none if no question could be asked.
    pub fn inputs(&self) -> &[Wire] {
        self.spec.as_ref().map_or(&[], |spec| &spec.interface.inputs)
    }

    /// The wire on which each output bit must end.
    pub fn outputs(&self) -> Option<&[Wire]> {
        Some(&self.spec.as_ref()?.interface.outputs)
    }

    /// [`Self::outputs`], also for an inverse, where [`Program::labels`](crate::Program::labels) are the inputs.
    pub fn labels(&self) -> Option<&[Wire]> {
        self.outputs()
    }

    /// The wires that must end at 0.
    pub fn clean(&self) -> Option<Vec<Wire>> {
        Some(self.spec.as_ref()?.interface.wires(End::Output, Role::Clean))
    }

    /// The wires that may end with anything.
    pub fn dirty(&self) -> Option<Vec<Wire>> {
        Some(self.spec.as_ref()?.interface.wires(End::Output, Role::Dirty))
    }

    /// If it differs, on which input and outcomes.
    pub fn witness(&self) -> Option<&Witness> {
        match &self.outcome {
            Outcome::Differs { witness, .. }
            | Outcome::ContradictsReference(witness)
            | Outcome::MissesSecret(witness) => Some(witness),
            _ => None,
        }
    }

    /// If it differs, what it may be instead.
    pub fn hint(&self) -> Option<&Hint> {
        self.hint.as_ref()
    }
}
