//! The reversible gates of each kind of call, and the wires that they take.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use qgimli_core::export::Role;
use qgimli_core::{Gate, Parameters, Wire};
use qgimli_generator::circuit::wires::{first_wires, without};
use qgimli_generator::permutation::step::{self, Promise, Step};

use super::permutations::{Permutations, Usage};
use super::reversible::arranged;
use super::values::Values;
use crate::program::calls::{Calls, Cell, PlacedCircuit};
use crate::{Result, Reversible};

/// A control and its copies. Each serves a twelfth of the state, so that moving it takes few layers.
const BITS_PER_CONTROL: usize = 12;

pub(crate) struct Flat {
    pub circuit: Reversible,
    /// The calls of Gimli, in order.
    pub(super) calls: Vec<Placed>,
}

/// Where one call of Gimli stands among the gates.
pub(super) struct Placed {
    pub steps: Range<usize>,
    /// The permutation in the direction in which the finished circuit runs it.
    pub running: Arc<Reversible>,
    /// For each of its wires.
    pub wires: Vec<Wire>,
    pub lane: usize,
}

impl Flat {
    pub(super) fn inverse(mut self) -> Self {
        let count = self.circuit.steps.len();
        self.calls.reverse();
        self.calls
            .iter_mut()
            .for_each(|call| call.steps = count - call.steps.end..count - call.steps.start);
        Self { circuit: self.circuit.inverse(), ..self }
    }
}

/// The gates of one variant.
pub(super) struct Gimli {
    forwards: Arc<Reversible>,
    running: Arc<Reversible>,
    /// Whether it leaves its ancillas at 0, for the next call to take over.
    pub is_clean: bool,
}

impl Gimli {
    pub fn new(
        variant: &Parameters,
        permutations: &Permutations,
        usage: Usage,
        will_be_undone: bool,
    ) -> Result<Self> {
        let is_clean = variant.block().is_none();
        // Dirty wires are cleared only by the very gates that wrote them.
        let is_turned = will_be_undone && is_clean;
        let built =
            permutations.get(&variant.with_inverse(variant.inverse() != is_turned), usage)?;
        let other = if will_be_undone { Arc::new(built.inverse()) } else { Arc::clone(&built) };
        let (forwards, running) = if is_turned { (other, built) } else { (built, other) };
        Ok(Self { forwards, running, is_clean })
    }

    /// The wires that a call takes besides its state and its control.
    pub fn ancillas(&self, is_controlled: bool) -> usize {
        let all = self.forwards.qubits();
        let bits = self.forwards.inputs().len();
        if is_controlled { all + bits / BITS_PER_CONTROL - 1 } else { all - bits }
    }
}

pub(super) struct Flattener {
    pub flat: Flat,
    /// By cell.
    wires: Vec<Wire>,
    /// Those that no call has taken yet. Clean ancillas come after them all.
    unused: std::vec::IntoIter<Wire>,
    /// The dirty ancillas of the latest calls, and how many calls have wires of their own for them.
    garbage: VecDeque<Vec<Wire>>,
    calls_with_new_garbage: usize,
    /// A lane is a list of clean ancillas. Calls on one state wait for each other anyway, so they
    /// share a lane; calls on different states can run side by side.
    lanes: Vec<Vec<Wire>>,
    lane_of_cell: Vec<Option<usize>>,
    values: Values,
    /// Wires that are 0 again, and that no cell needs any more. The oldest are taken first.
    released: VecDeque<Wire>,
}

impl Flattener {
    pub fn new(calls: &Calls, lasting: usize, calls_with_new_garbage: usize) -> Result<Self> {
        let mut circuit = Reversible::new(calls.inputs.len())?;
        let unused = circuit.add_ancillas(lasting - calls.inputs.len())?.into_iter();
        let mut wires = vec![0; calls.cells];
        calls.inputs.iter().zip(first_wires(lasting)).for_each(|(&cell, wire)| wires[cell] = wire);
        let mut values = Values::new();
        circuit.inputs().iter().for_each(|&wire| values.set_unknown(wire));
        Ok(Self {
            flat: Flat { circuit, calls: Vec::new() },
            wires,
            unused,
            garbage: VecDeque::new(),
            calls_with_new_garbage,
            lanes: Vec::new(),
            lane_of_cell: vec![None; calls.cells],
            values,
            released: VecDeque::new(),
        })
    }

    pub fn wires_of(&self, cells: &[Cell]) -> Vec<Wire> {
        cells.iter().map(|&cell| self.wires[cell]).collect()
    }

    fn take_zero(&mut self) -> Wire {
        self.released
            .pop_front()
            .or_else(|| self.unused.next())
            .expect("every call's wires were counted")
    }

    pub fn release(&mut self, wires: &[Wire], inputs: usize) {
        let is_free = |&wire: &Wire| usize::from(wire) >= inputs && self.values.is_zero(wire);
        self.released.extend(wires.iter().copied().filter(is_free));
    }

    /// Drops the wires that no call has taken. Only those of the lanes come after them.
    pub fn finish(mut self, lasting: usize) -> Flat {
        let unused = self.unused.len();
        let moved =
            |wire: Wire| if usize::from(wire) < lasting { wire } else { wire - unused as Wire };
        let Reversible { steps, interface, .. } = &mut self.flat.circuit;
        if unused > 0 {
            steps.iter_mut().for_each(|step| *step = step.map_wires(moved));
            let placed = self.flat.calls.iter_mut().flat_map(|call| &mut call.wires);
            placed.chain(&mut interface.outputs).for_each(|wire| *wire = moved(*wire));
            interface.before.drain(lasting - unused..lasting);
            interface.after.drain(lasting - unused..lasting);
        }
        self.flat
    }

    pub fn add(&mut self, cells: &[Cell]) {
        cells.iter().for_each(|&cell| self.wires[cell] = self.take_zero());
    }

    /// Adds a gate, as cheap as the values of its wires allow.
    fn push(&mut self, gate: Gate) {
        let circuit = &mut self.flat.circuit;
        let step = self.values.apply(gate);
        circuit.steps.push(step);
        let read = if matches!(gate, Gate::Swap(..)) { 0 } else { gate.wires().len() - 1 };
        for wire in gate.wires().skip(read) {
            circuit.interface.after[wire as usize] =
                if self.values.is_zero(wire) { Role::Clean } else { Role::Dirty };
        }
    }

    pub fn flip(&mut self, cell: Cell) {
        self.push(Gate::X { target: self.wires[cell] });
    }

    pub fn xor(&mut self, cells: [Cell; 2]) {
        let [target, control] = cells.map(|cell| self.wires[cell]);
        self.push(Gate::Cx { control, target });
    }

    pub fn toffoli(&mut self, cells: [Cell; 3]) {
        let [target, a, c] = cells.map(|cell| self.wires[cell]);
        self.push(Gate::Ccx { controls: [a, c], target });
    }

    pub fn place(&mut self, part: &PlacedCircuit, inputs: &[Cell], outputs: &[Cell]) {
        let ancillas = Vec::from_iter((inputs.len()..part.qubits).map(|_| self.take_zero()));
        let wires = arranged(part.qubits, &part.inputs, &self.wires_of(inputs), &ancillas);
        for step in &part.steps {
            self.push(step.gate.map_wires(|wire| wires[wire as usize]));
        }
        let results = Vec::from_iter(part.outputs.iter().map(|&wire| wires[wire as usize]));
        outputs.iter().zip(&results).for_each(|(&cell, &wire)| self.wires[cell] = wire);
        self.release(&without(&wires, &results), self.flat.circuit.inputs().len());
    }

    /// If the state is a constant, writes its image with X gates.
    pub fn gimli_of_constant(&mut self, gimli: &Gimli, cells: &[Cell]) -> bool {
        let state = cells.iter().map(|&cell| self.values.constant(self.wires[cell]));
        let Some(state) = state.collect::<Option<Vec<bool>>>() else { return false };
        for ((&cell, &old), new) in cells.iter().zip(&state).zip(image(&gimli.forwards, &state)) {
            if old != new {
                self.flip(cell);
            }
        }
        true
    }

    pub fn gimli(&mut self, gimli: &Gimli, cells: &[Cell], control: Option<Cell>) -> Result<()> {
        let lane =
            cells.iter().find_map(|&cell| self.lane_of_cell[cell]).unwrap_or(self.lanes.len());
        cells.iter().for_each(|&cell| self.lane_of_cell[cell] = Some(lane));
        self.lanes.resize(self.lanes.len().max(lane + 1), Vec::new());
        let count = gimli.ancillas(control.is_some());
        let ancillas = if gimli.is_clean {
            let missing = count.saturating_sub(self.lanes[lane].len());
            self.lanes[lane].extend(self.flat.circuit.add_ancillas(missing)?);
            self.lanes[lane][..count].to_vec()
        } else {
            self.garbage_wires(count)
        };
        let state = self.wires_of(cells);
        match control {
            Some(cell) => self.controlled(gimli, &state, self.wires[cell], &ancillas, lane),
            None => {
                let outputs = self.run(gimli, &state, &ancillas, lane);
                cells.iter().zip(outputs).for_each(|(&cell, wire)| self.wires[cell] = wire);
            }
        }
        Ok(())
    }

    /// Only under [`Usage::Checkpointed`] are they ever those of an earlier call.
    fn garbage_wires(&mut self, count: usize) -> Vec<Wire> {
        let wires = if self.garbage.len() < self.calls_with_new_garbage {
            self.unused.by_ref().take(count).collect()
        } else {
            self.garbage.pop_front().expect("at least two calls have wires of their own")
        };
        wires
            .iter()
            .for_each(|&wire| self.flat.circuit.interface.after[wire as usize] = Role::Clean);
        self.garbage.push_back(wires.clone());
        wires
    }

    /// Returns the wires of the output bits.
    fn run(&mut self, gimli: &Gimli, state: &[Wire], ancillas: &[Wire], lane: usize) -> Vec<Wire> {
        let part = &*gimli.forwards;
        let circuit = &mut self.flat.circuit;
        let wires = arranged(part.qubits(), part.inputs(), state, ancillas);
        let first = circuit.steps.len();
        circuit.append(part, &wires);
        let steps = first..circuit.steps.len();
        let running = Arc::clone(&gimli.running);
        let outputs = part.outputs().iter().map(|&wire| wires[wire as usize]).collect();
        for &wire in &wires {
            if self.flat.circuit.interface.after[wire as usize] != Role::Clean {
                self.values.set_unknown(wire);
            }
        }
        self.flat.calls.push(Placed { steps, running, wires, lane });
        outputs
    }

    /// Moves the state aside if the control is 1, permutes what stands there, and moves it back.
    /// Where the control is 0, that is Gimli(0), which is known. No gate of Gimli gets a control.
    fn controlled(
        &mut self,
        gimli: &Gimli,
        state: &[Wire],
        control: Wire,
        ancillas: &[Wire],
        lane: usize,
    ) {
        let (aside, rest) = ancillas.split_at(state.len());
        let (copies, rest) = rest.split_at(state.len() / BITS_PER_CONTROL - 1);
        let controls = [&[control], copies].concat();
        let control_of = |bit: usize| controls[bit % controls.len()];
        let spreading = spreading(&controls);
        self.flat.circuit.steps.extend(&spreading);

        let steps = &mut self.flat.circuit.steps;
        for (bit, (&wire, &target)) in state.iter().zip(aside).enumerate() {
            steps.push(Step::toffoli([control_of(bit), wire], target, Promise::FreshTarget));
            steps.push(Gate::Cx { control: target, target: wire }.into());
        }
        let results = self.run(gimli, aside, rest, lane);
        let image_of_zero = image(&gimli.forwards, &[]);
        let Reversible { steps, interface, .. } = &mut self.flat.circuit;
        for (bit, (&wire, &target)) in state.iter().zip(&results).enumerate() {
            if image_of_zero[bit] {
                steps.push(Gate::X { target }.into());
                steps.push(Gate::Cx { control: control_of(bit), target }.into());
            }
            steps.push(Gate::Cx { control: target, target: wire }.into());
            steps.push(Step::toffoli([control_of(bit), wire], target, Promise::ClearsTarget));
            interface.after[target as usize] = Role::Clean;
            interface.after[wire as usize] = Role::Dirty;
            self.values.set_unknown(wire);
        }
        steps.extend(step::inverse(&spreading));
    }
}

/// Copies the first wire to the others, doubling the copies in each layer.
fn spreading(wires: &[Wire]) -> Vec<Step> {
    let copy = |place: usize| Gate::Cx {
        control: wires[place - (1 << place.ilog2())],
        target: wires[place],
    };
    (1..wires.len()).map(|place| copy(place).into()).collect()
}

/// Input bits beyond those given are 0.
fn image(circuit: &Reversible, inputs: &[bool]) -> Vec<bool> {
    let mut values = vec![false; circuit.qubits()];
    circuit.inputs().iter().zip(inputs).for_each(|(&wire, &bit)| values[wire as usize] = bit);
    step::run(&circuit.steps, &mut values);
    circuit.outputs().iter().map(|&wire| values[wire as usize]).collect()
}
