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
mod order;
mod paper;
mod shallow;
mod sp_box;

use qgimli_core::{Design, Parameters};

pub(crate) use order::Order;
pub(crate) use sp_box::SpBox;

/// The SP-box of a variant. The paper's has only one order.
pub(crate) fn sp_box(parameters: &Parameters, order: Order) -> SpBox {
    let word = parameters.word() as usize;
    match parameters.design() {
        Design::Paper => SpBox::build(word, paper::bit),
        Design::Compact => SpBox::build(word, compact::bit_for(order)),
        Design::Shallow => shallow::sp_box(word, parameters.block().unwrap_or(1) as usize, order),
        design => unreachable!("design {design} has no SP-box"),
    }
}

/// Whether reversible gates are scheduled at all: the paper's stay in the paper's order.
pub(crate) fn is_scheduled(parameters: &Parameters, order: Order) -> bool {
    parameters.design() != Design::Paper && order == Order::Toffoli
}
