//! Takes a list of calls to a flat list of gates.

use std::collections::HashMap;

use qgimli_generator::check_wires;
use qgimli_generator::stop::stop_if_wished;

use super::flattener::{Flat, Flattener, Gimli};
use super::permutations::{Permutations, Usage};
use crate::program::calls::{Call, Calls, Cell};
use crate::{MAX_WIRES, Result};

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub usage: Usage,
    /// Each call then has the gates that are best backwards.
    pub will_be_undone: bool,
    /// Whether wires at 0 serve again, and Gimli of a constant is a constant. Our own modes keep their wires.
    pub saves: bool,
}

impl Plan {
    pub fn new(usage: Usage) -> Self {
        Self { usage, will_be_undone: false, saves: true }
    }
}

/// The gates run forwards.
pub(super) fn flatten(
    calls: &Calls,
    outputs: &[Cell],
    permutations: &Permutations,
    Plan { usage, will_be_undone, saves }: Plan,
) -> Result<Flat> {
    let mut gimlis = HashMap::new();
    let mut lasting = calls.inputs.len();
    let mut garbage = Vec::new();
    for call in &calls.list {
        lasting += match call {
            Call::Zeros(cells) | Call::Require { new: cells, .. } => cells.len(),
            Call::Place { part, .. } => part.qubits - part.inputs.len(),
            Call::Gimli { variant, control, .. } => {
                if !gimlis.contains_key(variant) {
                    gimlis.insert(
                        *variant,
                        Gimli::new(variant, permutations, usage, will_be_undone)?,
                    );
                }
                let gimli = &gimlis[variant];
                garbage.extend((!gimli.is_clean).then(|| gimli.ancillas(control.is_some())));
                0
            }
            _ => 0,
        };
    }
    if let (Usage::Checkpointed, Some(&each)) = (usage, garbage.first()) {
        // The comparison takes a wire for each output.
        let room = MAX_WIRES.saturating_sub(lasting + outputs.len());
        garbage.truncate((room / each.max(1)).max(2));
    }
    lasting += garbage.iter().sum::<usize>();
    check_wires(lasting)?;

    let mut flattener = Flattener::new(calls, lasting, garbage.len())?;
    for (call, ending) in calls.list.iter().zip(ending_cells(calls, outputs)) {
        stop_if_wished()?;
        match call {
            Call::Input(_) => {}
            Call::Zeros(cells) => flattener.add(cells),
            Call::Flip(cells) => cells.iter().for_each(|&cell| flattener.flip(cell)),
            Call::Xor(pairs) => pairs.iter().for_each(|&pair| flattener.xor(pair)),
            Call::Toffoli(triples) => triples.iter().for_each(|&triple| flattener.toffoli(triple)),
            Call::Gimli { state, variant, control } => {
                let is_folded = saves
                    && control.is_none()
                    && flattener.gimli_of_constant(&gimlis[variant], state);
                if !is_folded {
                    flattener.gimli(&gimlis[variant], state, *control)?;
                }
            }
            Call::Place { part, inputs, outputs } => flattener.place(part, inputs, outputs),
            Call::Require { new, expected, .. } => {
                flattener.add(new);
                new.iter()
                    .zip(expected)
                    .filter(|&(_, &bit)| bit)
                    .for_each(|(&cell, _)| flattener.flip(cell));
            }
        }
        // The inputs of an oracle stay where they are, and checkpoints number their wires themselves.
        if saves && usage != Usage::Checkpointed {
            flattener.release(&flattener.wires_of(&ending), calls.inputs.len());
        }
    }
    flattener.flat.circuit.interface.outputs = flattener.wires_of(outputs);
    flattener.flat.circuit.is_narrow = usage == Usage::Checkpointed;
    Ok(flattener.finish(lasting))
}

/// For each call, the cells that nothing needs after it. A placed circuit sees to its own inputs.
fn ending_cells(calls: &Calls, outputs: &[Cell]) -> Vec<Vec<Cell>> {
    let mut is_needed = vec![false; calls.cells];
    outputs.iter().for_each(|&cell| is_needed[cell] = true);
    let mut ending = vec![Vec::new(); calls.list.len()];
    for (call, ending) in calls.list.iter().zip(&mut ending).rev() {
        if let Call::Place { inputs, .. } = call {
            inputs.iter().for_each(|&cell| is_needed[cell] = true);
        }
        *ending = call.cells();
        ending.retain(|&cell| !std::mem::replace(&mut is_needed[cell], true));
    }
    ending
}
