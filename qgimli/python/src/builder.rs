//! A builder whose wires are numbers, in the order in which its calls have returned them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qgimli_synth::request::Task;
use qgimli_synth::{Error, Handle};

use crate::errors::raised;
use crate::keywords::request;
use crate::program::Program;
use crate::worker;

#[pyclass(frozen, module = "qgimli._native")]
pub struct Builder(Arc<Mutex<Numbered>>);

struct Numbered {
    builder: qgimli_synth::Builder,
    handles: Vec<Handle>,
}

#[pymethods]
impl Builder {
    #[new]
    fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (parameters, basis) = request(Task::Run, keywords)?.variant().map_err(raised)?;
        let builder = qgimli_synth::Builder::new(&parameters, basis).map_err(raised)?;
        Ok(Self(Arc::new(Mutex::new(Numbered { builder, handles: Vec::new() }))))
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

    fn place(&self, circuit: &Program, wires: Vec<usize>) -> PyResult<Vec<usize>> {
        self.call([wires], |builder, [wires]| builder.place(&circuit.0, &wires))
    }

    fn require(&self, wires: Vec<usize>, expected: Vec<bool>) -> PyResult<Vec<usize>> {
        self.call([wires], |builder, [wires]| builder.require(&wires, &expected))
    }

    fn finish(
        &self,
        py: Python<'_>,
        finisher: String,
        outputs: Vec<usize>,
        expected: Vec<bool>,
    ) -> PyResult<Program> {
        let (outputs, shared) = (locked(&self.0).handles_of(&outputs)?, Arc::clone(&self.0));
        let (program, _) = worker::run(py, move |_| {
            let builder = &locked(&shared).builder;
            match &finisher[..] {
                "query" => builder.query(&outputs),
                "oracle" => builder.oracle(&outputs, &expected),
                "phase_oracle" => builder.phase_oracle(&outputs, &expected),
                _ => builder.circuit(&outputs),
            }
        })?;
        Ok(Program(Arc::new(program)))
    }
}

impl Builder {
    fn call<const N: usize>(
        &self,
        lists: [Vec<usize>; N],
        call: impl FnOnce(&mut qgimli_synth::Builder, [Vec<Handle>; N]) -> Result<Vec<Handle>, Error>,
    ) -> PyResult<Vec<usize>> {
        let mut numbered = locked(&self.0);
        let mut handles = [const { Vec::new() }; N];
        for (handles, numbers) in handles.iter_mut().zip(lists) {
            *handles = numbered.handles_of(&numbers)?;
        }
        let (first, new) =
            (numbered.handles.len(), call(&mut numbered.builder, handles).map_err(raised)?);
        numbered.handles.extend(new);
        Ok((first..numbered.handles.len()).collect())
    }
}

impl Numbered {
    fn handles_of(&self, numbers: &[usize]) -> PyResult<Vec<Handle>> {
        let handles = numbers.iter().map(|&number| self.handles.get(number).copied());
        handles
            .collect::<Option<_>>()
            .ok_or_else(|| PyValueError::new_err("no call has returned this wire"))
    }
}

fn locked(shared: &Mutex<Numbered>) -> MutexGuard<'_, Numbered> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
