//! Tells whether anyone's circuit is a variant of Gimli: by a proof, or else by simulation.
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

mod finding;
mod function;
mod hint;
mod labels;
mod proof;
mod registers;
mod sampling;
mod statement;
mod trial;
pub(crate) mod verify;
mod vouch;

use qgimli_core::{Basis, Parameters, Wire};

use crate::progress::{Observer, Remark};
use crate::simulate::engine::Engine;
use crate::{Error, Program};
pub use finding::{Example, Finding, Verdict};
pub use hint::Hint;
use proof::Attempt;
use sampling::{FEWEST_SAMPLES, Sampling};
use statement::Statement;
use trial::without_readouts;

const SLICED_SAMPLES: usize = 1 << 16;
const EXACT_SAMPLES: usize = 128;

/// What a circuit is compared with, and how. What the circuit's own header says of its wires is
/// part of the question, if it says so of the same function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The variant. With `swaps`, each output bit must end where that input bit began.
    pub parameters: Parameters,
    /// The basis, which decides the wires of our own `shallow` inverse.
    pub basis: Basis,
    /// The wire of each input bit.
    pub inputs: Option<Vec<Wire>>,
    /// Whether each word of the input starts with its most significant bit.
    pub is_msb_first: bool,
    /// How many inputs to simulate, at least 64. If this is given, they run even after a proof.
    pub samples: Option<usize>,
    /// Of those inputs.
    pub seed: u64,
    /// Whether a circuit that only passes the simulation is undecided.
    pub needs_proof: bool,
}

impl Question {
    /// Whether the circuit is this variant.
    pub fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            basis: Basis::Toffoli,
            inputs: None,
            is_msb_first: false,
            samples: None,
            seed: 0,
            needs_proof: false,
        }
    }
}

/// Compares a circuit with the word-level definition. A circuit that differs is a finding, not an error.
///
/// # Errors
///
/// If the circuit has too few wires, or the question does not fit it.
pub fn check(
    program: &Program,
    question: &Question,
    observer: &dyn Observer,
) -> Result<Finding, Error> {
    let statement = Statement::new(program, question)?;
    if let Some(samples) = question.samples.filter(|&samples| samples < FEWEST_SAMPLES) {
        let problem = format!(
            "is {samples}, but it takes at least {FEWEST_SAMPLES} to tell the output wires apart"
        );
        return Err(Error::input("samples", problem));
    }
    let ops = without_readouts(program.ops(), program.qubits());
    if ops.len() < program.ops().len() {
        let count = program.ops().len() - ops.len();
        observer.remark(
            Remark::Note,
            &format!("{count} final measurements only read the result, and are left out"),
        );
    }
    let mut finding = Finding::new(question.parameters, statement.feed.inputs.clone());
    if let Some(obstacle) = statement.obstacle {
        return Ok(finding.ending(Verdict::Undecided, format!("cannot be run, as {obstacle}")));
    }

    let attempt = Attempt::new(&ops, &statement, observer);
    let proof = attempt.as_ref().map_err(|&stop| stop).and_then(Attempt::prove);
    finding.why_unproved = proof.as_ref().err().map(|stop| stop.reason()).transpose()?;
    if proof.is_err() || question.samples.is_some() {
        let engine = Engine::new(&ops);
        let samples = question.samples.unwrap_or(if engine.is_exact() {
            EXACT_SAMPLES
        } else {
            SLICED_SAMPLES
        });
        let mut sampling = Sampling::new(&engine, &statement, finding, question.seed, observer);
        sampling.run(samples, &program.about.placement.registers)?;
        if let (Verdict::Equal, Err(_), Ok(attempt)) = (sampling.finding.verdict, &proof, attempt) {
            sampling.confirm(&attempt.suspects(question.seed).map_err(|_| Error::Cancelled)?)?;
        }
        finding = sampling.finish();
    }

    Ok(match (proof, finding.verdict) {
        (Ok(_), Verdict::Differs) => {
            return Err(Error::Unproved(
                "the prover and the simulator disagree; please report this".to_owned(),
            ));
        }
        (Ok(proved), _) => Finding { is_proved: true, hint: None, ..finding }
            .with_wires(proved.outputs, &proved.is_zero)
            .ending(Verdict::Equal, "is this variant, proved for all inputs"),
        (Err(_), Verdict::Equal) if question.needs_proof => Finding { others: None, ..finding }
            .ending(
                Verdict::Undecided,
                "is this variant on every input that was tried, but that is no proof",
            ),
        (Err(_), _) => finding,
    })
}
