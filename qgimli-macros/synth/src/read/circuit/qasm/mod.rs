//! OpenQASM 2 and flat OpenQASM 3, as one language.
//!
//! The parser crates take one version each, and bound neither nesting nor expansion.

mod angle;
mod gates;
mod registers;
mod tokens;

use qgimli_core::{Op, Wire};

use super::Checked;
use super::builder::{Draft, MOST_OPS, tally};
use super::header::{self, Header};
use super::{at, offset};
use crate::Error;
use crate::progress::Observer;
use crate::text::quoted;
use gates::{Body, Gates};
use registers::{Holds, Operand, Registers, repeats};
use tokens::Tokens;

/// Of definitions, and of brackets in an expression.
const MOST_NESTING: usize = 64;
/// Calls, operands and terms: definitions can take long and still yield no operation.
const MOST_STEPS: usize = 10 * MOST_OPS;

type Condition = Option<(usize, bool)>;

struct Reader<'a> {
    tokens: Tokens<'a>,
    /// The first token of the statement that is being read.
    start: &'a str,
    gates: Gates<'a>,
    registers: Registers<'a>,
    steps: usize,
    draft: Draft,
}

pub(super) fn read(text: &str, observer: &dyn Observer) -> Result<Draft, Error> {
    let tokens = Tokens::new(text);
    if !["OPENQASM", "include", "qreg", "creg", "qubit", "bit", "gate"].contains(&tokens.next) {
        let problem =
            tokens.unexpected::<()>("OpenQASM, .qc or qgimli's JSON").err().unwrap_or_default();
        return Err(at(text, offset(text, tokens.next), problem));
    }
    let mut reader = Reader {
        tokens,
        start: text,
        gates: Gates::standard(),
        registers: Registers::default(),
        steps: 0,
        draft: Draft::default(),
    };
    while !reader.tokens.next.is_empty() {
        if observer.is_cancelled() {
            return Err(Error::Cancelled);
        }
        reader.declaration().map_err(|problem| at(text, offset(text, reader.start), problem))?;
    }
    reader.draft.header = Header::of_comments(text, "//");
    reader.draft.placement.moved = header::moved_wires(text, reader.draft.qubits);
    Ok(reader.draft)
}

impl Reader<'_> {
    fn declaration(&mut self) -> Checked<()> {
        let tokens = &mut self.tokens;
        self.start = tokens.next;
        match tokens.next {
            "OPENQASM" => {
                tokens.take();
                if !matches!(tokens.next, "2" | "2.0" | "3" | "3.0" | "3.1") {
                    return tokens.unexpected("version 2 or 3");
                }
                tokens.take();
            }
            "include" => {
                tokens.take();
                if !tokens.has("\"qelib1.inc\"") && !tokens.has("\"stdgates.inc\"") {
                    let name = quoted(tokens.next);
                    return Err(format!(
                        "{name} is included, but no file is opened; only qelib1.inc and stdgates.inc are built in"
                    ));
                }
            }
            "qreg" | "creg" | "qubit" | "bit" => {
                let holds =
                    if tokens.take().starts_with('q') { Holds::Qubits } else { Holds::Bits };
                let (before, name) = (tokens.index()?, tokens.name()?);
                let size = if before.is_some() { before } else { tokens.index()? };
                self.registers.declare(name, holds, size, &mut self.draft)?;
            }
            "gate" => {
                tokens.take();
                return self.gates.define(tokens, &mut self.start);
            }
            "if" => return self.branch(),
            _ => return self.statement(None),
        }
        tokens.expect(";")
    }

    fn branch(&mut self) -> Checked<()> {
        let tokens = &mut self.tokens;
        tokens.take();
        tokens.expect("(")?;
        let mut value = !tokens.has("!");
        let bit = self.registers.operand(tokens, Holds::Bits, &mut self.draft)?;
        if let Some(size) = bit.size.filter(|&size| size != 1) {
            return Err(format!(
                "this tests a register of {size} bits, but a condition may test only one"
            ));
        }
        if matches!(tokens.next, "==" | "!=") {
            value ^= tokens.take() == "!=";
            if !matches!(tokens.next, "0" | "1" | "false" | "true") {
                return tokens.unexpected("0 or 1");
            }
            value ^= matches!(tokens.take(), "0" | "false");
        }
        tokens.expect(")")?;
        self.block(Some((bit.first, value)))?;
        if self.tokens.has("else") { self.block(Some((bit.first, !value))) } else { Ok(()) }
    }

    fn block(&mut self, condition: Condition) -> Checked<()> {
        if !self.tokens.has("{") {
            return self.statement(condition);
        }
        while !self.tokens.has("}") {
            self.statement(condition)?;
        }
        Ok(())
    }

    fn statement(&mut self, condition: Condition) -> Checked<()> {
        self.start = self.tokens.next;
        match self.tokens.next {
            "measure" => {
                self.tokens.take();
                let wires = self.operand(Holds::Qubits)?;
                self.tokens.expect("->")?;
                let bits = self.operand(Holds::Bits)?;
                self.measure(wires, bits, condition)
            }
            name if self.registers.is_classical(name) && self.is_assignment() => {
                let bits = self.operand(Holds::Bits)?;
                self.tokens.expect("=")?;
                self.tokens.expect("measure")?;
                let wires = self.operand(Holds::Qubits)?;
                self.measure(wires, bits, condition)
            }
            "reset" => {
                self.tokens.take();
                let wires = self.operand(Holds::Qubits)?;
                (0..repeats(&[wires])?).try_for_each(|n| {
                    self.draft.push(Op::Reset(wires.member(n) as Wire), condition)
                })?;
                self.tokens.expect(";")
            }
            word @ ("if" | "opaque" | "for" | "while" | "switch" | "def" | "defcal" | "box"
            | "let" | "const" | "input" | "output" | "delay" | "int" | "uint" | "float"
            | "bool" | "angle") => Err(format!(
                "`{word}` is not read here; a circuit must be a flat list of gates, measurements and resets"
            )),
            _ => self.call(condition),
        }
    }

    /// A register may have the name of a gate.
    fn is_assignment(&self) -> bool {
        let mut ahead = self.tokens.clone();
        ahead.take();
        matches!(ahead.next, "[" | "=")
    }

    fn operand(&mut self, holds: Holds) -> Checked<Operand> {
        self.registers.operand(&mut self.tokens, holds, &mut self.draft)
    }

    fn measure(&mut self, wires: Operand, bits: Operand, condition: Condition) -> Checked<()> {
        let [wires, bits] =
            [wires, bits].map(|operand| Operand { size: operand.size.or(Some(1)), ..operand });
        (0..repeats(&[wires, bits])?).try_for_each(|n| {
            self.draft.measure(wires.member(n) as Wire, bits.member(n), condition)
        })?;
        self.tokens.expect(";")
    }

    fn call(&mut self, condition: Condition) -> Checked<()> {
        let (name, angles) = gates::head(&mut self.tokens, &[])?;
        let gate = (name != "barrier").then(|| self.gates.find(name)).transpose()?;
        let mut operands = Vec::new();
        self.tokens.list(";", |tokens| {
            self.registers
                .operand(tokens, Holds::Qubits, &mut self.draft)
                .map(|operand| operands.push(operand))
        })?;
        let Some(gate) = gate else {
            tally(&mut self.draft.dropped, name);
            return Ok(());
        };
        gate.check_call(name, angles.len(), operands.len())?;
        let repeats = repeats(&operands)?;
        self.draft.check_room(gate.ops.saturating_mul(repeats))?;
        self.steps = self
            .steps
            .saturating_add(gate.steps.saturating_add(gate.wires).saturating_mul(repeats));
        if self.steps > MOST_STEPS {
            return Err(format!(
                "expanding the definitions takes more than the limit of {MOST_STEPS} steps"
            ));
        }

        let angles: Vec<_> = angles.iter().map(|angle| angle.evaluate(&[])).collect();
        for n in 0..repeats {
            let wires: Vec<Wire> =
                operands.iter().map(|operand| operand.member(n) as Wire).collect();
            let before = self.draft.ops.len();
            self.gates.expand(gate, &angles, &wires, condition, &mut self.draft)?;
            if !matches!(gate.body, Body::Ours(_)) {
                gates::check_distinct(name, &wires)?;
                tally(
                    if self.draft.ops.len() == before {
                        &mut self.draft.dropped
                    } else {
                        &mut self.draft.expanded
                    },
                    name,
                );
            }
        }
        Ok(())
    }
}
