//! The exact test: what a sum of forms, as an integer modulo 8, really depends on.
//!
//! It is written out as a polynomial, and named atoms give way to their definitions, the newest
//! first. Over inputs and outcomes, which are independent, a function has only one such polynomial.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::atoms::Atoms;
use super::form::{Atom, Form, INPUTS, NAMED, ONE};
use crate::check::proof::budget::{Budget, Result, Stop};

/// Only a wrong circuit gets near this.
const MOST_BYTES: usize = 1 << 27;

/// A product of distinct atoms, from the highest down, without the constant.
type Monomial = SmallVec<[Atom; 4]>;

struct Polynomial<'a> {
    /// With their coefficients, by their highest atom. Like terms are not yet added up.
    monomials: BTreeMap<Atom, Vec<(Monomial, u8)>>,
    bytes: usize,
    budget: &'a Budget<'a>,
}

impl Atoms<'_> {
    pub fn is_zero(&self, form: &Form) -> Result<bool> {
        Ok(self.highest_survivor(vec![(form, 4)])?.is_none())
    }

    /// Whether Σ k·form, modulo 8, depends on nothing but outcomes.
    pub fn is_free_of_inputs(&self, terms: Vec<(&Form, u8)>) -> Result<bool> {
        Ok(self.highest_survivor(terms)?.is_none_or(|atom| atom < INPUTS))
    }

    fn highest_survivor(&self, mut terms: Vec<(&Form, u8)>) -> Result<Option<Atom>> {
        assert!(terms.iter().all(|(form, _)| form.is_closed()), "a path variable has no value");
        let highest = |form: &Form| form.atoms().last().copied();
        terms.sort_unstable_by_key(|(form, _)| highest(form));
        let mut sum = Polynomial { monomials: BTreeMap::new(), bytes: 0, budget: &self.budget };
        loop {
            // A form is written out only when its turn comes, which keeps the polynomial small.
            let next = sum.monomials.keys().next_back().copied();
            if let Some((form, k)) = terms.pop_if(|(form, _)| highest(form) >= next) {
                sum.add_xor(k, &[], &Vec::from_iter(form.atoms().iter().map(|&atom| [atom; 2])))?;
                continue;
            }
            let Some((atom, mut monomials)) = sum.monomials.pop_last() else { return Ok(None) };
            sum.bytes -= monomials.iter().map(|(monomial, _)| bytes(monomial)).sum::<usize>();
            monomials.sort_unstable();
            for like in monomials.chunk_by(|a, b| a.0 == b.0) {
                let k = like.iter().fold(0, |sum, (_, k)| (sum + k) % 8);
                if k == 0 {
                    continue;
                }
                let Some(index) = atom.checked_sub(NAMED) else { return Ok(Some(atom)) };
                let definition = &self.definitions()[index as usize];
                let linear = definition.linear.atoms().iter().map(|&atom| [atom; 2]);
                sum.add_xor(
                    k,
                    &like[0].0[1..],
                    &Vec::from_iter(linear.chain(definition.pairs.clone())),
                )?;
            }
        }
    }
}

impl Polynomial<'_> {
    /// Adds k·factor·(q₁ ⊕ q₂ ⊕ …), by q ⊕ r = q + r − 2qr. It ends since 8 is 0.
    fn add_xor(&mut self, k: u8, factor: &[Atom], terms: &[[Atom; 2]]) -> Result<()> {
        self.budget.spend((24 + factor.len()) * terms.len())?;
        for (place, term) in terms.iter().enumerate() {
            let mut product = Monomial::from_slice(factor);
            for &atom in term.iter().filter(|&&atom| atom != ONE) {
                if let Err(place) = product.binary_search_by(|other| atom.cmp(other)) {
                    product.insert(place, atom);
                }
            }
            if !k.is_multiple_of(4) {
                self.add_xor(6 * k % 8, &product, &terms[place + 1..])?;
            }
            self.bytes += bytes(&product);
            self.monomials
                .entry(product.first().copied().unwrap_or(ONE))
                .or_default()
                .push((product, k));
        }
        if self.bytes > MOST_BYTES {
            Err(Stop::Spent("a polynomial grows beyond its budget"))
        } else {
            self.budget.has_room(self.bytes)
        }
    }
}

/// With room to grow, for the monomial and for the list that holds it.
fn bytes(monomial: &Monomial) -> usize {
    2 * (size_of::<(Monomial, u8)>() + size_of_val(&monomial[..]))
}
