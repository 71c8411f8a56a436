//! A circuit's tables, with no code.

use core::fmt;

use qgimli_core::export::{End, Role};
use qgimli_core::{Basis, Wiring};

use crate::{Error, Gate, Lane, Parameters, Resources, Textbook, Wire, Word, textbook};

/// A circuit as data: its gates, labels and figures. It holds no function pointer, so a program
/// that uses one links no evaluator, in any profile.
///
/// [`Circuit::netlist`](crate::Circuit::netlist) gives one of [`Gate`]s, and
/// [`gimli_circuit!`](crate::gimli_circuit) with `basis` one of [`Op`](crate::Op)s.
///
/// ```
/// use qgimli::{GIMLI, Netlist, gimli_circuit};
///
/// static MENU: [Netlist; 2] = [GIMLI.netlist(), gimli_circuit!(rounds = 2, word = 8).netlist()];
/// assert_eq!(MENU.map(|netlist| netlist.qubits()), [384, 96]);
/// ```
#[derive(Clone, Copy)]
pub struct Netlist<G: 'static = Gate> {
    pub(crate) tables: &'static Tables<G>,
}

#[doc(hidden)]
pub struct Tables<G: 'static> {
    pub parameters: Parameters,
    pub basis: Basis,
    /// The last of the wires, which are clean at both ends.
    pub scratch: usize,
    pub gates: &'static [G],
    pub labels: &'static [Wire],
    pub resources: Resources,
    /// For operations, the same as `resources`.
    pub textbook_resources: Resources,
    /// Where the paper's rounds start among the forward gates, and where its bits start within an
    /// SP-box. Each list ends with an end, or is empty if there are no such pieces.
    pub pieces: [&'static [usize]; 2],
    /// Where each layer ends; empty unless the gates are in time order.
    pub layer_ends: &'static [u32],
}

impl<G> Netlist<G> {
    #[doc(hidden)]
    pub const fn from_tables(tables: &'static Tables<G>) -> Self {
        Self { tables }
    }

    /// The macro's arguments, with the defaults filled in.
    #[inline]
    pub const fn parameters(&self) -> Parameters {
        self.tables.parameters
    }

    /// The gate set: the macro's `basis`, or [`Basis::Toffoli`] without one.
    #[inline]
    pub const fn basis(&self) -> Basis {
        self.tables.basis
    }

    /// The gates, in an order in which they can run. That is the order of time only with `layers = true`.
    #[inline]
    pub const fn gates(&self) -> &'static [G] {
        self.tables.gates
    }

    /// The gates of one layer, counted from 0. No two of them share a wire or a feedback bit, so they can
    /// run at once. `None` from the depth on, and unless the macro was given `layers = true`.
    ///
    /// ```
    /// const TIMED: qgimli::Circuit<u8> = qgimli::gimli_circuit!(rounds = 2, word = 8, layers = true);
    ///
    /// let layers = (0..).map_while(|n| TIMED.layer(n));
    /// assert_eq!(layers.count(), TIMED.resources().depth);
    /// ```
    pub const fn layer(&self, n: usize) -> Option<&'static [G]> {
        let Some((earlier, [end, ..])) = self.tables.layer_ends.split_at_checked(n) else {
            return None;
        };
        let start = if let [.., start] = earlier { *start } else { 0 };
        let Some((so_far, _)) = self.gates().split_at_checked(*end as usize) else { return None };
        let Some((_, layer)) = so_far.split_at_checked(start as usize) else { return None };
        Some(layer)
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

    /// What `wire` holds at one end; `None` if there is no such wire. Ancillas start clean.
    /// `shallow` leaves wires dirty for its inverse to clear.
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

    /// Puts state `n` on bit `n` of the input wires, and clears all other bits and the ancillas.
    ///
    /// # Errors
    ///
    /// As for [`Circuit::load`](crate::Circuit::load), or [`Error::WordTypeTooSmall`].
    #[inline]
    pub fn load<W: Word, L: Lane>(&self, states: &[[W; 12]], wires: &mut [L]) -> Result<(), Error> {
        self.wiring().check_word_type::<W>()?;
        self.wiring().load(states, wires)
    }

    /// Reads state `n` from bit `n` of the output wires, once the whole circuit has run. After only some
    /// rounds, the state is where [`Netlist::label_after`] says.
    ///
    /// # Errors
    ///
    /// As for [`Circuit::store`](crate::Circuit::store), or [`Error::WordTypeTooSmall`].
    #[inline]
    pub fn store<W: Word, L: Lane>(
        &self,
        wires: &[L],
        states: &mut [[W; 12]],
    ) -> Result<(), Error> {
        self.wiring().check_word_type::<W>()?;
        self.wiring().store(wires, states)
    }

    #[inline]
    pub(crate) const fn wiring(&self) -> Wiring<'static> {
        Wiring { parameters: &self.tables.parameters, qubits: self.qubits(), labels: self.labels() }
    }
}

impl Netlist {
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
}

/// Netlists are equal if they have the same arguments, which fix all their tables.
impl<G> PartialEq for Netlist<G> {
    fn eq(&self, other: &Self) -> bool {
        let arguments =
            |netlist: &Self| (netlist.parameters(), netlist.basis(), netlist.layer(0).is_some());
        arguments(self) == arguments(other)
    }
}

impl<G> Eq for Netlist<G> {}

impl<G> fmt::Debug for Netlist<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "gimli_circuit!({}", self.parameters())?;
        if self.basis() != Basis::Toffoli {
            write!(f, ", basis = {}", self.basis())?;
        }
        f.write_str(if self.layer(0).is_some() { ", layers = true)" } else { ")" })
    }
}
