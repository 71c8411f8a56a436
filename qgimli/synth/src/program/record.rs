//! A builder's calls as JSON: what copies, pickles and exports hold.

use serde::{Deserialize, Serialize};

use super::calls::{Call, Calls, Cell, Construction, Finish, PlacedCircuit};
use crate::Wire;

/// Raised only when a key changes its meaning.
pub(crate) const VERSION: u32 = 1;

/// A bit is named by its cell: cells are numbered as the calls make them, and Gimli keeps its own.
#[derive(Deserialize, Serialize)]
pub(crate) struct Record {
    pub version: u32,
    pub parameters: String,
    pub basis: String,
    pub calls: Vec<Entry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub finish: Option<Ending>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Entry {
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
pub(crate) struct Placed {
    pub qubits: usize,
    pub inputs: Vec<Wire>,
    pub outputs: Vec<Wire>,
    /// Each by its name, with its wires.
    pub gates: Vec<(String, Vec<Wire>)>,
}

/// An oracle's `outputs` include those that its calls require.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Ending {
    Circuit { outputs: Vec<Cell>, inverse: bool },
    Query { outputs: Vec<Cell> },
    Oracle { outputs: Vec<Cell>, expected: Vec<bool>, phase: bool, narrow: bool },
}

pub(crate) fn record_of(Construction { calls, outputs, finish }: &Construction) -> String {
    let outputs = outputs.clone();
    let ending = match finish.clone() {
        Finish::Circuit { is_undone } => Ending::Circuit { outputs, inverse: is_undone },
        Finish::Query => Ending::Query { outputs },
        Finish::Oracle { expected, as_sign, is_narrow } => {
            Ending::Oracle { outputs, expected, phase: as_sign, narrow: is_narrow }
        }
    };
    written(calls, Some(ending))
}

pub(crate) fn written(calls: &Calls, finish: Option<Ending>) -> String {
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
            gates: gates.map(|op| (op.name().to_owned(), op.wires().collect())).collect(),
        }
    }
}
