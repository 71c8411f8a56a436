//! Compares our own circuits with the word-level definition, by proof and on random inputs.

use super::claim::candidates;
use super::function::Function;
use super::proof::{Attempt, Stop};
use super::question::Question;
use crate::permutation::design::Finish;
use crate::progress::{Observer, step};
use crate::search::subject::{Mode, Subject};
use crate::simulate::integers;
use crate::{Basis, Circuit, End, Error, Parameters, Permutation, Program, Role, Runner, simulate};

type Result<T> = std::result::Result<T, Error>;

/// Runs with exact phases go one at a time, and are slow.
const PHASE_SAMPLES: u64 = 8;

/// Proves the program that `export` writes, with all that its header claims.
pub(crate) fn prove(
    subject: &Subject,
    (parameters, basis): (&Parameters, Basis),
    observer: &dyn Observer,
) -> Result<()> {
    let function = Function::of(subject, parameters, basis)?;
    let (program, question) = (
        subject.program(parameters, basis)?,
        Question { basis, function, ..Question::new(*parameters) },
    );
    let claims = candidates(&program.declared(), program.qubits(), &question, None)?
        .map_err(Error::Unproved)?;
    let proof = Attempt::new(program.ops(), &question, &claims[0], observer)
        .and_then(|attempt| attempt.prove())
        .map(drop);
    proof.map_err(|stop| match stop {
        Stop::Cancelled => Error::Cancelled,
        Stop::Spent(budget) => Error::BudgetSpent(format!("there is no proof, as {budget}")),
        Stop::Stuck(reason) => Error::Unproved(format!("there is no proof, as {reason}")),
    })
}

pub(crate) struct Sampled {
    /// The inputs that also ran with exact phases.
    pub with_phases: u64,
    /// The inputs that an oracle marked.
    pub marked: u64,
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
    let mut with_phases = if has_phases { samples.min(PHASE_SAMPLES) } else { 0 };
    let (mut random, mut marked, mut is_replaced) = (fastrand::Rng::with_seed(seed), 0, false);
    let phase_samples = with_phases;
    let mut check = |function, gates: &Circuit, program: &Program| {
        let mut cases =
            Cases { function, observer, parameters, random: &mut random, marked: &mut marked };
        cases.check_gates(gates, samples)?;
        cases.check_phases(program, phase_samples)
    };
    match subject {
        Subject::Mode(Mode::Permutation) => {
            let permutation = Permutation::for_basis(parameters, basis)?;
            let gates = Runner::of(permutation.clone(), Basis::Toffoli)?;
            sample_permutation(parameters, gates, samples, &mut random, observer)?;
            is_replaced = matches!(permutation.recipe.finish, Finish::Replaced(_));
            if has_phases {
                let lowered = Runner::of(permutation, basis)?;
                with_phases *= u64::from(!lowered.has_stand_in);
                sample_permutation(parameters, lowered, with_phases, &mut random, observer)?;
            }
        }
        &Subject::Mode(mode) => {
            let circuit = mode.circuit(parameters, basis)?;
            check(Function::Mode(mode), &circuit, &circuit.lower(basis)?)?;
        }
        Subject::Oracle(search) | Subject::Grover { search, .. } => {
            let gimli = search.gimli(parameters, basis)?;
            for &part in subject.parts() {
                let function =
                    Function::Oracle(Box::new(search.clone()), search.positions(&gimli, part)?);
                check(
                    function,
                    &search.with_flag(&gimli, part)?,
                    &search.to_lower(&gimli, part)?.lower(basis)?,
                )?;
            }
        }
    }
    Ok(Sampled { with_phases, marked, is_replaced })
}

/// Calls `check` with the first sample and the size of each batch.
fn in_batches(
    observer: &dyn Observer,
    samples: u64,
    batch: usize,
    mut check: impl FnMut(u64, usize) -> Result<()>,
) -> Result<()> {
    (0..samples).step_by(batch).try_for_each(|first| {
        step(observer, first, samples)?;
        check(first, (samples - first).min(batch as u64) as usize)
    })
}

fn mismatch<T>(sample: u64) -> Result<T> {
    Err(Error::Unproved(format!("it differs from the definition on sample {sample}")))
}

fn sample_permutation(
    parameters: &Parameters,
    mut runner: Runner,
    samples: u64,
    random: &mut fastrand::Rng,
    observer: &dyn Observer,
) -> Result<()> {
    in_batches(observer, samples, Runner::BATCH, |first, size| {
        let mut state = || std::array::from_fn(|_| random.u64(..) & parameters.word_mask());
        let mut states: Vec<[u64; 12]> = (0..size).map(|_| state()).collect();
        // The definition is far faster forwards than backwards.
        let mut expected: Vec<_> =
            states.iter().map(|&state| integers::permute(parameters, state)).collect();
        if parameters.inverse() {
            std::mem::swap(&mut states, &mut expected);
        }
        runner.run(&mut states)?;
        states
            .iter()
            .zip(&expected)
            .position(|(found, expected)| found != expected)
            .map_or(Ok(()), |n| mismatch(first + n as u64))
    })
}

/// Inputs for a composed circuit, with their outputs by the word-level modes.
struct Cases<'a> {
    function: Function,
    observer: &'a dyn Observer,
    parameters: &'a Parameters,
    random: &'a mut fastrand::Rng,
    marked: &'a mut u64,
}

impl Cases<'_> {
    /// An input and its output. That of an oracle has a flag at its end, even if the circuit has none.
    fn case(&mut self, sample: u64, inputs: usize) -> Result<[Vec<bool>; 2]> {
        let mut input: Vec<bool> = (0..inputs).map(|_| self.random.bool()).collect();
        if let Function::Oracle(search, _) = &self.function {
            // A random guess hardly ever matches, so every fourth is the secret.
            let flag = search.unknown_bits();
            input.resize(flag + 1, false);
            if let Some(secret) = search.given_guess().filter(|_| sample.is_multiple_of(4)) {
                input[..flag].copy_from_slice(secret);
            }
        }
        let (output, is_marked) = self.function.evaluate(self.parameters, &input)?;
        *self.marked += u64::from(is_marked);
        Ok([input, output])
    }

    fn check_gates(&mut self, circuit: &Circuit, samples: u64) -> Result<()> {
        let (gates, roles) = (circuit.gates(), circuit.roles(End::Output));
        in_batches(self.observer, samples, 64, |first, size| {
            let cases = (first..)
                .take(size)
                .map(|sample| self.case(sample, circuit.inputs().len()))
                .collect::<Result<Vec<_>>>()?;
            let mut wires = vec![0_u64; circuit.qubits()];
            for (lane, [input, _]) in cases.iter().enumerate() {
                circuit
                    .inputs()
                    .iter()
                    .zip(input)
                    .for_each(|(&wire, &bit)| wires[wire as usize] |= u64::from(bit) << lane);
            }
            simulate(&gates, &mut wires).map_err(|error| Error::Unproved(error.to_string()))?;
            for (lane, [_, output]) in cases.iter().enumerate() {
                if !ends_well(circuit.outputs(), &roles, output, |wire| {
                    wires[wire] >> lane & 1 == 1
                }) {
                    return mismatch(first + lane as u64);
                }
            }
            Ok(())
        })
    }

    fn check_phases(&mut self, program: &Program, samples: u64) -> Result<()> {
        in_batches(self.observer, samples, 1, |sample, _| {
            let [input, mut output] = self.case(sample, program.inputs().len())?;
            let is_negated = output.split_off(program.outputs().len()) == [true];
            let mut wires = vec![false; program.qubits()];
            program.inputs().iter().zip(input).for_each(|(&wire, bit)| wires[wire as usize] = bit);
            let sign = program
                .run_with_sign(&mut wires, || self.random.bool())
                .map_err(Error::our_fault)?;
            if sign == is_negated
                && ends_well(program.outputs(), &program.roles(End::Output), &output, |wire| {
                    wires[wire]
                })
            {
                Ok(())
            } else {
                mismatch(sample)
            }
        })
    }
}

/// Whether the outputs are as expected and the clean wires are at 0.
fn ends_well(
    outputs: &[u16],
    roles: &[Role],
    expected: &[bool],
    value: impl Fn(usize) -> bool,
) -> bool {
    outputs.iter().map(|&wire| value(wire.into())).eq(expected.iter().copied())
        && roles.iter().enumerate().all(|(wire, &role)| role != Role::Clean || !value(wire))
}

#[cfg(test)]
mod tests {
    use qgimli_core::Gate;

    use super::*;
    use crate::search::Search;
    use crate::{Arguments, Op, Silent};

    #[test]
    fn a_wrong_flag_ancilla_or_sign_fails_the_samples() {
        let parameters = Arguments::new().with("rounds", 2).unwrap().resolve().unwrap();
        let search = Search::preimage(1, &[7; 32]).unwrap().comparing(4).unwrap();
        let oracle = search.oracle(&parameters, Basis::Toffoli).unwrap();
        let mut cases = Cases {
            function: Function::Oracle(Box::new(search), vec![0, 1, 2, 3]),
            observer: &Silent,
            parameters: &parameters,
            random: &mut fastrand::Rng::with_seed(1),
            marked: &mut 0,
        };
        let mut program = oracle.lower(Basis::Toffoli).unwrap();
        assert!(cases.check_gates(&oracle, 64).and(cases.check_phases(&program, 8)).is_ok());
        for target in [oracle.qubits() - 1, oracle.qubits() - 2] {
            let mut broken = oracle.clone();
            broken.steps.push(Gate::Cx { control: 0, target: target as u16 }.into());
            assert!(cases.check_gates(&broken, 64).is_err(), "{target}");
            assert!(cases.check_phases(&broken.lower(Basis::Toffoli).unwrap(), 32).is_err());
        }
        program.ops.push(Op::Z(0));
        assert!(cases.check_phases(&program, 32).is_err());
    }
}
