//! What the user asks.

use qgimli_core::{Basis, Parameters, Wire};

use super::built::Built;
use super::function::{Function, PERMUTATION};
use crate::circuit::calls::Calls;
use crate::{Program, Result};

/// What a circuit is compared with, and how. What the circuit's own header says of its wires is
/// part of the question, if it says so of the same function or of its inverse.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The variant. With `swaps`, each output bit must end where that input bit began.
    pub parameters: Parameters,
    /// The basis, which decides the wires of our own inverses.
    pub basis: Basis,
    /// The wire of each input bit.
    pub inputs: Option<Vec<Wire>>,
    /// Whether each word of the input starts with its most significant bit.
    pub is_msb_first: bool,
    /// How many inputs to simulate, at least 64. If this is given, they run even after a proof.
    pub samples: Option<usize>,
    /// Of those inputs.
    pub seed: u64,
    /// Whether a circuit that only passes the simulation is undecided.
    pub needs_proof: bool,
    /// Whether to take nothing from what the circuit says of itself, but where a tool has moved its wires.
    pub ignores_claims: bool,
    pub(crate) function: Function,
}

impl Question {
    /// Whether the circuit is this variant. [`Request`](crate::request::Request) also asks about
    /// modes and oracles.
    pub fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            basis: Basis::Toffoli,
            inputs: None,
            is_msb_first: false,
            samples: None,
            seed: 0,
            needs_proof: false,
            ignores_claims: false,
            function: PERMUTATION,
        }
    }

    /// Whether the circuit does what the calls say from which a [`Builder`](crate::Builder) has made
    /// `built`. The circuit may be `built` itself.
    ///
    /// # Errors
    ///
    /// If no builder has made `built`.
    pub fn against(built: &Program) -> Result<Self> {
        let built = Built::of(built)?;
        let Calls { parameters, basis, .. } = built.construction.calls;
        Ok(Self { basis, function: Function::Built(Box::new(built)), ..Self::new(parameters) })
    }
}
