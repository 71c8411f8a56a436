//! `qgimli verify`.

use indicatif::ProgressBar;
use qgimli_synth::attack::{Search, bits, bytes, reference};
use qgimli_synth::{Basis, Circuit, End, Parameters, Role, Runner, simulate};

use crate::failure::{Failure, Result};
use crate::output::{print, remark};
use crate::subject::{Kind, Subject, name_of};
use crate::variant::Variant;

/// Runs with exact phases go one at a time, and are slow.
const PHASE_SAMPLES: u64 = 8;

const EXAMPLES: &str = "\
Examples:
  qgimli verify --samples 10000
  qgimli verify --design compact --basis folded --samples 1000
  qgimli verify --circuit cipher --length 17 --samples 100";

/// Prove a circuit for all inputs, then run random inputs through its gates
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    /// Random inputs to try [default: 1000000 for the permutation, else 10000]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    samples: Option<u64>,
    /// Seed of the random inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    variant: Variant,
    #[command(flatten)]
    subject: Subject,
}

impl Verify {
    pub fn run(self) -> Result<()> {
        let (parameters, basis) = self.variant.one()?;
        let circuit = self.subject.reversible(&parameters, basis)?;
        self.subject.warn_if_ambiguous()?;
        print(&format!(
            "proved: each round equals the definition for all inputs ({parameters})\n"
        ))?;

        let kind = self.subject.kind();
        let samples =
            self.samples.unwrap_or(if kind == Kind::Permutation { 1_000_000 } else { 10_000 });
        let phase_samples = if basis == Basis::Toffoli { 0 } else { samples.min(PHASE_SAMPLES) };
        let mut random = fastrand::Rng::with_seed(self.seed);
        if kind == Kind::Permutation {
            let forward = Runner::new(&parameters.with_inverse(false), Basis::Toffoli)?;
            sample_permutation(&parameters, &forward, Basis::Toffoli, samples, &mut random)?;
            if basis != Basis::Toffoli {
                sample_permutation(&parameters, &forward, basis, phase_samples, &mut random)?;
            }
        } else {
            let search = self.subject.is_search().then(|| self.subject.search()).transpose()?;
            let mut cases = Cases {
                subject: &self.subject,
                parameters,
                search,
                inputs: circuit.inputs().len(),
                random,
                marked: 0,
            };
            cases.check_gates(&circuit, samples)?;
            cases.check_phases(&circuit, basis, phase_samples)?;
            if cases.search.is_some() && cases.marked == 0 {
                remark(
                    "note",
                    "no input that was tried matches, so the flag never flipped; give the right --secret to see it",
                );
            }
        }

        let what = if kind == Kind::Grover { "search's oracle".to_owned() } else { name_of(kind) };
        print(&format!("passed: {samples} random inputs through the gates of the {what}\n"))?;
        if phase_samples > 0 {
            print(&format!(
                "passed: {phase_samples} random inputs in the {basis} basis, with exact phases\n"
            ))?;
        }
        Ok(())
    }
}

/// Calls `check` with the first sample and the size of each batch, under a progress bar.
fn in_batches(
    samples: u64,
    batch: usize,
    mut check: impl FnMut(u64, usize) -> Result<()>,
) -> Result<()> {
    // It draws only if standard error is a terminal.
    let bar = ProgressBar::new(samples);
    let result = (0..samples).step_by(batch).try_for_each(|first| {
        bar.set_position(first);
        check(first, (samples - first).min(batch as u64) as usize)
    });
    bar.finish_and_clear();
    result
}

fn mismatch<T>(sample: u64) -> Result<T> {
    Err(Failure::Failed(format!("the circuit and the definition differ on sample {sample}")))
}

/// `forward` supplies the definition, which is far faster forwards than backwards.
fn sample_permutation(
    parameters: &Parameters,
    forward: &Runner,
    basis: Basis,
    samples: u64,
    random: &mut fastrand::Rng,
) -> Result<()> {
    let mut runner = Runner::new(parameters, basis)?;
    in_batches(samples, Runner::BATCH, |first, size| {
        let mut state = || std::array::from_fn(|_| random.u64(..) & parameters.word_mask());
        let mut states: Vec<[u64; 12]> = (0..size).map(|_| state()).collect();
        let mut expected = states
            .iter()
            .map(|&state| Ok(forward.by_definition(state)?))
            .collect::<Result<Vec<_>>>()?;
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
    subject: &'a Subject,
    parameters: Parameters,
    search: Option<Search>,
    inputs: usize,
    random: fastrand::Rng,
    marked: u64,
}

impl Cases<'_> {
    fn case(&mut self, sample: u64) -> Result<[Vec<bool>; 2]> {
        let mut input: Vec<bool> = (0..self.inputs).map(|_| self.random.bool()).collect();
        let Some(search) = &self.search else {
            let data = bytes(&input);
            if self.subject.kind() == Kind::Hash {
                return Ok([input, bits(&reference::hash(&self.parameters, &data)?)]);
            }
            let (key, nonce) =
                (std::array::from_fn(|i| data[i]), std::array::from_fn(|i| data[32 + i]));
            let (ad, plaintext) = data[48..].split_at(self.subject.ad_length.unwrap_or(0));
            return Ok([
                input,
                bits(&reference::encrypt(&self.parameters, &key, &nonce, ad, plaintext)?),
            ]);
        };

        // A random guess hardly ever matches, so every fourth is the secret.
        let flag = self.inputs - 1;
        if let Some(secret) = self.subject.secret_guess(search).filter(|_| sample.is_multiple_of(4))
        {
            input[..flag].copy_from_slice(&secret);
        }
        let is_marked = search.accepts(&self.parameters, &input[..flag])?;
        self.marked += u64::from(is_marked);
        let mut output = input.clone();
        output[flag] ^= is_marked;
        Ok([input, output])
    }

    fn check_gates(&mut self, circuit: &Circuit, samples: u64) -> Result<()> {
        let (gates, roles) = (circuit.gates(), circuit.roles(End::Output));
        in_batches(samples, 64, |first, size| {
            let cases =
                (first..).take(size).map(|sample| self.case(sample)).collect::<Result<Vec<_>>>()?;
            let mut wires = vec![0_u64; circuit.qubits()];
            for (lane, [input, _]) in cases.iter().enumerate() {
                circuit
                    .inputs()
                    .iter()
                    .zip(input)
                    .for_each(|(&wire, &bit)| wires[wire as usize] |= u64::from(bit) << lane);
            }
            simulate(&gates, &mut wires).map_err(|error| Failure::Failed(error.to_string()))?;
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

    fn check_phases(&mut self, circuit: &Circuit, basis: Basis, samples: u64) -> Result<()> {
        let program = circuit.lower(basis)?;
        in_batches(samples, 1, |sample, _| {
            let [input, output] = self.case(sample)?;
            let mut wires = vec![false; program.qubits()];
            program.inputs().iter().zip(input).for_each(|(&wire, bit)| wires[wire as usize] = bit);
            program.run(&mut wires, || self.random.bool())?;
            if ends_well(program.outputs(), &program.roles(End::Output), &output, |wire| {
                wires[wire]
            }) {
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
