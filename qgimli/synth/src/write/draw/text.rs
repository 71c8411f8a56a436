//! A diagram in box-drawing characters, folded to fit a terminal.

use super::diagram::{Diagram, Symbol};
use super::wires::Name;

const WIDTH: usize = 100;

pub fn render(diagram: &Diagram) -> String {
    let mut cells = vec![vec![String::new(); diagram.rows.len()]; diagram.columns];
    for placed in &diagram.placed {
        let column = &mut cells[placed.column];
        column[placed.top..=placed.bottom].fill("┼".to_owned());
        for (row, symbol) in &placed.symbols {
            column[*row] = match symbol {
                Symbol::Control => "●",
                Symbol::Target => "⊕",
                Symbol::Cross => "×",
                Symbol::Boxed(label) => label,
            }
            .to_owned();
        }
    }
    let cell = 2 + (cells.iter().flatten().map(|cell| cell.chars().count()).max().unwrap_or(0) | 1);
    let names: Vec<[String; 2]> =
        diagram.rows.iter().map(|row| row.names.each_ref().map(plain)).collect();
    let margin = names.iter().flatten().map(String::len).max().unwrap_or(0);

    let mut out = format!("{}\n", diagram.title);
    let folds: Vec<_> = cells.chunks((WIDTH - 2 * margin - 2) / cell).collect();
    for (number, columns) in folds.iter().enumerate() {
        out.push('\n');
        for (row, [before, after]) in names.iter().enumerate() {
            let wire: String =
                columns.iter().map(|column| format!("{:─^cell$}", column[row])).collect();
            let after = if number + 1 == folds.len() { after } else { "»" };
            out += &format!("{before:>margin$} {wire} {after}\n");
        }
    }
    out
}

fn plain(name: &Name) -> String {
    let prime = if name.primed { "'" } else { "" };
    let separator = if name.subscript.is_empty() { "" } else { "_" };
    format!("{}{prime}{separator}{}", name.letter, name.subscript)
}
