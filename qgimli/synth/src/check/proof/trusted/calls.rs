//! A builder's calls on symbolic bits, with Gimli by its definition. It shares no code with the finishers.

use qgimli_core::{Gate, Parameters};

use super::atoms::Atoms;
use super::definition::{directed_round, permutation};
use super::form::Form;
use crate::check::proof::budget::Result;
use crate::program::calls::{Call, Cell, Construction, PlacedCircuit};

/// f(x). After `require` it goes on from the bits that must match, which changes no match.
pub fn image(atoms: &mut Atoms<'_>, construction: &Construction, x: &[Form]) -> Result<Vec<Form>> {
    let Construction { calls, outputs, .. } = construction;
    let mut cells = vec![Form::default(); calls.cells];
    let get = |cells: &[Form], places: &[Cell]| {
        Vec::from_iter(places.iter().map(|&cell| cells[cell].clone()))
    };
    let set = |cells: &mut [Form], places: &[Cell], values: Vec<Form>| {
        places.iter().zip(values).for_each(|(&cell, value)| cells[cell] = value);
    };
    set(&mut cells, &calls.inputs, x.to_vec());
    for call in &calls.list {
        match call {
            Call::Input(_) | Call::Zeros(_) => {}
            Call::Flip(targets) => {
                targets.iter().for_each(|&cell| cells[cell] = &cells[cell] ^ &Form::constant(true))
            }
            Call::Xor(pairs) => {
                for &[target, source] in pairs {
                    atoms.budget.spend(cells[source].atoms().len())?;
                    cells[target] = &cells[target] ^ &cells[source];
                }
            }
            Call::Toffoli(triples) => {
                for &[target, a, c] in triples {
                    cells[target] = atoms.add_product(&cells[target], &cells[a], &cells[c])?;
                }
            }
            Call::Gimli { state, variant, control } => {
                let new = match control {
                    Some(control) => {
                        controlled(atoms, variant, &cells[*control], &get(&cells, state))?
                    }
                    None => permutation(atoms, variant, get(&cells, state))?,
                };
                set(&mut cells, state, new);
            }
            Call::Place { part, inputs, outputs } => {
                let new = through(atoms, part, get(&cells, inputs))?;
                set(&mut cells, outputs, new);
            }
            Call::Require { new, expected, .. } => {
                set(&mut cells, new, expected.iter().copied().map(Form::constant).collect())
            }
        }
    }
    Ok(get(&cells, outputs))
}

/// With G for the permutation, the state s becomes ¬c·s ⊕ c·G(s), and c·G(s) is G(c·s) ⊕ ¬c·G(0).
fn controlled(
    atoms: &mut Atoms<'_>,
    variant: &Parameters,
    c: &Form,
    state: &[Form],
) -> Result<Vec<Form>> {
    let moved = state.iter().map(|bit| atoms.and(c, bit)).collect::<Result<Vec<_>>>()?;
    let not_c = c ^ &Form::constant(true);
    let (mut of_moved, mut of_zero) = (moved.clone(), vec![Form::default(); state.len()]);
    // Where c is 0, the two are the same after every round.
    let learn = |atoms: &mut Atoms<'_>, of_moved: &[Form], of_zero: &[Form]| {
        of_moved.iter().zip(of_zero).try_for_each(|(a, b)| atoms.learn_zero(&not_c, &(a ^ b)))
    };
    learn(atoms, &of_moved, &of_zero)?;
    for step in 0..variant.rounds() as usize {
        of_moved = directed_round(atoms, variant, step, &of_moved)?;
        of_zero = directed_round(atoms, variant, step, &of_zero)?;
        learn(atoms, &of_moved, &of_zero)?;
    }
    let new = |n: usize| {
        atoms.add_product(&(&(&state[n] ^ &moved[n]) ^ &of_moved[n]), &not_c, &of_zero[n])
    };
    (0..state.len()).map(new).collect()
}

/// A placed circuit means what its gates do.
fn through(atoms: &mut Atoms<'_>, part: &PlacedCircuit, inputs: Vec<Form>) -> Result<Vec<Form>> {
    let mut wires = vec![Form::default(); part.qubits];
    part.inputs.iter().zip(inputs).for_each(|(&wire, value)| wires[wire as usize] = value);
    let one = Form::constant(true);
    for step in &part.steps {
        let (target, [a, b]) = match step.gate {
            Gate::X { target } => (target, [&one; 2]),
            Gate::Cx { control, target } => (target, [&wires[control as usize], &one]),
            Gate::Ccx { controls, target } => (target, controls.map(|wire| &wires[wire as usize])),
            Gate::Swap(a, b) => {
                wires.swap(a as usize, b as usize);
                continue;
            }
        };
        wires[target as usize] = atoms.add_product(&wires[target as usize], a, b)?;
    }
    Ok(part.outputs.iter().map(|&wire| wires[wire as usize].clone()).collect())
}
