//! Chooses the order in which a schedule is listed. Depth depends only on the order on each
//! track, so this choice is free.
//!
//! Listing layer by layer would leave every parallel gadget in superposition at once, which no
//! sparse simulator can follow.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::node::{Action, Node};

const NONE: u32 = u32::MAX;

/// Agrees with `by_layer` on every track, stays close to the original order, and opens a gadget
/// only when nothing else can be listed. If it `looks_ahead`, the gadgets that one would have to
/// wait for come before it.
pub(super) fn gadget_by_gadget(
    nodes: &[Node],
    tracks: usize,
    by_layer: &[u32],
    looks_ahead: bool,
) -> Vec<u32> {
    let links = Links::new(nodes, tracks, by_layer);
    let mut listed = vec![false; nodes.len()];
    let is_ready = |listed: &[bool], index: u32| {
        !nodes[index as usize].opens && links.blocker(listed, index).is_none()
    };

    let mut ready: BinaryHeap<_> =
        (0..nodes.len() as u32).filter(|&index| is_ready(&listed, index)).map(Reverse).collect();
    let mut closers: VecDeque<u32> = VecDeque::new();
    let (mut deferred, mut was_met) = (Vec::new(), vec![false; nodes.len()]);
    let mut first_unlisted = 0;
    let mut order = Vec::with_capacity(nodes.len());
    while order.len() < nodes.len() {
        let index = ready.pop().map(|Reverse(index)| index).unwrap_or_else(|| {
            // Open what the oldest open gadget waits for, or else what comes next.
            closers.retain(|&closer| !listed[closer as usize]);
            while listed[first_unlisted] {
                first_unlisted += 1;
            }
            let put_off = || {
                std::iter::from_fn(|| deferred.pop()).find(|&opener: &u32| !listed[opener as usize])
            };
            let wanted = closers.front().copied().or_else(put_off).unwrap_or(first_unlisted as u32);
            let mut opener = links.first_needed(&listed, wanted);
            was_met[opener as usize] = true;
            while looks_ahead && let Some(other) = links.awaited(nodes, &listed, opener, &was_met) {
                deferred.push(std::mem::replace(&mut opener, other));
                was_met[opener as usize] = true;
            }
            closers.extend(
                links.gadget(nodes, opener).last().filter(|&last| closes(nodes, opener, last)),
            );
            opener
        });
        if std::mem::replace(&mut listed[index as usize], true) {
            continue;
        }
        order.push(index);
        let later = links.next[index as usize].into_iter();
        ready.extend(later.filter(|&later| later != NONE && is_ready(&listed, later)).map(Reverse));
    }
    order
}

/// Whether a node is the H or measurement that ends the superposition that `opener` starts.
fn closes(nodes: &[Node], opener: u32, index: u32) -> bool {
    let node = &nodes[index as usize];
    index != opener
        && node.tracks[0] == nodes[opener as usize].tracks[0]
        && node.actions[0] == Action::Other
}

/// Each node's neighbours on each of its tracks.
struct Links {
    previous: Vec<[u32; 3]>,
    next: Vec<[u32; 3]>,
}

impl Links {
    fn new(nodes: &[Node], tracks: usize, order: &[u32]) -> Self {
        let mut links =
            Self { previous: vec![[NONE; 3]; nodes.len()], next: vec![[NONE; 3]; nodes.len()] };
        let mut last: Vec<Option<(u32, usize)>> = vec![None; tracks];
        for &index in order {
            for (slot, &track) in nodes[index as usize].tracks().iter().enumerate() {
                if let Some((earlier, its_slot)) = last[track as usize].replace((index, slot)) {
                    links.previous[index as usize][slot] = earlier;
                    links.next[earlier as usize][its_slot] = index;
                }
            }
        }
        links
    }

    fn blocker(&self, listed: &[bool], index: u32) -> Option<u32> {
        self.previous[index as usize]
            .into_iter()
            .find(|&earlier| earlier != NONE && !listed[earlier as usize])
    }

    /// A node that `index` waits for, and that waits for none. While nothing is ready, it is an opener.
    fn first_needed(&self, listed: &[bool], mut index: u32) -> u32 {
        while let Some(earlier) = self.blocker(listed, index) {
            index = earlier;
        }
        index
    }

    /// A new opener that the gadget could not close without.
    fn awaited(
        &self,
        nodes: &[Node],
        listed: &[bool],
        opener: u32,
        was_met: &[bool],
    ) -> Option<u32> {
        let earlier = self.gadget(nodes, opener).flat_map(|index| self.previous[index as usize]);
        let unlisted = earlier.filter(|&index| index != NONE && !listed[index as usize]);
        unlisted
            .map(|index| self.first_needed(listed, index))
            .find(|&other| !was_met[other as usize])
    }

    /// The nodes on the opener's wire, up to the one that closes it.
    fn gadget(&self, nodes: &[Node], opener: u32) -> impl Iterator<Item = u32> {
        let track = nodes[opener as usize].tracks[0];
        std::iter::successors(Some(opener), move |&index| {
            let slot = nodes[index as usize].tracks().iter().position(|&other| other == track)?;
            Some(self.next[index as usize][slot])
                .filter(|&next| next != NONE && !closes(nodes, opener, index))
        })
    }
}
