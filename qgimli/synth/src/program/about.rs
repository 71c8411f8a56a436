//! What a circuit computes, as its exports describe it.

use std::ops::Range;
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
    /// The bits of the secret that are its inputs.
    pub unknown: Range<usize>,
    /// The output bits, in rising order. Unless it is a filter, they are the first.
    pub compared: Vec<usize>,
    pub is_filter: bool,
    /// Whether a match flips the sign, and no flag.
    pub as_sign: bool,
    /// `None` for a builder's oracle, and where a header does not say.
    pub is_made_up: Option<bool>,
    /// No header holds these two. A plain oracle is built without any saving.
    pub is_plain: bool,
    pub data: Option<Arc<Known>>,
}

/// What is known of an encryption or a hash.
#[derive(Clone, Debug, Default)]
pub(crate) struct Known {
    pub length: Option<usize>,
    pub ad_length: Option<usize>,
    pub nonce: Option<Vec<u8>>,
    pub ad: Option<Vec<u8>>,
    pub plaintext: Option<Vec<u8>>,
    pub ciphertext: Option<Vec<u8>>,
    pub digest: Option<Vec<u8>>,
    pub secret: Option<Vec<u8>>,
    pub is_made_up: bool,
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
