//! The value of every atom on 64 inputs. These suggest, and never decide for a circuit.

use crate::check::proof::trusted::atoms::Atoms;
use crate::check::proof::trusted::form::{Atom, Form, INPUTS, NAMED, ONE};
use crate::check::proof::trusted::sum::Sum;
use crate::check::proof::trusted::verdict::Claim;

/// Bit `n` of a value belongs to input `n`. All inputs have the same outcomes.
pub struct Samples {
    inputs: Vec<u64>,
    named: Vec<u64>,
    outcomes: u64,
}

impl Samples {
    /// `outcomes` is their seed. Only the first `count` named atoms get values.
    pub fn new(atoms: &Atoms<'_>, count: usize, inputs: Vec<u64>, outcomes: u64) -> Self {
        let mut samples = Self { inputs, named: Vec::with_capacity(count), outcomes };
        for definition in &atoms.definitions()[..count] {
            let products =
                definition.pairs.iter().map(|&[a, b]| samples.of_atom(a) & samples.of_atom(b));
            samples
                .named
                .push(products.fold(samples.of(&definition.linear), |sum, product| sum ^ product));
        }
        samples
    }

    pub fn random(atoms: &Atoms<'_>) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let inputs = (0..atoms.input_count()).map(|_| random.u64(..)).collect();
        Self::new(atoms, atoms.definitions().len(), inputs, random.u64(..))
    }

    /// Of a form without path variables.
    pub fn of(&self, form: &Form) -> u64 {
        form.atoms().iter().fold(0, |sum, &atom| sum ^ self.of_atom(atom))
    }

    pub fn of_atom(&self, atom: Atom) -> u64 {
        match atom {
            ONE => u64::MAX,
            NAMED.. => self.named[(atom - NAMED) as usize],
            INPUTS.. => self.inputs[(atom - INPUTS) as usize],
            _ => u64::from(fastrand::Rng::with_seed(self.outcomes ^ u64::from(atom) << 32).bool())
                .wrapping_neg(),
        }
    }

    /// The inputs on which a wire is wrong, or the phase is not that of the last input.
    pub fn refuting(&self, sum: &Sum<'_>, claim: &Claim) -> u64 {
        let mut digits = [0; 3];
        for (form, k) in sum.phase().chain([(&claim.sign, 4)]) {
            let (value, mut carry) = (self.of(form), 0);
            for (place, digit) in digits.iter_mut().enumerate() {
                let added = if k >> place & 1 == 1 { value } else { 0 };
                (*digit, carry) =
                    (*digit ^ added ^ carry, *digit & added | carry & (*digit ^ added));
            }
        }
        let phases = digits.map(|digit: u64| if digit >> 63 == 1 { !digit } else { digit });
        let wires = claim
            .values
            .iter()
            .map(|(wire, value)| self.of(&sum.wires()[*wire as usize]) ^ self.of(value));
        wires.chain(phases).fold(0, |any, wrong| any | wrong)
    }
}
