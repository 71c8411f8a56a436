//! Reorders commuting operations to cut depth. Every pass is near-linear.

mod check;
mod graph;
#[cfg(feature = "clifford-t")]
mod lifetimes;
mod listing;
mod node;
mod pack;

use qgimli_core::{Minimize, Op};

use crate::permutation::step::Step;
use crate::stop::stop_if_wished;
use crate::{Error, Result};
use graph::Graph;
#[cfg(feature = "clifford-t")]
pub use lifetimes::on_few_wires;
#[cfg(feature = "clifford-t")]
pub(crate) use lifetimes::within_wires;
use node::Node;

/// Where depth is the goal, more passes close a few more gaps.
const PATIENT_PASSES: usize = 4;

/// What a schedule is for. All give the same figures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To be exported or simulated, so listed gadget by gadget and checked.
    Running,
    /// The same, in the one order that a fixed design is promised to keep.
    RunningUnchanged,
    /// Only to be counted, which takes less work.
    Counting,
}

/// The steps in an order of low depth; if that is the goal, of low Toffoli depth first.
pub fn steps(qubits: usize, steps: &[Step], goal: Minimize) -> Result<Vec<Step>> {
    let toffolis_first = goal == Minimize::ToffoliDepth;
    reorder(
        steps,
        steps.iter().map(|&step| Node::of_step(step, toffolis_first)).collect(),
        qubits,
        Purpose::Running,
        if goal == Minimize::Depth { PATIENT_PASSES } else { 1 },
    )
}

/// The operations in an order of low depth; if `t_gates_first`, of the least T-depth that commuting allows.
pub fn ops(qubits: usize, ops: &[Op], t_gates_first: bool, purpose: Purpose) -> Result<Vec<Op>> {
    stop_if_wished()?;
    let mut nodes = Node::of_ops(ops, qubits, qubits);
    nodes.iter_mut().for_each(|node| node.is_costly &= t_gates_first);
    reorder(ops, nodes, qubits + feedback_bits(ops), purpose, 1)
}

fn reorder<T: Copy>(
    items: &[T],
    nodes: Vec<Node>,
    tracks: usize,
    purpose: Purpose,
    passes: usize,
) -> Result<Vec<T>> {
    stop_if_wished()?;
    let graph = Graph::new(&nodes, tracks);
    stop_if_wished()?;
    // Memory that is freed here need not be fetched from the system again.
    let nodes = (purpose != Purpose::Counting).then_some(nodes);
    let mut order = pack::by_layer(&graph, passes);
    if let Some(nodes) = nodes {
        stop_if_wished()?;
        order = listing::gadget_by_gadget(&nodes, tracks, &order, purpose == Purpose::Running);
        stop_if_wished()?;
        check::only_commuting_moves(&nodes, tracks, &order).map_err(Error::Unproved)?;
    }
    Ok(order.into_iter().map(|index| items[index as usize]).collect())
}

fn feedback_bits(ops: &[Op]) -> usize {
    ops.iter().filter_map(|op| op.feedback_bit()).max().map_or(0, |last| last as usize + 1)
}

/// The places in `layers`, from the lowest layer up.
fn in_rising_order(layers: &[u32]) -> Vec<u32> {
    let (all, mut order) = (Vec::from_iter(0..layers.len() as u32), Vec::new());
    sort_by(&all, layers, layers.iter().copied().max().unwrap_or(0), &mut order);
    order
}

/// A stable counting sort of `items`, each by the key in the same position.
fn sort_by(items: &[u32], keys: &[u32], largest_key: u32, sorted: &mut Vec<u32>) {
    let mut starts = vec![0_u32; largest_key as usize + 2];
    for &key in keys {
        starts[key as usize + 1] += 1;
    }
    for key in 1..starts.len() {
        starts[key] += starts[key - 1];
    }
    sorted.resize(items.len(), 0);
    for (&item, &key) in items.iter().zip(keys) {
        let next = &mut starts[key as usize];
        sorted[*next as usize] = item;
        *next += 1;
    }
}

/// Fetches the data of many nodes before it visits them, so that the cache misses overlap.
#[inline(always)]
fn for_each_fetched<T: Copy>(order: &[u32], fetch: impl Fn(usize) -> T, mut visit: impl FnMut(T)) {
    let mut fetched = Vec::new();
    for batch in order.chunks(512) {
        fetched.clear();
        fetched.extend(batch.iter().map(|&index| fetch(index as usize)));
        for &data in &fetched {
            visit(data);
        }
    }
}
