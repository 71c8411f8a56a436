//! Rows of named values, written for people, programs and papers.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::column::Column;
use super::escape;

/// Named values. A key that starts with `log2_` holds a base-2 logarithm.
pub type Row = Map<String, Value>;

/// How a report is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// Aligned columns.
    Table,
    /// Everything, for programs.
    Json,
    /// The rows alone.
    Csv,
    /// Tables with pipes.
    Markdown,
    /// `tabular` environments, with the prose as notes below them.
    Latex,
    /// A fragment of a page, as notebooks show it.
    Html,
}

pub fn csv(rows: &[Row], columns: &[Column]) -> String {
    let field = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => escape::csv(text),
        other => other.to_string(),
    };
    let header = Vec::from_iter(columns.iter().map(|column| column.key.clone()));
    let fields = |row: &Row| columns.iter().map(|column| field(&row[&column.key])).collect();
    let lines = std::iter::once(header).chain(rows.iter().map(fields));
    lines.map(|fields| fields.join(",") + "\n").collect()
}

/// One row as names and values, without the counts that are 0.
pub fn entries(row: &Row, columns: &[Column]) -> Vec<Vec<String>> {
    let shown =
        columns.iter().filter(|column| !row[&column.key].is_null() && row[&column.key] != 0);
    shown.map(|column| vec![column.heading.clone(), column.cell(&row[&column.key])]).collect()
}

/// The headings and then the rows, and which columns hold numbers.
pub fn cells(rows: &[Row], columns: &[Column]) -> (Vec<Vec<String>>, Vec<bool>) {
    let headings = columns.iter().map(|column| column.heading.clone()).collect();
    let line = |row: &Row| columns.iter().map(|column| column.cell(&row[&column.key])).collect();
    let is_numeric = |column: &Column| rows.iter().any(|row| row[&column.key].is_number());
    (
        std::iter::once(headings).chain(rows.iter().map(line)).collect(),
        columns.iter().map(is_numeric).collect(),
    )
}

/// Some columns, as a plain, Markdown or HTML table.
pub fn grid(rows: &[Row], columns: &[Column], layout: TableFormat) -> String {
    let (mut lines, is_numeric) = cells(rows, columns);
    lines.iter_mut().flatten().for_each(|text| *text = escaped(text, layout));
    let by_column = |numeric: &'static str, text: &'static str| {
        is_numeric.iter().map(move |&is| if is { numeric } else { text })
    };
    match layout {
        TableFormat::Markdown => {
            lines.insert(1, by_column("---:", "---").map(String::from).collect());
            lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
        }
        TableFormat::Html => {
            let line = |(number, cells): (usize, &Vec<String>)| {
                let tag = if number == 0 { "th" } else { "td" };
                let cells: String =
                    cells.iter().map(|text| format!("<{tag}>{text}</{tag}>")).collect();
                format!("<tr>{cells}</tr>\n")
            };
            format!("<table>\n{}</table>\n", lines.iter().enumerate().map(line).collect::<String>())
        }
        _ => {
            let widest =
                |column: usize| lines.iter().map(|cells| cells[column].len()).max().unwrap_or(0);
            let widths: Vec<usize> = (0..columns.len()).map(widest).collect();
            let pad = |(column, text): (usize, &String)| {
                let width = widths[column];
                if is_numeric[column] {
                    format!("{text:>width$}")
                } else {
                    format!("{text:<width$}")
                }
            };
            let line =
                |cells: &Vec<String>| Vec::from_iter(cells.iter().enumerate().map(pad)).join("  ");
            lines.iter().map(|cells| line(cells).trim_end().to_owned() + "\n").collect()
        }
    }
}

/// The room that a column takes in plain text, with the gap after it.
pub fn characters(rows: &[Row], column: &Column) -> usize {
    rows.iter()
        .map(|row| column.cell(&row[&column.key]).len())
        .fold(column.heading.len(), usize::max)
        + 2
}

/// The columns of as many tables as it takes for their `room` to fit `width`. Each repeats the first
/// columns that tell the rows apart, as far as they leave room.
pub fn split(
    rows: &[Row],
    columns: &[Column],
    room: fn(&[Row], &Column) -> usize,
    width: usize,
) -> Vec<Vec<Column>> {
    let rooms = Vec::from_iter(columns.iter().map(|column| room(rows, column)));
    let total = |places: &[usize]| places.iter().map(|&place| rooms[place]).sum::<usize>();
    let widest = rooms.iter().copied().max().unwrap_or(0);
    let mut repeated: Vec<usize> = Vec::new();
    for place in (0..columns.len()).filter(|&place| varies(rows, &columns[place].key)) {
        let name = |row: &Row| {
            Vec::from_iter(repeated.iter().map(|&place| row[&columns[place].key].to_string()))
        };
        let is_enough = rows.iter().map(name).collect::<HashSet<_>>().len() == rows.len();
        if is_enough || total(&repeated) + rooms[place] + widest > width {
            break;
        }
        repeated.push(place);
    }

    let mut parts = vec![Vec::new()];
    for (place, room) in rooms.iter().enumerate() {
        let last = &parts[parts.len() - 1];
        if last.contains(&place) {
            continue;
        }
        if !last.is_empty() && total(last) + room > width {
            parts.push(repeated.iter().copied().filter(|&other| other != place).collect());
        }
        let last = parts.len() - 1;
        parts[last].push(place);
    }
    parts.iter().map(|part| part.iter().map(|&place| columns[place].clone()).collect()).collect()
}

/// All text reaches a layout through here.
pub fn escaped(text: &str, layout: TableFormat) -> String {
    match layout {
        TableFormat::Markdown => escape::markdown(text),
        TableFormat::Latex => escape::latex(text),
        TableFormat::Html => escape::markup(text),
        _ => text.to_owned(),
    }
}

fn varies(rows: &[Row], key: &str) -> bool {
    rows.iter().any(|row| row[key] != rows[0][key])
}
