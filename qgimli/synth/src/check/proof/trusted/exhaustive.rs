//! With few inputs, names satisfy relations that no polynomial shows soon. Then all inputs are tried.

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::Atoms;
use super::form::{Atom, Form, INPUTS, NAMED, ONE};

/// So many inputs are always tried, and more if that evaluates no more than so many definitions.
const FEW_INPUTS: usize = 10;
pub const MOST_EVALUATIONS: usize = 1 << 24;

impl Atoms<'_> {
    /// True only if each of `zeros` is 0, and Σ k·form modulo 8 depends on nothing but outcomes.
    pub fn hold_on_every_input(&self, zeros: &[Form], phase: &[(&Form, u8)]) -> bool {
        let in_definitions = self
            .definitions()
            .iter()
            .flat_map(|value| [value.pairs.as_flattened(), value.linear.atoms()]);
        let mut used = BTreeSet::from_iter(
            in_definitions.chain(zeros.iter().map(Form::atoms)).flatten().copied(),
        );
        if used.iter().any(is_outcome) {
            return false;
        }
        used.extend(phase.iter().flat_map(|(form, _)| form.atoms()));
        let inputs = Vec::from_iter(used.range(INPUTS..NAMED).copied());
        let affordable = MOST_EVALUATIONS / (1 + self.definitions().len() + phase.len());
        if inputs.len() > FEW_INPUTS.max(affordable.max(1).ilog2() as usize) {
            return false;
        }
        let mut first = None;
        (0..1_usize << inputs.len()).all(|setting| {
            let ones = inputs.iter().enumerate().filter(|(place, _)| setting >> place & 1 == 1);
            let values = Values::new(self, ones.map(|(_, &atom)| atom).collect());
            // With o for its outcomes and g for the rest, a form is o + g − 2·o·g. So the phase is free of
            // inputs if the sum of all k·g is, and for each o twice the sum of its own.
            let mut sums: BTreeMap<Vec<Atom>, u8> = BTreeMap::new();
            for &(form, k) in phase {
                let outcomes = Vec::from_iter(form.atoms().iter().copied().filter(is_outcome));
                let term = k * u8::from(values.of(form));
                let twice = (!outcomes.is_empty()).then_some((outcomes, 2 * term));
                for (key, term) in [(Vec::new(), term)].into_iter().chain(twice) {
                    let sum = sums.entry(key).or_default();
                    *sum = (*sum + term) % 8;
                }
            }
            zeros.iter().all(|form| !values.of(form))
                && *first.get_or_insert_with(|| sums.clone()) == sums
        })
    }
}

fn is_outcome(atom: &Atom) -> bool {
    (ONE + 1..INPUTS).contains(atom)
}

/// For one input, with every outcome at 0.
struct Values {
    /// The inputs that are 1.
    ones: Vec<Atom>,
    named: Vec<bool>,
}

impl Values {
    fn new(atoms: &Atoms<'_>, ones: Vec<Atom>) -> Self {
        let mut values = Self { ones, named: Vec::new() };
        for definition in atoms.definitions() {
            let products =
                definition.pairs.iter().map(|&[a, b]| values.of_atom(a) & values.of_atom(b));
            values.named.push(products.fold(values.of(&definition.linear), |sum, bit| sum ^ bit));
        }
        values
    }

    fn of(&self, form: &Form) -> bool {
        form.atoms().iter().fold(false, |sum, &atom| sum ^ self.of_atom(atom))
    }

    fn of_atom(&self, atom: Atom) -> bool {
        match atom {
            NAMED.. => self.named[(atom - NAMED) as usize],
            INPUTS.. => self.ones.contains(&atom),
            _ => atom == ONE,
        }
    }
}
