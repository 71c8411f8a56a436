//! The `.qc` format, for circuits without measurement.

use core::fmt::{self, Write};

use super::{End, Listing, Role, all_wires, header, join};
use crate::Op;

pub(super) fn write(listing: &impl Listing, out: &mut dyn Write) -> fmt::Result {
    header::write(listing, "#", out)?;
    out.write_str(".v ")?;
    join(out, all_wires(listing), ("q", ""), " ")?;
    // Readers take every wire that `.i` leaves out to start at |0⟩.
    out.write_str("\n.i ")?;
    match listing.facts().only_listed {
        None => {
            let is_filled = |&wire: &_| listing.role(End::Input, wire) != Role::Clean;
            join(out, all_wires(listing).filter(is_filled), ("q", ""), " ")?
        }
        Some([None, _]) => join(out, all_wires(listing), ("q", ""), " ")?,
        Some([Some(inputs), _]) => join(out, inputs.iter(), ("q", ""), " ")?,
    }
    if let Some([_, Some(outputs)]) = listing.facts().only_listed {
        out.write_str("\n.o ")?;
        join(out, outputs.iter(), ("q", ""), " ")?;
    }
    out.write_str("\nBEGIN\n")?;
    for op in listing.ops() {
        out.write_str(match op {
            Op::X(_) => "X ",
            Op::Cx(..) | Op::Ccx(..) => "tof ",
            Op::Swap(..) => "swap ",
            Op::Y(_) => "Y ",
            Op::Z(_) | Op::Cz(..) | Op::Ccz(..) => "Z ",
            Op::H(_) => "H ",
            // T-par does not know `S`: it writes a wrong circuit and reports success.
            Op::S(_) => "P ",
            Op::Sdg(_) => "P* ",
            Op::T(_) => "T ",
            Op::Tdg(_) => "T* ",
            Op::Measure { .. }
            | Op::CzIf { .. }
            | Op::Reset(_)
            | Op::Readout { .. }
            | Op::If(_) => {
                return Err(fmt::Error);
            }
        })?;
        join(out, op.wires(), ("q", ""), " ")?;
        out.write_char('\n')?;
    }
    out.write_str("END\n")
}
