//! Reads a builder's calls from JSON. It makes each call again, so they get the builder's own checks and limits.

use super::parameters::parameters;
use crate::builder::Permutations;
use crate::builder::reversible::{check_distinct, check_length};
use crate::program::calls::{Calls, Cell, Construction, Finish};
use crate::program::record::{Ending, Entry, Placed, Record, VERSION, record_of, written};
use crate::{Basis, Builder, Error, Gate, Handle, Op, Program, Result, Reversible};
use qgimli_generator::circuit::interface::Interface;

impl Builder {
    /// Its calls so far.
    #[doc(hidden)]
    pub fn record(&self) -> String {
        written(&self.calls, None)
    }

    /// A builder that has made the same calls, so that its handles have the same numbers.
    #[doc(hidden)]
    pub fn from_record(text: &str) -> Result<Self> {
        Ok(Replay::of(&parsed(text)?)?.builder)
    }
}

impl Program {
    /// The calls from which a builder has made it, with the one that finishes.
    #[doc(hidden)]
    pub fn record(&self) -> Option<String> {
        self.about.construction.as_deref().map(record_of)
    }

    /// Builds it again.
    #[doc(hidden)]
    pub fn from_record(text: &str) -> Result<Self> {
        let construction = construction(text)?;
        let Calls { parameters, basis, .. } = construction.calls;
        construction.program(&Permutations::new(parameters, basis))
    }
}

/// It builds no gate.
pub(super) fn construction(text: &str) -> Result<Construction> {
    let record = parsed(text)?;
    let replay = Replay::of(&record)?;
    let (outputs, finish) = match record
        .finish
        .ok_or_else(|| unreadable("no call finishes them"))?
    {
        Ending::Circuit { outputs, inverse } => (outputs, Finish::Circuit { is_undone: inverse }),
        Ending::Query { outputs } => (outputs, Finish::Query),
        Ending::Oracle { outputs, expected, phase, narrow } => {
            check_length("expected", expected.len(), outputs.len())?;
            (outputs, Finish::Oracle { expected, as_sign: phase, is_narrow: narrow })
        }
    };
    let mut is_open = vec![false; replay.builder.calls.cells];
    replay.builder.open_cells().for_each(|cell| is_open[cell] = true);
    if outputs.is_empty()
        || !outputs.iter().all(|&cell| is_open.get_mut(cell).is_some_and(std::mem::take))
    {
        return Err(unreadable("their outputs must be distinct cells that are not spent"));
    }
    let construction = Construction { calls: replay.builder.calls, outputs, finish };
    if !construction.meets_its_requirements() {
        return Err(unreadable("they require bits that are not compared"));
    }
    Ok(construction)
}

fn unreadable(problem: impl std::fmt::Display) -> Error {
    Error::File(format!("a builder's calls cannot be read: {problem}"))
}

fn parsed(text: &str) -> Result<Record> {
    let record: Record = serde_json::from_str(text).map_err(unreadable)?;
    if record.version != VERSION {
        return Err(unreadable(format!(
            "their version is {}, but this qgimli reads {VERSION}",
            record.version
        )));
    }
    Ok(record)
}

impl Placed {
    fn circuit(&self) -> Result<Reversible> {
        let mut circuit = Reversible::new(self.qubits)?;
        for (name, wires) in &self.gates {
            let op = Op::named(name).filter(|op| op.wires().len() == wires.len());
            let gate = op.and_then(|op| Gate::try_from(op.map_wires(|n| wires[n as usize])).ok());
            let gate =
                gate.ok_or_else(|| unreadable("a placed gate is no X, CX, Toffoli or swap"))?;
            check_distinct("gate", wires, self.qubits)?;
            circuit.steps.push(gate.into());
        }
        check_distinct("inputs", &self.inputs, self.qubits)?;
        check_distinct("outputs", &self.outputs, self.qubits)?;
        circuit.interface =
            Interface::clean(self.qubits, self.inputs.clone(), self.outputs.clone());
        Ok(circuit)
    }
}

struct Replay {
    builder: Builder,
    /// By cell, its latest handle.
    latest: Vec<Option<Handle>>,
}

impl Replay {
    fn of(record: &Record) -> Result<Self> {
        let basis =
            Basis::from_name(&record.basis).ok_or_else(|| unreadable("their basis is unknown"))?;
        let builder = Builder::new(&parameters(&record.parameters).map_err(unreadable)?, basis)?;
        let mut replay = Self { builder, latest: Vec::new() };
        for entry in &record.calls {
            let first = replay.builder.handle_count();
            replay.call(entry)?;
            replay.latest.resize(replay.builder.calls.cells, None);
            for (number, cell) in replay.builder.cells.iter().enumerate().skip(first) {
                cell.iter().for_each(|&cell| replay.latest[cell] = replay.builder.handle(number));
            }
        }
        Ok(replay)
    }

    fn handles(&self, cells: impl IntoIterator<Item = Cell>) -> Result<Vec<Handle>> {
        let handle = |cell| {
            self.latest
                .get(cell)
                .copied()
                .flatten()
                .ok_or_else(|| unreadable(format!("no call has made cell {cell}")))
        };
        cells.into_iter().map(handle).collect()
    }

    fn column<const N: usize>(&self, rows: &[[Cell; N]], place: usize) -> Result<Vec<Handle>> {
        self.handles(rows.iter().map(|row| row[place]))
    }

    fn call(&mut self, entry: &Entry) -> Result<()> {
        match entry {
            &Entry::Input(count) => self.builder.input(count).map(drop),
            &Entry::Zeros(count) => self.builder.zeros(count).map(drop),
            Entry::Flip(cells) => {
                self.builder.xor_bits(&self.handles(cells.clone())?, &vec![true; cells.len()])
            }
            Entry::Xor(pairs) => self.builder.xor(&self.column(pairs, 0)?, &self.column(pairs, 1)?),
            Entry::Toffoli(rows) => self.builder.toffoli(
                &self.column(rows, 0)?,
                &self.column(rows, 1)?,
                &self.column(rows, 2)?,
            ),
            Entry::Gimli { state, parameters: text, control } => {
                let variant = parameters(text).map_err(unreadable)?;
                let control = self.handles(*control)?.pop();
                self.builder.gimli_with(&self.handles(state.clone())?, &variant, control).map(drop)
            }
            Entry::Place { cells, circuit } => {
                self.builder.place_flat(circuit.circuit()?, &self.handles(cells.clone())?).map(drop)
            }
            Entry::Require { cells, expected } => {
                self.builder.require(&self.handles(cells.clone())?, expected).map(drop)
            }
        }
    }
}
