//! `qgimli estimate`.

mod report;
mod scenario;

use std::num::NonZero;
use std::sync::Mutex;
use std::thread;

use qgimli_synth::attack::{self, OracleSize};
use qgimli_synth::{Basis, Error, Parameters};
use serde_json::json;

use crate::failure::{Result, wrong_call};
use crate::output::{print, remark};
use crate::stats::variant_columns;
use crate::subject::Subject;
use crate::table::{self, LayoutFlags, Row};
use crate::variant::Variant;
use report::{Report, cost_columns};
use scenario::Scenario;

const DESIGNS: [(&str, Option<u32>); 4] =
    [("paper", None), ("compact", None), ("shallow", None), ("shallow", Some(1))];

/// Each thread holds a whole lowered oracle.
const MOST_THREADS: usize = 4;

const EXAMPLES: &str = "\
Without data it makes up its own, and says what it assumed.

Examples:
  qgimli estimate --circuit key-search --maxdepth 2^40 --latex
  qgimli estimate --circuit preimage --design compact --basis folded --maxdepth none --json
  qgimli estimate --key-bits 128 --oracle-depth 2816 --oracle-width 1665 --oracle-gates 445376";

/// Price Grover's search for a key or a preimage, counted from the real oracle
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Estimate {
    /// Depth limits, each a number, 2^N or none [default: none,2^40,2^64,2^96]
    #[arg(long, value_name = "DEPTH", value_delimiter = ',', value_parser = limit, allow_negative_numbers = true)]
    maxdepth: Vec<Limit>,
    #[command(flatten)]
    foreign: Option<ForeignOracle>,
    #[command(flatten)]
    variant: Variant,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Anyone's oracle (give all four)")]
#[group(requires_all = ["key_bits", "oracle_depth", "oracle_width", "oracle_gates"])]
struct ForeignOracle {
    /// Bits to search
    #[arg(long, value_name = "K", required = false, allow_negative_numbers = true)]
    key_bits: usize,
    /// Depth of one oracle call
    #[arg(long, value_name = "D", required = false, value_parser = magnitude, allow_negative_numbers = true)]
    oracle_depth: f64,
    /// Its qubits
    #[arg(long, value_name = "W", required = false, value_parser = magnitude, allow_negative_numbers = true)]
    oracle_width: f64,
    /// Its gates
    #[arg(long, value_name = "G", required = false, value_parser = magnitude, allow_negative_numbers = true)]
    oracle_gates: f64,
}

type Limit = Option<f64>;
type Circuit = (Parameters, Basis);

fn magnitude(text: &str) -> std::result::Result<f64, &'static str> {
    let number = |text: &str| text.trim().replace('_', "").parse::<f64>().ok();
    let value = match text.split_once('^').or(text.split_once("**")) {
        Some((base, exponent)) => {
            number(base).zip(number(exponent)).map(|(base, exponent)| base.powf(exponent))
        }
        None => number(text),
    };
    value
        .filter(|value| (1.0..=1000_f64.exp2()).contains(value))
        .ok_or("expected a number from 1 to 2^1000, such as 65536, 1e12 or 2^40")
}

fn limit(text: &str) -> std::result::Result<Limit, &'static str> {
    if text == "none" { Ok(None) } else { magnitude(text).map(Some) }
}

impl Estimate {
    pub fn run(mut self) -> Result<()> {
        if self.maxdepth.is_empty() {
            self.maxdepth =
                vec![None, Some(40_f64.exp2()), Some(64_f64.exp2()), Some(96_f64.exp2())];
        }
        let report = match &self.foreign {
            Some(oracle) => self.foreign_report(oracle)?,
            None => self.gimli_report()?,
        };
        print(&report.render(self.layout.layout()))
    }

    fn foreign_report(&self, oracle: &ForeignOracle) -> Result<Report> {
        if !self.variant.is_default()
            || self.subject.circuit.is_some()
            || self.subject.given().next().is_some()
        {
            return wrong_call(
                "--key-bits prices an oracle of your own, so it goes with --maxdepth and output flags only",
            );
        }
        let size = OracleSize::new(oracle.oracle_depth, oracle.oracle_width, oracle.oracle_gates)?;
        let mut rows = Vec::new();
        for &limit in &self.maxdepth {
            let cost = size.cost(oracle.key_bits, limit)?;
            let mut row = table::row(json!({
                "log2_maxdepth": limit.map(f64::log2),
                "key_bits": oracle.key_bits,
                "bits_to_compare": cost.bits_to_compare,
            }));
            row.extend(cost_columns(&cost));
            rows.push(row);
        }
        let ForeignOracle { oracle_depth, oracle_width, oracle_gates, .. } = oracle;
        let scenario = format!(
            "The oracle has depth {oracle_depth}, {oracle_width} qubits and {oracle_gates} gates, as given."
        );
        Ok(Report::new(rows, vec![scenario], &self.maxdepth))
    }

    fn gimli_report(&self) -> Result<Report> {
        let mut circuits = Vec::new();
        for parameters in self.variant.all_or(&DESIGNS)? {
            circuits.extend(
                self.variant.bases(Basis::Measured).into_iter().map(|basis| (parameters, basis)),
            );
        }
        let (mut rows, mut assumptions) = (Vec::new(), Vec::new());
        for scenario in Scenario::all(&self.subject)? {
            let price = |&(parameters, basis): &Circuit| {
                scenario.search.estimate(&parameters, basis, &self.maxdepth)
            };
            let results = in_parallel(&circuits, price);
            for (index, &limit) in self.maxdepth.iter().enumerate() {
                let results = circuits.iter().zip(results.iter().map(|results| &results[index]));
                rows.extend(compare(&scenario, limit, &priced(&scenario, results)?));
            }
            assumptions.push(scenario.description);
        }
        if rows.iter().any(|row| row["singles_out_secret"] == false) {
            remark(
                "warning",
                "the data has too few bits to single out the secret, so the search may return a wrong one",
            );
        }
        assumptions.push("Each oracle is built, scheduled and counted; it compares as few bits as the model allows.".to_owned());
        Ok(Report::new(rows, assumptions, &self.maxdepth))
    }
}

/// Leaves out the circuits that are too wide or too deep, unless all are.
fn priced<'a>(
    scenario: &Scenario,
    results: impl Iterator<Item = (&'a Circuit, &'a std::result::Result<attack::Estimate, Error>)>,
) -> Result<Vec<(Circuit, attack::Estimate)>> {
    let (mut estimates, mut left_out) = (Vec::new(), Vec::new());
    for (&circuit, result) in results {
        match result {
            Ok(estimate) => estimates.push((circuit, *estimate)),
            Err(error @ Error::Unproved(_)) => return Err(error.clone().into()),
            Err(error) => left_out.push((circuit, error)),
        }
    }
    if let (true, Some(&(_, error))) = (estimates.is_empty(), left_out.last()) {
        return Err(error.clone().into());
    }
    for ((parameters, basis), error) in left_out {
        let block = parameters.block().map_or_else(String::new, |block| format!(", block {block}"));
        let (search, design) = (&scenario.name, parameters.design());
        remark("note", format!("{search} leaves out {design}{block} in {basis}: {error}"));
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
        let mut row =
            table::row(json!({ "search": scenario.name, "log2_maxdepth": limit.map(f64::log2) }));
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

fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.iter().zip(&mut results));
    let next = || queue.lock().ok()?.next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS) {
            scope.spawn(|| {
                std::iter::from_fn(next).for_each(|(item, result)| *result = Some(work(item)))
            });
        }
    });
    results.into_iter().flatten().collect()
}
