//! Unrolls the rounds: SP-boxes become gates, rotations and swaps become labels.

use qgimli_core::{Gate, Parameters, Wire};

use crate::permutation::design::SpBox;
use crate::permutation::step::Step;

/// The forward circuit in program order, cut where the proof needs it.
#[derive(Clone)]
pub(crate) struct Unrolled {
    pub qubits: usize,
    /// The last of the wires, which end at 0.
    pub scratch: usize,
    pub steps: Vec<Step>,
    /// One per round, and one more for the swap layer if there is one.
    pub stages: Vec<Stage>,
}

#[derive(Clone)]
pub(crate) struct Stage {
    /// Where the stage's steps end.
    pub end: usize,
    /// The wire of each state bit after them.
    pub labels: Vec<Wire>,
    /// Whether each state bit is then held complemented.
    pub complemented: Vec<bool>,
}

pub(crate) fn round_numbers(parameters: &Parameters) -> impl Iterator<Item = u32> + use<> {
    (1..=parameters.start()).rev().take(parameters.rounds() as usize)
}

pub fn qubits(parameters: &Parameters, sp_box: &SpBox) -> usize {
    parameters.state_bits()
        + 4 * parameters.rounds() as usize * sp_box.fresh_wires()
        + 4 * sp_box.scratch
}

/// The number of gates before the swap layer.
pub fn gates(parameters: &Parameters, sp_box: &SpBox) -> usize {
    let round =
        |number| 4 * sp_box.steps.len() + round_constant(parameters, number).count_ones() as usize;
    round_numbers(parameters).map(round).sum()
}

pub(crate) fn round_constant(parameters: &Parameters, number: u32) -> u64 {
    if number.is_multiple_of(4) {
        (parameters.constant() ^ u64::from(number)) & parameters.word_mask()
    } else {
        0
    }
}

/// Where a round's swap takes a word of the first row.
#[cfg(feature = "clifford-t")]
pub(crate) fn swapped_column(column: usize, number: u32) -> usize {
    column ^ [1, 0, 2, 0][number as usize % 4]
}

/// The caller has checked that [`qubits`] wires can be named.
pub(crate) fn unroll(parameters: &Parameters, sp_box: &SpBox) -> Unrolled {
    let (word, qubits) = (sp_box.word, qubits(parameters, sp_box));
    let mut unroller = Unroller {
        sp_box,
        complemented_outputs: sp_box.complemented_outputs(),
        rotations: parameters.rotations(),
        labels: (0..parameters.state_bits() as Wire).collect(),
        is_complemented: vec![false; qubits],
        next_fresh: parameters.state_bits(),
        scratch: [4, 3, 2, 1]
            .map(|left| (qubits - left * sp_box.scratch..).take(sp_box.scratch).collect()),
        steps: Vec::new(),
    };
    let mut stages = Vec::new();
    for (number, later_rounds) in round_numbers(parameters).zip((0..parameters.rounds()).rev()) {
        (0..4).for_each(|column| unroller.place_sp_box(column));

        let first_row = &mut unroller.labels[..4 * word];
        match number % 4 {
            0 => first_row.chunks_mut(2 * word).for_each(|pair| pair.rotate_left(word)),
            2 => first_row.rotate_left(2 * word),
            _ => {}
        }

        let constant = round_constant(parameters, number);
        for i in (0..word).filter(|i| constant >> i & 1 == 1) {
            unroller.is_complemented[unroller.labels[i] as usize] ^= true;
        }
        if sp_box.complemented.is_none() || later_rounds == 0 {
            (0..12 * word).for_each(|bit| unroller.hold(unroller.labels[bit], false));
        }
        stages.push(unroller.stage());
    }

    if parameters.swaps() {
        unroller.steps.extend(swap_layer(&unroller.labels).into_iter().map(Step::from));
        unroller.labels = (0..12 * word as Wire).collect();
        unroller.is_complemented.fill(false);
        stages.push(unroller.stage());
    }
    Unrolled { qubits, scratch: 4 * sp_box.scratch, steps: unroller.steps, stages }
}

struct Unroller<'a> {
    sp_box: &'a SpBox,
    complemented_outputs: Vec<bool>,
    rotations: (u32, u32),
    labels: Vec<Wire>,
    /// By wire.
    is_complemented: Vec<bool>,
    next_fresh: usize,
    /// By column.
    scratch: [Vec<usize>; 4],
    steps: Vec<Step>,
}

impl Unroller<'_> {
    fn stage(&self) -> Stage {
        let complemented =
            self.labels.iter().map(|&wire| self.is_complemented[wire as usize]).collect();
        Stage { end: self.steps.len(), labels: self.labels.clone(), complemented }
    }

    fn hold(&mut self, target: Wire, complemented: bool) {
        if std::mem::replace(&mut self.is_complemented[target as usize], complemented)
            != complemented
        {
            self.steps.push(Gate::X { target }.into());
        }
    }

    fn place_sp_box(&mut self, column: usize) {
        let (sp_box, word) = (self.sp_box, self.sp_box.word);
        let state_bit = |row: usize, k: usize| word * (4 * row + column) + word - 1 - k;

        // Rotating left by r brings bit k + r to position k.
        let mut wires = Vec::with_capacity(sp_box.wires);
        for (row, rotation) in [self.rotations.0, self.rotations.1, 0].into_iter().enumerate() {
            wires.extend(
                (0..word).map(|k| self.labels[state_bit(row, (k + rotation as usize) % word)]),
            );
        }
        for (&wire, &complemented) in wires.iter().zip(sp_box.complemented.iter().flatten()) {
            self.hold(wire, complemented);
        }
        let fresh = (self.next_fresh..).take(sp_box.fresh_wires());
        let scratch = self.scratch[column].clone();
        self.scratch[column]
            .iter_mut()
            .zip(&sp_box.next_scratch)
            .for_each(|(wire, &next)| *wire = scratch[next]);
        wires.extend(fresh.chain(scratch).map(|wire| wire as Wire));
        self.next_fresh += sp_box.fresh_wires();
        self.steps
            .extend(sp_box.steps.iter().map(|step| step.map_wires(|wire| wires[wire as usize])));

        // The updated x and z change rows.
        for (input, &output) in sp_box.outputs.iter().enumerate() {
            let wire = wires[output as usize];
            self.labels[state_bit(2 - input / word, input % word)] = wire;
            self.is_complemented[wire as usize] = self.complemented_outputs[input];
        }
    }
}

/// Two layers of disjoint swaps that bring the value of wire `labels[n]` to wire `n`.
pub fn swap_layer(labels: &[Wire]) -> Vec<Gate> {
    let mut is_label = vec![false; labels.len()];
    for &wire in labels.iter().filter(|&&wire| usize::from(wire) < labels.len()) {
        is_label[wire as usize] = true;
    }

    // A chain that starts at an overwritten wire ends at an ancilla, and is closed into a cycle.
    let chain_starts = (0..labels.len()).filter(|&wire| !is_label[wire]);
    let mut visited = vec![false; labels.len()];
    let mut layers = [Vec::new(), Vec::new()];
    for start in chain_starts.chain(0..labels.len()) {
        let mut cycle = Vec::new();
        let mut wire = start;
        while wire < labels.len() && !visited[wire] {
            visited[wire] = true;
            cycle.push(wire as Wire);
            wire = labels[wire] as usize;
        }
        if wire >= labels.len() {
            cycle.push(wire as Wire);
        }
        // A rotation by one place is two reflections.
        for (layer, skipped) in layers.iter_mut().zip([0, 1]) {
            let part = &cycle[..cycle.len().saturating_sub(skipped)];
            layer
                .extend((0..part.len() / 2).map(|i| Gate::Swap(part[i], part[part.len() - 1 - i])));
        }
    }
    layers.concat()
}
