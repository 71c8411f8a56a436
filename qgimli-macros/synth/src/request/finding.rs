//! A finding as text and as JSON.

use std::fmt;

use qgimli_core::export::write_ranges;
use serde_json::{Value, json};

use super::{Finding, Verdict};
use crate::bits::words_of;
use crate::check::{Hint, Source};
use crate::circuit::wires::{others, sorted};
use crate::write::json;
use crate::{Kind, Wire};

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
        let fitting =
            if let Some(Hint::OtherInputs(wires)) = &self.hint { Some(wires) } else { None };
        let sources = self.sources().map(|[inputs, outputs, clean]| {
            json!({"inputs": inputs, "outputs": outputs, "clean": clean})
        });
        let outcomes = self
            .witness()
            .map(|witness| Vec::from_iter(witness.outcomes.iter().map(|&bit| u8::from(bit))));
        vec![
            ("verdict", json!(self.name())),
            ("reason", json!(format!("the circuit {}", self.reason))),
            ("variant", json!(self.variant())),
            ("variant_from", json!(if self.is_from_header { "header" } else { "flags" })),
            ("samples", json!(self.samples)),
            ("method", json!(self.method())),
            ("hint", json!(self.advice())),
            ("input", json!(input)),
            ("expected", json!(expected)),
            ("found", json!(found)),
            ("other_input", json!(other_input)),
            ("labels", json!(self.outputs)),
            ("inputs", json!(self.inputs())),
            ("clean", json!(self.clean())),
            ("dirty", json!(self.dirty())),
            ("proved", json!(self.is_proved)),
            ("fitting_inputs", json!(fitting)),
            ("circuit", json!(self.kind.name())),
            ("outputs", json!(self.outputs)),
            ("clean_before", json!(self.before().map(|[clean, _]| clean))),
            ("dirty_before", json!(self.before().map(|[_, dirty]| dirty))),
            ("kept", json!(self.kept())),
            ("sources", json!(sources)),
            ("caveats", json!(self.all_caveats())),
            ("outcomes", json!(outcomes)),
        ]
    }

    /// The clean and the dirty wires at the start.
    fn before(&self) -> Option<[Vec<Wire>; 2]> {
        let claim = self.claim.as_ref()?;
        Some([others(claim.qubits, &[&claim.inputs, &claim.dirty]), sorted(&claim.dirty)])
    }

    /// Those of the inputs, the outputs and the clean wires.
    fn sources(&self) -> Option<[&'static str; 3]> {
        Some(self.claim.as_ref()?.sources.map(|source| match source {
            Source::Flags => "flags",
            Source::Header => "header",
            Source::Metadata => "metadata",
            Source::Lines => "file",
            Source::Default => "default",
            Source::Design => "design",
            Source::Oracle => "oracle",
            Source::Found => "found",
        }))
    }

    fn all_caveats(&self) -> Vec<String> {
        let set_aside = self.claim.as_ref().and_then(|claim| claim.set_aside);
        set_aside
            .map(|what| format!("not checked: {what}"))
            .into_iter()
            .chain(self.caveats.clone())
            .collect()
    }

    fn name(&self) -> &'static str {
        match self.verdict {
            Verdict::Equal => "equal",
            Verdict::Differs => "differs",
            Verdict::Undecided => "undecided",
        }
    }

    fn variant(&self) -> String {
        let p = &self.parameters;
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

    fn method(&self) -> String {
        let how = if self.is_exact {
            "with exact amplitudes and random measurement outcomes"
        } else {
            "bit-sliced"
        };
        match (
            self.is_proved,
            self.samples,
            self.why_unproved.filter(|_| self.verdict != Verdict::Differs),
        ) {
            _ if self.is_against_reference => {
                "a test of the calls against the reference".to_owned()
            }
            _ if self.claim.is_none() => "nothing".to_owned(),
            (true, 0, _) => PROOF.to_owned(),
            (true, samples, _) => format!("{PROOF}, and {samples} inputs, {how}"),
            (false, 0, None) => "a proof of the gates alone".to_owned(),
            (false, samples, None) => {
                format!("{samples} inputs, {how}; this is a test and no proof")
            }
            (false, samples, Some(why)) => format!(
                "{samples} inputs, {how}; this is a test and no proof, as the prover gave up: {why}"
            ),
        }
    }

    fn advice(&self) -> Option<String> {
        Some(match *self.hint.as_ref()? {
            Hint::Fits { rounds, is_turned, has_other_bit_order } => {
                let rounds = rounds.map(|(rounds, start)| match start == rounds {
                    true => format!("--rounds {rounds}"),
                    false => format!("--rounds {rounds} --start {start}"),
                });
                let direction =
                    if self.parameters.inverse() { "no --inverse" } else { "--inverse" };
                let changes = [
                    rounds.as_deref(),
                    is_turned.then_some(direction),
                    has_other_bit_order.then_some("the other bit order; see --msb-first"),
                ];
                format!(
                    "its output bits fit with {}",
                    Vec::from_iter(changes.into_iter().flatten()).join(" and ")
                )
            }
            Hint::InverseAtLabels => {
                "it fits the inverse with its input at qgimli's labels; name those with --inputs, \
                 or export with --swaps"
                    .to_owned()
            }
            Hint::OtherOutputs(ref wires) => format!(
                "it computes this variant, but on other wires than the flags or the header claim, \
                 as when a tool removes final swaps: {}",
                ranges(wires)
            ),
            Hint::OtherInputs(ref wires) => format!(
                "its output bits fit with --inputs {}",
                ranges(wires).to_string().replace(' ', ",")
            ),
            Hint::OnlyPhases => "only phases are wrong: every output bit is right".to_owned(),
        })
    }

    /// In hex, since many readers of JSON round integers above 2^53.
    fn states(&self) -> [(&'static str, Option<Vec<String>>); 4] {
        let word = if self.kind == Kind::Permutation { self.parameters.word() as usize } else { 8 };
        let (digits, witness) = (word.div_ceil(4), self.witness());
        [
            ("input:", witness.map(|witness| &witness.input)),
            ("expected:", witness.and_then(|witness| witness.expected.as_ref())),
            ("found:", witness.and_then(|witness| witness.found.as_ref())),
            ("other input:", witness.and_then(|witness| witness.other_input.as_ref())),
        ]
        .map(|(name, bits)| {
            (
                name,
                bits.map(|bits| {
                    words_of(bits, word).map(|word| format!("{word:0digits$x}")).collect()
                }),
            )
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: the circuit {}", self.name(), self.reason)?;
        writeln!(
            f,
            "variant: {}{}",
            self.variant(),
            if self.is_from_header { ", from the header" } else { "" }
        )?;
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
        let (before, kept) = (self.before(), self.kept());
        for (name, wires) in [
            ("inputs, the wire of each input bit", before.as_ref().map(|_| self.inputs())),
            ("clean wires before", before.as_ref().map(|[clean, _]| &clean[..])),
            ("dirty wires before", before.as_ref().map(|[_, dirty]| &dirty[..])),
            ("labels, the wire of each output bit", self.outputs()),
            ("kept wires", Some(&kept[..]).filter(|kept| !kept.is_empty())),
            ("clean wires after", self.clean()),
            ("dirty wires after", self.dirty()),
        ] {
            wires.map_or(Ok(()), |wires| writeln!(f, "{name}: {}", ranges(wires)))?;
        }
        if let Some([inputs, outputs, clean]) = self.sources() {
            writeln!(
                f,
                "sources: inputs = {inputs}, outputs = {outputs}, clean wires after = {clean}"
            )?;
        }
        self.all_caveats().iter().try_for_each(|line| writeln!(f, "caveat: {line}"))
    }
}

fn ranges(wires: &[Wire]) -> impl fmt::Display {
    fmt::from_fn(|f| write_ranges(wires.iter().copied(), f))
}
