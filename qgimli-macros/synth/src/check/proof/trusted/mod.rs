//! Everything that a proof rests on. docs/proof.md says why each rule is sound.

pub mod atoms;
pub mod conjunction;
pub mod definition;
pub mod form;
mod gates;
pub mod sum;
pub mod verdict;
mod zero;
