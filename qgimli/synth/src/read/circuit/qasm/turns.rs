//! One-wire unitaries under any controls, as Clifford+T gates.

use std::f64::consts::FRAC_PI_8;

use qgimli_core::Op::{self, Cx, H, S, Sdg, T, X};
use qgimli_core::Wire;

use super::angle::Angle;
use crate::read::circuit::builder::Draft;
use crate::read::circuit::controls::{can_turn, phase_gates};

/// A gate that is its own inverse.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    X,
    Y,
    Z,
    H,
    Swap,
}

pub(super) enum Refusal {
    /// It takes a turn that is not Clifford+T, by this angle. With its neighbours it may still be.
    Turn(f64),
    Other(String),
}

impl From<String> for Refusal {
    fn from(problem: String) -> Self {
        Self::Other(problem)
    }
}

pub(super) type Result<T> = std::result::Result<T, Refusal>;

fn eighths(draft: &mut Draft, angle: Angle) -> Result<i64> {
    angle
        .rounded(2, &mut draft.description.rounding)
        .map(|eighths| eighths.rem_euclid(8))
        .ok_or(Refusal::Turn(angle.value))
}

fn can_hold(phase: Angle, wires: &[Wire]) -> bool {
    wires.is_empty()
        || phase.multiple(2).is_some_and(|eighths| can_turn(eighths.rem_euclid(8), wires.len()))
}

/// The phase on all of these wires being 1.
pub(super) fn phase(draft: &mut Draft, angle: Angle, wires: &[Wire]) -> Result<()> {
    if wires.is_empty() {
        // A rounded decimal means the exact angle here too.
        draft.add_global_phase(
            angle.multiple(3).map_or(angle.value, |count| (count % 16) as f64 * FRAC_PI_8),
        );
        return Ok(());
    }
    let eighths = eighths(draft, angle)?;
    if can_turn(eighths, wires.len()) {
        Ok(draft.turn(eighths, wires)?)
    } else {
        Err(Refusal::Turn(f64::NAN))
    }
}

/// `low` and `high` are the phases on the eigenvectors +1 and −1 of the axis.
pub(super) fn turn(
    draft: &mut Draft,
    axis: Axis,
    [low, high]: [Angle; 2],
    controls: &[Wire],
    wires: &[Wire],
) -> Result<()> {
    let by = eighths(draft, high - low)?;
    let target = wires[wires.len() - 1];
    // What turns the axis into X, or for a swap into a controlled X.
    let (to_x, controls_of_x) = match axis {
        _ if by == 0 => return phase(draft, low, controls),
        Axis::Swap if by == 4 => {
            draft.swap(controls, wires[0], target)?;
            return phase(draft, low, controls);
        }
        Axis::Z => return diagonal(draft, low, by, controls, target),
        Axis::X => (vec![], controls.to_vec()),
        Axis::Y => (vec![Sdg(target)], controls.to_vec()),
        Axis::H => (vec![S(target), H(target), T(target)], controls.to_vec()),
        Axis::Swap => {
            phase(draft, low, controls)?;
            (vec![Cx(target, wires[0])], [controls, &wires[..1]].concat())
        }
    };
    let low = if axis == Axis::Swap { Angle::ZERO } else { low };
    match (axis, by, controls) {
        (Axis::Y | Axis::H, 4, []) => {
            draft.push(if axis == Axis::Y { Op::Y(target) } else { H(target) })?;
            return phase(draft, low, &[]);
        }
        _ => draft.extend(to_x.iter().copied())?,
    }
    if by == 4 && can_hold(low, &controls_of_x) {
        draft.flip(&controls_of_x, target)?;
        phase(draft, low, &controls_of_x)?;
    } else {
        draft.push(H(target))?;
        diagonal(draft, low, by, &controls_of_x, target)?;
        draft.push(H(target))?;
    }
    Ok(draft.extend(to_x.iter().rev().flat_map(|gate| gate.inverse()))?)
}

/// The phase `low` on |0⟩, and `by` eighths more on |1⟩.
fn diagonal(draft: &mut Draft, low: Angle, by: i64, controls: &[Wire], target: Wire) -> Result<()> {
    if controls.is_empty() || can_hold(low, controls) && can_turn(by, controls.len() + 1) {
        draft.turn(by, &[controls, &[target]].concat())?;
        return phase(draft, low, controls);
    }
    if by % 2 == 1 {
        return Err(Refusal::Turn(f64::NAN));
    }
    // Half the turn, then the other half undone on the flipped wire.
    for half in [by / 2, -by / 2] {
        draft.turn(half, &[target])?;
        draft.flip(controls, target)?;
    }
    phase(draft, low + Angle::PI * Angle::exact(by as f64 / 8.0), controls)
}

/// e^(iγ)·U(θ, φ, λ).
pub(super) fn u(
    draft: &mut Draft,
    [theta, phi, lambda, gamma]: [Angle; 4],
    controls: &[Wire],
    wire: Wire,
) -> Result<()> {
    if controls.is_empty() {
        return plain_u(draft, [theta, phi, lambda], wire).and_then(|()| phase(draft, gamma, &[]));
    }
    // A full turn of θ is the sign −1.
    let full_turns = theta.multiple(2).ok_or(Refusal::Turn(theta.value))?.div_euclid(8);
    let gamma = gamma + Angle::PI * Angle::exact(full_turns as f64);
    let theta = theta - Angle::PI * Angle::exact(2.0 * full_turns as f64);
    let left = gamma + (phi + lambda).half();
    match eighths(draft, theta)? {
        0 => eighths(draft, phi + lambda).and_then(|by| diagonal(draft, gamma, by, controls, wire)),
        // An X between two phase gates.
        4 => {
            let by = eighths(draft, (phi - lambda - Angle::PI).half())?;
            draft.turn(-(by % 4), &[wire])?;
            draft.flip(controls, wire)?;
            draft.turn(by % 4, &[wire])?;
            phase(draft, left + Angle::PI * Angle::exact(0.5 + (by / 4) as f64), controls)
        }
        // A·X·B·X·C with ABC = 1 (Barenco et al. 1995).
        _ => {
            plain_u(draft, [Angle::ZERO, Angle::ZERO, (lambda - phi).half()], wire)?;
            draft.flip(controls, wire)?;
            plain_u(draft, [-theta.half(), Angle::ZERO, -(phi + lambda).half()], wire)?;
            draft.flip(controls, wire)?;
            plain_u(draft, [theta.half(), phi, Angle::ZERO], wire)?;
            phase(draft, left, controls)
        }
    }
}

/// U(θ, φ, λ).
fn plain_u(draft: &mut Draft, [theta, phi, lambda]: [Angle; 3], wire: Wire) -> Result<()> {
    let tilt = eighths(draft, theta)?;
    // What U has beyond the gates below. A full turn of θ is the sign −1.
    let full_turns = theta.multiple(2).unwrap_or(tilt).div_euclid(8);
    let beyond = match tilt {
        0 | 2 => Angle::ZERO,
        4 => phi,
        6 => Angle::PI,
        odd => -Angle::eighths(odd as u16).half(),
    };
    phase(draft, beyond + Angle::PI * Angle::exact((full_turns % 2) as f64), &[])?;

    let phase = |eighths: i64| Vec::from_iter(phase_gates(eighths, wire));
    let h = || vec![H(wire)];
    let gates = match tilt {
        // In these two cases only the sum or the difference of the other angles matters.
        0 => phase(eighths(draft, lambda + phi)?),
        4 => [phase(eighths(draft, lambda - phi)? + 4), vec![X(wire)]].concat(),
        2 => [phase(eighths(draft, lambda)? + 4), h(), phase(eighths(draft, phi)?)].concat(),
        6 => [phase(eighths(draft, lambda)?), h(), phase(eighths(draft, phi)? + 4)].concat(),
        odd => [
            phase(eighths(draft, lambda)? - 2),
            h(),
            phase(odd),
            h(),
            phase(eighths(draft, phi)? + 2),
        ]
        .concat(),
    };
    Ok(draft.extend(gates)?)
}
