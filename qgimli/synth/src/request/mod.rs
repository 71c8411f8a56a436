//! The one way through the generator for the command and the Python package.
//!
//! A [`Request`] takes flags by name and as text, and keeps them as typed fields. Each task turns
//! those into the arguments of a lower layer, and that layer's result into a [`Report`] or text.
//!
//! ```
//! use qgimli_synth::request::{Request, Silent, Task};
//!
//! let request = Request::new(Task::Stats).with("design", "paper,compact")?.with("rounds", 2)?;
//! assert_eq!(request.stats(&Silent)?.rows().len(), 2);
//! # Ok::<(), qgimli_synth::Error>(())
//! ```

mod calls;
mod check;
mod columns;
mod draw;
mod estimate;
mod export;
mod external;
mod finding;
mod flags;
mod named;
mod security;
mod stats;
mod subject;
mod value;
mod variant;
mod verify;

use std::borrow::Cow;
use std::sync::Arc;

pub use draw::Drawing;
pub use flags::{Flag, Task};
#[doc(hidden)]
pub use value::Takes;

pub use crate::check::{Finding, Verdict};
pub use crate::progress::{Observer, Remark, Silent};
#[doc(hidden)]
pub use crate::read::{
    as_utf8,
    states::{Radix, StateReader},
};
pub use crate::write::report::Report;
pub use crate::write::table::{Row, TableFormat};

use crate::{Basis, Error, Program, Result, Runner};
use flags::{Flags, Group};
use qgimli_generator::text::quoted;

const REBUILT: &str =
    "this inverse also reads dirty wires; they are rebuilt from each state by the definition";

/// What a user asked for.
#[derive(Clone, Debug)]
pub struct Request {
    task: Task,
    flags: Flags,
    /// In the user's order, so that an error names the first that is out of place.
    given: Vec<(&'static Flag, String)>,
    circuit: Option<Arc<Program>>,
    against: Option<Arc<Program>>,
}

impl Request {
    /// A request with every flag at its default.
    pub fn new(task: Task) -> Self {
        Self { task, flags: Flags::default(), given: Vec::new(), circuit: None, against: None }
    }

    /// Adds a flag as the command takes it, without its dashes. A switch is `true` or `false`.
    ///
    /// # Errors
    ///
    /// If the task has no such flag, or the text is not of the flag's kind. Whether the flags
    /// fit together is checked when the request is answered.
    pub fn with(mut self, name: &str, text: impl ToString) -> Result<Self> {
        let Some(flag) = self.task.flags().find(|flag| flag.name == name) else {
            let hint = self.task.suggestion(name);
            return Err(Error::input("flag", format!("{} is unknown{hint}", quoted(name))));
        };
        let text = text.to_string();
        let was_set = flag.is_set(&self.flags);
        flag.store(&mut self.flags, &text).map_err(|problem| {
            Error::input(flag.name, format!("cannot be {}: {problem}", quoted(&text)))
        })?;
        if was_set && !flag.takes.repeats() {
            return Err(Error::input(flag.name, "is given twice, but may be given once"));
        }
        self.given.extend(flag.is_set(&self.flags).then_some((flag, text)));
        Ok(self)
    }

    /// Puts anyone's circuit, as from [`Program::read`], in the place of one that is built: to be
    /// checked, counted or exported, or to be priced as an oracle.
    #[must_use]
    pub fn with_circuit(self, circuit: impl Into<Arc<Program>>) -> Self {
        Self { circuit: Some(circuit.into()), ..self }
    }

    /// Makes [`Self::check`] take the wires from a circuit of ours, and the function where the flags
    /// are silent. A [`Builder`](crate::Builder)'s own circuit is checked against itself by default.
    #[must_use]
    pub fn against(self, ours: impl Into<Arc<Program>>) -> Self {
        Self { against: Some(ours.into()), ..self }
    }

    /// The variant, ready to run states.
    ///
    /// # Errors
    ///
    /// Here and below: for flags that are not allowed or do not fit together.
    pub fn runner(&self, observer: &dyn Observer) -> Result<Runner> {
        let (parameters, basis) = self.variant()?;
        let runner = Runner::new(&parameters, basis)?;
        if runner.rebuilds_ancillas() {
            observer.note(REBUILT);
        }
        if runner.has_stand_in {
            observer.note(export::MASKED);
        }
        Ok(runner)
    }

    fn given_flags(&self) -> impl Iterator<Item = &'static Flag> {
        self.given.iter().map(|&(flag, _)| flag)
    }

    fn first_given(&self, group: Group) -> Option<&'static Flag> {
        self.given_flags().find(|flag| flag.heading == group.heading())
    }

    /// The name of the first flag that says which variant or circuit is meant, unless it is `allowed`.
    fn first_about_the_circuit(&self, allowed: &[&str]) -> Option<&'static str> {
        let groups = [Group::Variant, Group::Circuit].map(Group::heading);
        let is_found =
            |flag: &&Flag| groups.contains(&flag.heading) && !allowed.contains(&flag.name);
        self.given_flags().find(is_found).map(|flag| flag.name)
    }

    /// A file's Toffolis can be lowered too, so `basis` does not count beside one.
    fn first_that_builds(&self) -> Option<&'static Flag> {
        let groups = [Group::Variant, Group::Circuit].map(Group::heading);
        let builds = |flag: &&Flag| {
            groups.contains(&flag.heading) && (flag.name != "basis" || self.circuit.is_none())
        };
        self.given_flags().find(builds)
    }

    /// The circuit that was given, unless flags ask for another.
    fn own_circuit(&self) -> Result<Option<Cow<'_, Program>>> {
        let Some(circuit) = self.circuit.as_deref() else { return Ok(None) };
        match (self.first_that_builds(), &self.flags.basis[..]) {
            (Some(flag), _) => Err(Error::input(
                flag.name,
                "says what to build, but a circuit from a file is taken as it is",
            )),
            (None, []) => Ok(Some(Cow::Borrowed(circuit))),
            (None, [Basis::Textbook]) => Ok(Some(Cow::Owned(circuit.in_textbook()?))),
            _ => Err(Error::input(
                "basis",
                "must be textbook for a circuit from a file, which lowers each Toffoli where it stands",
            )),
        }
    }

    /// Applies `columns`, and names the version and the command.
    fn finished(&self, report: Report) -> Result<Report> {
        let mut command = format!("qgimli {:?}", self.task).to_lowercase();
        if self.circuit.is_some() {
            command += if self.task == Task::Estimate { " --oracle-file FILE" } else { " FILE" };
        }
        for flag in self.task.flags() {
            for (_, text) in self.given.iter().filter(|(given, _)| given.name == flag.name) {
                let value =
                    String::from_iter(text.chars().filter(|&c| c.is_ascii_graphic() && c != '`'));
                command += &format!(
                    " --{} {}",
                    flag.name,
                    if matches!(flag.takes, Takes::Switch) { "" } else { &value }
                );
                command.truncate(command.trim_end().len());
            }
        }
        let report = Report {
            origin: format!("From qgimli {}: `{command}`.", env!("CARGO_PKG_VERSION")),
            ..report
        };
        let keys = self.chosen_columns();
        if keys.is_empty() { Ok(report) } else { report.with_columns(&keys) }
    }

    fn chosen_columns(&self) -> Vec<&str> {
        self.flags.columns.0.iter().flat_map(|keys| keys.split(',')).map(str::trim).collect()
    }
}
