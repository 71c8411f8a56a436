//! What a circuit is compared with, and on which wires it takes its input.

use qgimli_core::{Basis, Parameters, Wire};

use super::Question;
use crate::simulate::lanes::Feed;
use crate::{End, Error, Kind, Permutation, Program, Role};

type Result<T> = std::result::Result<T, Error>;

pub(super) struct Subject<'a> {
    pub program: &'a Program,
    pub feed: Feed,
    /// Why no verdict is possible, if that is clear already.
    pub obstacle: Option<String>,
}

impl<'a> Subject<'a> {
    pub fn new(program: &'a Program, question: &Question) -> Result<Self> {
        if !matches!(program.kind(), Kind::Permutation | Kind::Custom) {
            let problem = format!(
                "is {} by its header, but only a permutation can be checked",
                program.kind()
            );
            return Err(Error::File(format!("the circuit {problem}")));
        }
        let parameters = question.parameters;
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
            Self { program, feed: Feed { parameters, inputs, refill: None }, obstacle: None };
        // Without its bit order, a header no longer fits the wires.
        let knows_wires = program.parameters().is_some()
            && !program.about.bit_order.is_empty()
            && program.inputs().len() == bits;
        if knows_wires {
            subject.feed.inputs = program.inputs().to_vec();
        }
        if parameters.inverse() && parameters.block().is_some() {
            subject.prepare_refill(
                &parameters,
                program.basis().unwrap_or(question.basis),
                knows_wires,
            )?;
        }
        if let Some(inputs) = &question.inputs {
            subject.feed.inputs = checked_inputs(inputs.clone(), bits, qubits)?;
        }
        if question.is_msb_first {
            subject.feed.inputs = other_bit_order(&subject.feed.inputs);
        }
        Ok(subject)
    }

    fn prepare_refill(
        &mut self,
        parameters: &Parameters,
        basis: Basis,
        knows_wires: bool,
    ) -> Result<()> {
        let ours = Permutation::for_basis(parameters, basis)?;
        if ours.qubits() > self.program.qubits() || knows_wires && ours.labels() != self.feed.inputs
        {
            if !knows_wires || self.program.roles(End::Input).contains(&Role::Dirty) {
                self.obstacle = Some(
                    "it reads dirty wires, and they are not laid out as this release's are"
                        .to_owned(),
                );
            }
        } else if ours.qubits() > ours.labels().len() {
            self.feed = Feed::of(&ours);
        }
        Ok(())
    }
}

fn checked_inputs(wires: Vec<Wire>, bits: usize, qubits: usize) -> Result<Vec<Wire>> {
    let refuse = |problem: String| Error::input("inputs", problem);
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
