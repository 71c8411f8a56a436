//! The types that the qgimli crates share: gates, resource figures, a simulator and the text
//! writers. Nothing here needs `std` or allocates.
//!
//! Depend on `qgimli` or `qgimli-synth`; both re-export what they use of this crate.

#![no_std]
#![forbid(unsafe_code)]

mod count;
mod error;
pub mod export;
mod gate;
mod lane;
mod names;
mod op;
mod parameters;
mod resources;
mod simulate;
mod states;
mod textbook;
mod unpermute;
mod wires;

#[doc(hidden)]
pub use count::Paths;
pub use error::Error;
pub use gate::Gate;
pub use lane::{Lane, Wide};
pub use names::UnknownName;
pub use op::{Conditional, Op};
pub use parameters::{Basis, Design, Minimize, Parameters};
pub use resources::Resources;
pub use simulate::{simulate, simulate_lanes};
pub use states::{Wiring, Word};
pub use textbook::{Textbook, textbook};
pub use unpermute::unpermute_many;
pub use wires::{Wire, Wires};
