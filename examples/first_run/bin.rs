//! The quickstart, for a plain `cargo run`.

#[path = "../quickstart.rs"]
mod quickstart;

fn main() -> Result<(), qgimli::Error> {
    quickstart::main()
}
