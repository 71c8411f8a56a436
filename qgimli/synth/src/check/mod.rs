//! Tells whether anyone's circuit is a variant of Gimli, a mode or an oracle. Only a proof says yes.
//!
//! ```
//! use qgimli_synth::check::{Question, check};
//! use qgimli_synth::{Arguments, Basis, Program, Silent};
//!
//! let parameters = Arguments::new().with("rounds", 4)?.resolve()?;
//! let program = Program::gimli(&parameters, Basis::Measured)?;
//! let finding = check(&program, &Question::new(parameters), &Silent)?;
//! assert!(finding.is_proved() && finding.labels() == Some(program.labels()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod decide;
mod finding;
mod function;
mod hint;
mod labels;
mod proof;
mod question;
mod readouts;
mod reference;
mod registers;
mod sampling;
mod spec;
pub(crate) mod verify;
mod wire_search;

use qgimli_core::Wire;
use qgimli_core::export::{End, Role};

use crate::program::declared::{Declared, NOTABLE_ROUNDING};
use crate::progress::{Observer, Silent};
use crate::{Program, Result};
use qgimli_generator::circuit::wires::{are_apart, is_within, others, without};

use decide::Checker;
pub(crate) use finding::Outcome;
pub use finding::{Finding, Verdict, Witness};
pub(crate) use function::Function;
pub use hint::Hint;
pub use question::Question;
pub(crate) use question::{Model, Source, mode_of};
use readouts::without_readouts;
pub(crate) use spec::{Spec, Unasked};

impl Program {
    /// Proves that a circuit of ours, or a [`Builder`](crate::Builder)'s, does what it stands for.
    ///
    /// # Errors
    ///
    /// As for [`Question::against`].
    pub fn check(&self) -> Result<Finding> {
        check(self, &Question { model: None, ..Question::against(self)? }, &Silent)
    }
}

/// Compares a circuit with the word-level definition. A circuit that differs is a finding, not an error.
///
/// # Errors
///
/// If the circuit has too few wires, or the question does not fit it.
pub fn check(program: &Program, question: &Question, observer: &dyn Observer) -> Result<Finding> {
    question.validate(program.qubits())?;
    let declared = program.declared();
    let unasked = |why: String| Finding::unasked(Some(question.function.clone()), &why);
    // Every question follows the layout.
    if let (Some(problem), false) = (&declared.damaged_layout, question.ignores_claims) {
        return Ok(unasked(format!(
            "its header cannot be used: {problem}; --ignore-claims drops it"
        )));
    }
    let (ops, read) = without_readouts(program.ops(), program.qubits());
    let checker = Checker { program, ops: &ops, question, observer };
    let mut finding = if question.finds_wires {
        checker.search()?
    } else {
        match Spec::of(program, question) {
            Ok(spec) => checker.decide(spec)?,
            Err(Unasked::Undecided(why)) => return Ok(unasked(why)),
            Err(Unasked::Refused(error)) => return Err(error),
        }
    };

    if let (Outcome::Proved, Some(spec)) = (&finding.outcome, &finding.spec) {
        let cut = if question.ignores_claims { None } else { cut_wires(spec, &declared) };
        if let Some(problem) = cut.or_else(|| telling_measurement(spec, &read)) {
            finding.outcome = Outcome::Undecided(format!("has the right gates, but {problem}"));
        }
    }
    if !read.is_empty() {
        finding.caveats.push(format!("{} final measurements are left out", read.len()));
    }
    if declared.rounding > NOTABLE_ROUNDING {
        finding.caveats.push(format!(
            "decimal angles are taken for multiples of pi/4, which moves them by {:.1e} in all",
            declared.rounding
        ));
    }
    Ok(finding)
}

/// Right gates are not enough where a toolkit sets an input to 0, or throws an output away.
fn cut_wires(spec: &Spec, declared: &Declared) -> Option<String> {
    let is_cut = |end: End, spared: &[Role]| {
        let spared =
            Vec::from_iter(spared.iter().flat_map(|&role| spec.interface.wires(end, role)));
        let needed = others(spec.interface.qubits(), &[&spared]);
        !are_apart(&declared.layout.place(end, &declared.cut[end as usize]), &needed)
    };
    let problem = if is_cut(End::Input, &[Role::Clean]) {
        "input wires are declared to start at 0"
    } else if is_cut(End::Output, &[Role::Clean, Role::Dirty]) {
        "output wires are declared to be thrown away"
    } else {
        return None;
    };
    Some(format!("{problem}; --ignore-claims drops that"))
}

/// Measuring a wire that is entangled with the result destroys a superposition for good. That is
/// no loss only where the whole result is measured too.
fn telling_measurement(spec: &Spec, read: &[Wire]) -> Option<String> {
    let outputs = &spec.interface.outputs;
    if is_within(outputs, read) {
        return None;
    }
    let harmless = [outputs.clone(), spec.interface.wires(End::Output, Role::Clean)].concat();
    let wire = without(read, &harmless).into_iter().min()?;
    Some(format!(
        "it ends by measuring wire {wire}, which holds no output and may tell inputs apart"
    ))
}
