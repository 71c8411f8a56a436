//! The value of every atom on 64 inputs. These suggest, and never decide for a circuit.

use rustc_hash::FxHashMap;

use crate::check::proof::trusted::atoms::Atoms;
use crate::check::proof::trusted::form::{Atom, Form, INPUTS, NAMED, ONE};
use crate::check::proof::trusted::sum::Sum;
use crate::check::proof::trusted::verdict::Goal;

/// The first lane of each pair.
const EVEN: u64 = u64::MAX / 3;

/// Bit `n` of a value belongs to input `n`. Each two inputs have the same outcomes.
pub struct Samples {
    inputs: Vec<u64>,
    named: Vec<u64>,
    outcomes: Outcomes,
}

/// Random, but for those that are pinned.
#[derive(Clone, Default)]
pub struct Outcomes {
    pub seed: u64,
    pub pinned: FxHashMap<Atom, bool>,
}

/// Two inputs, of which the second may go wrong, and the outcomes of the first measurements.
pub struct Suspect {
    pub inputs: [Vec<bool>; 2],
    pub outcomes: Vec<bool>,
    /// Whether the sum shows that it does.
    pub is_certain: bool,
}

impl Samples {
    /// Only the first `count` named atoms get values.
    pub fn new(atoms: &Atoms<'_>, count: usize, inputs: Vec<u64>, outcomes: Outcomes) -> Self {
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

    pub fn random(atoms: &Atoms<'_>, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let inputs = (0..atoms.input_count()).map(|_| random.u64(..)).collect();
        Self::new(
            atoms,
            atoms.definitions().len(),
            inputs,
            Outcomes { seed: random.u64(..), ..Outcomes::default() },
        )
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
            _ if let Some(&value) = self.outcomes.pinned.get(&atom) => {
                u64::from(value).wrapping_neg()
            }
            _ => {
                (fastrand::Rng::with_seed(self.outcomes.seed ^ u64::from(atom) << 32).u64(..)
                    & EVEN)
                    * 3
            }
        }
    }

    /// An input and its partner. All named atoms must have values.
    pub fn suspect(&self, sum: &Sum<'_>, lane: u32, is_certain: bool) -> Suspect {
        let input = |lane: u32| self.inputs.iter().map(|bit| bit >> lane & 1 == 1).collect();
        let outcomes = sum.measured.iter().map(|form| self.of(form) >> lane & 1 == 1).collect();
        Suspect { inputs: [lane ^ 1, lane].map(input), outcomes, is_certain }
    }

    /// The inputs on which a wire is wrong, or the phase is not that of the partner.
    pub fn refuting(&self, sum: &Sum<'_>, goal: &Goal) -> u64 {
        let mut digits = [0; 3];
        for (form, k) in sum.phase().chain([(&goal.sign, 4)]) {
            let (value, mut carry) = (self.of(form), 0);
            for (place, digit) in digits.iter_mut().enumerate() {
                let added = if k >> place & 1 == 1 { value } else { 0 };
                (*digit, carry) =
                    (*digit ^ added ^ carry, *digit & added | carry & (*digit ^ added));
            }
        }
        let phases = digits.map(|digit: u64| ((digit ^ digit >> 1) & EVEN) * 3);
        let wires = goal
            .values
            .iter()
            .map(|(wire, value)| self.of(&sum.wires()[*wire as usize]) ^ self.of(value));
        wires.chain(phases).fold(0, |any, wrong| any | wrong)
    }
}
