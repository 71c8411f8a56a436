//! Picks the permutation that does best in a basis, by lowering each rival and counting it.

use qgimli_core::{Basis, Minimize, Parameters};

use super::lower;
use crate::permutation::design::rivals;
use crate::{Circuit, Error, Permutation};

impl Permutation {
    pub(crate) fn for_basis(parameters: &Parameters, basis: Basis) -> Result<Self, Error> {
        let default = lower::facts(basis).recipe;
        // An inverse keeps the wires of the forward circuit, unless that loses to its own default.
        let rivals = if parameters.inverse() && parameters.minimize() != Minimize::Gates {
            (Vec::new(), Some(Self::for_basis(&parameters.with_inverse(false), basis)?.recipe))
        } else {
            (rivals(parameters, basis), None)
        };
        Self::best(parameters, default(parameters), rivals, |rival| {
            Circuit::from(rival.clone()).count(basis)
        })
    }

    /// Rivals are judged in the oracle for one permutation's first row.
    pub(crate) fn for_oracle(parameters: &Parameters, basis: Basis) -> Result<Self, Error> {
        Self::best(
            parameters,
            lower::facts(basis).recipe_in_oracle,
            (rivals(parameters, basis), None),
            |rival| {
                let mut circuit = Circuit::from(rival.clone());
                circuit.ends.outputs.truncate(parameters.state_bits() / 3);
                // The inverse of `shallow` reads dirty wires, so it makes no oracle by itself.
                circuit.oracle(&vec![true; circuit.outputs().len()]).unwrap_or(circuit).count(basis)
            },
        )
    }
}
