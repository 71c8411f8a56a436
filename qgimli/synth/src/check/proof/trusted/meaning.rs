//! What a circuit should do, on symbolic bits.

use super::atoms::Atoms;
use super::definition::{self, Sponge};
use super::form::Form;
use super::sum::Sum;
use super::{calls, conjunction};
use crate::check::function::Function;
use crate::check::proof::budget::Result;
use crate::check::spec::Spec;
use crate::program::calls::Finish;
use crate::search::subject::Mode;

pub struct Meaning {
    pub inputs: Vec<Form>,
    /// For an oracle, these are its inputs, before any flag is flipped.
    outputs: Vec<Form>,
    /// For an oracle: it marks where all of these are 1.
    matches: Option<Vec<Form>>,
    /// How many atoms have a name after each round of the permutation, or else at the end.
    pub round_ends: Vec<usize>,
}

impl Meaning {
    /// `assumes_matches` is as for [`definition::matches`].
    pub fn of(atoms: &mut Atoms<'_>, function: &Function, assumes_matches: bool) -> Result<Self> {
        let (parameters, is_inverse) = (function.parameters(), function.is_inverse());
        let inputs = atoms.new_inputs(function.forward_inputs());
        let (mut outputs, mut matches, mut round_ends) = (inputs.clone(), None, Vec::new());
        match *function {
            Function::Mode(_, Mode::Permutation) => {
                for index in 0..parameters.rounds() as usize {
                    outputs = definition::round(atoms, parameters, index, &outputs)?;
                    round_ends.push(atoms.definitions().len());
                }
            }
            Function::Mode(_, Mode::Hash { .. }) => {
                outputs = Sponge::new(atoms, parameters, 256).hash(&inputs)?
            }
            Function::Mode(_, Mode::Cipher { ad_length, length }) => {
                let (key, nonce) = (&inputs[..256], &inputs[256..384]);
                let (ad, plaintext) = inputs[384..].split_at(8 * ad_length);
                let sponge = Sponge::new(atoms, parameters, 8 * length + 128);
                outputs = sponge.encrypt([nonce, key], Some(ad), plaintext)?;
            }
            Function::Oracle(_, ref search, ref positions) => {
                let guess = &inputs[..search.unknown_bits()];
                matches = Some(definition::matches(
                    atoms,
                    parameters,
                    (search, positions),
                    guess,
                    assumes_matches,
                )?);
            }
            Function::Built(ref built) => {
                let (x, y) = outputs.split_at_mut(built.calls.inputs.len());
                let image = calls::image(atoms, built, x)?;
                match &built.finish {
                    Finish::Circuit { .. } => outputs = image,
                    Finish::Query => y.iter_mut().zip(&image).for_each(|(y, bit)| *y = &*y ^ bit),
                    Finish::Oracle { expected, .. } => {
                        let agrees = |(bit, &value): (&Form, &bool)| bit ^ &Form::constant(!value);
                        matches = Some(image.iter().zip(expected).map(agrees).collect());
                    }
                }
            }
        }
        if round_ends.is_empty() {
            round_ends.push(atoms.definitions().len());
        }
        // An inverse need work only on what the function gives.
        let (inputs, outputs) = if is_inverse { (outputs, inputs) } else { (inputs, outputs) };
        Ok(Self { inputs, outputs, matches, round_ends })
    }

    /// Puts on the wires what the spec starts with.
    pub fn load(&self, sum: &mut Sum<'_>, spec: &Spec) -> Result<()> {
        if let Some(forward) = &spec.refill {
            for (&wire, origin) in forward.inputs.iter().zip(&self.outputs) {
                sum.load(wire, origin.clone())?;
            }
            forward.gates.iter().try_for_each(|&gate| sum.apply(gate.into()))?;
        }
        spec.interface
            .inputs
            .iter()
            .zip(&self.inputs)
            .try_for_each(|(&wire, bit)| sum.load(wire, bit.clone()))
    }

    /// The output bits, and where the amplitude is negated. The circuit has run, so that an oracle's
    /// match can take the name that it has there.
    pub fn outputs_and_sign(self, sum: &mut Sum<'_>, has_flag: bool) -> Result<(Vec<Form>, Form)> {
        let Self { mut outputs, matches, .. } = self;
        let Some(matches) = matches else { return Ok((outputs, Form::default())) };
        let products = [&sum.toffolis[..], &sum.gadgets].concat();
        let is_match = conjunction::all(&mut sum.atoms, &matches, &products)?;
        let Some(flag) = outputs.last_mut().filter(|_| has_flag) else {
            return Ok((outputs, is_match));
        };
        *flag = &*flag ^ &is_match;
        Ok((outputs, Form::default()))
    }
}
