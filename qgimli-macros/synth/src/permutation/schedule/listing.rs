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
/// only when nothing else can be listed.
pub(super) fn gadget_by_gadget(nodes: &[Node], tracks: usize, by_layer: &[u32]) -> Vec<u32> {
    let links = Links::new(nodes, tracks, by_layer);
    let mut listed = vec![false; nodes.len()];
    let blocker = |listed: &[bool], index: u32| {
        links.previous[index as usize]
            .into_iter()
            .find(|&earlier| earlier != NONE && !listed[earlier as usize])
    };
    let is_ready = |listed: &[bool], index: u32| {
        !nodes[index as usize].opens && blocker(listed, index).is_none()
    };

    let mut ready: BinaryHeap<_> =
        (0..nodes.len() as u32).filter(|&index| is_ready(&listed, index)).map(Reverse).collect();
    let mut closers: VecDeque<u32> = VecDeque::new();
    let mut first_unlisted = 0;
    let mut order = Vec::with_capacity(nodes.len());
    while order.len() < nodes.len() {
        let index = ready.pop().map(|Reverse(index)| index).unwrap_or_else(|| {
            // Open what the oldest open gadget waits for, or else what comes next.
            closers.retain(|&closer| !listed[closer as usize]);
            while listed[first_unlisted] {
                first_unlisted += 1;
            }
            let mut opener = closers.front().copied().unwrap_or(first_unlisted as u32);
            while let Some(earlier) = blocker(&listed, opener) {
                opener = earlier;
            }
            closers.extend(links.closer(nodes, opener));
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

    /// The H or measurement that ends the superposition that `opener` starts.
    fn closer(&self, nodes: &[Node], opener: u32) -> Option<u32> {
        let track = nodes[opener as usize].tracks()[0];
        let (mut index, mut slot) = (opener, 0);
        loop {
            index = self.next[index as usize][slot];
            let node = nodes.get(index as usize)?;
            slot = node.tracks().iter().position(|&other| other == track)?;
            if slot == 0 && node.actions[0] == Action::Other {
                return Some(index);
            }
        }
    }
}
