//! Schedules operations on short-lived wires, and then lets those share real ones.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use qgimli_core::{Op, Wire};

use super::graph::Graph;
use super::node::Node;
use super::{Purpose, check, feedback_bits, in_rising_order, listing, pack};
use crate::error::check_wires;
use crate::{Error, MAX_WIRES, Result};

/// Each says from which operation on a number stands for a new wire, which starts at 0.
pub(crate) type Births = [(usize, Wire)];

/// A schedule in which each new wire has a track of its own.
struct Timeline<'a> {
    ops: &'a [Op],
    nodes: Vec<Node>,
    /// The first tracks are the wires that are there from the start. The new ones follow, and then
    /// the feedback bits.
    kept: usize,
    wires: usize,
    tracks: usize,
    /// By operation.
    layers: Vec<u32>,
    /// The operations, layer by layer.
    order: Vec<u32>,
}

/// Takes as many wires as the least depth needs. The first `kept` stay as they are, and all others
/// end at 0. Also returns the number of wires.
pub fn on_few_wires(
    ops: &[Op],
    kept: usize,
    births: &Births,
    purpose: Purpose,
) -> Result<(Vec<Op>, usize)> {
    let timeline =
        Timeline::new(ops, kept, births, |nodes, graph| late_but_for_tails(ops, nodes, graph));
    let (real, qubits) = timeline.share_wires();
    check_wires(qubits)?;
    let mut order = timeline.order.clone();
    if purpose != Purpose::Counting {
        let mut shared = timeline.nodes.clone();
        for track in shared.iter_mut().flat_map(|node| &mut node.tracks) {
            *track = real.get(*track as usize).copied().unwrap_or(*track);
        }
        order = listing::gadget_by_gadget(&shared, timeline.tracks, &order, true);
        check::only_commuting_moves(&timeline.nodes, timeline.tracks, &order)
            .map_err(Error::Unproved)?;
    }
    Ok((timeline.renamed(&order, &real), qubits))
}

/// Takes just `qubits` wires, and delays what finds none free. Every wire ends at 0 but for `outputs`,
/// which are replaced by where they are now. What `is_ahead` prepares new wires, and can wait.
pub(crate) fn within_wires(
    (ops, is_ahead): (&[Op], &[bool]),
    (kept, births): (usize, &Births),
    outputs: &mut [Wire],
    qubits: usize,
) -> Result<Vec<Op>> {
    let timeline = Timeline::new(ops, kept, births, |_, graph| just_in_time(graph, is_ahead));
    let mut last_track = Vec::from_iter(0..MAX_WIRES);
    births.iter().zip(kept..).for_each(|(&(_, wire), track)| last_track[wire as usize] = track);
    let mut is_output = vec![false; timeline.wires];
    outputs.iter().for_each(|&wire| is_output[last_track[wire as usize]] = true);

    let (order, real) = timeline.take_turns(&is_output, qubits);
    if order.len() < ops.len() {
        return Err(Error::TooManyWires { needed: timeline.share_wires().1 });
    }
    check::only_commuting_moves(&timeline.nodes, timeline.tracks, &order)
        .map_err(Error::Unproved)?;
    outputs.iter_mut().for_each(|wire| *wire = real[last_track[*wire as usize]] as Wire);
    Ok(timeline.renamed(&order, &real))
}

impl<'a> Timeline<'a> {
    fn new(
        ops: &'a [Op],
        kept: usize,
        births: &Births,
        layers: impl Fn(&[Node], &Graph) -> Vec<u32>,
    ) -> Self {
        let (nodes, wires) = (on_own_tracks(ops, kept, births), kept + births.len());
        let tracks = wires + feedback_bits(ops);
        let layers = layers(&nodes, &Graph::new(&nodes, tracks));
        Self { ops, nodes, kept, wires, tracks, order: in_rising_order(&layers), layers }
    }

    fn tracks_of(&self, index: u32) -> impl Iterator<Item = usize> {
        self.nodes[index as usize].tracks().iter().map(|&track| track as usize)
    }

    /// The real wire of each, and their number. A new wire takes over the one that was given up
    /// first, if that was in an earlier layer.
    fn share_wires(&self) -> (Vec<u32>, usize) {
        let mut last_layer = vec![0; self.tracks];
        for &index in &self.order {
            self.tracks_of(index).for_each(|track| last_layer[track] = self.layers[index as usize]);
        }
        let mut real =
            Vec::from_iter((0..self.wires).map(|wire| (wire < self.kept).then_some(wire as u32)));
        let (mut in_use, mut qubits) = (BinaryHeap::new(), self.kept as u32);
        for &index in &self.order {
            for track in self.tracks_of(index) {
                let Some(place @ None) = real.get_mut(track) else { continue };
                let wire = match in_use.peek() {
                    Some(&Reverse((until, wire))) if until < self.layers[index as usize] => {
                        in_use.pop();
                        wire
                    }
                    _ => {
                        qubits += 1;
                        qubits - 1
                    }
                };
                in_use.push(Reverse((last_layer[track], wire)));
                *place = Some(wire);
            }
        }
        (real.into_iter().map(Option::unwrap_or_default).collect(), qubits as usize)
    }

    /// An order, and the real wire of each. New wires queue by their first use, and free ones by
    /// their last. The order stops short if all wires wait for each other.
    fn take_turns(&self, is_output: &[bool], qubits: usize) -> (Vec<u32>, Vec<u32>) {
        // Operations go by their places in `self.order` here.
        let (mut next, mut waits_for) =
            (vec![[None; 3]; self.order.len()], vec![0; self.order.len()]);
        let (mut latest, mut unborn) = (vec![None; self.tracks], VecDeque::new());
        for (place, &index) in self.order.iter().enumerate() {
            for (slot, track) in self.tracks_of(index).enumerate() {
                match latest[track].replace((place, slot)) {
                    Some((earlier, its_slot)) => next[earlier][its_slot] = Some(place),
                    None if (self.kept..self.wires).contains(&track) => {
                        unborn.push_back((track, place))
                    }
                    None => continue,
                }
                waits_for[place] += 1;
            }
        }

        let mut ready = BinaryHeap::from_iter(
            (0..self.order.len()).filter(|&place| waits_for[place] == 0).map(Reverse),
        );
        let mut release = |place: usize, ready: &mut BinaryHeap<_>| {
            waits_for[place] -= 1;
            ready.extend((waits_for[place] == 0).then_some(Reverse(place)));
        };
        let (mut real, mut free) = (
            Vec::from_iter(0..self.wires as u32),
            VecDeque::from_iter(self.kept as u32..qubits as u32),
        );
        let mut order = Vec::with_capacity(self.order.len());
        loop {
            let served = free.len().min(unborn.len());
            for (wire, (track, first)) in free.drain(..served).zip(unborn.drain(..served)) {
                real[track] = wire;
                release(first, &mut ready);
            }
            let Some(Reverse(place)) = ready.pop() else { return (order, real) };
            order.push(self.order[place]);
            for (track, later) in self.tracks_of(self.order[place]).zip(next[place]) {
                match later {
                    Some(later) => release(later, &mut ready),
                    None if is_output.get(track) == Some(&false) => free.push_back(real[track]),
                    None => {}
                }
            }
        }
    }

    fn renamed(&self, order: &[u32], real: &[u32]) -> Vec<Op> {
        let renamed = |&index: &u32| {
            let mut tracks = self.tracks_of(index);
            self.ops[index as usize]
                .map_wires(|wire| tracks.next().map_or(wire, |track| real[track] as Wire))
        };
        order.iter().map(renamed).collect()
    }
}

/// Each new wire has a track of its own, and the feedback bits follow.
fn on_own_tracks(ops: &[Op], kept: usize, births: &Births) -> Vec<Node> {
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
fn late_but_for_tails(ops: &[Op], nodes: &[Node], graph: &Graph) -> Vec<u32> {
    let mut layers = pack::from_the_end(graph);
    let (depth, backwards) = (layers.iter().copied().max().unwrap_or(0), in_rising_order(&layers));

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

/// What `is_ahead` is as late as the depth allows, and the rest as early as that allows.
fn just_in_time(graph: &Graph, is_ahead: &[bool]) -> Vec<u32> {
    let mut layers = pack::from_the_end(graph);
    let depth = layers.iter().copied().max().unwrap_or(0);
    layers.iter_mut().for_each(|layer| *layer = depth + 1 - *layer);
    pack::close_up(graph, &mut layers, |index| !is_ahead[index]);
    layers
}
