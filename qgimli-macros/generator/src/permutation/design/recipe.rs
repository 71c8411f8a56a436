//! The choices that a design leaves open. The best depend on the basis and on what is minimised.

use qgimli_core::{Basis, Minimize, Parameters};

use super::two_layers;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    pub order: Order,
    pub treatment: Treatment,
}

/// Which gates an SP-box has, and in which order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The fewest gates. The next four are tuned to what the Toffolis will become.
    Toffoli,
    Folded,
    Measured,
    /// Measured gadgets are not symmetric in time, so an inverse has an order of its own.
    MeasuredBackwards,
    /// They become the phase-inexact gadgets that an oracle may use.
    Mirrored,
    /// Some bits are held complemented, which shortens the chain through a word.
    Complemented,
    /// With a block of 1: each Toffoli has copies of its controls to itself.
    Copied,
    /// A sweep that has so many scratch wires in each column, for each kind of product.
    Rings([u8; 3]),
    /// A sweep that computes the ANDs for so many bits at once.
    Batches(u8),
    /// With a block of 1, in an oracle: the ANDs are the only garbage.
    AndsKept,
    /// The same with a copy of z, so that the three ANDs of a bit can read at once.
    AndsAtOnce,
    /// A shorter chain through the word, with so many scratch wires in each column.
    TwoLayers(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// The Toffolis are scheduled whole.
    Scheduled(Minimize),
    /// They are scheduled after lowering. The basis picks the gadget for an AND, unless given.
    Lowered(Option<And>),
    /// The gates only stand for the function. One basis writes a circuit of its own.
    Replaced(Replacement),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replacement {
    /// In `measured`.
    Erasing(Erasing),
    /// In `folded`: the planes of T gates at neighbouring bits share a corner.
    SharedCorners,
}

/// A circuit that moves the state to other wires in each round, and erases the old ones by measurement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Erasing {
    pub and: And,
    /// The wires that it adds.
    pub scratch: u32,
}

/// The gadgets for a Toffoli onto a wire at 0. All have four T gates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum And {
    /// The fewest gates and the least depth.
    Short,
    /// The fewest T layers without further wires.
    Flat,
    /// One T layer for ANDs that share controls, on two more wires for each.
    Spread,
}

impl Order {
    /// Whether it negates controls by X gates that the lowering should absorb.
    pub const fn negates(self) -> bool {
        matches!(self, Self::Rings(_) | Self::Batches(_) | Self::AndsKept | Self::AndsAtOnce)
    }

    pub const fn scheduled(self, goal: Minimize) -> Recipe {
        Recipe { order: self, treatment: Treatment::Scheduled(goal) }
    }

    pub const fn lowered(self, and: Option<And>) -> Recipe {
        Recipe { order: self, treatment: Treatment::Lowered(and) }
    }
}

impl Recipe {
    pub const PLAIN: Self = Order::Toffoli.scheduled(Minimize::Gates);

    pub fn is_lowered(self) -> bool {
        matches!(self.treatment, Treatment::Lowered(_))
    }
}

/// What may beat the default at the figure to minimise. Each wins for some variant; the macro's
/// lists are short, since it builds them all without optimisation.
pub fn candidates(parameters: &Parameters, basis: Basis) -> Vec<Recipe> {
    use Minimize::{Depth, ToffoliDepth};
    use Order::{Complemented, Copied, Folded, MeasuredBackwards, Mirrored, Toffoli};

    let mut candidates = match (basis, parameters.minimize()) {
        (_, Minimize::Gates | Minimize::T) => Vec::new(),
        (Basis::Toffoli, Depth) => {
            vec![Complemented.scheduled(Depth), MeasuredBackwards.scheduled(Depth)]
        }
        (Basis::Toffoli, _) if parameters.block() == Some(1) => {
            vec![Copied.scheduled(ToffoliDepth)]
        }
        (Basis::Toffoli, _) => vec![MeasuredBackwards.scheduled(ToffoliDepth)],
        _ => vec![
            Toffoli.scheduled(Depth),
            MeasuredBackwards.scheduled(ToffoliDepth),
            Folded.scheduled(ToffoliDepth),
            Copied.scheduled(ToffoliDepth),
            Mirrored.lowered(Some(And::Short)),
            MeasuredBackwards.lowered(Some(And::Short)),
            MeasuredBackwards.lowered(Some(And::Flat)),
            Copied.lowered(Some(And::Flat)),
        ],
    };
    let may_win = |candidate: &Recipe| match (candidate.order, candidate.treatment) {
        (Copied, _) if parameters.block() != Some(1) => false,
        (_, Treatment::Lowered(Some(And::Flat))) => {
            parameters.block().is_some() && parameters.minimize() == ToffoliDepth
        }
        _ => true,
    };
    candidates.retain(may_win);
    if basis == Basis::Toffoli && parameters.minimize() == Depth {
        let wires = two_layers::SIZES
            .into_iter()
            .filter(|&wires| Some(4 * u32::from(wires)) <= parameters.scratch());
        candidates.extend(wires.map(|wires| Order::TwoLayers(wires).scheduled(Depth)));
    }
    candidates
}

/// Those that fit the variant's scratch wires. Each size stays a candidate, so that more wires are never worse.
#[cfg(feature = "clifford-t")]
pub(crate) fn erasing(parameters: &Parameters) -> Vec<Recipe> {
    let forms: &[(And, u32)] = match (parameters.minimize(), parameters.inverse()) {
        (Minimize::Depth, false) => &[(And::Short, 112), (And::Short, 148), (And::Short, 196)],
        (Minimize::Depth, true) => &[(And::Short, 132), (And::Short, 196), (And::Short, 260)],
        (Minimize::ToffoliDepth, true) => &[(And::Flat, 292), (And::Flat, 1_080)],
        _ => &[],
    };
    let fitting = forms.iter().filter(|&&(_, scratch)| Some(scratch) <= parameters.scratch());
    let recipe = |&(and, scratch)| Recipe {
        order: Order::Toffoli,
        treatment: Treatment::Replaced(Replacement::Erasing(Erasing { and, scratch })),
    };
    fitting.map(recipe).collect()
}
