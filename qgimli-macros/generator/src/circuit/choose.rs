//! Picks the permutation that does best in a basis, by lowering each candidate and counting it.

use qgimli_core::{Basis, Design, Minimize, Parameters};

use super::lower;
use crate::permutation::arguments::sample;
use crate::permutation::check_scratch;
use crate::permutation::design::{Recipe, Replacement, Treatment, candidates, erasing, sweeps};
use crate::permutation::selection::Selection;
use crate::{Permutation, Result};

impl Permutation {
    pub fn for_basis(parameters: &Parameters, basis: Basis) -> Result<Self> {
        if parameters.minimize() == Minimize::T {
            return Self::with_fewest_t(parameters, basis);
        }
        let own = if basis == Basis::Measured {
            [sweeps(parameters), erasing(parameters)].concat()
        } else {
            Vec::new()
        };
        Self::among(parameters, basis, own)
    }

    fn with_fewest_t(parameters: &Parameters, basis: Basis) -> Result<Self> {
        let default = Self::for_basis(&parameters.minimizing(Minimize::Gates), basis)?.recipe;
        let fits = (parameters.design(), basis) == (Design::Compact, Basis::Folded)
            && parameters.word() >= lower::shared_corners::SHORTEST_WORD;
        let treatment = Treatment::Replaced(Replacement::SharedCorners);
        let own = Vec::from_iter(fits.then_some(Recipe { treatment, ..default }));
        Selection::new(default, own)
            .preferring(default)
            .best(parameters, &|candidate| candidate.resources_in(basis))
    }

    /// For a part of a larger circuit, which may be undone, and whose lowering has the scratch wires.
    pub fn without_sweeps(parameters: &Parameters, basis: Basis) -> Result<Self> {
        Self::among(parameters, basis, Vec::new())
    }

    fn among(parameters: &Parameters, basis: Basis, more: Vec<Recipe>) -> Result<Self> {
        check_scratch(parameters, basis)?;
        let default = (lower::rules(basis).recipe)(parameters);
        // An inverse keeps the wires of the forward circuit, unless that loses to one of its own.
        let selection = if parameters.inverse()
            && matches!(parameters.minimize(), Minimize::Depth | Minimize::ToffoliDepth)
        {
            let forward = Self::without_sweeps(&parameters.with_inverse(false), basis)?;
            Selection::new(default, more).preferring(forward.recipe)
        } else {
            Selection::new(default, [candidates(parameters, basis), more].concat())
        };
        selection.best(parameters, &|candidate| candidate.resources_in(basis))
    }

    /// Fewer operations than the variant has in `basis`, found by lowering a few rounds.
    pub fn least_size(parameters: &Parameters, basis: Basis) -> Result<usize> {
        let few = sample(parameters);
        let size = Self::for_basis(&few, basis)?.resources_in(basis)?.gates;
        // Another candidate may win on all rounds, and take a fifth less.
        Ok(size * parameters.rounds() as usize / few.rounds() as usize * 3 / 4)
    }
}
