//! What a builder's calls compute, on bits.

use crate::bits::{bits_of, state_of};
use crate::program::calls::{Call, Cell, Construction, Finish, PlacedCircuit};
use crate::simulate::integers::by_definition;
use qgimli_generator::permutation::step;

impl Construction {
    /// The bits that its circuit takes and gives.
    pub(crate) fn sizes(&self) -> [usize; 2] {
        let inputs = self.calls.inputs.len();
        let outputs = self.outputs.len();
        match self.finish {
            Finish::Circuit { is_undone: false } => [inputs, outputs],
            Finish::Circuit { is_undone: true } => [outputs, inputs],
            Finish::Query => [inputs + outputs; 2],
            Finish::Oracle { as_sign, .. } => [inputs + usize::from(!as_sign); 2],
        }
    }

    /// What its circuit gives, and whether an oracle marks the input. For an inverse, it is what
    /// the forward circuit gives.
    pub(crate) fn evaluate(&self, input: &[bool]) -> (Vec<bool>, bool) {
        let (x, rest) = input.split_at(self.calls.inputs.len());
        let image = self.image(x);
        let (added, is_marked) = match &self.finish {
            Finish::Circuit { .. } => return (image, false),
            Finish::Query => (image, false),
            Finish::Oracle { expected, .. } => (vec![image == *expected], image == *expected),
        };
        let sums = rest.iter().zip(added).map(|(y, added)| y ^ added);
        (x.iter().copied().chain(sums).collect(), is_marked)
    }

    /// f(x), by the calls and the word-level definition.
    pub(crate) fn image(&self, x: &[bool]) -> Vec<bool> {
        let mut values = Values(vec![false; self.calls.cells]);
        values.set(&self.calls.inputs, x);
        for call in &self.calls.list {
            values.apply(call);
        }
        values.get(&self.outputs)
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
            Call::Input(_) | Call::Zeros(_) => {}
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

fn through(part: &PlacedCircuit, inputs: &[bool]) -> Vec<bool> {
    let mut wires = vec![false; part.qubits];
    part.inputs.iter().zip(inputs).for_each(|(&wire, &bit)| wires[wire as usize] = bit);
    step::run(&part.steps, &mut wires);
    part.outputs.iter().map(|&wire| wires[wire as usize]).collect()
}
