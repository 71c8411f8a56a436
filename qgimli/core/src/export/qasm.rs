//! OpenQASM 2 and 3, in the subset that Qiskit, Cirq, tket, PyZX, MQT and QDK share.

use core::fmt::{self, Write};

use super::{Listing, Needs, header, join};
use crate::Op;

#[derive(Clone, Copy)]
pub(super) enum Version {
    Two,
    Three,
}

/// The register of the result bits from this one on.
struct Run(u32);

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0 { f.write_str("out") } else { write!(f, "out{}", self.0) }
    }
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
            writeln!(out, "qreg q[{}];", listing.facts().qubits)?;
        }
        Version::Three => writeln!(out, "qubit[{}] q;", listing.facts().qubits)?,
    }

    let mut declare = |name: fmt::Arguments<'_>, size: u32| match version {
        Version::Two => writeln!(out, "creg {name}[{size}];"),
        Version::Three => writeln!(out, "bit[{size}] {name};"),
    };
    // OpenQASM 2 can only test a whole register, so each feedback bit gets its own. Those that are
    // results too cut the results into runs, and all bits keep their order.
    let tested = listing.facts().tested_results;
    let run_after = |count: usize| {
        let first = count.checked_sub(1).map_or(0, |last| tested[last] + 1);
        (Run(first), tested.get(count).unwrap_or(&needs.result_bits) - first)
    };
    for bit in 0..=needs.feedback_bits {
        if let Some((run, size @ 1..)) =
            (bit as usize <= tested.len()).then(|| run_after(bit as usize))
        {
            declare(format_args!("{run}"), size)?;
        }
        if bit < needs.feedback_bits {
            declare(format_args!("m{bit}"), 1)?;
        }
    }

    for op in listing.ops() {
        let mut measure = |wire, into: fmt::Arguments<'_>| match version {
            Version::Two => writeln!(out, "measure q[{wire}] -> {into};"),
            Version::Three => writeln!(out, "{into} = measure q[{wire}];"),
        };
        match op {
            Op::Measure { wire, bit } => measure(wire, format_args!("m{bit}[0]"))?,
            Op::Readout { wire, bit } => {
                let (run, _) = run_after(tested.partition_point(|&other| other < bit));
                measure(wire, format_args!("{run}[{}]", bit - run.0))?
            }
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
