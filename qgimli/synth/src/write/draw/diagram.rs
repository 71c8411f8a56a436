//! Lays operations out on a grid, for both kinds of drawing.

use crate::Op;

use super::wires::DrawnWire;

#[derive(Clone)]
pub enum Symbol {
    Control,
    Target,
    Cross,
    Boxed(String),
}

/// One operation: symbols on rows, joined by a vertical line.
pub struct Placed {
    pub column: usize,
    pub top: usize,
    pub bottom: usize,
    pub symbols: Vec<(usize, Symbol)>,
}

pub struct Diagram {
    pub title: String,
    pub rows: Vec<DrawnWire>,
    pub columns: usize,
    pub placed: Vec<Placed>,
}

impl Diagram {
    /// `rows` has every wire that `ops` use.
    pub fn new(title: String, rows: Vec<DrawnWire>, ops: &[Op]) -> Self {
        // Odd places are rows. Even ones are the gaps, which keep two vertical lines from joining.
        let mut next_free = vec![0; 2 * rows.len() + 1];
        // A conditional gate must stand right of its measurement, which is on another wire.
        let mut after_measurement = std::collections::HashMap::new();
        let mut placed = Vec::new();
        for &op in ops {
            let on_rows: Vec<usize> = op
                .wires()
                .filter_map(|wire| rows.iter().position(|row| row.wire == wire))
                .collect();
            let (top, bottom) = on_rows
                .iter()
                .fold((usize::MAX, 0), |(top, bottom), &row| (top.min(row), bottom.max(row)));
            let earliest = after_measurement.get(&op.feedback_bit()).copied().unwrap_or(0);
            let gap = usize::from(top < bottom);
            let places = &mut next_free[2 * top + 1 - gap..=2 * bottom + 1 + gap];
            let column = places.iter().copied().fold(earliest, usize::max);
            places.fill(column + 1);
            if let Op::Measure { bit, .. } = op {
                after_measurement.insert(Some(bit), column + 1);
            }
            placed.push(Placed {
                column,
                top,
                bottom,
                symbols: on_rows.into_iter().zip(symbols(op)).collect(),
            });
        }
        Self { title, rows, columns: next_free.into_iter().max().unwrap_or(0), placed }
    }
}

fn symbols(op: Op) -> Vec<Symbol> {
    use Symbol::{Boxed, Control, Cross, Target};
    match op {
        Op::Cx(..) => vec![Control, Target],
        Op::Ccx(..) => vec![Control, Control, Target],
        Op::Swap(..) => vec![Cross, Cross],
        Op::Measure { bit, .. } => vec![Boxed(format!("M{bit}"))],
        Op::CzIf { bit, .. } => vec![Control, Boxed(format!("Z?{bit}"))],
        Op::Reset(_) => vec![Boxed("|0>".to_owned())],
        _ => vec![Boxed(op.name().to_uppercase().replace("DG", "†"))],
    }
}
