//! After another tool has rewritten the Clifford gates, often no path variable can be removed, but
//! a combination of several can. Gaussian elimination finds those.

use rustc_hash::FxHashMap;

use crate::check::proof::budget::Result;
use crate::check::proof::trusted::form::{Atom, Form, ONE, merge, odd_ones};
use crate::check::proof::trusted::sum::Sum;

/// What keeps a variable from being removed: a wire, an atom, or a pair of atoms. The obstacles of
/// a combination are those that an odd number of its members have.
type Obstacle = [Atom; 2];

pub fn remove_combinations(sum: &mut Sum<'_>) -> Result<()> {
    loop {
        let before = sum.open().len();
        for members in unobstructed(sum)? {
            // Removing one combination may have changed the next.
            let members = members.atoms();
            if members.iter().all(|&variable| sum.wires_with(variable).is_some()) {
                let all = members
                    .iter()
                    .map(|&variable| obstacles(sum, variable))
                    .collect::<Result<Vec<_>>>()?;
                if let (true, Some((&newest, others))) =
                    (odd_ones(all.concat()).is_empty(), members.split_last())
                {
                    sum.combine(newest, others)?;
                }
            }
        }
        if sum.open().len() == before {
            return Ok(());
        }
    }
}

fn unobstructed(sum: &mut Sum<'_>) -> Result<Vec<Form>> {
    let mut variables = Vec::from_iter(sum.open());
    variables.sort_unstable();
    let mut pivots: FxHashMap<Obstacle, (Vec<Obstacle>, Form)> = FxHashMap::default();
    let (mut found, mut held) = (Vec::new(), 0);
    for variable in variables {
        let (mut column, mut members) = (obstacles(sum, variable)?, Form::of(variable));
        while let Some((other, others)) = column.last().and_then(|last| pivots.get(last)) {
            sum.atoms.budget.spend(column.len() + other.len() + others.atoms().len())?;
            let mut reduced = Vec::new();
            merge(&column, other, |obstacle| reduced.push(obstacle));
            (column, members) = (reduced, &members ^ others);
        }
        held += column.len() + members.atoms().len();
        sum.atoms.budget.has_room(16 * held)?;
        match column.last() {
            Some(&last) => _ = pivots.insert(last, (column, members)),
            None => found.push(members),
        }
    }
    Ok(found)
}

fn obstacles(sum: &mut Sum<'_>, variable: Atom) -> Result<Vec<Obstacle>> {
    let mut all = Vec::from_iter(
        sum.wires_with(variable).into_iter().flatten().map(|&wire| [Atom::MAX, wire.into()]),
    );
    for (form, _) in sum.terms_with(variable)?.iter().filter(|(_, k)| k % 2 == 1) {
        let atoms = form.atoms();
        sum.atoms.budget.spend_on_pairs(atoms.len() * form.paths().len())?;
        all.extend(atoms.iter().map(|&atom| [atom, ONE]));
        for place in atoms.len() - form.paths().len()..atoms.len() {
            all.extend(atoms[..place].iter().map(|&low| [atoms[place], low]));
        }
    }
    Ok(odd_ones(all))
}
