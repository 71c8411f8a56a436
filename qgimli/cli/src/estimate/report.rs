//! Writes estimates together with what they assume.

use qgimli_synth::attack::Cost;
use serde_json::{Value, json};

use crate::output::remark;
use crate::stats::tells_something;
use crate::table::{self, Layout, Row};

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

pub struct Report {
    rows: Vec<Row>,
    assumptions: Vec<String>,
    thresholds: Vec<Row>,
}

pub fn cost_columns(cost: &Cost) -> Row {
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

impl Report {
    pub fn new(rows: Vec<Row>, mut assumptions: Vec<String>, limits: &[Option<f64>]) -> Self {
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
        Self { rows, assumptions, thresholds: limits.into_iter().map(thresholds).collect() }
    }

    pub fn render(&self, layout: Layout) -> String {
        let is_shown = |key: &str| match key {
            "singles_out_secret" | "oracle_t" | "key_bits" => false,
            "search" => table::varies(&self.rows, key),
            key => tells_something(&self.rows, key),
        };
        let (costs, thresholds) = (
            table::grid(&self.rows, layout, is_shown),
            table::grid(&self.thresholds, layout, |_| true),
        );
        let notes = |prefix: &str| {
            self.assumptions.iter().map(|line| format!("{prefix} {line}\n")).collect::<String>()
        };
        match layout {
            Layout::Json => table::json(self.object()),
            Layout::Csv => {
                self.assumptions.iter().for_each(|line| remark("note", line));
                table::csv(&self.rows)
            }
            Layout::Latex => format!("{}{costs}\n% {NIST_HEADING}\n{thresholds}", notes("%")),
            Layout::Table | Layout::Markdown => {
                format!("{costs}\n{NIST_HEADING}\n\n{thresholds}\nAssumptions:\n\n{}", notes("-"))
            }
        }
    }

    /// At the top level stands the row with the fewest gates for the first search and limit.
    fn object(&self) -> Row {
        let is_cheapest = |row: &&Row| {
            row.get("cheapest_in").is_none_or(|mark| mark == "both" || mark == "gates")
        };
        let mut object = self.rows.iter().find(is_cheapest).cloned().unwrap_or_default();
        let list = |rows: &[Row]| rows.iter().cloned().collect::<Value>();
        object.extend(table::row(json!({
            "assumptions": self.assumptions,
            "nist_2016_gates": list(&self.thresholds),
            "rows": list(&self.rows),
        })));
        object
    }
}
