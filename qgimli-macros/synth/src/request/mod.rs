//! The one way through the generator for the command and the Python package.
//!
//! A [`Request`] holds flags by name and as text, and gives a circuit, a [`Report`] or a verdict.
//!
//! ```
//! use qgimli_synth::request::{Request, Silent, Task};
//!
//! let request = Request::new(Task::Stats).with("design", "paper,compact")?.with("rounds", 2)?;
//! assert_eq!(request.stats(&Silent)?.rows().len(), 2);
//! # Ok::<(), qgimli_synth::Error>(())
//! ```

mod check;
mod draw;
mod estimate;
mod flags;
mod foreign;
mod nist;
mod observer;
mod scenario;
mod security;
mod stats;
mod subject;
mod value;
mod variant;
mod verify;

pub use check::{Finding, Verdict};
pub use draw::Drawing;
pub use flags::{Flag, Task};
pub use observer::{Observer, Remark, Silent};
#[doc(hidden)]
pub use value::Takes;

#[doc(hidden)]
pub use crate::read::{decode::Decoded, states::StateReader};
pub use crate::write::report::Report;
pub use crate::write::table::{Layout, Row};

use crate::permutation::arguments::quoted;
use crate::{Error, Program, Runner};
use value::Value;

type Result<T> = std::result::Result<T, Error>;

/// What a user asked for.
#[derive(Clone, Debug)]
pub struct Request {
    task: Task,
    given: Vec<(&'static Flag, Value)>,
    circuit: Option<std::sync::Arc<Program>>,
}

impl Request {
    /// A request with every flag at its default.
    pub fn new(task: Task) -> Self {
        Self { task, given: Vec::new(), circuit: None }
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
        let value = flag.takes.read(&text).map_err(|problem| {
            Error::input(flag.name, format!("cannot be {}: {problem}", quoted(&text)))
        })?;
        if self.has(name) && !flag.takes.repeats() {
            return Err(Error::input(flag.name, "is given twice, but may be given once"));
        }
        if !matches!(value, Value::Switch(false)) {
            self.given.push((flag, value));
        }
        Ok(self)
    }

    /// Puts anyone's circuit, as from [`Program::read`], in the place of one that is built: to be
    /// checked, counted or exported, or to be priced as an oracle.
    #[must_use]
    pub fn with_circuit(self, circuit: impl Into<std::sync::Arc<Program>>) -> Self {
        Self { circuit: Some(circuit.into()), ..self }
    }

    /// The circuit that was given, unless flags ask for another.
    fn own_circuit(&self) -> Result<Option<&Program>> {
        let building =
            self.given_under(flags::VARIANT).chain(self.given_under(flags::CIRCUIT)).next();
        match (self.circuit.as_deref(), building) {
            (Some(_), Some(name)) => Err(Error::input(
                name,
                "says what to build, but a circuit from a file is taken as it is",
            )),
            (circuit, _) => Ok(circuit),
        }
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
            observer.remark(
                Remark::Note,
                "this inverse also reads dirty wires; they are rebuilt from each state by the definition",
            );
        }
        Ok(runner)
    }

    fn values(&self, name: &str) -> impl Iterator<Item = &Value> {
        debug_assert!(Flag::named(name).is_some(), "there is no flag {name}");
        self.given.iter().filter(move |(flag, _)| flag.name == name).map(|(_, value)| value)
    }

    fn has(&self, name: &str) -> bool {
        self.values(name).next().is_some()
    }

    fn count(&self, name: &str) -> Option<usize> {
        self.values(name).find_map(Value::count)
    }

    fn bytes(&self, name: &str) -> Option<&[u8]> {
        self.values(name).find_map(Value::bytes)
    }

    fn texts(&self, name: &str) -> Vec<&str> {
        self.values(name).flat_map(Value::texts).map(String::as_str).collect()
    }

    fn magnitudes(&self, name: &str) -> Vec<Option<f64>> {
        self.values(name).flat_map(Value::magnitudes).copied().collect()
    }

    /// Replaces a flag's values.
    fn set(&mut self, name: &str, value: Option<Value>) {
        self.given.retain(|(flag, _)| flag.name != name);
        self.given.extend(Flag::named(name).zip(value));
    }
}
