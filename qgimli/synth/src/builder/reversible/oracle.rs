//! Turns a circuit into an oracle: compute, compare, flip the flag, undo.

use std::collections::VecDeque;

use qgimli_core::export::Role;
use qgimli_core::{Gate, Wire};

use super::{Reversible, check_length};
use crate::program::about::About;
use crate::{Error, Result};
use qgimli_generator::permutation::schedule;
use qgimli_generator::permutation::step::{self, Promise, Step};

impl Reversible {
    /// The oracle that flips its last wire if this circuit's output bits equal `expected`.
    ///
    /// The input bits are its first wires and are kept. Every other wire starts and ends at 0,
    /// and no basis leaves a phase. Constants are folded, gates that reach no output are
    /// dropped, the comparison is a tree, and `folded` and `measured` spend four T per Toffoli.
    pub fn oracle(&self, expected: &[bool]) -> Result<Self> {
        self.simplified(expected)?.into_oracle(expected)
    }

    pub(super) fn simplified(&self, expected: &[bool]) -> Result<Self> {
        let mut compute = self.for_oracle(expected)?;
        compute.fold_constants();
        compute.drop_dead_gates();
        compute.renumber();
        Ok(compute)
    }

    pub(super) fn promise_mirror(&mut self) {
        for step in self.steps.iter_mut().filter(|step| step.is_exact_toffoli()) {
            step.promise = Promise::Mirrored;
        }
    }

    pub(super) fn into_oracle(mut self, expected: &[bool]) -> Result<Self> {
        self.promise_mirror();
        let last = self.compare(expected, VecDeque::push_back, Promise::FreshTarget)?;
        self.schedule_for_goal()?;
        self.mirror_around_flag(&last)
    }

    /// Maps x, y to x, y ⊕ f(x), with the savings of [`Self::oracle`].
    pub(crate) fn query(mut self) -> Result<Self> {
        let first = self.inputs().len();
        let count = self.outputs().len();
        for wire in self.add_ancillas(count)? {
            self.interface.before[wire as usize] = Role::State;
            self.interface.inputs.push(wire);
        }
        let mut compute = self.simplified(&vec![false; count])?;
        compute.promise_mirror();
        compute.schedule_for_goal()?;
        let copies = compute.outputs().iter().zip(&compute.inputs()[first..]);
        let copies = Vec::from_iter(copies.map(|(&control, &target)| Gate::Cx { control, target }));
        Ok(compute.mirror_around(&copies))
    }

    fn schedule_for_goal(&mut self) -> Result<()> {
        if let Some(goal) = self.tuning.goal {
            // As Toffolis the gates are exact, so they may pass each other freely.
            self.steps.iter_mut().for_each(|step| step.promise = Promise::Exact);
            self.steps = schedule::steps(self.qubits(), &self.steps, goal)?;
        }
        Ok(())
    }

    /// [`Self::oracle`] without any saving, to measure those savings against.
    pub fn plain_oracle(&self, expected: &[bool]) -> Result<Self> {
        let mut compute = self.for_oracle(expected)?;
        compute.renumber();
        let last = compute.compare(expected, VecDeque::push_front, Promise::Exact)?;
        compute.mirror_around_flag(&last)
    }

    /// Turns an oracle's flip of its flag into a sign, and drops the flag. The result is fit only
    /// to be lowered.
    pub(crate) fn into_sign(mut self) -> Self {
        let flag = self.qubits() - 1;
        self.steps.retain_mut(|step| {
            let gate = match step.gate {
                gate if gate.wires().all(|wire| usize::from(wire) != flag) => return true,
                Gate::Ccx { controls: [control, target], .. } => Gate::Cx { control, target },
                Gate::Cx { control: target, .. } => Gate::X { target },
                _ => return false,
            };
            *step = Step { gate, promise: Promise::Sign };
            true
        });
        let interface = &mut self.interface;
        for bits in [&mut interface.inputs, &mut interface.outputs] {
            bits.pop();
        }
        for roles in [&mut interface.before, &mut interface.after] {
            roles.pop();
        }
        interface.flag = false;
        self
    }

    fn for_oracle(&self, expected: &[bool]) -> Result<Self> {
        check_length("expected", expected.len(), self.outputs().len())?;
        if self.reads_dirty_wires() {
            return Err(Error::input(
                "circuit",
                "reads wires besides its input bits, but an oracle's ancillas start at 0",
            ));
        }
        Ok(self.clone())
    }

    /// ANDs the matches of the output bits down to at most two wires. Queueing each result at
    /// the back gives a tree, at the front a chain.
    fn compare(
        &mut self,
        expected: &[bool],
        queue: fn(&mut VecDeque<Wire>, Wire),
        promise: Promise,
    ) -> Result<Vec<Wire>> {
        let mut matches = VecDeque::from(self.outputs().to_vec());
        let zeros = matches.iter().zip(expected).filter(|&(_, &value)| !value);
        self.steps.extend(zeros.map(|(&target, _)| Step::from(Gate::X { target })));
        for target in self.add_ancillas(expected.len().saturating_sub(2))? {
            let controls = [matches[0], matches[1]];
            matches.drain(..2);
            self.steps.push(Step::toffoli(controls, target, promise));
            queue(&mut matches, target);
        }
        Ok(matches.into())
    }

    fn mirror_around_flag(mut self, controls: &[Wire]) -> Result<Self> {
        let target = self.add_ancillas(1)?[0];
        self.interface.inputs.push(target);
        self.interface.before[target as usize] = Role::State;
        self.interface.flag = true;
        Ok(self.mirror_around(&[match *controls {
            [a, b] => Gate::Ccx { controls: [a, b], target },
            [control] => Gate::Cx { control, target },
            _ => Gate::X { target },
        }]))
    }

    /// `middle` may write only wires that the steps so far do not use.
    fn mirror_around(mut self, middle: &[Gate]) -> Self {
        let undo = step::inverse(&self.steps);
        (self.computing, self.tuning.is_backwards) = (Some(undo.len()), false);
        self.steps.extend(middle.iter().copied().map(Step::from).chain(undo));
        (self.interface.outputs, self.interface.after) =
            (self.interface.inputs.clone(), self.interface.before.clone());
        self.about = About::default();
        self
    }
}
