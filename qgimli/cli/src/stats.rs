//! `qgimli stats`.

use qgimli_synth::{Basis, Parameters};
use serde_json::{Value, json};

use crate::failure::Result;
use crate::output::{print, remark};
use crate::subject::{Kind, Subject, name_of};
use crate::table::{self, Layout, LayoutFlags, Row};
use crate::variant::Variant;

const EXAMPLES: &str = "\
Lists and ranges give one row each; a range includes both ends.

Examples:
  qgimli stats --json
  qgimli stats --design paper,compact --basis toffoli,folded
  qgimli stats --rounds 1..24 --csv
  qgimli stats --circuit hash --length 32 --latex";

/// Count the gates and depths of the circuit that export writes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Stats {
    #[command(flatten)]
    variant: Variant,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    layout: LayoutFlags,
}

impl Stats {
    pub fn run(self) -> Result<()> {
        let subjects = self.subject.each_style();
        let mut rows = Vec::new();
        for parameters in self.variant.all()? {
            for basis in self.variant.bases(Basis::Toffoli) {
                for subject in &subjects {
                    let resources = subject.program(&parameters, basis)?.resources();
                    let mut row = table::row(json!({ "circuit": name_of(subject.kind()) }));
                    if subject.is_search() {
                        row.insert("oracle".to_owned(), name_of(subject.style()?).into());
                    }
                    row.extend(variant_columns(&parameters, basis));
                    row.extend(
                        resources.figures().map(|(name, figure)| (name.to_owned(), figure.into())),
                    );
                    rows.push(row);
                }
            }
        }
        subjects[0].warn_if_ambiguous()?;
        if self.subject.kind() == Kind::Grover && rows.iter().any(|row| row["t"] != 0) {
            remark(
                "note",
                "in Clifford+T, grover is padded with S gates for simulators; take costs from its oracle",
            );
        }

        let is_single = rows.len() == 1 && !self.variant.is_sweep();
        let is_shown = |key: &str| match key {
            "circuit" => self.subject.kind() != Kind::Permutation,
            key => tells_something(&rows, key) && rows.iter().any(|row| row[key] != 0),
        };
        print(&match self.layout.layout() {
            Layout::Json if is_single => table::json(rows[0].clone()),
            Layout::Json => table::json(rows.iter().cloned().map(Value::from).collect::<Value>()),
            Layout::Csv => table::csv(&rows),
            Layout::Table if is_single => table::list(&rows[0]),
            layout => table::grid(&rows, layout, is_shown),
        })
    }
}

pub fn variant_columns(p: &Parameters, basis: Basis) -> Row {
    table::row(json!({
        "design": p.design().name(),
        "block": p.block(),
        "basis": basis.name(),
        "rounds": p.rounds(),
        "start": p.start(),
        "word": p.word(),
        "rotations": format!("{},{}", p.rotations().0, p.rotations().1),
        "constant": format!("{:#x}", p.constant()),
        "inverse": p.inverse(),
        "swaps": p.swaps(),
    }))
}

/// False for a column of [`variant_columns`] that says only what a reader would assume.
pub fn tells_something(rows: &[Row], key: &str) -> bool {
    let differs = |assumed: &dyn Fn(&Row) -> Value| rows.iter().any(|row| row[key] != assumed(row));
    match key {
        "block" => differs(&|_| Value::Null),
        "start" => differs(&|row| row["rounds"].clone()),
        "inverse" | "swaps" => differs(&|_| false.into()),
        "rounds" => differs(&|_| 24.into()),
        "word" => differs(&|_| 32.into()),
        "rotations" => differs(&|_| "24,9".into()),
        "constant" => differs(&|_| "0x9e377900".into()),
        _ => true,
    }
}
