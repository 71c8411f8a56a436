//! Gives each quadratic value a name, so that no polynomial grows.

use rustc_hash::FxHashMap;

use super::form::{Atom, Form, INPUTS, NAMED, PATHS, Quadratic};
use crate::check::proof::budget::{Budget, Result};

pub struct Atoms<'a> {
    pub budget: Budget<'a>,
    /// That of `NAMED + n` holds only lower atoms.
    definitions: Vec<Quadratic>,
    /// Polynomials that are 0 for every input and outcome, each under its last pair.
    zeros: FxHashMap<[Atom; 2], Quadratic>,
    inputs: Atom,
}

impl<'a> Atoms<'a> {
    pub fn new(budget: Budget<'a>) -> Self {
        Self { budget, definitions: Vec::new(), zeros: FxHashMap::default(), inputs: 0 }
    }

    pub fn new_inputs(&mut self, count: usize) -> Vec<Form> {
        let first = INPUTS + self.inputs;
        self.inputs += count as Atom;
        (first..).take(count).map(Form::of).collect()
    }

    pub fn input_count(&self) -> usize {
        self.inputs as usize
    }

    pub fn definitions(&self) -> &[Quadratic] {
        &self.definitions
    }

    /// A form with the same value. No pair may hold a path variable.
    pub fn name(&mut self, value: Quadratic) -> Result<Form> {
        let Some(&[highest, _]) = value.pairs.last() else { return Ok(value.linear) };
        assert!(highest < PATHS, "a definition must not hold a path variable");
        let [linear, open] = value.linear.split();
        let value = Quadratic { linear, ..value };

        let mut rest = self.reduced(value.clone())?;
        let Some(&last) = rest.pairs.last() else { return Ok(&rest.linear ^ &open) };
        self.budget.hold(256 + 8 * (value.size() + rest.size()))?;
        let atom = Form::of(NAMED + self.definitions.len() as Atom);
        rest.linear = &rest.linear ^ &atom;
        self.definitions.push(value);
        self.zeros.insert(last, rest);
        Ok(&atom ^ &open)
    }

    /// Takes it as given that a·b is 0 for every input and outcome.
    pub fn learn_zero(&mut self, a: &Form, b: &Form) -> Result<()> {
        self.budget.spend_on_pairs(a.atoms().len() * b.atoms().len())?;
        let zero = self.reduced(Quadratic::product(a, b))?;
        if let Some(&last) = zero.pairs.last() {
            self.budget.hold(128 + 8 * zero.size())?;
            self.zeros.insert(last, zero);
        }
        Ok(())
    }

    /// The same value, whose last pair is that of no known zero.
    fn reduced(&self, mut value: Quadratic) -> Result<Quadratic> {
        while let Some(zero) = value.pairs.last().and_then(|last| self.zeros.get(last)) {
            self.budget.spend(value.size() + zero.size())?;
            value = &value ^ zero;
        }
        Ok(value)
    }

    /// `onto ⊕ a·b`, where `a` and `b` hold no path variable.
    pub fn add_product(&mut self, onto: &Form, a: &Form, b: &Form) -> Result<Form> {
        self.budget.spend_on_pairs(a.atoms().len() * b.atoms().len())?;
        let product = Quadratic::product(a, b);
        self.name(Quadratic { linear: &product.linear ^ onto, ..product })
    }

    pub fn and(&mut self, a: &Form, b: &Form) -> Result<Form> {
        self.add_product(&Form::default(), a, b)
    }
}
