//! Turns what a circuit says of itself, and the user's question, into claims. This code is trusted:
//! a proof is worth as much as its claim. Nothing here looks at a gate.
//!
//! Whatever is said either becomes part of every claim, or gives way to a flag and is listed as
//! set aside, or leaves no claim at all.

use qgimli_core::export::{End, Kind};
use qgimli_core::{Parameters, Wire};

use super::built::Built;
use super::function::Function;
use super::question::Question;
use crate::circuit::compose::check_distinct;
use crate::circuit::declared::{Declared, Header, MOST_ROUNDING, Side, Sides};
use crate::circuit::wires::{are_apart, first_wires, is_within, others, sorted};
use crate::permutation::arguments::with_rounds;
use crate::simulate::lanes::{Feed, Refill};
use crate::{Error, Permutation, Result};

/// Where a part of a claim comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Flags,
    Header,
    Metadata,
    /// `.i` and `.o`, and their like.
    Lines,
    /// Nothing says otherwise.
    Default,
    /// Our own circuit of the design that was asked for.
    Design,
    /// It would be no oracle otherwise.
    Oracle,
    /// Nothing is claimed, and the gates show it.
    Found,
}

/// For every input: with the input bits on `inputs`, what `refill` leaves on `dirty`, and 0 on all
/// other wires, the circuit leaves the output bits on `outputs`, what they began with on `kept`,
/// and 0 on `clean`.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub qubits: usize,
    pub inputs: Vec<Wire>,
    pub dirty: Vec<Wire>,
    pub refill: Option<Refill>,
    /// With none, any distinct wires of `allowed` will do. Where two hold a bit, the later is taken.
    pub outputs: Option<Vec<Wire>>,
    pub allowed: Vec<Wire>,
    /// Each wire at the input and at the output.
    pub kept: Vec<[Wire; 2]>,
    pub clean: Vec<Wire>,
    /// Those of the inputs, the outputs and the clean wires.
    pub sources: [Source; 3],
    /// What the circuit says and a flag has overruled.
    pub set_aside: Option<&'static str>,
}

/// The claims of which one must hold, or why there is none.
pub(super) type Candidates = Result<Vec<Claim>, String>;

/// What the circuit says of the function that is asked about.
struct Said {
    sides: Sides,
    source: Source,
    set_aside: Option<&'static str>,
}

/// One way to feed the circuit.
#[derive(Clone)]
struct Start {
    inputs: Vec<Wire>,
    source: Source,
    /// With the wires that it fills.
    refill: Option<(Refill, Vec<Wire>)>,
}

/// `hunch` is one more place for inputs that nothing has placed.
///
/// # Errors
///
/// If the question cannot be asked of so many wires.
pub(super) fn candidates(
    declared: &Declared,
    qubits: usize,
    question: &Question,
    hunch: Option<&[Wire]>,
) -> Result<Candidates> {
    check_question(qubits, question)?;
    if declared.rounding > MOST_ROUNDING {
        return Ok(Err(format!(
            "its angles are rounded by {:.2} in all, but the limit is {MOST_ROUNDING}; \
             write them with pi, or with more digits",
            declared.rounding
        )));
    }
    let ours = our_start(qubits, question)?;
    let claims = said(declared, qubits, question).and_then(|said| {
        let starts = starts(declared, question, &said, ours.as_ref(), hunch)?;
        starts.into_iter().map(|start| claim(declared, qubits, question, &said, start)).collect()
    });
    Ok(claims
        .map_err(|why| format!("{why}; --ignore-claims drops what the circuit says of itself")))
}

fn check_question(qubits: usize, question: &Question) -> Result<()> {
    let Question { function, parameters, .. } = question;
    let [inputs, outputs] = function.sizes(parameters);
    let (name, what) = match function.is_permutation() {
        true => ("word", format!("is {}, so a state has", parameters.word())),
        false => ("circuit", format!("is {}, which needs", function.kind())),
    };
    let bits = inputs.max(outputs);
    if qubits < bits {
        return Err(Error::input(
            name,
            format!("{what} {bits} bits, but the circuit has only {qubits} wires"),
        ));
    }
    if question.is_msb_first && !function.is_permutation() {
        return Err(Error::input("msb-first", "applies to the permutation only; give --inputs"));
    }
    match &question.inputs {
        Some(wires) if wires.len() != inputs => {
            let taker = if function.is_permutation() { "a state has" } else { "the input has" };
            Err(Error::input(
                "inputs",
                format!("names {} wires, but {taker} {inputs} bits", wires.len()),
            ))
        }
        Some(wires) => check_distinct("inputs", wires, qubits),
        None => Ok(()),
    }
}

fn said(declared: &Declared, qubits: usize, question: &Question) -> Result<Said, String> {
    let from_lines =
        |set_aside| Said { sides: declared.lines.clone(), source: Source::Lines, set_aside };
    let nothing = || Said {
        sides: Sides::default(),
        ..from_lines(Some("all that the circuit says of itself"))
    };
    match (&question.function, question.ignores_claims, &declared.header) {
        (Function::Built(built), true, _) => return Ok(nothing().completed_by(built, qubits)),
        (Function::Built(built), false, None) => {
            return Ok(from_lines(None).completed_by(built, declared.own_wires));
        }
        (Function::Built(built), false, Some(header)) => {
            return Ok(Said::of(header, declared.own_wires, qubits)?.completed_by(built, qubits));
        }
        (_, true, _) => return Ok(nothing()),
        _ => {}
    }
    let Some(header) = &declared.header else { return Ok(from_lines(None)) };
    let (asked, is_custom) = (question.parameters, header.kind == Some(Kind::Custom));
    let variant = header.variant.clone().unwrap_or_default().filter(|_| !is_custom);
    let function = |p: Parameters| with_rounds(&p, p.rounds(), p.start());
    let is_other_kind =
        !is_custom && header.kind.is_some_and(|kind| kind != question.function.kind());
    let other = from_lines(Some("the header, which is that of another function"));
    if is_other_kind || variant.is_some_and(|variant| variant.word() != asked.word()) {
        return Ok(other);
    }
    let Said { mut sides, source, mut set_aside } = Said::of(header, declared.own_wires, qubits)?;
    if variant.is_some_and(|variant| function(variant) != function(asked)) {
        return Ok(other);
    }

    match variant {
        None if asked.inverse() && !is_custom => {
            return Err(
                "its header has no parameters to tell which end its labels are at".to_owned()
            );
        }
        // A toolkit keeps the metadata when it inverts a circuit.
        Some(variant) if variant.inverse() != asked.inverse() => {
            sides.reverse();
            set_aside = Some("the direction of the circuit's lists, as --inverse overrules it");
        }
        _ => {}
    }
    if variant.is_some_and(|variant| variant.swaps() != asked.swaps()) {
        // Swaps move the bits among the wires that are not clean.
        sides = sides.map(|side| Side { clean: side.clean, ..Side::default() });
        set_aside = Some("the circuit's lists of inputs and outputs, as --swaps overrules them");
    }
    Ok(Said { sides, source, set_aside })
}

impl Said {
    /// The wires from `own_wires` on were added, and end clean.
    fn of(header: &Header, own_wires: usize, qubits: usize) -> Result<Self, String> {
        let mut sides =
            header.sides.clone().map_err(|why| format!("its header cannot be used: {why}"))?;
        sides[1].clean.extend(first_wires(qubits).into_iter().skip(own_wires));
        let source = if header.is_metadata { Source::Metadata } else { Source::Header };
        Ok(Self { sides, source, set_aside: None })
    }

    /// A list of just the bits gives their order. Without a list, a circuit on as many wires as the
    /// builder's has its bits where that has them.
    fn completed_by(mut self, built: &Built, qubits: usize) -> Self {
        if self.sides == Sides::default() && qubits == built.qubits {
            self.source = Source::Design;
        }
        for ((side, own), count) in self.sides.iter_mut().zip(&built.sides).zip(built.sizes()) {
            match &side.bits {
                Some(bits) => side.is_ordered |= bits.len() == count,
                None if qubits == built.qubits => *side = own.clone(),
                None => {}
            }
        }
        self
    }
}

/// How our own circuit is fed, if an inverse is asked for and the wires suffice.
fn our_start(qubits: usize, question: &Question) -> Result<Option<Start>> {
    let (inputs, refill, needed) = match &question.function {
        Function::Built(built) if built.construction.is_undone() => {
            (built.sides[0].bits.clone().unwrap_or_default(), built.refill.clone(), built.qubits)
        }
        _ if question.parameters.inverse() => {
            let ours = Permutation::for_basis(&question.parameters, question.basis)?;
            let Feed { inputs, refill, .. } = Feed::of(&ours);
            let dirty = others(ours.qubits() - ours.scratch(), &[&inputs]);
            (
                inputs,
                refill.filter(|_| !dirty.is_empty()).map(|refill| (refill, dirty)),
                ours.qubits(),
            )
        }
        _ => return Ok(None),
    };
    Ok((needed <= qubits).then_some(Start { inputs, source: Source::Design, refill }))
}

fn starts(
    declared: &Declared,
    question: &Question,
    said: &Said,
    ours: Option<&Start>,
    hunch: Option<&[Wire]>,
) -> Result<Vec<Start>, String> {
    let (side, count) = (&said.sides[0], question.function.sizes(&question.parameters)[0]);
    let traced = |wires: &[Wire]| declared.layout.trace_back(End::Input, wires);
    let mut places = Vec::new();
    if let Some(inputs) = &question.inputs {
        places.push((traced(inputs), Source::Flags));
    } else if side.is_ordered {
        places.extend(
            side.bits.iter().map(|bits| (bits[..count.min(bits.len())].to_vec(), said.source)),
        );
    } else {
        places.extend(ours.map(|ours| (ours.inputs.clone(), ours.source)));
        places.extend(side.bits.clone().map(|bits| (bits, said.source)));
        if question.function.has_flag() {
            let last = declared.own_wires.max(count) - 1;
            places.push(([first_wires(count - 1), vec![last as Wire]].concat(), Source::Default));
        }
        places.push((first_wires(count), Source::Default));
        places.extend(hunch.map(|wires| (traced(wires), Source::Found)));
    }

    let mut starts: Vec<Start> = Vec::new();
    for (inputs, source) in places {
        if inputs.len() != count || starts.iter().any(|start| start.inputs == inputs) {
            continue;
        }
        // The inverse of `shallow` reads what the forward circuit left on its dirty wires.
        let refill = ours.filter(|ours| ours.inputs == inputs).and_then(|ours| ours.refill.clone());
        let plain = Start { inputs, source, refill: None };
        starts.extend(refill.map(|refill| Start { refill: Some(refill), ..plain.clone() }));
        starts.push(plain);
    }
    starts.retain(|start| start.source == Source::Flags || start.fits(side, declared.own_wires));
    match &side.bits {
        _ if !starts.is_empty() => Ok(starts),
        Some(bits) if bits.len() != count => {
            let hint = if question.function.is_oracle() { " (see --phase)" } else { "" };
            Err(format!(
                "it lists {} input wires, but the input has {count} bits{hint}",
                bits.len()
            ))
        }
        _ => Err("it starts with dirty or clean wires that are not laid out as this release's are"
            .to_owned()),
    }
}

impl Start {
    fn dirty(&self) -> &[Wire] {
        self.refill.as_ref().map_or(&[], |(_, dirty)| dirty)
    }

    /// Whether it gives a value to just the wires that are said to start with one.
    fn fits(&self, side: &Side, own_wires: usize) -> bool {
        let filled = [&self.inputs, self.dirty()].concat();
        let is_listed = |bits: &Vec<Wire>| {
            let is_all = bits.len() == own_wires;
            (!side.is_ordered || bits.starts_with(&self.inputs))
                && (is_all || [sorted(&self.inputs), sorted(&filled)].contains(&sorted(bits)))
        };
        side.bits.as_ref().is_none_or(is_listed)
            && is_within(&[&side.kept[..], &side.dirty].concat(), self.dirty())
            && are_apart(&side.clean, &filled)
    }
}

/// Some wires, and who says so.
#[derive(Clone)]
struct Sourced {
    wires: Vec<Wire>,
    source: Source,
}

/// Where the outputs must be, whatever the circuit says.
struct Required {
    outputs: Sourced,
    /// Whether every other wire must end at 0.
    clears_the_rest: bool,
}

impl Required {
    fn of(question: &Question, start: &Start) -> Option<Self> {
        let Question { function, parameters, .. } = question;
        let (wires, source, clears_the_rest) = if function.restores_wires() {
            (start.inputs.clone(), Source::Oracle, true)
        } else if start.refill.is_some() {
            // The wires began with more than the input, and all that must go again.
            (first_wires(function.sizes(parameters)[1]), Source::Design, true)
        } else if parameters.swaps() {
            (start.inputs.clone(), Source::Flags, false)
        } else {
            return None;
        };
        Some(Self { outputs: Sourced { wires, source }, clears_the_rest })
    }

    /// Whether the circuit lets its outputs be there. `listed` are its own, in order.
    fn agrees_with(&self, listed: Option<&Sourced>, allowed: &[Wire], is_oracle: bool) -> bool {
        let wires = &self.outputs.wires;
        match listed {
            Some(listed) => listed.wires == *wires,
            // The file of an oracle may list its flag alone.
            None => is_within(wires, allowed) || is_oracle && is_within(allowed, wires),
        }
    }
}

fn claim(
    declared: &Declared,
    qubits: usize,
    question: &Question,
    said: &Said,
    mut start: Start,
) -> Result<Claim, String> {
    let ([first_side, side], function) = (&said.sides, &question.function);
    let mut set_aside = said.set_aside;

    // The inputs. Flags may overrule the circuit.
    if question.is_msb_first {
        start =
            Start { inputs: other_bit_order(&start.inputs), source: Source::Flags, refill: None };
    }
    let is_flagged = start.source == Source::Flags;
    if is_flagged && !start.fits(first_side, declared.own_wires) {
        set_aside = set_aside.or(Some("the circuit's own list of inputs"));
    }

    // The outputs: where the circuit lists them, unless the question requires a place.
    let required = Required::of(question, &start);
    let mut allowed =
        side.bits.clone().unwrap_or_else(|| others(qubits, &[&side.clean, &side.dirty]));
    let mut outputs = side
        .bits
        .clone()
        .filter(|_| side.is_ordered)
        .map(|wires| Sourced { wires, source: said.source });
    if let Some(required) = &required {
        if required.agrees_with(outputs.as_ref(), &allowed, function.is_oracle()) {
            outputs.get_or_insert_with(|| required.outputs.clone());
        } else if is_flagged {
            set_aside = Some("the circuit's own lists of inputs and outputs");
            outputs = Some(required.outputs.clone());
        } else {
            let place = if question.parameters.swaps() { "swaps put them" } else { "they must be" };
            return Err(format!("it lists outputs that are not where {place}"));
        }
    }
    let count = function.sizes(&question.parameters)[1];
    let found = outputs.as_ref().map_or(allowed.len().min(count), |outputs| outputs.wires.len());
    if found != count {
        return Err(format!("it lists {found} output wires, but the output has {count} bits"));
    }

    // The other wires.
    if !is_within(&side.kept, &start.inputs) || function.is_permutation() && !side.kept.is_empty() {
        return Err("it lists state wires at the end that are no outputs".to_owned());
    }
    let clean = match required {
        Some(Required { outputs, clears_the_rest: true }) => {
            Sourced { wires: others(qubits, &[&outputs.wires]), source: outputs.source }
        }
        _ if side.clean.is_empty() => Sourced { wires: Vec::new(), source: Source::Found },
        _ => Sourced { wires: side.clean.clone(), source: said.source },
    };

    // Of two wires that hold an output bit, an input wire is taken.
    let inputs = sorted(&start.inputs);
    allowed.sort_by_key(|wire| inputs.binary_search(wire).is_ok());

    // All of that, on the wires where a tool has put it.
    let layout = &declared.layout;
    let before = |wires: &[Wire]| layout.place(End::Input, wires);
    let after = |wires: &[Wire]| layout.place(End::Output, wires);
    let output_source = outputs.as_ref().map_or(Source::Found, |outputs| outputs.source);
    Ok(Claim {
        qubits,
        inputs: before(&start.inputs),
        dirty: before(start.dirty()),
        outputs: outputs.map(|outputs| after(&outputs.wires)),
        allowed: after(&allowed),
        kept: before(&side.kept).into_iter().zip(after(&side.kept)).map(Into::into).collect(),
        clean: after(&clean.wires),
        sources: [start.source, output_source, clean.source],
        refill: start.refill.map(|(refill, _)| refill.placed(|wire| layout.at(End::Input, wire))),
        set_aside,
    })
}

/// The wires of each of the twelve words, backwards.
pub(super) fn other_bit_order(wires: &[Wire]) -> Vec<Wire> {
    wires.chunks(wires.len() / 12).flat_map(|word| word.iter().rev()).copied().collect()
}
