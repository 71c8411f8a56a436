//! What a check found, for people and for programs.

use qgimli_core::{Parameters, Wire};
use serde_json::{Value, json};

use super::trial::State;

/// Whether a circuit is the variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// On every input that was tried, up to one global phase.
    Equal,
    /// An input shows that it is not.
    Differs,
    /// It could not be simulated within the budget.
    Undecided,
}

/// The answer to `check`. It displays as the command prints it.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) verdict: Verdict,
    /// Completes "the circuit …".
    pub(super) reason: String,
    pub(super) parameters: Parameters,
    pub(super) is_from_header: bool,
    pub(super) is_exact: bool,
    pub(super) samples: usize,
    pub(super) inputs: Vec<Wire>,
    pub(super) labels: Option<Vec<Wire>>,
    /// The other wires: those that always ended at 0, and the rest.
    pub(super) others: Option<[Vec<Wire>; 2]>,
    pub(super) states: Vec<(&'static str, State)>,
    pub(super) hint: Option<String>,
}

impl Finding {
    /// Whether the circuit is the variant.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// What `check --json` prints.
    pub fn json(&self) -> Value {
        let state = |name| {
            self.states.iter().find(|&&(own, _)| own == name).map(|(_, state)| self.words(state))
        };
        json!({
            "verdict": self.name(),
            "reason": format!("the circuit {}", self.reason),
            "variant": self.variant(),
            "variant_from": if self.is_from_header { "header" } else { "flags" },
            "samples": self.samples,
            "method": self.method(),
            "hint": self.hint,
            "input": state("input"),
            "expected": state("expected"),
            "found": state("found"),
            "other_input": state("other input"),
            "labels": self.labels,
            "inputs": self.inputs,
            "clean": self.others.as_ref().map(|[clean, _]| clean),
            "dirty": self.others.as_ref().map(|[_, dirty]| dirty),
        })
    }

    fn name(&self) -> String {
        format!("{:?}", self.verdict).to_lowercase()
    }

    fn variant(&self) -> String {
        let all = self.parameters.to_string();
        format!(
            "{}, inverse = {}",
            all.split(", design").next().unwrap_or_default(),
            self.parameters.inverse()
        )
    }

    fn method(&self) -> String {
        let how = if self.is_exact {
            "with exact amplitudes and random measurement outcomes"
        } else {
            "bit-sliced"
        };
        format!("{} inputs, {how}; this is a test and no proof", self.samples)
    }

    /// In hex, since many readers of JSON round integers above 2^53.
    fn words(&self, state: &State) -> Vec<String> {
        let digits = self.parameters.word().div_ceil(4) as usize;
        state.iter().map(|word| format!("{word:0digits$x}")).collect()
    }
}

impl std::fmt::Display for Finding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(f, "{}: the circuit {}", self.name(), self.reason)?;
        writeln!(
            f,
            "variant: {}{}",
            self.variant(),
            if self.is_from_header { ", from the header" } else { "" }
        )?;
        writeln!(f, "tried: {}", self.method())?;
        for (name, state) in &self.states {
            writeln!(f, "{:12} {}", format!("{name}:"), self.words(state).join(" "))?;
        }
        if let Some(hint) = &self.hint {
            writeln!(f, "hint: {hint}")?;
        }
        if let Some(labels) = &self.labels {
            writeln!(f, "labels, the wire of each output bit: {}", ranges(labels))?;
        }
        match &self.others {
            Some([clean, dirty]) => writeln!(
                f,
                "clean wires after: {}\ndirty wires after: {}",
                ranges(clean),
                ranges(dirty)
            ),
            None => Ok(()),
        }
    }
}

fn ranges(wires: &[Wire]) -> String {
    let range = |run: &[Wire]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let runs: Vec<_> = wires.chunk_by(|&a, &b| a.checked_add(1) == Some(b)).map(range).collect();
    if runs.is_empty() { "none".to_owned() } else { runs.join(" ") }
}
