//! A builder whose wires are numbers, in the order in which its calls have returned them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qgimli_synth::request::Task;
use qgimli_synth::{Error, Handle, OracleOptions};

use crate::errors::raised;
use crate::keywords::request;
use crate::program::Program;
use crate::worker;

/// It holds the one record of the calls. Its lock is held only with the GIL, and never for long.
#[pyclass(frozen, module = "qgimli._native")]
pub struct Builder(Mutex<qgimli_synth::Builder>);

#[pymethods]
impl Builder {
    #[new]
    fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (parameters, basis) = request(Task::Run, keywords)?.variant().map_err(raised)?;
        Ok(Self(Mutex::new(qgimli_synth::Builder::new(&parameters, basis).map_err(raised)?)))
    }

    #[staticmethod]
    fn from_record(record: &str) -> PyResult<Self> {
        Ok(Self(Mutex::new(qgimli_synth::Builder::from_record(record).map_err(raised)?)))
    }

    fn record(&self) -> String {
        self.locked().record()
    }

    fn wire_count(&self) -> usize {
        self.locked().handle_count()
    }

    fn input(&self, count: usize) -> PyResult<Vec<usize>> {
        self.call([], |builder, []| builder.input(count))
    }

    fn zeros(&self, count: usize) -> PyResult<Vec<usize>> {
        self.call([], |builder, []| builder.zeros(count))
    }

    fn xor(&self, target: Vec<usize>, source: Vec<usize>) -> PyResult<Vec<usize>> {
        self.call([target, source], |builder, [target, source]| {
            builder.xor(&target, &source).map(|()| Vec::new())
        })
    }

    fn xor_bits(&self, target: Vec<usize>, source: Vec<bool>) -> PyResult<Vec<usize>> {
        self.call([target], |builder, [target]| {
            builder.xor_bits(&target, &source).map(|()| Vec::new())
        })
    }

    fn toffoli(&self, target: Vec<usize>, a: Vec<usize>, c: Vec<usize>) -> PyResult<Vec<usize>> {
        self.call([target, a, c], |builder, [target, a, c]| {
            builder.toffoli(&target, &a, &c).map(|()| Vec::new())
        })
    }

    fn gimli(
        &self,
        state: Vec<usize>,
        keywords: &Bound<'_, PyDict>,
        control: Vec<usize>,
    ) -> PyResult<Vec<usize>> {
        let (variant, _) = request(Task::Run, keywords)?.variant().map_err(raised)?;
        self.call([state, control], |builder, [state, control]| {
            builder.gimli_with(&state, &variant, control.first().copied())
        })
    }

    fn sp_box(&self, column: Vec<usize>, inverse: bool) -> PyResult<Vec<usize>> {
        self.call([column], |builder, [column]| builder.sp_box(&column, inverse))
    }

    fn place(&self, circuit: &Program, wires: Vec<usize>) -> PyResult<Vec<usize>> {
        self.call([wires], |builder, [wires]| builder.place(&circuit.0, &wires))
    }

    fn require(&self, wires: Vec<usize>, expected: Vec<bool>) -> PyResult<Vec<usize>> {
        self.call([wires], |builder, [wires]| builder.require(&wires, &expected))
    }

    fn finish(&self, py: Python<'_>, finisher: String, outputs: Vec<usize>) -> PyResult<Program> {
        let builder = self.locked().snapshot();
        let outputs = handles_of(&builder, &outputs)?;
        let (program, _) = worker::run(py, move |_| match &finisher[..] {
            "query" => builder.query(&outputs),
            _ => builder.circuit(&outputs),
        })?;
        Ok(Program(Arc::new(program)))
    }

    fn oracle(
        &self,
        py: Python<'_>,
        outputs: Vec<usize>,
        expected: Vec<bool>,
        switches: (bool, bool),
        counts: (Option<usize>, Option<usize>),
    ) -> PyResult<Program> {
        let builder = self.locked().snapshot();
        let outputs = handles_of(&builder, &outputs)?;
        let mut options = OracleOptions::default();
        (options.phase, options.narrow) = switches;
        (options.compare_bits, options.filter_bits) = counts;
        let (program, _) =
            worker::run(py, move |_| builder.oracle_with(&outputs, &expected, &options))?;
        Ok(Program(Arc::new(program)))
    }
}

impl Builder {
    fn call<const N: usize>(
        &self,
        lists: [Vec<usize>; N],
        call: impl FnOnce(&mut qgimli_synth::Builder, [Vec<Handle>; N]) -> Result<Vec<Handle>, Error>,
    ) -> PyResult<Vec<usize>> {
        let mut builder = self.locked();
        let mut handles = [const { Vec::new() }; N];
        for (handles, numbers) in handles.iter_mut().zip(lists) {
            *handles = handles_of(&builder, &numbers)?;
        }
        let first = builder.handle_count();
        call(&mut builder, handles).map_err(raised)?;
        Ok((first..builder.handle_count()).collect())
    }

    fn locked(&self) -> MutexGuard<'_, qgimli_synth::Builder> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn handles_of(builder: &qgimli_synth::Builder, numbers: &[usize]) -> PyResult<Vec<Handle>> {
    let handles = numbers.iter().map(|&number| builder.handle(number));
    handles
        .collect::<Option<_>>()
        .ok_or_else(|| PyValueError::new_err("no call has returned this wire"))
}
