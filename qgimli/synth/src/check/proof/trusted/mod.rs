//! Everything that a proof rests on. docs/proof.md says why each rule is sound.

pub mod atoms;
mod calls;
pub mod conjunction;
mod definition;
pub mod exhaustive;
pub mod form;
mod gates;
pub mod meaning;
mod routing;
pub mod sum;
pub mod verdict;
mod zero;
