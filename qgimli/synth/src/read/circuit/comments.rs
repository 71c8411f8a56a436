//! Finds our header, and a layout, among a file's comments.

use super::header::{self, Header, LAYOUT, LISTED, LISTS};
use super::is_space;
use crate::program::layout::Layout;
use crate::read::wires::wire_list;

/// More than any file needs to say where its wires are.
const MOST_LINES: usize = 100;

/// From the comments that begin with `mark`, wherever they stand. A block of comments counts if
/// one of its lines can only be ours, so that no lost line hides the others.
pub(super) fn header(text: &str, mark: &str) -> Option<Header> {
    let keys = Vec::from_iter(header::keys().chain(["bit order"]));
    let mut found: Option<Header> = None;
    let mut block = Vec::new();
    let mut is_ours = false;
    for line in comments(text, mark).chain([None]) {
        if let Some(line) = line {
            is_ours |= can_only_be_ours(line);
            if let Some((name, value)) = line.split_once(':') {
                block.extend(keys.iter().find(|&&key| key == name).map(|&key| (key, value.trim())));
            }
            continue;
        }
        if std::mem::take(&mut is_ours) {
            let header = found.get_or_insert_default();
            for &(key, value) in &block {
                if key == "bit order" { header.add_sentence(value) } else { header.add(key, value) }
            }
        }
        block.clear();
    }
    found
}

fn can_only_be_ours(line: &str) -> bool {
    let (key, value) = line.split_once(':').unwrap_or_default();
    let wires = || wire_list(value).ok().or_else(|| (value.trim() == "none").then(Vec::new));
    let is_our_list =
        [&LISTS[0][1..], &LISTS[1][1..], &LAYOUT, &LISTED].iter().any(|keys| keys.contains(&key));
    line.contains("ircuit written by qgimli")
        || line.starts_with("parameters: rounds = ")
        || key == "labels" && wires().is_some_and(|wires| wires.len() >= 24)
        || is_our_list && wires().is_some()
}

/// One entry per line that is not empty: its text, if it is a comment.
fn comments<'a>(text: &'a str, mark: &str) -> impl Iterator<Item = Option<&'a str>> {
    // The gates after the last comment are most of a file.
    let last = text
        .rfind(char::from(mark.as_bytes()[0]))
        .map_or(0, |at| text[at..].find(['\n', '\r']).map_or(text.len(), |end| at + end));
    let lines = text[..last].split(['\n', '\r']).map(|line| line.trim_matches(is_space));
    lines.filter(|line| !line.is_empty()).map(move |line| Some(line.strip_prefix(mark)?.trim()))
}

/// The lines `// i` and `// o`, in which MQT says where it has put each wire before and after the
/// gates. Unless both list every wire once, they are mere comments.
pub(super) fn layout(text: &str, qubits: usize) -> Option<Layout> {
    let list = |letter: &str| {
        let lines = comments(text, "//").flatten().filter_map(|line| line.strip_prefix(letter));
        lines.take(MOST_LINES).flat_map(wire_list).find(|wires| wires.len() == qubits)
    };
    Layout::new([list("i ")?, list("o ")?])
}
