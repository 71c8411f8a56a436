//! After `differs`, looks for wires, a variant or a bit order that the circuit does fit.

use std::collections::HashSet;

use qgimli_core::export::{End, Role};
use qgimli_core::{Parameters, Wire};

use super::batch::{Batch, random_origins};
use super::decide::{Checker, LONG};
use super::labels;
use super::question::{Question, Source};
use super::registers::plausible_inputs;
use super::sampling::{FEWEST_SAMPLES, Refutation};
use super::spec::{Spec, other_bit_order};
use super::wire_search::has_fixed_end;
use crate::bits::state_of;
use crate::simulate::engine::Engine;
use crate::simulate::integers::by_definition;
use crate::simulate::lanes::{State, bits_in, sliced};
use crate::{Error, Permutation, Result};
use qgimli_generator::circuit::wires::{first_wires, sorted};
use qgimli_generator::permutation::arguments::with_rounds;

/// What a circuit that differs does compute.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// Its gates are right, but on other wires than were asked for, or with wires that end dirty.
    #[non_exhaustive]
    OtherWires {
        /// The wire of each input bit.
        inputs: Vec<Wire>,
        /// The wire of each output bit.
        outputs: Vec<Wire>,
        /// The wires that end dirty, if the gates are proved on these wires. Else only the samples fit.
        dirty: Option<Vec<Wire>>,
    },
    /// Its output bits fit another reading.
    #[non_exhaustive]
    Fits {
        /// The rounds and the number of the first, if they are not those that were asked for.
        rounds: Option<(u32, u32)>,
        /// Whether it runs in the other direction.
        is_turned: bool,
        /// Whether the bits of each input word come in the other order.
        has_other_bit_order: bool,
    },
    /// It is the inverse, with its input at the labels of qgimli's own circuit.
    InverseAtLabels,
    /// Its output bits fit if these are the wires of its input bits.
    OtherInputs(Vec<Wire>),
    /// Every output bit is right.
    OnlyPhases,
}

const MOST_ROUNDS: u32 = 48;

impl Checker<'_> {
    pub fn hint(
        &self,
        spec: &Spec,
        engine: &Engine,
        refutation: &Refutation,
    ) -> Result<Option<Hint>> {
        if refutation.witness.other_input.is_some() {
            return Ok(Some(Hint::OnlyPhases));
        }
        let batch = &refutation.batch;
        let outputs = labels::nearest(batch, &spec.interface.outputs);
        let has_outputs = batch.worst(&outputs).is_none();
        if spec.source != Source::Found
            && let Some(Spec { interface, .. }) = self.proved_elsewhere(spec, has_outputs)?
        {
            let dirty = Some(interface.wires(End::Output, Role::Dirty));
            return Ok(Some(Hint::OtherWires {
                inputs: interface.inputs,
                outputs: interface.outputs,
                dirty,
            }));
        }
        if batch.count < FEWEST_SAMPLES {
            return Ok(None);
        }
        if has_outputs {
            let is_news = outputs != spec.interface.outputs && !has_fixed_end(spec);
            let inputs = spec.interface.inputs.clone();
            return Ok(is_news.then_some(Hint::OtherWires { inputs, outputs, dirty: None }));
        }
        if !spec.function.is_permutation() {
            return Ok(None);
        }
        if self.holds_when_turned(spec)? {
            return Ok(Some(Hint::Fits {
                rounds: None,
                is_turned: true,
                has_other_bit_order: false,
            }));
        }
        match other_reading(*spec.function.parameters(), batch) {
            None => self.other_registers(spec, engine),
            hint => Ok(hint),
        }
    }

    /// The spec's own inputs are worth a proof only if some wires have held all the outputs.
    fn proved_elsewhere(&self, spec: &Spec, has_outputs: bool) -> Result<Option<Spec>> {
        let mut starts = self.starts()?;
        if !has_outputs || has_fixed_end(spec) {
            starts.retain(|start| !start.starts_like(spec));
        }
        self.first_proved(&starts, false)
    }

    /// A toolkit keeps the metadata when it inverts a circuit.
    fn holds_when_turned(&self, spec: &Spec) -> Result<bool> {
        if !matches!(spec.source, Source::Header | Source::Metadata) {
            return Ok(false);
        }
        let turned = Question { function: spec.function.turned(), ..self.question.clone() };
        let starts = Vec::from_iter(Spec::of(self.program, &turned).ok());
        Ok(self.first_proved(&starts, false)?.is_some())
    }

    /// Tries the input on other registers, or on the same in another order.
    fn other_registers(&self, spec: &Spec, engine: &Engine) -> Result<Option<Hint>> {
        let is_guess = matches!(spec.source, Source::Default | Source::Found)
            && self.question.inputs.is_none();
        if !is_guess || spec.refill.is_some() {
            return Ok(None);
        }
        let declared = self.program.declared();
        let registers = if self.ops.len() > LONG { &[][..] } else { &declared.registers };
        let tried = &spec.interface.inputs;
        let random = &mut fastrand::Rng::with_seed(self.question.seed);
        for orders in plausible_inputs(registers, self.program.qubits(), tried.len()) {
            if orders == [&tried[..]] {
                continue;
            }
            // The orders of one choice have the same wires, so one batch serves them all.
            let mut other = spec.clone();
            other.interface.inputs = sorted(&orders[0]);
            let origins = (random_origins(spec, random), FEWEST_SAMPLES);
            let batch =
                match Batch::run(engine, &other, origins, (random.u64(..), &[]), self.observer) {
                    Err(Error::BudgetSpent(_)) => continue,
                    batch => batch?,
                };
            let fits = fitting(&batch);
            let place =
                |wire: &Wire| other.interface.inputs.partition_point(|other| other < wire) as Wire;
            let is_right = |wires: &Vec<Wire>| {
                wires != tried
                    && fits(spec.function.parameters(), &Vec::from_iter(wires.iter().map(place)))
            };
            let mut orders =
                orders.into_iter().flat_map(|wires| [wires.clone(), other_bit_order(&wires)]);
            if let Some(wires) = orders.find(is_right) {
                return Ok(Some(Hint::OtherInputs(wires)));
            }
        }
        Ok(None)
    }
}

/// Whether the outputs are on some wires, if input bit n is the one that was put in as bit `order[n]`.
/// One limb tells the wires apart.
fn fitting(batch: &Batch) -> impl Fn(&Parameters, &[Wire]) -> bool {
    let plain =
        batch.ones.iter().zip(&batch.superposed).filter(|(_, superposed)| superposed.0[0] == 0);
    let found: HashSet<u64> = plain.map(|(ones, _)| ones.0[0]).collect();
    let inputs = Vec::from_iter((0..FEWEST_SAMPLES).map(|n| bits_in(&batch.inputs, n)));
    move |parameters: &Parameters, order: &[Wire]| {
        let reread = |bits: &Vec<bool>| {
            let bits = Vec::from_iter(order.iter().map(|&place| bits[place as usize]));
            by_definition(parameters, state_of(&bits))
        };
        let outputs: Vec<State> = inputs.iter().map(reread).collect();
        sliced(parameters, &outputs).iter().all(|lanes: &u64| found.contains(lanes))
    }
}

fn other_reading(asked: Parameters, batch: &Batch) -> Option<Hint> {
    let fits = fitting(batch);
    let same = first_wires(asked.state_bits());
    let orders = [(other_bit_order(&same), true), (same, false)];
    let mut counts = vec![None];
    for rounds in (1..=255)
        .filter(|&rounds: &u32| rounds <= MOST_ROUNDS || rounds.abs_diff(asked.rounds()) < 2)
    {
        let starts = [rounds, asked.start(), 24].into_iter().filter(|&start| start >= rounds);
        let others = starts.filter(|&start| (rounds, start) != (asked.rounds(), asked.start()));
        counts.extend(others.map(|start| Some((rounds, start))));
    }
    for rounds in counts {
        let variant = rounds.map_or(asked, |(rounds, start)| with_rounds(&asked, rounds, start));
        for &(ref order, has_other_bit_order) in &orders {
            for is_turned in [false, true] {
                if (rounds.is_some() || is_turned || has_other_bit_order)
                    && fits(&variant.with_inverse(asked.inverse() != is_turned), order)
                {
                    return Some(Hint::Fits { rounds, is_turned, has_other_bit_order });
                }
            }
        }
    }

    let ours = Permutation::new(&with_rounds(&asked, asked.rounds(), asked.start())).ok()?;
    fits(&asked.with_inverse(true), ours.labels()).then_some(Hint::InverseAtLabels)
}
