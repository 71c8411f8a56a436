//! Writes a reversible circuit in a basis.

pub mod ands;
mod erasing;
pub mod feedback;
mod folded;
mod gadgets;
mod measured;
pub(super) mod shared_corners;
mod stagger;
mod textbook;
mod toffoli;

use qgimli_core::{Basis, Op, Parameters, Resources};

use crate::circuit::interface::Interface;
use crate::circuit::tuning::Tuning;
use crate::permutation::count::count;
use crate::permutation::design::Recipe;
use crate::permutation::schedule::Purpose;
use crate::permutation::step::Step;
use crate::stop::stop_if_wished;
use crate::{Permutation, Result};

/// What the rest of the generator knows of a basis.
pub struct BasisRules {
    /// What lowers to the fewest gates.
    pub recipe: fn(&Parameters) -> Recipe,
    /// The same, inside an oracle.
    pub recipe_in_oracle: fn(&Parameters) -> Recipe,
    lower: Lowering,
}

type Lowering = fn(&[Step], &Tuning, &mut Interface, Purpose) -> Result<Vec<Op>>;

/// In the order of [`Basis::ALL`].
static BASES: [BasisRules; Basis::ALL.len()] =
    [toffoli::RULES, textbook::RULES, folded::RULES, measured::RULES];

pub fn rules(basis: Basis) -> &'static BasisRules {
    &BASES[basis as usize]
}

/// `toffoli` and `textbook` keep the order of the steps; the other bases are scheduled afresh. Only
/// `measured` adds wires to the interface: clean ones, last but for an oracle's flag.
pub fn lower(
    steps: &[Step],
    tuning: &Tuning,
    interface: &mut Interface,
    basis: Basis,
    purpose: Purpose,
) -> Result<Vec<Op>> {
    stop_if_wished()?;
    let is_unchanged = tuning.is_fixed && purpose == Purpose::Running;
    let purpose = if is_unchanged { Purpose::RunningUnchanged } else { purpose };
    (rules(basis).lower)(steps, tuning, interface, purpose)
}

/// Those of what [`lower`] gives, in less time.
pub fn resources(
    steps: &[Step],
    tuning: &Tuning,
    mut interface: Interface,
    basis: Basis,
) -> Result<Resources> {
    let ops = lower(steps, tuning, &mut interface, basis, Purpose::Counting)?;
    Ok(count(interface.qubits(), ops.into_iter()))
}

impl Permutation {
    pub fn lowered(&self, basis: Basis, purpose: Purpose) -> Result<(Vec<Op>, Interface)> {
        let mut interface = Interface::of(self);
        let ops = lower(&self.steps, &Tuning::of(self), &mut interface, basis, purpose)?;
        Ok((ops, interface))
    }

    pub(crate) fn resources_in(&self, basis: Basis) -> Result<Resources> {
        resources(&self.steps, &Tuning::of(self), Interface::of(self), basis)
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
