//! The designs: each turns the SP-box's T-function into gates.
//!
//! As in the paper, `k` counts bits from the most significant end, and x and y are already rotated:
//!
//! ```text
//! x[k] ^= z[k+1] ^ y[k+2]·z[k+2]
//! y[k] ^= x[k]   ^ (x[k+1] ∨ z[k+1])
//! z[k] ^= y[k]   ^ x[k+3]·y[k+3]
//! ```

#[cfg(feature = "clifford-t")]
mod ands_at_once;
#[cfg(feature = "clifford-t")]
mod ands_kept;
mod compact;
mod complemented;
mod paper;
#[cfg(feature = "clifford-t")]
mod products;
mod recipe;
mod shallow;
mod sp_box;
#[cfg(feature = "clifford-t")]
mod sweep;
mod two_layers;

use qgimli_core::{Design, Parameters};

pub use recipe::{And, Erasing, Order, Recipe, Replacement, Treatment, candidates};
pub use sp_box::SpBox;
#[cfg(feature = "clifford-t")]
pub(crate) use {recipe::erasing, sweep::sweeps};

/// What the rest of the generator knows of a design.
pub struct DesignRules {
    build: fn(&Parameters, Recipe) -> SpBox,
    /// Whether its circuits are promised never to change, so that no pass may improve them.
    pub is_fixed: bool,
    /// Whether it takes `block`.
    pub has_blocks: bool,
}

/// In the order of [`Design::ALL`].
static DESIGNS: [DesignRules; Design::ALL.len()] = [paper::RULES, compact::RULES, shallow::RULES];

pub fn rules(design: Design) -> &'static DesignRules {
    &DESIGNS[design as usize]
}

pub fn sp_box(parameters: &Parameters, recipe: Recipe) -> SpBox {
    match recipe.order {
        Order::TwoLayers(wires) => two_layers::sp_box(parameters.word() as usize, wires.into()),
        #[cfg(feature = "clifford-t")]
        Order::Rings(sizes) => sweep::in_rings(parameters.word() as usize, sizes),
        #[cfg(feature = "clifford-t")]
        Order::Batches(bits) => sweep::in_batches(parameters.word() as usize, bits.into()),
        #[cfg(feature = "clifford-t")]
        Order::AndsKept => ands_kept::sp_box(parameters.word() as usize),
        #[cfg(feature = "clifford-t")]
        Order::AndsAtOnce => ands_at_once::sp_box(parameters.word() as usize),
        _ => (rules(parameters.design()).build)(parameters, recipe),
    }
}

/// Whether the design has a use for the argument with this name.
pub fn takes(design: Design, argument: &str) -> bool {
    match argument {
        "block" => rules(design).has_blocks,
        "minimize" => !rules(design).is_fixed,
        "scratch" => design == Design::Compact,
        _ => true,
    }
}
