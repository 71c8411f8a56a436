//! Prices searches, with the designs side by side.

use std::collections::HashMap;

use qgimli_core::{Basis, Parameters, Resources};
use serde_json::{Value, json};

use super::flags::FOREIGN;
use super::observer::in_parallel;
use super::scenario::Scenario;
use super::stats::{tells_something, variant_columns};
use super::{Observer, Remark, Report, Request, Result, nist};
use crate::Error;
use crate::attack::{self, Cost, Pricer, SharedGimli};
use crate::write::report::Table;
use crate::write::table::{self, Row};

pub(super) const DESIGNS: [(&str, Option<u32>); 4] =
    [("paper", None), ("compact", None), ("shallow", None), ("shallow", Some(1))];

const MODEL: [&str; 3] = [
    "The model is that of Jaques, Naehrig, Roetteler and Virdia (Eurocrypt 2020): machines split the search space, \
     and each meets a wrong secret with probability at most 2^-20.",
    "Gates and qubits are logical, with full connectivity. Every operation counts as one gate and one layer. \
     Width and gates are totals over all machines.",
    "These are costs of generic search; they say nothing of attacks that use the cipher's structure.",
];

const TWO_ORACLES: &str = "With a filter, an iteration is twice the inner count of filter calls and one full call, \
    and the oracle's figures are their sums. Each machine's preparation is charged as one iteration.";
const SHORT_PREIMAGES: &str = "A machine hashes the first message blocks classically and holds only the quantum bits. \
    If any length will do, a classical attack finds a preimage for far less; see `qgimli security`.";

type Limit = Option<f64>;
type Circuit = (Parameters, Basis);

impl Request {
    /// The cost of Grover's search under each depth limit. Data that is not given is made up.
    ///
    /// # Errors
    ///
    /// If no design fits a limit, or as for [`Self::runner`].
    pub fn estimate(&self, observer: &dyn Observer) -> Result<Report> {
        let limits = self.limits();
        let (rows, assumptions) =
            if self.circuit.is_some() || self.given_under(FOREIGN).next().is_some() {
                self.price_foreign_oracle(&limits, observer)?
            } else {
                self.price_gimli(&limits, observer)?
            };
        Ok(report(rows, assumptions, &limits))
    }

    pub(super) fn limits(&self) -> Vec<Limit> {
        if self.has("maxdepth") {
            return self.magnitudes("maxdepth");
        }
        [None, Some(40.0), Some(64.0), Some(96.0)].map(|log2| log2.map(f64::exp2)).to_vec()
    }

    fn price_gimli(
        &self,
        limits: &[Limit],
        observer: &dyn Observer,
    ) -> Result<(Vec<Row>, Vec<String>)> {
        let mut circuits = Vec::new();
        for parameters in self.variants_or(&DESIGNS)? {
            circuits
                .extend(self.bases(Basis::Measured).into_iter().map(|basis| (parameters, basis)));
        }
        let scenarios = Scenario::all(self)?;
        let gimlis: Vec<_> = circuits
            .iter()
            .map(|&(parameters, basis)| SharedGimli::new(parameters, basis))
            .collect();
        let pricers: Vec<Vec<Pricer>> = scenarios
            .iter()
            .map(|scenario| {
                gimlis.iter().map(|gimli| Pricer::new(&scenario.search, gimli)).collect()
            })
            .collect();
        // Neighbouring jobs have different circuits, so threads seldom wait for the same oracle.
        let mut jobs = Vec::new();
        for pricers in &pricers {
            jobs.extend(
                limits.iter().flat_map(|&limit| pricers.iter().map(move |pricer| (pricer, limit))),
            );
        }
        let results = in_parallel(&jobs, observer, |(pricer, limit)| Ok(pricer.estimate(*limit)))?;

        let (mut rows, mut all) = (Vec::new(), Vec::new());
        let cases = scenarios
            .iter()
            .flat_map(|scenario| limits.iter().map(move |&limit| (scenario, limit)));
        for ((scenario, limit), results) in cases.zip(results.chunks(circuits.len())) {
            let estimates = priced(scenario, circuits.iter().zip(results), observer)?;
            rows.extend(compare(scenario, limit, &estimates));
            all.extend(estimates.into_iter().map(|((_, basis), estimate)| (basis, estimate)));
        }
        let mut assumptions: Vec<_> =
            scenarios.into_iter().map(|scenario| scenario.description).collect();
        if all.iter().any(|(_, estimate)| estimate.filter.is_some()) {
            assumptions.push(TWO_ORACLES.to_owned());
        }
        if rows.iter().any(|row| row["search"] == "preimage") {
            assumptions.push(SHORT_PREIMAGES.to_owned());
        }
        assumptions.push(diffusion_note(&all)?);
        if rows.iter().any(|row| row["singles_out_secret"] == false) {
            observer.remark(
                Remark::Warning,
                "the data has too few bits to single out the secret, so the search may return a wrong one",
            );
        }
        assumptions.push("Each oracle is built, scheduled and counted; it compares about as few bits as the model allows.".to_owned());
        Ok((rows, assumptions))
    }
}

/// Leaves out the circuits that are too wide or too deep, unless all are.
fn priced<'a>(
    scenario: &Scenario,
    results: impl Iterator<Item = (&'a Circuit, &'a Result<attack::Estimate>)>,
    observer: &dyn Observer,
) -> Result<Vec<(Circuit, attack::Estimate)>> {
    let (mut estimates, mut left_out) = (Vec::new(), Vec::new());
    for (&circuit, result) in results {
        match result {
            Ok(estimate) => estimates.push((circuit, *estimate)),
            Err(error @ Error::Unproved(_)) => return Err(error.clone()),
            Err(error) => left_out.push((circuit, error)),
        }
    }
    if let (true, Some(&(_, error))) = (estimates.is_empty(), left_out.last()) {
        return Err(error.clone());
    }
    for ((parameters, basis), error) in left_out {
        let block = parameters.block().map_or_else(String::new, |block| format!(", block {block}"));
        let (search, design) = (scenario.kind, parameters.design());
        observer.remark(
            Remark::Note,
            &format!("{search} leaves out {design}{block} in {basis}: {error}"),
        );
    }
    Ok(estimates)
}

/// The rows for one search under one limit, with the cheapest marked.
fn compare(
    scenario: &Scenario,
    limit: Limit,
    estimates: &[(Circuit, attack::Estimate)],
) -> Vec<Row> {
    let least = |figure: fn(&attack::Cost) -> f64| {
        estimates.iter().map(|(_, e)| figure(&e.cost)).fold(f64::INFINITY, f64::min)
    };
    let (least_gates, least_area) =
        (least(|cost| cost.log2_gates), least(|cost| cost.log2_depth_width));
    let row = |((parameters, basis), e): &(Circuit, attack::Estimate)| {
        let mut row = table::row(
            json!({ "search": scenario.kind.name(), "log2_maxdepth": limit.map(f64::log2) }),
        );
        row.extend(variant_columns(parameters, *basis));
        let size = e.iteration();
        row.extend(table::row(json!({
            "key_bits": e.key_bits,
            "compared_bits": e.compared_bits,
            "singles_out_secret": e.singles_out_secret,
            "oracle_depth": whole(size.depth),
            "oracle_width": whole(size.width),
            "oracle_gates": whole(size.gates),
            "oracle_t": whole(size.t_gates.unwrap_or(0.0)),
        })));
        row.extend(cost_columns(&e.cost));
        let cheapest =
            match (e.cost.log2_gates == least_gates, e.cost.log2_depth_width == least_area) {
                (true, true) => Some("both"),
                (true, false) => Some("gates"),
                (false, true) => Some("depth x width"),
                (false, false) => None,
            };
        row.insert("cheapest_in".to_owned(), cheapest.into());
        row.extend(table::row(json!({
            "quantum_bits": e.quantum_bits,
            "filter_bits": e.filter.map(|filter| filter.bits),
            "inner_iterations": e.filter.map(|filter| filter.inner_iterations),
            "filter_depth": e.filter.map(|filter| filter.oracle.depth),
            "filter_gates": e.filter.map(|filter| filter.oracle.gates),
            "full_depth": e.filter.map(|_| e.oracle.depth),
            "full_gates": e.filter.map(|_| e.oracle.gates),
            "minimize": parameters.minimize().name(),
        })));
        row
    };
    estimates.iter().map(row).collect()
}

/// A count as a JSON integer, while that is exact.
fn whole(count: f64) -> Value {
    if count < 53_f64.exp2() { (count as u64).into() } else { count.into() }
}

/// What the diffusion step would add to the estimate that it affects most.
pub(super) fn diffusion_note(estimates: &[(Basis, attack::Estimate)]) -> Result<String> {
    let mut steps = HashMap::new();
    let mut worst = (0.0, 0, Resources::default());
    for &(basis, estimate) in estimates {
        let bits = estimate.quantum_bits;
        let step = match steps.get(&(bits, basis)) {
            Some(&step) => step,
            None => attack::diffusion(bits, basis)?,
        };
        steps.insert((bits, basis), step);
        if estimate.log2_growth(step) > worst.0 {
            worst = (estimate.log2_growth(step), bits, step);
        }
    }
    let (growth, bits, Resources { gates, depth, .. }) = worst;
    Ok(format!(
        "Diffusion is not counted. At {gates} gates and depth {depth} for {bits} bits, it would add up to {growth:.1} to an exponent."
    ))
}

pub(super) fn cost_columns(cost: &Cost) -> Row {
    table::row(json!({
        "log2_iterations": cost.log2_iterations,
        "log2_machines": cost.log2_machines,
        "log2_depth": cost.log2_depth,
        "log2_width": cost.log2_width,
        "log2_gates": cost.log2_gates,
        "log2_t_gates": cost.log2_t_gates,
        "log2_depth_width": cost.log2_depth_width,
    }))
}

fn report(rows: Vec<Row>, mut assumptions: Vec<String>, limits: &[Limit]) -> Report {
    assumptions.extend(MODEL.map(String::from));
    let [new, old] =
        [nist::QUANTUM_2022, nist::QUANTUM_2016].map(|gates| nist::thresholds(gates, limits));
    let is_shown = |key: &str| match key {
        "singles_out_secret" | "oracle_t" | "key_bits" => false,
        "search" => table::varies(&rows, key),
        "quantum_bits" => rows.iter().any(|row| row[key] != row["key_bits"]),
        "log2_maxdepth" => true,
        key => tells_something(&rows, key) && rows.iter().any(|row| !row[key].is_null()),
    };
    let tables = vec![
        Table::new(&rows, is_shown),
        Table::new(&new, |_| true).under("NIST's 2022 thresholds for key search on AES, in gates:"),
        Table::new(&old, |_| true).under("Those of 2016, which rest on older AES circuits:"),
    ];

    // At the top level stands the row with the fewest gates for the first search and limit.
    let is_cheapest =
        |row: &&Row| row.get("cheapest_in").is_none_or(|mark| mark == "both" || mark == "gates");
    let mut object = rows.iter().find(is_cheapest).cloned().unwrap_or_default();
    object.extend(table::row(
        json!({ "assumptions": assumptions, "nist_2022_gates": new, "nist_2016_gates": old, "rows": rows }),
    ));
    Report { rows, json: Value::Object(object), tables, assumptions, width: None }
}
