//! Compose and lower: from proved permutations to a finished circuit in one basis.

pub(crate) mod about;
#[cfg(feature = "lowering")]
pub(crate) mod builder;
pub(crate) mod calls;
mod choose;
pub(crate) mod compose;
pub(crate) mod declared;
pub(crate) mod export;
pub(crate) mod interface;
pub(crate) mod layout;
pub(crate) mod lower;
mod order;
mod pieces;
pub(crate) mod program;
pub(crate) mod wires;
