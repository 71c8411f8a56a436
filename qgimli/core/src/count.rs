//! Counts operations and depths, without an allocator.

use crate::{Error, Op, Resources};

/// The longest paths that end on a wire or a feedback bit.
#[doc(hidden)]
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Paths {
    pub gates: u32,
    pub toffolis: u32,
    pub t_gates: u32,
    pub measurements: u32,
}

impl Paths {
    #[inline]
    pub fn join(&mut self, other: Self) {
        self.gates = self.gates.max(other.gates);
        self.toffolis = self.toffolis.max(other.toffolis);
        self.t_gates = self.t_gates.max(other.t_gates);
        self.measurements = self.measurements.max(other.measurements);
    }

    /// Adds `op` after the paths on its wires and on its feedback bit, and returns those that end with it.
    #[inline(always)]
    pub fn extend(op: Op, on_wire: &mut [Self], on_bit: Option<&mut Self>) -> Self {
        // Branches on the number of wires are unpredictable, so the first stands in for any missing.
        let ([a, b, c], length) = op.wire_array();
        let wires = [a, if length > 1 { b } else { a }, if length > 2 { c } else { a }];
        // A feedback bit orders its operations as a wire does, also when it is reused.
        let mut paths = on_bit.as_deref().copied().unwrap_or_default();
        for wire in wires {
            paths.join(on_wire[wire as usize]);
        }
        paths.gates += 1;
        let op = op.unconditional();
        paths.toffolis += u32::from(matches!(op, Op::Ccx(..) | Op::Ccz(..)));
        paths.t_gates += u32::from(matches!(op, Op::T(_) | Op::Tdg(_)));
        paths.measurements += u32::from(matches!(op, Op::Measure { .. } | Op::Readout { .. }));
        for wire in wires {
            on_wire[wire as usize] = paths;
        }
        if let Some(on_bit) = on_bit {
            *on_bit = paths;
        }
        paths
    }
}

impl Resources {
    /// Counts any gates or operations on `QUBITS` wires and `BITS` feedback bits. It takes 16 bytes of
    /// stack for each of those.
    ///
    /// ```
    /// # use qgimli_core::{Gate, Resources};
    /// let gates = [Gate::X { target: 0 }, Gate::X { target: 1 }, Gate::Cx { control: 0, target: 1 }];
    /// assert_eq!(Resources::of::<2, 0>(gates)?.depth, 2);
    /// # Ok::<(), qgimli_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if an operation names a wire or a bit beyond those.
    pub fn of<const QUBITS: usize, const BITS: usize>(
        ops: impl IntoIterator<Item: Into<Op>>,
    ) -> Result<Self, Error> {
        let mut total = Self { qubits: QUBITS, ..Self::default() };
        let mut on_wire = [Paths::default(); QUBITS];
        let mut on_bit = [Paths::default(); BITS];
        for op in ops.into_iter().map(Into::into) {
            let bit = op.feedback_bit().map(|bit| usize::try_from(bit).unwrap_or(usize::MAX));
            if op.wires().any(|wire| usize::from(wire) >= QUBITS)
                || bit.is_some_and(|bit| bit >= BITS)
            {
                return Err(Error::OutOfRange { op, qubits: QUBITS, bits: BITS });
            }
            total.add(op, Paths::extend(op, &mut on_wire, bit.map(|bit| &mut on_bit[bit])));
        }
        Ok(total)
    }

    /// Counts one more operation, with the longest paths that end with it.
    #[doc(hidden)]
    #[inline]
    pub fn add(&mut self, op: Op, paths: Paths) {
        self.depth = self.depth.max(paths.gates as usize);
        self.toffoli_depth = self.toffoli_depth.max(paths.toffolis as usize);
        self.t_depth = self.t_depth.max(paths.t_gates as usize);
        self.measurement_depth = self.measurement_depth.max(paths.measurements as usize);
        self.gates += 1;
        *match op.unconditional() {
            Op::X(_) => &mut self.x,
            Op::Cx(..) => &mut self.cx,
            Op::Ccx(..) | Op::Ccz(..) => &mut self.ccx,
            Op::Swap(..) => &mut self.swap,
            Op::H(_) => &mut self.h,
            Op::S(_) | Op::Sdg(_) => &mut self.s,
            Op::T(_) | Op::Tdg(_) => &mut self.t,
            Op::Z(_) => &mut self.z,
            Op::Y(_) => &mut self.y,
            Op::Cz(..) => &mut self.cz,
            Op::Measure { .. } | Op::Readout { .. } => &mut self.measure,
            Op::Reset(_) => &mut self.reset,
            Op::CzIf { .. } | Op::If(_) => unreachable!("the condition is off"),
        } += 1;
    }
}
