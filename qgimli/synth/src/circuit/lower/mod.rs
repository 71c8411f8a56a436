//! Writes a reversible circuit in a basis.

mod ands;
mod checkpoints;
mod erasing;
pub(crate) mod feedback;
mod folded;
mod gadgets;
mod measured;
mod plan;
#[cfg(all(test, feature = "lowering"))]
mod tests;
mod textbook;
mod toffoli;

use qgimli_core::{Basis, Op, Parameters, Resources};

use crate::circuit::interface::Interface;
use crate::permutation::count::count;
use crate::permutation::design::Recipe;
use crate::permutation::schedule::Purpose;
use crate::permutation::step::Step;
use crate::stop::stop_if_wished;
use crate::{Program, Result, Reversible};

/// What the rest of the generator knows of a basis.
pub(crate) struct Facts {
    /// What lowers to the fewest gates.
    pub recipe: fn(&Parameters) -> Recipe,
    /// The same, inside an oracle.
    pub recipe_in_oracle: fn(&Parameters) -> Recipe,
    /// It may add wires to the interface.
    lower: fn(&Reversible, &mut Interface, Purpose) -> Result<Vec<Op>>,
}

/// In the order of [`Basis::ALL`].
static BASES: [Facts; Basis::ALL.len()] =
    [toffoli::FACTS, textbook::FACTS, folded::FACTS, measured::FACTS];

pub(crate) fn facts(basis: Basis) -> &'static Facts {
    &BASES[basis as usize]
}

impl Program {
    /// A variant of the permutation in `basis`, as `gimli_circuit!` and `qgimli export` give it.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyWires`](crate::Error::TooManyWires) for a large `shallow` variant, and
    /// [`Error::Argument`](crate::Error::Argument) for `scratch` in a basis that has no use for it.
    pub fn gimli(parameters: &Parameters, basis: Basis) -> Result<Self> {
        Reversible::gimli(parameters, basis)?.lower(basis)
    }
}

impl Reversible {
    /// The circuit in `basis`. `toffoli` and `textbook` keep the gate order; the others are
    /// scheduled afresh. Only `measured` adds wires: clean ones, last but for an oracle's flag.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyWires`](crate::Error::TooManyWires) if those wires cannot be named.
    pub fn lower(&self, basis: Basis) -> Result<Program> {
        stop_if_wished()?;
        let mut interface = self.interface.clone();
        let purpose =
            if self.tuning.is_fixed { Purpose::RunningUnchanged } else { Purpose::Running };
        let ops = (facts(basis).lower)(self, &mut interface, purpose)?;
        let stand_in = self.is_masked(basis).then(|| self.ops());
        Ok(Program { stand_in, ..Program::new(ops, interface, self.about.clone(), Some(basis)) })
    }

    pub(crate) fn ops(&self) -> Vec<Op> {
        self.steps.iter().map(|step| step.op()).collect()
    }

    /// Whether it becomes the inverse whose masks no simulator can follow.
    pub(crate) fn is_masked(&self, basis: Basis) -> bool {
        basis == Basis::Measured
            && self.tuning.replacement.is_some_and(|(_, variant)| variant.inverse())
    }

    /// The resources of [`Self::lower`], in less time.
    pub(crate) fn count(&self, basis: Basis) -> Result<Resources> {
        let mut interface = self.interface.clone();
        let ops = (facts(basis).lower)(self, &mut interface, Purpose::Counting)?;
        Ok(count(interface.qubits(), ops.into_iter()))
    }
}

/// For each step, the most exact Toffolis on a path that leads up to it.
fn toffoli_layers(qubits: usize, steps: &[Step]) -> Vec<u32> {
    let mut reached = vec![0; qubits];
    let layer = |step: &Step| {
        let layer = step.gate.wires().map(|wire| reached[wire as usize]).max().unwrap_or(0);
        step.gate
            .wires()
            .for_each(|wire| reached[wire as usize] = layer + u32::from(step.is_exact_toffoli()));
        layer
    };
    steps.iter().map(layer).collect()
}
