//! The constant data: gates, labels, parameters and resources.

use std::fmt::Write;

use proc_macro2::TokenStream;
use qgimli_generator::permutation::count::sort_by_layer;
use qgimli_generator::{Basis, Gate, Parameters, Permutation, Resources, Wire};
use quote::{format_ident, quote};

use crate::lex::lex;

/// No object may reach 32 kB where pointers have 16 bits. A table below that also keeps every
/// figure below 2^16, even at 15 operations per gate.
const MOST_BYTES_ON_16_BITS: usize = i16::MAX as usize;

/// A circuit of gates or of operations.
pub(crate) struct Tables<'a> {
    pub parameters: &'a Parameters,
    pub basis: Basis,
    /// The name and the size of an entry's type.
    pub entry: (&'static str, usize),
    /// Source text that ends in the array of entries.
    pub array: String,
    pub labels: &'a [Wire],
    pub scratch: usize,
    pub resources: Resources,
    pub textbook_resources: Resources,
    pub pieces: [&'a [usize]; 2],
    pub layer_ends: Vec<u32>,
}

impl<'a> Tables<'a> {
    pub fn of_gates(permutation: &'a Permutation, is_layered: bool) -> Self {
        let mut gates = permutation.gates();
        let (layer_ends, pieces) = match permutation.pieces() {
            _ if is_layered => (sort_by_layer(permutation.qubits(), &mut gates), [&[][..]; 2]),
            Some(pieces) => (Vec::new(), [&pieces.rounds[..], &pieces.bits]),
            None => (Vec::new(), [&[][..]; 2]),
        };
        Self {
            parameters: permutation.parameters(),
            basis: Basis::Toffoli,
            entry: ("Gate", size_of::<Gate>()),
            array: gate_array(&gates),
            labels: permutation.labels(),
            scratch: permutation.scratch(),
            resources: permutation.resources(),
            textbook_resources: permutation.textbook_resources(),
            pieces,
            layer_ends,
        }
    }

    /// The size of the gates' table, if 16-bit targets cannot have it.
    pub fn excess(&self) -> Option<usize> {
        Some(self.resources.gates * self.entry.1).filter(|&bytes| bytes > MOST_BYTES_ON_16_BITS)
    }

    /// The attribute for every item that needs the gates.
    pub fn gate(&self) -> Option<TokenStream> {
        self.excess().map(|_| quote! { #[cfg(not(target_pointer_width = "16"))] })
    }

    /// Dirty wires are left out, so that no later circuit can take them for clean ones.
    fn wires_after(&self) -> Vec<Wire> {
        let all = (0..=Wire::MAX).take(self.resources.qubits);
        if self.parameters.inverse() {
            return all.collect();
        }
        self.labels.iter().copied().chain(all.skip(self.resources.qubits - self.scratch)).collect()
    }

    pub fn items(&self) -> TokenStream {
        let Self { parameters, labels, scratch, .. } = self;
        let gate_count = self.resources.gates;
        let label_count = labels.len();
        let qubits = self.resources.qubits;
        let (gates, labels) = (lex(&self.array), lex(&format!("{labels:?}")));
        let [resources, textbook] = [self.resources, self.textbook_resources].map(resources);
        let pieces = lex(&format!("[&{:?}, &{:?}]", self.pieces[0], self.pieces[1]));
        let (entry, basis) =
            (format_ident!("{}", self.entry.0), format_ident!("{}", format!("{:?}", self.basis)));
        let parameters = parameters_of(parameters);
        let layer_ends = lex(&format!("{:?}", self.layer_ends));
        let wires = self.wires_after();
        let (wire_count, wires) = (wires.len(), lex(&format!("{wires:?}")));
        let gate = self.gate();
        quote! {
            /// The number of wires.
            pub const QUBITS: usize = #qubits;

            /// The gates, in order.
            #gate
            pub static GATES: [qgimli::#entry; #gate_count] = {
                use qgimli::#entry::*;
                #gates
            };

            /// `LABELS[n]` is the wire of output bit `n`; for an inverse, of input bit `n`.
            pub static LABELS: [qgimli::Wire; #label_count] = #labels;

            /// The wire of each output bit, and then each wire that ends at 0. A circuit that is relabelled
            /// with these takes up where this one ends.
            #gate
            pub const WIRES: [qgimli::Wire; #wire_count] = #wires;

            #[doc(hidden)]
            pub const PARAMETERS: qgimli::Parameters = #parameters;

            /// The gates, the labels and the figures, with no code.
            #gate
            pub const NETLIST: qgimli::Netlist<qgimli::#entry> = qgimli::Netlist::from_tables(&TABLES);

            #gate
            const TABLES: qgimli::Tables<qgimli::#entry> = qgimli::Tables {
                parameters: PARAMETERS,
                basis: qgimli::Basis::#basis,
                scratch: #scratch,
                gates: &GATES,
                labels: &LABELS,
                resources: #resources,
                textbook_resources: #textbook,
                pieces: #pieces,
                layer_ends: &#layer_ends,
            };
        }
    }
}

fn parameters_of(p: &Parameters) -> TokenStream {
    let design = format_ident!("{}", format!("{:?}", p.design()));
    let minimize = format_ident!("{}", format!("{:?}", p.minimize()));
    let numbers = lex(&format!(
        "{:?}, {:?}, {}",
        [p.rounds(), p.start(), p.word()],
        p.rotations(),
        p.constant()
    ));
    let [block, scratch] =
        [p.block(), p.scratch()].map(|number| lex(&format!("::core::option::Option::{number:?}")));
    let inverse = p.inverse();
    let swaps = p.swaps();
    quote! {
        qgimli::Parameters::unchecked(#numbers, (qgimli::Design::#design, #block), [#inverse, #swaps])
            .minimizing(qgimli::Minimize::#minimize)
            .with_scratch(#scratch)
    }
}

fn gate_array(gates: &[Gate]) -> String {
    let mut source = String::from("[");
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
    source + "]"
}

fn resources(resources: Resources) -> TokenStream {
    let figures = resources.figures().map(|(_, figure)| figure);
    quote! { qgimli::Resources::from_figures([#(#figures),*]) }
}
