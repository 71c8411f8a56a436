//! Reorders commuting operations to cut depth. Every pass is near-linear.

mod check;
mod graph;
mod listing;
mod node;
mod pack;

use crate::Error;
use crate::permutation::step::Step;
use graph::Graph;
use node::Node;

/// The steps in an order of less or equal depth.
pub(crate) fn steps(qubits: usize, steps: &[Step]) -> Result<Vec<Step>, Error> {
    reorder(steps, steps.iter().map(|&step| Node::of_step(step)).collect(), qubits)
}

/// The operations in an order of the least T-depth that commuting allows, then of low depth.
pub(crate) fn ops(qubits: usize, ops: &[qgimli_core::Op]) -> Result<Vec<qgimli_core::Op>, Error> {
    let bits =
        ops.iter().filter_map(|op| op.feedback_bit()).max().map_or(0, |last| last as usize + 1);
    reorder(ops, Node::of_ops(ops, qubits), qubits + bits)
}

fn reorder<T: Copy>(items: &[T], nodes: Vec<Node>, tracks: usize) -> Result<Vec<T>, Error> {
    let by_layer = pack::by_layer(&Graph::new(&nodes, tracks));
    let order = listing::gadget_by_gadget(&nodes, tracks, &by_layer);
    check::only_commuting_moves(&nodes, tracks, &order).map_err(Error::Unproved)?;
    Ok(order.into_iter().map(|index| items[index as usize]).collect())
}

/// A stable counting sort of `order` by `keys[index]`.
fn sorted_by(order: &[u32], keys: &[u32]) -> Vec<u32> {
    let mut starts = vec![0_u32; keys.iter().max().map_or(0, |&most| most as usize + 2)];
    for &key in keys {
        starts[key as usize + 1] += 1;
    }
    for key in 1..starts.len() {
        starts[key] += starts[key - 1];
    }
    let mut sorted = vec![0; order.len()];
    for &index in order {
        let next = &mut starts[keys[index as usize] as usize];
        sorted[*next as usize] = index;
        *next += 1;
    }
    sorted
}
