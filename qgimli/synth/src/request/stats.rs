//! Counts of circuits, one row per combination of the flags.

use qgimli_core::{Basis, Parameters, Resources};

use super::export::{note_padding, warn_if_ambiguous};
use super::flags::Style;
use super::value::Named;
use super::{Observer, Report, Request, Silent};
use crate::progress::in_parallel;
use crate::search::subject::Subject;
use crate::write::report::Table;
use crate::write::table_builder::TableBuilder;
use crate::{Kind, Result};

/// The key and the heading, and whether a table for a paper leaves it out.
const FIGURES: [(&str, &str, bool); 20] = [
    ("qubits", "qubits", false),
    ("gates", "gates", false),
    ("x", "X", true),
    ("cx", "CX", true),
    ("ccx", "CCX", false),
    ("swap", "swap", true),
    ("h", "H", true),
    ("s", "S", true),
    ("t", "T", false),
    ("cz", "CZ", true),
    ("measure", "measure", true),
    ("reset", "reset", true),
    ("depth", "depth", false),
    ("toffoli_depth", "Toffoli depth", false),
    ("t_depth", "T-depth", false),
    ("z", "Z", true),
    ("y", "Y", true),
    ("depth_qubits", "depth x qubits", true),
    ("toffoli_depth_qubits", "Toffoli depth x qubits", true),
    ("t_depth_qubits", "T-depth x qubits", true),
];

/// The rows of one report have the same kind, and all or none have a style or a variant.
struct Counted {
    kind: Kind,
    style: Option<Style>,
    variant: Option<(Parameters, Basis)>,
    is_measured: bool,
    resources: Resources,
}

impl Counted {
    /// In `measured`, all T gates belong to ANDs, four to each.
    fn ands(&self) -> Option<usize> {
        (self.is_measured && self.resources.t.is_multiple_of(4)).then_some(self.resources.t / 4)
    }
}

impl Request {
    /// The gates and depths of what [`Self::program`] gives, for each value in lists and ranges.
    ///
    /// # Errors
    ///
    /// As for [`Self::runner`].
    pub fn stats(&self, observer: &dyn Observer) -> Result<Report> {
        let counted = match self.own_circuit()? {
            Some(circuit) => vec![Counted {
                kind: circuit.kind(),
                style: None,
                variant: circuit.parameters().copied().zip(circuit.basis()),
                is_measured: circuit.basis() == Some(Basis::Measured),
                resources: circuit.resources(),
            }],
            None => count(
                &self.variants()?,
                &self.bases(Basis::Toffoli),
                &self.each_style(observer)?,
                observer,
            )?,
        };
        self.finished(report(&counted, counted.len() == 1 && !self.is_sweep()))
    }

    fn each_style(&self, observer: &dyn Observer) -> Result<Vec<Subject>> {
        // One remark on the data is enough.
        let with_style = |(place, &style)| {
            let mut request = self.clone();
            request.flags.oracle = vec![style];
            request.subject(if place == 0 { observer } else { &Silent })
        };
        match &self.flags.oracle[..] {
            [] => Ok(vec![self.subject(observer)?]),
            styles => styles.iter().enumerate().map(with_style).collect(),
        }
    }
}

fn count(
    variants: &[Parameters],
    bases: &[Basis],
    subjects: &[Subject],
    observer: &dyn Observer,
) -> Result<Vec<Counted>> {
    let mut circuits = Vec::new();
    for &parameters in variants {
        for &basis in bases {
            circuits.extend(subjects.iter().map(|subject| (subject, parameters, basis)));
        }
    }
    let counted = in_parallel(&circuits, observer, |&(subject, parameters, basis)| {
        Ok(Counted {
            kind: subject.kind(),
            style: subject.search().map(Style::of),
            variant: Some((parameters, basis)),
            is_measured: basis == Basis::Measured,
            resources: subject.program(&parameters, basis)?.resources(),
        })
    })?;
    warn_if_ambiguous(&subjects[0], observer);
    if counted.iter().any(|counted| counted.resources.t > 0) {
        note_padding(&subjects[0], observer);
    }
    Ok(counted)
}

fn report(counted: &[Counted], is_single: bool) -> Report {
    let mut table = TableBuilder::new(counted);
    let first = &counted[0];
    table.unless("circuit", Kind::Permutation.name(), |counted| counted.kind.name());
    if first.style.is_some() {
        table.column("oracle", true, |counted| counted.style.map(Style::label));
    }
    if let Some(variant) = first.variant {
        table.variant(|counted| counted.variant.unwrap_or(variant));
    }
    let figure = |key: &'static str| {
        move |Counted { resources, .. }: &Counted| {
            let mut all = resources
                .figures()
                .map(|(name, figure)| (name, figure as u64))
                .chain(resources.products());
            all.find(|&(name, _)| name == key).expect("each of these keys is a figure").1
        }
    };
    for (key, heading, is_minor) in FIGURES {
        table.unless(key, 0, figure(key)).headed(heading).is_minor = is_minor;
    }
    // Those who read CSV by position find newer columns last.
    if let Some(variant) = first.variant {
        table.minimize(|counted| counted.variant.unwrap_or(variant).0);
    }
    table.unless("measurement_depth", 0, figure("measurement_depth"));
    table.show_before("depth_qubits");
    if let Some(variant) = first.variant {
        table.unless("scratch", None, |counted| counted.variant.unwrap_or(variant).0.scratch());
        table.show_before("basis");
    }
    table.unless("ands", None, Counted::ands).headed("ANDs").minor();
    let json =
        if is_single { table.rows[0].clone().into() } else { table.rows.iter().cloned().collect() };
    let tables = vec![Table { as_list: is_single, ..table.table() }];
    Report::new(table.rows, table.columns, json, tables, Vec::new())
}
