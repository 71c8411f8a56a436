//! Four T per Toffoli: an AND goes into a clean wire and is cleared by measurement, which costs
//! no T (Jones 2013, Gidney 2018).

use qgimli_core::{Gate, Minimize, Op, Wire};

use super::ands::Writer;
use super::stagger::staggered;
use super::{BasisRules, erasing, feedback, toffoli_layers};
use crate::Result;
use crate::circuit::interface::Interface;
use crate::circuit::tuning::Tuning;
use crate::circuit::wires::sorted;
use crate::permutation::design::{And, Order, Replacement};
use crate::permutation::schedule::{self, Purpose};
use crate::permutation::step::{Promise, Step};

pub(super) const RULES: BasisRules = BasisRules {
    recipe: |parameters| {
        if parameters.inverse() { Order::MeasuredBackwards } else { Order::Measured }.lowered(None)
    },
    recipe_in_oracle: |parameters| {
        if parameters.block() == Some(1) { Order::AndsKept } else { Order::Mirrored }
            .lowered(Some(And::Short))
    },
    lower,
};

/// At most one scratch wire is added for this many wires of the circuit.
const WIRES_PER_SCRATCH: usize = 12;

fn lower(
    steps: &[Step],
    tuning: &Tuning,
    interface: &mut Interface,
    purpose: Purpose,
) -> Result<Vec<Op>> {
    let mut ops = if let Some((Replacement::Erasing(form), parameters)) = &tuning.replacement {
        erasing::lower(*form, parameters, interface, purpose)?
    } else {
        let mut ops = gadgets(steps, tuning, interface)?;
        if tuning.is_staggered {
            ops = staggered(interface.qubits(), &ops);
        }
        // Rings and kept ANDs are there for depth, which whole layers of T gates would cost.
        let is_for_depth = tuning.negates && tuning.and == Some(And::Short);
        schedule::ops(interface.qubits(), &ops, !is_for_depth, purpose)?
    };
    if purpose != Purpose::Counting {
        feedback::reuse_bits(interface.qubits(), &mut ops, purpose);
    }
    Ok(ops)
}

fn gadgets(steps: &[Step], tuning: &Tuning, interface: &mut Interface) -> Result<Vec<Op>> {
    let qubits = interface.qubits();
    let exact = steps.iter().filter(|step| step.is_exact_toffoli()).count();
    let steps = if exact > 1 {
        in_running_order(qubits, steps, tuning.goal.unwrap_or(Minimize::Gates))?
    } else {
        steps.to_vec()
    };
    let spread = |step: &Step| match (step.gate, step.promise, tuning.and) {
        (Gate::Ccx { target, .. }, Promise::FreshTarget, Some(And::Spread)) => Some(target),
        _ => None,
    };
    let mut targets = sorted(&Vec::from_iter(steps.iter().filter_map(spread)));
    targets.dedup();
    // With steps this large, more wires are never worse.
    let mut most = qubits.div_ceil(WIRES_PER_SCRATCH);
    while tuning.scratch.is_some_and(|allowed| most > allowed as usize) {
        most = most.div_ceil(2);
    }
    let (added, moved_flag) = interface.add_scratch(2 * targets.len() + exact.min(most))?;
    let (spares, scratch) = added.split_at(2 * targets.len());
    let mut turns = scratch.iter().cycle();
    let rename =
        |wire: Wire| moved_flag.filter(|_| usize::from(wire) == qubits - 1).unwrap_or(wire);

    let mut writer = Writer::new(tuning.and, tuning.negates);
    writer.holds_nots = tuning.is_staggered;
    writer.spares = targets.into_iter().zip(spares.as_chunks().0.iter().copied()).collect();
    for step in steps {
        writer.step(step.map_wires(rename), || {
            *turns.next().expect("an exact Toffoli means a scratch wire")
        });
    }
    Ok(std::mem::take(writer.settled()))
}

/// Scratch wires are taken in turn, so Toffolis must come in the order in which they can start.
fn in_running_order(qubits: usize, steps: &[Step], goal: Minimize) -> Result<Vec<Step>> {
    let steps = schedule::steps(qubits, steps, goal)?;
    let mut by_layer: Vec<(u32, Step)> =
        toffoli_layers(qubits, &steps).into_iter().zip(steps).collect();
    by_layer.sort_by_key(|&(layer, _)| layer);
    Ok(by_layer.into_iter().map(|(_, step)| step).collect())
}
