//! Anyone's Toffolis in the textbook basis.

use qgimli_core::{Basis, Gate, Op, textbook};

use crate::error::MOST_OPS;
use crate::{Error, Program, Result};

impl Program {
    /// Anyone's circuit with each Toffoli, CCZ and swap lowered where it stands, under any condition.
    pub(crate) fn in_textbook(&self) -> Result<Self> {
        let r = self.resources();
        let size = r.gates + 14 * r.ccx + 2 * r.swap;
        if size > MOST_OPS {
            return Err(Error::input(
                "basis",
                format!("is textbook, which makes {size} operations, but the limit is {MOST_OPS}"),
            ));
        }
        let mut ops = Vec::with_capacity(size);
        for &op in &self.ops {
            let (gate, is_phase) = match op.unconditional() {
                Op::Ccx(a, b, target) => (Gate::Ccx { controls: [a, b], target }, false),
                Op::Ccz(a, b, target) => (Gate::Ccx { controls: [a, b], target }, true),
                Op::Swap(a, b) => (Gate::Swap(a, b), false),
                _ => {
                    ops.push(op);
                    continue;
                }
            };
            let under = |part: Op| {
                op.condition().and_then(|(bit, value)| part.when(bit, value)).unwrap_or(part)
            };
            ops.extend(
                textbook(&[gate]).filter(|part| !(is_phase && matches!(part, Op::H(_)))).map(under),
            );
        }
        let basis =
            self.basis.map(|basis| if basis == Basis::Toffoli { Basis::Textbook } else { basis });
        Ok(Self {
            ops,
            basis,
            interface: self.interface.clone(),
            about: self.about.clone(),
            file: self.file.clone(),
            layer_ends: Vec::new(),
            stand_in: self.stand_in.clone(),
            tested_results: self.tested_results.clone(),
        })
    }
}
