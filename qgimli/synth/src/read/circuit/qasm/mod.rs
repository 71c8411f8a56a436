//! OpenQASM 2 and flat OpenQASM 3, as one language but for their arithmetic.
//!
//! The parser crates take one version each, and bound neither nesting nor expansion.

mod angle;
mod condition;
mod expand;
mod expression;
mod gates;
mod matrix;
mod registers;
mod standard;
mod tokens;
mod turns;

use qgimli_core::{Op, Wire};
use smallvec::SmallVec;

use super::builder::{Draft, tally};
use super::controls::check_distinct;
use super::{Checked, at, comments, offset};
use crate::progress::Observer;
use crate::{Error, Result};
use condition::{Flags, Test, opposite};
use expand::{Expander, Memory, STEPS_PER_CALL};
use gates::{Body, Gate, Gates, Head};
use qgimli_generator::text::quoted;
use registers::{Holds, Operand, Registers, repeats};
use tokens::Tokens;
use turns::Refusal;

/// Of definitions, of conditions, and of brackets in an expression.
const MOST_NESTING: usize = 64;

struct Reader<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
    /// The first token of the statement that is being read.
    start: &'a str,
    /// Whether the file has said or shown which version it is in.
    knows_version: bool,
    gates: Gates<'a>,
    registers: Registers<'a>,
    flags: Flags,
    memory: Memory,
    draft: Draft,
}

pub(super) fn read(text: &str, observer: &dyn Observer) -> Result<Draft> {
    // Only version 3 may leave out its number.
    let mut tokens = Tokens::new(text);
    tokens.is_three = true;
    if !["OPENQASM", "include", "qreg", "creg", "qubit", "bit", "gate", "pragma", "#"]
        .contains(&tokens.next)
    {
        let refusal =
            tokens.unexpected("OpenQASM, .qc or qgimli's JSON, or a .tfc or .real circuit");
        return refusal.map_err(|problem| at(text, offset(text, tokens.next), problem));
    }
    let mut reader = Reader {
        text,
        tokens,
        start: text,
        knows_version: false,
        gates: Gates::standard(),
        registers: Registers::default(),
        flags: Flags::default(),
        memory: Memory::for_text(text.len()),
        draft: Draft::default(),
    };
    while !reader.tokens.next.is_empty() {
        if observer.is_cancelled() {
            return Err(Error::Cancelled);
        }
        reader.declaration().map_err(|problem| at(text, offset(text, reader.start), problem))?;
    }
    reader.draft.description.header = comments::header(text, "//");
    reader.draft.description.moved = comments::layout(text, reader.draft.qubits);
    Ok(reader.draft)
}

impl Reader<'_> {
    fn declaration(&mut self) -> Checked<()> {
        let kept = self.tokens.kept;
        let tokens = &mut self.tokens;
        self.start = tokens.next;
        if tokens.skip_annotation() {
            return Ok(());
        }
        if tokens.next == "output" && tokens.after_next() == "bit" {
            tokens.take();
        }
        if !self.knows_version && !matches!(tokens.next, "gate" | "pragma" | "#") {
            // Without a number, what only version 2 needs gives it away.
            let is_two = |token| matches!(token, "2" | "2.0" | "\"qelib1.inc\"" | "qreg" | "creg");
            (tokens.is_three, self.knows_version) =
                (!is_two(tokens.next) && !is_two(tokens.after_next()), true);
        }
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
                let before = tokens.index()?;
                let name = tokens.name()?;
                let size = if before.is_some() { before } else { tokens.index()? };
                let declared = self.registers.declare(name, holds, size, &mut self.draft)?;
                if holds == Holds::Bits && tokens.has("=") {
                    if tokens.integer() != Some(0) {
                        return self.measure_into(declared).map(|()| self.tokens.kept = kept);
                    }
                    tokens.take();
                }
            }
            "pragma" | "#" if self.gates.index(tokens.next).is_err() => return self.pragma(),
            "let" => {
                tokens.take();
                self.registers.alias(tokens, &mut self.draft)?;
            }
            "gate" => {
                tokens.take();
                return self.definition();
            }
            _ => return self.statement(0),
        }
        tokens.expect(";").map(|()| tokens.kept = kept)
    }

    fn pragma(&mut self) -> Checked<()> {
        let line = self.tokens.take_line();
        let mut words = line.trim_start_matches('#').split(|c: char| !c.is_alphabetic());
        let mut word = || words.find(|word| !word.is_empty()).unwrap_or_default();
        match [word(), word(), word()] {
            ["pragma", "braket", kind @ ("unitary" | "noise")] => {
                Err(format!("Braket's pragma `{kind}` acts on the qubits, but only gates are read"))
            }
            ["pragma", ..] => {
                tally(&mut self.draft.dropped, "pragma");
                Ok(())
            }
            _ => Err(format!("expected a statement, but found {}", quoted(line))),
        }
    }

    fn definition(&mut self) -> Checked<()> {
        let (name, gate) = self.gates.read(&mut self.tokens, &mut self.start)?;
        let ours = self.gates.index(name).ok().zip(Op::named(name));
        let wires = gate.wires;
        let index = self.gates.insert(name, gate);
        // Files define `swap` and `ccz` because the standard headers lack them.
        let mut expander = Expander::new(&self.gates.all, &mut self.draft, &mut self.memory);
        if let Some((_, op)) = ours.filter(|&ours| expander.is_the_same(index, ours)) {
            let mut gate = Gate::new(0, wires, Body::Ours(op));
            (gate.is_from_file, gate.exact) = (true, Some(index));
            self.gates.insert(name, gate);
        }
        Ok(())
    }

    fn branch(&mut self, depth: usize) -> Checked<()> {
        let outer = self.draft.condition;
        let used = self.flags.used;
        self.tokens.take();
        let Self { tokens, registers, flags, draft, .. } = self;
        let parts = Test { tokens, registers, flags, draft }.in_brackets(depth)?;
        let test = flags.all_of(parts, registers, draft)?;
        for (word, test) in [(None, test), (Some("else"), opposite(test))] {
            if word.is_none_or(|word| self.tokens.has(word)) {
                self.draft.condition =
                    self.flags.all_of(vec![outer, test], &mut self.registers, &mut self.draft)?;
                self.block(depth + 1)?;
            }
        }
        (self.draft.condition, self.flags.used) = (outer, used);
        Ok(())
    }

    fn block(&mut self, depth: usize) -> Checked<()> {
        if !self.tokens.has("{") {
            return self.statement(depth);
        }
        while !self.tokens.has("}") {
            self.statement(depth)?;
        }
        Ok(())
    }

    /// Nothing of a statement is kept.
    fn statement(&mut self, depth: usize) -> Checked<()> {
        let kept = self.tokens.kept;
        let listed = self.registers.listed;
        while self.tokens.skip_annotation() {}
        self.start = self.tokens.next;
        match self.tokens.next {
            "if" => self.branch(depth),
            "measure" => {
                self.tokens.take();
                let wires = self.operand(Holds::Qubits)?;
                let bits = if self.tokens.next == ";" {
                    Operand::from(self.registers.add_bits(wires.members().len())?, wires.size)
                } else {
                    self.tokens.expect("->")?;
                    self.operand(Holds::Bits)?
                };
                self.measure(wires, bits)
            }
            // A register may have the name of a gate.
            name if self.registers.is_classical(name)
                && matches!(self.tokens.after_next(), "[" | "=") =>
            {
                let bits = self.operand(Holds::Bits)?;
                self.tokens.expect("=")?;
                self.measure_into(bits)
            }
            "reset" => {
                self.tokens.take();
                let wires = self.operand(Holds::Qubits)?;
                self.memory.spend(wires.members().len())?;
                self.draft.extend(wires.members().map(|wire| Op::Reset(wire as Wire)))?;
                self.tokens.expect(";")
            }
            word => self.gates.check_keyword(word).and_then(|()| self.call()),
        }?;
        self.memory.spend(self.registers.listed - listed)?;
        (self.tokens.kept, self.registers.listed) = (kept, listed);
        Ok(())
    }

    fn operand(&mut self, holds: Holds) -> Checked<Operand> {
        self.registers.operand(&mut self.tokens, holds, &mut self.draft)
    }

    fn measure_into(&mut self, bits: Operand) -> Checked<()> {
        self.tokens.expect("measure")?;
        let wires = self.operand(Holds::Qubits)?;
        self.measure(wires, bits)
    }

    fn measure(&mut self, wires: Operand, bits: Operand) -> Checked<()> {
        let mut operands = [wires, bits];
        operands.iter_mut().for_each(|operand| operand.size = operand.size.or(Some(1)));
        let count = repeats(&operands)?;
        self.memory.spend(count)?;
        (0..count).try_for_each(|n| {
            self.draft.measure(operands[0].member(n) as Wire, operands[1].member(n))
        })?;
        self.tokens.expect(";")
    }

    fn call(&mut self) -> Checked<()> {
        let (name, mut head) = Head::read(&mut self.tokens, &[])?;
        let written = self.tokens.since(self.start, self.text);
        let mut operands: SmallVec<[Operand; 3]> = SmallVec::new();
        let listed = self.tokens.list(";", |tokens| {
            self.registers
                .operand(tokens, Holds::Qubits, &mut self.draft)
                .map(|operand| operands.push(operand))
        });
        if name == "barrier" {
            return listed.map(|()| tally(&mut self.draft.dropped, name));
        }
        // An unknown word is the likelier cause of an error in what follows it.
        let count = if listed.is_ok() { operands.len() } else { usize::MAX };
        let index = self.gates.resolve(name, &mut head, count)?;
        let head = listed.map(|()| head.as_deref())?;
        let gate = &self.gates.all[index];
        let repeats = repeats(&operands)?;
        gate.check_call(name, head, operands.len())?;
        if head.is_none_or(Head::is_plain) {
            self.draft.check_room(gate.ops.saturating_mul(repeats))?;
            self.memory.check_steps(gate.steps.saturating_mul(repeats))?;
        }

        let is_one_turn = !gate.is_from_file && gate.parameters < 2;
        for n in 0..repeats {
            let wires: SmallVec<[Wire; 8]> =
                operands.iter().map(|operand| operand.member(n) as Wire).collect();
            if let (&Body::Ours(op), None) = (&gate.body, head) {
                self.memory.spend(1)?;
                self.draft.push(op.map_wires(|n| wires[n as usize]))?;
                continue;
            }
            self.memory.spend(STEPS_PER_CALL + wires.len())?;
            check_distinct(name, &wires)?;
            let before = self.draft.ops.len();
            let mut expander = Expander::new(&self.gates.all, &mut self.draft, &mut self.memory);
            expander
                .call(index, head, &[], &wires, &[])
                .map_err(|refusal| explained(refusal, written, is_one_turn))?;
            let counts = if self.draft.ops.len() == before {
                &mut self.draft.dropped
            } else {
                &mut self.draft.expanded
            };
            tally(counts, name);
        }
        Ok(())
    }
}

/// Names no angle that is not in the call as it was written. Several turns may be Clifford+T together.
fn explained(refusal: Refusal, written: &str, is_one_turn: bool) -> String {
    let is_written =
        |angle: f64| written.split(['(', ',', ')']).any(|part| part.trim().parse() == Ok(angle));
    let verdict = if is_one_turn { "not Clifford+T" } else { "not recognised as Clifford+T" };
    // A toolkit's writer takes a controlled circuit apart into such turns.
    let advice = if is_one_turn {
        ""
    } else {
        "; if a toolkit wrote the file, give Python's `read` or `check` the object itself"
    };
    match refusal {
        Refusal::Other(problem) => problem,
        Refusal::Turn(angle) if is_written(angle) => {
            format!(
                "the angle {angle:?} is no multiple of pi/4, so {} is {verdict}",
                quoted(written)
            )
        }
        Refusal::Turn(_) => {
            format!(
                "{} is {verdict}, as it takes a turn that is no multiple of pi/4{advice}",
                quoted(written)
            )
        }
    }
}
