//! The cheapest generic attack that we price, for each goal, model and depth limit.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Minimize, Parameters};

use super::comparison::DESIGNS;
use super::pricer::{Pricer, SharedGimli};
use super::{Estimate, OracleSize, Scenario, Search, Thresholds, formulas, made_up, nist};
use crate::Error;
use crate::permutation::arguments::redesigned;
use crate::progress::{Observer, in_parallel};

/// The cost is flat around this: a wider filter is dearer, a narrower one needs more full calls.
const FILTER_BITS: usize = 16;
/// With its padding, such a message just fills three blocks.
const MESSAGE_BYTES: usize = 47;
/// 256 bits of input take two blocks.
const PERMUTATIONS_PER_COLLISION_CALL: f64 = 2.0;

/// What an attack achieves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The key of Gimli-Cipher.
    KeyRecovery,
    /// A message with a given Gimli-Hash digest.
    Preimage,
    /// Two messages with one digest.
    Collision,
}

/// How an attack works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Grover's search for the cipher's state, with two oracles.
    StateSearch,
    /// Grover's search for a message, with two oracles.
    MessageSearch,
    /// The quantum claw on the capacity.
    Claw,
    /// Trying every key.
    ExhaustiveSearch,
    /// Two tables that meet on the capacity.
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
    /// The base-2 logarithm of its logical gates.
    pub log2_gates: f64,
    /// The same of NIST's threshold, where one applies.
    pub log2_nist: Option<f64>,
    /// The search, if it is one of Grover's.
    pub estimate: Option<Estimate>,
}

/// Upper bounds on the cost of breaking Gimli-Cipher and Gimli-Hash.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Security {
    /// The gates of one classical permutation.
    pub classical_permutation_gates: u64,
    /// By goal; for each, the quantum attacks and then the classical ones, by limit.
    pub attacks: Vec<Attack>,
}

type Limit = Option<f64>;
type Result<T> = std::result::Result<T, Error>;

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
    // `paper` has more gates and depth than `compact`, so it is never the cheapest.
    let mut variants: Vec<_> =
        DESIGNS[1..].iter().map(|&design| redesigned(parameters, design)).collect();
    // Under a limit, the shallowest design may gain from trading gates for depth.
    variants.extend(variants.last().map(|shallowest| shallowest.minimizing(Minimize::Depth)));
    let gimlis: Vec<_> =
        variants.into_iter().map(|variant| SharedGimli::new(variant, Basis::Measured)).collect();
    let searches = [
        Scenario::made_up(Kind::StateSearch)?.search.with_filter(FILTER_BITS, None)?,
        Search::preimage(MESSAGE_BYTES, &made_up(3, 32))?.with_filter(FILTER_BITS, None)?,
    ];
    let pricers = searches
        .each_ref()
        .map(|search| gimlis.iter().map(|gimli| Pricer::new(search, gimli)).collect::<Vec<_>>());
    let mut searches = cheapest_searches(&pricers, max_depths, observer)?.into_iter();

    let classical_permutation_gates = formulas::classical_gates(parameters);
    let mut attacks = Vec::new();
    for goal in [Goal::KeyRecovery, Goal::Preimage, Goal::Collision] {
        for &max_depth in max_depths {
            let (method, design, log2_gates, estimate) = match searches.next() {
                Some((design, estimate)) => {
                    let method = if goal == Goal::Preimage {
                        Method::MessageSearch
                    } else {
                        Method::StateSearch
                    };
                    (method, design, estimate.cost.log2_gates, Some(estimate))
                }
                None => {
                    let (design, log2_gates) = quantum_collision(&pricers[0], max_depth)?;
                    (Method::Claw, design, log2_gates, None)
                }
            };
            // NIST gives no quantum figure for a hash, and the classical one would mislead there.
            let thresholds = Thresholds::under(max_depth).filter(|_| goal == Goal::KeyRecovery);
            let log2_nist = thresholds.map(|thresholds| thresholds.log2_gates_2022[2]);
            attacks.push(Attack {
                goal,
                max_depth,
                method,
                design: Some(design),
                log2_gates,
                log2_nist,
                estimate,
            });
        }
        let (method, log2_calls, threshold) = match goal {
            Goal::KeyRecovery => {
                (Method::ExhaustiveSearch, formulas::LOG2_KEY_SEARCH_CALLS, nist::CLASSICAL_AES_256)
            }
            Goal::Preimage => (
                Method::MeetInTheMiddle,
                formulas::log2_preimage_calls(),
                nist::CLASSICAL_SHA3_256_COLLISION,
            ),
            Goal::Collision => (
                Method::CollisionSearch,
                formulas::log2_collision_calls(),
                nist::CLASSICAL_SHA3_256_COLLISION,
            ),
        };
        let log2_gates = log2_calls + (classical_permutation_gates as f64).log2();
        attacks.extend(max_depths.iter().map(|&max_depth| Attack {
            goal,
            max_depth,
            method,
            design: None,
            log2_gates,
            log2_nist: Some(threshold),
            estimate: None,
        }));
    }
    Ok(Security { classical_permutation_gates, attacks })
}

/// For each search and then each limit, the best design. Only those that may win are built.
fn cheapest_searches(
    pricers: &[Vec<Pricer>],
    limits: &[Limit],
    observer: &dyn Observer,
) -> Result<Vec<(Parameters, Estimate)>> {
    let all: Vec<&Pricer> = pricers.iter().flatten().collect();
    in_parallel(&all, observer, |pricer| Ok(pricer.forecast(None).is_ok()))?;
    let cases: Vec<_> = pricers
        .iter()
        .flat_map(|pricers| limits.iter().map(move |&limit| (pricers, limit)))
        .collect();
    in_parallel(&cases, observer, |&(pricers, limit)| {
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
                Ok(new) => best = Some((pricer.parameters(), new)),
                Err(error @ Error::Unproved(_)) => return Err(error),
                Err(error) => _ = first_error.get_or_insert(error),
            }
        }
        best.ok_or_else(|| first_error.expect("there is at least one design"))
    })
}

/// `pricers` are those of the state search, whose filter is an oracle of one permutation.
fn quantum_collision(pricers: &[Pricer], limit: Limit) -> Result<(Parameters, f64)> {
    let with = |pricer: &Pricer| {
        let one = OracleSize::from(pricer.probe().ok()?.1);
        let [depth, gates] =
            [one.depth, one.gates].map(|figure| PERMUTATIONS_PER_COLLISION_CALL * figure);
        let log2_gates =
            formulas::log2_quantum_collision_gates(OracleSize { depth, gates, ..one }, limit)?;
        Some((pricer.parameters(), log2_gates))
    };
    let best = pricers.iter().filter_map(with).min_by(|a, b| a.1.total_cmp(&b.1));
    best.ok_or_else(|| Error::input("maxdepth", "is below the depth of every oracle"))
}
