//! Turns a call, with its modifiers and definitions, into operations.

use std::collections::HashMap;

use qgimli_core::{Op, Wire};
use smallvec::SmallVec;

use super::angle::Angle;
use super::gates::{Body, Call, Gate, Head};
use super::matrix::{self, Action, MOST_ORDER, Probe, Step};
use super::turns::{self, Axis, Refusal, Result};
use crate::read::circuit::builder::{Condition, Draft, MOST_OPS};

/// Definitions can take long and still yield no operation. A step is some 15 ns of any work.
const MOST_STEPS: usize = 15 * MOST_OPS;
/// A long file gets more, as it has more statements.
const STEPS_PER_BYTE: usize = 16;
pub(super) const STEPS_PER_CALL: usize = 4;
const STEPS_PER_TURN: usize = 8;
/// Of a definition that is known by its matrix.
const MOST_RECORDED: usize = 100_000;

/// In radians. A power multiplies the error of a decimal, and soon makes another gate of it.
const MOST_ROUNDING_IN_A_POWER: f64 = 1e-3;

/// The gate that a definition is, its global phase, and the sum of the errors of its angles.
type Recognised = Option<(Step, Angle, f64)>;
/// A gate and its angles.
type Key = (usize, Vec<u64>);
/// The steps so far, and whether a global phase is in doubt.
type Recording = (Vec<Step>, bool);

/// What lasts from one statement to the next.
#[derive(Default)]
pub(super) struct Memory {
    steps: usize,
    most_steps: usize,
    recognised: HashMap<Key, Recognised>,
    /// Counts the uses of a matrix, so that a definition can tell whether one was needed within it.
    matrices_used: usize,
}

impl Memory {
    pub fn for_text(bytes: usize) -> Self {
        Self {
            most_steps: MOST_STEPS.saturating_add(bytes.saturating_mul(STEPS_PER_BYTE)),
            ..Self::default()
        }
    }

    pub fn check_steps(&self, more: usize) -> std::result::Result<(), String> {
        if self.steps.saturating_add(more) <= self.most_steps {
            return Ok(());
        }
        Err(format!(
            "expanding the definitions and powers takes more than the limit of {} steps",
            self.most_steps
        ))
    }

    /// Once this fails, it always does.
    pub fn spend(&mut self, steps: usize) -> std::result::Result<(), String> {
        self.steps = self.steps.saturating_add(steps);
        self.check_steps(0)
    }
}

pub(super) struct Expander<'a> {
    gates: &'a [Gate],
    draft: &'a mut Draft,
    memory: &'a mut Memory,
    controls: Vec<Wire>,
    /// While a matrix is worked out.
    recording: Option<Recording>,
}

impl<'a> Expander<'a> {
    pub fn new(gates: &'a [Gate], draft: &'a mut Draft, memory: &'a mut Memory) -> Self {
        Self { gates, draft, memory, controls: Vec::new(), recording: None }
    }

    /// `parameters` are those of the caller, and `powers` what it is raised to, from the innermost.
    pub fn call(
        &mut self,
        gate: usize,
        head: Option<&Head>,
        parameters: &[Angle],
        wires: &[Wire],
        powers: &[Angle],
    ) -> Result<()> {
        let of_head = head.map_or(0, |head| STEPS_PER_CALL + head.size());
        self.memory.spend(STEPS_PER_CALL + wires.len() + powers.len() + of_head)?;
        let Some(head) = head else { return self.gate(gate, &[], wires, powers) };
        let angles = Vec::from_iter(head.angles.iter().map(|angle| angle.evaluate(parameters)));
        let powers = Vec::from_iter(
            head.powers
                .iter()
                .map(|power| power.evaluate(parameters))
                .chain(powers.iter().copied()),
        );
        let (controls, wires) = wires.split_at(head.control_count());
        let values =
            head.controls.iter().flat_map(|&(count, value)| std::iter::repeat_n(value, count));
        let zeros = Vec::from_iter(
            controls.iter().zip(values).filter(|&(_, value)| !value).map(|(&wire, _)| wire),
        );
        self.under(controls, &zeros, |this| this.gate(gate, &angles, wires, &powers))
    }

    /// Adds controls, of which `zeros` must be 0.
    fn under(
        &mut self,
        controls: &[Wire],
        zeros: &[Wire],
        inner: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.negate(zeros)?;
        self.controls.extend(controls);
        let result = inner(self);
        self.controls.truncate(self.controls.len() - controls.len());
        result.and_then(|()| self.negate(zeros))
    }

    fn negate(&mut self, wires: &[Wire]) -> Result<()> {
        let controls = std::mem::take(&mut self.controls);
        let result = wires.iter().try_for_each(|&wire| {
            self.act(Action::Turn(Axis::X, [Angle::ZERO, Angle::PI]), &[wire])
        });
        self.controls = controls;
        result
    }

    fn gate(
        &mut self,
        index: usize,
        angles: &[Angle],
        wires: &[Wire],
        powers: &[Angle],
    ) -> Result<()> {
        let gate = &self.gates[index];
        let is_plain = self.controls.is_empty()
            && self.recording.is_none()
            && matches!(whole(powers), Some(1 | -1));
        match (gate.exact, &gate.body) {
            (Some(exact), _) if !is_plain => self.gate(exact, angles, wires, powers),
            (_, &Body::Ours(op)) => {
                let op = op.inverse().filter(|_| whole(powers) == Some(-1)).unwrap_or(op);
                Ok(self.draft.push(op.map_wires(|n| wires[n as usize]))?)
            }
            (_, &Body::Turn(axis)) => {
                self.raise(Action::Turn(axis, [angles[0], angles[1]]), wires, powers)
            }
            (_, Body::GlobalPhase) => self.raise(Action::Phase(angles[0]), wires, powers),
            (_, Body::DisputedPhase) => self.dispute(angles[0]),
            (_, Body::U) => self.raise(Action::U([0, 1, 2, 3].map(|n| angles[n])), wires, powers),
            (_, Body::Calls(calls))
                if gate.is_from_file
                    && wires.len() <= matrix::MOST_WIRES
                    && self.recording.is_none() =>
            {
                self.small_definition(index, calls, angles, wires, powers)
            }
            (_, Body::Calls(calls)) => self.body(calls, angles, wires, powers),
        }
    }

    fn raise(&mut self, action: Action, wires: &[Wire], powers: &[Angle]) -> Result<()> {
        match action {
            Action::Turn(axis, phases) => {
                self.act(Action::Turn(axis, phases.map(|phase| raised(phase, powers))), wires)
            }
            Action::Phase(angle) => self.act(Action::Phase(raised(angle, powers)), wires),
            Action::U([theta, phi, lambda, gamma]) => {
                self.repeat(powers, wires, |this, is_undone| {
                    this.act(
                        if is_undone { Action::U([-theta, -lambda, -phi, -gamma]) } else { action },
                        wires,
                    )
                })
            }
        }
    }

    fn body(
        &mut self,
        calls: &[Call],
        angles: &[Angle],
        wires: &[Wire],
        powers: &[Angle],
    ) -> Result<()> {
        let make = |this: &mut Self, call: &Call, powers: &[Angle]| {
            let wires: SmallVec<[Wire; 8]> =
                call.wires.iter().map(|&place| wires[place as usize]).collect();
            this.call(call.gate, call.head.as_deref(), angles, &wires, powers)
        };
        match calls {
            [] => Ok(()),
            [only] => make(self, only, powers),
            _ => self.repeat(powers, wires, |this, is_undone| match is_undone {
                true => {
                    calls.iter().rev().try_for_each(|call| make(this, call, &[Angle::exact(-1.0)]))
                }
                false => calls.iter().try_for_each(|call| make(this, call, &[])),
            }),
        }
    }

    /// `once` is told whether to run backwards.
    fn repeat(
        &mut self,
        powers: &[Angle],
        wires: &[Wire],
        mut once: impl FnMut(&mut Self, bool) -> Result<()>,
    ) -> Result<()> {
        let count = whole(powers).ok_or_else(|| "a power that is no whole number is read only of X, Y, Z, H, a swap, a phase or a rotation about one axis".to_owned())?;
        let (mut times, before) = (count.unsigned_abs(), self.draft.description.rounding);
        let mut error = 0.0;
        if self.draft.condition == Condition::Never && self.recording.is_none() {
            times = times.min(1);
        } else if wires.len() <= matrix::MOST_WIRES
            && times > MOST_ORDER << wires.len()
            && let Some((steps, is_in_doubt)) = self.record(wires, |this| once(this, false))
            && (!is_in_doubt || self.controls.is_empty() && self.recording.is_none())
        {
            self.memory
                .spend(matrix::cost((steps.len() + 1) * (MOST_ORDER as usize + 20), wires.len()))?;
            if let Some((order, of_one)) = Probe::new(&steps, wires.len()).order() {
                (error, times) = (of_one * (times - times % order) as f64, times % order);
            }
        }
        self.draft.description.rounding += error;
        self.memory.check_steps(
            usize::try_from(times).unwrap_or(usize::MAX).saturating_mul(STEPS_PER_CALL),
        )?;
        (0..times).try_for_each(|_| once(self, count < 0))?;
        check_rounding(count, self.draft.description.rounding - before)
    }

    fn act(&mut self, action: Action, wires: &[Wire]) -> Result<()> {
        self.memory.spend(STEPS_PER_TURN * (2 + self.controls.len()))?;
        let (draft, controls) = (&mut *self.draft, &self.controls[..]);
        match (&mut self.recording, action) {
            (Some((steps, _)), _) if steps.len() == MOST_RECORDED => Err(Refusal::Turn(f64::NAN)),
            (Some((steps, _)), action) => {
                steps.push(Step {
                    action,
                    controls: controls.to_vec(),
                    zeros: Vec::new(),
                    wires: wires.to_vec(),
                });
                Ok(())
            }
            (None, Action::Turn(axis, phases)) => turns::turn(draft, axis, phases, controls, wires),
            (None, Action::U(angles)) => turns::u(draft, angles, controls, wires[0]),
            (None, Action::Phase(angle)) => turns::phase(draft, angle, controls),
        }
    }

    fn dispute(&mut self, angle: Angle) -> Result<()> {
        if angle.multiple(0).is_some_and(|halves| halves % 2 == 0) {
            return Ok(());
        }
        self.recording.iter_mut().for_each(|(_, is_in_doubt)| *is_in_doubt = true);
        if self.controls.is_empty() {
            return Ok(());
        }
        let problem = "under a control, U, u2 and u3 have one phase in OpenQASM 3 and another in Qiskit; write cu, or ctrl @ u for Qiskit's";
        Err(problem.to_owned().into())
    }

    /// Gate by gate where that is Clifford+T, and else by its matrix.
    fn small_definition(
        &mut self,
        index: usize,
        calls: &[Call],
        angles: &[Angle],
        wires: &[Wire],
        powers: &[Angle],
    ) -> Result<()> {
        self.memory.spend(STEPS_PER_CALL + angles.len())?;
        let key = (index, Vec::from_iter(angles.iter().map(|angle| angle.value.to_bits())));
        let (mark, used) = (self.draft.mark(), self.memory.matrices_used);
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
    fn record(
        &mut self,
        wires: &[Wire],
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Option<Recording> {
        let outer =
            (std::mem::take(&mut self.controls), self.recording.replace(Recording::default()));
        let (rounding, result) = (self.draft.description.rounding, run(self));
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
        let (gate, wires) = (&self.gates[index], &[0, 1, 2][..op.wires().len()]);
        let undone = |this: &mut Self| {
            this.gate(index, &[], wires, &[])?;
            this.gate(ours, &[], wires, &[Angle::exact(-1.0)])
        };
        (gate.parameters, gate.wires) == (0, wires.len())
            && gate.steps <= 10_000
            && matches!(self.matrix(wires, undone), Ok(Some((step, _, ..1e-12))) if step.controls.len() + step.wires.len() == 0)
    }
}

fn check_rounding(power: i64, rounding: f64) -> Result<()> {
    if power.unsigned_abs() <= 1 || rounding <= MOST_ROUNDING_IN_A_POWER {
        return Ok(());
    }
    Err(format!("under the power {power}, the errors of rounded angles add up to {rounding:.3}, but the limit is {MOST_ROUNDING_IN_A_POWER}; write the angles with pi").into())
}

/// The product of the powers, if all are whole.
fn whole(powers: &[Angle]) -> Option<i64> {
    powers.iter().try_fold(1_i64, |product, power| product.checked_mul(power.whole()?))
}

/// The phase of an eigenvector. A power takes the principal one.
fn raised(phase: Angle, powers: &[Angle]) -> Angle {
    powers.iter().fold(phase, |phase, &power| match power.whole() {
        Some(count) => phase.times(count),
        None => phase.principal() * power,
    })
}
