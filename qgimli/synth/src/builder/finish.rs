//! Turns calls into a circuit. Only here are a call's direction, mirror image and basis all known.

use std::sync::Arc;

use qgimli_core::export::Kind;

use super::flatten::{Plan, flatten};
use super::flattener::Flat;
use super::{Builder, Handle, Permutations, Usage, splice};
use crate::builder::reversible::check_length;
use crate::program::about::{About, Marks};
use crate::program::calls::{Call, Construction, Finish};
use crate::{Basis, Error, Parameters, Program, Result, Reversible};
use qgimli_generator::permutation::check_scratch;

/// Lowering them and their mirror image then takes less than 4 GB.
const MOST_MIRRORED_TOFFOLIS: usize = 1_400_000;

/// The finishers leave the builder as it is, so one list of calls can give several circuits.
/// [`Program::inputs`] and [`Program::outputs`] name the wires, and the inputs are the first.
impl Builder {
    /// The circuit that computes `outputs` in place. Other wires may end dirty. Each call of Gimli
    /// is the very circuit that its design has in this basis.
    pub fn circuit(&self, outputs: &[Handle]) -> Result<Program> {
        self.finished(outputs, Finish::Circuit { is_undone: false })
    }

    /// The circuit that maps x, y to x, y ⊕ f(x), where f gives `outputs`. Its inputs and outputs are
    /// x and then y, and all other wires end at 0.
    pub fn query(&self, outputs: &[Handle]) -> Result<Program> {
        self.finished(outputs, Finish::Query)
    }

    /// The oracle that flips its last wire where `outputs` hold `expected`. It keeps its inputs, and
    /// all other wires end at 0.
    pub fn oracle(&self, outputs: &[Handle], expected: &[bool]) -> Result<Program> {
        self.marking(outputs, expected, false)
    }

    /// [`Self::oracle`] with the sign −1 in place of the flag.
    pub fn phase_oracle(&self, outputs: &[Handle], expected: &[bool]) -> Result<Program> {
        self.marking(outputs, expected, true)
    }

    /// From the inputs to what is required and then `outputs`, as reversible gates.
    pub(crate) fn flat(&self, outputs: &[Handle], usage: Usage) -> Result<Reversible> {
        let outputs = self.output_cells(outputs)?;
        Ok(flatten(
            &self.calls,
            &outputs,
            &self.permutations,
            Plan { saves: false, ..Plan::new(usage) },
        )?
        .circuit)
    }

    fn output_cells(&self, outputs: &[Handle]) -> Result<Vec<usize>> {
        let [outputs] = self.cells_of([("outputs", outputs)])?;
        Ok(self.required.iter().map(|&(cell, _)| cell).chain(outputs).collect())
    }

    fn marking(&self, outputs: &[Handle], expected: &[bool], as_sign: bool) -> Result<Program> {
        self.marks(outputs, expected, [as_sign, false])?.program(&self.permutations)
    }

    pub(crate) fn marks(
        &self,
        outputs: &[Handle],
        expected: &[bool],
        [as_sign, is_narrow]: [bool; 2],
    ) -> Result<Construction> {
        check_length("expected", expected.len(), outputs.len())?;
        let required = self.required.iter().map(|&(_, value)| value);
        let expected = required.chain(expected.iter().copied()).collect();
        self.construction(outputs, Finish::Oracle { expected, as_sign, is_narrow })
    }

    fn finished(&self, outputs: &[Handle], finish: Finish) -> Result<Program> {
        self.construction(outputs, finish)?.program(&self.permutations)
    }

    pub(crate) fn construction(&self, outputs: &[Handle], finish: Finish) -> Result<Construction> {
        let outputs = self.output_cells(outputs)?;
        if outputs.is_empty() {
            return Err(Error::input("outputs", "is empty, but must have at least one wire"));
        }
        if !self.required.is_empty() && !matches!(finish, Finish::Oracle { .. }) {
            return Err(Error::input(
                "outputs",
                "follow a call of `require`, so they make only an oracle",
            ));
        }
        Ok(Construction { calls: self.calls.clone(), outputs, finish })
    }
}

impl Construction {
    pub(crate) fn inverse_program(&self) -> Result<Program> {
        self.turned().program(&Permutations::new(self.calls.parameters, self.calls.basis))
    }

    /// The same calls, finished in another basis.
    pub(crate) fn program_in(&self, basis: Basis) -> Result<Program> {
        let mut other = self.clone();
        other.calls.basis = basis;
        if let Finish::Oracle { is_narrow, .. } = &mut other.finish {
            *is_narrow &= basis == Basis::Measured;
        }
        check_scratch(&other.calls.parameters, basis)?;
        other.program(&Permutations::new(self.calls.parameters, basis))
    }

    /// For an inverse: the reversible gates that fill its wires, on the same numbers.
    pub(crate) fn forwards(&self) -> Result<Reversible> {
        let permutations = Permutations::new(self.calls.parameters, self.calls.basis);
        Ok(self.in_place(&permutations, true)?.circuit)
    }

    fn in_place(&self, permutations: &Permutations, will_be_undone: bool) -> Result<Flat> {
        let plan = Plan { will_be_undone, ..Plan::new(Usage::Alone) };
        flatten(&self.calls, &self.outputs, permutations, plan)
    }

    /// The gates that an oracle or a query runs and then undoes.
    pub(crate) fn computation(
        &self,
        permutations: &Permutations,
        usage: Usage,
    ) -> Result<Reversible> {
        let calls = self.calls.reaching(&self.outputs);
        let toffolis =
            |variant: &Parameters| 12 * variant.rounds() as usize * (variant.word() as usize - 2);
        let toffolis: usize = calls.variants().map(toffolis).sum();
        if permutations.basis != Basis::Toffoli && toffolis > MOST_MIRRORED_TOFFOLIS {
            let problem = format!(
                "and calls bring the circuit to {toffolis} Toffolis, but an oracle or a query in Clifford+T \
                 takes at most {MOST_MIRRORED_TOFFOLIS}; use fewer rounds or less data"
            );
            return Err(Error::input("rounds", problem));
        }
        if usage == Usage::Checkpointed && !calls.list.iter().all(Call::is_linear_or_gimli) {
            let problem = "is narrow, which takes no toffoli, place, sp_box or controlled call";
            return Err(Error::input("oracle", problem));
        }
        Ok(flatten(&calls, &self.outputs, permutations, Plan::new(usage))?.circuit)
    }

    pub(crate) fn program(self, permutations: &Permutations) -> Result<Program> {
        let basis = self.calls.basis;
        let program = match &self.finish {
            &Finish::Circuit { is_undone } => {
                let flat = self.in_place(permutations, is_undone)?;
                splice::lower(if is_undone { flat.inverse() } else { flat }, basis)
            }
            Finish::Query => self.computation(permutations, Usage::Mirrored)?.query()?.lower(basis),
            Finish::Oracle { expected, as_sign, is_narrow } => {
                let usage = if *is_narrow { Usage::Checkpointed } else { Usage::Mirrored };
                let oracle = self.computation(permutations, usage)?.oracle(expected)?;
                if *as_sign { oracle.into_sign() } else { oracle }.lower(basis)
            }
        };
        Ok(Program { about: self.about(), ..program? })
    }

    fn about(self) -> About {
        let inputs = self.calls.inputs.len();
        let outputs = self.outputs.len();
        let (mut lines, mut marks) =
            (vec![format!("the first {inputs} wires hold the input")], None);
        match self.finish {
            Finish::Circuit { is_undone: false } => {
                lines.push("output bit n leaves on wire labels[n]".to_owned())
            }
            Finish::Circuit { is_undone: true } => {
                lines[0] += " of the construction again, at the end"
            }
            Finish::Query => lines.push(format!("the output is added to the next {outputs} wires")),
            Finish::Oracle { as_sign, .. } => {
                let effect = if as_sign { "the sign flips" } else { "the last wire flips" };
                lines.push(format!("{effect} if the first {outputs} bits of the output match"));
                marks = Some(Marks {
                    unknown: 0..inputs,
                    compared: (0..outputs).collect(),
                    is_filter: false,
                    as_sign,
                    is_made_up: None,
                    is_plain: false,
                    data: None,
                });
            }
        }
        // The variant would mislead unless every call has it.
        let usual = self.calls.parameters;
        let is_usual = |call: &Call| match call {
            Call::Gimli { variant, .. } => variant.with_inverse(false) == usual,
            _ => true,
        };
        About {
            kind: Kind::Custom,
            bit_order: lines,
            parameters: self.calls.list.iter().all(is_usual).then_some(usual),
            marks,
            construction: Some(Arc::new(self)),
        }
    }
}
