//! Looks for an input on which a circuit misses its spec. Every `differs` comes from here.

use qgimli_core::export::{End, Role};
use qgimli_core::{Lane, Wire};

use super::batch::{Batch, random_origins};
use super::finding::Witness;
use super::proof::Suspect;
use super::spec::Spec;
use crate::bits::{bits_of, counted, state_of};
use crate::progress::{Observer, step};
use crate::simulate::engine::{Engine, SHARING_OUTCOMES};
use crate::simulate::integers::unpermute;
use crate::simulate::lanes::{Lanes, bits_in, get, set_bits};
use crate::{Error, Result};

/// Fewer inputs would not tell the output wires apart.
pub(super) const FEWEST_SAMPLES: usize = 64;
pub(super) const EXACT_SAMPLES: usize = 128;

/// Why the simulator did not pass all its inputs. Each reason completes "the circuit …".
pub(super) enum Failure {
    Refuted(Box<Refutation>),
    Stopped(String),
}

pub(super) struct Refutation {
    pub reason: String,
    pub witness: Witness,
    /// For the hints.
    pub batch: Batch,
}

pub(super) struct Sampling<'a> {
    engine: &'a Engine,
    spec: &'a Spec,
    pub failure: Option<Failure>,
    /// How many inputs have run.
    pub samples: usize,
    /// Whether an oracle had to mark any of them, and whether they were all that it has.
    pub has_marked: bool,
    pub is_exhaustive: bool,
    random: fastrand::Rng,
    observer: &'a dyn Observer,
}

impl<'a> Sampling<'a> {
    pub fn new(engine: &'a Engine, spec: &'a Spec, seed: u64, observer: &'a dyn Observer) -> Self {
        let random = fastrand::Rng::with_seed(seed);
        Self {
            engine,
            spec,
            failure: None,
            samples: 0,
            has_marked: false,
            is_exhaustive: false,
            random,
            observer,
        }
    }

    /// Stops at the first failure.
    pub fn run(&mut self, mut samples: usize) -> Result<()> {
        let bits = self.spec.interface.inputs.len();
        if self.spec.function.is_oracle() && samples.unbounded_shr(bits as u32) > 0 {
            self.run_all(bits)?;
            // Those have met few outcomes, and amplitudes were compared only among neighbours.
            samples = self.samples + if self.engine.is_exact() { EXACT_SAMPLES } else { 0 };
        }
        let first = self.samples;
        while self.samples < samples && self.failure.is_none() {
            step(self.observer, self.samples as u64, samples as u64)?;
            let count = (samples - self.samples).min(Lanes::STATES);
            let mut origins = random_origins(self.spec, &mut self.random);
            if self.samples == first {
                for (n, origin) in (0..count).rev().zip(self.chosen_origins()?) {
                    set_bits(&mut origins, n, &origin);
                }
            }
            self.judge(origins, count, &[])?;
        }
        Ok(())
    }

    /// A gate with many controls hardly ever fires on random bits, nor does an oracle. So these are
    /// a match if one is known, and the origins of all ones and all zeros.
    fn chosen_origins(&self) -> Result<Vec<Vec<bool>>> {
        let function = &self.spec.function;
        let origin = |value: bool| {
            let (bits, parameters) =
                (vec![value; function.forward_inputs()], function.parameters());
            if parameters.inverse() {
                bits_of(unpermute(parameters, state_of(&bits)), parameters)
            } else {
                bits
            }
        };
        Ok(function.matching_guess()?.into_iter().chain([true, false].map(origin)).collect())
    }

    fn run_all(&mut self, bits: usize) -> Result<()> {
        let all = 1_usize << bits;
        while self.samples < all && self.failure.is_none() {
            step(self.observer, self.samples as u64, all as u64)?;
            let count = (all - self.samples).min(Lanes::STATES);
            let mut origins = vec![Lanes::ZERO; bits];
            (0..count).for_each(|n| set_bits(&mut origins, n, &counted(self.samples + n, bits)));
            self.judge(origins, count, &[])?;
        }
        self.is_exhaustive = true;
        Ok(())
    }

    /// Runs inputs that may go wrong, each beside others that get the same outcomes.
    pub fn confirm(&mut self, suspects: &[Suspect]) -> Result<()> {
        if suspects.is_empty() {
            return Ok(());
        }
        let mut origins = random_origins(self.spec, &mut self.random);
        let mut outcomes = Vec::new();
        for (first, suspect) in
            (0..FEWEST_SAMPLES).step_by(SHARING_OUTCOMES).zip(suspects.iter().cycle())
        {
            set_bits(&mut origins, first, &suspect.inputs[0]);
            set_bits(&mut origins, first + 1, &suspect.inputs[1]);
            outcomes.push(suspect.outcomes.clone());
        }
        self.judge(origins, FEWEST_SAMPLES, &outcomes)
    }

    fn judge(&mut self, origins: Vec<Lanes>, count: usize, outcomes: &[Vec<bool>]) -> Result<()> {
        let outcomes = (self.random.u64(..), outcomes);
        match Batch::run(self.engine, self.spec, (origins, count), outcomes, self.observer) {
            Ok(batch) => {
                self.samples += count;
                self.has_marked |= batch.marked != Lanes::ZERO;
                self.failure = failure(self.spec, batch);
            }
            Err(Error::BudgetSpent(budget)) => {
                self.failure =
                    Some(Failure::Stopped(format!("is beyond the simulator's budget: {budget}")));
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

fn failure(spec: &Spec, batch: Batch) -> Option<Failure> {
    let outputs = &spec.interface.outputs;
    let (reason, n, other) = if let Some((n, wrong_bits)) = batch.worst(outputs) {
        let reason = match batch.bits_on(outputs, n) {
            Some(_) => format!("gets {wrong_bits} output bits wrong on this input"),
            None => "ends in a superposition on this input".to_owned(),
        };
        (reason, n, None)
    } else if let Some((reason, n)) = wrong_wire(spec, &batch) {
        (reason, n, None)
    } else if let Some([n, other]) = batch.out_of_phase {
        let how = if spec.function.is_oracle() {
            "amplitudes in the wrong ratio"
        } else {
            "different amplitudes"
        };
        (format!("gives these two inputs {how}, or a measurement tells them apart"), n, Some(other))
    } else {
        let wire = batch.superposed.iter().position(|&lanes| lanes != Lanes::ZERO)?;
        return Some(Failure::Stopped(format!(
            "has every output bit right, but leaves wire {wire} in a superposition, so its phases cannot be compared"
        )));
    };
    let witness = Witness {
        input: bits_in(&batch.inputs, n),
        expected: other.is_none().then(|| bits_in(&batch.outputs, n)),
        found: if other.is_none() { batch.bits_on(outputs, n) } else { None },
        other_input: other.map(|other| bits_in(&batch.inputs, other)),
        outcomes: batch.outcomes.get(n).cloned().unwrap_or_default(),
    };
    Some(Failure::Refuted(Box::new(Refutation { reason, witness, batch })))
}

/// A clean or kept wire that does not end so, and the input on which it does not.
fn wrong_wire(spec: &Spec, batch: &Batch) -> Option<(String, usize)> {
    let wrong = |wire: Wire, value: Lanes, how: &str| {
        let misses = batch.misses(wire, value);
        if misses == Lanes::ZERO {
            return None;
        }
        let n = (0..batch.count).find(|&n| get(&misses, n))?;
        Some((format!("does not return wire {wire} {how} on this input"), n))
    };
    let clean = spec.interface.wires(End::Output, Role::Clean);
    let unclean = clean.into_iter().find_map(|wire| wrong(wire, Lanes::ZERO, "to 0"));
    unclean.or_else(|| {
        spec.kept.iter().find_map(|&(bit, wire)| wrong(wire, batch.inputs[bit], "as it was"))
    })
}
