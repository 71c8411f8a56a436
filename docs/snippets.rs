//! Runs the Rust examples of the README and of these pages as doctests.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("tutorial.md")]
#[doc = include_str!("library.md")]
#[doc = include_str!("embedded.md")]
#[doc = include_str!("../CHANGELOG.md")]
struct Pages;
