//! Takes a circuit through the sum.

use qgimli_core::Op;

use super::combine::remove_combinations;
use super::phases::cancel_stray_phases;
use crate::check::proof::budget::{Result, Stop};
use crate::check::proof::trusted::exhaustive::MOST_EVALUATIONS;
use crate::check::proof::trusted::form::{Atom, NAMED, PATHS};
use crate::check::proof::trusted::sum::Sum;

/// On one wire, of those that the definition did not name. After a fault, forms can grow without end.
const MOST_OWN_ATOMS: usize = 48;

/// Applies the operations, and removes as many path variables as it can.
pub fn run(sum: &mut Sum<'_>, ops: &[Op]) -> Result<()> {
    let (mut patience, most) = (16, 4_096 + 4 * sum.wires().len());
    let first_own = NAMED + sum.atoms.definitions().len() as Atom;
    // With few inputs, equal values often get different names, and all inputs can be tried in the end.
    let has_few_inputs = sum.atoms.input_count() <= MOST_EVALUATIONS.ilog2() as usize;
    let most_own = MOST_OWN_ATOMS * if has_few_inputs { 8 } else { 1 };
    let mut done = 0;
    while let Some(op) = ops.get(done) {
        if done % (1 << 14) < 3 {
            sum.atoms.budget.observer.progress(done as u64, ops.len() as u64);
        }
        done += sum.apply_first(&ops[done..])?;
        let atoms = op.wires().last().map_or(&[][..], |wire| sum.wires()[wire as usize].atoms());
        let own = || atoms.iter().filter(|atom| (first_own..PATHS).contains(atom)).count();
        if atoms.len() > most_own && own() > most_own {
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
