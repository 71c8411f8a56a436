//! The freedom that a schedule has. On each track the operations form a sequence of groups;
//! only the order within a group may change.

use super::node::{Action, Node};
use super::{for_each_fetched, in_rising_order};

/// Longer runs are split, which bounds the work per operation.
pub(super) const LARGEST_GROUP: usize = 16;

/// A node's track, and the parity of its group there, which is enough to tell it from the next.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Place(u32);

impl Place {
    #[inline(always)]
    pub fn track(self) -> usize {
        self.0 as usize >> 1
    }
}

pub(super) struct Graph {
    pub tracks: usize,
    /// For each node. The last place is repeated to make three.
    pub places: Vec<[Place; 3]>,
    /// One order that respects the groups.
    pub order: Vec<u32>,
}

impl Graph {
    pub fn new(nodes: &[Node], tracks: usize) -> Self {
        // Groups never span two stages, so no schedule can add a costly layer.
        let stages = costly_stages(nodes, tracks);
        let order = in_rising_order(&stages);

        #[derive(Clone)]
        struct Open {
            parity: bool,
            size: u8,
            action: Action,
            stage: u32,
        }
        let mut open =
            vec![Open { parity: false, size: 0, action: Action::Other, stage: 0 }; tracks];
        let mut places = vec![[Place::default(); 3]; nodes.len()];
        let fetch = |index| (index, nodes[index], stages[index]);
        for_each_fetched(&order, fetch, |(index, node, stage)| {
            let mut place = |slot: usize| {
                let (track, action) = (node.tracks[slot], node.actions[slot]);
                let open = &mut open[track as usize];
                let joins = open.action.commutes_with(action)
                    & (open.stage == stage)
                    & (usize::from(open.size) < LARGEST_GROUP);
                *open = Open {
                    parity: open.parity == joins,
                    size: open.size * u8::from(joins) + 1,
                    action,
                    stage,
                };
                Place(track << 1 | u32::from(open.parity))
            };
            let a = place(0);
            let b = if node.length > 1 { place(1) } else { a };
            places[index] = [a, b, if node.length > 2 { place(2) } else { b }];
        });
        Self { tracks, places, order }
    }
}

/// Each node's earliest stage: `2n - 1` for a gate of the `n`th costly layer, and `2n` for the
/// other gates that follow that layer.
fn costly_stages(nodes: &[Node], tracks: usize) -> Vec<u32> {
    if !nodes.iter().any(|node| node.is_costly) {
        return vec![0; nodes.len()];
    }

    #[derive(Clone)]
    struct Layers {
        action: Action,
        before_run: u32,
        highest: u32,
        last_costly: u32,
    }
    let mut layers =
        vec![Layers { action: Action::Other, before_run: 0, highest: 0, last_costly: 0 }; tracks];
    let stage = |node: &Node| {
        let mut layer = 0;
        for (&track, &action) in node.tracks().iter().zip(&node.actions) {
            let track = &mut layers[track as usize];
            if !track.action.commutes_with(action) {
                (track.action, track.before_run) = (action, track.highest);
            }
            layer = layer.max(if node.is_costly {
                track.before_run.max(track.last_costly) + 1
            } else {
                track.before_run
            });
        }
        for &track in node.tracks() {
            let track = &mut layers[track as usize];
            track.highest = track.highest.max(layer);
            if node.is_costly {
                track.last_costly = layer;
            }
        }
        2 * layer - u32::from(node.is_costly)
    };
    nodes.iter().map(stage).collect()
}
