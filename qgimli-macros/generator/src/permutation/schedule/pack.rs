//! List scheduling by critical path, improved by packing backwards and forwards again.

use std::hint::select_unpredictable;

use super::graph::{Graph, LARGEST_GROUP, Place};
use super::{for_each_fetched, sort_by};

/// The nodes, layer by layer, in the shallowest schedule found.
pub(super) fn by_layer(graph: &Graph, passes: usize) -> Vec<u32> {
    let mut packer = Packer::new(graph);
    let as_given = packer.pack::<true>(&graph.order);

    // The nodes with the longest paths to the end go first.
    let mut order = graph.order.clone();
    packer.turn_round::<false>(&mut order);
    order.reverse();
    if packer.pack::<true>(&order) >= as_given {
        order.copy_from_slice(&graph.order);
        packer.pack::<true>(&order);
    }
    packer.sort(&mut order);
    // Packing a schedule's own order never adds depth, and closes gaps.
    (0..2 * passes).for_each(|_| packer.turn_round::<true>(&mut order));
    order
}

/// For each node, how many layers before the end it stands if all are as late as they can be.
/// More passes would take half as long again, for a thousandth of the depth.
#[cfg(feature = "clifford-t")]
pub(super) fn from_the_end(graph: &Graph) -> Vec<u32> {
    let (mut packer, mut backwards) = (Packer::new(graph), by_layer(graph, 1));
    backwards.reverse();
    packer.pack::<true>(&backwards);
    let mut layers = vec![0; backwards.len()];
    backwards.iter().zip(packer.layers).for_each(|(&index, layer)| layers[index as usize] = layer);
    layers
}

/// Brings the nodes that `may_move` to earlier layers of a schedule, and leaves the others.
#[cfg(feature = "clifford-t")]
pub(super) fn close_up(graph: &Graph, layers: &mut [u32], may_move: impl Fn(usize) -> bool) {
    let mut tracks = vec![Track::default(); graph.tracks];
    for index in super::in_rising_order(layers).into_iter().map(|index| index as usize) {
        let floor = if may_move(index) { 0 } else { layers[index] - 1 };
        layers[index] = place::<3, true>(&mut tracks, graph.places[index], floor);
    }
}

struct Packer<'a> {
    graph: &'a Graph,
    /// Of the latest packing, in the order that it was given.
    layers: Vec<u32>,
    depth: u32,
    spare: Vec<u32>,
}

/// The group that is being placed on a track. Layers count from 1.
#[derive(Clone, Default)]
struct Track {
    group: Place,
    /// The last layer of all earlier groups.
    floor: u32,
    /// The last layer of this group too.
    last: u32,
    placed: u32,
    /// A ring of the latest layers. Those of earlier groups do no harm, as they are too low.
    taken: [u32; LARGEST_GROUP],
}

impl<'a> Packer<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, layers: Vec::with_capacity(graph.order.len()), depth: 0, spare: Vec::new() }
    }

    fn turn_round<const EXCLUSIVE: bool>(&mut self, order: &mut Vec<u32>) {
        order.reverse();
        self.pack::<EXCLUSIVE>(order);
        self.sort(order);
    }

    fn sort(&mut self, order: &mut Vec<u32>) {
        sort_by(order, &self.layers, self.depth, &mut self.spare);
        std::mem::swap(order, &mut self.spare);
    }

    /// Gives each node in turn the first layer that its groups allow and, if `EXCLUSIVE`, in
    /// which its tracks are free. Returns the depth.
    fn pack<const EXCLUSIVE: bool>(&mut self, order: &[u32]) -> u32 {
        let mut tracks = vec![Track::default(); self.graph.tracks];
        let mut depth = 0;
        self.layers.clear();
        for_each_fetched(
            order,
            |index| self.graph.places[index],
            |[a, b, c]| {
                // Branches on the number of tracks are unpredictable, so a lone track stands twice.
                let layer = if c == b {
                    place::<2, EXCLUSIVE>(&mut tracks, [a, b], 0)
                } else {
                    place::<3, EXCLUSIVE>(&mut tracks, [a, b, c], 0)
                };
                depth = depth.max(layer);
                self.layers.push(layer);
            },
        );
        self.depth = depth;
        depth
    }
}

#[inline(always)]
fn place<const N: usize, const EXCLUSIVE: bool>(
    tracks: &mut [Track],
    places: [Place; N],
    mut floor: u32,
) -> u32 {
    let (mut last, mut placed) = (0, [0; N]);
    for (place, placed) in places.iter().zip(&mut placed) {
        let track = &mut tracks[place.track()];
        track.floor = select_unpredictable(track.group == *place, track.floor, track.last);
        track.group = *place;
        (floor, last, *placed) = (floor.max(track.floor), last.max(track.last), track.placed);
    }
    let mut layer = floor + 1;
    while EXCLUSIVE
        && layer <= last
        && places.iter().fold(false, |any, place| any | tracks[place.track()].is_taken(layer))
    {
        layer += 1;
    }
    for (place, placed) in places.iter().zip(placed) {
        let track = &mut tracks[place.track()];
        track.last = track.last.max(layer);
        if EXCLUSIVE {
            track.taken[placed as usize % LARGEST_GROUP] = layer;
            track.placed = placed + 1;
        }
    }
    layer
}

impl Track {
    fn is_taken(&self, layer: u32) -> bool {
        self.taken.iter().fold(false, |any, &taken| any | (taken == layer))
    }
}
