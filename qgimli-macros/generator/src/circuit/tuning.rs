//! What a lowering must know of the gates that it gets.

use qgimli_core::{Minimize, Parameters};

use crate::Permutation;
use crate::permutation::design::{self, And, Order, Replacement, Treatment};

/// What the permutations in a circuit ask of the later stages.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// If a part came scheduled, an oracle is scheduled too, for the same goal.
    pub goal: Option<Minimize>,
    pub and: Option<And>,
    /// Whether a part is of a design that never changes.
    pub is_fixed: bool,
    /// Whether X gates around an AND's control stand for a negated control.
    pub negates: bool,
    /// Whether its ANDs take turns on their controls, layer by layer.
    pub is_staggered: bool,
    /// The most scratch wires for exact Toffolis, if fewer than usual may be asked for.
    pub scratch: Option<u32>,
    /// Whether its gates are in an order that is tuned to run the other way.
    pub is_backwards: bool,
    /// What a basis writes in place of the gates, while they are just this permutation.
    pub replacement: Option<(Replacement, Parameters)>,
}

impl Tuning {
    pub fn of(permutation: &Permutation) -> Self {
        let parameters = *permutation.parameters();
        let tuning =
            match (design::rules(parameters.design()).is_fixed, permutation.recipe.treatment) {
                (true, _) => Self { is_fixed: true, ..Self::default() },
                (false, Treatment::Scheduled(goal)) => Self { goal: Some(goal), ..Self::default() },
                (false, Treatment::Lowered(and)) => Self { and, ..Self::default() },
                (false, Treatment::Replaced(form)) => {
                    Self { replacement: Some((form, parameters)), ..Self::default() }
                }
            };
        Self {
            negates: permutation.recipe.order.negates(),
            is_staggered: permutation.recipe.order == Order::AndsAtOnce,
            scratch: parameters.scratch(),
            is_backwards: parameters.inverse(),
            ..tuning
        }
    }
}
