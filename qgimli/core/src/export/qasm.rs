//! OpenQASM 2 and 3, in the subset that Qiskit, Cirq, tket, PyZX, MQT and QDK share.

use core::fmt::{self, Write};

use super::{Listing, Needs, header, join};
use crate::Op;

#[derive(Clone, Copy)]
pub(super) enum Version {
    Two,
    Three,
}

pub(super) fn write(listing: &impl Listing, version: Version, out: &mut dyn Write) -> fmt::Result {
    let needs = Needs::of(listing);
    out.write_str(match version {
        Version::Two => "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n",
        Version::Three => "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n",
    })?;
    header::write(listing, "//", out)?;
    if needs.ccz {
        writeln!(out, "gate ccz a,b,c {{ h c; ccx a,b,c; h c; }}")?;
    }
    match version {
        Version::Two => {
            // The original qelib1.inc has no swap; stdgates.inc does.
            if needs.swap {
                writeln!(out, "gate swap a,b {{ cx a,b; cx b,a; cx a,b; }}")?;
            }
            writeln!(out, "qreg q[{}];", listing.qubits())?;
        }
        Version::Three => writeln!(out, "qubit[{}] q;", listing.qubits())?,
    }

    let mut declare = |name: fmt::Arguments<'_>, size: u32| match version {
        Version::Two => writeln!(out, "creg {name}[{size}];"),
        Version::Three => writeln!(out, "bit[{size}] {name};"),
    };
    if needs.result_bits > 0 {
        declare(format_args!("out"), needs.result_bits)?;
    }
    // OpenQASM 2 can only test a whole register, so each feedback bit gets its own.
    for bit in 0..needs.feedback_bits {
        declare(format_args!("m{bit}"), 1)?;
    }

    for op in listing.ops() {
        let mut measure = |wire, into: fmt::Arguments<'_>| match version {
            Version::Two => writeln!(out, "measure q[{wire}] -> {into};"),
            Version::Three => writeln!(out, "{into} = measure q[{wire}];"),
        };
        match op {
            Op::Measure { wire, bit } => measure(wire, format_args!("m{bit}[0]"))?,
            Op::Readout { wire, bit } => measure(wire, format_args!("out[{bit}]"))?,
            _ => {
                if let Some((bit, value)) = op.condition() {
                    write!(out, "if(m{bit}=={}) ", u8::from(value))?;
                }
                write!(out, "{} ", op.name())?;
                join(out, op.wires(), ("q[", "]"), ",")?;
                out.write_str(";\n")?;
            }
        }
    }
    Ok(())
}
