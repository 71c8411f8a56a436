//! Figures together with what they assume, ready for any layout.

use serde_json::Value;

use super::column::Column;
use super::table::{self, Row, TableFormat};
use super::{json, latex};
use crate::{Error, Result};
use qgimli_generator::text::{quoted, suggestion};

/// The answer to `stats`, `estimate` or `security`.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) rows: Vec<Row>,
    /// Those of `rows` that CSV has.
    pub(crate) columns: Vec<Column>,
    pub(crate) json: Value,
    /// Those of the objects in `json`.
    pub(crate) key_orders: Vec<Vec<String>>,
    /// What people see.
    pub(crate) tables: Vec<Table>,
    pub(crate) assumptions: Vec<String>,
    pub(crate) width: Option<usize>,
    /// The sentence that names the version and the command.
    pub(crate) origin: String,
    pub(crate) has_chosen_columns: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub heading: Option<String>,
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    /// Whether plain text and LaTeX list its one row as names and values.
    pub as_list: bool,
    /// Whether plain text leaves it out.
    pub is_detail: bool,
}

impl Table {
    pub fn new(rows: Vec<Row>, columns: Vec<Column>) -> Self {
        Self { heading: None, rows, columns, as_list: false, is_detail: false }
    }

    pub fn under(self, heading: &str) -> Self {
        Self { heading: Some(heading.to_owned()), ..self }
    }

    /// A list shows `all` columns that are not empty.
    fn render(&self, layout: TableFormat, width: usize, all: &[Column]) -> String {
        let heading = self.heading.as_ref().map_or_else(String::new, |heading| {
            let heading = table::escaped(heading, layout);
            match layout {
                TableFormat::Latex => {
                    format!("\\medskip{{\\raggedright\\noindent {heading}\\par}}\\nopagebreak\n")
                }
                TableFormat::Html => format!("<p>{heading}</p>"),
                _ => wrap("", &heading, width) + "\n",
            }
        });
        let entries = || table::entries(&self.rows[0], all);
        heading
            + &match layout {
                TableFormat::Table if self.as_list => {
                    let line = |entry: &Vec<String>| {
                        format!(
                            "{} {:>2$}\n",
                            entry[0],
                            entry[1],
                            35_usize.saturating_sub(entry[0].len())
                        )
                    };
                    entries().iter().map(line).collect()
                }
                TableFormat::Latex if self.as_list => latex::list(&entries()),
                TableFormat::Latex => {
                    let major = Vec::from_iter(
                        self.columns.iter().filter(|column| !column.is_minor).cloned(),
                    );
                    latex::grids(&self.rows, &major)
                }
                _ => {
                    let parts = table::split(
                        &self.rows,
                        &self.columns,
                        table::characters,
                        width.saturating_add(2),
                    );
                    Vec::from_iter(
                        parts.iter().map(|columns| table::grid(&self.rows, columns, layout)),
                    )
                    .join("\n")
                }
            }
    }
}

impl Report {
    pub(crate) fn new(
        rows: Vec<Row>,
        columns: Vec<Column>,
        json: Value,
        tables: Vec<Table>,
        assumptions: Vec<String>,
    ) -> Self {
        let key_orders = vec![columns.iter().map(|column| column.key.clone()).collect()];
        Self {
            key_orders,
            rows,
            columns,
            json,
            tables,
            assumptions,
            width: None,
            origin: String::new(),
            has_chosen_columns: false,
        }
    }

    /// For the objects in the JSON that are no row.
    pub(crate) fn with_key_order<'a>(mut self, keys: impl IntoIterator<Item = &'a str>) -> Self {
        self.key_orders.push(keys.into_iter().map(String::from).collect());
        self
    }

    /// What a layout leaves out or ignores, for its reader to be told elsewhere.
    pub fn notes(&self, layout: TableFormat) -> Vec<String> {
        match layout {
            TableFormat::Csv => self.assumptions.clone(),
            TableFormat::Json if self.has_chosen_columns => {
                vec!["--columns does not apply to JSON, which has every key".to_owned()]
            }
            _ => Vec::new(),
        }
    }

    /// Every layout but JSON then has one table, with these keys.
    pub(crate) fn with_columns(self, keys: &[&str]) -> Result<Self> {
        let all = || self.columns.iter().map(|column| &column.key[..]);
        let column = |key: &&str| {
            let found = self.columns.iter().find(|column| column.key == *key);
            found.map(|column| Column { is_minor: false, ..column.clone() }).ok_or_else(|| {
                let (hint, all) = (suggestion(key, all()), Vec::from_iter(all()).join(", "));
                Error::input(
                    "columns",
                    format!("has {}{hint}, but the keys are {all}", quoted(key)),
                )
            })
        };
        let columns: Vec<Column> = keys.iter().map(column).collect::<Result<_, _>>()?;
        let table = Table::new(self.rows.clone(), columns.clone());
        Ok(Self { tables: vec![table], columns, has_chosen_columns: true, ..self })
    }

    /// The rows, which all have the same keys.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// What [`TableFormat::Json`] writes, but for the order of the keys.
    pub fn json(&self) -> &Value {
        &self.json
    }

    /// What the figures rest on. Every layout but CSV includes these sentences.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// Fits [`TableFormat::Table`] into so many columns, by wrapping sentences and splitting tables.
    #[must_use]
    pub fn within(self, width: usize) -> Self {
        Self { width: Some(self.width.map_or(width, |own| own.min(width))), ..self }
    }

    /// The report as text.
    pub fn render(&self, layout: TableFormat) -> String {
        let width = match self.width {
            Some(width) if layout == TableFormat::Table => width,
            _ => usize::MAX,
        };
        let tables = || {
            self.tables
                .iter()
                .filter(|table| !(table.is_detail && layout == TableFormat::Table))
                .map(|table| table.render(layout, width, &self.columns))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let notes = |write: &dyn Fn(&str) -> String| -> String {
            self.assumptions.iter().map(|line| write(&table::escaped(line, layout))).collect()
        };
        match layout {
            TableFormat::Json => json::text(&self.json, &self.key_orders),
            TableFormat::Csv => table::csv(&self.rows, &self.columns),
            TableFormat::Latex => {
                let notes = String::from_iter(
                    self.assumptions.iter().chain([&self.origin]).map(|line| latex::note(line)),
                );
                format!("{}\n\\smallskip{{\\footnotesize\\raggedright\n{notes}}}\n", tables())
            }
            _ if self.assumptions.is_empty() => tables(),
            TableFormat::Html => {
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
    let mut out = prefix.to_owned();
    let mut used = 0;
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
