//! What a circuit is compared with, and on which wires it takes its input.

use qgimli_core::{Basis, Gate, Parameters, Wire};

use crate::read::wires::wire_list;
use crate::request::flags::VARIANT;
use crate::request::{Observer, Remark, Request, Result};
use crate::{End, Error, Kind, Permutation, Program, Role};

pub(super) struct Subject<'a> {
    pub program: &'a Program,
    pub parameters: Parameters,
    pub is_from_header: bool,
    /// The wire of each input bit.
    pub inputs: Vec<Wire>,
    /// For the inverse of `shallow`: our forward gates, which fill its dirty wires.
    pub refill: Option<Vec<Gate>>,
    /// Why no verdict is possible, if that is clear already.
    pub obstacle: Option<String>,
}

impl<'a> Subject<'a> {
    pub fn new(request: &Request, program: &'a Program, observer: &dyn Observer) -> Result<Self> {
        let (flagged, flagged_basis) = request.variant()?;
        if !matches!(program.kind(), Kind::Permutation | Kind::Custom) {
            let problem = format!(
                "is {} by its header, but only a permutation can be checked",
                program.kind()
            );
            return Err(Error::File(format!("the circuit {problem}")));
        }
        let parameters = program.parameters().copied().unwrap_or(flagged);
        let is_from_header = program.parameters().is_some();
        if is_from_header && flagged != parameters && request.given_under(VARIANT).next().is_some()
        {
            observer.remark(
                Remark::Warning,
                "the file's header names the variant, so the one that you gave is not used",
            );
        }
        let (bits, qubits) = (parameters.state_bits(), program.qubits());
        if qubits < bits {
            let problem = format!(
                "is {}, so a state has {bits} bits, but the circuit has only {qubits} wires",
                parameters.word()
            );
            return Err(Error::input("word", problem));
        }

        let inputs = (0..bits as Wire).collect();
        let mut subject =
            Self { program, parameters, is_from_header, inputs, refill: None, obstacle: None };
        // Without its bit order, a header no longer fits the wires.
        let knows_wires =
            is_from_header && !program.about.bit_order.is_empty() && program.inputs().len() == bits;
        if knows_wires {
            subject.inputs = program.inputs().to_vec();
        }
        if parameters.inverse() && parameters.block().is_some() {
            subject.prepare_refill(program.basis().unwrap_or(flagged_basis), knows_wires)?;
        }
        if request.has("inputs") {
            subject.inputs = checked_inputs(&request.texts("inputs").join(","), bits, qubits)?;
        }
        if request.has("msb-first") {
            subject.inputs = other_bit_order(&subject.inputs);
        }
        Ok(subject)
    }

    fn prepare_refill(&mut self, basis: Basis, knows_wires: bool) -> Result<()> {
        let ours = Permutation::for_basis(&self.parameters, basis)?;
        if ours.qubits() > self.program.qubits() || knows_wires && ours.labels() != self.inputs {
            if !knows_wires || self.program.roles(End::Input).contains(&Role::Dirty) {
                self.obstacle = Some(
                    "it reads dirty wires, and they are not laid out as this release's are"
                        .to_owned(),
                );
            }
        } else if ours.qubits() > ours.labels().len() {
            self.inputs = ours.labels().to_vec();
            self.refill = Some(ours.gates().into_iter().rev().collect());
        }
        Ok(())
    }
}

fn checked_inputs(text: &str, bits: usize, qubits: usize) -> Result<Vec<Wire>> {
    let refuse = |problem: String| Error::input("inputs", problem);
    let wires = wire_list(text).map_err(|problem| refuse(format!("cannot be read: {problem}")))?;
    if wires.len() != bits {
        return Err(refuse(format!("names {} wires, but a state has {bits} bits", wires.len())));
    }
    let mut is_taken = vec![false; qubits];
    for &wire in &wires {
        match is_taken.get_mut(wire as usize).map(|taken| std::mem::replace(taken, true)) {
            None => {
                return Err(refuse(format!(
                    "names wire {wire}, but the circuit has {qubits} wires"
                )));
            }
            Some(true) => {
                return Err(refuse(format!("names wire {wire} twice; wires must differ")));
            }
            Some(false) => {}
        }
    }
    Ok(wires)
}

/// The wires of each of the twelve words, backwards.
pub(super) fn other_bit_order(wires: &[Wire]) -> Vec<Wire> {
    wires.chunks(wires.len() / 12).flat_map(|word| word.iter().rev()).copied().collect()
}
