//! Seven T per Toffoli, in the circuit's own order.

use super::gadgets::push_textbook;
use super::{Facts, toffoli};

pub(super) const FACTS: Facts = Facts {
    lower: |steps, _, _, _| {
        let mut ops = Vec::new();
        steps.iter().for_each(|&step| push_textbook(step, &mut ops));
        Ok(ops)
    },
    ..toffoli::FACTS
};
