//! Looks for an input behind a fault that random inputs miss.
//!
//! Such a fault shows as a value that the circuit named, that looks like a sum of its ancestors,
//! and is none. Their difference factors into conditions on the state of some round. Flipping bits
//! of that state meets them one by one, and the permutation runs backwards to the input.

use qgimli_core::{Parameters, Wiring};

use super::samples::Samples;
use crate::check::proof::budget::{Result, Stop};
use crate::check::proof::trusted::form::{Atom, Form, NAMED, ONE, Quadratic};
use crate::check::proof::trusted::sum::Sum;
use crate::check::proof::trusted::verdict::Claim;
use crate::permutation::arguments::with_rounds;
use crate::simulate::integers;
use crate::simulate::lanes::State;

const ATTEMPTS: usize = 12;
const MOST_SUSPECTS: usize = 200;
const MOST_INPUTS: usize = 16;
const MOST_CONDITIONS: usize = 1_000;
/// Flips in a row that may gain nothing.
const PATIENCE: usize = 12;

pub struct Hunt<'a> {
    pub sum: &'a Sum<'a>,
    /// `None` if the run stopped early.
    pub claim: Option<&'a Claim>,
    pub parameters: Parameters,
    /// How many atoms the definition had named after each round.
    pub round_ends: &'a [usize],
    pub random: fastrand::Rng,
}

impl Hunt<'_> {
    /// Inputs of the forward permutation on which the claim may fail.
    pub fn run(&mut self) -> Result<Vec<State>> {
        let samples = Samples::random(&self.sum.atoms);
        let made =
            (self.first_made()..NAMED + self.sum.atoms.definitions().len() as Atom).take(100_000);
        let suspects =
            made.filter_map(|atom| self.unseen_difference(atom, &samples)).take(MOST_SUSPECTS);
        let goals: Vec<Vec<Form>> =
            suspects.map(|difference| self.conditions(difference)).collect();
        let mut rarest = Vec::new();
        for attempt in 0..ATTEMPTS {
            match self.attempt(attempt, &goals, &mut rarest) {
                Ok(Some(input)) => return Ok(vec![input]),
                Ok(None) => {}
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Err(_) => break,
            }
        }
        rarest.sort_unstable_by(|a, b| b.cmp(a));
        rarest.dedup();
        Ok(rarest.into_iter().map(|(_, input)| input).take(MOST_INPUTS).collect())
    }

    /// Meets one goal after another, until an input refutes the claim. `rarest` gets every input
    /// that meets a goal, with the number of its conditions.
    fn attempt(
        &mut self,
        number: usize,
        goals: &[Vec<Form>],
        rarest: &mut Vec<(usize, State)>,
    ) -> Result<Option<State>> {
        let (mut input, mut met) = (self.random_state(), &[][..]);
        for conditions in goals {
            // The conditions may span rounds, so each attempt flips bits in another.
            let mut rounds = Vec::from_iter(conditions.iter().map(|form| self.round_of(form)));
            rounds.sort_unstable();
            let (first, last) = (rounds[0], rounds[rounds.len() - 1]);
            let start =
                [rounds[rounds.len() / 2], first, last, first.saturating_sub(1)][number % 4];
            let Some(found) = self.climb(input, start, [conditions, met])? else { continue };
            (input, met) = (found, conditions);
            rarest.push((conditions.len(), input));

            let Some(claim) = self.claim else { continue };
            let mut states = [self.random_state(); 64];
            states[0] = input;
            self.sum.atoms.budget.spend(self.sum.phase().count())?;
            if self.evaluate(&states, self.sum.atoms.definitions().len())?.refuting(self.sum, claim)
                & 1
                == 1
            {
                return Ok(Some(input));
            }
        }
        Ok(None)
    }

    fn random_state(&mut self) -> State {
        std::array::from_fn(|_| self.random.u64(..) & self.parameters.word_mask())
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
        mut input: State,
        rounds: usize,
        [goals, kept]: [&[Form]; 2],
    ) -> Result<Option<State>> {
        let word = self.parameters.word() as usize;
        let part = with_rounds(&self.parameters, rounds as u32, self.parameters.start());
        let highest = goals.iter().chain(kept).filter_map(|form| form.atoms().last()).max();
        let count = highest.map_or(0, |&atom| (atom + 1).saturating_sub(NAMED) as usize);
        let (mut best, mut idle) = (0, 0);
        while idle < PATIENCE {
            let now = self.evaluate(&[input], count)?;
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
                let samples = self.evaluate(batch, count)?;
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

    /// Lanes beyond the states hold the zero state.
    fn evaluate(&mut self, states: &[State], count: usize) -> Result<Samples> {
        self.sum.atoms.budget.spend(2 * count + 4_000)?;
        let mut inputs = vec![0_u64; self.parameters.state_bits()];
        let wiring = Wiring { parameters: &self.parameters, qubits: inputs.len(), labels: &[] };
        wiring.load(states, &mut inputs).expect("the states fit");
        Ok(Samples::new(&self.sum.atoms, count, inputs, self.random.u64(..)))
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
