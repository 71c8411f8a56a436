//! The cheapest generic attack that we price, for each goal, model and depth limit.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Design, Minimize, Parameters};

use super::claw::{self, Comparators, Parts};
use super::comparison::DESIGNS;
use super::cost::with_least_limit;
use super::pricer::Pricer;
use super::{
    Claw, Estimate, FULL_ROUNDS, Goal, Needs, OracleSize, Scenario, Thresholds, classical, nist,
};
use crate::builder::Permutations;
use crate::progress::{Observer, in_parallel};
use crate::search::mixing::is_like_random;
use crate::search::sponge::RATE;
use crate::search::sponge::check_parameters;
use crate::{Error, Result};
use qgimli_generator::permutation::arguments::redesigned;

/// The cost is flat around this: a wider filter is dearer, a narrower one needs more full calls.
const FILTER_BITS: usize = 16;

/// How an attack works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Grover's search for the cipher's state, with two oracles.
    StateSearch,
    /// The quantum claw on the capacity.
    Claw,
    /// Trying every key.
    ExhaustiveSearch,
    /// Capacities that meet from both sides, by collision search.
    MeetInTheMiddle,
    /// Parallel collision search on the capacity.
    CollisionSearch,
}

/// The cost of one goal in one model, under one depth limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attack {
    /// What it achieves.
    pub goal: Goal,
    /// The depth limit.
    pub max_depth: Option<f64>,
    /// How it works.
    pub method: Method,
    /// The permutation's circuit; `None` for a classical attack.
    pub design: Option<Parameters>,
    /// What it takes.
    pub needs: Needs,
    /// For the classical preimage, which needs little memory, the same again.
    pub low_memory: Option<Needs>,
    /// For a claw, the logarithm of its gates if machines may exchange quantum data and share one lookup.
    pub log2_shared_gates: Option<f64>,
    /// Whether it has fewer gates than the attack in the other model, if machines exchange no quantum data.
    pub is_cheapest: bool,
    /// The logarithm of NIST's threshold, where one applies.
    pub log2_nist: Option<f64>,
    /// That of the gates which the attack behind that threshold takes on Gimli.
    pub log2_like_nist: Option<f64>,
    /// The search, if it is one of Grover's.
    pub estimate: Option<Estimate>,
    /// The choices, if it is a claw.
    pub claw: Option<Claw>,
}

/// Upper bounds on the cost of breaking Gimli-Cipher and Gimli-Hash.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Security {
    /// The gates of one classical permutation.
    pub classical_permutation_gates: u64,
    /// Whether there are fewer rounds than in Gimli, so that the costs are no security level.
    pub is_reduced: bool,
    /// The known plaintext that key recovery is priced for.
    pub plaintext_bytes: usize,
    /// By goal; for each, the quantum attacks and then the classical ones, by limit.
    pub attacks: Vec<Attack>,
}

type Limit = Option<f64>;
impl Attack {
    fn new(goal: Goal, max_depth: Limit, method: Method, needs: Needs) -> Self {
        Self {
            goal,
            max_depth,
            method,
            design: None,
            needs,
            low_memory: None,
            log2_shared_gates: None,
            is_cheapest: false,
            log2_nist: None,
            log2_like_nist: None,
            estimate: None,
            claw: None,
        }
    }
}

/// Prices the generic attacks on a variant, each with the design that suits it best.
///
/// # Errors
///
/// If no oracle fits a limit, or as for [`hash`](super::hash).
pub fn security(
    parameters: &Parameters,
    max_depths: &[Option<f64>],
    observer: &dyn Observer,
) -> Result<Security> {
    check_parameters(parameters)?;
    // `paper` has more gates and depth than `compact`, so it is never the cheapest.
    let mut variants: Vec<_> =
        DESIGNS[1..].iter().map(|&design| redesigned(parameters, design)).collect();
    // Under a limit, the shallowest design may gain from trading gates for depth.
    variants.push(variants[variants.len() - 1].minimizing(Minimize::Depth));
    let gimlis: Vec<_> =
        variants.into_iter().map(|variant| Permutations::new(variant, Basis::Measured)).collect();
    let by_depth = Vec::from_iter(gimlis.iter().rev());

    let is_reduced = parameters.rounds() < FULL_ROUNDS;
    let state_search = Scenario::made_up(Kind::StateSearch)?.search;
    let plaintext_bytes = state_search.comparable_bits() / 8;
    let search = state_search.with_filter(FILTER_BITS, None)?.with_diffusion();
    let pricers: Vec<_> = gimlis.iter().map(|gimli| Pricer::new(&search, gimli)).collect();
    let claws = Claws::new(&by_depth, observer)?;
    let advised = |error| {
        let fits = |limit| {
            pricers.iter().rev().any(|pricer| pricer.estimate(Some(limit)).is_ok())
                && claws.fits(limit)
        };
        with_least_limit(error, max_depths, fits)
    };
    let mut key_recovery = state_searches(&pricers, max_depths, observer).map_err(advised)?;
    if !is_reduced {
        beside_nist(&mut key_recovery, &by_depth, observer)?;
    }
    let [preimages, collisions] = claws.attacks(max_depths, observer).map_err(advised)?;

    let mut attacks = Vec::new();
    for mut quantum in [key_recovery, preimages, collisions] {
        let mut candidates = Vec::new();
        for attack in &mut quantum {
            let mut candidate =
                classical_attack(attack.goal, parameters, attack.max_depth, is_reduced);
            attack.is_cheapest = attack.needs.log2_gates < candidate.needs.log2_gates;
            candidate.is_cheapest = !attack.is_cheapest;
            candidates.push(candidate);
        }
        attacks.extend(quantum.into_iter().chain(candidates));
    }
    for attack in attacks
        .iter_mut()
        .filter(|attack| attack.method != Method::ExhaustiveSearch && !is_like_random(parameters))
    {
        attack
            .low_memory
            .iter_mut()
            .chain([&mut attack.needs])
            .for_each(|needs| needs.success = f64::NAN);
    }
    let classical_permutation_gates = classical::gates(parameters);
    Ok(Security { classical_permutation_gates, is_reduced, plaintext_bytes, attacks })
}

fn classical_attack(goal: Goal, parameters: &Parameters, limit: Limit, is_reduced: bool) -> Attack {
    let needs = classical::cheapest(goal, parameters, limit);
    let collision = classical::cheapest(Goal::Collision, parameters, limit).log2_gates;
    let of_hash = (nist::CLASSICAL_SHA3_256_COLLISION, collision);
    let (method, (threshold, alike)) = match goal {
        // A key goes through two permutations before it meets the plaintext, and a state through one.
        Goal::KeyRecovery => {
            (Method::ExhaustiveSearch, (nist::CLASSICAL_AES_256, needs.log2_gates + 1.0))
        }
        Goal::Preimage => (Method::MeetInTheMiddle, of_hash),
        Goal::Collision => (Method::CollisionSearch, of_hash),
    };
    Attack {
        low_memory: (goal == Goal::Preimage).then_some(needs),
        log2_nist: (!is_reduced).then_some(threshold),
        log2_like_nist: (!is_reduced).then_some(alike),
        ..Attack::new(goal, limit, method, needs)
    }
}

/// NIST's quantum thresholds are for a plain key search, with no filter and no diffusion. It gives
/// none for a hash, and the classical one would mislead there.
fn beside_nist(
    attacks: &mut [Attack],
    gimlis: &[&Permutations],
    observer: &dyn Observer,
) -> Result<()> {
    let search = Scenario::made_up(Kind::KeySearch)?.search;
    let pricers = Vec::from_iter(gimlis.iter().map(|gimli| Pricer::new(&search, gimli)));
    let figures = in_parallel(attacks, observer, |attack| {
        let Some(thresholds) = Thresholds::under(attack.max_depth) else { return Ok(None) };
        let price =
            |pricers| first_that_fits(pricers, |pricer: &Pricer| pricer.estimate(attack.max_depth));
        let shallowest = price(&pricers[..])?;
        let mut gates = shallowest.cost.log2_gates;
        // Less depth saves machines, unless a block's bits are too few for their larger shares.
        if shallowest.compared_bits.is_multiple_of(RATE) {
            gates = gates.min(price(&pricers[1..])?.cost.log2_gates);
        }
        Ok(Some((thresholds.log2_gates_2022[2], gates)))
    })?;
    for (attack, figures) in attacks.iter_mut().zip(figures) {
        (attack.log2_nist, attack.log2_like_nist) = figures.unzip();
    }
    Ok(())
}

/// With many rounds, the shallow designs have too many wires.
fn first_that_fits<T, R>(choices: &[T], build: impl Fn(&T) -> Result<R>) -> Result<R> {
    match (build(&choices[0]), &choices[1..]) {
        (Err(Error::TooManyWires { .. }), rest @ [_, ..]) => first_that_fits(rest, build),
        (result, _) => result,
    }
}

struct Claws {
    /// The shallowest design that fits, with and without `minimize`.
    designs: Vec<(Parameters, Parts)>,
    /// The calls that find an entry of a preimage's list.
    backwards: Vec<OracleSize>,
}

impl Claws {
    fn new(by_depth: &[&Permutations], observer: &dyn Observer) -> Result<Self> {
        let designs = in_parallel(&[by_depth, &by_depth[1..]], observer, |gimlis| {
            first_that_fits(gimlis, |gimli| Ok((gimli.parameters, Parts::new(gimli)?)))
        })?;
        // A shallow circuit runs backwards only on what its own forward run left behind.
        let in_place = redesigned(&designs[0].0, (Design::Compact, None)).with_inverse(true);
        let backwards = Parts::calls_of(&Permutations::new(in_place, Basis::Measured))?;
        Ok(Self { designs, backwards })
    }

    fn calls_for_list<'a>(&'a self, goal: Goal, parts: &'a Parts) -> &'a [OracleSize] {
        if goal == Goal::Preimage { &self.backwards } else { &parts.calls }
    }

    fn fits(&self, limit: f64) -> bool {
        self.designs
            .iter()
            .any(|(_, parts)| claw::cheapest(parts, &self.backwards, Some(limit)).is_some())
    }

    /// For each limit, the preimage and then the collision.
    fn attacks(&self, limits: &[Limit], observer: &dyn Observer) -> Result<[Vec<Attack>; 2]> {
        let comparators = Comparators::new()?;
        let for_goal = |goal| {
            in_parallel(limits, observer, |&limit| {
                let list_of = |parts| self.calls_for_list(goal, parts);
                let mut best: Option<(claw::Priced, Parameters)> = None;
                for (design, parts) in &self.designs {
                    let to_beat = best.map_or(f64::INFINITY, |(priced, _)| priced.gates);
                    let better = claw::cheapest_below(parts, list_of(parts), limit, to_beat);
                    best = better.map(|priced| (priced, *design)).or(best);
                }
                let (priced, design) =
                    best.ok_or_else(|| Error::input("maxdepth", "is too low for any claw"))?;
                let needs = Needs {
                    log2_gates: priced.gates.log2(),
                    success: priced.success,
                    log2_machines: priced.machines.log2(),
                    log2_qubits: Some(priced.qubits.log2()),
                    log2_memory: Some(priced.claw.memory().log2()),
                };
                let shared = self.designs.iter().fold(priced.gates, |to_beat, (_, parts)| {
                    comparators.cheapest(
                        parts,
                        list_of(parts),
                        limit.unwrap_or(f64::INFINITY),
                        to_beat,
                    )
                });
                Ok(Attack {
                    design: Some(design),
                    claw: Some(priced.claw),
                    log2_shared_gates: Some(shared.log2()),
                    ..Attack::new(goal, limit, Method::Claw, needs)
                })
            })
        };
        Ok([for_goal(Goal::Preimage)?, for_goal(Goal::Collision)?])
    }
}

/// For each limit, the search with the best design. Only those that may win are built.
fn state_searches(
    pricers: &[Pricer],
    limits: &[Limit],
    observer: &dyn Observer,
) -> Result<Vec<Attack>> {
    in_parallel(pricers, observer, |pricer| Ok(pricer.forecast(None).is_ok()))?;
    in_parallel(limits, observer, |&limit| {
        let mut ranked: Vec<_> = pricers
            .iter()
            .map(|pricer| (pricer.forecast(limit).unwrap_or(f64::INFINITY), pricer))
            .collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Where `minimize` changes nothing, the same circuit stands twice.
        ranked.dedup_by_key(|&mut (forecast, _)| forecast);
        let (mut best, mut first_error): (Option<(Parameters, Estimate)>, _) = (None, None);
        for (forecast, pricer) in ranked {
            // Forecasts err on the cheap side.
            if best.is_some_and(|(_, best)| forecast >= best.cost.log2_gates) {
                break;
            }
            match pricer.estimate(limit) {
                Ok(new)
                    if best
                        .is_some_and(|(_, best)| best.cost.log2_gates <= new.cost.log2_gates) => {}
                Ok(new) => best = Some((pricer.gimli.parameters, new)),
                Err(error @ Error::Unproved(_)) => return Err(error),
                Err(error) => _ = first_error.get_or_insert(error),
            }
        }
        let (design, estimate) =
            best.ok_or_else(|| first_error.expect("there is at least one design"))?;
        let needs = Needs {
            log2_gates: estimate.cost.log2_gates,
            success: estimate.success.unwrap_or(f64::NAN),
            log2_machines: estimate.cost.log2_machines,
            log2_qubits: Some(estimate.cost.log2_width),
            log2_memory: None,
        };
        let attack = Attack::new(Goal::KeyRecovery, limit, Method::StateSearch, needs);
        Ok(Attack { design: Some(design), estimate: Some(estimate), ..attack })
    })
}
