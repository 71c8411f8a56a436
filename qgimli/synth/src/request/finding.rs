//! A finding as text and as JSON.

use std::fmt;

use qgimli_core::export::write_ranges;
use serde_json::{Value, json};

use super::{Finding, Verdict};
use crate::bits::words_of;
use crate::check::{Function, Hint, Outcome, Source};
use crate::program::calls::{Call, Construction, Finish};
use crate::search::subject::Mode;
use crate::write::json;
use crate::{End, Kind, Parameters, Role, Wire};

const PROOF: &str =
    "a proof for all inputs and measurement outcomes, with the phase and the clean wires";
/// The text shows no more, and the JSON all.
const MOST_OUTCOMES: usize = 96;

impl Finding {
    /// What `check --json` prints.
    pub fn json_text(&self) -> String {
        let keys = self.entries().into_iter().map(|(key, _)| key.to_owned()).collect();
        let of_sources = ["inputs", "outputs", "clean"].map(String::from).into();
        json::text(&self.json(), &[of_sources, keys])
    }

    /// The same, but for the order of the keys.
    pub fn json(&self) -> Value {
        self.entries().into_iter().collect()
    }

    fn entries(&self) -> Vec<(&'static str, Value)> {
        let [input, expected, found, other_input] = self.states().map(|(_, words)| words);
        let (fitting_inputs, fitting_outputs) = match &self.hint {
            Some(Hint::OtherInputs(inputs)) => (Some(inputs), None),
            Some(Hint::OtherWires { inputs, outputs, .. }) => (Some(inputs), Some(outputs)),
            _ => (None, None),
        };
        let sources =
            self.source().map(|name| json!({"inputs": name, "outputs": name, "clean": name}));
        let outcomes = self
            .witness()
            .map(|witness| Vec::from_iter(witness.outcomes.iter().map(|&bit| u8::from(bit))));
        let function = self.function.as_ref();
        let compared =
            if let Some(Function::Oracle(_, _, bits)) = function { Some(bits) } else { None };
        vec![
            ("verdict", json!(self.name())),
            ("reason", json!(format!("the circuit {}", self.reason()))),
            ("variant", json!(function.map(variants))),
            ("variant_from", json!(function.map(|_| self.variant_from))),
            ("samples", json!(self.samples)),
            ("method", json!(self.method())),
            ("hint", json!(self.advice())),
            ("input", json!(input)),
            ("expected", json!(expected)),
            ("found", json!(found)),
            ("other_input", json!(other_input)),
            ("labels", json!(self.outputs())),
            ("inputs", json!(self.inputs())),
            ("clean", json!(self.clean())),
            ("dirty", json!(self.dirty())),
            ("proved", json!(self.is_proved())),
            ("fitting_inputs", json!(fitting_inputs)),
            ("circuit", json!(function.map(|function| function.kind().name()))),
            ("outputs", json!(self.outputs())),
            ("clean_before", json!(self.wires(End::Input, Role::Clean))),
            ("dirty_before", json!(self.dirty_before())),
            ("kept", json!(self.kept())),
            ("sources", json!(sources)),
            ("caveats", json!(self.caveats)),
            ("outcomes", json!(outcomes)),
            ("fitting_outputs", json!(fitting_outputs)),
            ("function", json!(function.map(described))),
            ("compared_bits", json!(compared)),
        ]
    }

    fn wires(&self, end: End, role: Role) -> Option<Vec<Wire>> {
        Some(self.spec.as_ref()?.interface.wires(end, role))
    }

    /// In the order of their input bits.
    fn kept(&self) -> Vec<Wire> {
        self.spec.iter().flat_map(|spec| &spec.kept).map(|&(_, wire)| wire).collect()
    }

    fn dirty_before(&self) -> Option<Vec<Wire>> {
        Some(self.spec.as_ref()?.interface.filled())
    }

    fn source(&self) -> Option<&'static str> {
        Some(match self.spec.as_ref()?.source {
            Source::Found => "found",
            Source::Flags => "flags",
            Source::Against => "against",
            Source::Design => "design",
            Source::Header => "header",
            Source::Metadata => "metadata",
            Source::Lines => "file",
            Source::Default => "default",
        })
    }

    fn name(&self) -> &'static str {
        match self.verdict() {
            Verdict::Equal => "equal",
            Verdict::Differs => "differs",
            Verdict::Undecided => "undecided",
        }
    }

    /// Completes "the circuit …".
    fn reason(&self) -> String {
        let mut reason = match &self.outcome {
            Outcome::Proved => {
                let what = match self.function.as_ref().map(Function::kind) {
                    Some(Kind::Custom) => "does what the builder's calls say".to_owned(),
                    Some(Kind::Permutation) | None => "is this variant".to_owned(),
                    Some(kind) => format!("is this {kind}"),
                };
                format!("{what}, proved for all inputs")
            }
            Outcome::Differs { reason, .. } | Outcome::Undecided(reason) => reason.clone(),
            Outcome::MissesSecret(_) => {
                "does not mark the secret, whose output is not the expected one".to_owned()
            }
            Outcome::ContradictsReference(_) => {
                "comes from calls that differ from the reference on this input".to_owned()
            }
        };
        if let (Some("found"), Some(dirty)) = (self.source(), self.dirty()) {
            let how = if self.is_proved() { "end" } else { "may end" };
            reason +=
                &format!("; its wires were found by a search, and {} {how} dirty", dirty.len());
        }
        if let Some(Hint::OtherWires { inputs, outputs, dirty }) = &self.hint {
            let is_moved = inputs != self.inputs() || Some(&outputs[..]) != self.outputs();
            let what = match dirty.as_ref().map(Vec::len) {
                None => "its output bits fit in another order".to_owned(),
                Some(0) => "its gates are right in another order".to_owned(),
                Some(count) if is_moved => format!(
                    "its gates are right in another order, with {count} wires that end dirty"
                ),
                Some(count) => format!("its gates are right with {count} wires that end dirty"),
            };
            let way_out = if self.source() == Some("against") {
                "accept other wires than those of --against with --find-wires"
            } else {
                "take the wires from the original with --against, or accept any with --find-wires"
            };
            reason += &format!("; {what}. If that is meant, {way_out}");
        }
        reason
    }

    fn method(&self) -> String {
        let how = if self.is_exact {
            "with exact amplitudes and random measurement outcomes"
        } else {
            "bit-sliced"
        };
        let samples = format!("{} inputs, {how}", self.samples);
        match (&self.outcome, self.why_unproved) {
            (Outcome::ContradictsReference(_), _) => {
                "a test of the calls against the reference".to_owned()
            }
            (Outcome::MissesSecret(_), _) => "the function on the secret".to_owned(),
            _ if self.spec.is_none() => "nothing".to_owned(),
            (Outcome::Differs { .. }, _) => samples,
            (Outcome::Undecided(_), Some(why)) => {
                format!("a proof, which gave up as {why}; then {samples}")
            }
            (Outcome::Undecided(_), None) => "a proof of the gates alone".to_owned(),
            (Outcome::Proved, _) if self.samples == 0 => PROOF.to_owned(),
            (Outcome::Proved, _) => format!("{PROOF}, and {samples}"),
        }
    }

    fn advice(&self) -> Option<String> {
        let listed = |wires: &[Wire]| ranges(wires).to_string().replace(' ', ",");
        Some(match self.hint.as_ref()? {
            &Hint::Fits { rounds, is_turned, has_other_bit_order } => {
                let asked = self.parameters()?;
                let rounds = rounds.map(|(rounds, start)| {
                    let needs_start = start != rounds || asked.start() != asked.rounds();
                    let start = if needs_start { format!(" --start {start}") } else { String::new() };
                    format!("--rounds {rounds}{start}")
                });
                // No flag takes back the `inverse` of a header.
                let direction = if asked.inverse() { "the forward direction" } else { "--inverse" };
                let changes = [
                    rounds.as_deref(),
                    is_turned.then_some(direction),
                    has_other_bit_order.then_some("the other bit order; see --msb-first"),
                ];
                format!("its output bits fit with {}", Vec::from_iter(changes.into_iter().flatten()).join(" and "))
            }
            Hint::InverseAtLabels => {
                "it fits the inverse with its input at qgimli's labels; give --inverse and --find-wires".to_owned()
            }
            Hint::OtherWires { inputs, outputs, .. } => format!(
                "its inputs are on the wires {} and its outputs on {}; tools often remove final swaps",
                listed(inputs),
                listed(outputs)
            ),
            Hint::OtherInputs(wires) => format!("its output bits fit with --find-wires --inputs {}", listed(wires)),
            Hint::OnlyPhases => "only phases are wrong: every output bit is right".to_owned(),
        })
    }

    /// In hex, since many readers of JSON round integers above 2^53.
    fn states(&self) -> [(&'static str, Option<Vec<String>>); 4] {
        let word = match &self.function {
            Some(Function::Mode(parameters, Mode::Permutation)) => parameters.word() as usize,
            _ => 8,
        };
        let digits = word.div_ceil(4);
        let witness = self.witness();
        let hex = |bits: &Vec<bool>| {
            words_of(bits, word).map(|word| format!("{word:0digits$x}")).collect()
        };
        [
            ("input:", witness.map(|witness| &witness.input)),
            ("expected:", witness.and_then(|witness| witness.expected.as_ref())),
            ("found:", witness.and_then(|witness| witness.found.as_ref())),
            ("other input:", witness.and_then(|witness| witness.other_input.as_ref())),
        ]
        .map(|(name, bits)| (name, bits.map(hex)))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: the circuit {}", self.name(), self.reason())?;
        if let Some(function) = &self.function {
            if !function.is_permutation() {
                writeln!(f, "function: {}", described(function))?;
            }
            let from = match self.variant_from {
                "header" => ", from the header",
                "against" if function.kind() != Kind::Custom => ", from --against",
                _ => "",
            };
            writeln!(f, "variant: {}{from}", variants(function))?;
        }
        writeln!(f, "tried: {}", self.method())?;
        for (name, words) in self.states() {
            words.map_or(Ok(()), |words| writeln!(f, "{name:12} {}", words.join(" ")))?;
        }
        if let Some(outcomes) =
            self.witness().map(|witness| &witness.outcomes).filter(|all| !all.is_empty())
        {
            let shown = String::from_iter(
                outcomes.iter().take(MOST_OUTCOMES).map(|&bit| if bit { '1' } else { '0' }),
            );
            let more = (outcomes.len() > MOST_OUTCOMES)
                .then(|| format!("... ({} in all; see --json)", outcomes.len()));
            writeln!(f, "{:12} {shown}{}", "outcomes:", more.unwrap_or_default())?;
        }
        self.advice().map_or(Ok(()), |hint| writeln!(f, "hint: {hint}"))?;
        self.source().map_or(Ok(()), |source| writeln!(f, "wires from: {source}"))?;
        for (name, wires) in [
            (
                "inputs, the wire of each input bit",
                self.spec.as_ref().map(|_| self.inputs().to_vec()),
            ),
            ("clean wires before", self.wires(End::Input, Role::Clean)),
            ("dirty wires before", self.dirty_before()),
            ("labels, the wire of each output bit", self.outputs().map(<[Wire]>::to_vec)),
            ("kept wires", Some(self.kept()).filter(|kept| !kept.is_empty())),
            ("clean wires after", self.clean()),
            ("dirty wires after", self.dirty()),
        ] {
            wires.map_or(Ok(()), |wires| writeln!(f, "{name}: {}", ranges(&wires)))?;
        }
        self.caveats.iter().try_for_each(|line| writeln!(f, "caveat: {line}"))
    }
}

/// All of it but the variant.
fn described(function: &Function) -> String {
    let marking = if function.has_flag() { "a flag" } else { "the sign" };
    match function {
        Function::Mode(_, Mode::Permutation) => "the permutation".to_owned(),
        Function::Mode(_, Mode::Hash { length }) => format!("the hash of {length} bytes"),
        Function::Mode(_, Mode::Cipher { ad_length, length }) => {
            format!("the cipher on {length} bytes, with {ad_length} of associated data")
        }
        Function::Oracle(_, search, compared) => format!(
            "{} on {} data, with {} unknown bits from bit {}; it compares the bits {}, and marks by {marking}",
            search.kind(),
            if search.is_made_up { "made-up" } else { "the given" },
            search.unknown_bits(),
            search.unknown.start,
            ranges(&Vec::from_iter(compared.iter().map(|&bit| bit as Wire))),
        ),
        Function::Built(construction) => {
            let Construction { calls, outputs, finish } = &**construction;
            let what = match finish {
                Finish::Circuit { is_undone: false } => "a builder's circuit".to_owned(),
                Finish::Circuit { is_undone: true } => {
                    "the inverse of a builder's circuit".to_owned()
                }
                Finish::Query => "a builder's query".to_owned(),
                Finish::Oracle { .. } => format!("a builder's oracle, which marks by {marking},"),
            };
            format!(
                "{what} for calls from {} bits to {}: {}",
                calls.inputs.len(),
                outputs.len(),
                in_short(&calls.list)
            )
        }
    }
}

/// Each call with its number of bits. A run of equal calls stands once.
fn in_short(calls: &[Call]) -> String {
    const MOST_SHOWN: usize = 40;
    let named = |call: &Call| match call {
        Call::Input(count) => format!("input {count}"),
        Call::Zeros(cells) => format!("zeros {}", cells.len()),
        Call::Flip(_) => "xor constant".to_owned(),
        Call::Xor(pairs) => format!("xor {}", pairs.len()),
        Call::Toffoli(triples) => format!("toffoli {}", triples.len()),
        Call::Gimli { variant, control, .. } => {
            let controlled = if control.is_some() { "controlled " } else { "" };
            format!("{controlled}{}gimli", if variant.inverse() { "inverse " } else { "" })
        }
        Call::Place { part, .. } => format!("place {} gates", part.steps.len()),
        Call::Require { old, .. } => format!("require {}", old.len()),
    };
    let names = Vec::from_iter(calls.iter().map(named));
    let run = |run: &[String]| {
        if run.len() == 1 { run[0].clone() } else { format!("{} x {}", run.len(), run[0]) }
    };
    let mut runs = Vec::from_iter(names.chunk_by(|a, b| a == b).map(run));
    if runs.len() > MOST_SHOWN {
        runs.truncate(MOST_SHOWN);
        runs.push(format!("and so on, {} calls in all", calls.len()));
    }
    runs.join(", ")
}

/// For a builder's circuit, those that its calls have.
fn variants(function: &Function) -> String {
    let Function::Built(construction) = function else { return variant(function.parameters()) };
    let mut counts: Vec<(Parameters, usize)> = Vec::new();
    for call in &construction.calls.list {
        let Call::Gimli { variant, .. } = call else { continue };
        match counts.iter_mut().find(|(other, _)| other == variant) {
            Some((_, count)) => *count += 1,
            None => counts.push((*variant, 1)),
        }
    }
    let calls = |(parameters, count): &(Parameters, usize)| {
        format!(
            "{count} {} with {}",
            if *count == 1 { "call" } else { "calls" },
            variant(parameters)
        )
    };
    if counts.is_empty() {
        "no call of Gimli".to_owned()
    } else {
        Vec::from_iter(counts.iter().map(calls)).join("; ")
    }
}

fn variant(p: &Parameters) -> String {
    format!(
        "rounds = {}, start = {}, word = {}, rotations = {:?}, constant = {:#x}, inverse = {}",
        p.rounds(),
        p.start(),
        p.word(),
        p.rotations(),
        p.constant(),
        p.inverse()
    )
}

fn ranges(wires: &[Wire]) -> impl fmt::Display {
    fmt::from_fn(|f| write_ranges(wires.iter().copied(), f))
}
