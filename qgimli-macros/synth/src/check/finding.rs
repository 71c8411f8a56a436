//! What a check found.

use qgimli_core::{Parameters, Wire};

use super::claim::Claim;
use super::hint::Hint;
use super::question::Question;
use crate::Kind;
use crate::bits::state_of;
use crate::circuit::wires::{are_apart, first_wires, others};
use crate::simulate::lanes::State;

/// Whether a circuit computes what was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Up to a phase that does not depend on the input: for all inputs if [`Finding::is_proved`], and
    /// else for those that were tried.
    Equal,
    /// An input shows that it is not.
    Differs,
    /// Neither the prover nor the simulator could tell, a proof was needed and not found, or what
    /// the circuit says of itself cannot be checked.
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
    /// Whether the verdict comes from the user's reference, and not from the gates.
    pub(crate) is_against_reference: bool,
    pub(crate) samples: usize,
    pub(crate) kind: Kind,
    /// `None` if none could be made.
    pub(crate) claim: Option<Claim>,
    /// What was dropped or rounded on the way.
    pub(crate) caveats: Vec<String>,
    pub(crate) outputs: Option<Vec<Wire>>,
    pub(crate) wrong_bits: usize,
    pub(crate) witness: Option<Witness>,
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

/// [`Example`] for any circuit, as bits in the order of its inputs and outputs.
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
    pub(super) fn new(question: &Question, claim: &Claim) -> Self {
        Self { claim: Some(claim.clone()), ..Self::without_claim(question) }
    }

    pub(super) fn without_claim(question: &Question) -> Self {
        let what = match question.function.kind() {
            Kind::Permutation => "is this variant".to_owned(),
            Kind::Custom => "does what the builder's calls say".to_owned(),
            kind => format!("is this {kind}"),
        };
        Self {
            verdict: Verdict::Equal,
            reason: format!("{what} on every input that was tried"),
            parameters: question.parameters,
            kind: question.function.kind(),
            is_from_header: false,
            why_unproved: None,
            is_exact: false,
            is_against_reference: false,
            samples: 0,
            claim: None,
            caveats: Vec::new(),
            outputs: None,
            wrong_bits: 0,
            others: None,
            witness: None,
            example: None,
            hint: None,
            is_proved: false,
        }
    }

    pub(super) fn show(&mut self, witness: Witness) {
        let state = |bits: &Option<Vec<bool>>| bits.as_deref().map(state_of);
        self.example = (self.kind == Kind::Permutation).then(|| Example {
            input: state_of(&witness.input),
            expected: state(&witness.expected),
            found: state(&witness.found),
            other_input: state(&witness.other_input),
        });
        self.witness = Some(witness);
    }

    pub(super) fn ending(self, verdict: Verdict, reason: impl Into<String>) -> Self {
        Self { verdict, reason: reason.into(), ..self }
    }

    pub(super) fn with_wires(self, outputs: Vec<Wire>, is_zero: &[bool]) -> Self {
        let rest = others(is_zero.len(), &[&outputs, &self.kept()]);
        let (clean, dirty) = rest.into_iter().partition(|&wire| is_zero[wire as usize]);
        Self { outputs: Some(outputs), others: Some([clean, dirty]), ..self }
    }

    /// Says so in the first line, if `equal` holds only in an order of the outputs that nobody claimed.
    pub(super) fn note_found_order(&mut self) {
        let (Some(claim), Some(outputs)) = (&self.claim, &self.outputs) else { return };
        let is_in_order = *outputs == first_wires(outputs.len()) || *outputs == claim.inputs;
        if self.verdict == Verdict::Equal && claim.outputs.is_none() && !is_in_order {
            self.reason +=
                ", but with its outputs in the order of the labels below, which nobody claimed";
        }
    }

    /// Right gates are not enough where a toolkit sets an input to 0, or throws an output away.
    pub(super) fn heed_cut_wires(
        &mut self,
        [zeroed, discarded]: &[Vec<Wire>; 2],
        is_ignored: bool,
    ) {
        let (Some(claim), Some(outputs), Verdict::Equal) =
            (&self.claim, &self.outputs, self.verdict)
        else {
            return;
        };
        let problem = if !are_apart(zeroed, &[&claim.inputs[..], &claim.dirty].concat()) {
            "input wires are declared to start at 0"
        } else if !are_apart(discarded, &[outputs.clone(), self.kept()].concat()) {
            "output wires are declared to be thrown away"
        } else {
            return;
        };
        self.caveats.push(format!("{problem}, which is left out"));
        if !is_ignored {
            (self.verdict, self.is_proved, self.others) = (Verdict::Undecided, false, None);
            self.reason = format!("has the right gates, but {problem}; --ignore-claims drops that");
        }
    }

    /// The wires besides the outputs that must end with the input bit that they began with.
    pub(crate) fn kept(&self) -> Vec<Wire> {
        self.claim.iter().flat_map(|claim| &claim.kept).map(|&[_, after]| after).collect()
    }

    /// Whether it is equal for every input and every measurement outcome, phase and clean wires included.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }

    /// Whether the circuit computes what was asked.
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

    /// The wire of each input bit; none if what the circuit says of itself left no claim.
    pub fn inputs(&self) -> &[Wire] {
        self.claim.as_ref().map_or(&[], |claim| &claim.inputs)
    }

    /// The wire of each output bit, if all were found.
    pub fn outputs(&self) -> Option<&[Wire]> {
        self.outputs.as_deref()
    }

    /// [`Self::outputs`], also for an inverse, where [`Program::labels`](crate::Program::labels) are the inputs.
    pub fn labels(&self) -> Option<&[Wire]> {
        self.outputs()
    }

    /// If it is equal, the other wires that end at 0.
    pub fn clean(&self) -> Option<&[Wire]> {
        self.others.as_ref().map(|[clean, _]| &clean[..])
    }

    /// If it is equal, the wires that are not output, kept or clean.
    pub fn dirty(&self) -> Option<&[Wire]> {
        self.others.as_ref().map(|[_, dirty]| &dirty[..])
    }

    /// If it differs, on which input and outcomes.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// If a permutation differs, on which state.
    pub fn example(&self) -> Option<&Example> {
        self.example.as_ref()
    }

    /// If it differs, what it may be instead.
    pub fn hint(&self) -> Option<&Hint> {
        self.hint.as_ref()
    }
}
