//! Lowers each call of Gimli by itself, so that it keeps the gadgets and the schedule that suit its
//! direction. The gates between the calls are lowered like any others.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use qgimli_core::{Basis, Op, Wire};

use super::flattener::Flat;
use crate::{Program, Result, Reversible};
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::circuit::lower::feedback::with_bit;
use qgimli_generator::circuit::tuning::Tuning;
use qgimli_generator::circuit::wires::first_wires;
use qgimli_generator::permutation::design::And;
use qgimli_generator::permutation::step::Step;
use qgimli_generator::stop::stop_if_wished;

pub(super) fn lower(Flat { circuit, calls }: Flat, basis: Basis) -> Result<Program> {
    let qubits = circuit.qubits();
    let between = |steps: &[Step]| {
        let tuning = Tuning { and: Some(And::Short), ..Tuning::default() };
        Reversible { steps: steps.to_vec(), tuning, ..Reversible::new(qubits)? }.lower(basis)
    };
    let mut splicer = Splicer {
        interface: circuit.interface.clone(),
        ops: Vec::new(),
        lanes: HashMap::new(),
        bits: 0,
    };
    let own = first_wires(qubits);
    let mut lowered = HashMap::new();
    let mut done = 0;
    for call in &calls {
        stop_if_wished()?;
        if done < call.steps.start {
            splicer.add(&between(&circuit.steps[done..call.steps.start])?, &own, call.lane)?;
        }
        let program = match lowered.entry(Arc::as_ptr(&call.running)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(call.running.lower(basis)?),
        };
        splicer.add(program, &call.wires, call.lane)?;
        done = call.steps.end;
    }
    let last = between(&circuit.steps[done..])?;
    splicer.add(&last, &own, calls.last().map_or(0, |call| call.lane))?;
    let is_masked = calls.iter().any(|call| call.running.is_masked(basis));
    let stand_in = is_masked.then(|| circuit.ops());
    Ok(Program { ops: splicer.ops, interface: splicer.interface, stand_in, ..last })
}

struct Splicer {
    interface: Interface,
    ops: Vec<Op>,
    lanes: HashMap<usize, LaneStock>,
    /// The feedback bits of all lanes.
    bits: u32,
}

/// What the lowerings of the calls on one state take turns with.
#[derive(Default)]
struct LaneStock {
    scratch: Vec<Wire>,
    bits: Vec<u32>,
}

impl Splicer {
    /// `wires` are those that the piece had before it was lowered.
    fn add(&mut self, piece: &Program, wires: &[Wire], lane: usize) -> Result<()> {
        let lane = self.lanes.entry(lane).or_default();
        let missing = (piece.qubits() - wires.len()).saturating_sub(lane.scratch.len());
        lane.scratch.extend(self.interface.add_ancillas(missing)?);
        let wires = [wires, &lane.scratch].concat();
        for op in piece.ops().iter().map(|op| op.map_wires(|wire| wires[wire as usize])) {
            let Some(bit) = op.feedback_bit() else {
                self.ops.push(op);
                continue;
            };
            while lane.bits.len() <= bit as usize {
                lane.bits.push(self.bits);
                self.bits += 1;
            }
            self.ops.push(with_bit(op, lane.bits[bit as usize]));
        }
        Ok(())
    }
}
