//! Which calls reach which outputs, so that an oracle can be cut short.

use qgimli_core::Parameters;
use qgimli_generator::permutation::arguments::designed_as;

use crate::program::calls::{Call, Calls, Cell, Construction, Finish};
use crate::{Error, Result};

/// For a call or a cell that reaches no output.
const NEVER: usize = usize::MAX;

impl Calls {
    /// For each call, the first of `outputs` that it can change.
    pub(crate) fn first_reached(&self, outputs: &[Cell]) -> Vec<usize> {
        let mut of_cell = vec![NEVER; self.cells];
        outputs.iter().enumerate().rev().for_each(|(bit, &cell)| of_cell[cell] = bit);
        let mut of_call = vec![NEVER; self.list.len()];
        for (call, first) in self.list.iter().zip(&mut of_call).rev() {
            let written = match call {
                Call::Input(_) => &self.inputs[..0],
                Call::Zeros(cells) | Call::Flip(cells) => cells,
                Call::Xor(pairs) => &Vec::from_iter(pairs.iter().map(|pair| pair[0])),
                Call::Toffoli(triples) => &Vec::from_iter(triples.iter().map(|triple| triple[0])),
                Call::Gimli { state: cells, .. }
                | Call::Place { outputs: cells, .. }
                | Call::Require { new: cells, .. } => cells,
            };
            *first = written.iter().map(|&cell| of_cell[cell]).min().unwrap_or(NEVER);
            call.cells().into_iter().for_each(|cell| of_cell[cell] = of_cell[cell].min(*first));
        }
        of_call
    }

    /// Without the calls that cannot change `outputs`. They keep their cells.
    pub(crate) fn reaching(&self, outputs: &[Cell]) -> Self {
        let calls = self.list.iter().zip(self.first_reached(outputs));
        let list =
            calls.filter(|&(_, first)| first != NEVER).map(|(call, _)| call.clone()).collect();
        Self { list, inputs: self.inputs.clone(), ..*self }
    }

    pub(crate) fn variants(&self) -> impl Iterator<Item = &Parameters> {
        self.list.iter().filter_map(|call| match call {
            Call::Gimli { variant, .. } => Some(variant),
            _ => None,
        })
    }

    /// The same functions in the design of `other`.
    pub(crate) fn designed_as(&self, other: &Parameters) -> Result<Self> {
        let mut calls = Self { parameters: designed_as(&self.parameters, other), ..self.clone() };
        for call in &mut calls.list {
            if let Call::Gimli { variant, .. } = call {
                *variant = designed_as(variant, other);
                check_direction(variant)?;
            }
        }
        Ok(calls)
    }
}

pub(super) fn check_direction(variant: &Parameters) -> Result<()> {
    if variant.inverse() && variant.block().is_some() {
        let problem = "needs the design paper or compact: \
            shallow runs backwards only on what its own forward run has left";
        return Err(Error::input("inverse", problem));
    }
    Ok(())
}

impl Construction {
    /// An oracle that compares only the output bits at `positions`.
    pub(crate) fn comparing(&self, positions: &[usize]) -> Self {
        let mut finish = self.finish.clone();
        if let Finish::Oracle { expected, .. } = &mut finish {
            *expected = positions.iter().map(|&bit| expected[bit]).collect();
        }
        let outputs = positions.iter().map(|&bit| self.outputs[bit]).collect();
        Self { calls: self.calls.clone(), outputs, finish }
    }

    /// After `require`, the gates go on from constants. That is right only in an oracle that compares them.
    pub(crate) fn meets_its_requirements(&self) -> bool {
        let mut compared = vec![None; self.calls.cells];
        if let Finish::Oracle { expected, .. } = &self.finish {
            self.outputs.iter().zip(expected).for_each(|(&cell, &bit)| compared[cell] = Some(bit));
        }
        self.calls.reaching(&self.outputs).list.iter().all(|call| match call {
            Call::Require { old, expected, .. } => {
                old.iter().zip(expected).all(|(&cell, &bit)| compared[cell] == Some(bit))
            }
            _ => true,
        })
    }
}
