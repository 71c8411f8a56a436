//! A builder's calls as JSON. Reading makes each call again, so it gets the builder's own checks and limits.

use serde::{Deserialize, Serialize};

use super::circuit::header::parameters;
use crate::builder::reversible::check_distinct;
use crate::program::calls::{Call, Calls, Cell, Construction, Finish, PlacedCircuit};
use crate::{Basis, Builder, Error, Gate, Handle, Op, Program, Result, Reversible, Role, Wire};
use qgimli_generator::circuit::interface::Interface;

/// Raised only when a key changes its meaning.
const VERSION: u32 = 1;

/// A bit is named by its cell: cells are numbered as the calls make them, and Gimli keeps its own.
#[derive(Deserialize, Serialize)]
struct Record {
    version: u32,
    parameters: String,
    basis: String,
    calls: Vec<Entry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    finish: Option<Ending>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Entry {
    Input(usize),
    Zeros(usize),
    Flip(Vec<Cell>),
    Xor(Vec<[Cell; 2]>),
    Toffoli(Vec<[Cell; 3]>),
    Gimli { state: Vec<Cell>, parameters: String, control: Option<Cell> },
    Place { cells: Vec<Cell>, circuit: Placed },
    Require { cells: Vec<Cell>, expected: Vec<bool> },
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Placed {
    qubits: usize,
    inputs: Vec<Wire>,
    outputs: Vec<Wire>,
    clean: Vec<Wire>,
    /// Each by its name, with its wires.
    gates: Vec<(String, Vec<Wire>)>,
}

/// An oracle's `outputs` and `expected` follow those that its calls require.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Ending {
    Circuit { outputs: Vec<Cell>, inverse: bool },
    Query { outputs: Vec<Cell> },
    Oracle { outputs: Vec<Cell>, expected: Vec<bool>, phase: bool },
}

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
        let Construction { calls, outputs, finish } = self.about.construction.as_deref()?;
        let count = |call: &Call| if let Call::Require { old, .. } = call { old.len() } else { 0 };
        let required: usize = calls.list.iter().map(count).sum();
        let outputs = outputs[required..].to_vec();
        let ending = match finish {
            &Finish::Circuit { is_undone } => Ending::Circuit { outputs, inverse: is_undone },
            Finish::Query => Ending::Query { outputs },
            Finish::Oracle { expected, as_sign } => {
                Ending::Oracle { outputs, expected: expected[required..].to_vec(), phase: *as_sign }
            }
        };
        Some(written(calls, Some(ending)))
    }

    /// Builds it again.
    #[doc(hidden)]
    pub fn from_record(text: &str) -> Result<Self> {
        let record = parsed(text)?;
        let replay = Replay::of(&record)?;
        let (outputs, finish) =
            match record.finish.ok_or_else(|| unreadable("no call finishes them"))? {
                Ending::Circuit { outputs, inverse } => {
                    (outputs, Finish::Circuit { is_undone: inverse })
                }
                Ending::Query { outputs } => (outputs, Finish::Query),
                Ending::Oracle { outputs, expected, phase } => {
                    return replay.builder.marking(&replay.handles(outputs)?, &expected, phase);
                }
            };
        replay.builder.finished(&replay.handles(outputs)?, finish)
    }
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

fn written(calls: &Calls, finish: Option<Ending>) -> String {
    let entry = |call: &Call| match call.clone() {
        Call::Input(count) => Entry::Input(count),
        Call::Zeros(cells) => Entry::Zeros(cells.len()),
        Call::Flip(cells) => Entry::Flip(cells),
        Call::Xor(pairs) => Entry::Xor(pairs),
        Call::Toffoli(triples) => Entry::Toffoli(triples),
        Call::Gimli { state, variant, control } => {
            Entry::Gimli { state, parameters: variant.to_string(), control }
        }
        Call::Place { part, inputs, .. } => {
            Entry::Place { cells: inputs, circuit: Placed::of(&part) }
        }
        Call::Require { old, expected, .. } => Entry::Require { cells: old, expected },
    };
    let parameters = calls.parameters.to_string();
    let basis = calls.basis.to_string();
    let record = Record {
        version: VERSION,
        parameters,
        basis,
        calls: calls.list.iter().map(entry).collect(),
        finish,
    };
    serde_json::to_string(&record).expect("numbers, lists and text are JSON")
}

impl Placed {
    fn of(part: &PlacedCircuit) -> Self {
        let gates = part.steps.iter().map(|step| step.op());
        Self {
            qubits: part.qubits,
            inputs: part.inputs.clone(),
            outputs: part.outputs.clone(),
            clean: part.clean.clone(),
            gates: gates.map(|op| (op.name().to_owned(), op.wires().collect())).collect(),
        }
    }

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
        check_distinct("outputs", &[&self.outputs[..], &self.clean].concat(), self.qubits)?;
        circuit.interface =
            Interface::clean(self.qubits, self.inputs.clone(), self.outputs.clone());
        circuit.interface.after.fill(Role::Dirty);
        self.clean.iter().for_each(|&wire| circuit.interface.after[wire as usize] = Role::Clean);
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
