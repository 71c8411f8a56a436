//! Assembles the module that both forms of the macro expand to.

use proc_macro2::{Literal, TokenStream};
use qgimli_synth::Permutation;
use quote::{format_ident, quote};

use crate::parse::{self, Call};
use crate::{evaluator, tables, validate, words};

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let Call { krate, module, arguments } = parse::parse(input);
    let permutation = match arguments.and_then(|arguments| validate::build(&arguments)) {
        Ok(permutation) => permutation,
        Err(error) => return failure(module, error.into_compile_error()),
    };
    let items = items(&krate, &permutation);
    match module {
        Some(module) => quote! { #module { #items } },
        None => quote! {{ mod circuit { #items } circuit::CIRCUIT }},
    }
}

fn failure(module: Option<TokenStream>, error: TokenStream) -> TokenStream {
    match module {
        // The compiler reports no missing names from a module that holds an error.
        Some(module) => quote! { #module { #error } },
        None => error,
    }
}

fn items(krate: &TokenStream, permutation: &Permutation) -> TokenStream {
    let parameters = permutation.parameters();
    let word = format_ident!("u{}", words::container_bits(parameters));
    let qubits = Literal::usize_unsuffixed(permutation.qubits());
    let summary = format!(" A Gimli circuit: `{parameters}`.");
    let tables = tables::items(permutation);
    let evaluator = evaluator::items(permutation);
    let words = words::items(parameters);
    quote! {
        #![doc = #summary]

        use #krate::__private as qgimli;
        use qgimli::Gate::*;
        use qgimli::{Lane, Result};

        /// The integer that holds a state word.
        pub type Word = ::core::primitive::#word;

        /// The number of wires.
        pub const QUBITS: usize = #qubits;

        /// The circuit as a value, as the expression form gives it.
        pub const CIRCUIT: qgimli::Circuit<Word> = qgimli::Circuit::from_parts(
            &TABLES,
            qgimli::Code { permute, permute_inverse, evaluate: evaluate_slice, evaluate_many: evaluate_many::<u64> },
        );

        /// Sends any number of states through `evaluate`, a lane of them at a time.
        ///
        /// # Errors
        ///
        /// As for `Circuit::evaluate_many`.
        #[inline]
        pub fn evaluate_many<L: Lane>(states: &mut [[Word; 12]]) -> Result<(), qgimli::Error> {
            TABLES.wiring().run(states, &mut [L::ZERO; QUBITS], evaluate::<L>)
        }

        /// `permute` on each state.
        ///
        /// # Errors
        ///
        /// If a word has a bit set above the word length.
        #[inline]
        pub fn permute_many(states: &mut [[Word; 12]]) -> Result<(), qgimli::Error> {
            CIRCUIT.permute_many(states)
        }

        /// Undoes `permute_many`.
        ///
        /// # Errors
        ///
        /// If a word has a bit set above the word length.
        #[inline]
        pub fn permute_inverse_many(states: &mut [[Word; 12]]) -> Result<(), qgimli::Error> {
            CIRCUIT.permute_inverse_many(states)
        }

        #[inline]
        fn evaluate_slice(wires: &mut [u64]) {
            evaluate(qgimli::as_array(wires));
        }

        #tables
        #evaluator
        #words
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenTree;

    use super::*;

    /// Every token as text, with two for a group's delimiters.
    fn tokens(stream: TokenStream) -> Vec<String> {
        let open = |token| match token {
            TokenTree::Group(group) => {
                [vec!["(".to_owned()], tokens(group.stream()), vec![")".to_owned()]].concat()
            }
            token => vec![token.to_string()],
        };
        stream.into_iter().flat_map(open).collect()
    }

    #[test]
    fn the_default_expansion_is_safe_straight_line_code_that_rust_analyzer_can_take() {
        let tokens = tokens(expand(quote! { qgimli; }));
        assert!(tokens.len() < 2_097_152, "{} tokens", tokens.len());
        assert!(
            !tokens
                .iter()
                .any(|token| ["unsafe", "for", "while", "loop"].contains(&token.as_str()))
        );

        let is_gate_statement =
            |t: &&[String]| ["x", "cx", "ccx"].contains(&t[0].as_str()) && t[1..] == ["(", "w"];
        assert_eq!(tokens.windows(3).filter(is_gate_statement).count(), 32_739);
    }
}
