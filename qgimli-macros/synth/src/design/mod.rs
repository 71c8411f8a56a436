//! The designs: each turns the SP-box's T-function into gates.
//!
//! As in the paper, `k` counts bits from the most significant end, and x and y are already rotated:
//!
//! ```text
//! x[k] ^= z[k+1] ^ y[k+2]·z[k+2]
//! y[k] ^= x[k]   ^ (x[k+1] ∨ z[k+1])
//! z[k] ^= y[k]   ^ x[k+3]·y[k+3]
//! ```

mod compact;
mod paper;
mod shallow;
mod sp_box;

use qgimli_core::{Basis, Design, Parameters};

pub(crate) use sp_box::SpBox;

/// The SP-box of a variant, in the gate order that suits `basis`.
pub(crate) fn sp_box(parameters: &Parameters, basis: Basis) -> SpBox {
    let word = parameters.word() as usize;
    match parameters.design() {
        Design::Paper => SpBox::build(word, paper::bit),
        Design::Compact => SpBox::build(word, compact::bit_for(basis)),
        Design::Shallow => shallow::sp_box(word, parameters.block().unwrap_or(1) as usize, basis),
        design => unreachable!("design {design} has no SP-box"),
    }
}

/// Whether gates are scheduled as Toffolis. The other bases schedule after lowering.
pub(crate) fn keeps_toffolis_whole(basis: Basis) -> bool {
    matches!(basis, Basis::Toffoli | Basis::Textbook)
}

/// Whether reversible gates are scheduled at all: the paper's stay in the paper's order.
pub(crate) fn is_scheduled(parameters: &Parameters, basis: Basis) -> bool {
    parameters.design() != Design::Paper && keeps_toffolis_whole(basis)
}
