//! The bit-sliced evaluator: one statement per gate.

use std::fmt::Write;

use proc_macro2::TokenStream;
use qgimli_generator::{Gate, Permutation};
use quote::{format_ident, quote};

use crate::lex::lex;

/// Compile time grows faster than a function's length, and each cut costs loads and stores at
/// run time. One SP-box of the paper is a good middle.
const GATES_PER_PIECE: usize = 340;

/// Where every round has wires of its own, values seldom stay in registers, so cuts cost little.
const GATES_PER_WIDE_PIECE: usize = 64;

pub(crate) fn items(permutation: &Permutation) -> TokenStream {
    let gates = permutation.gates();
    let is_wide = permutation.parameters().block() == Some(1);
    let pieces =
        gates.chunks(if is_wide { GATES_PER_WIDE_PIECE } else { GATES_PER_PIECE }).map(statements);
    let names: Vec<_> = (0..pieces.len()).map(|number| format_ident!("piece_{number}")).collect();
    let w = quote! { w: &mut [L; QUBITS] };
    // Without optimisation, inlining every gate only makes the build slower.
    let inline = quote! { #[cfg_attr(not(debug_assertions), inline(always))] };
    quote! {
        /// Applies the gates to one state per bit of `L`, with one statement per gate.
        pub fn evaluate<L: Lane>(wires: &mut [L; QUBITS]) {
            #(L::run_piece(wires, #inline |w: &mut [L; QUBITS]| #names(w));)*
        }

        #(#inline fn #names<L: Lane>(#w) { #pieces })*

        // A plain call is checked three times as fast as generic operators on locals.
        #inline fn x<L: Lane>(#w, t: usize) { w[t] = !w[t]; }
        #inline fn cx<L: Lane>(#w, a: usize, t: usize) { w[t] = w[t] ^ w[a]; }
        #inline fn ccx<L: Lane>(#w, a: usize, b: usize, t: usize) { w[t] = w[t] ^ (w[a] & w[b]); }
    }
}

/// The suffixes spare the compiler an inference per number.
fn statements(gates: &[Gate]) -> TokenStream {
    let mut source = String::new();
    for gate in gates {
        match gate {
            Gate::X { target } => write!(source, "x(w,{target}usize);"),
            Gate::Cx { control, target } => write!(source, "cx(w,{control}usize,{target}usize);"),
            Gate::Ccx { controls: [a, b], target } => {
                write!(source, "ccx(w,{a}usize,{b}usize,{target}usize);")
            }
            Gate::Swap(a, b) => write!(source, "w.swap({a}usize,{b}usize);"),
        }
        .expect("a String takes any text");
    }
    lex(&source)
}
