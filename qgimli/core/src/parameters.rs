//! The description of a variant.

use core::fmt;

use crate::names::named_enum;

named_enum! {
    /// How the SP-box becomes gates.
    Design {
        /// Schlieper's in-place circuit. It will never change by a gate.
        Paper = "paper",
        /// In place, with fewer gates and less depth. A later release may improve it.
        Compact = "compact",
        /// Far less depth, paid for with ancillas that end dirty. A later release may improve it.
        Shallow = "shallow",
    }
}

named_enum! {
    /// The gate set that a circuit is written in.
    Basis {
        /// X, CX and Toffoli.
        Toffoli = "toffoli",
        /// Clifford+T with seven T per Toffoli, as in the paper.
        Textbook = "textbook",
        /// Unitary Clifford+T with merged T gates and no added wire.
        Folded = "folded",
        /// Clifford+T with four T per Toffoli, measurement and feedback.
        Measured = "measured",
    }
}

named_enum! {
    /// The figure that a circuit is chosen for. No choice is worse at it than the default.
    Minimize {
        /// The default.
        Gates = "gates",
        /// Depth, at the price of more gates.
        Depth = "depth",
        /// Toffoli depth; in Clifford+T, T-depth.
        ToffoliDepth = "toffoli_depth",
        /// T gates, at the price of depth. Only `compact` in `folded` has any to spare.
        T = "t",
    }
}

/// The checked parameters of a variant, with every default filled in.
///
/// It displays as the macro arguments that give the variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parameters {
    rounds: u32,
    start: u32,
    word: u32,
    rotations: (u32, u32),
    constant: u64,
    design: Design,
    block: Option<u32>,
    inverse: bool,
    swaps: bool,
    minimize: Minimize,
    scratch: Option<u32>,
}

impl Parameters {
    /// For the generator and the macro only, which have checked the values.
    #[doc(hidden)]
    pub const fn unchecked(
        [rounds, start, word]: [u32; 3],
        rotations: (u32, u32),
        constant: u64,
        (design, block): (Design, Option<u32>),
        [inverse, swaps]: [bool; 2],
    ) -> Self {
        Self {
            rounds,
            start,
            word,
            rotations,
            constant,
            design,
            block,
            inverse,
            swaps,
            minimize: Minimize::Gates,
            scratch: None,
        }
    }

    /// For the generator and the macro only, which have checked that the design takes it.
    #[doc(hidden)]
    #[must_use]
    pub const fn minimizing(self, minimize: Minimize) -> Self {
        Self { minimize, ..self }
    }

    /// For the generator and the macro only, which have checked that the design takes it.
    #[doc(hidden)]
    #[must_use]
    pub const fn with_scratch(self, scratch: Option<u32>) -> Self {
        Self { scratch, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn with_swaps(self, swaps: bool) -> Self {
        Self { swaps, ..self }
    }

    /// The number of rounds.
    pub const fn rounds(&self) -> u32 {
        self.rounds
    }

    /// The number of the first round; round numbers count down from it.
    pub const fn start(&self) -> u32 {
        self.start
    }

    /// The length of a word in bits.
    pub const fn word(&self) -> u32 {
        self.word
    }

    /// How far the SP-box rotates x and y to the left.
    pub const fn rotations(&self) -> (u32, u32) {
        self.rotations
    }

    /// The round constant, before the round number is XORed in.
    pub const fn constant(&self) -> u64 {
        self.constant
    }

    /// How the SP-box becomes gates.
    pub const fn design(&self) -> Design {
        self.design
    }

    /// The block length of the `shallow` design; `None` for the others.
    pub const fn block(&self) -> Option<u32> {
        self.block
    }

    /// The figure that the circuit is chosen for.
    pub const fn minimize(&self) -> Minimize {
        self.minimize
    }

    /// The most clean wires that `compact` may add in the `measured` basis, if that was given.
    pub const fn scratch(&self) -> Option<u32> {
        self.scratch
    }

    /// Whether the circuit undoes the permutation.
    pub const fn inverse(&self) -> bool {
        self.inverse
    }

    /// Whether swap gates make the labels the identity.
    pub const fn swaps(&self) -> bool {
        self.swaps
    }

    /// The number of bits in a state.
    pub const fn state_bits(&self) -> usize {
        12 * self.word as usize
    }

    /// The largest value that a word can hold.
    pub const fn word_mask(&self) -> u64 {
        u64::MAX >> (64 - self.word)
    }

    /// The same variant in the given direction.
    #[must_use]
    pub const fn with_inverse(self, inverse: bool) -> Self {
        Self { inverse, ..self }
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            rounds,
            start,
            word,
            rotations: (x, y),
            constant,
            design,
            block,
            inverse,
            swaps,
            minimize,
            scratch,
        } = self;
        write!(f, "rounds = {rounds}, start = {start}, word = {word}, rotations = ({x}, {y}), ")?;
        write!(f, "constant = {constant:#x}, design = {design}, ")?;
        if let Some(block) = block {
            write!(f, "block = {block}, ")?;
        }
        if *minimize != Minimize::Gates {
            write!(f, "minimize = {minimize}, ")?;
        }
        if let Some(scratch) = scratch {
            write!(f, "scratch = {scratch}, ")?;
        }
        write!(f, "inverse = {inverse}, swaps = {swaps}")
    }
}
