//! The SP-box's T-function and its bits as circuits of their own.

use qgimli_core::export::Role;
use qgimli_core::{Basis, Gate, Parameters, Wire};

use crate::{Error, Permutation, Result, Reversible};
use qgimli_generator::circuit::tuning::Tuning;
use qgimli_generator::permutation::design::{self, Treatment};
use qgimli_generator::permutation::step::{self, Step};

/// In both pieces, wire `word * n + k` is bit `k` of x, y or z (`n` = 0, 1, 2) after the
/// rotations, with `k` = 0 the most significant bit. Output bit `word * n + k` is its updated
/// value. `inverse` and `swaps` play no part.
impl Reversible {
    /// One bit or all, in the gate order that [`Self::gimli`] has for `basis`.
    pub(crate) fn piece(parameters: &Parameters, basis: Basis, k: Option<usize>) -> Result<Self> {
        let word = parameters.word() as usize;
        if let Some(k) = k.filter(|&k| k >= word) {
            return Err(Error::input("bit", format!("is {k}, but must be from 0 to {}", word - 1)));
        }
        let permutation = Permutation::for_basis(parameters, basis)?;
        if let Treatment::Replaced(_) = permutation.recipe.treatment {
            let problem = "is cut from reversible gates, but with this \
                --minimize and --scratch the circuit is no lowering of any";
            return Err(Error::input("piece", problem));
        }
        let sp_box = design::sp_box(parameters, permutation.recipe);

        let mut piece = Self::new(3 * word)?;
        piece.tuning = Tuning { is_backwards: false, ..Self::from(permutation).tuning };
        let scratch = piece.add_ancillas(sp_box.wires - 3 * word)?.split_off(sp_box.fresh_wires());
        let mut written = Vec::new();
        for input in (0..3 * word).filter(|input| k.is_none_or(|k| input % word == k)) {
            let output = sp_box.outputs[input];
            piece.interface.after[input] = Role::Dirty;
            piece.interface.outputs[input] = output;
            written.extend([input as Wire, output]);
        }
        let steps = match k {
            Some(k) if sp_box.bit_starts.len() > word => {
                sp_box.steps[sp_box.bit_starts[k]..sp_box.bit_starts[k + 1]].to_vec()
            }
            // Where an SP-box is not written bit by bit, a bit's gates are those that write it.
            Some(_) => {
                let writing = |wires: &[Wire]| -> Vec<Step> {
                    sp_box
                        .steps
                        .iter()
                        .copied()
                        .filter(|step| wires.contains(&step.target()))
                        .collect()
                };
                let read = writing(&written).into_iter().flat_map(|step| step.gate.wires());
                writing(
                    &read.filter(|wire| scratch.contains(wire)).chain(written).collect::<Vec<_>>(),
                )
            }
            None => sp_box.steps.clone(),
        };
        // On its own, a piece must also complement its bits, and restore them.
        let is_used = |wire: usize| {
            steps.iter().any(|step| step.gate.wires().any(|used| usize::from(used) == wire))
        };
        let mut values = vec![false; sp_box.wires];
        for (wire, &is_complemented) in sp_box.complemented.iter().flatten().enumerate() {
            values[wire] = is_complemented && is_used(wire);
        }
        let nots = |values: &[bool]| -> Vec<Step> {
            (0..)
                .zip(values)
                .filter(|&(_, &value)| value)
                .map(|(target, _)| Gate::X { target }.into())
                .collect()
        };
        let before = nots(&values);
        step::run(&steps, &mut values);
        let steps = [before, steps, nots(&values)].concat();

        for step in &steps {
            piece.interface.after[step.target() as usize] = Role::Dirty;
        }
        scratch.iter().for_each(|&wire| piece.interface.after[wire as usize] = Role::Clean);
        piece.steps = steps;
        Ok(piece)
    }
}
