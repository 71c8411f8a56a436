//! Turns a call, with its modifiers and definitions, into operations.

mod matrices;
mod memory;
mod powers;

use qgimli_core::Wire;
use smallvec::SmallVec;

use self::memory::STEPS_PER_TURN;
pub(super) use self::memory::{Memory, STEPS_PER_CALL};
use self::powers::whole;
use super::angle::Angle;
use super::gates::{Body, Call, Gate, Head};
use super::matrix::{self, Action, Step};
use super::turns::{self, Axis, Refusal, Result};
use crate::read::circuit::builder::Draft;

/// Of a definition that is known by its matrix.
const MOST_RECORDED: usize = 100_000;

/// The steps so far, and whether a global phase is in doubt.
type Recording = (Vec<Step>, bool);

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
                let op = if whole(powers) == Some(-1) { op.inverse().unwrap_or(op) } else { op };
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

    fn act(&mut self, action: Action, wires: &[Wire]) -> Result<()> {
        self.memory.spend(STEPS_PER_TURN * (2 + self.controls.len()))?;
        let draft = &mut *self.draft;
        let controls = &self.controls[..];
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
            self.draft.add_global_phase(f64::NAN);
            return Ok(());
        }
        let problem = "under a control, U, \
            u2 and u3 have one phase in OpenQASM 3 and another in Qiskit; write cu, or ctrl @ u for Qiskit's";
        Err(problem.to_owned().into())
    }
}
