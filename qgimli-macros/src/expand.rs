//! Assembles the module that both forms of the macro expand to.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use qgimli_generator::Permutation;
use quote::{format_ident, quote};

use crate::parse::{self, Call};
use crate::tables::Tables;
use crate::validate::{self, Generated};
use crate::{evaluator, words};

/// Where an item is expected, the compiler quotes the first token of an expression, and a label
/// is the only first token whose text is free.
const ADVICE: &str = "this_is_a_value__give_it_to_a_const_or_write_mod_name_and_braces";

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let Call { krate, module, arguments } = parse::parse(input);
    let first = arguments.iter().flatten().next().map(|argument| argument.name.span());
    let (built, is_layered) = match arguments.and_then(|arguments| validate::build(&arguments)) {
        Ok(built) => built,
        Err(error) => return failure(module, error.into_compile_error()),
    };
    let (tables, code, value) = match &built {
        Generated::Gates(permutation) => {
            let tables = Tables::of_gates(permutation, is_layered);
            let code = code(permutation, tables.gate());
            (tables, Some(code), quote!(CIRCUIT))
        }
        #[cfg(feature = "clifford-t")]
        Generated::Ops(lowered) => (lowered.tables(is_layered), None, quote!(NETLIST)),
    };
    let (summary, data) = (format!(" A Gimli circuit: `{}`.", tables.parameters), tables.items());
    let items = quote! {
        #![doc = #summary]

        use #krate::__private as qgimli;

        #data
        #code
    };
    if let Some(module) = module {
        return quote! { #module { #items } };
    }
    let refusal = tables.excess().map(|bytes| {
        let message = format!(
            "this circuit's table has {bytes} bytes, but a 16-bit target allows 32767; lower `rounds` or `word`, \
             or use the item form, which leaves the table out"
        );
        quote! { #[cfg(target_pointer_width = "16")] ::core::compile_error!(#message); }
    });
    let span = Span::mixed_site().located_at(first.unwrap_or(Span::call_site()));
    let (mut tick, label) = (Punct::new('\'', Spacing::Joint), Ident::new(ADVICE, span));
    tick.set_span(span);
    quote! { #tick #label: { mod circuit { #items #refusal } circuit::#value } }
}

fn failure(module: Option<TokenStream>, error: TokenStream) -> TokenStream {
    match module {
        // The compiler reports no missing names from a module that holds an error.
        Some(module) => quote! { #module { #error } },
        None => error,
    }
}

/// `gate` is the attribute for what needs the gates' table.
fn code(permutation: &Permutation, gate: Option<TokenStream>) -> TokenStream {
    let parameters = permutation.parameters();
    let word = format_ident!("u{}", words::container_bits(parameters));
    let evaluator = evaluator::items(permutation);
    let words = words::items(parameters);
    let backwards = quote! { qgimli::backwards(&PARAMETERS, states) };
    let [permute_many, permute_inverse_many] = match parameters.inverse() {
        true => [backwards, quote! { qgimli::forwards(&PARAMETERS, permute_inverse, states) }],
        false => [quote! { qgimli::forwards(&PARAMETERS, permute, states) }, backwards],
    };
    quote! {
        use qgimli::{Lane, Result};

        /// The integer that holds a state word.
        pub type Word = ::core::primitive::#word;

        /// The circuit as a value, as the expression form gives it.
        #gate
        pub const CIRCUIT: qgimli::Circuit<Word> = qgimli::Circuit::from_parts(
            NETLIST,
            qgimli::Code { permute, permute_inverse, evaluate: evaluate_slice, evaluate_many: evaluate_many::<u64> },
        );

        /// Sends any number of states through `evaluate`, a lane of them at a time.
        ///
        /// # Errors
        ///
        /// As for `Circuit::evaluate_many`.
        #[inline]
        pub fn evaluate_many<L: Lane>(states: &mut [[Word; 12]]) -> Result<(), qgimli::Error> {
            let wiring = qgimli::Wiring { parameters: &PARAMETERS, qubits: QUBITS, labels: &LABELS };
            wiring.run(states, &mut [L::ZERO; QUBITS], evaluate::<L>)
        }

        /// `permute` on each state.
        ///
        /// # Errors
        ///
        /// If a word has a bit set above the word length.
        #[inline]
        pub fn permute_many(states: &mut [[Word; 12]]) -> Result<(), qgimli::Error> {
            #permute_many
        }

        /// Undoes `permute_many`.
        ///
        /// # Errors
        ///
        /// If a word has a bit set above the word length.
        #[inline]
        pub fn permute_inverse_many(states: &mut [[Word; 12]]) -> Result<(), qgimli::Error> {
            #permute_inverse_many
        }

        #[inline]
        fn evaluate_slice(wires: &mut [u64]) {
            evaluate(qgimli::as_array(wires));
        }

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
    #[cfg(not(feature = "clifford-t"))]
    fn without_the_feature_basis_gets_one_error_that_names_it() {
        let text = expand(quote! { qgimli; basis = folded, rounds = 2 }).to_string();
        assert!(
            text.matches("compile_error").count() == 1 && text.contains("`clifford-t`"),
            "{text}"
        );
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
