//! A builder's circuit as the thing that another is compared with.

use std::sync::Arc;

use crate::bits::{bits_of, state_of};
use crate::circuit::calls::{Call, Cell, Construction, Finish, Part};
use crate::circuit::declared::{ENDS, Side, Sides};
use crate::circuit::wires::others;
use crate::permutation::step;
use crate::simulate::integers::by_definition;
use crate::simulate::lanes::Refill;
use crate::{End, Error, Program, Result, Role, Wire};

#[derive(Clone, Debug)]
pub(crate) struct Built {
    pub construction: Arc<Construction>,
    /// Where the builder's own circuit has its bits, on so many wires.
    pub sides: Sides,
    pub qubits: usize,
    /// For an inverse that starts on more than its inputs: what fills which other wires.
    pub refill: Option<(Refill, Vec<Wire>)>,
}

impl Built {
    pub fn of(program: &Program) -> Result<Self> {
        let Some(construction) = program.about.construction.clone() else {
            let problem = "must come from a Builder; to compare with a circuit of qgimli's, \
                name its variant or --circuit";
            return Err(Error::input("against", problem));
        };
        let is_filled = |wire: &Wire| program.interface.before[*wire as usize] != Role::Clean;
        let filled = Vec::from_iter(
            others(program.qubits(), &[program.inputs()]).into_iter().filter(is_filled),
        );
        let forwards = (!filled.is_empty()).then(|| construction.forwards()).transpose()?;
        let refill = forwards.map(|forwards| {
            (Refill { inputs: forwards.inputs().to_vec(), gates: forwards.gates() }, filled)
        });
        let sides =
            ENDS.map(|end: End| Side { is_ordered: true, ..Side::of(&program.interface, end) });
        Ok(Self { construction, sides, qubits: program.qubits(), refill })
    }

    /// The bits that its circuit takes and gives.
    pub fn sizes(&self) -> [usize; 2] {
        self.sides.each_ref().map(|side| side.bits.as_ref().map_or(0, Vec::len))
    }

    /// What its circuit gives, and whether an oracle marks the input. For an inverse, it is what
    /// the forward circuit gives.
    pub fn evaluate(&self, input: &[bool]) -> (Vec<bool>, bool) {
        let (x, rest) = input.split_at(self.construction.calls.inputs.len());
        let image = self.image(x);
        let (added, is_marked) = match &self.construction.finish {
            Finish::Circuit { .. } => return (image, false),
            Finish::Query => (image, false),
            Finish::Oracle { expected, .. } => (vec![image == *expected], image == *expected),
        };
        (
            x.iter().copied().chain(rest.iter().zip(added).map(|(y, added)| y ^ added)).collect(),
            is_marked,
        )
    }

    /// f(x), by the calls and the word-level definition.
    pub fn image(&self, x: &[bool]) -> Vec<bool> {
        let Construction { calls, outputs, .. } = &*self.construction;
        let mut values = Values(vec![false; calls.cells]);
        values.set(&calls.inputs, x);
        for call in &calls.list {
            values.apply(call);
        }
        values.get(outputs)
    }
}

/// By cell.
struct Values(Vec<bool>);

impl Values {
    fn get(&self, cells: &[Cell]) -> Vec<bool> {
        cells.iter().map(|&cell| self.0[cell]).collect()
    }

    fn set(&mut self, cells: &[Cell], values: &[bool]) {
        cells.iter().zip(values).for_each(|(&cell, &value)| self.0[cell] = value);
    }

    fn apply(&mut self, call: &Call) {
        let bits = &mut self.0;
        match call {
            Call::Zeros(_) => {}
            Call::Flip(cells) => cells.iter().for_each(|&cell| bits[cell] ^= true),
            Call::Xor(pairs) => {
                pairs.iter().for_each(|&[target, source]| bits[target] ^= bits[source])
            }
            Call::Toffoli(triples) => {
                triples.iter().for_each(|&[target, a, c]| bits[target] ^= bits[a] & bits[c])
            }
            Call::Gimli { control: Some(control), .. } if !bits[*control] => {}
            Call::Gimli { state, variant, .. } => {
                self.set(
                    state,
                    &bits_of(by_definition(variant, state_of(&self.get(state))), variant),
                );
            }
            Call::Place { part, inputs, outputs } => {
                self.set(outputs, &through(part, &self.get(inputs)))
            }
            Call::Require { old, new, .. } => self.set(new, &self.get(old)),
        }
    }
}

fn through(part: &Part, inputs: &[bool]) -> Vec<bool> {
    let mut wires = vec![false; part.qubits];
    part.inputs.iter().zip(inputs).for_each(|(&wire, &bit)| wires[wire as usize] = bit);
    step::run(&part.steps, &mut wires);
    part.outputs.iter().map(|&wire| wires[wire as usize]).collect()
}
