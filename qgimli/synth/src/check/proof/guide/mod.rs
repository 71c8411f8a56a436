//! Heuristics. They choose the next step and suggest inputs, so a fault here can lose a proof but
//! cannot make a false one.

mod combine;
pub mod counterexample;
mod phases;
pub mod run;
pub mod samples;
