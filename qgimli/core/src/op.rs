//! Operations of a circuit in any basis.

use core::fmt::{self, Write};

use crate::{Wire, Wires};

/// One operation of a quantum circuit. Controls come before the target.
///
/// ```
/// # use qgimli_core::Op;
/// assert_eq!(format!("[{:>9}] [{:*^7}]", Op::Cx(3, 4), Op::T(4)), "[  cx 3, 4] [**t 4**]");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// NOT.
    X(Wire),
    /// Controlled NOT.
    Cx(Wire, Wire),
    /// Toffoli.
    Ccx(Wire, Wire, Wire),
    /// Exchanges two wires.
    Swap(Wire, Wire),
    /// Hadamard.
    H(Wire),
    /// The phase i on |1⟩.
    S(Wire),
    /// The inverse of S.
    Sdg(Wire),
    /// The phase e^(iπ/4) on |1⟩.
    T(Wire),
    /// The inverse of T.
    Tdg(Wire),
    /// Measures a wire for feedback. A circuit numbers these bits from 0, and may reuse one.
    Measure {
        /// The wire that is measured.
        wire: Wire,
        /// The feedback bit that takes the outcome.
        bit: u32,
    },
    /// Controlled Z, applied only if the latest [`Op::Measure`] into its bit gave 1.
    CzIf {
        /// The feedback bit that decides.
        bit: u32,
        /// The two wires; CZ is symmetric in them.
        wires: [Wire; 2],
    },
    /// Returns a measured wire to |0⟩.
    Reset(Wire),
    /// Measures a wire into the circuit's result.
    Readout {
        /// The wire that is measured.
        wire: Wire,
        /// The bit of the result that takes the outcome.
        bit: u32,
    },
    /// The sign −1 on |1⟩.
    Z(Wire),
    /// The sign −1 on |11⟩.
    Cz(Wire, Wire),
    /// Pauli Y. Only a circuit that was read has this or [`Op::Ccz`].
    Y(Wire),
    /// The sign −1 on |111⟩. It counts as a Toffoli.
    Ccz(Wire, Wire, Wire),
    /// Any other gate under feedback; see [`Op::condition`] and [`Op::unconditional`].
    If(Conditional),
}

/// A gate together with the feedback bit that decides on it.
///
/// ```
/// # use qgimli_core::Op;
/// let repair = Op::Z(5).when(0, true).unwrap();
/// assert!(matches!(repair, Op::If(_)));
/// assert_eq!((repair.condition(), repair.unconditional()), (Some((0, true)), Op::Z(5)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Conditional {
    bit: u32,
    wires: [Wire; 3],
    /// An index into [`Op::gates_on`], which keeps an `Op` at twelve bytes.
    gate: u8,
    value: bool,
}

/// For the macro, which writes operations as constants.
#[doc(hidden)]
impl Conditional {
    pub const fn parts(self) -> (u32, [Wire; 3], u8, bool) {
        (self.bit, self.wires, self.gate, self.value)
    }

    pub const fn from_parts((bit, wires, gate, value): (u32, [Wire; 3], u8, bool)) -> Self {
        Self { bit, wires, gate, value }
    }
}

impl Conditional {
    /// The remainder changes nothing, but leaves no path to a panic.
    #[inline]
    const fn index(self) -> usize {
        self.gate as usize % WIRES_OF_GATES.len()
    }
}

impl Op {
    const fn gates_on([a, b, c]: [Wire; 3]) -> [Self; 13] {
        use Op::{Ccx, Ccz, Cx, Cz, H, S, Sdg, Swap, T, Tdg, X, Y, Z};
        [
            X(a),
            Cx(a, b),
            Ccx(a, b, c),
            H(a),
            T(a),
            Tdg(a),
            S(a),
            Sdg(a),
            Z(a),
            Y(a),
            Cz(a, b),
            Ccz(a, b, c),
            Swap(a, b),
        ]
    }

    /// The unitary gate with this [name](Self::name), on wires 0, 1 and 2 as far as it needs them.
    pub fn named(name: &str) -> Option<Self> {
        Self::gates_on([0, 1, 2]).into_iter().find(|gate| gate.name() == name)
    }

    /// This gate, applied only if the feedback bit has this value; `None` unless it is unitary.
    pub fn when(self, bit: u32, value: bool) -> Option<Self> {
        if let (Self::Cz(a, b), true) = (self, value) {
            return Some(Self::CzIf { bit, wires: [a, b] });
        }
        let wires = self.wire_array().0;
        let gate = Self::gates_on(wires).iter().position(|&gate| gate == self)? as u8;
        Some(Self::If(Conditional { bit, wires, gate, value }))
    }

    /// The feedback bit that decides on the operation, and the value that it must have.
    #[inline]
    pub const fn condition(self) -> Option<(u32, bool)> {
        match self {
            Self::CzIf { bit, .. } => Some((bit, true)),
            Self::If(Conditional { bit, value, .. }) => Some((bit, value)),
            _ => None,
        }
    }

    /// The operation without its condition.
    #[inline]
    pub const fn unconditional(self) -> Self {
        match self {
            Self::CzIf { wires: [a, b], .. } => Self::Cz(a, b),
            Self::If(gate) => Self::gates_on(gate.wires)[gate.index()],
            _ => self,
        }
    }

    /// The operation's name in OpenQASM, such as `cx` or `tdg`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::X(_) => "x",
            Self::Cx(..) => "cx",
            Self::Ccx(..) => "ccx",
            Self::Swap(..) => "swap",
            Self::H(_) => "h",
            Self::S(_) => "s",
            Self::Sdg(_) => "sdg",
            Self::T(_) => "t",
            Self::Tdg(_) => "tdg",
            Self::Measure { .. } | Self::Readout { .. } => "measure",
            Self::Z(_) => "z",
            Self::Cz(..) | Self::CzIf { .. } => "cz",
            Self::Reset(_) => "reset",
            Self::Y(_) => "y",
            Self::Ccz(..) => "ccz",
            Self::If(_) => self.unconditional().name(),
        }
    }

    /// The operation's wires, controls first.
    #[inline]
    pub const fn wires(self) -> Wires {
        let (wires, count) = self.wire_array();
        Wires { wires, count }
    }

    /// The wires and how many of the three count. Unoptimised builds, such as the macro's, run
    /// this several times faster than the iterator.
    #[doc(hidden)]
    #[inline]
    pub const fn wire_array(self) -> ([Wire; 3], usize) {
        match self {
            Self::If(gate) => (gate.wires, WIRES_OF_GATES[gate.index()]),
            Self::Ccx(a, b, c) | Self::Ccz(a, b, c) => ([a, b, c], 3),
            Self::Cx(a, b)
            | Self::Cz(a, b)
            | Self::Swap(a, b)
            | Self::CzIf { wires: [a, b], .. } => ([a, b, 0], 2),
            Self::X(a)
            | Self::Y(a)
            | Self::Z(a)
            | Self::H(a)
            | Self::S(a)
            | Self::Sdg(a)
            | Self::T(a)
            | Self::Tdg(a)
            | Self::Reset(a)
            | Self::Measure { wire: a, .. }
            | Self::Readout { wire: a, .. } => ([a, 0, 0], 1),
        }
    }

    /// The same operation with each wire `w` replaced by `rename(w)`.
    #[must_use]
    pub fn map_wires(self, mut rename: impl FnMut(Wire) -> Wire) -> Self {
        let (mut wires, count) = self.wire_array();
        wires[..count].iter_mut().for_each(|wire| *wire = rename(*wire));
        self.on(wires)
    }

    /// The same operation with each wire `n` replaced by `wires[n]`, in const context too.
    /// Feedback bits keep their numbers.
    ///
    /// ```
    /// # use qgimli_core::Op;
    /// const MOVED: Op = Op::CzIf { bit: 1, wires: [0, 2] }.relabel(&[7, 8, 9]);
    /// assert_eq!(MOVED, Op::CzIf { bit: 1, wires: [7, 9] });
    /// ```
    ///
    /// # Panics
    ///
    /// If the operation names a wire that has no entry.
    #[must_use]
    #[track_caller]
    pub const fn relabel(self, wires: &[Wire]) -> Self {
        let (mut own, mut count) = self.wire_array();
        while count > 0 {
            count -= 1;
            own[count] = relabelled(wires, own[count]);
        }
        self.on(own)
    }

    #[inline]
    const fn on(mut self, new: [Wire; 3]) -> Self {
        match &mut self {
            Self::If(gate) => gate.wires = new,
            Self::Ccx(a, b, c) | Self::Ccz(a, b, c) => [*a, *b, *c] = new,
            Self::Cx(a, b)
            | Self::Cz(a, b)
            | Self::Swap(a, b)
            | Self::CzIf { wires: [a, b], .. } => [*a, *b, _] = new,
            Self::X(a)
            | Self::Y(a)
            | Self::Z(a)
            | Self::H(a)
            | Self::S(a)
            | Self::Sdg(a)
            | Self::T(a)
            | Self::Tdg(a)
            | Self::Reset(a)
            | Self::Measure { wire: a, .. }
            | Self::Readout { wire: a, .. } => *a = new[0],
        }
        self
    }

    /// The feedback bit that the operation writes or waits for.
    #[inline]
    pub const fn feedback_bit(self) -> Option<u32> {
        match self {
            Self::Measure { bit, .. }
            | Self::CzIf { bit, .. }
            | Self::If(Conditional { bit, .. }) => Some(bit),
            _ => None,
        }
    }

    /// The inverse operation; `None` for measurement, feedback and reset.
    pub const fn inverse(self) -> Option<Self> {
        match self {
            Self::S(wire) => Some(Self::Sdg(wire)),
            Self::Sdg(wire) => Some(Self::S(wire)),
            Self::T(wire) => Some(Self::Tdg(wire)),
            Self::Tdg(wire) => Some(Self::T(wire)),
            Self::Measure { .. }
            | Self::CzIf { .. }
            | Self::Reset(_)
            | Self::Readout { .. }
            | Self::If(_) => None,
            _ => Some(self),
        }
    }
}

#[track_caller]
pub(crate) const fn relabelled(wires: &[Wire], old: Wire) -> Wire {
    assert!((old as usize) < wires.len(), "a gate names a wire beyond the list of new wires");
    wires[old as usize]
}

const WIRES_OF_GATES: [usize; 13] = [1, 2, 3, 1, 1, 1, 1, 1, 1, 1, 2, 3, 2];
const _: () = assert!(size_of::<Op>() == 12);

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut length = Length(0);
        self.write(&mut length)?;
        let gap = f.width().unwrap_or(0).saturating_sub(length.0);
        let before = match f.align() {
            Some(fmt::Alignment::Right) => gap,
            Some(fmt::Alignment::Center) => gap / 2,
            _ => 0,
        };
        (0..before).try_for_each(|_| f.write_char(f.fill()))?;
        self.write(f)?;
        (before..gap).try_for_each(|_| f.write_char(f.fill()))
    }
}

/// Counts what is written, since padding must be known first.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

impl Op {
    fn write(&self, f: &mut dyn Write) -> fmt::Result {
        if let Some((bit, value)) = self.condition() {
            write!(f, "{} m{bit}: ", if value { "if" } else { "unless" })?;
        }
        f.write_str(self.name())?;
        for (position, wire) in self.wires().enumerate() {
            write!(f, "{} {wire}", if position == 0 { "" } else { "," })?;
        }
        match self {
            Self::Measure { bit, .. } => write!(f, " -> m{bit}"),
            Self::Readout { bit, .. } => write!(f, " -> out[{bit}]"),
            _ => Ok(()),
        }
    }
}
