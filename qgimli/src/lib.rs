//! The Gimli permutation as a reversible (quantum) circuit, built and proved at compile time.
//!
//! [`GIMLI_GATES`] is the in-place circuit of Lars Schlieper's "In-place implementation of
//! Quantum-Gimli" (arXiv 2007.06319). [`gimli_circuit!`] gives other sizes and better designs.
//! Nothing is built at run time, and nothing needs `std` or an allocator.
//!
//! ```
//! use qgimli::{GIMLI, GIMLI_GATES};
//!
//! const _: () = assert!(GIMLI.resources().depth <= 3_104);
//!
//! let mut states = [[7; 12]];
//! let mut wires = [0; 384];
//! GIMLI.load(&states, &mut wires)?;
//! qgimli::simulate(&GIMLI_GATES, &mut wires)?;
//! GIMLI.store(&wires, &mut states)?;
//!
//! let mut expected = [7; 12];
//! qgimli::permute(&mut expected);
//! assert_eq!(states, [expected]);
//! # Ok::<(), qgimli::Error>(())
//! ```
//!
//! Wire `32 * w + i` takes bit `i` (0 is least significant) of word `w`. Rotations and swaps cost
//! no gates but rename wires, so output bit `n` is on wire `GIMLI_LABELS[n]`.
//!
//! The cargo feature `clifford-t` lets the macro give Clifford+T too. On 16-bit targets, where no
//! object may reach 32 kB, [`GIMLI`] and [`GIMLI_GATES`] do not exist.

#![no_std]

mod circuit;
mod export;
mod macros;
mod many;
mod netlist;
mod pieces;
mod simd;

pub use circuit::Circuit;
pub use netlist::Netlist;
/// ```
/// let parameters = qgimli::GIMLI.parameters();
/// assert_eq!((parameters.rounds(), parameters.word()), (24, 32));
/// ```
pub use qgimli_core::Parameters;
/// ```
/// use qgimli::{End, GIMLI, Role};
///
/// assert_eq!(GIMLI.role(End::Output, 0), Some(Role::State));
/// ```
pub use qgimli_core::export::End;
/// ```
/// use qgimli::{ExportError, Format};
///
/// let error = ExportError::Measurement(Format::Qc);
/// assert!(error.to_string().contains("cannot express the measurements"));
/// ```
pub use qgimli_core::export::ExportError;
pub use qgimli_core::export::{Format, Role};
pub use qgimli_core::{
    Basis, Conditional, Design, Error, Gate, Lane, Minimize, Op, Resources, Textbook, UnknownName,
    Wide, Wire, Wires, Word, simulate, simulate_lanes, textbook,
};

/// What generated code, tests and benchmarks use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use core::result::Result;

    pub use qgimli_macros::expand_circuit;

    pub use qgimli_core::{Basis, Wiring};

    pub use crate::circuit::{Code, as_array};
    pub use crate::many::{backwards, forwards};
    pub use crate::netlist::Tables;
    pub use crate::simd::{Path, StateRow};
    pub use crate::{
        Circuit, Conditional, Design, Error, Gate, Lane, Minimize, Netlist, Op, Parameters,
        Resources, Wire,
    };
}

qgimli_macros::expand_circuit! { crate; mod paper {} }

/// The paper's circuit for 24 rounds of 32-bit words, with its figures and evaluators.
///
/// ```
/// let figures = qgimli::GIMLI.resources();
/// assert_eq!((figures.qubits, figures.gates, figures.depth), (384, 32_739, 3_104));
/// ```
#[cfg(not(target_pointer_width = "16"))]
pub const GIMLI: Circuit<u32> = paper::CIRCUIT;

/// The paper's circuit: X, CX and Toffoli gates on 384 wires. It will never change.
///
/// The gates are in the paper's order, which is not that of time. To run them layer by layer, take
/// `gimli_circuit!(layers = true)` and [`Netlist::layer`].
///
/// ```
/// const FIRST: qgimli::Gate = qgimli::GIMLI_GATES[0];
/// assert_eq!(FIRST, qgimli::Gate::Cx { control: 150, target: 287 });
/// ```
///
#[cfg(not(target_pointer_width = "16"))]
pub use paper::GATES as GIMLI_GATES;
/// Where [`GIMLI_GATES`] leaves the state.
///
pub use paper::LABELS as GIMLI_LABELS;
/// Runs [`GIMLI_GATES`] as straight-line code. The output is at [`GIMLI_LABELS`].
///
/// ```
/// let mut wires = [false; 384];
/// qgimli::evaluate(&mut wires);
///
/// let mut state = [0; 12];
/// qgimli::permute(&mut state);
/// assert_eq!(wires[usize::from(qgimli::GIMLI_LABELS[0])], state[0] & 1 == 1);
/// ```
///
pub use paper::evaluate;

/// Applies Gimli to one state, with the best vector instructions that the CPU has.
///
/// ```
/// let mut state: [u32; 12] = core::array::from_fn(|i| {
///     let i = i as u32;
///     (i * i * i).wrapping_add(i.wrapping_mul(0x9e37_79b9))
/// });
/// qgimli::permute(&mut state);
/// assert_eq!(state[0], 0xba11_c85a);
/// ```
#[inline]
pub fn permute(state: &mut [u32; 12]) {
    simd::Path::best().permute(state);
}

/// [`permute`] as a `const fn`, without vector instructions.
///
/// ```
/// const ROUND_TRIP: [u32; 12] = {
///     let mut state = [1; 12];
///     qgimli::permute_const(&mut state);
///     qgimli::permute_inverse(&mut state);
///     state
/// };
/// assert_eq!(ROUND_TRIP, [1; 12]);
/// ```
#[inline]
pub const fn permute_const(state: &mut [u32; 12]) {
    paper::permute(state);
}

/// Undoes [`permute`]. It solves for a word bit by bit, so it is much slower.
#[inline]
pub const fn permute_inverse(state: &mut [u32; 12]) {
    paper::permute_inverse(state);
}

/// Applies Gimli to each state, several at a time.
///
/// ```
/// let mut states = [[0; 12]; 100];
/// qgimli::permute_many(&mut states);
/// assert_eq!(states[0], states[99]);
/// ```
#[inline]
pub fn permute_many(states: &mut [[u32; 12]]) {
    simd::Path::best().permute_many(states);
}

/// Undoes [`permute_many`]. It is bit-sliced, and so far faster than [`permute_inverse`].
#[inline]
pub fn permute_inverse_many(states: &mut [[u32; 12]]) {
    simd::Path::best().unpermute_many(&paper::PARAMETERS, states);
}

/// Sends each state through the gates with [`evaluate`], on the best lanes that the CPU has.
///
/// ```
/// let (mut by_gates, mut by_words) = ([[5; 12]; 64], [[5; 12]; 64]);
/// qgimli::evaluate_many(&mut by_gates);
/// qgimli::permute_many(&mut by_words);
/// assert_eq!(by_gates, by_words);
/// ```
#[inline]
pub fn evaluate_many(states: &mut [[u32; 12]]) {
    simd::Path::best().evaluate_many(states);
}
