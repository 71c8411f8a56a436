//! Takes a circuit through the sum.

use std::cmp::Reverse;

use qgimli_core::Op;
use rustc_hash::FxHashMap;

use super::combine::remove_combinations;
use crate::check::proof::budget::{Result, Stop};
use crate::check::proof::trusted::form::{Atom, Form, NAMED, PATHS};
use crate::check::proof::trusted::sum::Sum;

/// On one wire, of those that the definition did not name. After a fault, forms can grow without end.
const MOST_OWN_ATOMS: usize = 48;

/// Applies the operations, and removes as many path variables as it can.
pub fn run(sum: &mut Sum<'_>, ops: &[Op]) -> Result<()> {
    let (mut patience, most) = (16, 4_096 + 4 * sum.wires().len());
    let first_own = NAMED + sum.atoms.definitions().len() as Atom;
    let mut done = 0;
    while let Some(op) = ops.get(done) {
        if done % (1 << 14) < 3 {
            sum.atoms.budget.observer.progress(done as u64, ops.len() as u64);
        }
        done += sum.apply_first(&ops[done..])?;
        let atoms = op.wires().last().map_or(&[][..], |wire| sum.wires()[wire as usize].atoms());
        let own = || atoms.iter().filter(|atom| (first_own..PATHS).contains(atom)).count();
        if atoms.len() > MOST_OWN_ATOMS && own() > MOST_OWN_ATOMS {
            return Err(Stop::Stuck("the circuit's values stray from the definition's"));
        }
        if sum.open().len() > patience {
            remove_combinations(sum)?;
            patience = 16 + sum.open().len() * 3 / 2;
            if sum.open().len() > most {
                return Err(Stop::Stuck("a superposition does not resolve"));
            }
        }
    }
    remove_combinations(sum)?;
    cancel_stray_phases(sum)
}

/// A cheap Toffoli leaves a phase on its controls and their product, which a later gate removes.
fn cancel_stray_phases(sum: &mut Sum<'_>) -> Result<()> {
    let gadgets = std::mem::take(&mut sum.gadgets);
    if sum.phase().next().is_none() {
        return Ok(());
    }
    let gadgets = gadgets.into_iter().filter(|factors| factors.iter().all(Form::is_closed));
    let mut triples = Vec::from_iter(gadgets.map(|[a, b]| [&a ^ &b, a, b]));
    triples.iter_mut().for_each(|triple| triple.sort_unstable());
    triples.sort_unstable();
    triples.dedup();
    let mut uses: FxHashMap<&Form, usize> = FxHashMap::default();
    triples.as_flattened().iter().for_each(|form| *uses.entry(form).or_default() += 1);
    // A gadget's turn comes once one of its three forms belongs to no other that is still waiting.
    let mut waiting = Vec::from_iter(triples.iter().map(|triple| triple.each_ref()));
    while !waiting.is_empty() {
        sum.atoms.budget.spend(waiting.len())?;
        let rarity = |triple: &[&Form; 3]| triple.iter().map(|&form| uses[form]).min();
        let least = waiting.iter().map(rarity).min();
        for mut triple in
            Vec::from_iter(waiting.extract_if(.., |triple| Some(rarity(triple)) == least))
        {
            triple.sort_by_key(|&form| (uses[form], Reverse(form.atoms().len())));
            sum.rewrite(triple[1], triple[2])?;
            triple.iter().for_each(|&form| *uses.entry(form).or_default() -= 1);
        }
    }
    Ok(())
}
