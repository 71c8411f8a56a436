//! The cheapest generic attack that we price, for each goal, model and depth limit.

use qgimli_core::{Basis, Minimize, Parameters};
use serde_json::{Value, json};

use super::estimate::{DESIGNS, diffusion_note};
use super::observer::in_parallel;
use super::scenario::Scenario;
use super::{Observer, Report, Request, Result, Task, nist};
use crate::attack::{Estimate, OracleSize, Pricer, SharedGimli, formulas};
use crate::write::report::Table;
use crate::write::table::{self, Row};
use crate::{Error, Kind};

/// The cost is flat around this: a wider filter is dearer, a narrower one needs more full calls.
const FILTER_BITS: usize = 16;
/// With its padding, such a message just fills three blocks.
const MESSAGE_BYTES: usize = 47;
/// 256 bits of input take two blocks.
const PERMUTATIONS_PER_COLLISION_CALL: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    KeyRecovery,
    Preimage,
    Collision,
}

struct Attack {
    method: &'static str,
    design: Option<Parameters>,
    log2_gates: f64,
    estimate: Option<Estimate>,
}

type Limit = Option<f64>;

impl Request {
    /// Upper bounds on the cost of breaking Gimli-Cipher and Gimli-Hash.
    ///
    /// # Errors
    ///
    /// If no oracle fits a limit, or as for [`Self::runner`].
    pub fn security(&self, observer: &dyn Observer) -> Result<Report> {
        let (limits, (parameters, _)) = (self.limits(), self.variant()?);
        // `paper` has more gates and depth than `compact`, so it is never the cheapest.
        let mut variants = self.variants_or(&DESIGNS[1..])?;
        // Under a limit, the shallowest design may gain from trading gates for depth.
        variants.extend(variants.last().map(|shallowest| shallowest.minimizing(Minimize::Depth)));
        let gimlis: Vec<_> = variants
            .into_iter()
            .map(|variant| SharedGimli::new(variant, Basis::Measured))
            .collect();
        let nested = Self::new(Task::Estimate).with("filter-bits", FILTER_BITS)?;
        let scenarios = [
            Scenario::new(Kind::StateSearch, nested.clone())?,
            Scenario::new(Kind::Preimage, nested.with("length", MESSAGE_BYTES)?)?,
        ];
        let pricers = scenarios.each_ref().map(|scenario| {
            gimlis.iter().map(|gimli| Pricer::new(&scenario.search, gimli)).collect::<Vec<_>>()
        });
        let mut searches = cheapest_searches(&pricers, &limits, observer)?.into_iter();

        let permutation = formulas::classical_gates(&parameters);
        let (mut rows, mut estimates) = (Vec::new(), Vec::new());
        for goal in [Goal::KeyRecovery, Goal::Preimage, Goal::Collision] {
            for &limit in &limits {
                let attack = match (goal, searches.next()) {
                    (_, Some((design, estimate))) => Attack {
                        method: if goal == Goal::Preimage {
                            "Grover, two oracles"
                        } else {
                            "state search, two oracles"
                        },
                        design: Some(design),
                        log2_gates: estimate.cost.log2_gates,
                        estimate: Some(estimate),
                    },
                    _ => quantum_collision(&pricers[0], limit)?,
                };
                estimates.extend(attack.estimate.map(|estimate| (Basis::Measured, estimate)));
                rows.push(row(goal, limit, &attack));
            }
            let (method, log2_calls) = match goal {
                Goal::KeyRecovery => ("exhaustive search", formulas::LOG2_KEY_SEARCH_CALLS),
                Goal::Preimage => ("meet in the middle", formulas::log2_preimage_calls()),
                Goal::Collision => ("parallel collision search", formulas::log2_collision_calls()),
            };
            let log2_gates = log2_calls + (permutation as f64).log2();
            let attack = Attack { method, design: None, log2_gates, estimate: None };
            rows.extend(limits.iter().map(|&limit| row(goal, limit, &attack)));
        }

        let assumptions = vec![
            format!(
                "These are upper bounds, in logical gates, for {} rounds with outputs taken as random. Not priced: \
                 quantum memory, quantum claw finding, and attacks on Gimli's structure.",
                parameters.rounds()
            ),
            format!(
                "circuit: built oracles, in the measured basis. formula: constants dropped; classically 2^256, 3*2^128 \
                 and sqrt(pi/2)*2^128 permutations of {permutation} gates; for CNS (Chailloux, Naya-Plasencia and \
                 Schrottenloher) 2^(2n/5) calls of a two-permutation oracle, more under a limit."
            ),
            "NIST (2022): key search on AES-256; for the hash, only a classical collision of SHA3-256.".to_owned(),
            diffusion_note(&estimates)?,
        ];
        Ok(Report {
            json: json!({ "rounds": parameters.rounds(), "classical_permutation_gates": permutation, "assumptions": assumptions, "rows": rows }),
            tables: vec![summary(&rows, limits.len())],
            assumptions,
            rows,
            width: Some(100),
        })
    }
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
fn quantum_collision(pricers: &[Pricer], limit: Limit) -> Result<Attack> {
    let with = |pricer: &Pricer| {
        let one = OracleSize::from(pricer.probe().ok()?.1);
        let [depth, gates] =
            [one.depth, one.gates].map(|figure| PERMUTATIONS_PER_COLLISION_CALL * figure);
        let log2_gates =
            formulas::log2_quantum_collision_gates(OracleSize { depth, gates, ..one }, limit)?;
        Some(Attack {
            method: "CNS, no quantum memory",
            design: Some(pricer.parameters()),
            log2_gates,
            estimate: None,
        })
    };
    let best = pricers.iter().filter_map(with).min_by(|a, b| a.log2_gates.total_cmp(&b.log2_gates));
    best.ok_or_else(|| Error::input("maxdepth", "is below the depth of every oracle"))
}

fn row(goal: Goal, limit: Limit, attack: &Attack) -> Row {
    let is_quantum = attack.design.is_some();
    // NIST gives no quantum figure for a hash, and the classical one would mislead there.
    let hash_threshold = (!is_quantum).then_some(nist::CLASSICAL_SHA3_256_COLLISION);
    let (name, threshold) = match goal {
        Goal::KeyRecovery if is_quantum => {
            ("key-recovery", nist::considered(limit).map(|limit| nist::QUANTUM_2022[2] - limit))
        }
        Goal::KeyRecovery => ("key-recovery", Some(nist::CLASSICAL_AES_256)),
        Goal::Preimage => ("preimage", hash_threshold),
        Goal::Collision => ("collision", hash_threshold),
    };
    let filter = attack.estimate.and_then(|estimate| estimate.filter);
    table::row(json!({
        "goal": name,
        "model": if is_quantum { "quantum" } else { "classical" },
        "log2_maxdepth": limit.map(f64::log2),
        "log2_gates": attack.log2_gates,
        "log2_nist": threshold,
        "method": attack.method,
        "design": attack.design.map(|parameters| parameters.design().name()),
        "block": attack.design.and_then(|parameters| parameters.block()),
        "rests_on": if attack.estimate.is_some() { "circuit" } else { "formula" },
        "filter_bits": filter.map(|filter| filter.bits),
        "inner_iterations": filter.map(|filter| filter.inner_iterations),
        "log2_machines": attack.estimate.map(|estimate| estimate.cost.log2_machines),
        "minimize": attack.design.map(|parameters| parameters.minimize().name()),
    }))
}

/// The rows for people: a classical attack costs the same under every limit, so it stands once.
fn summary(rows: &[Row], limits: usize) -> Table {
    let mut shown = Vec::new();
    for group in rows.chunks(limits) {
        let is_classical = group[0]["model"] == "classical";
        for row in &group[..if is_classical { 1 } else { limits }] {
            let mut row = row.clone();
            if is_classical || row["log2_maxdepth"].is_null() {
                row["log2_maxdepth"] = if is_classical { "any" } else { "none" }.into();
            }
            if let (Value::String(design), Value::Number(block)) = (&row["design"], &row["block"]) {
                row["design"] = format!("{design} {block}").into();
            }
            if let (Value::String(design), true) = (&row["design"], row["minimize"] == "depth") {
                row["design"] = format!("{design}, depth").into();
            }
            shown.push(row);
        }
    }
    Table::new(&shown, |key| {
        !["block", "filter_bits", "inner_iterations", "log2_machines", "minimize"].contains(&key)
    })
}
