//! Turns generated source into tokens.

use proc_macro2::TokenStream;

/// Bulky code is written as text: the compiler lexes that far faster than an unoptimised macro
/// builds tokens.
pub(crate) fn lex(source: &str) -> TokenStream {
    source.parse().expect("generated source is made of valid tokens")
}
