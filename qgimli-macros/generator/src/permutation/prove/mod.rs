//! Proves a circuit for all inputs: each round's gates run on symbolic bits and must give the
//! polynomials of the word-level definition, on the wires that the labels name.

mod polynomial;
#[cfg(test)]
mod tests;

use qgimli_core::{Gate, Parameters, Wire};

use crate::permutation::build::Unrolled;
use crate::permutation::definition;
use crate::permutation::step::{Promise, Step};
use polynomial::{Polynomial, SymbolicWords};

pub fn prove(parameters: &Parameters, circuit: &Unrolled) -> Result<(), String> {
    let rounds = parameters.rounds() as usize;
    let covered = circuit.stages.last().map_or(0, |stage| stage.end);
    if circuit.stages.len() != rounds + usize::from(parameters.swaps())
        || covered != circuit.steps.len()
    {
        return Err("the gates do not divide into the rounds".to_owned());
    }

    let word = parameters.word() as usize;
    let words = SymbolicWords(word);
    let input =
        std::array::from_fn(|w| (0..word).map(|i| Polynomial::variable(word * w + i)).collect());
    let mut after_sp_boxes = input.clone();
    definition::sp_boxes(&words, parameters, &mut after_sp_boxes);

    let identity: Vec<Wire> = (0..parameters.state_bits() as Wire).collect();
    let mut wires =
        Wires { values: vec![Some(Polynomial::default()); circuit.qubits], written: Vec::new() };
    let plain = vec![false; identity.len()];
    let (mut start, mut labels, mut complemented) = (0, &identity, &plain);
    for (index, stage) in circuit.stages.iter().enumerate() {
        let (name, expected) = if index < rounds {
            let number = definition::round_number(parameters, index);
            let mut state = after_sp_boxes.clone();
            definition::mix(&words, parameters, number, &mut state);
            (format!("round {number}"), state)
        } else if stage.labels == identity {
            ("the swap layer".to_owned(), input.clone())
        } else {
            return Err("the swap layer leaves labels that are not the identity".to_owned());
        };

        wires.start_stage(labels, complemented);
        for (position, &step) in (start..).zip(&circuit.steps[start..stage.end]) {
            wires
                .apply(step)
                .map_err(|fault| format!("in {name}, gate {position} ({}) {fault}", step.gate))?;
        }
        for (bit, expected) in expected.iter().flatten().enumerate() {
            let found = stage.labels.get(bit).and_then(|&wire| wires.get(wire).ok());
            if found != Some(&held(expected.clone(), stage.complemented[bit])) {
                return Err(format!(
                    "after {name}, bit {} of word {} is wrong",
                    bit % word,
                    bit / word
                ));
            }
        }
        (start, labels, complemented) = (stage.end, &stage.labels, &stage.complemented);
    }
    if *complemented != plain {
        return Err("an output bit ends complemented".to_owned());
    }
    let is_clean = |value: &Option<Polynomial>| value.as_ref().is_some_and(Polynomial::is_zero);
    if !wires.values.iter().rev().take(circuit.scratch).all(is_clean) {
        return Err("a scratch wire does not end at 0".to_owned());
    }
    Ok(())
}

fn held(mut value: Polynomial, is_complemented: bool) -> Polynomial {
    if is_complemented {
        value.add(&Polynomial::one());
    }
    value
}

/// Each wire as a polynomial in the stage's input bits; `None` if an earlier stage left it dirty.
struct Wires {
    values: Vec<Option<Polynomial>>,
    /// The wires that may hold something other than 0 or `None`.
    written: Vec<Wire>,
}

impl Wires {
    fn start_stage(&mut self, labels: &[Wire], complemented: &[bool]) {
        for wire in self.written.drain(..) {
            self.values[wire as usize].take_if(|value| !value.is_zero());
        }
        for (bit, &wire) in labels.iter().enumerate() {
            self.values[wire as usize] = Some(held(Polynomial::variable(bit), complemented[bit]));
        }
        self.written.extend(labels);
    }

    fn get(&self, wire: Wire) -> Result<&Polynomial, &'static str> {
        match self.values.get(wire as usize) {
            Some(Some(value)) => Ok(value),
            Some(None) => Err("uses a dirty wire"),
            None => Err("names a wire that the circuit does not have"),
        }
    }

    fn apply(&mut self, step: Step) -> Result<(), &'static str> {
        let (target, addend) = match step.gate {
            Gate::X { target } => (target, Polynomial::one()),
            Gate::Cx { control, target } if control != target => {
                (target, self.get(control)?.clone())
            }
            Gate::Ccx { controls: [a, b], target } if a != b && a != target && b != target => {
                (target, self.get(a)?.times(self.get(b)?).ok_or("raises the degree above two")?)
            }
            Gate::Swap(a, b) if a != b && usize::from(a.max(b)) < self.values.len() => {
                self.values.swap(a as usize, b as usize);
                self.written.extend([a, b]);
                return Ok(());
            }
            _ => return Err("does not name distinct wires of the circuit"),
        };
        let before = self.get(target)?;
        match step.promise {
            Promise::Exact => {}
            Promise::FreshTarget if before.is_zero() => {}
            Promise::ClearsTarget if *before == addend => {}
            _ => return Err("breaks its promise about its target"),
        }
        if let Some(value) = &mut self.values[target as usize] {
            value.add(&addend);
        }
        self.written.push(target);
        Ok(())
    }
}
