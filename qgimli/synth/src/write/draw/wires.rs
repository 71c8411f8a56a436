//! Names wires as the paper does: k counts bits from the most significant end.

use std::ops::Range;

use crate::{End, Program, Role, Wire};

/// A letter with an optional prime and subscript.
#[derive(Clone, Default)]
pub struct Name {
    pub letter: &'static str,
    pub primed: bool,
    pub subscript: String,
}

/// One drawn wire, with what it holds at each end.
pub struct DrawnWire {
    pub wire: Wire,
    pub names: [Name; 2],
}

/// The rows of the piece that updates `bits`, bit by bit.
pub fn of_piece(
    program: &Program,
    word: usize,
    bits: Range<usize>,
    inverse: bool,
) -> Vec<DrawnWire> {
    let name = |end: End, bit: usize| {
        let is_updated = (end == End::Output) != inverse && bits.contains(&(bit % word));
        Name {
            letter: ["x", "y", "z"][bit / word],
            primed: is_updated,
            subscript: (bit % word).to_string(),
        }
    };
    let bit_on = |wire: Wire| {
        [program.inputs(), program.outputs()]
            .iter()
            .find_map(|end| end.iter().position(|&w| w == wire))
    };
    let is_shown = |wire: Wire| match bit_on(wire) {
        // A T_k reads three bits ahead.
        Some(bit) => (bits.start..bits.end + 3).contains(&(bit % word)),
        None => program.ops().iter().any(|op| op.wires().any(|used| used == wire)),
    };
    let mut rows: Vec<DrawnWire> =
        rows(program, name).into_iter().filter(|row| is_shown(row.wire)).collect();
    rows.sort_by_key(|row| bit_on(row.wire).map_or((word, 0), |bit| (bit % word, bit / word)));
    rows
}

/// The rows of a whole variant, column by column. `s` with subscript `i,j,k` is bit k of the word
/// in row i and column j.
pub fn of_variant(program: &Program, word: usize) -> Vec<DrawnWire> {
    let place = |bit: usize| (bit / word / 4, bit / word % 4, word - 1 - bit % word);
    let mut rows = rows(program, |end, bit| {
        let (i, j, k) = place(bit);
        Name { letter: "s", primed: end == End::Output, subscript: format!("{i},{j},{k}") }
    });
    rows[..12 * word].sort_by_key(|row| {
        let (i, j, k) = place(row.wire.into());
        (j, i, k)
    });
    rows
}

fn rows(program: &Program, name: impl Fn(End, usize) -> Name) -> Vec<DrawnWire> {
    let names = |end: End, bits: &[Wire]| {
        let ancilla = |role| Name {
            letter: if role == Role::Clean { "0" } else { "dirty" },
            ..Name::default()
        };
        let mut names: Vec<Name> = program.roles(end).into_iter().map(ancilla).collect();
        bits.iter().enumerate().for_each(|(bit, &wire)| names[wire as usize] = name(end, bit));
        names
    };
    let ends =
        names(End::Input, program.inputs()).into_iter().zip(names(End::Output, program.outputs()));
    ends.zip(0..=Wire::MAX)
        .map(|((before, after), wire)| DrawnWire { wire, names: [before, after] })
        .collect()
}
