//! Chooses the oracle that makes a search cheapest.
//!
//! Each permutation more lets a machine take a larger share of the space, by comparing more bits
//! or by holding more of a message. One oracle foretells what each choice costs, and only
//! the choices that may win are built.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Parameters, Resources};

use super::cost::{Problem, SAFETY_BITS};
use super::filter::gain;
use super::oracle::Part;
use super::sponge::{Gimli, RATE};
use super::{Cost, Estimate, Filter, OracleSize, Search, bits, made_up};
use crate::Error;

/// By how many bits a forecast may be off: the last permutation is pruned, and the others are not.
const FORECAST_ERROR: f64 = 0.25;

/// A permutation that is built on first use, in the order for plain oracles or for tuned ones.
pub(crate) struct SharedGimli {
    pub parameters: Parameters,
    pub basis: Basis,
    built: [OnceLock<Result<Gimli, Error>>; 2],
}

impl SharedGimli {
    pub fn new(parameters: Parameters, basis: Basis) -> Self {
        Self { parameters, basis, built: Default::default() }
    }

    fn get(&self, search: &Search) -> Result<&Gimli, Error> {
        let built = self.built[usize::from(search.plain)]
            .get_or_init(|| search.gimli(&self.parameters, self.basis));
        built.as_ref().map_err(Error::clone)
    }
}

/// A choice of oracle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Choice {
    /// Which of [`Pricer::tails`].
    tail: usize,
    compared: usize,
    part: Part,
}

struct Plan {
    choice: Choice,
    /// The most bits that its permutations could compare.
    stage: usize,
    log2_gates: f64,
}

type Counted = Arc<OnceLock<Result<Resources, Error>>>;

/// Prices one search with one circuit. Threads may share it, and no oracle is built twice.
pub(crate) struct Pricer<'a> {
    key_bits: usize,
    /// The search as a machine could run it, from the fewest message blocks on.
    tails: Vec<Search>,
    gimli: &'a SharedGimli,
    counted: Mutex<HashMap<Choice, Counted>>,
}

impl<'a> Pricer<'a> {
    pub fn new(search: &Search, gimli: &'a SharedGimli) -> Self {
        let (key_bits, tails) = if search.kind() == Kind::Preimage {
            // Among longer messages, one in 2^compared has the compared bits.
            let key_bits = search.unknown_bits().min(search.compared);
            (key_bits, tails(search, key_bits))
        } else {
            (search.unknown_bits(), vec![search.clone()])
        };
        Self { key_bits, tails, gimli, counted: Mutex::default() }
    }

    /// The logarithm of the gates, within about [`FORECAST_ERROR`].
    pub fn forecast(&self, limit: Option<f64>) -> Result<f64, Error> {
        Ok(self.plans(limit)?[0].log2_gates)
    }

    pub fn estimate(&self, limit: Option<f64>) -> Result<Estimate, Error> {
        let mut best: Option<Result<Estimate, Error>> = None;
        let mut to_beat = f64::INFINITY;
        for plan in self.plans(limit)? {
            if plan.log2_gates > to_beat {
                break;
            }
            match (self.realise(&plan, limit), &best) {
                (Err(error @ Error::Unproved(_)), _) => return Err(error),
                (Ok(new), Some(Ok(old))) if new.cost.log2_gates >= old.cost.log2_gates => {}
                (Ok(new), _) => {
                    to_beat =
                        new.cost.log2_gates.min(to_beat).min(plan.log2_gates + FORECAST_ERROR);
                    best = Some(Ok(new));
                }
                (error, None) => best = Some(error),
                (Err(_), Some(_)) => {}
            }
        }
        best.expect("every search has a plan")
    }

    pub fn parameters(&self) -> Parameters {
        self.gimli.parameters
    }

    /// The oracle that forecasts are scaled from: its permutations, and its resources. It is one
    /// that is likely to be needed anyway.
    pub fn probe(&self) -> Result<(usize, Resources), Error> {
        let count = |tail: usize, compared: usize, part| {
            let reached = if part == Part::Filter { 1 } else { compared };
            Ok((
                self.tails[tail].permutations(reached),
                self.count(Choice { tail, compared, part })?,
            ))
        };
        let all = self.tails[0].compared;
        if self.tails[0].filter_bits.is_some() {
            return count(0, all, Part::Filter);
        }
        // What one machine needs, unless that is too large to build.
        count(self.tails.len() - 1, all.min(self.key_bits + SAFETY_BITS), Part::Full)
            .or_else(|_| count(0, all.min(SAFETY_BITS), Part::Full))
    }

    /// From the one that looks cheapest.
    fn plans(&self, limit: Option<f64>) -> Result<Vec<Plan>, Error> {
        let (probed_permutations, probed) = self.probe()?;
        let probed = OracleSize::from(probed);
        let mut plans = Vec::new();
        for (tail, search) in self.tails.iter().enumerate() {
            let size = |bits: usize| {
                let factor = search.permutations(bits) as f64 / probed_permutations as f64;
                OracleSize { depth: probed.depth * factor, gates: probed.gates * factor, ..probed }
            };
            let filter = search.filter_bits.map(|_| size(1));
            for stage in search.stages() {
                let cost =
                    self.cost(search, stage, size(stage), filter, limit).ok().map(|(cost, _)| cost);
                let compared = cost.map_or(stage, |cost| cost.bits_to_compare.min(stage));
                let log2_gates = cost.map_or(f64::INFINITY, |cost| cost.log2_gates);
                plans.push(Plan {
                    choice: Choice { tail, compared, part: Part::Full },
                    stage,
                    log2_gates,
                });
                // More permutations would buy nothing.
                if cost.is_none() || compared < stage {
                    break;
                }
            }
        }
        plans.sort_by(|a, b| a.log2_gates.total_cmp(&b.log2_gates));
        Ok(plans)
    }

    fn realise(&self, plan: &Plan, limit: Option<f64>) -> Result<Estimate, Error> {
        let search = &self.tails[plan.choice.tail];
        let filter = Choice { compared: search.compared, part: Part::Filter, ..plan.choice };
        let filter = search.filter_bits.map(|_| self.count(filter)).transpose()?;
        let filter_size = filter.map(OracleSize::from);

        let mut choice = plan.choice;
        let mut oracle = self.count(choice)?;
        let needed = self
            .cost(search, plan.stage, oracle.into(), filter_size, limit)?
            .0
            .bits_to_compare
            .min(plan.stage);
        // One bit too many costs next to nothing; one too few costs machines.
        if !(needed..=needed + 1).contains(&choice.compared) {
            choice.compared = needed;
            oracle = self.count(choice)?;
        }
        let (cost, inner_iterations) =
            self.cost(search, choice.compared, oracle.into(), filter_size, limit)?;
        let is_whole_digest = choice.compared == search.compared && search.compares_whole_digest();
        // A part of a digest is no proof of the whole.
        let is_part_of_digest =
            search.kind() == Kind::Preimage && choice.compared == search.compared;
        Ok(Estimate {
            key_bits: self.key_bits,
            compared_bits: choice.compared,
            singles_out_secret: is_whole_digest
                || choice.compared >= cost.bits_to_compare
                    && !(is_part_of_digest && self.key_bits == search.compared),
            oracle,
            cost,
            quantum_bits: search.unknown_bits(),
            filter: search.filter_bits.zip(filter).map(|(bits, oracle)| Filter {
                bits,
                inner_iterations,
                oracle,
            }),
        })
    }

    /// The cost with oracles of these sizes, and the inner count that gives it.
    fn cost(
        &self,
        search: &Search,
        compared: usize,
        full: OracleSize,
        filter: Option<OracleSize>,
        limit: Option<f64>,
    ) -> Result<(Cost, u64), Error> {
        let mut problem = Problem::new(self.key_bits);
        problem.bits_per_machine = search.unknown_bits() as f64;
        if compared < search.compared {
            problem.bits_per_machine =
                problem.bits_per_machine.min(compared.saturating_sub(SAFETY_BITS) as f64);
        }
        let Some((bits, filter)) = search.filter_bits.zip(filter) else {
            return Ok((full.cost_of(problem, limit)?, 0));
        };
        let bits = bits.min(self.key_bits);
        let with = |inner| {
            // Preparing the first state takes about half an iteration, and is charged as one.
            let problem = Problem { gain: gain(bits, inner), extra_iterations: 1.0, ..problem };
            Ok((full.after_filter(filter, inner).cost_of(problem, limit)?, inner))
        };
        let counts = search.inner_counts(bits);
        let best = counts
            .iter()
            .flat_map(|&inner| with(inner))
            .min_by(|a, b| a.0.log2_gates.total_cmp(&b.0.log2_gates));
        best.map_or_else(|| with(counts[0]), Ok)
    }

    fn count(&self, choice: Choice) -> Result<Resources, Error> {
        let counted = self
            .counted
            .lock()
            .expect("nothing panics under this lock")
            .entry(choice)
            .or_default()
            .clone();
        let count = || {
            let search = self.tails[choice.tail].clone().comparing(choice.compared)?;
            let gimli = self.gimli.get(&search)?;
            search.to_lower(gimli, choice.part)?.count(gimli.basis)
        };
        counted.get_or_init(count).clone()
    }
}

/// A machine fixes a message's first blocks and hashes them classically. These are its searches
/// on the last block with unknown bits, on the last two, and so on until they hold `key_bits`.
fn tails(search: &Search, key_bits: usize) -> Vec<Search> {
    let mut tails = Vec::new();
    for start in (RATE..search.unknown.end)
        .step_by(RATE)
        .rev()
        .take_while(|&start| start > search.unknown.start)
    {
        // One made-up block stands for any number of them: only the state after them matters.
        let secret = [&bits(&made_up(5, RATE / 8)), &search.secret[start..]].concat();
        let unknown = RATE..search.unknown.end - start + RATE;
        let has_enough = unknown.len() >= key_bits;
        let has_room = unknown.len() >= search.filter_bits.unwrap_or(0);
        if has_room && !search.plain {
            tails.push(Search { secret, unknown, ..search.clone() });
            if has_enough {
                return tails;
            }
        }
    }
    tails.push(search.clone());
    tails
}
