//! The comment at the top of an export.
//!
//! MQT takes a comment with `i` or `o`, a space and a digit for a wire permutation, so no line
//! may hold that pattern.

use core::fmt::{self, Write};

use super::{End, Listing, Role, join, wires_with};
use crate::Wire;

pub(super) fn write(listing: &impl Listing, comment: &str, out: &mut dyn Write) -> fmt::Result {
    let facts = listing.facts();
    let what = if facts.basis.is_some() { "Gimli circuit" } else { "Circuit" };
    writeln!(out, "{comment} {what} written by qgimli v{}", env!("CARGO_PKG_VERSION"))?;
    if let Some(kind) = facts.kind {
        writeln!(out, "{comment} circuit: {kind}")?;
    }
    if let Some(parameters) = facts.parameters {
        writeln!(out, "{comment} parameters: {parameters}")?;
    }
    if let Some(basis) = facts.basis {
        writeln!(out, "{comment} basis: {basis}")?;
    }
    writeln!(out, "{comment} qubits: {}", facts.qubits)?;
    for line in facts.bit_order {
        writeln!(out, "{comment} bit order: {line}")?;
    }
    listing.write_more(Some(comment), out)?;
    if facts.only_listed.is_some() {
        return Ok(());
    }
    write!(out, "{comment} labels: ")?;
    join(out, listing.labels(), ("", ""), " ")?;
    writeln!(out)?;
    let mut line = |key: fmt::Arguments<'_>, wires: &mut dyn Iterator<Item = Wire>| {
        write!(out, "{comment} {key}: ")?;
        write_ranges(wires, out)?;
        writeln!(out)
    };
    for (end, when, bits) in [(End::Input, "before", "inputs"), (End::Output, "after", "outputs")] {
        // Where the state wires do not tell the bits' order, they must not stand in for a lost line.
        let needs_order = end != listing.labelled_end()
            && !listing.bits(end).eq(wires_with(listing, end, Role::State));
        for &role in Role::ALL {
            if role == Role::State && needs_order {
                line(format_args!("{bits}"), &mut listing.bits(end))?;
            } else {
                line(format_args!("{role} wires {when}"), &mut wires_with(listing, end, role))?;
            }
        }
    }
    Ok(())
}

/// Wires as `0-383 400 402-410`, or `none`.
#[doc(hidden)]
pub fn write_ranges(wires: impl Iterator<Item = Wire>, out: &mut dyn Write) -> fmt::Result {
    let (mut wires, mut space) = (wires.peekable(), "");
    if wires.peek().is_none() {
        out.write_str("none")?;
    }
    while let Some(first) = wires.next() {
        let mut last = first;
        while let Some(next) = wires.next_if(|&next| last.checked_add(1) == Some(next)) {
            last = next;
        }
        write!(out, "{}{first}", core::mem::replace(&mut space, " "))?;
        if last != first {
            write!(out, "-{last}")?;
        }
    }
    Ok(())
}
