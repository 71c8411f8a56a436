//! Reversible gates.

use core::fmt;

use crate::op::relabelled;
use crate::{Error, Op, Wire, Wires};

/// A classical reversible gate. Each is its own inverse.
///
/// ```
/// # use qgimli_core::Gate;
/// let toffoli = Gate::Ccx { controls: [3, 4], target: 0 };
/// assert_eq!(toffoli.to_string(), "ccx 3, 4, 0");
/// assert_eq!(format!("{toffoli:12}|"), "ccx 3, 4, 0 |");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    /// NOT.
    X {
        /// The wire that flips.
        target: Wire,
    },
    /// Controlled NOT.
    Cx {
        /// The wire that is read.
        control: Wire,
        /// The wire that flips if the control is 1.
        target: Wire,
    },
    /// Toffoli.
    Ccx {
        /// The wires that are read.
        controls: [Wire; 2],
        /// The wire that flips if both controls are 1.
        target: Wire,
    },
    /// Exchanges two wires. It occurs only in the layer that `swaps = true` adds.
    Swap(Wire, Wire),
}

const _: () = assert!(size_of::<Gate>() <= 8);

impl Gate {
    /// The gate's wires, controls first.
    #[inline]
    pub const fn wires(self) -> Wires {
        self.as_op().wires()
    }

    #[inline]
    const fn as_op(self) -> Op {
        match self {
            Self::X { target } => Op::X(target),
            Self::Cx { control, target } => Op::Cx(control, target),
            Self::Ccx { controls: [a, b], target } => Op::Ccx(a, b, target),
            Self::Swap(a, b) => Op::Swap(a, b),
        }
    }

    /// The same gate with each wire `n` replaced by `wires[n]`, in const context too.
    ///
    /// ```
    /// # use qgimli_core::Gate;
    /// const MOVED: Gate = Gate::Cx { control: 0, target: 2 }.relabel(&[7, 8, 9]);
    /// assert_eq!(MOVED, Gate::Cx { control: 7, target: 9 });
    /// ```
    ///
    /// # Panics
    ///
    /// If the gate names a wire that has no entry.
    #[must_use]
    #[track_caller]
    pub const fn relabel(self, wires: &[Wire]) -> Self {
        match self {
            Self::X { target } => Self::X { target: relabelled(wires, target) },
            Self::Cx { control, target } => {
                Self::Cx { control: relabelled(wires, control), target: relabelled(wires, target) }
            }
            Self::Ccx { controls: [a, b], target } => Self::Ccx {
                controls: [relabelled(wires, a), relabelled(wires, b)],
                target: relabelled(wires, target),
            },
            Self::Swap(a, b) => Self::Swap(relabelled(wires, a), relabelled(wires, b)),
        }
    }

    /// The same gate with each wire `w` replaced by `rename(w)`.
    #[must_use]
    pub fn map_wires(self, mut rename: impl FnMut(Wire) -> Wire) -> Self {
        match self {
            Self::X { target } => Self::X { target: rename(target) },
            Self::Cx { control, target } => {
                Self::Cx { control: rename(control), target: rename(target) }
            }
            Self::Ccx { controls: [a, b], target } => {
                Self::Ccx { controls: [rename(a), rename(b)], target: rename(target) }
            }
            Self::Swap(a, b) => Self::Swap(rename(a), rename(b)),
        }
    }
}

impl From<Gate> for Op {
    #[inline]
    fn from(gate: Gate) -> Self {
        gate.as_op()
    }
}

/// ```
/// # use qgimli_core::{Gate, Op};
/// assert_eq!(Gate::try_from(Op::X(3)), Ok(Gate::X { target: 3 }));
/// assert!(Gate::try_from(Op::H(3)).is_err());
/// ```
impl TryFrom<Op> for Gate {
    type Error = Error;

    fn try_from(op: Op) -> Result<Self, Error> {
        match op {
            Op::X(target) => Ok(Self::X { target }),
            Op::Cx(control, target) => Ok(Self::Cx { control, target }),
            Op::Ccx(a, b, target) => Ok(Self::Ccx { controls: [a, b], target }),
            Op::Swap(a, b) => Ok(Self::Swap(a, b)),
            _ => Err(Error::NotReversible { op }),
        }
    }
}

impl fmt::Display for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Op::from(*self).fmt(f)
    }
}
