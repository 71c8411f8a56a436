//! The tasks that give text, figures or bytes.

use std::ffi::OsString;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use qgimli_synth::request::{Remark, Report, Request, TableFormat, Task};
use qgimli_synth::{Error, Observer};

use crate::errors::{Raised, raised, with_keywords};
use crate::keywords::{self, request, wrong_type};
use crate::program::Program;
use crate::worker::{self, Remarks};

#[pyfunction]
pub fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| qgimli_cli::run(arguments))
}

/// As text, JSON, CSV, Markdown, LaTeX and HTML.
pub type Layouts = [String; 6];

pub fn layouts(report: Report) -> Layouts {
    let report = report.within(100);
    [
        TableFormat::Table,
        TableFormat::Json,
        TableFormat::Csv,
        TableFormat::Markdown,
        TableFormat::Latex,
        TableFormat::Html,
    ]
    .map(|layout| report.render(layout))
}

#[pyfunction]
pub fn report(
    task: &str,
    keywords: &Bound<'_, PyDict>,
    given: Option<&Program>,
) -> PyResult<(Layouts, Remarks)> {
    let task = keywords::task(task)?;
    let request = Program::added(given, request(task, keywords)?);
    worker::run(keywords.py(), move |observer| answer(task, &request, observer).map(layouts))
}

/// A name, its keywords, and any circuit.
type Named<'py> = (String, Bound<'py, PyDict>, Option<PyRef<'py, Program>>);

#[pyfunction]
pub fn report_of_named(
    py: Python<'_>,
    task: &str,
    entries: Vec<Named<'_>>,
) -> PyResult<(Layouts, Remarks)> {
    let task = keywords::task(task)?;
    let mut requests = Vec::new();
    for (name, keywords, given) in entries {
        requests.push((name, Program::added(given.as_deref(), request(task, &keywords)?)));
    }
    worker::run(py, move |observer| {
        Request::one_table(requests, |request| answer(task, request, observer)).map(layouts)
    })
}

fn answer(task: Task, request: &Request, observer: &dyn Observer) -> Result<Report, Error> {
    match task {
        Task::Estimate => request.estimate(observer),
        Task::Security => request.security(observer),
        _ => request.stats(observer),
    }
}

/// As text and as JSON.
#[pyfunction]
pub fn check(
    keywords: &Bound<'_, PyDict>,
    given: &Program,
    against: Option<&Program>,
    reference: Option<&Bound<'_, PyAny>>,
) -> PyResult<([String; 2], Remarks)> {
    let mut request = Program::added(Some(given), request(Task::Check, keywords)?);
    if let Some(Program(built)) = against {
        request = request.against(Arc::clone(built));
    }
    let (mut finding, remarks) =
        worker::run(keywords.py(), move |observer| request.check(observer))?;
    if let Some(reference) = reference {
        let seed = keywords.get_item("seed")?.and_then(|seed| seed.extract().ok()).unwrap_or(0);
        let call = |input: &[u8]| {
            let output = reference.call1((input,)).map_err(Raised)?;
            output
                .extract()
                .map_err(|_| Raised(wrong_type("what `reference` returns", "bytes", &output)))
        };
        finding = finding
            .with_reference(&against.unwrap_or(given).0, seed, call)
            .map_err(|Raised(error)| error)?;
    }
    let texts = [finding.to_string(), finding.json_text()];
    Ok((texts.map(|text| with_keywords(&text)), remarks))
}

#[pyfunction]
pub fn verify(keywords: &Bound<'_, PyDict>) -> PyResult<(Vec<String>, Remarks)> {
    let request = request(Task::Verify, keywords)?;
    worker::run(keywords.py(), move |observer| request.verify(observer))
}

#[pyfunction]
pub fn draw(keywords: &Bound<'_, PyDict>) -> PyResult<((String, String), Remarks)> {
    let request = request(Task::Draw, keywords)?;
    worker::run(keywords.py(), move |observer| {
        let drawing = request.draw()?;
        drawing.note().into_iter().for_each(|note| observer.remark(Remark::Note, note));
        Ok((drawing.text(), drawing.svg()))
    })
}

#[pyfunction]
pub fn recover_key(keywords: &Bound<'_, PyDict>) -> PyResult<[u8; 32]> {
    request(Task::RecoverKey, keywords)?.recover_key().map_err(raised)
}
