//! Checks a circuit that qgimli has just built, as it would check anyone's.

use super::question::Question;
use super::sampling::{Failure, Sampling};
use super::spec::{Spec, Unasked};
use super::{Outcome, check};
use crate::progress::Observer;
use crate::search::subject::{Mode, Subject};
use crate::simulate::engine::Engine;
use crate::{Basis, Error, Parameters, Permutation, Program, Result, Reversible};
use qgimli_generator::permutation::design::Treatment;

#[derive(Default)]
pub(crate) struct Sampled {
    /// False if the circuit is no lowering of reversible gates, so that none could run.
    pub has_run: bool,
    /// Whether an oracle had so few inputs that all ran through its gates.
    pub is_exhaustive: bool,
    /// Whether an oracle marked any input.
    pub has_marked: bool,
}

/// Proves the circuit as `export` writes it, or each oracle of a whole search. Then `samples` inputs
/// run through the reversible gates that it was lowered from, which is fast enough for millions.
pub(crate) fn verify(
    subject: &Subject,
    (parameters, basis): (&Parameters, Basis),
    (samples, seed): (usize, u64),
    observer: &dyn Observer,
) -> Result<Sampled> {
    let mut sampled = Sampled::default();
    let mut run = |exported: Program, reversible: Option<Reversible>| {
        prove(&exported, basis, observer)?;
        let Some(reversible) = reversible else { return Ok(()) };
        sampled.run(&reversible.lower(Basis::Toffoli)?, basis, (samples, seed), observer)
    };
    match subject {
        Subject::Mode(Mode::Permutation) => {
            let permutation = Permutation::for_basis(parameters, basis)?;
            let is_lowered = !matches!(permutation.recipe.treatment, Treatment::Replaced(_));
            let circuit = Reversible::from(permutation);
            run(circuit.lower(basis)?, is_lowered.then_some(circuit))?;
        }
        Subject::Mode(mode) => {
            let circuit = mode.circuit(parameters, basis)?;
            run(circuit.lower(basis)?, Some(circuit))?;
        }
        Subject::Oracle(search) | Subject::Grover { search, .. } => {
            let gimli = search.gimli(parameters, basis)?;
            for &part in subject.parts() {
                let reversible = match search.with_flag(&gimli, part) {
                    Err(Error::TooManyWires { .. }) if search.narrow => None,
                    circuit => Some(circuit?),
                };
                run(search.to_lower(&gimli, part)?.lower(basis)?, reversible)?;
            }
        }
    }
    Ok(sampled)
}

fn own_question(program: &Program, basis: Basis) -> Result<Question> {
    Ok(Question { basis, ..Question::against(program)? })
}

fn prove(program: &Program, basis: Basis, observer: &dyn Observer) -> Result<()> {
    match check(program, &own_question(program, basis)?, observer)?.outcome {
        Outcome::Proved => Ok(()),
        Outcome::Differs { reason, .. } | Outcome::Undecided(reason) => {
            Err(Error::Unproved(format!("it {reason}")))
        }
        Outcome::ContradictsReference(_) | Outcome::MissesSecret(_) => {
            unreachable!("only a builder's calls are tested so")
        }
    }
}

impl Sampled {
    fn run(
        &mut self,
        program: &Program,
        basis: Basis,
        (samples, seed): (usize, u64),
        observer: &dyn Observer,
    ) -> Result<()> {
        let spec =
            Spec::of(program, &own_question(program, basis)?).map_err(|unasked| match unasked {
                Unasked::Refused(error) => error,
                Unasked::Undecided(why) => Error::Unproved(why),
            })?;
        let engine = Engine::new(program.ops());
        let mut sampling = Sampling::new(&engine, &spec, seed, observer);
        sampling.run(samples)?;
        self.has_run = true;
        self.is_exhaustive |= sampling.is_exhaustive;
        self.has_marked |= sampling.has_marked;
        match sampling.failure {
            None => Ok(()),
            Some(Failure::Refuted(refutation)) => {
                Err(Error::Unproved(format!("it {}", refutation.reason)))
            }
            Some(Failure::Stopped(reason)) => Err(Error::Unproved(format!("it {reason}"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Search;
    use crate::{Op, Silent};

    #[test]
    fn a_wrong_flag_ancilla_or_sign_fails_the_proof_and_the_samples() {
        let parameters = crate::tests::variant("rounds=2");
        let search = Search::preimage(2, &[7; 32]).unwrap().comparing(4).unwrap();
        let oracle = search.program(&parameters, Basis::Toffoli).unwrap();
        let passes = |program: &Program| {
            let sampled = Sampled::default().run(program, Basis::Toffoli, (8, 0), &Silent);
            [prove(program, Basis::Toffoli, &Silent).is_ok(), sampled.is_ok()]
        };
        assert_eq!(passes(&oracle), [true; 2]);
        let flag = oracle.qubits() as u16 - 1;
        for fault in [Op::Cx(0, flag), Op::Cx(0, flag - 1), Op::Z(0)] {
            let mut broken = oracle.clone();
            broken.ops.push(fault);
            assert_eq!(passes(&broken), [false; 2], "{fault}");
        }
    }
}
