//! Tables that fit the text of LaTeX's `article` at 10 pt, with no package and no scaling.

use super::column::Column;
use super::escape;
use super::table::{Row, cells, split};

/// In tenths of a point, as all widths here.
const TEXT_WIDTH: usize = 3_450;
/// On each side of a cell. The default of 6 pt would cost every seventh column.
const PADDING: usize = 40;
/// With a heading and some notes, they still fit a page.
const MOST_ROWS: usize = 38;

pub fn grids(rows: &[Row], columns: &[Column]) -> String {
    let parts = split(rows, columns, room, TEXT_WIDTH);
    let pages =
        parts.iter().flat_map(|part| rows.chunks(MOST_ROWS).map(move |rows| cells(rows, part)));
    Vec::from_iter(pages.map(|(lines, is_numeric)| tabular(&lines, &is_numeric, true)))
        .join("\n\\medskip")
}

/// One row, turned into names and values.
pub fn list(entries: &[Vec<String>]) -> String {
    tabular(entries, &[false, true], false)
}

/// A paragraph in which even a long string of hex digits finds a place to break.
pub fn note(text: &str) -> String {
    let word = |word: &str| {
        let pieces = Vec::from_iter(word.as_bytes().chunks(32).map(String::from_utf8_lossy));
        if word.is_ascii() { pieces.join("\u{ad}") } else { word.to_owned() }
    };
    let text = escape::latex(&Vec::from_iter(text.split(' ').map(word)).join(" "));
    format!("\\noindent {}\\par\n", text.replace('\u{ad}', "\\allowbreak{}"))
}

fn tabular(lines: &[Vec<String>], is_numeric: &[bool], has_headings: bool) -> String {
    let side = |is_numeric: bool| if is_numeric { 'r' } else { 'l' };
    let heading = |(text, &is_numeric): (&String, &bool)| match stacked(text).map(escape::latex) {
        [only, second] if second.is_empty() => only,
        [first, second] => format!("\\shortstack[{}]{{{first}\\\\{second}}}", side(is_numeric)),
    };
    let (head, body) = lines.split_at(usize::from(has_headings));
    let head = head.iter().map(|cells| {
        Vec::from_iter(cells.iter().zip(is_numeric).map(heading)).join(" & ") + " \\\\\n\\hline\n"
    });
    let body = body.iter().map(|cells| {
        Vec::from_iter(cells.iter().map(|text| escape::latex(text))).join(" & ") + " \\\\\n"
    });
    format!(
        "\\noindent{{\\setlength{{\\tabcolsep}}{{{}pt}}%\n\\begin{{tabular}}{{{}}}\n\\hline\n\
         {}\\hline\n\\end{{tabular}}}}\n",
        PADDING / 10,
        String::from_iter(is_numeric.iter().copied().map(side)),
        String::from_iter(head.chain(body)),
    )
}

/// A heading on two lines, as narrow as a space allows.
fn stacked(heading: &str) -> [&str; 2] {
    let cuts =
        heading.match_indices(' ').map(|(place, _)| [&heading[..place], &heading[place + 1..]]);
    cuts.min_by_key(|lines| lines.map(width).into_iter().max()).unwrap_or([heading, ""])
}

fn room(rows: &[Row], column: &Column) -> usize {
    let cells = rows.iter().map(|row| width(&column.cell(&row[&column.key])));
    2 * PADDING + cells.chain(stacked(&column.heading).map(width)).max().unwrap_or(0)
}

/// At least that of the text in Computer Modern.
fn width(text: &str) -> usize {
    if let Some(exponent) = text.strip_prefix("2^") {
        return 56 + 40 * exponent.len();
    }
    let of_letter = |letter| match letter {
        'i' | 'l' | 'j' | 'f' | ',' | '.' | '-' | ' ' => 34,
        't' | 'r' | 's' | 'c' | 'e' | 'z' => 45,
        '0'..='9' | 'a' | 'g' | 'o' => 50,
        'm' | 'w' | '%' => 84,
        'a'..='z' => 56,
        'M' | 'W' => 103,
        _ => 79,
    };
    text.chars().map(of_letter).sum()
}
