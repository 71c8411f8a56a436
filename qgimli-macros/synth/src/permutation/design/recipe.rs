//! The best order of an SP-box's gates depends on what its Toffolis will become.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// They are scheduled whole. The other orders are scheduled after lowering.
    Toffoli,
    Folded,
    Measured,
    /// Measured gadgets are not symmetric in time, so an inverse has an order of its own.
    MeasuredBackwards,
    /// They become the phase-inexact gadgets that an oracle may use.
    Mirrored,
}
