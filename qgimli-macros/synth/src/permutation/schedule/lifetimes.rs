//! Schedules operations on short-lived wires, and then lets those share real ones.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use qgimli_core::{Op, Wire};

use super::graph::Graph;
use super::node::Node;
use super::{Purpose, check, listing, pack, sort_by};
use crate::error::check_wires;
use crate::{Error, MAX_WIRES};

/// The first `kept` wires stay as they are. Each of `births` says from which operation on a number
/// stands for a new wire, which starts and ends at 0. Also returns the number of wires.
pub(crate) fn on_few_wires(
    ops: &[Op],
    kept: usize,
    births: &[(usize, Wire)],
    purpose: Purpose,
) -> Result<(Vec<Op>, usize), Error> {
    let (nodes, wires) = (on_own_tracks(ops, kept, births), kept + births.len());
    let tracks = wires
        + ops.iter().filter_map(|op| op.feedback_bit()).max().map_or(0, |last| last as usize + 1);
    let graph = Graph::new(&nodes, tracks);
    let layers = layers(ops, &nodes, &graph);
    let mut order = Vec::new();
    sort_by(
        &Vec::from_iter(0..ops.len() as u32),
        &layers,
        layers.iter().copied().max().unwrap_or(0),
        &mut order,
    );

    let mut last = vec![0; tracks];
    order.iter().for_each(|&index| {
        nodes[index as usize]
            .tracks()
            .iter()
            .for_each(|&track| last[track as usize] = layers[index as usize])
    });
    let (mut real, mut free) = (
        Vec::from_iter((0..wires as u32).map(|wire| (wire < kept as u32).then_some(wire))),
        BinaryHeap::new(),
    );
    let (mut shared, mut qubits) = (nodes.clone(), kept);
    for &index in &order {
        for track in &mut shared[index as usize].tracks[..ops[index as usize].wires().len()] {
            *track = *real[*track as usize].get_or_insert_with(|| {
                let is_over =
                    free.peek().is_some_and(|&Reverse((end, _))| end < layers[index as usize]);
                qubits += usize::from(!is_over);
                let wire = if is_over { free.pop() } else { None }
                    .map_or(qubits as u32 - 1, |Reverse((_, wire))| wire);
                free.push(Reverse((last[*track as usize], wire)));
                wire
            });
        }
    }
    check_wires(qubits)?;
    if purpose != Purpose::Counting {
        order = listing::gadget_by_gadget(&shared, tracks, &order, true);
        check::only_commuting_moves(&nodes, tracks, &order).map_err(Error::Unproved)?;
    }
    let renamed = |index: u32| {
        let (op, tracks) = (ops[index as usize], shared[index as usize].tracks);
        op.map_wires(|wire| {
            op.wires().position(|other| other == wire).map_or(wire, |slot| tracks[slot] as Wire)
        })
    };
    Ok((order.into_iter().map(renamed).collect(), qubits))
}

/// Each new wire has a track of its own, and the feedback bits follow.
fn on_own_tracks(ops: &[Op], kept: usize, births: &[(usize, Wire)]) -> Vec<Node> {
    let mut tracks = Vec::from_iter(0..MAX_WIRES as u32);
    let mut unborn = births.iter().zip(kept as u32..).peekable();
    let mut nodes = Node::of_ops(ops, kept + births.len(), MAX_WIRES);
    for (place, (node, op)) in nodes.iter_mut().zip(ops).enumerate() {
        while let Some((&(_, wire), track)) = unborn.next_if(|&(&(start, _), _)| start <= place) {
            tracks[wire as usize] = track;
        }
        op.wires().zip(&mut node.tracks).for_each(|(wire, track)| *track = tracks[wire as usize]);
        node.is_costly = false;
    }
    nodes
}

/// Everything is as late as the depth allows, so that no wire is taken early. But once a wire that
/// will be reset has met its last partner, it ends as soon as it can.
fn layers(ops: &[Op], nodes: &[Node], graph: &Graph) -> Vec<u32> {
    // More passes would take half as long again, for a thousandth of the depth.
    let mut layers = pack::from_the_end(graph, &pack::by_layer(graph, 1));
    let (depth, mut backwards) = (layers.iter().copied().max().unwrap_or(0), Vec::new());
    sort_by(&Vec::from_iter(0..ops.len() as u32), &layers, depth, &mut backwards);

    let (mut is_ending, mut is_tail) = (vec![false; graph.tracks], vec![false; ops.len()]);
    for &index in &backwards {
        let (op, tracks) = (ops[index as usize], nodes[index as usize].tracks());
        is_tail[index as usize] =
            op.wires().len() == 1 && (matches!(op, Op::Reset(_)) || is_ending[tracks[0] as usize]);
        tracks.iter().for_each(|&track| is_ending[track as usize] = is_tail[index as usize]);
    }
    let mut busy_until = vec![0; graph.tracks];
    for index in backwards.into_iter().rev().map(|index| index as usize) {
        let tracks = nodes[index].tracks();
        let earliest =
            tracks.iter().map(|&track| busy_until[track as usize]).max().unwrap_or(0) + 1;
        layers[index] = if is_tail[index] { earliest } else { depth + 1 - layers[index] };
        tracks.iter().for_each(|&track| busy_until[track as usize] = layers[index]);
    }
    layers
}
