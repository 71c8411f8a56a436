//! Wires, and those of one gate.

/// The number of a qubit. On input, wire `word * w + i` holds bit `i` (0 is least significant)
/// of state word `w`.
pub type Wire = u16;

/// The wires of a gate or an operation, controls first: an iterator, and in const context a slice.
///
/// ```
/// # use qgimli_core::Gate;
/// const TARGET: u16 = Gate::Cx { control: 3, target: 5 }.wires().as_slice()[1];
/// assert_eq!(TARGET, 5);
/// ```
#[derive(Clone, Debug)]
pub struct Wires {
    pub(crate) wires: [Wire; 3],
    pub(crate) count: usize,
}

impl Wires {
    /// Those that the iterator has not given yet.
    pub const fn as_slice(&self) -> &[Wire] {
        self.wires.split_at(self.count).0
    }
}

impl Iterator for Wires {
    type Item = Wire;

    #[inline]
    fn next(&mut self) -> Option<Wire> {
        self.count = self.count.checked_sub(1)?;
        let [first, second, third] = self.wires;
        self.wires = [second, third, first];
        Some(first)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count, Some(self.count))
    }
}

impl ExactSizeIterator for Wires {}
