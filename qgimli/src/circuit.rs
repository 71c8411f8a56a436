//! A variant as a value: its tables and its generated code.

use core::fmt;

use qgimli_core::Wiring;
use qgimli_core::export::{End, Role};

use crate::pieces::Pieces;
use crate::simd::Path;
use crate::{Error, Gate, Lane, Parameters, Resources, Textbook, Wire, Word, textbook};

/// One variant's circuit, from [`gimli_circuit!`](crate::gimli_circuit). `W` holds a state word.
///
/// Input is never cut to fit. A wire slice of the wrong length, or a word with a bit above the
/// word length, is an [`Error`]; the three methods that return no `Result` panic with it, and
/// each has a `try_` form.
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
pub struct Circuit<W> {
    pub(crate) tables: &'static Tables,
    code: Code<W>,
}

#[doc(hidden)]
pub struct Tables {
    pub parameters: Parameters,
    /// The last of the wires, which are clean at both ends.
    pub scratch: usize,
    pub gates: &'static [Gate],
    pub labels: &'static [Wire],
    pub resources: Resources,
    pub textbook_resources: Resources,
    pub pieces: Pieces,
}

impl Tables {
    #[inline]
    pub const fn wiring(&self) -> Wiring<'_> {
        Wiring { parameters: &self.parameters, qubits: self.resources.qubits, labels: self.labels }
    }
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

// Everything is inlined so that the linker can drop the tables or code that a program never uses.
impl<W: Word> Circuit<W> {
    #[doc(hidden)]
    pub const fn from_parts(tables: &'static Tables, code: Code<W>) -> Self {
        Self { tables, code }
    }

    /// The macro's arguments, with the defaults filled in.
    #[inline]
    pub const fn parameters(&self) -> Parameters {
        self.tables.parameters
    }

    /// The gates, in order.
    #[inline]
    pub const fn gates(&self) -> &'static [Gate] {
        self.tables.gates
    }

    /// `labels()[n]` is the wire of output bit `n`, whose input is on wire `n`. An inverse has
    /// it the other way round.
    #[inline]
    pub const fn labels(&self) -> &'static [Wire] {
        self.tables.labels
    }

    /// The number of wires: the state's, then any ancillas.
    #[inline]
    pub const fn qubits(&self) -> usize {
        self.tables.resources.qubits
    }

    /// The counts and depths of [`Self::gates`].
    #[inline]
    pub const fn resources(&self) -> Resources {
        self.tables.resources
    }

    /// The gates in Clifford+T, with seven T per Toffoli.
    #[inline]
    pub fn textbook(&self) -> Textbook<'static> {
        textbook(self.gates())
    }

    /// The counts and depths of [`Self::textbook`].
    #[inline]
    pub const fn textbook_resources(&self) -> Resources {
        self.tables.textbook_resources
    }

    /// What `wire` holds at one end; `None` if there is no such wire. Only `shallow` has
    /// ancillas: they start clean, and it leaves wires dirty for its inverse to clear.
    pub const fn role(&self, end: End, wire: Wire) -> Option<Role> {
        if wire as usize >= self.qubits() {
            return None;
        }
        if wire as usize >= self.qubits() - self.tables.scratch {
            return Some(Role::Clean);
        }
        let mut labels = self.labels();
        if matches!(end, End::Input) != self.parameters().inverse() {
            return Some(if (wire as usize) < labels.len() { Role::State } else { Role::Clean });
        }
        while let [label, later @ ..] = labels {
            if *label == wire {
                return Some(Role::State);
            }
            labels = later;
        }
        Some(Role::Dirty)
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
        self.tables.wiring().check_states(&[*state]).map(|()| (self.code.permute)(state))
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
        self.tables.wiring().check_states(&[*state]).map(|()| (self.code.permute_inverse)(state))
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
        let parameters = &self.tables.parameters;
        self.tables.wiring().check_states(states)?;
        let on_vectors =
            |states| parameters.word() == 32 && Path::best().permute_variant(parameters, states);
        if is_backwards {
            Path::best().unpermute_many(parameters, states);
        } else if !W::as_u32(states).is_some_and(on_vectors) {
            states.iter_mut().for_each(one);
        }
        Ok(())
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
        self.tables.wiring().check_wires(wires.len()).map(|()| (self.code.evaluate)(wires))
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
        self.tables.wiring().load(states, wires)
    }

    /// Reads state `n` from bit `n` of the output wires.
    ///
    /// # Errors
    ///
    /// [`Error::WireCount`], or [`Error::TooManyStates`] for more states than `L` has bits.
    #[inline]
    pub fn store<L: Lane>(&self, wires: &[L], states: &mut [[W; 12]]) -> Result<(), Error> {
        self.tables.wiring().store(wires, states)
    }
}

impl<W> fmt::Debug for Circuit<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "gimli_circuit!({})", self.tables.parameters)
    }
}

#[inline]
#[track_caller]
fn or_panic(result: Result<(), Error>) {
    if let Err(error) = result {
        panic!("{error}");
    }
}
