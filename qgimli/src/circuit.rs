//! A variant as a value: its netlist and its generated code.

use core::fmt;

use qgimli_core::export::{End, ExportError, Format, Role};

use crate::{Basis, Error, Gate, Lane, Netlist, Parameters, Resources, Textbook, Wire, Word, many};

/// One variant's circuit, from [`gimli_circuit!`](crate::gimli_circuit). `W` holds a state word.
///
/// Input is never cut to fit. A wire slice of the wrong length, or a word with a bit above the
/// word length, is an [`Error`]; the three methods that return no `Result` panic with it, and
/// each has a `try_` form.
///
/// It points to all of the variant's code, which any call at run time links in a build without
/// optimisation. Where size matters, take its [`Netlist`] in a `const`.
///
/// ```
/// const ODD: qgimli::Circuit<u8> = qgimli::gimli_circuit!(rounds = 2, word = 5);
///
/// let mut states = [[31; 12]; 64];
/// ODD.evaluate_many(&mut states)?;
/// ODD.permute_inverse(&mut states[0]);
/// assert_eq!(states[0], [31; 12]);
/// assert!(ODD.try_permute(&mut [32; 12]).is_err());
/// # Ok::<(), qgimli::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Circuit<W = u32> {
    netlist: Netlist,
    code: Code<W>,
}

#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Code<W> {
    pub permute: fn(&mut [W; 12]),
    pub permute_inverse: fn(&mut [W; 12]),
    pub evaluate: fn(&mut [u64]),
    pub evaluate_many: fn(&mut [[W; 12]]) -> Result<(), Error>,
}

#[doc(hidden)]
#[inline]
pub fn as_array<const N: usize>(wires: &mut [u64]) -> &mut [u64; N] {
    wires.try_into().expect("`Circuit` has checked the length")
}

/// Methods that are those of the netlist. `Deref` would not work in const context.
macro_rules! of_the_netlist {
    ($([$($const:ident)?] $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)+) => {$(
        #[doc = concat!("See [`Netlist::", stringify!($name), "`].")]
        #[inline(always)]
        pub $($const)? fn $name(&self, $($argument: $type),*) -> $result {
            self.netlist().$name($($argument),*)
        }
    )+};
}

// Everything is inlined so that the linker can drop the tables or code that a program never uses.
impl<W: Word> Circuit<W> {
    #[doc(hidden)]
    pub const fn from_parts(netlist: Netlist, code: Code<W>) -> Self {
        Self { netlist, code }
    }

    /// The tables without the code.
    #[inline(always)]
    pub const fn netlist(&self) -> Netlist {
        self.netlist
    }

    of_the_netlist! {
        [const] parameters() -> Parameters;
        [const] basis() -> Basis;
        [const] layer(n: usize) -> Option<&'static [Gate]>;
        [const] label_after(rounds: usize, bit: usize) -> Option<Wire>;
        [const] gates() -> &'static [Gate];
        [const] labels() -> &'static [Wire];
        [const] qubits() -> usize;
        [const] resources() -> Resources;
        [const] role(end: End, wire: Wire) -> Option<Role>;
        [] textbook() -> Textbook<'static>;
        [const] textbook_resources() -> Resources;
        [const] round(round: usize) -> Option<&'static [Gate]>;
        [const] sp_box(round: usize, column: usize) -> Option<&'static [Gate]>;
        [const] t_k(round: usize, column: usize, k: usize) -> Option<&'static [Gate]>;
        [] export(format: Format, out: &mut dyn fmt::Write) -> Result<(), ExportError>;
        [] export_textbook(format: Format, out: &mut dyn fmt::Write) -> Result<(), ExportError>;
    }

    /// Computes on words what the gates compute, so the inverse permutation if `inverse = true`.
    ///
    /// # Panics
    ///
    /// If [`Self::try_permute`] would fail.
    #[inline]
    #[track_caller]
    pub fn permute(&self, state: &mut [W; 12]) {
        or_panic(self.try_permute(state));
    }

    /// [`Self::permute`] without a panic.
    ///
    /// # Errors
    ///
    /// [`Error::WordTooWide`].
    #[inline]
    pub fn try_permute(&self, state: &mut [W; 12]) -> Result<(), Error> {
        self.netlist.wiring().check_states(&[*state]).map(|()| (self.code.permute)(state))
    }

    /// Undoes [`Self::permute`].
    ///
    /// # Panics
    ///
    /// If [`Self::try_permute_inverse`] would fail.
    #[inline]
    #[track_caller]
    pub fn permute_inverse(&self, state: &mut [W; 12]) {
        or_panic(self.try_permute_inverse(state));
    }

    /// [`Self::permute_inverse`] without a panic.
    ///
    /// # Errors
    ///
    /// [`Error::WordTooWide`].
    #[inline]
    pub fn try_permute_inverse(&self, state: &mut [W; 12]) -> Result<(), Error> {
        self.netlist.wiring().check_states(&[*state]).map(|()| (self.code.permute_inverse)(state))
    }

    /// [`Self::permute`] on each state. Gimli's own direction takes the vector paths if words
    /// have 32 bits, and the other direction is bit-sliced.
    ///
    /// ```
    /// const REDUCED: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rounds = 6, start = 24);
    ///
    /// let mut states = [[7; 12]; 1_000];
    /// REDUCED.permute_many(&mut states)?;
    /// REDUCED.permute_inverse_many(&mut states)?;
    /// assert_eq!(states[999], [7; 12]);
    /// # Ok::<(), qgimli::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::WordTooWide`].
    #[inline]
    pub fn permute_many(&self, states: &mut [[W; 12]]) -> Result<(), Error> {
        self.many(self.parameters().inverse(), self.code.permute, states)
    }

    /// Undoes [`Self::permute_many`].
    ///
    /// # Errors
    ///
    /// [`Error::WordTooWide`].
    #[inline]
    pub fn permute_inverse_many(&self, states: &mut [[W; 12]]) -> Result<(), Error> {
        self.many(!self.parameters().inverse(), self.code.permute_inverse, states)
    }

    /// `one` does the same for a single state.
    #[inline(always)]
    fn many(
        &self,
        is_backwards: bool,
        one: fn(&mut [W; 12]),
        states: &mut [[W; 12]],
    ) -> Result<(), Error> {
        let parameters = &self.netlist.tables.parameters;
        if is_backwards {
            many::backwards(parameters, states)
        } else {
            many::forwards(parameters, one, states)
        }
    }

    /// Applies the gates to 64 states, one per bit of a wire, with one statement per gate.
    ///
    /// # Panics
    ///
    /// If [`Self::try_evaluate`] would fail.
    #[inline]
    #[track_caller]
    pub fn evaluate(&self, wires: &mut [u64]) {
        or_panic(self.try_evaluate(wires));
    }

    /// [`Self::evaluate`] without a panic.
    ///
    /// # Errors
    ///
    /// [`Error::WireCount`] unless there are exactly [`Self::qubits`] wires.
    #[inline]
    pub fn try_evaluate(&self, wires: &mut [u64]) -> Result<(), Error> {
        self.netlist.wiring().check_wires(wires.len()).map(|()| (self.code.evaluate)(wires))
    }

    /// Sends any number of states through the gates, 64 at a time, with the labels applied.
    ///
    /// # Errors
    ///
    /// [`Error::WordTooWide`], or [`Error::NeedsAncillas`] for the inverse of a `shallow` circuit.
    #[inline]
    pub fn evaluate_many(&self, states: &mut [[W; 12]]) -> Result<(), Error> {
        (self.code.evaluate_many)(states)
    }

    /// Puts state `n` on bit `n` of the input wires, and clears all other bits and the ancillas.
    ///
    /// # Errors
    ///
    /// As for [`Self::evaluate_many`] and [`Self::store`].
    #[inline]
    pub fn load<L: Lane>(&self, states: &[[W; 12]], wires: &mut [L]) -> Result<(), Error> {
        self.netlist.wiring().load(states, wires)
    }

    /// Reads state `n` from bit `n` of the output wires, once the whole circuit has run. After only some
    /// rounds, the state is where [`Netlist::label_after`] says.
    ///
    /// # Errors
    ///
    /// [`Error::WireCount`], or [`Error::TooManyStates`] for more states than `L` has bits.
    #[inline]
    pub fn store<L: Lane>(&self, wires: &[L], states: &mut [[W; 12]]) -> Result<(), Error> {
        self.netlist.wiring().store(wires, states)
    }
}

/// Circuits are equal if they have the same arguments.
impl<W> PartialEq for Circuit<W> {
    fn eq(&self, other: &Self) -> bool {
        self.netlist == other.netlist
    }
}

impl<W> Eq for Circuit<W> {}

impl<W> fmt::Debug for Circuit<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.netlist.fmt(f)
    }
}

#[inline]
#[track_caller]
fn or_panic(result: Result<(), Error>) {
    if let Err(error) = result {
        panic!("{error}");
    }
}
