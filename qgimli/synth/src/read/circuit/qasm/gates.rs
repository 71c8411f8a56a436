//! The gates that a file may call: ours, the standard ones, and its own definitions.

use std::collections::HashMap;

use qgimli_core::{Op, Wire};
use smallvec::SmallVec;

use super::angle::Angle;
use super::expression::Expression;
use super::tokens::Tokens;
use super::turns::Axis;
use super::{MOST_NESTING, standard};
use crate::MAX_WIRES;
use crate::read::circuit::controls::check_distinct;
use crate::read::circuit::{Checked, check_limit};
use qgimli_generator::text::quoted;

#[derive(Default)]
pub(super) struct Gate {
    pub parameters: usize,
    pub wires: usize,
    /// The fewest operations, and the least work, that a plain call takes. Both saturate.
    pub ops: usize,
    pub steps: usize,
    nesting: usize,
    pub is_from_file: bool,
    /// Whether a toolkit has made up the body from a matrix, so that its gates say little of the cost.
    pub is_from_matrix: bool,
    pub body: Body,
    /// Where the body is right only up to a global phase: the gate that serves under a modifier.
    pub exact: Option<usize>,
}

#[derive(Default)]
pub(super) enum Body {
    Ours(Op),
    /// Two phases, on the eigenvectors of an axis.
    Turn(Axis),
    /// Qiskit's U(θ, φ, λ), times the phase γ.
    U,
    #[default]
    GlobalPhase,
    /// A global phase on which readers disagree.
    DisputedPhase,
    Calls(Vec<Call>),
}

pub(super) struct Call {
    pub gate: usize,
    /// Most calls have none, and a body can be long.
    pub head: Option<Box<Head>>,
    /// Places among the wires of the gate that makes the call.
    pub wires: SmallVec<[Wire; 8]>,
}

/// The angles and modifiers of a call.
#[derive(Default)]
pub(super) struct Head {
    pub angles: Vec<Expression>,
    /// Runs of controls, each with the value that they must have.
    pub controls: Vec<(usize, bool)>,
    /// From the innermost. `inv` is −1.
    pub powers: Vec<Expression>,
}

#[derive(Default)]
pub(super) struct Gates<'a> {
    by_name: HashMap<&'a str, usize>,
    pub all: Vec<Gate>,
}

impl Gate {
    pub fn new(parameters: usize, wires: usize, body: Body) -> Self {
        let ops = usize::from(matches!(body, Body::Ours(_)));
        Self { parameters, wires, ops, steps: 1, body, ..Self::default() }
    }

    pub fn check_call(&self, name: &str, head: Option<&Head>, wires: usize) -> Checked<()> {
        let (angles, controls) =
            head.map_or((0, 0), |head| (head.angles.len(), head.control_count()));
        if (angles, wires) == (self.parameters, controls + self.wires) {
            return Ok(());
        }
        Err(format!(
            "{} has {angles} parameters and {wires} wires, but takes {} and {}",
            quoted(name),
            self.parameters,
            controls + self.wires
        ))
    }
}

impl Head {
    /// With the name of the gate that is called.
    pub fn read<'a>(
        tokens: &mut Tokens<'a>,
        parameters: &[&str],
    ) -> Checked<(&'a str, Option<Box<Self>>)> {
        let mut head: Option<Box<Self>> = None;
        loop {
            let name = tokens.name()?;
            let mut arguments = Vec::new();
            if tokens.has("(") {
                tokens.list(")", |tokens| {
                    Expression::read(tokens, parameters).map(|angle| arguments.push(angle))
                })?;
                arguments.shrink_to_fit();
            }
            if !tokens.has("@") {
                if !arguments.is_empty() {
                    head.get_or_insert_default().angles = arguments;
                }
                return Ok((name, head));
            }
            let head = head.get_or_insert_default();
            let count = |given: &Expression| {
                given.evaluate(&vec![Angle::exact(f64::NAN); parameters.len()]).whole()
            };
            match (name, &arguments[..]) {
                ("inv", []) => head.powers.insert(0, Expression::number(-1.0)),
                ("pow", [_]) => head.powers.insert(0, arguments.remove(0)),
                ("ctrl" | "negctrl", []) => head.controls.push((1, name == "ctrl")),
                ("ctrl" | "negctrl", [given]) if let Some(count @ 1..=65_536) = count(given) => {
                    head.controls.push((count as usize, name == "ctrl"));
                }
                _ => {
                    return Err(format!(
                        "the modifier {} is none of inv, pow(k), and ctrl or negctrl with a fixed number of wires",
                        quoted(name)
                    ));
                }
            }
            check_limit(head.powers.len(), MOST_NESTING, "powers in one call")?;
            check_limit(head.controls.len(), MAX_WIRES, "controls in one call")?;
        }
    }

    pub fn control_count(&self) -> usize {
        self.controls.iter().map(|&(count, _)| count).sum()
    }

    pub fn size(&self) -> usize {
        self.angles.iter().chain(&self.powers).map(Expression::size).sum()
    }

    /// Whether the callee's own counts hold for the call.
    pub fn is_plain(&self) -> bool {
        self.controls.is_empty() && self.powers.is_empty()
    }
}

impl<'a> Gates<'a> {
    pub fn standard() -> Self {
        let mut gates = Self::default();
        let own = [
            ("on_x", 2, 1, Body::Turn(Axis::X)),
            ("on_y", 2, 1, Body::Turn(Axis::Y)),
            ("on_z", 2, 1, Body::Turn(Axis::Z)),
            ("on_h", 2, 1, Body::Turn(Axis::H)),
            ("on_swap", 2, 2, Body::Turn(Axis::Swap)),
            ("phased_u", 4, 1, Body::U),
            ("either", 1, 0, Body::DisputedPhase),
        ];
        let own_names = own.each_ref().map(|&(name, ..)| name);
        for (name, parameters, wires, body) in
            own.into_iter().chain([("gphase", 1, 0, Body::GlobalPhase)])
        {
            gates.insert(name, Gate::new(parameters, wires, body));
        }
        gates.define_all(standard::EXACT);
        for name in standard::OURS {
            let op = Op::named(&name.to_lowercase()).expect("these are our gates");
            let exact = gates.index(name).ok();
            gates.insert(name, Gate { exact, ..Gate::new(0, op.wires().len(), Body::Ours(op)) });
        }
        gates.define_all(standard::PLAIN);
        for (alias, name) in standard::ALIASES {
            gates.by_name.insert(alias, gates.by_name[name]);
        }
        gates.by_name.retain(|name, _| !own_names.contains(name));
        gates
    }

    fn define_all(&mut self, text: &'a str) {
        let mut tokens = Tokens::new(text);
        while !tokens.next.is_empty() {
            let (name, gate) =
                self.read(&mut tokens, &mut "").expect("the standard definitions are well formed");
            self.insert(
                name,
                Gate { nesting: 0, is_from_file: false, exact: self.index(name).ok(), ..gate },
            );
        }
    }

    pub fn insert(&mut self, name: &'a str, gate: Gate) -> usize {
        self.by_name.insert(name, self.all.len());
        self.all.push(gate);
        self.all.len() - 1
    }

    pub fn index(&self, name: &str) -> Checked<usize> {
        self.by_name.get(name).copied().ok_or_else(|| {
            format!(
                "{} is no Clifford+T or Toffoli gate that qgimli knows, \
                and has no `gate` definition before it",
                quoted(name)
            )
        })
    }

    /// The gate of a call on so many wires. Each `c` before a standard name adds a control to
    /// `head`, and `mcx` takes all wires but one as controls.
    pub fn resolve(
        &self,
        name: &str,
        head: &mut Option<Box<Head>>,
        wires: usize,
    ) -> Checked<usize> {
        self.index(name).or_else(|unknown| {
            let standard = |name: &str| {
                self.by_name.get(name).copied().filter(|&index| !self.all[index].is_from_file)
            };
            let (head, most) =
                (head.get_or_insert_default(), name.len() - name.trim_start_matches('c').len());
            let found = match (name, wires.saturating_sub(head.control_count())) {
                ("mcx" | "mcx_gray", own @ 2..) => standard("x").map(|index| (own - 1, index)),
                // No standard name starts with more than two.
                _ => (most.saturating_sub(2)..=most)
                    .find_map(|count| Some((count, standard(&name[count..])?))),
            };
            let (count, index) = found.ok_or(unknown)?;
            head.controls.push((count, true));
            Ok(index)
        })
    }

    /// Refuses a statement that is no call, unless a gate has that name.
    pub fn check_keyword(&self, word: &str) -> Checked<()> {
        let cause = match word {
            "for" | "while" | "switch" => "loops and switches must be unrolled first",
            "ancilla" | "dirty" | "oracle" => "staq must inline its ancillas and oracles first",
            "opaque" | "def" | "defcal" | "box" | "let" | "const" | "input" | "output"
            | "delay" | "int" | "uint" | "float" | "bool" | "angle" => {
                "a circuit must be a flat list of gates, measurements and resets"
            }
            _ => return Ok(()),
        };
        self.index(word)
            .map(drop)
            .map_err(|_| format!("`{word}` is not read here, unless a `gate` defines it; {cause}"))
    }

    /// Reads what follows the word `gate`. `start` follows the statements, for an error's line.
    pub fn read(&self, tokens: &mut Tokens<'a>, start: &mut &'a str) -> Checked<(&'a str, Gate)> {
        let name = tokens.name()?;
        if self.by_name.get(name).is_some_and(|&index| self.all[index].is_from_file) {
            return Err(format!("the gate {} is defined twice", quoted(name)));
        }
        let parameters =
            if tokens.has("(") { names(tokens, ")", MOST_NESTING)?.0 } else { Vec::new() };
        let (_, wires) = names(tokens, "{", MAX_WIRES)?;
        let mut gate = Gate::new(parameters.len(), wires.len(), Body::Calls(Vec::new()));
        let mut calls = Vec::new();
        while !tokens.has("}") {
            *start = tokens.next;
            tokens.check_kept()?;
            if tokens.skip_annotation() {
                continue;
            }
            self.check_keyword(tokens.next)?;
            let (callee, mut head) = Head::read(tokens, &parameters)?;
            let mut places = SmallVec::new();
            tokens.list(";", |tokens| {
                let wire = tokens.name()?;
                let place = wires.get(wire).ok_or_else(|| {
                    format!("{} is no wire of the gate {}", quoted(wire), quoted(name))
                })?;
                places.push(*place as Wire);
                Ok(())
            })?;
            if callee == "barrier" {
                continue;
            }
            let call =
                Call { gate: self.resolve(callee, &mut head, places.len())?, head, wires: places };
            let inner = &self.all[call.gate];
            let head = call.head.as_deref();
            inner.check_call(callee, head, call.wires.len())?;
            check_distinct(callee, &call.wires)?;
            if head.is_none_or(Head::is_plain) {
                gate.steps = gate.steps.saturating_add(inner.steps);
                gate.ops = gate.ops.saturating_add(inner.ops);
            }
            gate.nesting = gate.nesting.max(inner.nesting + 1);
            calls.push(call);
        }
        check_limit(gate.nesting, MOST_NESTING, "nested definitions")?;
        calls.shrink_to_fit();
        gate.is_from_matrix =
            ["unitary", "Unitary", "MatrixGate"].iter().any(|start| name.starts_with(start));
        Ok((name, Gate { body: Body::Calls(calls), is_from_file: true, ..gate }))
    }
}

/// In order, and each with its place.
fn names<'a>(
    tokens: &mut Tokens<'a>,
    end: &str,
    most: usize,
) -> Checked<(Vec<&'a str>, HashMap<&'a str, usize>)> {
    let mut names = Vec::new();
    let mut places = HashMap::new();
    tokens.list(end, |tokens| {
        let name = tokens.name()?;
        if places.insert(name, names.len()).is_some() {
            return Err(format!("{} is named twice", quoted(name)));
        }
        names.push(name);
        check_limit(names.len(), most, "names in one list")
    })?;
    Ok((names, places))
}
