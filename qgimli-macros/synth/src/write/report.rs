//! Figures together with what they assume, ready for any layout.

use serde_json::Value;

use super::table::{self, Layout, Row};

/// The answer to `stats`, `estimate` or `security`.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) rows: Vec<Row>,
    pub(crate) json: Value,
    /// What people see.
    pub(crate) tables: Vec<Table>,
    pub(crate) assumptions: Vec<String>,
    pub(crate) width: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub heading: Option<String>,
    pub rows: Vec<Row>,
    pub columns: Vec<String>,
    /// Whether plain text lists its one row as names and values.
    pub as_list: bool,
    /// Whether plain text leaves it out.
    pub is_detail: bool,
}

impl Table {
    pub fn under(self, heading: &str) -> Self {
        Self { heading: Some(heading.to_owned()), ..self }
    }

    fn render(&self, layout: Layout, width: usize) -> String {
        let heading = self.heading.as_ref().map_or_else(String::new, |heading| {
            let heading = table::escaped(heading, layout);
            match layout {
                Layout::Latex => format!("\\medskip\\noindent {heading}\n\n"),
                Layout::Html => format!("<p>{heading}</p>"),
                _ => wrap("", &heading, width) + "\n",
            }
        });
        if self.as_list && layout == Layout::Table {
            return heading + &table::list(&self.rows[0]);
        }
        let parts = table::split(&self.rows, &self.columns, width);
        let grids: Vec<_> =
            parts.iter().map(|columns| table::grid(&self.rows, columns, layout)).collect();
        heading + &grids.join("\n")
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

    /// Fits [`Layout::Table`] into so many columns, by wrapping sentences and splitting tables.
    #[must_use]
    pub fn within(self, width: usize) -> Self {
        Self { width: Some(self.width.map_or(width, |own| own.min(width))), ..self }
    }

    /// The report as text.
    pub fn render(&self, layout: Layout) -> String {
        let width = self.width.filter(|_| layout == Layout::Table).unwrap_or(usize::MAX);
        let tables = || {
            self.tables
                .iter()
                .filter(|table| !(table.is_detail && layout == Layout::Table))
                .map(|table| table.render(layout, width))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let notes = |write: &dyn Fn(&str) -> String| -> String {
            self.assumptions.iter().map(|line| write(&table::escaped(line, layout))).collect()
        };
        match layout {
            Layout::Json => format!("{:#}\n", self.json),
            Layout::Csv => table::csv(&self.rows),
            _ if self.assumptions.is_empty() => tables(),
            Layout::Latex => {
                let notes = notes(&|line| format!("\\noindent {line}\\par\n"));
                format!("{}\n\\smallskip{{\\footnotesize\n{notes}}}\n", tables())
            }
            Layout::Html => {
                let items = notes(&|line| format!("<li>{line}</li>"));
                format!("{}<p>Assumptions:</p><ul>{items}</ul>\n", tables())
            }
            _ => {
                format!("{}\nAssumptions:\n\n{}", tables(), notes(&|line| wrap("- ", line, width)))
            }
        }
    }
}

/// Later lines are indented as far as `prefix` reaches.
fn wrap(prefix: &str, text: &str, width: usize) -> String {
    let (mut out, mut used) = (prefix.to_owned(), 0);
    for word in text.split(' ') {
        if used > 0 && prefix.len() + used + 1 + word.len() > width {
            out += &format!("\n{:1$}", "", prefix.len());
            used = 0;
        }
        let space = if used > 0 { " " } else { "" };
        out += &format!("{space}{word}");
        used += space.len() + word.len();
    }
    out + "\n"
}
