//! The library and its macro, used as a dependent crate uses them. One binary, so that each
//! variant is compiled once.

#![forbid(unsafe_code)]

mod bad_input;

mod evaluators;
mod floor;
mod forms;
mod layers;
mod minimize;
mod netlists;
mod paper;
mod properties;
mod records;
mod reference;
#[path = "../support/mod.rs"]
mod support;
mod vector_paths;
#[path = "../witness/mod.rs"]
mod witness;
