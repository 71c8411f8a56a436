//! List scheduling by critical path, improved by packing backwards and forwards again.

use super::graph::{Graph, LARGEST_GROUP};
use super::sorted_by;

/// The nodes, layer by layer, in the shallowest schedule found.
pub(super) fn by_layer(graph: &Graph<'_>) -> Vec<u32> {
    let as_given = Schedule::pack(graph, &graph.order, true);
    let paths_to_end = Schedule::pack(graph, &reversed(&graph.order), false);
    let critical_first = Schedule::pack(graph, &reversed(&paths_to_end.order), true);
    let best = if critical_first.depth < as_given.depth { critical_first } else { as_given };
    // Packing a schedule's own order never adds depth, and closes gaps.
    let backwards = Schedule::pack(graph, &reversed(&best.order), true);
    Schedule::pack(graph, &reversed(&backwards.order), true).order
}

fn reversed(order: &[u32]) -> Vec<u32> {
    order.iter().rev().copied().collect()
}

struct Schedule {
    order: Vec<u32>,
    depth: u32,
}

/// The group that is being placed on a track.
#[derive(Clone, Default)]
struct Track {
    group: u32,
    /// The first layer after all earlier groups.
    floor: u32,
    /// The first layer after this group too.
    end: u32,
    taken: [u32; LARGEST_GROUP],
    size: usize,
}

impl Schedule {
    /// Gives each node in turn the first layer that its groups allow and, if `exclusive`, in
    /// which its tracks are free.
    fn pack(graph: &Graph<'_>, order: &[u32], exclusive: bool) -> Self {
        let mut tracks = vec![Track::default(); graph.tracks];
        let mut layers = vec![0; order.len()];
        let mut depth = 0;
        for &index in order {
            let used = graph.nodes[index as usize].tracks();
            let mut layer = 0;
            for (&track, &group) in used.iter().zip(&graph.groups[index as usize]) {
                let track = &mut tracks[track as usize];
                if track.group != group {
                    (track.group, track.floor, track.size) = (group, track.end, 0);
                }
                layer = layer.max(track.floor);
            }
            while exclusive && used.iter().any(|&track| tracks[track as usize].is_taken(layer)) {
                layer += 1;
            }
            for &track in used {
                let track = &mut tracks[track as usize];
                track.taken[track.size] = layer;
                track.size += 1;
                track.end = track.end.max(layer + 1);
            }
            layers[index as usize] = layer;
            depth = depth.max(layer + 1);
        }
        Self { order: sorted_by(order, &layers), depth }
    }
}

impl Track {
    fn is_taken(&self, layer: u32) -> bool {
        layer < self.end && self.taken[..self.size].contains(&layer)
    }
}
