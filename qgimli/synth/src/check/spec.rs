//! The one thing that a circuit is checked against. This code is trusted: a proof is worth as much as
//! its spec. Nothing here looks at a gate, and the wires come whole from one source.

use qgimli_core::export::{End, Role};
use qgimli_core::{Basis, Wire};

use super::function::Function;
use super::question::{Model, Question, Source};
use crate::program::declared::{Declared, Stated};
use crate::program::layout::Layout;
use crate::program::order::Order;
use crate::simulate::lanes::Refill;
use crate::{Error, Program};
use qgimli_generator::circuit::interface::{ENDS, Interface};
use qgimli_generator::circuit::wires::first_wires;
use qgimli_generator::permutation::build::swap_layer;

/// For every input: the circuit takes it as the interface says, with what `refill` leaves on the wires
/// that start with another value. It then leaves the function's output, the kept bits and the zeros
/// where the interface says.
#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub function: Function,
    /// On the wires as the gates name them.
    pub interface: Interface,
    /// Input bits, each with the wire that must end with it.
    pub kept: Vec<(usize, Wire)>,
    pub refill: Option<Refill>,
    pub source: Source,
}

/// Why there is no spec.
#[derive(Debug)]
pub(crate) enum Unasked {
    /// The call is wrong.
    Refused(Error),
    /// Completes "the circuit is not checked, as …", and names the way out.
    Undecided(String),
}

impl From<Error> for Unasked {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl Source {
    fn undecided(self, problem: String) -> Unasked {
        Unasked::Undecided(match self {
            Self::Against => format!(
                "the circuit of --against {problem}; name the wires with --inputs and --outputs"
            ),
            Self::Design => format!(
                "our circuit of this --design {problem}; name the wires with --inputs and --outputs"
            ),
            Self::Header | Self::Metadata => format!("its header {problem}; {WAYS_OUT}"),
            Self::Lines => format!("the file, by its lines .i and .o, {problem}; {WAYS_OUT}"),
            Self::Found | Self::Flags | Self::Default => format!("the question {problem}"),
        })
    }
}

const WAYS_OUT: &str =
    "take the wires from a circuit of ours with --against, or give --ignore-claims";

impl Spec {
    /// For a question that does not search for the wires.
    pub fn of(program: &Program, question: &Question) -> Result<Self, Unasked> {
        let declared = program.declared();
        let Model { interface, mut layout, source } = chosen(program, &declared, question)?;
        // A conversion that was routed has its bits where its own layout says, unless the circuit has one.
        if !declared.layout.is_plain() || layout.0[0].len() > program.qubits() {
            layout = declared.layout.clone();
        }
        let interface = fitted(interface, program.qubits(), question)
            .map_err(|problem| source.undecided(problem))?;
        Self::new(&question.function, question.basis, &interface, &layout, source)
    }

    /// `interface` has the function's sizes, and its wires are as before `layout`.
    pub fn new(
        function: &Function,
        basis: Basis,
        interface: &Interface,
        layout: &Layout,
        source: Source,
    ) -> Result<Self, Unasked> {
        let kept_wires = interface.wires(End::Output, Role::State);
        let kept = interface
            .inputs
            .iter()
            .enumerate()
            .filter(|(_, wire)| kept_wires.binary_search(wire).is_ok());
        let kept = Vec::from_iter(kept.map(|(bit, &wire)| (bit, layout.at(End::Output, wire))));
        if kept.len() < kept_wires.len() {
            return Err(source.undecided("keeps wires that hold no input".to_owned()));
        }
        // An inverse ends as its forward circuit starts, with the inputs and clean wires alone.
        if let (true, Some(wire)) = (function.is_inverse(), kept_wires.first()) {
            return Err(source.undecided(format!("does not say how wire {wire} ends")));
        }
        let refill = refill(function, basis, interface, source)?;
        Ok(Self {
            function: function.clone(),
            interface: layout.place_interface(interface),
            kept,
            refill: refill.map(|refill| refill.placed(|wire| layout.at(End::Input, wire))),
            source,
        })
    }
}

/// From the first source that applies.
fn chosen(program: &Program, declared: &Declared, question: &Question) -> Result<Model, Unasked> {
    let function = &question.function;
    let qubits = program.qubits();
    let plain = |interface, source| Model { interface, layout: Layout::default(), source };
    if question.inputs.is_some() || question.outputs.is_some() || question.is_msb_first {
        return Ok(plain(flagged(declared, qubits, question), Source::Flags));
    }
    if let Some(model) = &question.model {
        return Ok(model.clone());
    }
    let default = || default_inputs(function, declared.own_wires);
    match &declared.wires {
        Stated::Interface(_) if !question.ignores_claims => {
            let source = if declared.is_metadata { Source::Metadata } else { Source::Header };
            Ok(Model::of(program, function, source).expect("the header states an interface"))
        }
        Stated::Damaged(problem) if !question.ignores_claims => {
            Err(Unasked::Undecided(format!("its header cannot be used: {problem}; {WAYS_OUT}")))
        }
        Stated::Lines([inputs, outputs]) if !question.ignores_claims => {
            let mut interface = in_order(function, qubits, inputs.clone().unwrap_or_else(default));
            if let Some(outputs) = outputs {
                // In these formats, a wire that is no output is garbage.
                interface.outputs = outputs.clone();
                interface.after[..declared.own_wires].fill(Role::Dirty);
            }
            Ok(plain(interface, Source::Lines))
        }
        _ => Ok(plain(in_order(function, qubits, default()), Source::Default)),
    }
}

/// The flags name wires as the gates do.
pub(super) fn flagged(declared: &Declared, qubits: usize, question: &Question) -> Interface {
    let given = |end: End, wires: &[Wire]| declared.layout.trace_back(end, wires);
    let ordered =
        |wires: Vec<Wire>| if question.is_msb_first { other_bit_order(&wires) } else { wires };
    let inputs = match &question.inputs {
        Some(wires) => given(End::Input, wires),
        None => default_inputs(&question.function, declared.own_wires),
    };
    let mut interface = in_order(&question.function, qubits, ordered(inputs));
    if let Some(wires) = &question.outputs {
        interface.outputs = ordered(given(End::Output, wires));
    }
    interface
}

/// The first wires, and for an oracle's flag the last.
pub(super) fn default_inputs(function: &Function, own_wires: usize) -> Vec<Wire> {
    let mut inputs = first_wires(function.sizes()[0]);
    if function.has_flag() && own_wires > inputs.len() {
        inputs.pop();
        inputs.push((own_wires - 1) as Wire);
    }
    inputs
}

/// The outputs end where the inputs began, or if their numbers differ on the first wires. All else is clean.
pub(super) fn in_order(function: &Function, qubits: usize, inputs: Vec<Wire>) -> Interface {
    let count = function.sizes()[1];
    let outputs = if inputs.len() == count { inputs.clone() } else { first_wires(count) };
    Interface::clean(qubits, inputs, outputs)
}

/// With the circuit's number of wires, and with what the function and `--swaps` demand. An error
/// completes "the header …".
fn fitted(interface: Interface, qubits: usize, question: &Question) -> Result<Interface, String> {
    let function = &question.function;
    for (end, bits) in ENDS.into_iter().zip(function.sizes()) {
        let (listed, name) =
            (interface.bits(end).len(), if end == End::Input { "input" } else { "output" });
        if listed != bits {
            return Err(format!(
                "lists {listed} {name} wires, but the function has {bits} {name} bits"
            ));
        }
    }
    let own = interface.qubits();
    let mut interface = interface
        .resized(qubits)
        .ok_or_else(|| format!("has {own} wires, and needs more than this circuit's {qubits}"))?;
    // Flags have put the outputs where the inputs began.
    if question.has_swaps && interface.inputs != interface.outputs {
        interface = interface.in_order();
    }
    // Garbage would spoil the search or the query that the circuit is for.
    if function.restores_wires() {
        if interface.outputs != interface.inputs {
            return Err(
                "has the outputs elsewhere than the inputs, which an oracle or a query must keep"
                    .to_owned(),
            );
        }
        interface.after.fill(Role::Clean);
    }
    Ok(interface)
}

/// An inverse may start on what our forward circuit has left on further wires.
fn refill(
    function: &Function,
    basis: Basis,
    interface: &Interface,
    source: Source,
) -> Result<Option<Refill>, Unasked> {
    let filled = interface.filled();
    if filled.is_empty() {
        return Ok(None);
    }
    let Some(forward) = function.forward_circuit(basis)? else {
        return Err(source.undecided("starts on dirty wires, which only an inverse can".to_owned()));
    };
    let mut left = forward.interface.clone();
    let mut gates = forward.gates();
    if interface.is_in_order() && !left.is_in_order() {
        gates.extend(swap_layer(&left.outputs));
        left = left.in_order();
    }
    let left = left.reversed();
    if left.inputs != interface.inputs
        || left.filled() != filled
        || left.qubits() > interface.qubits()
    {
        return Err(source
            .undecided("starts on other dirty wires than our forward circuit leaves".to_owned()));
    }
    // Those wires may hold the very answer, so an inverse has done nothing unless it clears them.
    if !interface.wires(End::Output, Role::Dirty).is_empty() {
        return Err(
            source.undecided("starts on dirty wires, and does not clear them all".to_owned())
        );
    }
    Ok(Some(Refill { inputs: forward.inputs().to_vec(), gates }))
}

/// The wires of each of the twelve words, backwards.
pub(super) fn other_bit_order(wires: &[Wire]) -> Vec<Wire> {
    wires.chunks(wires.len() / 12).flat_map(|word| word.iter().rev()).copied().collect()
}
