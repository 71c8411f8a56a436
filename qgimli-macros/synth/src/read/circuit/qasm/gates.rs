//! The gates that a file may call: ours, the standard ones, and its own definitions.

use std::collections::HashMap;

use qgimli_core::{Op, Wire};

use super::MOST_NESTING;
use super::angle::{Angle, Expression, gates_of_u};
use super::tokens::Tokens;
use crate::read::circuit::Checked;
use crate::read::circuit::builder::Draft;
use crate::simulate::product;
use crate::text::quoted;

/// The most parameters or wires of one gate.
const MOST_ARGUMENTS: usize = crate::MAX_WIRES;

/// What `qelib1.inc` and `stdgates.inc` have beyond our own gates, up to a global phase.
const STANDARD: &str = "
    u3(t,f,l) a { U(t,f,l) a; }  u(t,f,l) a { U(t,f,l) a; }  u2(f,l) a { U(pi/2,f,l) a; }
    u1(l) a { U(0,0,l) a; }  p(l) a { u1(l) a; }  phase(l) a { u1(l) a; }  rz(l) a { u1(l) a; }
    rx(t) a { U(t,-pi/2,pi/2) a; }  ry(t) a { U(t,0,0) a; }
    id a { }  sx a { h a; s a; h a; }  sxdg a { h a; sdg a; h a; }
    cy a,b { sdg b; cx a,b; s b; }
    ch a,b { s b; h b; t b; cx a,b; tdg b; h b; sdg b; }
    crz(l) a,b { u1(l/2) b; cx a,b; u1(-l/2) b; cx a,b; }
    cp(l) a,b { u1(l/2) a; crz(l) a,b; }  cu1(l) a,b { cp(l) a,b; }  cphase(l) a,b { cp(l) a,b; }
    csx a,b { h b; cp(pi/2) a,b; h b; }
    rzz(l) a,b { cx a,b; u1(l) b; cx a,b; }
    rxx(l) a,b { h a; h b; rzz(l) a,b; h a; h b; }
    cswap a,b,c { cx c,b; ccx a,b,c; cx c,b; }
    rccx a,b,c { h c; t c; cx b,c; tdg c; cx a,c; t c; cx b,c; tdg c; h c; }";

pub(super) struct Gate {
    pub parameters: usize,
    pub wires: usize,
    /// The fewest operations, and the work, that a call takes. Both saturate.
    pub ops: usize,
    pub steps: usize,
    nesting: usize,
    is_from_file: bool,
    pub body: Body,
}

pub(super) enum Body {
    Ours(Op),
    U,
    Calls(Vec<Call>),
}

pub(super) struct Call {
    gate: usize,
    angles: Vec<Expression>,
    wires: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Gates<'a> {
    by_name: HashMap<&'a str, usize>,
    all: Vec<Gate>,
}

impl Gate {
    fn new(parameters: usize, wires: usize, body: Body) -> Self {
        let ops = usize::from(!matches!(body, Body::Calls(_)));
        Self { parameters, wires, ops, steps: 1, nesting: 0, is_from_file: false, body }
    }

    pub fn check_call(&self, name: &str, angles: usize, wires: usize) -> Checked<()> {
        if (angles, wires) == (self.parameters, self.wires) {
            return Ok(());
        }
        Err(format!(
            "{} has {angles} parameters and {wires} wires, but takes {} and {}",
            quoted(name),
            self.parameters,
            self.wires
        ))
    }
}

impl<'a> Gates<'a> {
    pub fn standard() -> Self {
        let mut gates = Self::default();
        for name in
            ["x", "y", "z", "h", "s", "sdg", "t", "tdg", "cx", "CX", "cz", "swap", "ccx", "ccz"]
        {
            let op = Op::named(&name.to_lowercase()).expect("these are our gates");
            gates.insert(name, Gate::new(0, op.wires().len(), Body::Ours(op)));
        }
        gates.insert("U", Gate::new(3, 1, Body::U));
        gates.insert("gphase", Gate::new(1, 0, Body::Calls(Vec::new())));
        let mut tokens = Tokens::new(STANDARD);
        while !tokens.next.is_empty() {
            gates.define(&mut tokens, &mut "").expect("the standard definitions are well formed");
        }
        gates.all.iter_mut().for_each(|gate| gate.is_from_file = false);
        gates
    }

    fn insert(&mut self, name: &'a str, gate: Gate) {
        self.by_name.insert(name, self.all.len());
        self.all.push(gate);
    }

    fn index(&self, name: &str) -> Checked<usize> {
        self.by_name.get(name).copied().ok_or_else(|| {
            format!("{} is no Clifford+T or Toffoli gate that qgimli knows, and has no `gate` definition before it", quoted(name))
        })
    }

    pub fn find(&self, name: &str) -> Checked<&Gate> {
        Ok(&self.all[self.index(name)?])
    }

    /// Reads what follows the word `gate`. `start` follows the statements, for an error's line.
    pub fn define(&mut self, tokens: &mut Tokens<'a>, start: &mut &'a str) -> Checked<()> {
        let name = tokens.name()?;
        if self.by_name.get(name).is_some_and(|&index| self.all[index].is_from_file) {
            return Err(format!("the gate {} is defined twice", quoted(name)));
        }
        let parameters =
            if tokens.has("(") { names(tokens, ")", MOST_NESTING)?.0 } else { Vec::new() };
        let (_, wires) = names(tokens, "{", MOST_ARGUMENTS)?;
        let (mut gate, mut calls) =
            (Gate::new(parameters.len(), wires.len(), Body::Calls(Vec::new())), Vec::new());
        while !tokens.has("}") {
            *start = tokens.next;
            let (callee, angles) = head(tokens, &parameters)?;
            let mut places = Vec::new();
            tokens.list(";", |tokens| {
                let wire = tokens.name()?;
                places.push(*wires.get(wire).ok_or_else(|| {
                    format!("{} is no wire of the gate {}", quoted(wire), quoted(name))
                })?);
                Ok(())
            })?;
            if callee == "barrier" {
                continue;
            }
            let call = Call { gate: self.index(callee)?, angles, wires: places };
            let inner = &self.all[call.gate];
            inner.check_call(callee, call.angles.len(), call.wires.len())?;
            check_distinct(callee, &call.wires)?;
            let own_steps =
                call.wires.len() + call.angles.iter().map(Expression::size).sum::<usize>();
            gate.steps = gate.steps.saturating_add(inner.steps).saturating_add(own_steps);
            gate.ops = gate.ops.saturating_add(inner.ops);
            gate.nesting = gate.nesting.max(inner.nesting + 1);
            calls.push(call);
        }
        if gate.nesting > MOST_NESTING {
            return Err(format!(
                "the definitions behind {} are nested deeper than the limit of {MOST_NESTING}",
                quoted(name)
            ));
        }
        (gate.body, gate.is_from_file) = (Body::Calls(calls), true);
        // Files define `swap` and `ccz` because the standard headers lack them.
        if let Some(op) = Op::named(name).filter(|&op| self.is_the_same(&gate, op)) {
            gate = Gate { is_from_file: true, ..Gate::new(0, gate.wires, Body::Ours(op)) };
        }
        self.insert(name, gate);
        Ok(())
    }

    /// Whether a definition does what our gate does, up to a global phase.
    fn is_the_same(&self, gate: &Gate, op: Op) -> bool {
        let mut draft = Draft::default();
        if (gate.parameters, gate.wires) != (0, op.wires().len())
            || gate.steps > 10_000
            || self.expand(gate, &[], &[0, 1, 2], None, &mut draft).is_err()
        {
            return false;
        }
        draft.ops.extend(op.inverse());
        let phase = |input: u8| {
            let values = [1, 2, 4].map(|mask| input & mask != 0);
            let ending = product::run(&draft.ops, &values, || false).ok()?;
            (ending.values == values.map(Some)).then_some(ending.amplitude)
        };
        (1..8).all(|input| phase(input).is_some() && phase(input) == phase(0))
    }

    pub fn expand(
        &self,
        gate: &Gate,
        angles: &[Angle],
        wires: &[Wire],
        condition: Option<(usize, bool)>,
        draft: &mut Draft,
    ) -> Checked<()> {
        match &gate.body {
            Body::Ours(op) => draft.push(op.map_wires(|n| wires[n as usize]), condition),
            Body::U => gates_of_u([angles[0], angles[1], angles[2]], wires[0])?
                .into_iter()
                .try_for_each(|op| draft.push(op, condition)),
            Body::Calls(calls) => calls.iter().try_for_each(|call| {
                let inner_angles: Vec<_> =
                    call.angles.iter().map(|angle| angle.evaluate(angles)).collect();
                let inner_wires: Vec<_> = call.wires.iter().map(|&place| wires[place]).collect();
                self.expand(&self.all[call.gate], &inner_angles, &inner_wires, condition, draft)
            }),
        }
    }
}

/// The name of a gate that is called, and its angles.
pub(super) fn head<'a>(
    tokens: &mut Tokens<'a>,
    parameters: &[&str],
) -> Checked<(&'a str, Vec<Expression>)> {
    let (name, mut angles) = (tokens.name()?, Vec::new());
    if tokens.has("(") {
        tokens.list(")", |tokens| {
            Expression::read(tokens, parameters).map(|angle| angles.push(angle))
        })?;
    }
    if tokens.next == "@" {
        return Err(format!("the modifier {} is not read; decompose the gate first", quoted(name)));
    }
    Ok((name, angles))
}

pub(super) fn check_distinct<T: Copy + Ord>(gate: &str, wires: &[T]) -> Checked<()> {
    let mut sorted = wires.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    if sorted.len() < wires.len() {
        Err(format!("{} names a wire twice, but its wires must differ", quoted(gate)))
    } else {
        Ok(())
    }
}

/// In order, and each with its place.
fn names<'a>(
    tokens: &mut Tokens<'a>,
    end: &str,
    most: usize,
) -> Checked<(Vec<&'a str>, HashMap<&'a str, usize>)> {
    let (mut names, mut places) = (Vec::new(), HashMap::new());
    tokens.list(end, |tokens| {
        let name = tokens.name()?;
        if places.insert(name, names.len()).is_some() {
            return Err(format!("{} is named twice", quoted(name)));
        }
        names.push(name);
        if names.len() > most {
            Err(format!("this list is longer than the limit of {most}"))
        } else {
            Ok(())
        }
    })?;
    Ok((names, places))
}
