//! Seven T per Toffoli, in the circuit's own order.

use super::gadgets::push_textbook;
use super::{BasisRules, toffoli};

pub(super) const RULES: BasisRules = BasisRules {
    lower: |steps, _, _, _| {
        let mut ops = Vec::new();
        steps.iter().for_each(|&step| push_textbook(step, &mut ops));
        Ok(ops)
    },
    ..toffoli::RULES
};
