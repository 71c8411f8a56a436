//! Figures together with what they assume, ready for any layout.

use serde_json::Value;

use super::table::{self, Layout, Row};

/// The answer to `stats` or `estimate`.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) rows: Vec<Row>,
    pub(crate) json: Value,
    /// What people see.
    pub(crate) tables: Vec<Table>,
    pub(crate) assumptions: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub heading: Option<String>,
    pub rows: Vec<Row>,
    pub columns: Vec<String>,
    /// Whether plain text lists its one row as names and values.
    pub as_list: bool,
}

impl Table {
    /// `rows` have the same keys, and there is at least one.
    pub fn new(rows: &[Row], is_shown: impl Fn(&str) -> bool) -> Self {
        let columns = rows[0].keys().filter(|key| is_shown(key)).cloned().collect();
        Self { heading: None, rows: rows.to_vec(), columns, as_list: false }
    }

    pub fn under(self, heading: &str) -> Self {
        Self { heading: Some(heading.to_owned()), ..self }
    }

    fn render(&self, layout: Layout) -> String {
        let heading = match (&self.heading, layout) {
            (None, _) => String::new(),
            (Some(heading), Layout::Latex) => format!("% {heading}\n"),
            (Some(heading), _) => format!("{heading}\n\n"),
        };
        if self.as_list && layout == Layout::Table {
            return heading + &table::list(&self.rows[0]);
        }
        heading + &table::grid(&self.rows, &self.columns, layout)
    }
}

impl Report {
    /// The rows, which all have the same keys.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// What [`Layout::Json`] writes.
    pub fn json(&self) -> &Value {
        &self.json
    }

    /// What the figures rest on. Every layout but CSV includes these sentences.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// The report as text.
    pub fn render(&self, layout: Layout) -> String {
        let tables =
            || self.tables.iter().map(|table| table.render(layout)).collect::<Vec<_>>().join("\n");
        let notes = |prefix: &str| {
            self.assumptions.iter().map(|line| format!("{prefix} {line}\n")).collect::<String>()
        };
        match layout {
            Layout::Json => format!("{:#}\n", self.json),
            Layout::Csv => table::csv(&self.rows),
            Layout::Latex => notes("%") + &tables(),
            _ if self.assumptions.is_empty() => tables(),
            _ => format!("{}\nAssumptions:\n\n{}", tables(), notes("-")),
        }
    }
}
