//! The comment at the top of an export.
//!
//! MQT takes a comment with `i` or `o`, a space and a digit for a wire permutation, so no line
//! may hold that pattern.

use core::fmt::{self, Write};

use super::{End, Listing, Role, join, wires_with};
use crate::Wire;

pub(super) fn write(listing: &impl Listing, comment: &str, out: &mut dyn Write) -> fmt::Result {
    let what = if listing.basis().is_some() { "Gimli circuit" } else { "Circuit" };
    writeln!(out, "{comment} {what} written by qgimli v{}", env!("CARGO_PKG_VERSION"))?;
    writeln!(out, "{comment} circuit: {}", listing.kind())?;
    if let Some(parameters) = listing.parameters() {
        writeln!(out, "{comment} parameters: {parameters}")?;
    }
    if let Some(basis) = listing.basis() {
        writeln!(out, "{comment} basis: {basis}")?;
    }
    writeln!(out, "{comment} qubits: {}", listing.qubits())?;
    for line in listing.bit_order() {
        writeln!(out, "{comment} bit order: {line}")?;
    }
    write!(out, "{comment} labels: ")?;
    join(out, listing.labels(), ("", ""), " ")?;
    writeln!(out)?;
    for (end, when) in [(End::Input, "before"), (End::Output, "after")] {
        for &role in Role::ALL {
            write!(out, "{comment} {role} wires {when}: ")?;
            write_ranges(wires_with(listing, end, role), out)?;
            writeln!(out)?;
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
