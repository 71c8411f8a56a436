//! Sends states through a variant. They come and go as packed integers in native byte order.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict};
use qgimli::__private::Path;
use qgimli_synth::request::Task;
use qgimli_synth::{Basis, Parameters, Runner};

use crate::errors::raised;
use crate::keywords::{integer, request, wrong_type};
use crate::worker::{self, Remarks};

#[pyclass(frozen, module = "qgimli._native")]
pub struct Evaluator {
    parameters: Parameters,
    /// The gates, and how many states they take before Ctrl-C is heard again.
    gates: Option<(Mutex<Runner>, usize)>,
}

#[pymethods]
impl Evaluator {
    #[staticmethod]
    fn of_words(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (parameters, _) = request(Task::Run, keywords)?.variant().map_err(raised)?;
        Ok(Self { parameters, gates: None })
    }

    #[staticmethod]
    fn of_gates(keywords: &Bound<'_, PyDict>) -> PyResult<(Self, Remarks)> {
        let request = request(Task::Run, keywords)?;
        worker::run(keywords.py(), move |observer| {
            let (parameters, basis) = request.variant()?;
            let batch = if basis == Basis::Toffoli { Runner::BATCH } else { 1 };
            Ok(Self { parameters, gates: Some((Mutex::new(request.runner(observer)?), batch)) })
        })
    }

    #[getter]
    fn word(&self) -> u32 {
        self.parameters.word()
    }

    /// `data` holds whole states, with `size` bytes per word.
    fn apply<'py>(
        &self,
        py: Python<'py>,
        data: &[u8],
        size: usize,
        is_signed: bool,
    ) -> PyResult<Bound<'py, PyBytes>> {
        if !(1..=8).contains(&size) || !data.len().is_multiple_of(12 * size) {
            return Err(PyValueError::new_err("`states` must hold whole states of 12 words"));
        }
        PyBytes::new_with(py, data.len(), |out| {
            if size == 4 && self.has_fast_path() {
                py.detach(|| on_vectors(&self.parameters, data, out));
                return Ok(());
            }
            let mut words = data
                .chunks_exact(size)
                .map(|bytes| self.checked(bytes, is_signed))
                .collect::<PyResult<Vec<_>>>()?;
            self.permute(py, words.as_chunks_mut().0)?;
            for (bytes, word) in out.chunks_exact_mut(size).zip(words) {
                bytes.copy_from_slice(&word.to_ne_bytes()[low_bytes(size)]);
            }
            Ok(())
        })
    }
}

impl Evaluator {
    fn has_fast_path(&self) -> bool {
        let p = &self.parameters;
        let is_served = p.inverse()
            || Path::best().permute_variant(p, &mut [])
            || *p == qgimli::GIMLI.parameters();
        self.gates.is_none() && p.word() == 32 && is_served
    }

    fn checked(&self, bytes: &[u8], is_signed: bool) -> PyResult<u64> {
        let mut all = [0; 8];
        all[low_bytes(bytes.len())].copy_from_slice(bytes);
        let (word, unused) = (u64::from_ne_bytes(all), 64 - 8 * bytes.len());
        if word <= self.parameters.word_mask() {
            return Ok(word);
        }
        let given = if is_signed {
            ((word << unused).cast_signed() >> unused).to_string()
        } else {
            word.to_string()
        };
        Err(out_of_range(&given, self.word()))
    }

    fn permute(&self, py: Python<'_>, states: &mut [[u64; 12]]) -> PyResult<()> {
        let Some((runner, batch)) = &self.gates else {
            return py.detach(|| Runner::permute(&self.parameters, states)).map_err(raised);
        };
        states.chunks_mut(*batch).try_for_each(|states| {
            py.detach(|| runner.lock().unwrap_or_else(PoisonError::into_inner).run(states))
                .map_err(raised)?;
            py.check_signals()
        })
    }
}

fn low_bytes(size: usize) -> std::ops::Range<usize> {
    if cfg!(target_endian = "little") { 0..size } else { 8 - size..8 }
}

/// In batches that stay in the first cache.
fn on_vectors(parameters: &Parameters, data: &[u8], out: &mut [u8]) {
    const BATCH: usize = 192;
    let mut states = [[0; 12]; BATCH];
    for (data, out) in data.chunks(48 * BATCH).zip(out.chunks_mut(48 * BATCH)) {
        let states = &mut states[..data.len() / 48];
        for (word, &bytes) in states.as_flattened_mut().iter_mut().zip(data.as_chunks().0) {
            *word = u32::from_ne_bytes(bytes);
        }
        if parameters.inverse() {
            Path::best().unpermute_many(parameters, states);
        } else if !Path::best().permute_variant(parameters, states) {
            qgimli::permute_many(states);
        }
        for (bytes, word) in out.as_chunks_mut().0.iter_mut().zip(states.as_flattened()) {
            *bytes = word.to_ne_bytes();
        }
    }
}

fn out_of_range(given: &str, word: u32) -> PyErr {
    PyValueError::new_err(format!(
        "`states` has the word {given}, but words must be from 0 to 2^{word} - 1"
    ))
}

/// Lists of twelve words, as packed integers of `size` bytes.
#[pyfunction]
pub fn pack(states: &Bound<'_, PyAny>, word: u32, size: usize) -> PyResult<Vec<u8>> {
    let mut packed = Vec::new();
    for state in states.try_iter()? {
        let state = state?;
        let length = state.len().map_err(|_| wrong_type("each of `states`", "12 words", &state))?;
        if length != 12 {
            return Err(PyValueError::new_err(format!(
                "`states` has a state of {length} words, but each needs 12"
            )));
        }
        for value in state.try_iter()? {
            let value = value?;
            let fits =
                |number: &u64| number.unbounded_shr(word) == 0 && !value.is_instance_of::<PyBool>();
            let number =
                value.extract::<u64>().ok().filter(fits).ok_or_else(|| match integer(&value) {
                    Some(given) => out_of_range(&given, word),
                    None => wrong_type("each word of `states`", "an int", &value),
                })?;
            packed.extend(&number.to_ne_bytes()[low_bytes(size.min(8))]);
        }
    }
    Ok(packed)
}
