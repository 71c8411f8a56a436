//! The security table, for people and for programs.

use serde_json::json;

use super::estimate::NO_CHANCE;
use super::{Observer, Report, Request};
use crate::Result;
use crate::attack::{self, Attack, Goal, Method, Security};
use crate::write::column::Format;
use crate::write::report::Table;
use crate::write::table_builder::TableBuilder;

const NAME: [&str; 3] = ["goal", "model", "log2_maxdepth"];

impl Request {
    /// Upper bounds on the cost of breaking Gimli-Cipher and Gimli-Hash.
    ///
    /// # Errors
    ///
    /// If no oracle fits a limit, or as for [`Self::runner`].
    pub fn security(&self, observer: &dyn Observer) -> Result<Report> {
        let (limits, (parameters, _)) = (self.limits(), self.variant()?);
        let security = attack::security(&parameters, &limits, observer)?;
        let rounds = parameters.rounds();
        let mut assumptions = assumptions(&security, rounds);
        if security.is_reduced {
            let warning = format!(
                "these are generic costs and no security level: \
                 attacks on the structure of {rounds} rounds can be far cheaper"
            );
            observer.warn(&warning);
            assumptions.insert(0, format!("Warning: {warning}."));
        }
        assumptions.extend(
            security
                .attacks
                .iter()
                .any(|attack| attack.needs.success.is_nan())
                .then(|| NO_CHANCE.to_owned()),
        );
        let TableBuilder { rows, columns, .. } = table(&security.attacks, &security);
        let json = json!({
            "rounds": rounds,
            "classical_permutation_gates": security.classical_permutation_gates,
            "assumptions": assumptions,
            "rows": rows,
        });
        self.finished(
            Report::new(rows, columns, json, tables(&security, limits.len()), assumptions)
                .with_key_order(["rounds", "classical_permutation_gates", "assumptions", "rows"])
                .within(100),
        )
    }
}

fn assumptions(security: &Security, rounds: u32) -> Vec<String> {
    vec![
        format!(
            "These are upper bounds, in logical gates, for {rounds} rounds with outputs taken as random. \
             Diffusion is counted. Not priced: quantum memory, and attacks on Gimli's structure."
        ),
        format!(
            "The setting is one key or digest, nonces not repeated, and {} bytes of known plaintext. Qubits \
             and memory, in classical bits, are totals over all machines.",
            security.plaintext_bytes
        ),
        "Quantum: a state search with two oracles, and the claw of Chailloux, Naya-Plasencia and Schrottenloher, \
         whose application to Gimli-Hash and constants are ours and not published. A quantum row for the hash \
         prices that claw, not the best of all quantum methods."
            .to_owned(),
        "Machines exchange no quantum data, and the notes hold only then. If they may, one lookup serves them all \
         and the claw takes the shared gates, by a formula of ours that is not published."
            .to_owned(),
        format!(
            "Classical: exhaustive search, and collision search with little memory and long messages, at {} \
             gates a permutation.",
            security.classical_permutation_gates,
        ),
    ]
}

/// New columns come last, for those who read CSV by position.
fn table<'a>(attacks: &'a [Attack], security: &Security) -> TableBuilder<'a, Attack> {
    let mut table = TableBuilder::new(attacks);
    table.column("goal", true, |a| match a.goal {
        Goal::KeyRecovery => "key-recovery",
        Goal::Preimage => "preimage",
        Goal::Collision => "collision",
    });
    table.column("model", true, |a| if a.design.is_some() { "quantum" } else { "classical" });
    table.limit(|a| a.max_depth.map(f64::log2));
    table.power("log2_gates", "gates", |a| a.needs.log2_gates);
    table.column("log2_nist", true, |a| a.log2_nist).shown_as(Format::ExactPower).headed("NIST");
    table.column("method", true, |a| match a.method {
        Method::StateSearch => "state search, two oracles",
        Method::Claw => "CNS claw, no quantum memory",
        Method::ExhaustiveSearch => "exhaustive search",
        Method::MeetInTheMiddle => "meet in the middle",
        Method::CollisionSearch => "parallel collision search",
    });
    table.column("design", true, |a| Some(a.design?.design().name()));
    table.column("block", true, |a| a.design?.block());
    table.column("rests_on", true, |a| if a.design.is_some() { "circuit" } else { "formula" });
    table.column("filter_bits", true, |a| {
        a.claw.map(|claw| claw.zeros).or_else(|| Some(a.estimate?.filter?.bits))
    });
    table.column("inner_iterations", true, |a| {
        let of_claw = a.claw.map(|claw| claw.inner_iterations as u64);
        of_claw.or_else(|| Some(a.estimate?.filter?.inner_iterations))
    });
    table.power("log2_machines", "machines", |a| a.needs.log2_machines);
    table.column("minimize", true, |a| Some(a.design?.minimize().name()));

    table.column("cheapest", true, |a| a.is_cheapest);
    table.column("success", true, |a| a.needs.success).shown_as(Format::Percentage);
    table.power("log2_qubits", "qubits", |a| a.needs.log2_qubits);
    table.power("log2_memory", "memory", |a| a.needs.log2_memory);
    table.column("data", true, |a| match a.goal {
        Goal::KeyRecovery => format!("{} bytes of known plaintext", security.plaintext_bytes),
        Goal::Preimage => "the digest".to_owned(),
        Goal::Collision => "none".to_owned(),
    });
    table.column("note", true, |a| match (a.is_cheapest, a.design) {
        (true, _) => Some("cheapest"),
        (false, Some(_)) => Some("no quantum gain"),
        (false, None) => None,
    });
    table.power("log2_like_nist", "same attack on Gimli", |a| a.log2_like_nist);
    table.power("log2_iterations", "iterations", |a| {
        let of_claw = a.claw.map(|claw| claw.outer_iterations.log2());
        of_claw.or_else(|| Some(a.estimate?.cost.log2_iterations))
    });
    table.power("log2_list", "list", |a| Some(a.claw?.entries.log2()));
    table.power("log2_low_memory_gates", "low memory gates", |a| Some(a.low_memory?.log2_gates));
    table.power("log2_low_memory_bits", "low memory bits", |a| a.low_memory?.log2_memory);
    table
        .column("low_memory_success", true, |a| Some(a.low_memory?.success))
        .shown_as(Format::Percentage);
    table.power("log2_shared_gates", "shared gates", |a| a.log2_shared_gates);
    table
}

/// For people, each quantum attack stands above its classical candidate.
fn tables(security: &Security, limits: usize) -> Vec<Table> {
    let by_goal = security.attacks.chunks(2 * limits);
    let paired: Vec<Attack> = by_goal
        .flat_map(|goal| (0..limits).flat_map(move |limit| [goal[limit], goal[limits + limit]]))
        .collect();
    let table = |keep: &dyn Fn(&Attack) -> bool, columns: &[&str]| {
        let kept: Vec<Attack> = paired.iter().copied().filter(keep).collect();
        table(&kept, security).table_of(&[&NAME, columns].concat())
    };
    let detail = |table: Table, heading| Table { is_detail: true, ..table.under(heading) };

    let figures = [
        "log2_gates",
        "success",
        "note",
        "log2_shared_gates",
        "log2_machines",
        "log2_qubits",
        "log2_memory",
    ];
    let choices = ["filter_bits", "inner_iterations", "log2_iterations", "log2_list"];
    let mut tables = vec![
        table(&|_| true, &figures),
        beside_nist(&paired, security),
        detail(table(&|_| true, &["method", "rests_on", "data"]), "The methods, and their data:"),
        detail(
            table(
                &|a| a.design.is_some(),
                &[&["design", "block", "minimize"], &choices[..]].concat(),
            ),
            "The circuits, in the measured basis, and the choices:",
        ),
    ];
    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// A classical threshold is the same under every limit, so it stands once.
fn beside_nist(attacks: &[Attack], security: &Security) -> Table {
    let mut shown: Vec<Attack> = attacks
        .iter()
        .copied()
        .filter(|attack| attack.log2_nist.is_some() && attack.goal != Goal::Preimage)
        .collect();
    shown.sort_by_key(|attack| attack.design.is_none());
    shown.dedup_by(|a, b| a.design.is_none() && b.design.is_none() && a.goal == b.goal);
    let mut table = table(&shown, security);
    table.column("attack", true, |a| {
        if a.goal == Goal::KeyRecovery {
            "plain key search, AES-256"
        } else {
            "collision, SHA3-256"
        }
    });
    let mut table =
        table.table_of(&["attack", "model", "log2_maxdepth", "log2_nist", "log2_like_nist"]);
    for (row, _) in table.rows.iter_mut().zip(&shown).filter(|(_, attack)| attack.design.is_none())
    {
        row["log2_maxdepth"] = "any".into();
    }
    table.under("Like beside like, in gates: NIST's 2022 reference attacks, which have no filter and no diffusion.")
}
