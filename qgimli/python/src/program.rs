//! A finished circuit.

use std::collections::HashMap;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qgimli_synth::request::{Request, Task};
use qgimli_synth::{End, Entry, Format, Minimize, Op, Role, Wire};

use crate::errors::raised;
use crate::keywords::request;
use crate::worker::{self, Remarks};

/// The name, the wires, the feedback or result bit that is written, and the bit that must be 1 or 0.
type Operation = (&'static str, Vec<Wire>, Option<u32>, Option<u32>, Option<u32>, Option<u32>);

#[pyclass(frozen, module = "qgimli._native")]
pub struct Program(pub Arc<qgimli_synth::Program>);

#[pymethods]
impl Program {
    #[staticmethod]
    fn read(py: Python<'_>, data: &[u8], description: Option<String>) -> PyResult<(Self, Remarks)> {
        let source = std::io::Cursor::new(data.to_vec());
        worker::run(py, move |observer| {
            let program =
                qgimli_synth::Program::read_described(source, description.as_deref(), observer)?;
            Ok(Self(Arc::new(program)))
        })
    }

    #[staticmethod]
    fn from_record(py: Python<'_>, record: String) -> PyResult<Self> {
        let (program, _) = worker::run(py, move |_| qgimli_synth::Program::from_record(&record))?;
        Ok(Self(Arc::new(program)))
    }

    #[staticmethod]
    fn header_keys() -> Vec<String> {
        qgimli_synth::Program::header_keys()
    }

    #[staticmethod]
    fn build(
        keywords: &Bound<'_, PyDict>,
        given: Option<&Self>,
        is_undone: bool,
    ) -> PyResult<(Self, Remarks)> {
        let request = Self::added(given, request(Task::Export, keywords)?);
        worker::run(keywords.py(), move |observer| {
            let program = if is_undone {
                request.inverse_program(observer)
            } else {
                request.program(observer)
            };
            Ok(Self(Arc::new(program?)))
        })
    }

    /// The fields of the Python class.
    fn facts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (program, facts) = (&self.0, PyDict::new(py));
        let tuple = |wires: &[Wire]| pyo3::types::PyTuple::new(py, wires);
        facts.set_item("kind", program.kind().name())?;
        facts.set_item("basis", program.basis().map(|basis| basis.name()))?;
        facts.set_item("qubits", program.qubits())?;
        for (name, wires) in [
            ("labels", program.labels()),
            ("inputs", program.inputs()),
            ("outputs", program.outputs()),
        ] {
            facts.set_item(name, tuple(wires)?)?;
        }
        for (end, when) in [(End::Input, "before"), (End::Output, "after")] {
            for wanted in [Role::Clean, Role::Dirty] {
                let wires =
                    (0..=Wire::MAX).zip(program.roles(end)).filter(|&(_, role)| role == wanted);
                facts.set_item(
                    format!("{wanted}_{when}"),
                    tuple(&wires.map(|(wire, _)| wire).collect::<Vec<_>>())?,
                )?;
            }
        }
        Ok(facts)
    }

    /// What an adapter leaves with a circuit: all that the header of its export says.
    fn metadata<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let facts = if self.0.states_interface() { self.facts(py)? } else { PyDict::new(py) };
        facts.set_item("kind", self.0.names_kind().then(|| self.0.kind().name()))?;
        facts.set_item("basis", self.0.basis().map(|basis| basis.name()))?;
        facts.set_item("qubits", self.0.qubits())?;
        for (key, entry) in self.0.further_keys() {
            match entry {
                Entry::Count(count) => facts.set_item(key, count),
                Entry::Switch(is_on) => facts.set_item(key, is_on),
                // The toolkit's object has that itself.
                Entry::Radians(_) if key == "global_phase" => Ok(()),
                Entry::Radians(angle) => facts.set_item(key, angle),
                Entry::Words(words) | Entry::Json(words) => facts.set_item(key, words),
                Entry::List(wires) => facts.set_item(key, wires),
            }?;
        }
        Ok(facts)
    }

    /// The variant's keywords, with the defaults filled in.
    fn parameters<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let keywords = PyDict::new(py);
        let Some(p) = self.0.parameters() else { return Ok(keywords) };
        keywords.set_item("rounds", p.rounds())?;
        keywords.set_item("start", p.start())?;
        keywords.set_item("word", p.word())?;
        keywords.set_item("rotations", p.rotations())?;
        keywords.set_item("constant", p.constant())?;
        keywords.set_item("design", p.design().name())?;
        keywords.set_item("block", p.block())?;
        keywords
            .set_item("minimize", (p.minimize() != Minimize::Gates).then(|| p.minimize().name()))?;
        p.scratch().map_or(Ok(()), |scratch| keywords.set_item("scratch", scratch))?;
        keywords.set_item("inverse", p.inverse())?;
        keywords.set_item("swaps", p.swaps())?;
        Ok(keywords)
    }

    fn equals(&self, other: &Self) -> bool {
        let [ours, theirs] =
            [&self.0, &other.0].map(|p| (p.qubits(), p.inputs(), p.outputs(), p.ops()));
        ours == theirs
    }

    fn figures(&self, py: Python<'_>) -> PyResult<Vec<(&'static str, u64)>> {
        let resources = self.on_worker(py, |program| Ok(program.resources()))?;
        Ok(resources
            .figures()
            .map(|(name, figure)| (name, figure as u64))
            .chain(resources.products())
            .collect())
    }

    fn export(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let Some(format) = Format::from_name(format) else {
            let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
            return Err(PyValueError::new_err(format!(
                "`format` must be one of {}, but got {format:?}",
                names.join(", ")
            )));
        };
        let written = self.on_worker(py, move |program| {
            let mut text = String::new();
            Ok(program.export(format, &mut text).map(|()| text))
        })?;
        written.map_err(|error| PyValueError::new_err(error.to_string()))
    }

    /// The distinct operations, and the circuit as indices into them: toolkits take longer to
    /// make an object than to append it.
    fn operations(&self, py: Python<'_>) -> PyResult<(Vec<Operation>, Vec<usize>)> {
        self.on_worker(py, |program| {
            let (mut distinct, mut indices) = (Vec::new(), HashMap::new());
            let index = |&op: &Op| {
                *indices.entry(op).or_insert_with(|| {
                    distinct.push(operation(op, program.tested_results()));
                    distinct.len() - 1
                })
            };
            let order = program.ops().iter().map(index).collect();
            Ok((distinct, order))
        })
    }

    fn record(&self) -> Option<String> {
        self.0.record()
    }

    fn global_phase(&self) -> Option<f64> {
        self.0.global_phase()
    }

    fn check_bits_are_known(&self) -> PyResult<()> {
        self.0.check_bits_are_known().map_err(raised)
    }

    fn is_in_order(&self) -> bool {
        self.0.is_in_order()
    }

    fn in_order(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self(Arc::new(self.on_worker(py, qgimli_synth::Program::in_order)?)))
    }

    /// The values of all wires afterwards, and whether the sign has flipped.
    fn simulate(&self, py: Python<'_>, mut wires: Vec<bool>) -> PyResult<(Vec<bool>, bool)> {
        let result = self.on_worker(py, move |program| {
            let mut outcomes = fastrand::Rng::with_seed(0);
            Ok(program
                .run_with_sign(&mut wires, || outcomes.bool())
                .map(|is_negated| (wires, is_negated)))
        })?;
        result.map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

impl Program {
    pub fn added(given: Option<&Self>, request: Request) -> Request {
        match given {
            Some(Self(program)) => request.with_circuit(Arc::clone(program)),
            None => request,
        }
    }

    fn on_worker<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&qgimli_synth::Program) -> Result<T, qgimli_synth::Error> + Send + 'static,
    ) -> PyResult<T> {
        let program = Arc::clone(&self.0);
        Ok(worker::run(py, move |_| work(&program))?.0)
    }
}

fn operation(op: Op, tested_results: &[u32]) -> Operation {
    let (bit, out) = match op {
        Op::Measure { bit, .. } => (Some(bit), tested_results.get(bit as usize).copied()),
        Op::Readout { bit, .. } => (None, Some(bit)),
        _ => (None, None),
    };
    let tested =
        |wanted: bool| op.condition().filter(|&(_, value)| value == wanted).map(|(bit, _)| bit);
    (op.name(), op.wires().collect(), bit, out, tested(true), tested(false))
}
