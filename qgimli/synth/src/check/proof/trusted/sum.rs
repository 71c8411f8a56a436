//! A circuit's state as a sum over paths, and the rules that remove a path variable.
//!
//! For each input and each choice of outcomes, the state is Σ ω^phase |wires⟩ over all values of
//! the path variables, with ω = e^(iπ/4), times a factor that does not depend on the input.

use std::collections::hash_map::Entry;

use qgimli_core::Wire;
use rustc_hash::FxHashMap;

use super::atoms::Atoms;
use super::form::{Atom, Form, ONE, PATHS, Quadratic, merge, odd_ones};
use crate::check::proof::budget::Result;

/// Where a path variable occurs.
#[derive(Default)]
struct Uses {
    wires: Vec<Wire>,
    /// Every form of the phase that holds it, and some that did.
    terms: Vec<Form>,
    /// For the heuristics: what its wire held before the H that made it.
    origin: Form,
}

pub struct Sum<'a> {
    pub atoms: Atoms<'a>,
    wires: Vec<Form>,
    /// Σ k·form, with each form taken as 0 or 1. None is constant or holds the constant.
    /// Those with a path variable come first. They are few and change often, and apart they stay in the cache.
    phase: [FxHashMap<Form, u8>; 2],
    open: FxHashMap<Atom, Uses>,
    /// Path variables that a rule may now remove.
    pending: Vec<Atom>,
    next_path: Atom,
    /// The feedback bits, which depend on nothing but outcomes.
    pub(super) bits: Vec<Form>,
    pub(super) outcomes: Atom,
    /// For the heuristics: the outcome of each measurement and reset.
    pub measured: Vec<Form>,
    /// For the heuristics: forms whose product a gadget seems to have computed.
    pub gadgets: Vec<[Form; 2]>,
    /// For the heuristics: the controls of the Toffolis that may belong to a comparison.
    pub toffolis: Vec<[Form; 2]>,
}

impl<'a> Sum<'a> {
    /// Every wire starts at 0.
    pub fn new(atoms: Atoms<'a>, qubits: usize) -> Self {
        Self {
            atoms,
            wires: vec![Form::default(); qubits],
            phase: Default::default(),
            open: FxHashMap::default(),
            pending: Vec::new(),
            next_path: PATHS,
            bits: Vec::new(),
            outcomes: 0,
            measured: Vec::new(),
            gadgets: Vec::new(),
            toffolis: Vec::new(),
        }
    }

    pub fn wires(&self) -> &[Form] {
        &self.wires
    }

    pub fn phase(&self) -> impl Iterator<Item = (&Form, u8)> {
        self.phase.iter().flatten().map(|(form, &k)| (form, k))
    }

    pub fn open(&self) -> impl ExactSizeIterator<Item = Atom> {
        self.open.keys().copied()
    }

    /// `None` once the variable is removed.
    pub fn wires_with(&self, variable: Atom) -> Option<&[Wire]> {
        self.open.get(&variable).map(|uses| &uses.wires[..])
    }

    /// The terms of the phase that hold an open variable.
    pub fn terms_with(&mut self, variable: Atom) -> Result<Vec<(Form, u8)>> {
        let forms = &mut self.open.get_mut(&variable).expect("the variable is open").terms;
        let bytes = |forms: &[Form]| forms.iter().map(Form::bytes).sum::<usize>();
        self.atoms.budget.spend(bytes(forms) / 8)?;
        self.atoms.budget.release(bytes(forms));
        forms.retain(|form| self.phase[0].contains_key(form));
        forms.sort_unstable();
        forms.dedup();
        self.atoms.budget.hold(bytes(forms))?;
        Ok(forms.iter().map(|form| (form.clone(), self.phase[0][form])).collect())
    }

    pub(super) fn new_path(&mut self, origin: Form) -> Result<Form> {
        self.atoms.budget.hold(origin.bytes())?;
        self.open.insert(self.next_path, Uses { origin, ..Uses::default() });
        self.next_path += 1;
        Ok(Form::of(self.next_path - 1))
    }

    pub(super) fn set_wire(&mut self, wire: Wire, form: Form) -> Result<()> {
        let old = std::mem::replace(&mut self.wires[wire as usize], form);
        let (new, mut steps) = (&self.wires[wire as usize], old.atoms().len());
        merge(old.paths(), new.paths(), |variable| {
            let wires = &mut self.open.get_mut(&variable).expect("the variable is open").wires;
            steps += wires.len();
            match wires.iter().position(|&other| other == wire) {
                Some(place) => _ = wires.swap_remove(place),
                None => wires.push(wire),
            }
            self.pending.extend(wires.is_empty().then_some(variable));
        });
        self.atoms.budget.release(size_of_val(old.atoms()));
        self.atoms.budget.hold(size_of_val(new.atoms()))?;
        self.atoms.budget.spend(steps + new.atoms().len())
    }

    /// Adds k·form, and drops what is constant: 1 ⊕ f is 1 − f.
    pub(super) fn add_phase(&mut self, mut form: Form, mut k: u8) -> Result<()> {
        if form.atoms().first() == Some(&ONE) {
            (form, k) = (&form ^ &Form::of(ONE), (8 - k) % 8);
        }
        if form.is_zero() || k == 0 {
            return Ok(());
        }
        let (budget, bytes) = (&self.atoms.budget, form.bytes());
        budget.spend((1 + form.paths().len()) * (4 + form.atoms().len()))?;
        let entry = self.phase[usize::from(form.is_closed())].entry(form);
        for &variable in entry.key().paths() {
            let uses = self.open.get_mut(&variable).expect("the variable is open");
            self.pending.extend(uses.wires.is_empty().then_some(variable));
            if let Entry::Vacant(_) = entry {
                budget.hold(bytes)?;
                uses.terms.push(entry.key().clone());
            }
        }
        match entry {
            Entry::Vacant(place) => budget.hold(bytes).map(|()| _ = place.insert(k))?,
            Entry::Occupied(term) if term.get() + k == 8 => {
                budget.release(term.remove_entry().0.bytes())
            }
            Entry::Occupied(mut term) => *term.get_mut() = (term.get() + k) % 8,
        }
        Ok(())
    }

    /// XORs `change` into every form that holds the variable. If `change` holds it too, it is gone.
    pub(super) fn substitute(&mut self, variable: Atom, change: &Form) -> Result<()> {
        let terms = self.terms_with(variable)?;
        for (form, _) in &terms {
            self.phase[0].remove(form);
            self.atoms.budget.release(form.bytes());
        }
        for (form, k) in terms {
            self.add_phase(&form ^ change, k)?;
        }
        for wire in self.open[&variable].wires.clone() {
            self.set_wire(wire, &self.wires[wire as usize] ^ change)?;
        }
        if change.paths().contains(&variable) {
            let Uses { terms, origin, .. } = self.open.remove(&variable).unwrap_or_default();
            self.atoms.budget.release(terms.iter().chain([&origin]).map(Form::bytes).sum());
        }
        Ok(())
    }

    /// Renames paths, which leaves the sum as it is: each of `others` is replaced by its XOR with `variable`.
    pub fn combine(&mut self, variable: Atom, others: &[Atom]) -> Result<()> {
        assert!(self.open.contains_key(&variable) && !others.contains(&variable));
        others.iter().try_for_each(|&other| self.substitute(other, &Form::of(variable)))?;
        self.pending.push(variable);
        self.settle()
    }

    /// The k of a form in the phase.
    pub fn weight(&self, form: &Form) -> u8 {
        self.phase[usize::from(form.is_closed())].get(form).copied().unwrap_or(0)
    }

    /// Adds a multiple of a + b − (a ⊕ b) − 2ab, which is 0 as an integer. Long forms then cancel whole,
    /// where their polynomials would be huge.
    pub fn add_zero(&mut self, a: &Form, b: &Form, times: u8) -> Result<()> {
        assert!(a.is_closed() && b.is_closed());
        let product = self.atoms.and(a, b)?;
        for (form, k) in [(a.clone(), 1), (b.clone(), 1), (a ^ b, 7), (product, 6)] {
            self.add_phase(form, k * times % 8)?;
        }
        Ok(())
    }

    /// Removes every path variable that a rule can remove.
    pub(super) fn settle(&mut self) -> Result<()> {
        while !self.pending.is_empty() {
            for variable in std::collections::BTreeSet::from_iter(std::mem::take(&mut self.pending))
            {
                if self.wires_with(variable).is_some_and(<[Wire]>::is_empty) {
                    self.sum_over(variable)?;
                }
            }
        }
        Ok(())
    }

    /// For a variable y on no wire. If y = 1 adds k + 4Q to the phase, the sum over y is the term
    /// for y = 0 times 1 + ω^(k + 4Q).
    fn sum_over(&mut self, variable: Atom) -> Result<()> {
        let Some((k, q)) = self.difference(variable)? else { return Ok(()) };
        let q = self.atoms.name(q)?;
        let gone = Form::of(variable);
        if k == 2 {
            // 1 + i·(−1)^Q is √2·ω^(1 − 2Q).
            self.substitute(variable, &gone)?;
            self.add_phase(q, 6)
        } else if let Some(&solved) = q.paths().last() {
            // 1 + (−1)^Q keeps the paths with Q = 0, and on those `solved` equals `solved ⊕ Q`.
            // There y adds nothing to the phase, so it may take any value.
            let value = self.handy_value(variable, solved, &q);
            self.substitute(variable, &(&gone ^ &value))?;
            self.substitute(solved, &q)
        } else {
            Ok(())
        }
    }

    /// A form without path variables. A gadget stands between the H of `variable` and that of
    /// `solved`, and this value silences the H that meets the greater form. The gadget's mirror image
    /// then leaves the very same terms, negated.
    fn handy_value(&self, variable: Atom, solved: Atom, q: &Form) -> Form {
        let (before, after) = (&self.open[&variable].origin, q ^ &Form::of(solved));
        let silencing = &self.open[&solved].origin ^ &Form::of(variable);
        if silencing.is_closed() && *before < after { silencing } else { Form::default() }
    }

    /// What y = 1 adds to the phase, if that is k + 4Q with k = 0 or 2, and Q can be named.
    fn difference(&mut self, variable: Atom) -> Result<Option<(u8, Quadratic)>> {
        // A term c·(y ⊕ g) grows by c − 2c·g, and 2g is 2Σa − 4Σab modulo 8 over the atoms of g.
        let terms = self.terms_with(variable)?;
        let k = terms.iter().fold(0, |sum, (_, c)| (sum + c) % 8);
        let others = |form: &Form| form ^ &Form::of(variable);
        let mut weights =
            Vec::with_capacity(terms.iter().map(|(form, _)| form.atoms().len()).sum());
        for (form, c) in &terms {
            weights.extend(others(form).atoms().iter().map(|&atom| (atom, *c)));
        }
        weights.sort_unstable();
        let mut linear = Vec::from_iter((k >= 4).then_some(ONE));
        for like in weights.chunk_by(|a, b| a.0 == b.0) {
            match like.iter().fold(0, |sum, (_, c)| (sum + c) % 4) {
                0 => {}
                2 => linear.push(like[0].0),
                _ => return Ok(None),
            }
        }
        if k % 2 == 1 {
            return Ok(None);
        }

        let odd =
            Vec::from_iter(terms.iter().filter(|(_, c)| c % 2 == 1).map(|(form, _)| others(form)));
        self.atoms
            .budget
            .spend_on_pairs(odd.iter().map(|form| form.atoms().len().pow(2) / 2).sum())?;
        let mut pairs = Vec::new();
        for atoms in odd.iter().map(Form::atoms) {
            for (place, &high) in atoms.iter().enumerate() {
                pairs.extend(atoms[..place].iter().map(|&low| [high, low]));
            }
        }
        let pairs = odd_ones(pairs);
        let can_be_named = pairs.last().is_none_or(|&[high, _]| high < PATHS);
        if let ([first, a, b, _], true) = (&odd[..], can_be_named) {
            let factors = [a, b].map(|other| first ^ other);
            self.atoms.budget.hold(factors[0].bytes() + factors[1].bytes())?;
            self.gadgets.push(factors);
        }
        Ok(can_be_named.then(|| (k % 4, Quadratic { pairs, linear: Form::sum(linear) })))
    }
}
