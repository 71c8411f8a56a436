//! A cheap Toffoli leaves a phase on its controls and their product, which a later gate removes.
//!
//! Together they leave multiples of a + b − (a ⊕ b) − 2ab, where a and b are the controls or their
//! negations. Gaussian elimination finds the multiples that make the phase's weights even, and then
//! those that make them 4. Such terms are linear, and cost the exact test little.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::check::proof::budget::Result;
use crate::check::proof::trusted::form::{Form, ONE};
use crate::check::proof::trusted::sum::Sum;

/// Whether each control is negated.
type Negations = [bool; 2];

const PLAIN: Negations = [false; 2];
const EACH: [[Negations; 1]; 4] = [[PLAIN], [[false, true]], [[true, false]], [[true, true]]];

/// A sum of identities on the controls of one gadget, and the forms whose weights it changes.
struct Zero<'a> {
    controls: &'a [Form; 2],
    identities: &'static [Negations],
    forms: [Form; 3],
}

impl Zero<'_> {
    fn add(&self, sum: &mut Sum<'_>, times: u8) -> Result<()> {
        for negations in self.identities {
            let [a, b] = [0, 1].map(|n| &self.controls[n] ^ &Form::constant(negations[n]));
            sum.add_zero(&a, &b, times)?;
        }
        Ok(())
    }
}

pub fn cancel_stray_phases(sum: &mut Sum<'_>) -> Result<()> {
    let is_done = |sum: &Sum<'_>| sum.phase().all(|(_, k)| k == 4);
    if is_done(sum) {
        return Ok(());
    }
    let gadgets = distinct_gadgets(sum);
    let zeros = gadgets.iter().map(|(controls @ [a, b], _)| {
        let p = without_constant(sum.atoms.and(a, b)?);
        // Most often the phase shows which of the four products the gadget has computed.
        let is_product = |&&[[not_a, not_b]]: &&[Negations; 1]| {
            let terms = [(a, not_b), (b, not_a)].into_iter().filter(|&(_, is_in)| is_in);
            sum.weight(&terms.fold(p.clone(), |p, (term, _)| &p ^ term)) % 4 == 2
        };
        let identities = EACH.iter().find(is_product).unwrap_or(&EACH[0]);
        Ok(Zero { controls, identities, forms: [a.clone(), b.clone(), a ^ b] })
    });
    let zeros = zeros.collect::<Result<Vec<_>>>()?;
    let system = System::new(sum, &zeros)?;
    // Where the weights leave a choice, a wrong one leaves a cubic phase. A gadget's phase most likely stays
    // unless a second gadget has undone it.
    for &place in &system.dependent {
        let (_, is_odd) = gadgets[place];
        if is_odd {
            zeros[place].add(sum, 1)?;
        }
    }
    system.clear(sum, 1, 1)?;
    system.clear(sum, 2, 2)?;
    if is_done(sum) {
        return Ok(());
    }

    let mut zeros = Vec::new();
    for (controls @ [a, b], _) in &gadgets {
        let p = without_constant(sum.atoms.and(a, b)?);
        let (with_a, with_b) = (&p ^ a, &p ^ b);
        let zero = |identities, forms| Zero { controls, identities, forms };
        zeros.extend([
            zero(&[PLAIN; 2], [a.clone(), b.clone(), a ^ b]),
            zero(&[[false, true], [true, true]], [b.clone(), &with_a ^ b, with_a.clone()]),
            zero(&[PLAIN, [false, true]], [a.clone(), p.clone(), with_a]),
            zero(&[PLAIN, [true, false]], [b.clone(), p, with_b]),
        ]);
    }
    System::new(sum, &zeros)?.clear(sum, 2, 1)
}

/// Each with whether it has run an odd number of times. A gadget does not show which two of a, b and a ⊕ b
/// are its controls, so the least are taken.
fn distinct_gadgets(sum: &Sum<'_>) -> Vec<([Form; 2], bool)> {
    let least_two = |[a, b]: &[Form; 2]| {
        let mut forms = [a.clone(), b.clone(), a ^ b];
        forms.sort_unstable();
        let [a, b, _] = forms;
        [a, b]
    };
    let closed = sum.gadgets.iter().filter(|controls| controls.iter().all(Form::is_closed));
    let mut gadgets = Vec::from_iter(closed.map(least_two));
    gadgets.sort_unstable();
    gadgets.chunk_by(PartialEq::eq).map(|run| (run[0].clone(), run.len() % 2 == 1)).collect()
}

fn without_constant(form: Form) -> Form {
    &form ^ &Form::constant(form.atoms().first() == Some(&ONE))
}

/// Which zeros add up to which forms, in echelon form. A `Form` serves as a set of numbers here.
struct System<'a> {
    zeros: &'a [Zero<'a>],
    /// The rarest come last. Solving for those first keeps the rows short.
    forms: Vec<&'a Form>,
    /// By its last form: the places of some forms, and those of the zeros that add up to them.
    rows: Vec<Option<[Form; 2]>>,
    /// The places of the zeros whose forms are a sum of earlier zeros' forms.
    dependent: Vec<usize>,
}

impl<'a> System<'a> {
    fn new(sum: &Sum<'_>, zeros: &'a [Zero<'a>]) -> Result<Self> {
        let mut uses: FxHashMap<&Form, u32> = FxHashMap::default();
        uses.reserve(3 * zeros.len());
        zeros
            .iter()
            .flat_map(|zero| &zero.forms)
            .for_each(|form| *uses.entry(form).or_default() += 1);
        uses.remove(&Form::default());
        let mut counted = Vec::from_iter(uses.iter_mut());
        counted.sort_unstable_by_key(|(_, uses)| Reverse(**uses));
        let mut forms = Vec::new();
        for (&form, place) in counted {
            *place = forms.len() as u32;
            forms.push(form);
        }
        let places = uses;

        let mut rows: Vec<Option<[Form; 2]>> = vec![None; forms.len()];
        let mut dependent = Vec::new();
        let mut bytes = 0;
        for (zero, place) in zeros.iter().zip(0..) {
            let toggled = zero.forms.iter().filter_map(|form| places.get(form).copied());
            let (mut row, mut members) = (Form::sum(toggled.collect()), Form::of(place));
            loop {
                let Some(&last) = row.atoms().last() else {
                    dependent.push(place as usize);
                    break;
                };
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
        Ok(Self { zeros, forms, rows, dependent })
    }

    /// Clears one binary digit of the weights. So many `times` a zero toggles it in those of its forms.
    fn clear(&self, sum: &mut Sum<'_>, digit: u8, times: u8) -> Result<()> {
        let mut is_toggled = vec![false; self.forms.len()];
        let mut is_needed = vec![false; self.zeros.len()];
        for (last, row) in self.rows.iter().enumerate().rev() {
            let Some([row, members]) = row else { continue };
            if is_toggled[last] != (sum.weight(self.forms[last]) & digit != 0) {
                row.atoms().iter().for_each(|&place| is_toggled[place as usize] ^= true);
                members.atoms().iter().for_each(|&place| is_needed[place as usize] ^= true);
            }
        }
        for (zero, _) in self.zeros.iter().zip(is_needed).filter(|&(_, is_needed)| is_needed) {
            zero.add(sum, times)?;
        }
        Ok(())
    }
}
