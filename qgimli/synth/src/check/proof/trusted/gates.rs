//! What each operation does to the sum.

use qgimli_core::{Op, Wire};
use smallvec::{SmallVec, smallvec};

use super::form::{Form, ONE};
use super::routing::without_swaps;
use super::sum::Sum;
use crate::check::proof::budget::{Result, Stop};

/// The controls or wires of a gate, with its condition.
type Factors = SmallVec<[Form; 4]>;

impl Sum<'_> {
    /// Puts a value on a wire, before the circuit starts.
    pub fn load(&mut self, wire: Wire, value: Form) -> Result<()> {
        assert!(self.open().len() == 0 && value.is_closed());
        self.set_wire(wire, value)
    }

    /// Applies the first operation, or the first few if they are one conditional gate as a toolkit
    /// writes it. Returns their number.
    pub fn apply_first(&mut self, ops: &[Op]) -> Result<usize> {
        if ops[0].condition().is_none() {
            return self.apply(ops[0]).map(|()| 1);
        }
        let (gates, read) = without_swaps(ops);
        self.atoms.budget.spend(read)?;
        let Some(gates) = gates else { return self.apply_first_gate(ops) };
        let mut done = 0;
        while done < gates.len() {
            done += self.apply_first_gate(&gates[done..])?;
        }
        Ok(read)
    }

    /// H, CX and H under one condition are a conditional CZ.
    fn apply_first_gate(&mut self, ops: &[Op]) -> Result<usize> {
        if let [first, middle, last, ..] = *ops
            && let (Op::H(wire), Op::Cx(control, target)) =
                (first.unconditional(), middle.unconditional())
            && let Some((bit, value)) = first.condition()
            && (wire, first, first.condition()) == (target, last, middle.condition())
            && let Some(cz) = Op::Cz(control, target).when(bit, value)
        {
            return self.apply(cz).map(|()| 3);
        }
        self.apply(ops[0]).map(|()| 1)
    }

    pub fn apply(&mut self, op: Op) -> Result<()> {
        // A condition is one more control. A bit that nothing has written is 0.
        let condition = op.condition().map(|(bit, value)| {
            &self.bits.get(bit as usize).cloned().unwrap_or_default() ^ &Form::constant(!value)
        });
        self.apply_if(op.unconditional(), condition.as_ref())?;
        self.settle()
    }

    fn apply_if(&mut self, gate: Op, condition: Option<&Form>) -> Result<()> {
        let (wires, count) = gate.wire_array();
        let forms = |count: usize| -> Factors {
            wires[..count]
                .iter()
                .map(|&wire| &self.wires()[wire as usize])
                .chain(condition)
                .cloned()
                .collect()
        };
        match gate {
            Op::X(target) | Op::Cx(_, target) | Op::Ccx(_, _, target) => {
                self.flip(forms(count - 1), target)
            }
            Op::T(_) => self.turn(forms(1), 1),
            Op::S(_) => self.turn(forms(1), 2),
            Op::Z(_) | Op::Cz(..) | Op::Ccz(..) => self.turn(forms(count), 4),
            Op::Sdg(_) => self.turn(forms(1), 6),
            Op::Tdg(_) => self.turn(forms(1), 7),
            // Y is i·XZ, and that factor depends on no input.
            Op::Y(a) => self.around(&[], &[Op::Z(a), Op::X(a)], condition),
            Op::Swap(a, b) => self.around(&[Op::Cx(b, a)], &[Op::Cx(a, b)], condition),
            Op::H(a) if condition.is_some() => {
                self.around(&[Op::S(a), Op::H(a), Op::T(a)], &[Op::X(a)], condition)
            }
            Op::H(a) => self.hadamard(a),
            Op::Measure { wire, bit } => {
                let outcome = self.measure(wire)?;
                self.bits.resize(self.bits.len().max(bit as usize + 1), Form::default());
                self.bits[bit as usize] = outcome;
                Ok(())
            }
            Op::Readout { wire, .. } => self.measure(wire).map(drop),
            Op::Reset(wire) => {
                self.measure(wire).and_then(|_| self.set_wire(wire, Form::default()))
            }
            _ => Err(Stop::Stuck("an operation is unknown to it")),
        }
    }

    /// `outer`, then `inner` under the condition, then `outer` undone.
    fn around(&mut self, outer: &[Op], inner: &[Op], condition: Option<&Form>) -> Result<()> {
        outer.iter().try_for_each(|&gate| self.apply_if(gate, None))?;
        inner.iter().try_for_each(|&gate| self.apply_if(gate, condition))?;
        outer
            .iter()
            .rev()
            .flat_map(|gate| gate.inverse())
            .try_for_each(|gate| self.apply_if(gate, None))
    }

    fn flip(&mut self, mut controls: Factors, target: Wire) -> Result<()> {
        self.name_products(&mut controls, 2)?;
        let old = self.wires()[target as usize].clone();
        let new = match &controls[..] {
            [] => &old ^ &Form::of(ONE),
            [control] => &old ^ control,
            [a, b] if a.is_closed() && b.is_closed() => self.toffoli(Some(&old), a, b)?,
            _ => {
                self.hadamard(target)?;
                controls.push(self.wires()[target as usize].clone());
                self.turn(controls, 4)?;
                return self.hadamard(target);
            }
        };
        self.set_wire(target, new)
    }

    /// `onto ⊕ a·b`. A comparison's products are new, or go onto a wire that is not in use.
    fn toffoli(&mut self, onto: Option<&Form>, a: &Form, b: &Form) -> Result<Form> {
        let names = self.atoms.definitions().len();
        let value = self.atoms.add_product(onto.unwrap_or(&Form::default()), a, b)?;
        if onto.is_some_and(Form::is_zero) || self.atoms.definitions().len() > names {
            self.atoms.budget.hold(a.bytes() + b.bytes())?;
            self.toffolis.push([a.clone(), b.clone()]);
        }
        Ok(value)
    }

    /// Adds k times the product of the factors to the phase. For n factors, 2^(n−1) times their
    /// product is the sum of the XORs of all odd subsets, less that of all even ones.
    fn turn(&mut self, mut factors: Factors, k: u8) -> Result<()> {
        self.name_products(&mut factors, if k % 2 == 1 { 1 } else { 2 })?;
        let halvings = factors.len() as u32 - 1;
        if halvings > k.trailing_zeros() {
            return Err(Stop::Stuck("feedback controls a gate beyond Clifford on a superposition"));
        }
        for subset in 1_u8..1 << factors.len() {
            let members = factors.iter().enumerate().filter(|(n, _)| subset >> n & 1 == 1);
            let xor = members.fold(Form::default(), |xor, (_, form)| &xor ^ form);
            self.add_phase(
                xor,
                if subset.count_ones() % 2 == 1 { k >> halvings } else { 8 - (k >> halvings) },
            )?;
        }
        Ok(())
    }

    /// Multiplies factors without path variables, while there are more than `most`.
    fn name_products(&mut self, factors: &mut Factors, most: usize) -> Result<()> {
        while factors.len() > most {
            factors.sort_by_key(|form| !form.is_closed());
            if !factors[1].is_closed() {
                break;
            }
            let first = factors.remove(0);
            factors[0] = self.toffoli(None, &first, &factors[0])?;
        }
        Ok(())
    }

    fn hadamard(&mut self, wire: Wire) -> Result<()> {
        let old = self.wires()[wire as usize].clone();
        let path = self.new_path(old.clone())?;
        self.turn(smallvec![old, path.clone()], 4)?;
        self.set_wire(wire, path)
    }

    /// Returns the outcome.
    fn measure(&mut self, wire: Wire) -> Result<Form> {
        let form = self.wires()[wire as usize].clone();
        let Some(&variable) = form.paths().last() else {
            let is_harmless = self.atoms.is_free_of_inputs(vec![(&form, 4)])?;
            self.measured.extend(is_harmless.then(|| form.clone()));
            return if is_harmless {
                Ok(form)
            } else {
                Err(Stop::Stuck("a measurement depends on the input"))
            };
        };
        // Whatever the other atoms are, just one value of this variable gives the outcome.
        self.outcomes += 1;
        let outcome = Form::of(self.outcomes);
        self.substitute(variable, &(&form ^ &outcome))?;
        self.measured.push(outcome.clone());
        Ok(outcome)
    }
}
