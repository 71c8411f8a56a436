//! The constant data: gates, labels, parameters and resources.

use std::fmt::Write;

use proc_macro2::TokenStream;
use qgimli_synth::{Gate, Permutation, Resources};
use quote::{format_ident, quote};

use crate::lex::lex;

pub(crate) fn items(permutation: &Permutation) -> TokenStream {
    let gates = permutation.gates();
    let (gate_count, label_count) = (gates.len(), permutation.labels().len());
    let gates = lex(&gate_literals(&gates));
    let labels = lex(&format!("{:?}", permutation.labels()));
    let [resources, textbook] =
        [permutation.resources(), permutation.textbook_resources()].map(resources);
    let pieces = match permutation.pieces() {
        Some(pieces) => lex(&format!("rounds: &{:?}, bits: &{:?}", pieces.rounds, pieces.bits)),
        None => quote! { rounds: &[], bits: &[] },
    };

    let p = permutation.parameters();
    let design = format_ident!("{}", format!("{:?}", p.design()));
    let minimize = format_ident!("{}", format!("{:?}", p.minimize()));
    let numbers = lex(&format!(
        "{:?}, {:?}, {}",
        [p.rounds(), p.start(), p.word()],
        p.rotations(),
        p.constant()
    ));
    let block = lex(&format!("::core::option::Option::{:?}", p.block()));
    let (inverse, swaps, scratch) = (p.inverse(), p.swaps(), permutation.scratch());
    quote! {
        /// The gates, in order.
        pub static GATES: [qgimli::Gate; #gate_count] = [#gates];

        /// `LABELS[n]` is the wire of output bit `n`; for an inverse, of input bit `n`.
        pub static LABELS: [qgimli::Wire; #label_count] = #labels;

        const TABLES: qgimli::Tables = qgimli::Tables {
            parameters: qgimli::Parameters::unchecked(#numbers, (qgimli::Design::#design, #block), [#inverse, #swaps])
                .minimizing(qgimli::Minimize::#minimize),
            scratch: #scratch,
            gates: &GATES,
            labels: &LABELS,
            resources: #resources,
            textbook_resources: #textbook,
            pieces: qgimli::Pieces { #pieces },
        };
    }
}

fn gate_literals(gates: &[Gate]) -> String {
    let mut source = String::new();
    for gate in gates {
        match gate {
            Gate::X { target } => write!(source, "X{{target:{target}u16}},"),
            Gate::Cx { control, target } => {
                write!(source, "Cx{{control:{control}u16,target:{target}u16}},")
            }
            Gate::Ccx { controls: [a, b], target } => {
                write!(source, "Ccx{{controls:[{a}u16,{b}u16],target:{target}u16}},")
            }
            Gate::Swap(a, b) => write!(source, "Swap({a}u16,{b}u16),"),
        }
        .expect("a String takes any text");
    }
    source
}

fn resources(resources: Resources) -> TokenStream {
    let figures = resources.figures().map(|(_, figure)| figure);
    quote! { qgimli::Resources::from_figures([#(#figures),*]) }
}
