//! Rows of named values, written for people, programs and papers.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::escape;

/// Named values. A key that starts with `log2_` holds a base-2 logarithm.
pub type Row = Map<String, Value>;

/// How a report is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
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

/// `rows` have the same keys, and there is at least one.
pub fn csv(rows: &[Row]) -> String {
    let field = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => escape::csv(text),
        other => other.to_string(),
    };
    let header = rows[0].keys().cloned().collect::<Vec<_>>();
    let lines =
        std::iter::once(header).chain(rows.iter().map(|row| row.values().map(field).collect()));
    lines.map(|fields| fields.join(",") + "\n").collect()
}

/// One row as a list of names and values, without the counts that are 0.
pub fn list(row: &Row) -> String {
    let entries = row.iter().filter(|&(_, value)| !value.is_null() && value != 0);
    entries
        .map(|(key, value)| {
            let name = heading(key) + " ";
            let width = 36_usize.saturating_sub(name.len());
            format!("{name}{:>width$}\n", cell(key, value))
        })
        .collect()
}

/// Some columns, as a plain, Markdown, LaTeX or HTML table.
pub fn grid(rows: &[Row], keys: &[String], layout: Layout) -> String {
    let is_numeric: Vec<bool> =
        keys.iter().map(|key| rows.iter().any(|row| row[key].is_number())).collect();
    let mut lines = vec![keys.iter().map(|key| escaped(&heading(key), layout)).collect::<Vec<_>>()];
    lines.extend(
        rows.iter()
            .map(|row| keys.iter().map(|key| escaped(&cell(key, &row[key]), layout)).collect()),
    );

    let by_column = |numeric: &'static str, text: &'static str| {
        is_numeric.iter().map(move |&is| if is { numeric } else { text })
    };
    match layout {
        Layout::Markdown => {
            lines.insert(1, by_column("---:", "---").map(String::from).collect());
            lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
        }
        Layout::Html => {
            let line = |(number, cells): (usize, &Vec<String>)| {
                let tag = if number == 0 { "th" } else { "td" };
                let cells: String =
                    cells.iter().map(|text| format!("<{tag}>{text}</{tag}>")).collect();
                format!("<tr>{cells}</tr>\n")
            };
            format!("<table>\n{}</table>\n", lines.iter().enumerate().map(line).collect::<String>())
        }
        Layout::Latex => {
            let lines: Vec<String> =
                lines.iter().map(|cells| format!("{} \\\\\n", cells.join(" & "))).collect();
            let (columns, body) = (by_column("r", "l").collect::<String>(), lines[1..].concat());
            format!(
                "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}\n",
                lines[0]
            )
        }
        _ => {
            let widest =
                |column: usize| lines.iter().map(|cells| cells[column].len()).max().unwrap_or(0);
            let widths: Vec<usize> = (0..keys.len()).map(widest).collect();
            let pad = |(column, text): (usize, &String)| {
                let width = widths[column];
                if is_numeric[column] {
                    format!("{text:>width$}")
                } else {
                    format!("{text:<width$}")
                }
            };
            lines
                .iter()
                .map(|cells| {
                    cells
                        .iter()
                        .enumerate()
                        .map(pad)
                        .collect::<Vec<_>>()
                        .join("  ")
                        .trim_end()
                        .to_owned()
                        + "\n"
                })
                .collect()
        }
    }
}

/// The columns of as many plain tables as it takes to fit `width`. Each repeats the first columns
/// that tell the rows apart, as far as they leave room.
pub fn split(rows: &[Row], keys: &[String], width: usize) -> Vec<Vec<String>> {
    let room = |key: &String| {
        let cells = rows.iter().map(|row| cell(key, &row[key]).len());
        cells.fold(heading(key).len(), usize::max) + 2
    };
    let width = width.saturating_add(2);
    let widest = keys.iter().map(room).max().unwrap_or(0);
    let mut repeated: Vec<String> = Vec::new();
    for key in keys.iter().filter(|key| varies(rows, key)) {
        let name = |row: &Row| repeated.iter().map(|key| row[key].to_string()).collect::<Vec<_>>();
        let is_enough = rows.iter().map(name).collect::<HashSet<_>>().len() == rows.len();
        if is_enough || repeated.iter().chain([key]).map(room).sum::<usize>() + widest > width {
            break;
        }
        repeated.push(key.clone());
    }

    let mut parts = vec![Vec::new()];
    for key in keys {
        let last = parts.len() - 1;
        if parts[last].contains(key) {
            continue;
        }
        if !parts[last].is_empty()
            && parts[last].iter().chain([key]).map(room).sum::<usize>() > width
        {
            parts.push(repeated.iter().filter(|&other| other != key).cloned().collect());
        }
        let last = parts.len() - 1;
        parts[last].push(key.clone());
    }
    parts
}

/// All text reaches a layout through here.
pub fn escaped(text: &str, layout: Layout) -> String {
    match layout {
        Layout::Markdown => escape::markdown(text),
        Layout::Latex => escape::latex(text),
        Layout::Html => escape::markup(text),
        _ => text.to_owned(),
    }
}

fn varies(rows: &[Row], key: &str) -> bool {
    rows.iter().any(|row| row[key] != rows[0][key])
}

fn heading(key: &str) -> String {
    match key.trim_start_matches("log2_") {
        name @ ("x" | "y" | "cx" | "ccx" | "h" | "s" | "t" | "z" | "cz") => name.to_uppercase(),
        name if name.starts_with("aes_") => name.replace("aes_", "AES-"),
        "nist" => "NIST".to_owned(),
        "like_nist" => "same attack on Gimli".to_owned(),
        "t_depth" => "T-depth".to_owned(),
        "t_gates" => "T gates".to_owned(),
        "toffoli_depth" => "Toffoli depth".to_owned(),
        name if let Some(depth) = name.strip_suffix("_qubits") => heading(depth) + " x qubits",
        "depth_width" => "depth x width".to_owned(),
        name => name.replace('_', " "),
    }
}

/// A key that starts with `log2_` holds a logarithm, and is shown as a power of two.
fn cell(key: &str, value: &Value) -> String {
    match value {
        Value::Null => "-".to_owned(),
        Value::Bool(is_set) => if *is_set { "yes" } else { "no" }.to_owned(),
        Value::String(text) => text.clone(),
        Value::Number(number) if key.starts_with("log2_") => {
            let log2 = number.as_f64().unwrap_or_default();
            let is_exact = log2.fract() == 0.0
                && (key == "log2_maxdepth" || key == "log2_nist" || key.contains("aes"));
            let exponent = if is_exact { log2.to_string() } else { format!("{log2:.1}") };
            if log2 == 0.0 { "1".to_owned() } else { format!("2^{exponent}") }
        }
        // Rounded down, so that only a certainty reads as 100%.
        Value::Number(chance) if key.ends_with("success") => {
            format!("{}%", (100.0 * chance.as_f64().unwrap_or_default()).floor())
        }
        other => with_commas(&other.to_string()),
    }
}

fn with_commas(number: &str) -> String {
    let digits: Vec<char> = number.chars().collect();
    if !digits.iter().all(char::is_ascii_digit) {
        return number.to_owned();
    }
    digits.rchunks(3).rev().map(String::from_iter).collect::<Vec<_>>().join(",")
}
