//! Prices searches, with the designs side by side.

use qgimli_core::{Basis, Parameters};
use serde_json::{Value, json};

use super::flags::{CIRCUIT, FOREIGN, VARIANT};
use super::observer::in_parallel;
use super::scenario::Scenario;
use super::stats::{tells_something, variant_columns};
use super::{Observer, Remark, Report, Request, Result};
use crate::Error;
use crate::attack::{self, Cost, OracleSize};
use crate::write::report::Table;
use crate::write::table::{self, Row};

const DESIGNS: [(&str, Option<u32>); 4] =
    [("paper", None), ("compact", None), ("shallow", None), ("shallow", Some(1))];

const MODEL: [&str; 3] = [
    "The model is that of Jaques, Naehrig, Roetteler and Virdia (Eurocrypt 2020): machines split the search space, \
     each meets a wrong secret with probability at most 2^-20, and diffusion is not counted.",
    "Gates and qubits are logical, with full connectivity. Every operation counts as one gate and one layer. \
     Width and gates are totals over all machines.",
    "These are costs of generic search; they say nothing of attacks that use the cipher's structure.",
];

/// NIST's 2016 call for post-quantum proposals rates key search on AES at 2 to these powers,
/// divided by the depth limit, for limits from 2^40 to 2^96.
const NIST_2016: [(&str, f64); 3] =
    [("log2_aes_128", 170.0), ("log2_aes_192", 233.0), ("log2_aes_256", 298.0)];
const NIST_HEADING: &str = "NIST's 2016 thresholds for key search on AES, in gates:";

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
        let (rows, assumptions) = if self.given_under(FOREIGN).next().is_some() {
            self.price_foreign_oracle(&limits)?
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

    fn price_foreign_oracle(&self, limits: &[Limit]) -> Result<(Vec<Row>, Vec<String>)> {
        let figure = |name| self.magnitudes(name).pop().flatten();
        let (Some(key_bits), [Some(depth), Some(width), Some(gates)]) =
            (self.count("key-bits"), ["oracle-depth", "oracle-width", "oracle-gates"].map(figure))
        else {
            return Err(Error::input(
                "key-bits",
                "and --oracle-depth, --oracle-width and --oracle-gates go together; give all four",
            ));
        };
        if self.given_under(VARIANT).chain(self.given_under(CIRCUIT)).next().is_some() {
            return Err(Error::input(
                "key-bits",
                "prices an oracle of your own, so it goes with --maxdepth and output flags only",
            ));
        }
        let size = OracleSize::new(depth, width, gates)?;
        let mut rows = Vec::new();
        for &limit in limits {
            let cost = size.cost(key_bits, limit)?;
            let mut row = table::row(json!({
                "log2_maxdepth": limit.map(f64::log2),
                "key_bits": key_bits,
                "bits_to_compare": cost.bits_to_compare,
            }));
            row.extend(cost_columns(&cost));
            rows.push(row);
        }
        Ok((
            rows,
            vec![format!(
                "The oracle has depth {depth}, {width} qubits and {gates} gates, as given."
            )],
        ))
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
        let (mut rows, mut assumptions) = (Vec::new(), Vec::new());
        for scenario in Scenario::all(self)? {
            let results = in_parallel(&circuits, observer, |(parameters, basis)| {
                Ok(scenario.search.estimate(parameters, *basis, limits))
            })?;
            for (index, &limit) in limits.iter().enumerate() {
                let results = circuits.iter().zip(results.iter().map(|results| &results[index]));
                rows.extend(compare(&scenario, limit, &priced(&scenario, results, observer)?));
            }
            assumptions.push(scenario.description);
        }
        if rows.iter().any(|row| row["singles_out_secret"] == false) {
            observer.remark(
                Remark::Warning,
                "the data has too few bits to single out the secret, so the search may return a wrong one",
            );
        }
        assumptions.push("Each oracle is built, scheduled and counted; it compares as few bits as the model allows.".to_owned());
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
        row.extend(table::row(json!({
            "key_bits": e.key_bits,
            "compared_bits": e.compared_bits,
            "singles_out_secret": e.singles_out_secret,
            "oracle_depth": e.oracle.depth,
            "oracle_width": e.oracle.qubits,
            "oracle_gates": e.oracle.gates,
            "oracle_t": e.oracle.t,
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
        row
    };
    estimates.iter().map(row).collect()
}

fn cost_columns(cost: &Cost) -> Row {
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
    let mut limits: Vec<f64> = limits
        .iter()
        .flatten()
        .map(|limit| limit.log2())
        .filter(|log2| (40.0..=96.0).contains(log2))
        .collect();
    if limits.is_empty() {
        limits = vec![40.0, 64.0, 96.0];
    }
    let thresholds = |log2_limit: f64| {
        let gates = NIST_2016.map(|(name, log2_product)| (name, log2_product - log2_limit));
        [("log2_maxdepth", log2_limit)]
            .into_iter()
            .chain(gates)
            .map(|(key, log2)| (key.to_owned(), log2.into()))
            .collect()
    };
    let thresholds: Vec<Row> = limits.into_iter().map(thresholds).collect();
    let is_shown = |key: &str| match key {
        "singles_out_secret" | "oracle_t" | "key_bits" => false,
        "search" => table::varies(&rows, key),
        key => tells_something(&rows, key),
    };
    let tables =
        vec![Table::new(&rows, is_shown), Table::new(&thresholds, |_| true).under(NIST_HEADING)];

    // At the top level stands the row with the fewest gates for the first search and limit.
    let is_cheapest =
        |row: &&Row| row.get("cheapest_in").is_none_or(|mark| mark == "both" || mark == "gates");
    let mut object = rows.iter().find(is_cheapest).cloned().unwrap_or_default();
    object.extend(table::row(
        json!({ "assumptions": assumptions, "nist_2016_gates": thresholds, "rows": rows }),
    ));
    Report { rows, json: Value::Object(object), tables, assumptions }
}
