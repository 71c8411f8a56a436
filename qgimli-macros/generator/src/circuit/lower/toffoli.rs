//! X, CX and Toffoli: the gates as they are.

use super::Facts;
use crate::permutation::design::Recipe;

pub(super) const FACTS: Facts = Facts {
    recipe: |_| Recipe::PLAIN,
    recipe_in_oracle: |_| Recipe::PLAIN,
    lower: |steps, _, _, _| Ok(steps.iter().map(|step| step.op()).collect()),
};
