//! The macro's public face.

/// Builds a Gimli circuit, and proves it for all inputs, during compilation.
///
/// The expression form gives a [`Circuit`](crate::Circuit), whose word type is the least of
/// `u8`, `u16`, `u32` and `u64` that holds a word:
///
/// ```
/// use qgimli::{Circuit, gimli_circuit};
///
/// const SMALL: Circuit<u16> = gimli_circuit!(rounds = 8, word = 16);
/// const _: () = assert!(SMALL.resources().ccx < 1_500);
///
/// SMALL.permute(&mut [0; 12]);
/// SMALL.evaluate(&mut [0; 192]);
/// ```
///
/// The item form defines a module, for any [`Lane`](crate::Lane) and without function pointers. It
/// holds `Word`, `QUBITS`, `GATES`, `LABELS`, `NETLIST`, `CIRCUIT`, `permute`, `permute_inverse`,
/// `evaluate`, and each of those three with `_many`. `permute` and `permute_inverse` are `const fn`:
///
/// ```
/// qgimli::gimli_circuit! {
///     /// A toy for experiments.
///     pub mod toy { rounds = 4, word = 8, design = compact }
/// }
///
/// const IMAGE: [u8; 12] = {
///     let mut state = [1; 12];
///     toy::permute(&mut state);
///     state
/// };
///
/// let mut states = [[1; 12]; 200];
/// toy::evaluate_many::<u128>(&mut states)?;
/// assert_eq!(states[199], IMAGE);
/// # Ok::<(), qgimli::Error>(())
/// ```
///
/// # Clifford+T
///
/// With the cargo feature `clifford-t`, `basis` gives a [`Netlist`](crate::Netlist) of
/// [`Op`](crate::Op)s, and the item form holds `QUBITS`, `GATES`, `LABELS` and `NETLIST`:
///
#[cfg_attr(feature = "clifford-t", doc = "```")]
#[cfg_attr(not(feature = "clifford-t"), doc = "```ignore")]
/// use qgimli::{Netlist, Op, gimli_circuit};
///
/// const FOLDED: Netlist<Op> = gimli_circuit!(rounds = 2, design = compact, basis = folded);
/// const _: () = assert!(FOLDED.resources().t < 4_000);
/// ```
///
/// The reversible gates are proved during compilation, but their lowering is not.
/// `qgimli verify` with the same arguments, but for `layers`, proves these very operations, phases included.
///
/// # Arguments
///
/// All are optional, come in any order, and are literals.
///
/// | Argument | Allowed | Default |
/// |---|---|---|
/// | `rounds` | 1 to 255 | 24 |
/// | `start`, the first round's number | `rounds` to 255 | `rounds`; give 24 for Gimli's first rounds |
/// | `word`, the word length ℓ | 2 to 64 | 32 |
/// | `rotations` | two values below ℓ | (⌊24ℓ/32⌋, ⌊9ℓ/32⌋) |
/// | `constant` | fits ℓ bits | the top ℓ bits of 0x9e3779b97f4a7c15, with the low ⌊ℓ/4⌋ cleared |
/// | `design` | `paper`, `compact` or `shallow` | `paper` |
/// | `block`, with `shallow` only | 1 to ℓ | ⌊ℓ/4⌋, at least 1 |
/// | `minimize`, not with `paper` | `gates`, `depth`, `toffoli_depth` or `t` | `gates` |
/// | `inverse` | `true` undoes the permutation, with the input at the labels | `false` |
/// | `swaps` | `true` adds two layers of swaps, or six of CX, that make the labels the identity | `false` |
/// | `layers` | `true` puts the gates in time order, for `layer(n)` | `false` |
/// | `basis`, with the feature `clifford-t` | `textbook`, `folded`, `measured`, or `toffoli` as operations | none |
/// | `scratch`, the most wires that `compact` adds | 1 to 65,535, in Toffolis or `measured` | 0; ℓ in `measured` |
///
/// [`Design`](crate::Design) and [`Minimize`](crate::Minimize) explain their values.
///
/// The defaults for other word lengths are this project's convention. Such variants are research
/// objects with no security claim. A variant above 400,000 operations or 65,536 wires is refused.
#[macro_export]
macro_rules! gimli_circuit {
    ($($input:tt)*) => {
        $crate::__private::expand_circuit! { $crate; $($input)* }
    };
}
