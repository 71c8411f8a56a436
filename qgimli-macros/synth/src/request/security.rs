//! The security table, for people and for programs.

use qgimli_core::{Basis, Minimize};
use serde_json::{Value, json};

use super::{Observer, Report, Request, Result};
use crate::attack::estimate::diffusion_note;
use crate::attack::{self, Attack, Goal, Method};
use crate::write::report::Table;
use crate::write::sheet::Sheet;

impl Request {
    /// Upper bounds on the cost of breaking Gimli-Cipher and Gimli-Hash.
    ///
    /// # Errors
    ///
    /// If no oracle fits a limit, or as for [`Self::runner`].
    pub fn security(&self, observer: &dyn Observer) -> Result<Report> {
        let (limits, (parameters, _)) = (self.limits(), self.variant()?);
        let security = attack::security(&parameters, &limits, observer)?;
        let (attacks, permutation) = (&security.attacks, security.classical_permutation_gates);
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
            diffusion_note(attacks.iter().filter_map(|attack| Some((Basis::Measured, attack.estimate?))))?,
        ];
        let rows = whole(attacks).rows;
        Ok(Report {
            json: json!({ "rounds": parameters.rounds(), "classical_permutation_gates": permutation, "assumptions": assumptions, "rows": rows }),
            tables: vec![summary(attacks, limits.len())],
            assumptions,
            rows,
            width: Some(100),
        })
    }
}

fn whole(attacks: &[Attack]) -> Sheet<'_, Attack> {
    let mut sheet = first_columns(attacks, |attack| attack.max_depth.map(f64::log2).into());
    sheet.column("design", true, |attack| Some(attack.design?.design().name()));
    sheet.column("block", true, |attack| attack.design?.block());
    sheet.column("rests_on", true, rests_on);
    sheet.column("filter_bits", true, |attack| Some(attack.estimate?.filter?.bits));
    sheet
        .column("inner_iterations", true, |attack| Some(attack.estimate?.filter?.inner_iterations));
    sheet.column("log2_machines", true, |attack| Some(attack.estimate?.cost.log2_machines));
    sheet.column("minimize", true, |attack| Some(attack.design?.minimize().name()));
    sheet
}

/// A classical attack costs the same under every limit, so it stands once.
fn summary(attacks: &[Attack], limits: usize) -> Table {
    let groups = attacks.chunks(limits);
    let shown: Vec<Attack> = groups
        .flat_map(|group| &group[..if group[0].design.is_some() { limits } else { 1 }])
        .copied()
        .collect();
    let mut sheet = first_columns(&shown, |attack| match (attack.design, attack.max_depth) {
        (None, _) => "any".into(),
        (_, None) => "none".into(),
        (_, Some(limit)) => limit.log2().into(),
    });
    sheet.column("design", true, |attack| {
        let design = attack.design?;
        let block = design.block().map_or_else(String::new, |block| format!(" {block}"));
        let goal = if design.minimize() == Minimize::Depth { ", depth" } else { "" };
        Some(format!("{}{block}{goal}", design.design()))
    });
    sheet.column("rests_on", true, rests_on);
    sheet.table()
}

fn first_columns(attacks: &[Attack], limit: fn(&Attack) -> Value) -> Sheet<'_, Attack> {
    let mut sheet = Sheet::new(attacks);
    sheet.column("goal", true, |attack| match attack.goal {
        Goal::KeyRecovery => "key-recovery",
        Goal::Preimage => "preimage",
        Goal::Collision => "collision",
    });
    sheet.column(
        "model",
        true,
        |attack| if attack.design.is_some() { "quantum" } else { "classical" },
    );
    sheet.column("log2_maxdepth", true, limit);
    sheet.column("log2_gates", true, |attack| attack.log2_gates);
    sheet.column("log2_nist", true, |attack| attack.log2_nist);
    sheet.column("method", true, |attack| match attack.method {
        Method::StateSearch => "state search, two oracles",
        Method::MessageSearch => "Grover, two oracles",
        Method::Claw => "CNS, no quantum memory",
        Method::ExhaustiveSearch => "exhaustive search",
        Method::MeetInTheMiddle => "meet in the middle",
        Method::CollisionSearch => "parallel collision search",
    });
    sheet
}

fn rests_on(attack: &Attack) -> &'static str {
    if attack.estimate.is_some() { "circuit" } else { "formula" }
}
