//! Looks for an input behind a fault that random inputs miss.
//!
//! Such a fault shows as a value that the circuit named, that looks like a sum of its ancestors,
//! and is none. Their difference factors into conditions on the state of some round. Flipping bits
//! of that state meets them one by one, and the permutation runs backwards to the input.
//! Conditions on nothing but inputs and outcomes are linear equations, and are solved.

use std::collections::BTreeMap;

use qgimli_core::Parameters;

use super::samples::{Outcomes, Samples, Suspect};
use crate::bits::{bits_of, state_of};
use crate::check::proof::budget::{Result, Stop};
use crate::check::proof::trusted::form::{Atom, Form, INPUTS, NAMED, ONE, Quadratic};
use crate::check::proof::trusted::sum::Sum;
use crate::check::proof::trusted::verdict::Goal;
use crate::simulate::integers;
use crate::simulate::lanes::{self, State};
use qgimli_generator::permutation::arguments::with_rounds;

/// Of 64 random inputs each, which may take a quarter of the budget.
const BATCHES: usize = 1_024;
const STEPS_FOR_BATCHES: usize = 1 << 25;
const ATTEMPTS: usize = 12;
const MOST_SUSPECTS: usize = 200;
const MOST_INPUTS: usize = 16;
const MOST_CONDITIONS: usize = 1_000;
/// Flips in a row that may gain nothing.
const PATIENCE: usize = 12;

pub struct CounterexampleSearch<'a> {
    sum: &'a Sum<'a>,
    /// `None` if the run stopped early.
    goal: Option<&'a Goal>,
    /// Of the forward permutation, if the circuit is no mode or oracle.
    parameters: Option<Parameters>,
    /// How many atoms the definition had named after each round.
    round_ends: &'a [usize],
    random: fastrand::Rng,
    outcomes: Outcomes,
}

impl<'a> CounterexampleSearch<'a> {
    pub fn new(
        sum: &'a Sum<'a>,
        goal: Option<&'a Goal>,
        parameters: Option<Parameters>,
        round_ends: &'a [usize],
        seed: u64,
    ) -> Self {
        Self {
            sum,
            goal,
            parameters,
            round_ends,
            random: fastrand::Rng::with_seed(seed),
            outcomes: Outcomes::default(),
        }
    }

    /// Inputs of the forward function on which the claim may fail.
    pub fn run(&mut self) -> Result<Vec<Suspect>> {
        let mut rarest = Vec::new();
        match self.search(&mut rarest) {
            Ok(Some(suspect)) => return Ok(vec![suspect]),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            _ => rarest.sort_by_key(|&(conditions, _)| std::cmp::Reverse(conditions)),
        }
        Ok(rarest.into_iter().map(|(_, suspect)| suspect).take(MOST_INPUTS).collect())
    }

    fn search(&mut self, rarest: &mut Vec<(usize, Suspect)>) -> Result<Option<Suspect>> {
        let atoms = &self.sum.atoms;
        // The first batch is the one that may have stopped the proof.
        let batches = (STEPS_FOR_BATCHES / self.steps_to_judge()).clamp(1, BATCHES);
        for seed in (0..batches as u64).filter(|_| self.goal.is_some()) {
            if let Some(suspect) = self.refutation(&Samples::random(atoms, seed))? {
                return Ok(Some(suspect));
            }
        }
        let samples = Samples::random(atoms, 0);
        let made = (self.first_made()..NAMED + atoms.definitions().len() as Atom).take(100_000);
        let differences =
            made.filter_map(|atom| self.unseen_difference(atom, &samples)).take(MOST_SUSPECTS);
        let targets: Vec<Vec<Form>> =
            differences.map(|difference| self.conditions(difference)).collect();
        for attempt in 0..ATTEMPTS {
            if let Some(suspect) = self.attempt(attempt, &targets, rarest)? {
                return Ok(Some(suspect));
            }
        }
        Ok(None)
    }

    fn steps_to_judge(&self) -> usize {
        1 + 2 * self.sum.atoms.definitions().len()
            + self.sum.phase().count()
            + self.sum.wires().len()
    }

    fn refutation(&self, samples: &Samples) -> Result<Option<Suspect>> {
        self.sum.atoms.budget.spend(self.steps_to_judge())?;
        let wrong = self.goal.map_or(0, |goal| samples.refuting(self.sum, goal));
        Ok((wrong != 0).then(|| samples.suspect(self.sum, wrong.ilog2(), true)))
    }

    /// Meets the conditions of one target after another, until an input refutes the claim.
    /// `rarest` gets every input that meets a target, with the number of its conditions.
    fn attempt(
        &mut self,
        number: usize,
        targets: &[Vec<Form>],
        rarest: &mut Vec<(usize, Suspect)>,
    ) -> Result<Option<Suspect>> {
        let (mut input, mut met) = (self.random_input(), &[][..]);
        self.outcomes = Outcomes { seed: self.random.u64(..), ..Outcomes::default() };
        for conditions in targets {
            self.solve(conditions, &mut input)?;
            if let Some(parameters) = self.parameters {
                // The conditions may span rounds, so each attempt flips bits in another.
                let mut rounds = Vec::from_iter(conditions.iter().map(|form| self.round_of(form)));
                rounds.sort_unstable();
                let (first, last) = (rounds[0], rounds[rounds.len() - 1]);
                let start =
                    [rounds[rounds.len() / 2], first, last, first.saturating_sub(1)][number % 4];
                let Some(found) =
                    self.climb(&parameters, state_of(&input), start, [conditions, met])?
                else {
                    continue;
                };
                (input, met) = (bits_of(found, &parameters), conditions);
            }
            // The input takes the second lane of each pair.
            let partner = self.random_input();
            let lanes = input
                .iter()
                .zip(partner)
                .map(|(&bit, other)| (2 * u64::from(bit) + u64::from(other)) * (u64::MAX / 3));
            let samples = self.evaluate(lanes.collect(), self.sum.atoms.definitions().len())?;
            if let Some(suspect) = self.refutation(&samples)? {
                return Ok(Some(suspect));
            }
            self.sum.atoms.budget.spend(self.sum.measured.len())?;
            rarest.push((conditions.len(), samples.suspect(self.sum, 1, false)));
        }
        Ok(None)
    }

    /// Sets inputs and pins outcomes so that the conditions without a named atom are 1.
    fn solve(&mut self, conditions: &[Form], input: &mut [bool]) -> Result<()> {
        // Each must be 0, and is solved for its highest atom.
        let mut equations: BTreeMap<Atom, Form> = BTreeMap::new();
        for condition in conditions.iter().filter(|form| form.atoms().last() < Some(&NAMED)) {
            let mut rest = condition ^ &Form::of(ONE);
            while let Some(known) = rest.atoms().last().and_then(|atom| equations.get(atom)) {
                self.sum.atoms.budget.spend(known.atoms().len())?;
                rest = &rest ^ known;
            }
            equations.extend(
                rest.atoms().last().filter(|&&atom| atom != ONE).map(|&atom| (atom, rest.clone())),
            );
        }
        for (highest, equation) in equations {
            let mut value_of = |&atom: &Atom| match atom {
                ONE => true,
                INPUTS.. => input[(atom - INPUTS) as usize],
                _ => *self.outcomes.pinned.entry(atom).or_insert_with(|| self.random.bool()),
            };
            let value = equation
                .atoms()
                .iter()
                .filter(|&&atom| atom != highest)
                .fold(false, |sum, atom| sum ^ value_of(atom));
            match highest.checked_sub(INPUTS) {
                Some(bit) => input[bit as usize] = value,
                None => _ = self.outcomes.pinned.insert(highest, value),
            }
        }
        Ok(())
    }

    fn random_input(&mut self) -> Vec<bool> {
        (0..self.sum.atoms.input_count()).map(|_| self.random.bool()).collect()
    }

    /// The first atom that the circuit named, and not the definition.
    fn first_made(&self) -> Atom {
        NAMED + self.round_ends.last().map_or(0, |&end| end as Atom)
    }

    fn definition(&self, atom: Atom) -> &Quadratic {
        &self.sum.atoms.definitions()[(atom - NAMED) as usize]
    }

    fn round_of(&self, form: &Form) -> usize {
        let named =
            form.atoms().iter().rev().find(|&&atom| (NAMED..self.first_made()).contains(&atom));
        named.map_or(0, |&atom| {
            1 + self.round_ends.partition_point(|&end| end <= (atom - NAMED) as usize)
        })
    }

    /// The atom and some of its parents and grandparents, if their XOR is 0 on every sample.
    fn unseen_difference(&self, atom: Atom, samples: &Samples) -> Option<Form> {
        let parents = |atom: Atom| {
            let definition = self.definition(atom);
            definition.linear.atoms().iter().chain(definition.pairs.as_flattened()).copied()
        };
        let grandparents =
            parents(atom).filter(|&parent| parent >= self.first_made()).flat_map(parents);
        let mut ancestors = Vec::from_iter(parents(atom).chain(grandparents).chain([ONE]));
        ancestors.sort_unstable();
        ancestors.dedup();
        let mut basis: Vec<(u64, Form)> = Vec::new();
        for member in ancestors.into_iter().take(48).chain([atom]) {
            let (mut value, mut form) = (samples.of_atom(member), Form::of(member));
            for (other, others) in &basis {
                if value ^ other < value {
                    (value, form) = (value ^ other, &form ^ others);
                }
            }
            match value {
                0 if member == atom => return Some(form),
                0 => {}
                _ => basis.push((value, form)),
            }
        }
        None
    }

    /// Forms whose product is this one.
    fn conditions(&self, form: Form) -> Vec<Form> {
        let (mut open, mut conditions) = (vec![form], Vec::new());
        for _ in 0..MOST_CONDITIONS {
            let Some(form) = open.pop() else { break };
            let expand = |value: &Quadratic| {
                let atom = *value
                    .linear
                    .atoms()
                    .iter()
                    .rfind(|atom| !value.pairs.as_flattened().contains(atom))?;
                (atom >= self.first_made())
                    .then(|| &(value ^ &Form::of(atom).into()) ^ self.definition(atom))
            };
            match std::iter::successors(Some(form.clone().into()), expand)
                .take(8)
                .find_map(|value| factors(&value))
            {
                Some(factors) => open.extend(factors),
                None => conditions.push(form),
            }
        }
        conditions.extend(open);
        conditions
    }

    /// Flips bits of the state after `rounds` rounds until the first list's forms are all 1,
    /// preferring flips that keep the second's.
    fn climb(
        &mut self,
        parameters: &Parameters,
        mut input: State,
        rounds: usize,
        [goals, kept]: [&[Form]; 2],
    ) -> Result<Option<State>> {
        let word = parameters.word() as usize;
        let part = with_rounds(parameters, rounds as u32, parameters.start());
        // Lanes beyond the states hold the zero state.
        let sliced = |states: &[State]| lanes::sliced::<u64>(parameters, states);
        let highest = goals.iter().chain(kept).filter_map(|form| form.atoms().last()).max();
        let count = highest.map_or(0, |&atom| (atom + 1).saturating_sub(NAMED) as usize);
        let (mut best, mut idle) = (0, 0);
        while idle < PATIENCE {
            let now = self.evaluate(sliced(&[input]), count)?;
            if goals.iter().all(|goal| now.of(goal) & 1 == 1) {
                return Ok(Some(input));
            }
            let mut neighbours = vec![integers::permute(&part, input); 12 * word];
            neighbours
                .iter_mut()
                .enumerate()
                .for_each(|(bit, state)| state[bit / word] ^= 1 << (bit % word));
            if rounds > 0 {
                qgimli_core::unpermute_many(&part, &mut neighbours);
            }
            let mut ranked = Vec::new();
            for batch in neighbours.chunks(64) {
                let samples = self.evaluate(sliced(batch), count)?;
                let values = [goals, kept]
                    .map(|forms| Vec::from_iter(forms.iter().map(|form| samples.of(form))));
                for (lane, &state) in batch.iter().enumerate() {
                    let met = values.each_ref().map(|values| {
                        values.iter().filter(|&value| value >> lane & 1 == 1).count()
                    });
                    ranked.push((met, self.random.u32(..), state));
                }
            }
            let ([met, _], _, state) = ranked.into_iter().max().expect("a state has bits");
            (input, idle, best) = (state, if met > best { 0 } else { idle + 1 }, best.max(met));
        }
        Ok(None)
    }

    fn evaluate(&self, inputs: Vec<u64>, count: usize) -> Result<Samples> {
        self.sum.atoms.budget.spend(2 * count + 4_000)?;
        Ok(Samples::new(&self.sum.atoms, count, inputs, self.outcomes.clone()))
    }
}

/// If it is a product of two forms, those are its derivatives by the two atoms of any pair.
fn factors(value: &Quadratic) -> Option<[Form; 2]> {
    let [a, b] = value.pairs.last()?.map(|atom| {
        let partners =
            value.pairs.iter().filter(|pair| pair.contains(&atom)).map(|&[a, b]| a ^ b ^ atom);
        Form::sum(partners.chain(value.linear.atoms().contains(&atom).then_some(ONE)).collect())
    });
    let is_small = a.atoms().len() * b.atoms().len() <= 1 << 16;
    (is_small && Quadratic::product(&a, &b) == *value).then_some([a, b])
}
