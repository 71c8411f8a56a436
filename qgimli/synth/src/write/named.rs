//! Puts the reports on several named circuits into one table.

use serde_json::{Value, json};

use super::column::Column;
use super::report::{Report, Table};
use super::table::Row;

impl Report {
    /// One table, whose first column is `name`. All reports must be of one task.
    pub(crate) fn of_named(reports: &[(String, Self)]) -> Self {
        let all = || reports.iter().map(|(_, report)| report);
        let columns = with_name(all().flat_map(|report| &report.columns));
        let mut keys = vec!["name"];
        for key in all().flat_map(|report| &report.key_orders[0]) {
            if !keys.contains(&&key[..]) {
                keys.push(key);
            }
        }
        let mut rows = Vec::new();
        for (name, report) in reports {
            for row in &report.rows {
                let mut row = row.clone();
                row.insert("name".to_owned(), name.clone().into());
                keys.iter().for_each(|&key| _ = row.entry(key).or_insert(Value::Null));
                rows.push(row);
            }
        }

        // A report hides a column that is the same in all its rows, but it may differ between reports.
        let differs = |key: &str| rows.iter().any(|row: &Row| row[key] != rows[0][key]);
        let shown = with_name(all().flat_map(|report| &report.tables[0].columns));
        let is_shown = |column: &&Column| {
            shown.iter().any(|shown| shown.key == column.key)
                || TELLING.contains(&&column.key[..]) && differs(&column.key)
        };
        let mut tables =
            vec![Table::new(rows.clone(), columns.iter().filter(is_shown).cloned().collect())];
        // NIST's thresholds stand only where they may stand beside every row.
        if let Some(fewest) = all().min_by_key(|report| report.tables.len()) {
            tables.extend_from_slice(&fewest.tables[1..]);
        }

        let mut assumptions = Vec::new();
        for (name, report) in reports {
            for sentence in &report.assumptions {
                let is_common = all().all(|other| other.assumptions.contains(sentence));
                let sentence =
                    if is_common { sentence.clone() } else { format!("{name}: {sentence}") };
                if !assumptions.contains(&sentence) {
                    assumptions.push(sentence);
                }
            }
        }
        let json = json!({ "assumptions": assumptions, "rows": rows });
        let origin = format!("From qgimli {}.", env!("CARGO_PKG_VERSION"));
        Self {
            origin,
            ..Self::new(rows, columns, json, tables, assumptions)
                .with_key_order(["assumptions", "rows"])
                .with_key_order(keys)
        }
    }
}

/// Without these, rows would look more alike than they are.
const TELLING: [&str; 6] = ["design", "block", "basis", "rounds", "word", "key_bits"];

/// Each key once.
fn with_name<'a>(columns: impl Iterator<Item = &'a Column>) -> Vec<Column> {
    let mut all = vec![Column::new("name")];
    for column in columns {
        if all.iter().all(|other| other.key != column.key) {
            all.push(column.clone());
        }
    }
    all
}
