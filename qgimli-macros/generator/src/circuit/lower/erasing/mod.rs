//! Two circuits for `measured` whose chain through a word takes three layers a bit.
//!
//! Each round puts the state on new wires and erases the old ones by measurement, so neither is a
//! lowering of reversible gates, and the proof of those does not cover it. `check` proves both.
//!
//! Here i counts bits from the least significant, after the rotations. x, y and z are the bits before
//! an SP-box, X, Y and Z those after it, and e is 1 ⊕ y ⊕ z:
//!
//! ```text
//! X[i] = x[i]        ^ z[i-1] ^ y[i-2]·z[i-2]
//! Y[i] = y[i] ^ x[i] ^ z[i-1] ^ x[i-1]·¬z[i-1]
//! Z[i] = z[i] ^ y[i]          ^ x[i-3]·y[i-3]
//! ```

mod forwards;
mod masked;
#[cfg(test)]
mod tests;
mod workspace;

use qgimli_core::{Minimize, Op, Parameters, Wire, textbook};

use crate::Result;
use crate::circuit::interface::Interface;
use crate::permutation::build::{round_constant, round_numbers, swap_layer, swapped_column};
use crate::permutation::design::Erasing;
use crate::permutation::schedule::{self, Purpose};
use workspace::{Column, Workspace};

/// The state starts and ends where `interface` has it, as for the reversible gates.
pub(super) fn lower(
    form: Erasing,
    parameters: &Parameters,
    interface: &mut Interface,
    purpose: Purpose,
) -> Result<Vec<Op>> {
    let (bits, word) = (parameters.state_bits(), parameters.word() as usize);
    let mut workspace = Workspace::new(bits, form.and);
    let mut words = Vec::from_iter(interface.inputs.chunks(word).map(<[Wire]>::to_vec));
    let mut numbers = Vec::from_iter(round_numbers(parameters));
    if parameters.inverse() {
        numbers.reverse();
    }
    for number in numbers {
        words = round(&mut workspace, parameters, number, words);
    }

    interface.add_scratch(form.scratch as usize)?;
    let mut found = words.concat();
    let mut ops = workspace.finish(&mut found, interface.qubits())?;
    let mut sources = vec![0; bits];
    interface.outputs.iter().zip(found).for_each(|(&home, wire)| sources[home as usize] = wire);
    ops.extend(textbook(&swap_layer(&sources)));
    let t_gates_first = parameters.minimize() == Minimize::ToffoliDepth;
    schedule::ops(interface.qubits(), &ops, t_gates_first, purpose)
}

fn round(
    workspace: &mut Workspace,
    parameters: &Parameters,
    number: u32,
    words: Vec<Vec<Wire>>,
) -> Vec<Vec<Wire>> {
    let (x_by, y_by) = parameters.rotations();
    let mut new = words.clone();
    for column in 0..4 {
        // The words after the SP-box: X goes to the last row, and Z to the first, where it is swapped.
        let top = swapped_column(column, number);
        let (before, after) = ([column, 4 + column, 8 + column], [8 + column, 4 + column, top]);
        let constant = if top == 0 { round_constant(parameters, number) } else { 0 };
        if parameters.inverse() {
            let Column([mut x, mut y, z]) =
                masked::sp_box(workspace, &Column(after.map(|w| words[w].clone())), constant);
            x.rotate_left(x_by as usize);
            y.rotate_left(y_by as usize);
            [new[before[0]], new[before[1]], new[before[2]]] = [x, y, z];
        } else {
            let [mut x, mut y, z] = before.map(|w| words[w].clone());
            x.rotate_right(x_by as usize);
            y.rotate_right(y_by as usize);
            [new[after[0]], new[after[1]], new[after[2]]] =
                forwards::sp_box(workspace, &Column([x, y, z]), constant).0;
        }
    }
    new
}
