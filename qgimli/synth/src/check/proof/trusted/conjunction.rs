//! The AND of many forms, under the name that the circuit has given it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::atoms::Atoms;
use super::form::Form;
use crate::check::proof::budget::Result;

/// A set of factors, one bit for each.
type Factors = Vec<u64>;

/// Forms that are each the AND of some of the factors.
struct Partial(FxHashMap<Form, Factors>);

/// The AND of the factors. `products` are pairs of forms that the circuit has multiplied, in order.
/// They leave the value as it is, and only decide in which order the factors are multiplied.
pub fn all(atoms: &mut Atoms<'_>, factors: &[Form], products: &[[Form; 2]]) -> Result<Form> {
    let (one, words) = (Form::constant(true), factors.len().div_ceil(64));
    let mut partial = Partial(FxHashMap::default());
    for (n, factor) in factors.iter().enumerate() {
        let mut alone = vec![0; words];
        alone[n / 64] = 1 << (n % 64);
        partial.add(atoms, factor.clone(), alone)?;
    }
    for [a, b] in products {
        // A gadget does not show which two of these it multiplies, nor which it negates.
        let candidates = [a.clone(), b.clone(), a ^ b].map(|form| [&form ^ &one, form]);
        let known = Vec::from_iter(
            candidates.as_flattened().iter().filter(|&form| partial.0.contains_key(form)),
        );
        for (place, &first) in known.iter().enumerate() {
            for &second in &known[..place] {
                let mut both = partial.0[first].clone();
                join(&mut both, &partial.0[second]);
                let product = atoms.and(first, second)?;
                partial.add(atoms, product, both)?;
            }
        }
    }

    // A sign on two wires is no product, so the largest set may need the one that adds most to it.
    let beyond = |covered: &Factors, factors: &Factors| -> u32 {
        factors.iter().zip(covered).map(|(new, old)| (new & !old).count_ones()).sum()
    };
    let (mut product, mut covered) = (one, vec![0; words]);
    let mut sets = Vec::from_iter(partial.0);
    for count in [1, sets.len()] {
        sets.sort_by_cached_key(|(form, factors)| {
            (Reverse(beyond(&covered, factors)), form.clone())
        });
        for (form, factors) in sets.iter().take(count) {
            if beyond(&covered, factors) > 0 {
                join(&mut covered, factors);
                product = atoms.and(&product, form)?;
            }
        }
    }
    Ok(product)
}

impl Partial {
    /// A form that is the AND of two sets is that of their union too.
    fn add(&mut self, atoms: &Atoms<'_>, form: Form, factors: Factors) -> Result<()> {
        atoms.budget.spend(factors.len())?;
        if let Some(known) = self.0.get_mut(&form) {
            join(known, &factors);
            return Ok(());
        }
        atoms.budget.hold(form.bytes() + size_of_val(&factors[..]))?;
        self.0.insert(form, factors);
        Ok(())
    }
}

fn join(set: &mut Factors, more: &Factors) {
    set.iter_mut().zip(more).for_each(|(old, new)| *old |= new);
}
