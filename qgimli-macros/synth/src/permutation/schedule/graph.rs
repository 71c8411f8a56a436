//! The freedom that a schedule has. On each track the operations form a sequence of groups;
//! only the order within a group may change.

use super::node::{Action, Node};
use super::sorted_by;

/// Longer runs are split, which bounds the work per operation.
pub(super) const LARGEST_GROUP: usize = 16;

pub(super) struct Graph<'a> {
    pub nodes: &'a [Node],
    pub tracks: usize,
    /// Each node's group on each of its tracks, counted from 1.
    pub groups: Vec<[u32; 3]>,
    /// One order that respects the groups.
    pub order: Vec<u32>,
}

impl<'a> Graph<'a> {
    pub fn new(nodes: &'a [Node], tracks: usize) -> Self {
        // Groups never span two stages, so no schedule can add to the T-depth.
        let stages = t_stages(nodes, tracks);
        let order = sorted_by(&(0..nodes.len() as u32).collect::<Vec<_>>(), &stages);

        #[derive(Clone)]
        struct Open {
            group: u32,
            size: usize,
            action: Action,
            stage: u32,
        }
        let mut open = vec![Open { group: 0, size: 0, action: Action::Other, stage: 0 }; tracks];
        let mut groups = vec![[0; 3]; nodes.len()];
        for &index in &order {
            let (node, stage) = (&nodes[index as usize], stages[index as usize]);
            for (slot, &track) in node.tracks().iter().enumerate() {
                let (open, action) = (&mut open[track as usize], node.actions[slot]);
                if !open.action.commutes_with(action)
                    || open.stage != stage
                    || open.size == LARGEST_GROUP
                {
                    *open = Open { group: open.group + 1, size: 0, action, stage };
                }
                open.size += 1;
                groups[index as usize][slot] = open.group;
            }
        }
        Self { nodes, tracks, groups, order }
    }
}

/// Each node's earliest stage: `2n - 1` for a gate of the `n`th T layer, and `2n` for the
/// Clifford gates that follow that layer.
fn t_stages(nodes: &[Node], tracks: usize) -> Vec<u32> {
    if !nodes.iter().any(|node| node.is_t) {
        return vec![0; nodes.len()];
    }

    #[derive(Clone)]
    struct Layers {
        action: Action,
        before_run: u32,
        highest: u32,
        last_t: u32,
    }
    let mut layers =
        vec![Layers { action: Action::Other, before_run: 0, highest: 0, last_t: 0 }; tracks];
    let stage = |node: &Node| {
        let mut layer = 0;
        for (&track, &action) in node.tracks().iter().zip(&node.actions) {
            let track = &mut layers[track as usize];
            if !track.action.commutes_with(action) {
                (track.action, track.before_run) = (action, track.highest);
            }
            layer = layer.max(track.before_run);
            if node.is_t {
                layer = layer.max(track.last_t) + 1;
                track.last_t = layer;
            }
        }
        for &track in node.tracks() {
            let track = &mut layers[track as usize];
            track.highest = track.highest.max(layer);
        }
        2 * layer - u32::from(node.is_t)
    };
    nodes.iter().map(stage).collect()
}
