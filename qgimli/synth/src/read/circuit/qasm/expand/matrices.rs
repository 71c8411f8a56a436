//! Recognises a small definition by its matrix, where its gates alone are not Clifford+T.

use qgimli_core::{Op, Wire};

use super::memory::{Key, Recognised};
use super::powers::{check_rounding, whole};
use super::{Expander, Recording, STEPS_PER_CALL};
use crate::read::circuit::qasm::angle::Angle;
use crate::read::circuit::qasm::gates::Call;
use crate::read::circuit::qasm::matrix::{self, Action, Probe};
use crate::read::circuit::qasm::turns::{Refusal, Result};

impl Expander<'_> {
    /// Gate by gate where that is Clifford+T, and else by its matrix.
    pub(super) fn small_definition(
        &mut self,
        index: usize,
        calls: &[Call],
        angles: &[Angle],
        wires: &[Wire],
        powers: &[Angle],
    ) -> Result<()> {
        self.memory.spend(STEPS_PER_CALL + angles.len())?;
        let key = (index, Vec::from_iter(angles.iter().map(|angle| angle.value.to_bits())));
        let mark = self.draft.mark();
        let used = self.memory.matrices_used;
        let is_known =
            self.controls.is_empty() && matches!(self.memory.recognised.get(&key), Some(Some(_)));
        if !is_known || whole(powers).is_none() {
            let by_gates = self.body(calls, angles, wires, powers);
            let needs_matrix = matches!(by_gates, Err(Refusal::Turn(_)))
                || by_gates.is_ok()
                    && (self.memory.matrices_used > used || self.gates[index].is_from_matrix);
            if !needs_matrix
                || whole(powers).is_none()
                || !self.recognise(&key, wires, |this| this.body(calls, angles, wires, &[]))?
            {
                return by_gates;
            }
            self.draft.go_back(mark);
        }
        let (Some(count), Some(Some((known, phase, rounding)))) =
            (whole(powers), self.memory.recognised.get(&key).cloned())
        else {
            unreachable!("both were checked");
        };
        self.memory.matrices_used += 1;
        let rounding = rounding * count.unsigned_abs() as f64;
        check_rounding(count, rounding)?;
        self.draft.description.rounding += rounding;
        self.raise(Action::Phase(phase), &[], powers)?;
        let [controls, zeros, targets] = [known.controls, known.zeros, known.wires]
            .map(|places| Vec::from_iter(places.iter().map(|&place| wires[place as usize])));
        self.under(&controls, &zeros, |this| this.raise(known.action, &targets, powers))
    }

    /// Whether `run` does what one known gate does. That gate is kept under `key`.
    fn recognise(
        &mut self,
        key: &Key,
        wires: &[Wire],
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<bool> {
        if !self.memory.recognised.contains_key(key) {
            let recognised = self.matrix(wires, run)?;
            self.memory.recognised.insert(key.clone(), recognised);
        }
        Ok(self.memory.recognised[key].is_some())
    }

    fn matrix(
        &mut self,
        wires: &[Wire],
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Recognised> {
        let Some((steps, is_in_doubt)) = self.record(wires, run) else { return Ok(None) };
        self.memory
            .spend(matrix::cost(steps.len() + matrix::candidates(wires.len()), wires.len()))?;
        let found = Probe::new(&steps, wires.len()).recognise();
        let unknown = Angle::exact(f64::NAN);
        Ok(found
            .map(|(step, phase, error)| (step, if is_in_doubt { unknown } else { phase }, error)))
    }

    /// The steps of `run` without the controls around it, on the places of `wires`.
    pub(super) fn record(
        &mut self,
        wires: &[Wire],
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Option<Recording> {
        let outer =
            (std::mem::take(&mut self.controls), self.recording.replace(Recording::default()));
        let rounding = self.draft.description.rounding;
        let result = run(self);
        self.controls = outer.0;
        let (mut steps, is_in_doubt) = std::mem::replace(&mut self.recording, outer.1)?;
        // A power within was reduced with an error, which these steps do not show.
        let hidden = std::mem::replace(&mut self.draft.description.rounding, rounding) - rounding;
        for wire in
            steps.iter_mut().flat_map(|step| step.controls.iter_mut().chain(&mut step.wires))
        {
            *wire = wires.iter().position(|own| own == wire)? as Wire;
        }
        (result.is_ok() && hidden == 0.0).then_some((steps, is_in_doubt))
    }

    /// Whether a definition does what one of our gates does, up to a global phase.
    pub fn is_the_same(&mut self, index: usize, (ours, op): (usize, Op)) -> bool {
        let gate = &self.gates[index];
        let wires = &[0, 1, 2][..op.wires().len()];
        let undone = |this: &mut Self| {
            this.gate(index, &[], wires, &[])?;
            this.gate(ours, &[], wires, &[Angle::exact(-1.0)])
        };
        if (gate.parameters, gate.wires) != (0, wires.len()) || gate.steps > 10_000 {
            return false;
        }
        let Ok(Some((step, phase, error))) = self.matrix(wires, undone) else { return false };
        let is_the_same = step.controls.is_empty() && step.wires.is_empty() && error < 1e-12;
        // Our gate then stands in, and its uses are not counted.
        if is_the_same && phase.multiple(0).is_none_or(|halves| halves % 2 != 0) {
            self.draft.add_global_phase(f64::NAN);
        }
        is_the_same
    }
}
