//! Picks the permutation that does best in a basis, by lowering each rival and counting it.

use qgimli_core::{Basis, Minimize, Parameters};

use super::lower;
use crate::permutation::arguments::sample;
use crate::permutation::check_scratch;
use crate::permutation::contest::Contest;
use crate::permutation::design::{Recipe, erasing, rivals, sweeps};
use crate::{Permutation, Result, Reversible};

impl Permutation {
    pub(crate) fn for_basis(parameters: &Parameters, basis: Basis) -> Result<Self> {
        let own = if basis == Basis::Measured {
            [sweeps(parameters), erasing(parameters)].concat()
        } else {
            Vec::new()
        };
        Self::among(parameters, basis, own)
    }

    /// For a part of a larger circuit, which may be undone, and whose lowering has the scratch wires.
    pub(crate) fn without_sweeps(parameters: &Parameters, basis: Basis) -> Result<Self> {
        Self::among(parameters, basis, Vec::new())
    }

    fn among(parameters: &Parameters, basis: Basis, more: Vec<Recipe>) -> Result<Self> {
        check_scratch(parameters, basis)?;
        let default = (lower::facts(basis).recipe)(parameters);
        // An inverse keeps the wires of the forward circuit, unless that loses to one of its own.
        let contest = if parameters.inverse() && parameters.minimize() != Minimize::Gates {
            let forward = Self::without_sweeps(&parameters.with_inverse(false), basis)?;
            Contest::new(default, more).favouring(forward.recipe)
        } else {
            Contest::new(default, [rivals(parameters, basis), more].concat())
        };
        contest.winner(parameters, &|rival| Reversible::from(rival.clone()).count(basis))
    }

    /// Fewer operations than the variant has in `basis`, found by lowering a few rounds.
    #[doc(hidden)]
    pub fn least_size(parameters: &Parameters, basis: Basis) -> Result<usize> {
        let few = sample(parameters);
        let size = Reversible::gimli(&few, basis)?.count(basis)?.gates;
        // Another rival may win on all rounds, and take a fifth less.
        Ok(size * parameters.rounds() as usize / few.rounds() as usize * 3 / 4)
    }

    /// Rivals are judged in the oracle for one permutation's first row.
    pub(crate) fn for_oracle(parameters: &Parameters, basis: Basis) -> Result<Self> {
        check_scratch(parameters, basis)?;
        let default = (lower::facts(basis).recipe_in_oracle)(parameters);
        Contest::new(default, rivals(parameters, basis)).winner(parameters, &|rival| {
            let mut circuit = Reversible::from(rival.clone());
            circuit.interface.outputs.truncate(parameters.state_bits() / 3);
            // The inverse of `shallow` reads dirty wires, so it makes no oracle by itself.
            circuit.oracle(&vec![true; circuit.outputs().len()]).unwrap_or(circuit).count(basis)
        })
    }
}
