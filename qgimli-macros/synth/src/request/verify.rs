//! Compares a circuit's gates with the word-level definition.

use super::observer::step;
use super::value::Value;
use super::{Observer, Remark, Request, Result};
use crate::attack::{Search, bits, bytes, reference};
use crate::{Basis, Circuit, End, Error, Kind, Parameters, Program, Role, Runner, simulate};

/// Runs with exact phases go one at a time, and are slow.
const PHASE_SAMPLES: u64 = 8;

impl Request {
    /// Proves the rounds for all inputs, then runs random inputs through the gates. Returns one
    /// sentence per check that passed.
    ///
    /// # Errors
    ///
    /// [`Error::Unproved`] if a check fails, or as for [`Self::runner`].
    pub fn verify(&self, observer: &dyn Observer) -> Result<Vec<String>> {
        let (parameters, basis) = self.variant()?;
        let mode = (!self.is_search()).then(|| self.mode(&parameters, basis)).transpose()?;
        self.warn_if_ambiguous(observer)?;

        let kind = self.kind();
        let number = |name| match self.values(name).next() {
            Some(&Value::Count(number)) => Some(number),
            _ => None,
        };
        let samples =
            number("samples").unwrap_or(if kind == Kind::Permutation { 1_000_000 } else { 10_000 });
        let phase_samples = if basis == Basis::Toffoli && !self.has("phase") {
            0
        } else {
            samples.min(PHASE_SAMPLES)
        };
        let mut random = fastrand::Rng::with_seed(number("seed").unwrap_or(0));
        if kind == Kind::Permutation {
            let forward = Runner::new(&parameters.with_inverse(false), Basis::Toffoli)?;
            sample_permutation(
                &parameters,
                &forward,
                Basis::Toffoli,
                samples,
                &mut random,
                observer,
            )?;
            if basis != Basis::Toffoli {
                sample_permutation(
                    &parameters,
                    &forward,
                    basis,
                    phase_samples,
                    &mut random,
                    observer,
                )?;
            }
        } else {
            let mut cases =
                Cases { request: self, observer, parameters, oracle: None, random, marked: 0 };
            if let Some(circuit) = mode {
                cases.check_gates(&circuit, samples)?;
                cases.check_phases(&circuit.lower(basis)?, phase_samples)?;
            } else if cases.check_oracles(basis, samples, phase_samples)? == 0 {
                observer.remark(
                    Remark::Note,
                    "no input that was tried matches, so the flag never flipped; give the right --secret to see it",
                );
            }
        }

        let what = if kind == Kind::Grover { "search's oracle" } else { kind.name() };
        let mut passed = vec![
            format!("proved: each round equals the definition for all inputs ({parameters})"),
            format!("passed: {samples} random inputs through the gates of the {what}"),
        ];
        if phase_samples > 0 {
            passed.push(format!(
                "passed: {phase_samples} random inputs in the {basis} basis, with exact phases"
            ));
        }
        Ok(passed)
    }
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

/// `forward` supplies the definition, which is far faster forwards than backwards.
fn sample_permutation(
    parameters: &Parameters,
    forward: &Runner,
    basis: Basis,
    samples: u64,
    random: &mut fastrand::Rng,
    observer: &dyn Observer,
) -> Result<()> {
    let mut runner = Runner::new(parameters, basis)?;
    in_batches(observer, samples, Runner::BATCH, |first, size| {
        let mut state = || std::array::from_fn(|_| random.u64(..) & parameters.word_mask());
        let mut states: Vec<[u64; 12]> = (0..size).map(|_| state()).collect();
        let mut expected =
            states.iter().map(|&state| forward.by_definition(state)).collect::<Result<Vec<_>>>()?;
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
    request: &'a Request,
    observer: &'a dyn Observer,
    parameters: Parameters,
    /// A search, and the output bits that this oracle of it compares.
    oracle: Option<(Search, Vec<usize>)>,
    random: fastrand::Rng,
    marked: u64,
}

impl Cases<'_> {
    /// Returns how many inputs matched.
    fn check_oracles(&mut self, basis: Basis, samples: u64, phase_samples: u64) -> Result<u64> {
        let search = self.request.search()?;
        let gimli = search.gimli(&self.parameters, basis)?;
        for &part in self.request.parts() {
            self.oracle = Some((search.clone(), search.positions(&gimli, part)?));
            self.check_gates(&search.with_flag(&gimli, part)?, samples)?;
            self.check_phases(&search.to_lower(&gimli, part)?.lower(basis)?, phase_samples)?;
        }
        Ok(self.marked)
    }

    /// An input and its output. That of an oracle has a flag at its end, even if the circuit has none.
    fn case(&mut self, sample: u64, inputs: usize) -> Result<[Vec<bool>; 2]> {
        let mut input: Vec<bool> = (0..inputs).map(|_| self.random.bool()).collect();
        let Some((search, positions)) = &self.oracle else {
            let data = bytes(&input);
            if self.request.kind() == Kind::Hash {
                return Ok([input, bits(&reference::hash(&self.parameters, &data)?)]);
            }
            let (key, nonce) =
                (std::array::from_fn(|i| data[i]), std::array::from_fn(|i| data[32 + i]));
            let (ad, plaintext) = data[48..].split_at(self.request.count("ad-length").unwrap_or(0));
            return Ok([
                input,
                bits(&reference::encrypt(&self.parameters, &key, &nonce, ad, plaintext)?),
            ]);
        };

        // A random guess hardly ever matches, so every fourth is the secret.
        let flag = search.unknown_bits();
        input.resize(flag + 1, false);
        if let Some(secret) = self.request.secret_guess(search).filter(|_| sample.is_multiple_of(4))
        {
            input[..flag].copy_from_slice(&secret);
        }
        let matches = search.matches(&self.parameters, &input[..flag])?;
        let is_marked = positions.iter().all(|&bit| matches[bit]);
        self.marked += u64::from(is_marked);
        let mut output = input.clone();
        output[flag] ^= is_marked;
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
            let sign = program.run_with_sign(&mut wires, || self.random.bool())?;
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
