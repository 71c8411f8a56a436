//! The quickstart, for a plain `cargo run`.

#[path = "../quickstart.rs"]
mod quickstart;

use quickstart::main;
