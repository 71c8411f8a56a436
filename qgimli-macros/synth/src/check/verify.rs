//! Compares our own circuits with the word-level definition, by proof and on random inputs.

use super::claim::{Claim, candidates};
use super::finding::Verdict;
use super::function::Function;
use super::proof::{Attempt, Stop};
use super::question::Question;
use super::sampling::{CHOSEN_SAMPLES, Sampling};
use crate::permutation::design::Finish;
use crate::progress::{Observer, step};
use crate::search::subject::{Mode, Subject};
use crate::simulate::engine::Engine;
use crate::simulate::integers;
use crate::{Basis, Error, Parameters, Permutation, Program, Result, Runner};

/// Runs with exact phases go one at a time, and are slow.
const PHASE_SAMPLES: u64 = 8;

/// Proves the program that `export` writes, with all that its header claims.
pub(crate) fn prove(
    subject: &Subject,
    (parameters, basis): (&Parameters, Basis),
    observer: &dyn Observer,
) -> Result<()> {
    let function = Function::of(subject, parameters, basis)?;
    let program = subject.program(parameters, basis)?;
    let question = Question { basis, function, ..Question::new(*parameters) };
    let claim = own_claim(&program, &question)?;
    let proof = Attempt::new(program.ops(), &question, &claim, observer)
        .and_then(|attempt| attempt.prove())
        .map(drop);
    proof.map_err(|stop| match stop {
        Stop::Cancelled => Error::Cancelled,
        Stop::Spent(budget) => Error::BudgetSpent(format!("there is no proof, as {budget}")),
        Stop::Stuck(reason) => Error::Unproved(format!("there is no proof, as {reason}")),
    })
}

#[derive(Default)]
pub(crate) struct Sampled {
    /// The inputs that also ran with exact phases.
    pub with_phases: u64,
    /// Whether an oracle had so few inputs that all ran through its gates.
    pub is_exhaustive: bool,
    /// Whether an oracle marked any input.
    pub has_marked: bool,
    /// Whether the circuit is no lowering of the reversible gates that were proved and sampled.
    pub is_replaced: bool,
}

pub(crate) fn sample(
    subject: &Subject,
    (parameters, basis): (&Parameters, Basis),
    samples: u64,
    seed: u64,
    observer: &dyn Observer,
) -> Result<Sampled> {
    let has_phases = basis != Basis::Toffoli || subject.search().is_some_and(|search| search.phase);
    let with_phases = if has_phases { samples.min(PHASE_SAMPLES) } else { 0 };
    let mut sampled = Sampled { with_phases, ..Sampled::default() };
    let mut is_replaced = false;
    let mut run = |function, program: Program, samples| {
        let question = Question { basis, function, seed, ..Question::new(*parameters) };
        sampled.run(&program, &question, samples, observer)
    };
    match subject {
        Subject::Mode(Mode::Permutation) => {
            let mut random = fastrand::Rng::with_seed(seed);
            let permutation = Permutation::for_basis(parameters, basis)?;
            let gates = Runner::of(permutation.clone(), Basis::Toffoli)?;
            sample_permutation(parameters, gates, samples, &mut random, observer)?;
            is_replaced = matches!(permutation.recipe.finish, Finish::Replaced(_));
            if has_phases {
                let lowered = Runner::of(permutation, basis)?;
                sampled.with_phases *= u64::from(!lowered.has_stand_in);
                sample_permutation(
                    parameters,
                    lowered,
                    sampled.with_phases,
                    &mut random,
                    observer,
                )?;
            }
        }
        &Subject::Mode(mode) => {
            let circuit = mode.circuit(parameters, basis)?;
            run(Function::Mode(mode), circuit.lower(Basis::Toffoli)?, samples)?;
            run(Function::Mode(mode), circuit.lower(basis)?, with_phases)?;
        }
        Subject::Oracle(search) | Subject::Grover { search, .. } => {
            let gimli = search.gimli(parameters, basis)?;
            for &part in subject.parts() {
                let positions = search.positions(&gimli, part)?;
                let oracle = |search| Function::Oracle(Box::new(search), positions.clone());
                let mut with_flag = search.clone();
                with_flag.phase = false;
                match search.with_flag(&gimli, part) {
                    Err(Error::TooManyWires { .. }) if search.narrow => is_replaced = true,
                    gates => run(oracle(with_flag), gates?.lower(Basis::Toffoli)?, samples)?,
                }
                if with_phases > 0 {
                    run(
                        oracle(search.clone()),
                        search.to_lower(&gimli, part)?.lower(basis)?,
                        with_phases,
                    )?;
                }
            }
        }
    }
    Ok(Sampled { is_replaced, ..sampled })
}

impl Sampled {
    /// Tests a mode or an oracle as `check` does where it has no proof.
    fn run(
        &mut self,
        program: &Program,
        question: &Question,
        samples: u64,
        observer: &dyn Observer,
    ) -> Result<()> {
        if samples == 0 {
            return Ok(());
        }
        let (engine, claim) = (Engine::new(program.ops()), own_claim(program, question)?);
        let mut sampling = Sampling::new(&engine, (question, &claim), observer);
        sampling.run((samples as usize).saturating_add(CHOSEN_SAMPLES), &[])?;
        self.is_exhaustive |= sampling.is_exhaustive;
        self.has_marked |= sampling.marked > 0 || sampling.knows_match;
        match sampling.finding.verdict {
            Verdict::Equal => Ok(()),
            _ => Err(Error::Unproved(format!("it {}", sampling.finding.reason))),
        }
    }
}

fn own_claim(program: &Program, question: &Question) -> Result<Claim> {
    let claims = candidates(&program.declared(), program.qubits(), question, None)?;
    Ok(claims.map_err(Error::Unproved)?.swap_remove(0))
}

/// On whole states, which is fast enough for millions.
fn sample_permutation(
    parameters: &Parameters,
    mut runner: Runner,
    samples: u64,
    random: &mut fastrand::Rng,
    observer: &dyn Observer,
) -> Result<()> {
    for first in (0..samples).step_by(Runner::BATCH) {
        step(observer, first, samples)?;
        let size = (samples - first).min(Runner::BATCH as u64);
        let mut state = || std::array::from_fn(|_| random.u64(..) & parameters.word_mask());
        let mut states: Vec<[u64; 12]> = (0..size).map(|_| state()).collect();
        // The definition is far faster forwards than backwards.
        let mut expected: Vec<_> =
            states.iter().map(|&state| integers::permute(parameters, state)).collect();
        if parameters.inverse() {
            std::mem::swap(&mut states, &mut expected);
        }
        runner.run(&mut states)?;
        if let Some(n) =
            states.iter().zip(&expected).position(|(found, expected)| found != expected)
        {
            let sample = first + n as u64;
            return Err(Error::Unproved(format!(
                "it differs from the definition on sample {sample}"
            )));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Search;
    use crate::{Op, Silent};

    #[test]
    fn a_wrong_flag_ancilla_or_sign_fails_the_samples() {
        let parameters = crate::tests::variant("rounds=2");
        let search = Search::preimage(2, &[7; 32]).unwrap().comparing(4).unwrap();
        let oracle = search.program(&parameters, Basis::Toffoli).unwrap();
        let function = Function::Oracle(Box::new(search), vec![0, 1, 2, 3]);
        let question = Question { function, ..Question::new(parameters) };
        let passes =
            |program: &Program| Sampled::default().run(program, &question, 8, &Silent).is_ok();
        assert!(passes(&oracle));
        let flag = oracle.qubits() as u16 - 1;
        for fault in [Op::Cx(0, flag), Op::Cx(0, flag - 1), Op::Z(0)] {
            let mut broken = oracle.clone();
            broken.ops.push(fault);
            assert!(!passes(&broken), "{fault}");
        }
    }
}
