//! Tells whether anyone's circuit is a variant of Gimli, a mode or an oracle: by a proof, or else by simulation.
//!
//! ```
//! use qgimli_synth::check::{Question, check};
//! use qgimli_synth::{Arguments, Basis, Circuit, Silent};
//!
//! let parameters = Arguments::new().with("rounds", 4)?.resolve()?;
//! let program = Circuit::gimli(&parameters, Basis::Measured)?.lower(Basis::Measured)?;
//! let finding = check(&program, &Question::new(parameters), &Silent)?;
//! assert!(finding.is_proved() && finding.labels() == Some(program.labels()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod built;
mod claim;
mod examiner;
mod filter;
mod finding;
mod function;
mod hint;
mod labels;
mod proof;
mod question;
mod reference;
mod registers;
mod sampling;
mod trial;
pub(crate) mod verify;
mod vouch;

use crate::progress::{Observer, Remark};
use crate::{Error, Program, Result};

pub(crate) use claim::Source;
use claim::candidates;
use examiner::Examiner;
pub(crate) use filter::{Known, check_filter};
pub use finding::{Example, Finding, Verdict, Witness};
pub(crate) use function::Function;
pub use hint::Hint;
pub use question::Question;
use sampling::FEWEST_SAMPLES;
use trial::without_readouts;

/// In radians. Less comes from floating point, and is not worth a line.
const NOTABLE_ROUNDING: f64 = 1e-9;

/// Compares a circuit with the word-level definition. A circuit that differs is a finding, not an error.
///
/// # Errors
///
/// If the circuit has too few wires, or the question does not fit it.
pub fn check(program: &Program, question: &Question, observer: &dyn Observer) -> Result<Finding> {
    let declared = program.declared();
    let claims = candidates(&declared, program.qubits(), question, None)?;
    if let Some(samples) = question.samples.filter(|&samples| samples < FEWEST_SAMPLES) {
        let problem = format!(
            "is {samples}, but it takes at least {FEWEST_SAMPLES} to tell the output wires apart"
        );
        return Err(Error::input("samples", problem));
    }
    let (ops, read) = without_readouts(program.ops(), program.qubits());
    let examiner =
        Examiner { ops: &ops, declared: &declared, qubits: program.qubits(), question, observer };
    let mut finding = match claims {
        Ok(claims) => examiner.best(claims)?,
        Err(why) => Finding::without_claim(question)
            .ending(Verdict::Undecided, format!("is not checked, as {why}")),
    };

    finding.note_found_order();
    finding.heed_cut_wires(&declared.cut, question.ignores_claims);
    if !read.is_empty() {
        let note =
            format!("{} final measurements only read the result, and are left out", read.len());
        let note = match finding.dirty().unwrap_or_default().iter().find(|wire| read.contains(wire))
        {
            Some(wire) => (
                Remark::Warning,
                format!(
                    "{} final measurements are left out, \
                     but that of wire {wire} reads no output and may tell inputs apart",
                    read.len()
                ),
            ),
            None => (Remark::Note, note),
        };
        observer.remark(note.0, &note.1);
        finding.caveats.push(note.1);
    }
    finding.caveats.extend((declared.rounding > NOTABLE_ROUNDING).then(|| {
        format!(
            "decimal angles are taken for multiples of pi/4, which moves them by {:.1e} in all",
            declared.rounding
        )
    }));
    Ok(finding)
}
