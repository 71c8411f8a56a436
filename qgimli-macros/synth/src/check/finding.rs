//! What a check found.

use qgimli_core::{Parameters, Wire};

use super::Hint;
use crate::simulate::lanes::State;

/// Whether a circuit is the variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Up to a phase that does not depend on the input: for all inputs if [`Finding::is_proved`], and
    /// else for those that were tried.
    Equal,
    /// An input shows that it is not.
    Differs,
    /// Neither the prover nor the simulator could tell, or a proof was needed and not found.
    Undecided,
}

/// The answer to `check`. It displays as the command prints it.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) verdict: Verdict,
    /// Completes "the circuit …".
    pub(crate) reason: String,
    pub(crate) parameters: Parameters,
    pub(crate) is_from_header: bool,
    /// Where the prover gave up, if it ran.
    pub(crate) why_unproved: Option<&'static str>,
    pub(crate) is_proved: bool,
    pub(crate) is_exact: bool,
    pub(crate) samples: usize,
    pub(crate) inputs: Vec<Wire>,
    pub(crate) labels: Option<Vec<Wire>>,
    /// The other wires: those that always ended at 0, and the rest.
    pub(crate) others: Option<[Vec<Wire>; 2]>,
    pub(crate) example: Option<Example>,
    pub(crate) hint: Option<Hint>,
}

/// An input on which the simulator saw the circuit go wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Twelve words.
    pub input: State,
    /// The definition's output, if the fault is in the bits.
    pub expected: Option<State>,
    /// What stood on the output wires, if they were in no superposition.
    pub found: Option<State>,
    /// An input with another amplitude, if the fault is in the phase.
    pub other_input: Option<State>,
}

impl Finding {
    pub(super) fn new(parameters: Parameters, inputs: Vec<Wire>) -> Self {
        Self {
            verdict: Verdict::Equal,
            reason: "is this variant on every input that was tried".to_owned(),
            parameters,
            is_from_header: false,
            why_unproved: None,
            is_exact: false,
            samples: 0,
            inputs,
            labels: None,
            others: None,
            example: None,
            hint: None,
            is_proved: false,
        }
    }

    pub(super) fn ending(self, verdict: Verdict, reason: impl Into<String>) -> Self {
        Self { verdict, reason: reason.into(), ..self }
    }

    pub(super) fn with_wires(self, labels: Vec<Wire>, is_zero: &[bool]) -> Self {
        let mut roles: Vec<_> = is_zero.iter().copied().map(Some).collect();
        labels.iter().for_each(|&wire| roles[wire as usize] = None);
        let wires = |is_zero| {
            (0..=Wire::MAX)
                .zip(&roles)
                .filter(|&(_, &role)| role == Some(is_zero))
                .map(|(wire, _)| wire)
                .collect()
        };
        Self { labels: Some(labels), others: Some([true, false].map(wires)), ..self }
    }

    /// Whether it is equal for every input and every measurement outcome, phase and clean wires included.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }

    /// Whether the circuit is the variant.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The variant that it was compared with.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// How many inputs were simulated.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The wire of each input bit.
    pub fn inputs(&self) -> &[Wire] {
        &self.inputs
    }

    /// The wire of each output bit, if all were found.
    pub fn labels(&self) -> Option<&[Wire]> {
        self.labels.as_deref()
    }

    /// If it is equal, the other wires that end at 0.
    pub fn clean(&self) -> Option<&[Wire]> {
        self.others.as_ref().map(|[clean, _]| &clean[..])
    }

    /// If it is equal, the wires that are neither output nor clean.
    pub fn dirty(&self) -> Option<&[Wire]> {
        self.others.as_ref().map(|[_, dirty]| &dirty[..])
    }

    /// If it differs, where.
    pub fn example(&self) -> Option<&Example> {
        self.example.as_ref()
    }

    /// If it differs, what it may be instead.
    pub fn hint(&self) -> Option<&Hint> {
        self.hint.as_ref()
    }
}
