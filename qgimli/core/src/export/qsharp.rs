//! Q#: the operation `Gimli`, with the functions `GimliQubits` and `GimliLabels`.

use core::fmt::{self, Write};

use super::{Listing, Needs, header, join};
use crate::Op;

pub(super) fn write(listing: &impl Listing, out: &mut dyn Write) -> fmt::Result {
    let needs = Needs::of(listing);
    header::write(listing, "//", out)?;
    writeln!(out, "\nfunction GimliQubits() : Int {{\n    {}\n}}", listing.facts().qubits)?;
    if listing.facts().only_listed.is_none() {
        out.write_str("\nfunction GimliLabels() : Int[] {\n    [")?;
        join(out, listing.labels(), ("", ""), ", ")?;
        out.write_str("]\n}\n")?;
    }
    out.write_char('\n')?;

    let returns = if needs.result_bits > 0 {
        "Result[]"
    } else if needs.measurement() {
        "Unit"
    } else {
        "Unit is Adj + Ctl"
    };
    writeln!(out, "operation Gimli(q : Qubit[]) : {returns} {{")?;
    // A result bit that nothing measures is 0.
    let tested = listing.facts().tested_results;
    if needs.readouts + tested.len() < needs.result_bits as usize {
        (0..needs.result_bits).try_for_each(|bit| writeln!(out, "    let out{bit} = Zero;"))?;
    }
    for op in listing.ops() {
        out.write_str("    ")?;
        write_op(op, out)?;
        out.write_char('\n')?;
    }
    for (feedback, result) in tested.iter().enumerate() {
        writeln!(out, "    let out{result} = m{feedback};")?;
    }
    if needs.result_bits > 0 {
        out.write_str("    [")?;
        join(out, 0..needs.result_bits, ("out", ""), ", ")?;
        out.write_str("]\n")?;
    }
    out.write_str("}\n")
}

fn write_op(op: Op, out: &mut dyn Write) -> fmt::Result {
    let callable = match op {
        Op::X(_) => "X",
        Op::Cx(..) => "CNOT",
        Op::Ccx(..) => "CCNOT",
        Op::Swap(..) => "SWAP",
        Op::Z(_) => "Z",
        Op::Cz(..) => "CZ",
        Op::Y(_) => "Y",
        Op::H(_) => "H",
        Op::S(_) => "S",
        Op::Sdg(_) => "Adjoint S",
        Op::T(_) => "T",
        Op::Tdg(_) => "Adjoint T",
        Op::Reset(_) => "Reset",
        Op::Ccz(a, b, c) => return write!(out, "Controlled Z([q[{a}], q[{b}]], q[{c}]);"),
        Op::Measure { wire, bit } => return write!(out, "let m{bit} = M(q[{wire}]);"),
        Op::Readout { wire, bit } => return write!(out, "let out{bit} = M(q[{wire}]);"),
        Op::CzIf { .. } | Op::If(_) => {
            let (bit, value) = op.condition().ok_or(fmt::Error)?;
            write!(out, "if m{bit} == {} {{ ", if value { "One" } else { "Zero" })?;
            write_op(op.unconditional(), out)?;
            return out.write_str(" }");
        }
    };
    write!(out, "{callable}(")?;
    join(out, op.wires(), ("q[", "]"), ", ")?;
    out.write_str(");")
}
