//! qgimli's JSON, one gate per line.

use core::fmt::{self, Write};

use super::{End, Listing, Role, join, wires_with};
use crate::{Minimize, Op, Parameters, Wire};

/// Raised only when a key changes its meaning; new keys leave it alone.
const FORMAT_VERSION: u32 = 1;

pub(super) fn write(listing: &impl Listing, out: &mut dyn Write) -> fmt::Result {
    writeln!(
        out,
        "{{\n  \"format\": \"qgimli-circuit\",\n  \"format_version\": {FORMAT_VERSION},"
    )?;
    let facts = listing.facts();
    match facts.kind {
        Some(kind) => writeln!(out, "  \"circuit\": \"{kind}\",")?,
        None => out.write_str("  \"circuit\": null,\n")?,
    }
    out.write_str("  \"parameters\": ")?;
    match facts.parameters {
        Some(parameters) => write_parameters(parameters, out)?,
        None => out.write_str("null")?,
    }
    match facts.basis {
        Some(basis) => writeln!(out, ",\n  \"basis\": \"{basis}\",")?,
        None => out.write_str(",\n  \"basis\": null,\n")?,
    }
    writeln!(out, "  \"qubits\": {},", facts.qubits)?;
    out.write_str("  \"bit_order\": [")?;
    join(out, facts.bit_order.iter(), ("\"", "\""), ", ")?;
    out.write_str("],\n")?;
    listing.write_more(None, out)?;
    if facts.only_listed.is_none() {
        write_interface(listing, out)?;
    }
    out.write_str("  \"gates\": [")?;
    for (position, op) in listing.ops().enumerate() {
        out.write_str(if position == 0 { "\n" } else { ",\n" })?;
        write!(out, "    {{\"gate\": \"{}\", \"wires\": [", op.name())?;
        join(out, op.wires(), ("", ""), ", ")?;
        match op {
            Op::Measure { bit, .. }
                if let Some(result) = facts.tested_results.get(bit as usize) =>
            {
                write!(out, "], \"bit\": {bit}, \"out\": {result}}}")?
            }
            Op::Measure { bit, .. } => write!(out, "], \"bit\": {bit}}}")?,
            _ if let Some((bit, value)) = op.condition() => {
                write!(out, "], \"{}\": {bit}}}", if value { "if" } else { "unless" })?
            }
            Op::Readout { bit, .. } => write!(out, "], \"out\": {bit}}}")?,
            _ => out.write_str("]}")?,
        }
    }
    out.write_str("\n  ]\n}\n")
}

/// The key `layers`: how many gates each has, from where each ends.
#[doc(hidden)]
#[inline]
pub fn write_layers(ends: &[u32], out: &mut dyn Write) -> fmt::Result {
    out.write_str("  \"layers\": [")?;
    let starts = [0].iter().chain(ends);
    join(
        out,
        ends.iter().zip(starts).map(|(end, start)| end.wrapping_sub(*start)),
        ("", ""),
        ", ",
    )?;
    out.write_str("],\n")
}

fn write_interface(listing: &impl Listing, out: &mut dyn Write) -> fmt::Result {
    write_wires(format_args!("labels"), listing.labels(), out)?;
    write_wires(format_args!("inputs"), listing.bits(End::Input), out)?;
    write_wires(format_args!("outputs"), listing.bits(End::Output), out)?;
    for (end, when) in [(End::Input, "before"), (End::Output, "after")] {
        for role in [Role::Clean, Role::Dirty] {
            write_wires(format_args!("{role}_{when}"), wires_with(listing, end, role), out)?;
        }
    }
    Ok(())
}

fn write_wires(
    key: fmt::Arguments<'_>,
    wires: impl Iterator<Item = Wire>,
    out: &mut dyn Write,
) -> fmt::Result {
    write!(out, "  \"{key}\": [")?;
    join(out, wires, ("", ""), ", ")?;
    out.write_str("],\n")
}

fn write_parameters(p: &Parameters, out: &mut dyn Write) -> fmt::Result {
    let (x, y) = p.rotations();
    write!(
        out,
        "{{\"rounds\": {}, \"start\": {}, \"word\": {}, ",
        p.rounds(),
        p.start(),
        p.word()
    )?;
    // The constant is a string because many readers round integers above 2^53.
    write!(out, "\"rotations\": [{x}, {y}], \"constant\": \"{:#x}\", ", p.constant())?;
    write!(out, "\"design\": \"{}\", \"block\": ", p.design())?;
    match p.block() {
        Some(block) => write!(out, "{block}")?,
        None => out.write_str("null")?,
    }
    if p.minimize() != Minimize::Gates {
        write!(out, ", \"minimize\": \"{}\"", p.minimize())?;
    }
    if let Some(scratch) = p.scratch() {
        write!(out, ", \"scratch\": {scratch}")?;
    }
    write!(out, ", \"inverse\": {}, \"swaps\": {}}}", p.inverse(), p.swaps())
}
