//! Seven T per Toffoli, in the circuit's own order.

use super::gadgets::push_textbook;
use super::{Facts, toffoli};

pub(super) const FACTS: Facts = Facts {
    lower: |circuit, _, _| {
        let mut ops = Vec::new();
        circuit.steps.iter().for_each(|&step| push_textbook(step, &mut ops));
        Ok(ops)
    },
    ..toffoli::FACTS
};
