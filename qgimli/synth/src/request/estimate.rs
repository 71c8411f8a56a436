//! Prices searches, with the designs side by side.

use qgimli_core::{Basis, Parameters};
use serde_json::Value;

use super::flags::{Group, Style};
use super::value::Field;
use super::value::Named;
use super::{Observer, Report, Request};
use crate::attack::comparison::{DESIGNS, Priced, compare};
use crate::attack::estimate::most_growth;
use crate::attack::{FULL_ROUNDS, Scenario, Thresholds};
use crate::search::SAFETY_BITS;
use crate::search::oracle::suits_narrow;
use crate::search::scenario::no_search;
use crate::write::column::Format;
use crate::write::table_builder::TableBuilder;
use crate::{Error, Kind, Result};

const MODEL: [&str; 2] = [
    "Gates and qubits are logical, with full connectivity. Every operation counts as one gate and one layer. \
     Width and gates are totals over all machines.",
    "These are costs of generic search; they say nothing of attacks that use the cipher's structure.",
];

const NOT_THE_CHEAPEST: &str = "Searching for the key is not the cheapest way to recover it; \
    `qgimli security` has the cheapest attacks.";
const TWO_ORACLES: &str = "With a filter, an iteration is twice the inner count of filter calls and one full call, \
    and the oracle's figures are their sums. Each machine's preparation is charged as one iteration.";
const FEW_INNER_BITS: &str = "The inner loop varies only the inner bits. The filter's gates that those cannot reach \
    run outside it, and stand in the full call's figures.";
pub(super) const TOFFOLIS_COUNT_ONCE: &str =
    "they count Clifford+T gates, and a Toffoli counts as one gate here; see --basis";
pub(super) const TOO_FEW_ROUNDS: &str = "fewer rounds than Gimli's have no security level";
const WITH_DIFFUSION: &str = "Diffusion is counted, in the figures of the call that it follows.";
const TRY_NARROW: &str = "`--oracle narrow` spends more gates, usually for less depth x width.";
const SHORT_PREIMAGES: &str = "A machine hashes the first message blocks classically and holds only the quantum bits. \
    If any length will do, a classical attack finds a preimage for far less; see `qgimli security`.";
const CHANCE_OF_A_PREIMAGE: &str = "A digest may have no preimage among the messages that are tried, or several, and \
    `success` allows for that. But a message below 32 bytes is taken to exist.";
pub(super) const NO_CHANCE: &str = "No chance of success is given where its formula does not hold: below 10 rounds \
    or with other rotations, outputs are not like random ones; nor for a builder's own Toffolis, \
    if wrong secrets pass, or a machine's share is \
    smaller than its inner loop.";

const TOO_FEW_BITS: &str =
    "too few bits are compared to single out the secret, so the search may return a wrong one";

impl Request {
    /// The cost of Grover's search under each depth limit. If no data is given, it is made up.
    ///
    /// # Errors
    ///
    /// If no design fits a limit, or as for [`Self::runner`].
    pub fn estimate(&self, observer: &dyn Observer) -> Result<Report> {
        if let Some((search, circuits)) = self.search_of_calls()? {
            return self.price(&[Scenario { search }], &circuits, false, observer);
        }
        if self.circuit.is_some() || self.first_given(Group::External).is_some() {
            return self.finished(self.price_external_oracle(observer)?);
        }
        let mut circuits = Vec::new();
        let designs = if self.flags.oracle == [Style::Narrow] {
            &DESIGNS[DESIGNS.len() - 1..]
        } else {
            &DESIGNS[..]
        };
        for parameters in self.variants_or(designs)? {
            circuits
                .extend(self.bases(Basis::Measured).into_iter().map(|basis| (parameters, basis)));
        }
        // Whoever names the designs gets one row for each.
        let tries_more = !self.flags.oracle.is_set() && !self.flags.design.is_set();
        self.price(&self.scenarios()?, &circuits, tries_more, observer)
    }

    fn price(
        &self,
        scenarios: &[Scenario],
        circuits: &[(Parameters, Basis)],
        tries_more: bool,
        observer: &dyn Observer,
    ) -> Result<Report> {
        let limits = self.limits();
        let priced = compare((scenarios, tries_more), &limits, circuits, observer)?;

        let table = table(&priced, self.flags.oracle.first().copied().unwrap_or(Style::Tuned));
        let mut assumptions: Vec<_> = scenarios.iter().map(Scenario::to_string).collect();
        let mut assume_if = |sentence: &str, applies: &dyn Fn(&Priced) -> bool| {
            assumptions.extend(table.any(applies).then(|| sentence.to_owned()));
        };
        let may_try_narrow = !tries_more && !self.flags.oracle.is_set();
        assume_if(NOT_THE_CHEAPEST, &|p| self.flags.circuit.is_none() && p.kind == Kind::KeySearch);
        assume_if(TWO_ORACLES, &|p| p.estimate.filter.is_some());
        assume_if(FEW_INNER_BITS, &|p| p.estimate.filter.is_some_and(|f| f.setup.is_some()));
        assume_if(SHORT_PREIMAGES, &|p| p.kind == Kind::Preimage);
        assume_if(CHANCE_OF_A_PREIMAGE, &|p| {
            p.kind == Kind::Preimage && p.estimate.success.is_some()
        });
        assume_if(NO_CHANCE, &|p| p.estimate.success.is_none());
        assume_if(TRY_NARROW, &|p| {
            may_try_narrow && !p.is_narrow && suits_narrow(&p.parameters, p.basis)
        });
        assumptions.push(if self.flags.diffusion.is_set() {
            WITH_DIFFUSION.to_owned()
        } else {
            let growth = most_growth(priced.iter().map(|priced| (priced.basis, priced.estimate)))?;
            format!(
                "Diffusion is not counted; --diffusion would add up to {growth:.1} to an exponent."
            )
        });
        assumptions.push(
            "Each oracle is built, scheduled and counted; \
            it compares about as few bits as the model allows."
                .to_owned(),
        );
        if let Some(weak) = priced.iter().find(|priced| !priced.estimate.singles_out_secret) {
            if self.flags.compare_bits.is_none() {
                return Err(too_little_data(weak));
            }
            observer.warn(TOO_FEW_BITS);
        }
        let cheapest = priced.iter().position(|priced| priced.has_least_gates).unwrap_or(0);
        let objection = if table.any(|priced| priced.basis == Basis::Toffoli) {
            Some(TOFFOLIS_COUNT_ONCE)
        } else {
            table.any(|priced| priced.parameters.rounds() < FULL_ROUNDS).then_some(TOO_FEW_ROUNDS)
        };
        self.finished(report(table, cheapest, assumptions, (&limits, objection)))
    }

    pub(super) fn limits(&self) -> Vec<Option<f64>> {
        if self.flags.maxdepth.is_set() {
            return self.flags.maxdepth.clone();
        }
        [None].into_iter().chain(Thresholds::limits()).collect()
    }

    fn scenarios(&self) -> Result<Vec<Scenario>> {
        let known = &self.flags.known;
        let has_key_data = known.ad_length.is_set()
            || [&known.nonce, &known.ad, &known.plaintext, &known.ciphertext]
                .iter()
                .any(|data| data.is_set());
        let kinds = match self.flags.circuit {
            Some(kind @ (Kind::KeySearch | Kind::StateSearch | Kind::Preimage)) => vec![kind],
            Some(other) => return Err(no_search(other)),
            None if has_key_data => vec![Kind::KeySearch],
            None if known.digest.is_set() => vec![Kind::Preimage],
            None => vec![Kind::KeySearch, Kind::Preimage],
        };
        let scenario = |kind| {
            let mut request = self.clone();
            (request.flags.circuit, request.flags.known) =
                (Some(kind), known.clone().completed(kind)?);
            request.refuse_stray_flags()?;
            Ok(Scenario { search: request.search()? })
        };
        kinds.into_iter().map(scenario).collect()
    }
}

fn too_little_data(weak: &Priced) -> Error {
    let bits = weak.estimate.compared_bits;
    let kind = weak.kind;
    if kind == Kind::Custom {
        let problem = format!(
            "compares {bits} bits, too few to single out one input; compare more, give a lower --maxdepth, \
             or --compare-bits {bits} to price a search that may return a wrong one"
        );
        return Error::input("oracle-file", problem);
    }
    let problem = format!(
        "is {kind}, but its data has only {bits} bits to compare, too few to single out the secret; \
         give more plaintext, or --compare-bits {bits} to price a search that may return a wrong one"
    );
    Error::input("circuit", problem)
}

fn table(priced: &[Priced], style: Style) -> TableBuilder<'_, Priced> {
    let mut table = TableBuilder::new(priced);
    table.unless("search", priced[0].kind.name(), |p| p.kind.name());
    table.limit(|p| p.limit.map(f64::log2));
    table.variant(|p| (p.parameters, p.basis));
    table.column("key_bits", false, |p| p.estimate.key_bits);
    table.column("compared_bits", true, |p| p.estimate.compared_bits).minor();
    table.column("singles_out_secret", false, |p| p.estimate.singles_out_secret);
    table.column("oracle_depth", true, |p| whole(p.estimate.iteration().depth)).minor();
    table.column("oracle_width", true, |p| whole(p.estimate.iteration().width)).minor();
    table.column("oracle_gates", true, |p| whole(p.estimate.iteration().gates)).minor();
    table.column("oracle_t", false, |p| whole(p.estimate.iteration().t_gates.unwrap_or(0.0)));
    table.cost(|p| p.estimate.cost);
    table
        .column("cheapest_in", true, |p| match (p.has_least_gates, p.has_least_area) {
            (true, true) => Some("both"),
            (true, false) => Some("gates"),
            (false, true) => Some("depth x width"),
            (false, false) => None,
        })
        .minor();
    let has_classical_part = table.any(|p| p.estimate.quantum_bits != p.estimate.key_bits);
    table.column("quantum_bits", has_classical_part, |p| p.estimate.quantum_bits).minor();
    table.unless("filter_bits", None, |p| Some(p.estimate.filter?.bits));
    table.unless("inner_iterations", None, |p| Some(p.estimate.filter?.inner_iterations)).minor();
    let pass = |p: &Priced| Some(p.estimate.filter?.pass());
    let outer = |p: &Priced| p.estimate.filter.map(|_| p.estimate.outer_part());
    table.unless("filter_depth", None, |p| Some(whole(pass(p)?.depth))).minor();
    table.unless("filter_gates", None, |p| Some(whole(pass(p)?.gates))).minor();
    table.unless("full_depth", None, |p| Some(whole(outer(p)?.depth))).minor();
    table.unless("full_gates", None, |p| Some(whole(outer(p)?.gates))).minor();
    table.minimize(|p| p.parameters);
    table.unless("inner_bits", None, |p| Some(p.estimate.filter?.inner_bits)).minor();
    let is_notable = table.any(|p| p.estimate.success.is_some_and(|chance| chance < 0.99));
    table.column("success", is_notable, |p| p.estimate.success).shown_as(Format::Percentage);
    table.more_cost(|p| p.estimate.cost);
    table.unless("oracle", Style::Tuned.label(), |p| {
        if p.is_narrow { Style::Narrow } else { style }.label()
    });
    table.show_before("basis");
    table
}

/// A count as a JSON integer, while that is exact.
fn whole(count: f64) -> Value {
    if count < 53_f64.exp2() { (count as u64).into() } else { count.into() }
}

/// The JSON's top level repeats the row `cheapest`. An `objection` says why NIST's thresholds would mislead.
pub(super) fn report<T>(
    table: TableBuilder<'_, T>,
    cheapest: usize,
    mut assumptions: Vec<String>,
    (limits, objection): (&[Option<f64>], Option<&str>),
) -> Report {
    assumptions.push(format!(
        "The model is that of Jaques, Naehrig, Roetteler and Virdia (Eurocrypt 2020): machines split the search space, \
         and each meets a wrong secret with probability at most 2^-{SAFETY_BITS}."
    ));
    assumptions.extend(MODEL.map(String::from));

    let mut thresholds: Vec<_> = limits.iter().copied().filter_map(Thresholds::under).collect();
    if let Some(objection) = objection {
        assumptions.push(format!("NIST's thresholds are not shown, as {objection}."));
        thresholds.clear();
    } else if thresholds.is_empty() {
        thresholds.extend(Thresholds::limits().into_iter().filter_map(Thresholds::under));
    }
    let of_call = |gates: fn(&Thresholds) -> [f64; 3]| {
        let mut table = TableBuilder::new(&thresholds);
        table.limit(|thresholds| Some(thresholds.log2_max_depth));
        for (place, bits) in [128, 192, 256].into_iter().enumerate() {
            let column = table
                .column(&format!("log2_aes_{bits}"), true, |thresholds| gates(thresholds)[place]);
            column.shown_as(Format::ExactPower).headed(&format!("AES-{bits}"));
        }
        table
    };
    let (new, old) = (of_call(|nist| nist.log2_gates_2022), of_call(|nist| nist.log2_gates_2016));
    let mut tables = vec![
        table.table(),
        new.table().under("NIST's 2022 thresholds for key search on AES, in gates:"),
        old.table().under("Those of 2016, which rest on older AES circuits:"),
    ];

    tables.retain(|table| !table.rows.is_empty());
    let mut top = table.rows[cheapest].clone();
    let more: [(_, Value); 4] = [
        ("assumptions", assumptions.clone().into()),
        ("nist_2022_gates", new.rows.into()),
        ("nist_2016_gates", old.rows.into()),
        ("rows", table.rows.clone().into()),
    ];
    top.extend(more.iter().map(|(key, value)| (key.to_string(), value.clone())));
    Report::new(table.rows, table.columns.clone(), top.into(), tables, assumptions)
        .with_key_order(new.columns.iter().map(|column| &column.key[..]))
        .with_key_order(
            table.columns.iter().map(|column| &column.key[..]).chain(more.map(|(key, _)| key)),
        )
}
