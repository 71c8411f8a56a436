//! Answers several named requests with one table.

use qgimli_generator::text::quoted;

use super::{Report, Request};
use crate::{Error, Result};

impl Request {
    /// `answer` gives the report on one request. An error says which request it is about.
    #[doc(hidden)]
    pub fn one_table(
        requests: Vec<(String, Self)>,
        answer: impl Fn(&Self) -> Result<Report>,
    ) -> Result<Report> {
        let mut reports = Vec::new();
        let mut chosen = Vec::new();
        for (name, mut request) in requests {
            // A column may be in only some of the reports, so they are chosen from the whole table.
            for key in request.chosen_columns() {
                if !chosen.iter().any(|other| other == key) {
                    chosen.push(key.to_owned());
                }
            }
            request.flags.columns = Default::default();
            let report = answer(&request).map_err(|error| about(&name, error))?;
            reports.push((name, report));
        }
        let table = Report::of_named(&reports);
        let mut keys = Vec::from_iter(chosen.iter().map(String::as_str));
        if keys.is_empty() {
            return Ok(table);
        }
        if !keys.contains(&"name") {
            keys.insert(0, "name");
        }
        table.with_columns(&keys)
    }
}

fn about(entry: &str, error: Error) -> Error {
    match error {
        Error::Input { name, problem } => {
            Error::input(name, format!("{problem} (in the entry {})", quoted(entry)))
        }
        other => other,
    }
}
