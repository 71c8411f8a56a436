//! Seven T per Toffoli, in the circuit's own order.

use qgimli_core::textbook;

use super::{Facts, toffoli};

pub(super) const FACTS: Facts =
    Facts { lower: |circuit, _| Ok(textbook(&circuit.gates()).collect()), ..toffoli::FACTS };
