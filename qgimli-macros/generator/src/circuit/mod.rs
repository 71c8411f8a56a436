//! From reversible gates to one basis.

mod choose;
pub mod interface;
pub mod lower;
pub mod tuning;
pub mod wires;
