//! What a circuit computes, as its exports describe it.

use std::sync::Arc;

use qgimli_core::Parameters;
use qgimli_core::export::{Kind, permutation_bit_order};

use super::calls::Construction;

#[derive(Clone, Debug)]
pub(crate) struct About {
    pub kind: Kind,
    pub bit_order: Vec<String>,
    pub parameters: Option<Parameters>,
    pub marks: Option<Marks>,
    /// The calls, if a builder has made it.
    pub construction: Option<Arc<Construction>>,
}

/// What an oracle searches and compares.
#[derive(Clone, Debug)]
pub(crate) struct Marks {
    pub unknown_bits: usize,
    /// The output bits, in rising order.
    pub compared: Vec<usize>,
}

impl About {
    pub fn of_permutation(variant: Parameters) -> Self {
        let bit_order =
            permutation_bit_order(variant.inverse()).iter().map(|&line| line.into()).collect();
        Self { kind: Kind::Permutation, bit_order, parameters: Some(variant), ..Self::default() }
    }

    /// Whether the circuit is a permutation, or a piece of one, run backwards.
    pub fn is_inverse(&self) -> bool {
        self.parameters.is_some_and(|parameters| parameters.inverse())
    }
}

impl Default for About {
    fn default() -> Self {
        Self {
            kind: Kind::Custom,
            bit_order: Vec::new(),
            parameters: None,
            marks: None,
            construction: None,
        }
    }
}
