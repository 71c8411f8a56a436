//! Counts of circuits, one row per combination of the flags.

use qgimli_core::{Basis, Parameters, Resources};
use serde_json::{Value, json};

use super::observer::in_parallel;
use super::{Observer, Report, Request, Result, value};
use crate::Kind;
use crate::write::report::Table;
use crate::write::table::{self, Row};

impl Request {
    /// The gates and depths of what [`Self::program`] gives, for each value in lists and ranges.
    ///
    /// # Errors
    ///
    /// As for [`Self::runner`].
    pub fn stats(&self, observer: &dyn Observer) -> Result<Report> {
        let rows = match self.own_circuit()? {
            Some(circuit) => vec![row_of(
                circuit.kind(),
                None,
                circuit.parameters().zip(circuit.basis()),
                circuit.resources(),
            )],
            None => self.built_rows(observer)?,
        };
        let is_single = rows.len() == 1 && !self.is_sweep();
        let table = Table::new(&rows, |key| match key {
            "circuit" => rows[0][key] != Kind::Permutation.name(),
            key => tells_something(&rows, key) && rows.iter().any(|row| row[key] != 0),
        });
        Ok(Report {
            json: if is_single { rows[0].clone().into() } else { rows.iter().cloned().collect() },
            tables: vec![Table { as_list: is_single, ..table }],
            assumptions: Vec::new(),
            width: None,
            rows,
        })
    }

    fn built_rows(&self, observer: &dyn Observer) -> Result<Vec<Row>> {
        let subjects = self.each_style();
        let mut circuits = Vec::new();
        for parameters in self.variants()? {
            for basis in self.bases(Basis::Toffoli) {
                circuits.extend(subjects.iter().map(|subject| (subject, parameters, basis)));
            }
        }
        let rows = in_parallel(&circuits, observer, |&(subject, parameters, basis)| {
            let style = subject.is_search().then(|| subject.style()).transpose()?;
            Ok(row_of(
                self.kind(),
                style,
                Some((&parameters, basis)),
                subject.program_for(&parameters, basis)?.resources(),
            ))
        })?;
        subjects[0].warn_if_ambiguous(observer)?;
        if rows.iter().any(|row| row["t"] != 0) {
            self.note_padding(observer);
        }
        Ok(rows)
    }

    /// One request per style in --oracle.
    fn each_style(&self) -> Vec<Self> {
        let with_style = |style| {
            let mut request = self.clone();
            request.set("oracle", Some(value::Value::name(style)));
            request
        };
        if self.has("oracle") {
            self.texts("oracle").into_iter().map(with_style).collect()
        } else {
            vec![self.clone()]
        }
    }
}

fn row_of(
    kind: Kind,
    style: Option<&str>,
    variant: Option<(&Parameters, Basis)>,
    resources: Resources,
) -> Row {
    let mut row = table::row(json!({ "circuit": kind.name() }));
    row.extend(style.map(|style| ("oracle".to_owned(), style.into())));
    row.extend(
        variant.into_iter().flat_map(|(parameters, basis)| variant_columns(parameters, basis)),
    );
    row.extend(resources.figures().map(|(name, figure)| (name.to_owned(), figure.into())));
    row.extend(resources.products().map(|(name, product)| (name.to_owned(), product.into())));
    // A new column comes last, for those who read CSV by position.
    row.extend(
        variant.map(|(parameters, _)| ("minimize".to_owned(), parameters.minimize().name().into())),
    );
    row
}

pub(super) fn variant_columns(p: &Parameters, basis: Basis) -> Row {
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
pub(super) fn tells_something(rows: &[Row], key: &str) -> bool {
    let differs = |assumed: &dyn Fn(&Row) -> Value| rows.iter().any(|row| row[key] != assumed(row));
    match key {
        "block" => differs(&|_| Value::Null),
        "minimize" => differs(&|_| "gates".into()),
        "start" => differs(&|row| row["rounds"].clone()),
        "inverse" | "swaps" => differs(&|_| false.into()),
        "rounds" => differs(&|_| 24.into()),
        "word" => differs(&|_| 32.into()),
        "rotations" => differs(&|_| "24,9".into()),
        "constant" => differs(&|_| "0x9e377900".into()),
        _ => true,
    }
}
