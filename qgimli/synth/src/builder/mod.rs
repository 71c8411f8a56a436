//! A user's own construction: a list of calls, checked as they come.

mod finish;
mod flatten;
mod flattener;
mod lower;
mod narrow;
mod permutations;
mod pieces;
mod reach;
pub(crate) mod reversible;
mod sp_box;
mod splice;
mod values;

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use qgimli_core::{Basis, Gate, Parameters};

use crate::program::calls::{Call, Calls, Cell, PlacedCircuit};
use crate::{Error, Permutation, Program, Result, Reversible};
pub(crate) use permutations::{Permutations, Usage};
use qgimli_generator::check_wires;
use qgimli_generator::permutation::arguments::designed_as;
use qgimli_generator::permutation::check_scratch;
use qgimli_generator::permutation::step::Step;
use reversible::check_length;

/// Reversible gates. An oracle has them twice, and lowering multiplies them by up to eight.
const MOST_GATES: usize = 6_000_000;

/// One bit of a [`Builder`]'s construction. Which wire that is, only the finished circuit knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle {
    builder: u64,
    index: usize,
}

/// Composes XORs and calls of Gimli into a circuit that is as cheap as ours, and can be proved.
///
/// It keeps the calls and builds nothing until [`Self::circuit`], [`Self::query`] or
/// [`Self::oracle`] picks the gates. A call that is refused leaves it as it was.
///
/// ```
/// use qgimli_synth::{Arguments, Basis, Builder};
///
/// let parameters = Arguments::new().with("design", "compact")?.with("rounds", 4)?.resolve()?;
/// let mut builder = Builder::new(&parameters, Basis::Measured)?;
/// let state = builder.input(384)?;
/// builder.xor_bits(&state[..3], &[true, false, true])?;
/// let state = builder.gimli(&state)?;
/// assert_eq!(builder.circuit(&state)?.resources().t, 5_760);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Every call refuses lists of different lengths, a target that stands twice, a handle that is spent or is
/// another builder's, and a construction beyond 65,536 wires or 6,000,000 reversible gates.
#[derive(Debug)]
pub struct Builder {
    id: u64,
    pub(crate) permutations: Permutations,
    pub(crate) calls: Calls,
    /// By handle; `None` once it is spent.
    pub(crate) cells: Vec<Option<Cell>>,
    /// The cells that an oracle compares before its outputs, and what they must hold.
    required: Vec<(Cell, bool)>,
    /// No more than the circuit will have.
    size: Size,
}

#[derive(Clone, Copy, Debug, Default)]
struct Size {
    wires: usize,
    gates: usize,
}

impl Builder {
    /// `parameters` give the design and the usual variant.
    ///
    /// # Errors
    ///
    /// For `inverse`, which belongs to a call, for `swaps`, and for `scratch` in the wrong basis.
    pub fn new(parameters: &Parameters, basis: Basis) -> Result<Self> {
        if parameters.inverse() {
            return Err(Error::input("inverse", "belongs to a call of gimli, not to the builder"));
        }
        refuse_swaps(parameters)?;
        check_scratch(parameters, basis)?;
        Ok(Self::sharing(&Permutations::new(*parameters, basis)))
    }

    pub(crate) fn sharing(permutations: &Permutations) -> Self {
        static BUILDERS: AtomicU64 = AtomicU64::new(0);
        let Permutations { parameters, basis, .. } = *permutations;
        Self {
            id: BUILDERS.fetch_add(1, Ordering::Relaxed),
            permutations: permutations.clone(),
            calls: Calls { parameters, basis, cells: 0, inputs: Vec::new(), list: Vec::new() },
            cells: Vec::new(),
            required: Vec::new(),
            size: Size::default(),
        }
    }

    /// The builder as it is now, for work that goes on beside it. The two share nothing.
    #[doc(hidden)]
    #[must_use]
    pub fn snapshot(&self) -> Self {
        Self {
            id: self.id,
            permutations: Permutations::new(self.calls.parameters, self.calls.basis),
            calls: self.calls.clone(),
            cells: self.cells.clone(),
            required: self.required.clone(),
            size: self.size,
        }
    }

    /// Handles are numbered in the order in which the calls have returned them.
    #[doc(hidden)]
    pub fn handle(&self, number: usize) -> Option<Handle> {
        (number < self.cells.len()).then_some(Handle { builder: self.id, index: number })
    }

    /// How many handles the calls have returned.
    #[doc(hidden)]
    pub fn handle_count(&self) -> usize {
        self.cells.len()
    }

    /// Those that a finisher may take as outputs.
    pub(crate) fn open_cells(&self) -> impl Iterator<Item = Cell> {
        self.cells.iter().flatten().copied().chain(self.required.iter().map(|&(cell, _)| cell))
    }

    /// The next `count` input bits.
    pub fn input(&mut self, count: usize) -> Result<Vec<Handle>> {
        self.grow(Size { wires: count, gates: 0 })?;
        let cells = self.new_cells(count);
        self.calls.inputs.extend(&cells);
        self.calls.list.push(Call::Input(count));
        Ok(self.new_handles(&cells))
    }

    /// So many bits at 0.
    pub fn zeros(&mut self, count: usize) -> Result<Vec<Handle>> {
        self.grow(Size { wires: count, gates: 0 })?;
        let cells = self.new_cells(count);
        self.calls.list.push(Call::Zeros(cells.clone()));
        Ok(self.new_handles(&cells))
    }

    pub(crate) fn constants(&mut self, values: &[bool]) -> Result<Vec<Handle>> {
        let bits = self.zeros(values.len())?;
        self.xor_bits(&bits, values).map(|()| bits)
    }

    /// `target ^= source`, bit by bit. One wire may be the source of many.
    pub fn xor(&mut self, target: &[Handle], source: &[Handle]) -> Result<()> {
        check_length("source", source.len(), target.len())?;
        let [target, source] = self.target_and_sources([("target", target), ("source", source)])?;
        self.grow(Size { wires: 0, gates: target.len() })?;
        self.calls.list.push(Call::Xor(target.into_iter().zip(source).map(Into::into).collect()));
        Ok(())
    }

    /// The same with a constant.
    pub fn xor_bits(&mut self, target: &[Handle], source: &[bool]) -> Result<()> {
        check_length("source", source.len(), target.len())?;
        let [target] = self.cells_of([("target", target)])?;
        let ones = target.into_iter().zip(source).filter_map(|(cell, &bit)| bit.then_some(cell));
        let ones = Vec::from_iter(ones);
        self.grow(Size { wires: 0, gates: ones.len() })?;
        self.calls.list.push(Call::Flip(ones));
        Ok(())
    }

    /// `target ^= a & c`, bit by bit. One wire may be a control of many.
    pub fn toffoli(&mut self, target: &[Handle], a: &[Handle], c: &[Handle]) -> Result<()> {
        check_length("a", a.len(), target.len())?;
        check_length("c", c.len(), target.len())?;
        let [target, a, c] = self.target_and_sources([("target", target), ("a", a), ("c", c)])?;
        if let Some(place) = (0..a.len()).find(|&n| a[n] == c[n]) {
            return Err(Error::input(
                "c",
                format!("has at place {place} the wire of `a`, but a Toffoli takes no wire twice"),
            ));
        }
        self.grow(Size { wires: 0, gates: target.len() })?;
        self.calls
            .list
            .push(Call::Toffoli((0..a.len()).map(|n| [target[n], a[n], c[n]]).collect()));
        Ok(())
    }

    /// Permutes `state`, which is then spent, and returns the new state in order.
    pub fn gimli(&mut self, state: &[Handle]) -> Result<Vec<Handle>> {
        self.gimli_with(state, &{ self.calls.parameters }, None)
    }

    /// [`Self::gimli`] with the rounds, start, rotations, constant and direction of `variant`, and
    /// only where `control` is 1. The design stays the builder's.
    ///
    /// # Errors
    ///
    /// Also for another word length, for `swaps`, and for the inverse of `shallow`.
    pub fn gimli_with(
        &mut self,
        state: &[Handle],
        variant: &Parameters,
        control: Option<Handle>,
    ) -> Result<Vec<Handle>> {
        let variant = self.in_own_design(variant)?;
        check_length("state", state.len(), variant.state_bits())?;
        let [cells, control] =
            self.cells_of([("state", state), ("control", control.as_slice())])?;
        let moving = 5 * cells.len() * control.len();
        self.grow(Size { wires: 0, gates: Permutation::size(&variant) + moving })?;
        self.spend(state);
        self.calls.list.push(Call::Gimli {
            state: cells.clone(),
            variant,
            control: control.first().copied(),
        });
        Ok(self.new_handles(&cells))
    }

    /// Runs any reversible circuit on `wires`, which are then spent, and returns its output bits.
    ///
    /// # Errors
    ///
    /// Also if the circuit has other gates than X, CX, Toffoli and swap, or starts on dirty wires.
    pub fn place(&mut self, circuit: &Program, wires: &[Handle]) -> Result<Vec<Handle>> {
        circuit.check_bits_are_known()?;
        let step = |&op| {
            Gate::try_from(op).map(Step::from).map_err(|_| {
                let problem = format!(
                    "has `{op}`, but must be reversible: X, CX, \
                    Toffoli and swap, as in the toffoli basis"
                );
                Error::input("circuit", problem)
            })
        };
        let steps = circuit.ops().iter().map(step).collect::<Result<_>>()?;
        let flat =
            Reversible { steps, interface: circuit.interface.clone(), ..Reversible::new(0)? };
        self.place_flat(flat, wires)
    }

    pub(crate) fn place_flat(
        &mut self,
        circuit: Reversible,
        wires: &[Handle],
    ) -> Result<Vec<Handle>> {
        check_length("wires", wires.len(), circuit.inputs().len())?;
        let [inputs] = self.cells_of([("wires", wires)])?;
        if circuit.reads_dirty_wires() {
            let problem = "starts on dirty wires, as the inverse of shallow does, \
                but all besides its inputs must start at 0";
            return Err(Error::input("circuit", problem));
        }
        let qubits = circuit.qubits();
        let Reversible { steps, interface, .. } = circuit;
        let part =
            PlacedCircuit { steps, qubits, inputs: interface.inputs, outputs: interface.outputs };
        self.grow(Size { wires: qubits - wires.len(), gates: part.steps.len() })?;
        self.spend(wires);
        let outputs = self.new_cells(part.outputs.len());
        self.calls.list.push(Call::Place {
            part: Arc::new(part),
            inputs,
            outputs: outputs.clone(),
        });
        Ok(self.new_handles(&outputs))
    }

    /// Makes [`Self::oracle`] compare `wires` with `expected` too, ahead of its outputs. The wires
    /// are then spent, and the construction goes on with those that are returned. As nothing is
    /// marked unless they hold `expected`, they count as constants, which saves gates.
    pub fn require(&mut self, wires: &[Handle], expected: &[bool]) -> Result<Vec<Handle>> {
        check_length("expected", expected.len(), wires.len())?;
        let [old] = self.cells_of([("wires", wires)])?;
        self.grow(Size { wires: old.len(), gates: old.len() })?;
        self.spend(wires);
        self.required.extend(old.iter().copied().zip(expected.iter().copied()));
        let new = self.new_cells(old.len());
        self.calls.list.push(Call::Require { old, new: new.clone(), expected: expected.to_vec() });
        Ok(self.new_handles(&new))
    }

    fn in_own_design(&self, variant: &Parameters) -> Result<Parameters> {
        let own = &self.calls.parameters;
        refuse_swaps(variant)?;
        if variant.word() != own.word() {
            let problem =
                format!("is {}, but every call has the builder's, {}", variant.word(), own.word());
            return Err(Error::input("word", problem));
        }
        let variant = designed_as(variant, own);
        reach::check_direction(&variant).map(|()| variant)
    }

    /// The cells of lists of handles, each with its name. No handle may stand twice in them all.
    fn cells_of<const N: usize>(
        &self,
        lists: [(&'static str, &[Handle]); N],
    ) -> Result<[Vec<Cell>; N]> {
        self.cells_with_repeats(lists, N)
    }

    /// The same, where only a handle of the first list must stand once.
    fn target_and_sources<const N: usize>(
        &self,
        lists: [(&'static str, &[Handle]); N],
    ) -> Result<[Vec<Cell>; N]> {
        self.cells_with_repeats(lists, 1)
    }

    fn cells_with_repeats<const N: usize>(
        &self,
        lists: [(&'static str, &[Handle]); N],
        distinct_lists: usize,
    ) -> Result<[Vec<Cell>; N]> {
        let (mut seen, mut cells) = (HashSet::new(), [const { Vec::new() }; N]);
        for (list, ((name, handles), cells)) in lists.into_iter().zip(&mut cells).enumerate() {
            for (place, handle) in handles.iter().enumerate() {
                let refuse =
                    |problem| Error::input(name, format!("has at place {place} a wire {problem}"));
                if handle.builder != self.id {
                    return Err(refuse("of another builder, but takes only this one's"));
                }
                let Some(&Some(cell)) = self.cells.get(handle.index) else {
                    return Err(refuse("that is spent; use those that its last call returned"));
                };
                let is_new =
                    if list < distinct_lists { seen.insert(cell) } else { !seen.contains(&cell) };
                if !is_new {
                    return Err(refuse(
                        "that this call has twice, but only a source or a control may repeat",
                    ));
                }
                cells.push(cell);
            }
        }
        Ok(cells)
    }

    /// The last check of a call.
    fn grow(&mut self, by: Size) -> Result<()> {
        let size = Size {
            wires: self.size.wires.saturating_add(by.wires),
            gates: self.size.gates + by.gates,
        };
        check_wires(size.wires)?;
        if size.gates > MOST_GATES {
            let problem = format!(
                "and calls bring the circuit to {} gates, but the limit is {MOST_GATES}; use fewer rounds or less data",
                size.gates
            );
            return Err(Error::input("rounds", problem));
        }
        self.size = size;
        Ok(())
    }

    fn new_cells(&mut self, count: usize) -> Vec<Cell> {
        self.calls.cells += count;
        (self.calls.cells - count..self.calls.cells).collect()
    }

    fn new_handles(&mut self, cells: &[Cell]) -> Vec<Handle> {
        let first = self.cells.len();
        self.cells.extend(cells.iter().copied().map(Some));
        (first..self.cells.len()).map(|index| Handle { builder: self.id, index }).collect()
    }

    fn spend(&mut self, handles: &[Handle]) {
        handles.iter().for_each(|handle| self.cells[handle.index] = None);
    }
}

fn refuse_swaps(parameters: &Parameters) -> Result<()> {
    match parameters.swaps() {
        true => {
            Err(Error::input("swaps", "does not apply to a builder, whose calls follow the labels"))
        }
        false => Ok(()),
    }
}
