//! A cheap Toffoli leaves a phase on its controls and their product, which a later gate removes.
//!
//! Together they leave multiples of a + b − (a ⊕ b) − 2ab, where a and b are the controls or their
//! negations. Gaussian elimination finds the multiples that make the phase's weights even, and then
//! those that make them 4. Such terms are linear, and cost the exact test little.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::proof::budget::Result;
use crate::check::proof::trusted::form::{Form, ONE};
use crate::check::proof::trusted::sum::Sum;

/// Whether each control is negated.
type Negations = [bool; 2];

const PLAIN: Negations = [false; 2];

/// A sum of identities on the controls of one gadget, and the forms whose weights it changes.
struct Zero<'a> {
    controls: &'a [Form; 2],
    identities: &'static [Negations],
    forms: [Form; 3],
}

pub fn cancel_stray_phases(sum: &mut Sum<'_>) -> Result<()> {
    let is_done = |sum: &Sum<'_>| sum.phase().all(|(_, k)| k == 4);
    if is_done(sum) {
        return Ok(());
    }
    let gadgets = distinct_gadgets(sum);
    let on_controls = |identities| {
        gadgets.iter().map(move |controls @ [a, b]| Zero {
            controls,
            identities,
            forms: [a.clone(), b.clone(), a ^ b],
        })
    };
    cancel(sum, 1, on_controls(&[PLAIN]).collect())?;

    let mut zeros = Vec::from_iter(on_controls(&[PLAIN; 2]));
    for controls @ [a, b] in &gadgets {
        let p = without_constant(sum.atoms.and(a, b)?);
        let (with_a, with_b) = (&p ^ a, &p ^ b);
        let zero = |identities, forms| Zero { controls, identities, forms };
        zeros.extend([
            zero(&[[false, true], [true, true]], [b.clone(), &with_a ^ b, with_a.clone()]),
            zero(&[PLAIN, [false, true]], [a.clone(), p.clone(), with_a]),
            zero(&[PLAIN, [true, false]], [b.clone(), p, with_b]),
        ]);
    }
    cancel(sum, 2, zeros)
}

/// A gadget does not show which two of a, b and a ⊕ b are its controls, so the least are taken.
fn distinct_gadgets(sum: &Sum<'_>) -> Vec<[Form; 2]> {
    let least_two = |[a, b]: &[Form; 2]| {
        let mut forms = [a.clone(), b.clone(), a ^ b];
        forms.sort_unstable();
        let [a, b, _] = forms;
        [a, b]
    };
    let closed = sum.gadgets.iter().filter(|controls| controls.iter().all(Form::is_closed));
    let mut seen = FxHashSet::default();
    closed.map(least_two).filter(|controls| seen.insert(controls.clone())).collect()
}

fn without_constant(form: Form) -> Form {
    &form ^ &Form::constant(form.atoms().first() == Some(&ONE))
}

/// Each of `zeros` toggles the binary digit `digit` in the weights of its forms. Adds those that clear it.
fn cancel(sum: &mut Sum<'_>, digit: u8, zeros: Vec<Zero<'_>>) -> Result<()> {
    let mut uses: FxHashMap<&Form, u32> = FxHashMap::default();
    zeros.iter().flat_map(|zero| &zero.forms).for_each(|form| *uses.entry(form).or_default() += 1);
    uses.remove(&Form::default());
    // The rarest forms get the highest numbers. Solving for those first keeps the rows short.
    let mut forms = Vec::from_iter(uses);
    forms.sort_unstable_by_key(|&(_, uses)| Reverse(uses));
    let numbers: FxHashMap<&Form, u32> = forms.iter().map(|&(form, _)| form).zip(0..).collect();

    // A `Form` serves as a set of numbers: those of forms, and those of the zeros that add up to them.
    let mut rows: Vec<Option<[Form; 2]>> = vec![None; forms.len()];
    let mut bytes = 0;
    for (zero, place) in zeros.iter().zip(0..) {
        let toggled = zero.forms.iter().filter_map(|form| numbers.get(form).copied());
        let (mut row, mut members) = (Form::sum(toggled.collect()), Form::of(place));
        while let Some(&last) = row.atoms().last() {
            let Some([other, others]) = &rows[last as usize] else {
                bytes += row.bytes() + members.bytes();
                rows[last as usize] = Some([row, members]);
                break;
            };
            sum.atoms.budget.spend(other.atoms().len() + others.atoms().len())?;
            (row, members) = (&row ^ other, &members ^ others);
        }
        sum.atoms.budget.has_room(bytes)?;
    }

    let mut wanted = Vec::from_iter(forms.iter().map(|(form, _)| sum.weight(form) & digit != 0));
    let mut is_needed = vec![false; zeros.len()];
    for (last, row) in rows.iter().enumerate().rev() {
        if let (true, Some([row, members])) = (wanted[last], row) {
            row.atoms().iter().for_each(|&number| wanted[number as usize] ^= true);
            members.atoms().iter().for_each(|&place| is_needed[place as usize] ^= true);
        }
    }
    for (zero, _) in zeros.iter().zip(is_needed).filter(|&(_, is_needed)| is_needed) {
        for negations in zero.identities {
            let [a, b] = [0, 1].map(|n| &zero.controls[n] ^ &Form::constant(negations[n]));
            sum.add_zero(&a, &b)?;
        }
    }
    Ok(())
}
