//! X, CX and Toffoli: the gates as they are.

use super::BasisRules;
use crate::permutation::design::Recipe;

pub(super) const RULES: BasisRules = BasisRules {
    recipe: |_| Recipe::PLAIN,
    recipe_in_oracle: |_| Recipe::PLAIN,
    lower: |steps, _, _, _| Ok(steps.iter().map(|step| step.op()).collect()),
};
