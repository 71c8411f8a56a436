//! Chooses the oracle that makes a search cheapest.
//!
//! Each permutation more lets a machine take a larger share of the space, by comparing more bits
//! or by holding more of a message. One oracle foretells what each choice costs, and only
//! the choices that may win are built.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Parameters, Resources};

use super::chance::Run;
use super::cost::Problem;
use super::estimate::{diffusion, outer_part};
use super::{Cost, Estimate, Filter, OracleSize, Search, bits};
use crate::builder::Permutations;
use crate::builder::reversible::Split;
use crate::search::SAFETY_BITS;
use crate::search::mixing::is_like_random;
use crate::search::oracle::Part;
use crate::search::scenario::made_up_secret;
use crate::search::sponge::RATE;
use crate::{Error, Program, Result, Reversible};

/// By how many bits a forecast may be off: the last permutation is pruned, and the others are not.
const FORECAST_ERROR: f64 = 0.25;

impl Search {
    /// One estimate per depth limit, each from an oracle that compares about as few bits as the
    /// limit allows, and never more than [`Self::compared_bits`].
    ///
    /// # Errors
    ///
    /// Each limit has its own, as for [`Self::program`] and [`OracleSize::cost`].
    pub fn estimate(
        &self,
        parameters: &Parameters,
        basis: Basis,
        max_depths: &[Option<f64>],
    ) -> Vec<Result<Estimate>> {
        let gimli = Permutations::new(*parameters, basis);
        let pricer = Pricer::new(self, &gimli);
        max_depths.iter().map(|&limit| pricer.estimate(limit)).collect()
    }
}

impl Program {
    /// The price of Grover's search for one input that this oracle of a [`Builder`](crate::Builder) marks, if no
    /// machine may run more than `max_depth` layers. A reversible oracle is priced in `measured`. For a filter or
    /// another design, see [`Search::of_oracle`].
    ///
    /// # Errors
    ///
    /// For any other circuit, if the limit is too low, or if the compared bits cannot single out one input.
    pub fn estimate(&self, max_depth: Option<f64>) -> Result<Estimate> {
        let refuse = |problem: String| Error::input("oracle", problem);
        let unpriced =
            || refuse("must be one that a Builder has made, with a call of Gimli".to_owned());
        let search = Search::of_oracle(self).ok_or_else(unpriced)?;
        let variant =
            search.calls().and_then(|calls| calls.weakest_variant()).ok_or_else(unpriced)?;
        let estimate = search.estimate(&variant, self.priced_basis(), &[max_depth]).remove(0)?;
        if !estimate.singles_out_secret {
            let (compared, needed) = (estimate.compared_bits, estimate.cost.bits_to_compare);
            return Err(refuse(format!(
                "compares {compared} bits, but it takes {needed} to single out one input"
            )));
        }
        Ok(estimate)
    }

    /// For a builder's oracle: its own basis, unless that is not Clifford+T.
    pub(crate) fn priced_basis(&self) -> Basis {
        self.basis().filter(|&basis| basis != Basis::Toffoli).unwrap_or(Basis::Measured)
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

/// An oracle, and the setup that an inner loop on few bits has split off.
type Counts = (Resources, Option<[Resources; 2]>);
type Counted = Arc<OnceLock<Result<Counts>>>;

/// Prices one search with one circuit. Threads may share it, and no oracle is built twice.
pub(crate) struct Pricer<'a> {
    key_bits: usize,
    /// The search as a machine could run it, from the fewest message blocks on.
    tails: Vec<Search>,
    pub gimli: &'a Permutations,
    counted: Mutex<HashMap<Choice, Counted>>,
}

impl<'a> Pricer<'a> {
    pub fn new(search: &Search, gimli: &'a Permutations) -> Self {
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
    pub fn forecast(&self, limit: Option<f64>) -> Result<f64> {
        Ok(self.plans(limit)?[0].log2_gates)
    }

    pub fn estimate(&self, limit: Option<f64>) -> Result<Estimate> {
        let mut best: Option<Result<Estimate>> = None;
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

    pub fn is_narrow(&self) -> bool {
        self.tails[0].narrow
    }

    /// The oracle that forecasts are scaled from: its permutations, and its resources. It is one
    /// that is likely to be needed anyway.
    fn probe(&self) -> Result<(usize, Resources)> {
        let count = |tail: usize, compared: usize| {
            let oracle = self.count(Choice { tail, compared, part: Part::Full })?.0;
            Ok((self.tails[tail].permutations(compared), oracle))
        };
        let all = self.tails[0].compared;
        if let Some(filter) = self.filter(0)? {
            return Ok((self.tails[0].inner_permutations(&self.gimli.parameters), filter.oracle));
        }
        // What one machine needs, unless that is too large to build.
        count(self.tails.len() - 1, all.min(self.key_bits + SAFETY_BITS))
            .or_else(|_| count(0, all.min(SAFETY_BITS)))
    }

    /// From the one that looks cheapest.
    fn plans(&self, limit: Option<f64>) -> Result<Vec<Plan>> {
        let (probed_permutations, probed) = self.probe()?;
        let probed = OracleSize::from(probed);
        let mut plans = Vec::new();
        for (tail, search) in self.tails.iter().enumerate() {
            let size = |permutations: usize| {
                let factor = permutations.max(1) as f64 / probed_permutations.max(1) as f64;
                OracleSize { depth: probed.depth * factor, gates: probed.gates * factor, ..probed }
            };
            let parameters = self.gimli.parameters;
            let pass = match search.sieve(&parameters) {
                Some(sieve) => {
                    let inner_bits = sieve.varied_bits.unwrap_or(search.unknown_bits());
                    Some(
                        size(search.inner_permutations(&parameters))
                            .and(self.diffusion(inner_bits)?),
                    )
                }
                None => None,
            };
            let diffusion = self.diffusion(search.unknown_bits())?;
            let fewest = search.fewest_bits()?.min(search.compared);
            for stage in search.stages().filter(|&stage| stage >= fewest) {
                let full = size(search.permutations(stage)).and(diffusion);
                let cost = self.cost(search, stage, full, pass, limit).ok().map(|(cost, _)| cost);
                let compared = cost.map_or(stage, |cost| cost.bits_to_compare.clamp(fewest, stage));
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

    fn realise(&self, plan: &Plan, limit: Option<f64>) -> Result<Estimate> {
        let search = &self.tails[plan.choice.tail];
        let filter = self.filter(plan.choice.tail)?;
        let diffusion = self.diffusion(search.unknown_bits())?;
        let cost_with = |compared, oracle: Resources| {
            let outer = outer_part(oracle.into(), diffusion, filter.as_ref());
            self.cost(search, compared, outer, filter.as_ref().map(Filter::pass), limit)
        };

        let mut choice = plan.choice;
        let mut oracle = self.count(choice)?.0;
        let needed = cost_with(plan.stage, oracle)?
            .0
            .bits_to_compare
            .max(search.fewest_bits()?)
            .min(plan.stage);
        // One bit too many costs next to nothing; one too few costs machines.
        if !(needed..=needed + 1).contains(&choice.compared) {
            choice.compared = needed;
            oracle = self.count(choice)?.0;
        }
        let (cost, inner_iterations) = cost_with(choice.compared, oracle)?;
        let is_whole_digest = choice.compared == search.compared && search.compares_whole_digest();
        // A part of a digest is no proof of the whole.
        let is_part_of_digest =
            search.kind() == Kind::Preimage && choice.compared == search.compared;
        let singles_out_secret = is_whole_digest
            || choice.compared >= cost.bits_to_compare.max(search.fewest_bits()?)
                && !(is_part_of_digest && self.key_bits == search.compared);
        let run = Run {
            key_bits: self.key_bits,
            quantum_bits: search.unknown_bits(),
            is_planted: search.kind() != Kind::Preimage || self.key_bits < search.compared,
            sieve: search.sieve(&self.gimli.parameters).map(|sieve| (sieve, inner_iterations)),
        };
        let formula_holds = singles_out_secret
            && is_like_random(&self.gimli.parameters)
            && search.calls().is_none_or(|calls| calls.is_sponge_like());
        let success = if formula_holds { run.success(&cost) } else { None };
        Ok(Estimate {
            key_bits: self.key_bits,
            compared_bits: choice.compared,
            singles_out_secret,
            oracle,
            cost,
            success,
            quantum_bits: search.unknown_bits(),
            filter: filter.map(|filter| Filter { inner_iterations, ..filter }),
            diffusion,
        })
    }

    /// The filter of one of the tails, with its inner count still open.
    fn filter(&self, tail: usize) -> Result<Option<Filter>> {
        let search = &self.tails[tail];
        let Some(sieve) = search.sieve(&self.gimli.parameters) else { return Ok(None) };
        let (oracle, setup) =
            self.count(Choice { tail, compared: search.compared, part: Part::Inner })?;
        let inner_bits = sieve.varied_bits.unwrap_or(search.unknown_bits());
        Ok(Some(Filter {
            bits: sieve.filter_bits,
            inner_iterations: 0,
            oracle,
            inner_bits,
            setup,
            diffusion: self.diffusion(inner_bits)?,
        }))
    }

    fn diffusion(&self, bits: usize) -> Result<Option<Resources>> {
        self.tails[0].counts_diffusion.then(|| diffusion(bits, self.gimli.basis)).transpose()
    }

    /// The cost with an outer part and an inner pass of these sizes, and the inner count that gives it.
    fn cost(
        &self,
        search: &Search,
        compared: usize,
        full: OracleSize,
        filter: Option<OracleSize>,
        limit: Option<f64>,
    ) -> Result<(Cost, u64)> {
        let mut problem = Problem::new(self.key_bits);
        problem.bits_per_machine = search.unknown_bits() as f64;
        if compared < search.compared {
            problem.bits_per_machine =
                problem.bits_per_machine.min(compared.saturating_sub(SAFETY_BITS) as f64);
        }
        let Some((mut sieve, filter)) = search.sieve(&self.gimli.parameters).zip(filter) else {
            return Ok((full.cost_of(problem, limit)?, 0));
        };
        sieve.filter_bits = sieve.filter_bits.min(self.key_bits);
        let with = |inner| {
            // Preparing the first state takes about half an iteration, and is charged as one.
            let problem = Problem { gain: sieve.gain(inner), extra_iterations: 1.0, ..problem };
            Ok((full.then(2.0 * inner as f64, filter).cost_of(problem, limit)?, inner))
        };
        let counts = search.inner_counts(sieve)?;
        let best = counts
            .iter()
            .flat_map(|&inner| with(inner))
            .min_by(|a, b| a.0.log2_gates.total_cmp(&b.0.log2_gates));
        best.map_or_else(|| with(counts[0]), Ok)
    }

    fn count(&self, choice: Choice) -> Result<Counts> {
        let counted = self
            .counted
            .lock()
            .expect("nothing panics under this lock")
            .entry(choice)
            .or_default()
            .clone();
        let count = || {
            let search = self.tails[choice.tail].clone().comparing(choice.compared)?;
            search.check_style(&self.gimli.parameters, self.gimli.basis)?;
            let gimli = self.gimli;
            let count = |circuit: &Reversible| circuit.count(gimli.basis);
            match search.varied(&gimli.parameters) {
                Some(varied) if choice.part == Part::Inner => {
                    let Split { setup, oracle } = search.split_to_lower(gimli, &varied)?;
                    Ok((count(&oracle)?, Some([count(&setup)?, count(&setup.inverse())?])))
                }
                _ => Ok((count(&search.to_lower(gimli, choice.part)?)?, None)),
            }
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
        let secret = [&bits(&made_up_secret(RATE / 8)), &search.secret[start..]].concat();
        let unknown = RATE..search.unknown.end - start + RATE;
        let has_enough = unknown.len() >= key_bits;
        let has_room = unknown.len() >= search.filter_bits.max(search.inner_bits).unwrap_or(0);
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
