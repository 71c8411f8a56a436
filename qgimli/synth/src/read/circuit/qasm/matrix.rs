//! Knows a small definition by what it does to a random vector.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::hash::{DefaultHasher, Hash, Hasher};

use num_complex::Complex64 as Complex;
use qgimli_core::Wire;

use super::angle::Angle;
use super::turns::Axis;

/// The most wires of a definition that is known by its matrix.
pub(super) const MOST_WIRES: usize = 12;
/// The highest order of a gate by which a power is reduced.
pub(super) const MOST_ORDER: u64 = 64;
/// A rounded decimal may stand for a multiple of π over 2 to this power.
const MOST_BITS: u32 = 20;
/// One short vector could hide much of an error, so idle wires fill it up.
const FEWEST_WIRES: usize = 6;
/// What one step may lose in floating point.
const LOSS: f64 = 1e-14;

#[derive(Clone, Copy)]
pub(super) enum Action {
    Turn(Axis, [Angle; 2]),
    U([Angle; 4]),
    Phase(Angle),
}

#[derive(Clone)]
pub(super) struct Step {
    pub action: Action,
    pub controls: Vec<Wire>,
    /// The controls that must be 0.
    pub zeros: Vec<Wire>,
    pub wires: Vec<Wire>,
}

/// What some steps make of a random vector. Bit n of a basis state is wire n.
pub(super) struct Probe<'a> {
    steps: &'a [Step],
    wires: Wire,
    before: Vec<Complex>,
    after: Vec<Complex>,
    /// How far the angles were moved, and how far those of a toolkit may be off.
    rounding: f64,
    doubt: f64,
}

/// The work of applying so many steps, in the units of the reader's budget.
pub(super) fn cost(steps: usize, wires: usize) -> usize {
    steps.saturating_mul(40 + (1 << wires.max(FEWEST_WIRES)) / 4)
}

/// The most steps that [`Probe::recognise`] applies.
pub(super) fn candidates(wires: usize) -> usize {
    if wires == 1 { 1_024 } else { 40 + 2 * wires * (wires + 10) }
}

impl<'a> Probe<'a> {
    pub fn new(steps: &'a [Step], wires: usize) -> Self {
        // The vector depends on the steps, so that none can be made to suit it.
        let mut hasher = DefaultHasher::new();
        steps
            .iter()
            .flat_map(Step::angles)
            .for_each(|angle| angle.value.to_bits().hash(&mut hasher));
        let mut random = fastrand::Rng::with_seed(hasher.finish());
        let mut amplitude = |_| Complex::from_polar(1.0 + random.f64(), TAU * random.f64());
        let before = Vec::from_iter((0..1 << wires.max(FEWEST_WIRES)).map(&mut amplitude));
        let doubt = steps.iter().flat_map(Step::angles).map(|angle| angle.noise() + LOSS).sum();
        let mut probe = Self {
            steps,
            wires: wires as Wire,
            after: before.clone(),
            before,
            rounding: 0.0,
            doubt,
        };
        probe.repeat();
        probe
    }

    fn repeat(&mut self) {
        for step in self.steps {
            self.after = step.apply(&self.after, &mut self.rounding);
        }
    }

    /// The least power that is the identity, phase included, and the error of one pass.
    pub fn order(mut self) -> Option<(u64, f64)> {
        (1..=MOST_ORDER).find_map(|order| {
            let error = self.error(&self.before, Complex::ONE, order as f64);
            self.repeat();
            Some((order, error? / order as f64))
        })
    }

    /// The one gate that the steps are, their global phase, and the error.
    pub fn recognise(&self) -> Option<(Step, Angle, f64)> {
        let is_it = |step: Step| {
            let image = step.apply(&self.before, &mut 0.0);
            let overlap: Complex = image.iter().zip(&self.after).map(|(a, b)| a.conj() * b).sum();
            let error = self.error(&image, overlap / overlap.norm(), 1.0)?;
            Some((step, Angle::near(overlap.arg(), error + self.doubt), error))
        };
        let turns = if self.wires == 1 { 0..512 } else { 0..0 };
        let on_one_wire = turns.map(|n| [n >> 6, n >> 3 & 7, n & 7]);
        let mut on_one_wire = Vec::from_iter(on_one_wire);
        on_one_wire.sort_by_key(|angles| angles.iter().filter(|&angle| angle % 2 == 1).count());
        let u = |[theta, phi, lambda]: [u16; 3]| Step {
            wires: vec![0],
            ..Step::alone(Action::U([theta, phi, lambda, 0].map(Angle::eighths)))
        };
        // Under any control, the first or the last basis state is left alone.
        let controlled = [0, self.before.len() - 1].into_iter().flat_map(|n| self.controlled(n));
        controlled.chain(on_one_wire.into_iter().map(u)).find_map(is_it)
    }

    /// The gates that change just the basis states that the steps change, if `kept` is none of those.
    fn controlled(&self, kept: usize) -> Vec<Step> {
        let phase = self.after[kept] / self.before[kept];
        let is_changed = |&n: &usize| (self.after[n] - phase * self.before[n]).norm() > 1e-6;
        let changed = Vec::from_iter((0..self.before.len()).filter(is_changed));
        let is_always = |value, wire: Wire| changed.iter().all(|n| n >> wire & 1 == value);
        let (controls, free): (Vec<Wire>, Vec<Wire>) =
            (0..self.wires).partition(|&wire| is_always(0, wire) || is_always(1, wire));
        let zeros = Vec::from_iter(controls.iter().copied().filter(|&wire| is_always(0, wire)));
        let step = |action, wires| Step {
            action,
            controls: controls.clone(),
            zeros: zeros.clone(),
            wires,
        };
        let turn = |axis, eighths| Action::Turn(axis, [Angle::ZERO, Angle::eighths(eighths)]);
        let turns = [(Axis::X, 4), (Axis::Y, 4), (Axis::H, 4), (Axis::X, 2), (Axis::X, 6)];
        let phases = (1..8).map(|n| step(Action::Phase(Angle::eighths(n)), vec![]));
        let on_free_wire = |(place, &a): (usize, &Wire)| {
            let swaps = free[..place].iter().map(move |&b| step(turn(Axis::Swap, 4), vec![b, a]));
            turns.map(|(axis, by)| step(turn(axis, by), vec![a])).into_iter().chain(swaps)
        };
        if changed.is_empty() {
            return vec![Step::alone(Action::Phase(Angle::ZERO))];
        }
        phases.chain(free.iter().enumerate().flat_map(on_free_wire)).collect()
    }

    /// All that was rounded, if the vector is `phase` times `expected` after so many passes.
    fn error(&self, expected: &[Complex], phase: Complex, passes: f64) -> Option<f64> {
        let mut squares = self.after.iter().zip(expected).map(|(a, b)| (a - phase * b).norm_sqr());
        let allowed = passes * (4.0 * self.doubt + LOSS);
        let most = squares.try_fold(0.0, |most: f64, square| {
            (square <= allowed * allowed).then_some(most.max(square))
        })?;
        Some(self.rounding + most.sqrt())
    }
}

impl Step {
    fn alone(action: Action) -> Self {
        Self { action, controls: Vec::new(), zeros: Vec::new(), wires: Vec::new() }
    }

    fn angles(&self) -> &[Angle] {
        match &self.action {
            Action::Turn(_, angles) => angles,
            Action::U(angles) => angles,
            Action::Phase(angle) => std::slice::from_ref(angle),
        }
    }

    fn apply(&self, state: &[Complex], rounding: &mut f64) -> Vec<Complex> {
        let mut meant = |angle: Angle| {
            let exact =
                |bits| Some(angle.rounded(bits, rounding)? as f64 * TAU / f64::from(2 << bits));
            Complex::cis((0..=MOST_BITS).find_map(exact).unwrap_or(angle.value))
        };
        let zero = Complex::ZERO;
        let one = Complex::ONE;
        let i = Complex::I;
        // By the value of the last wire: the factors of the state itself, and of its partner.
        let rows = match self.action {
            Action::Phase(angle) => [[meant(angle), zero]; 2],
            Action::Turn(axis, [low, high]) => {
                let low = meant(low);
                let high = meant(high);
                let root = one * FRAC_1_SQRT_2;
                let rows = match axis {
                    Axis::X | Axis::Swap => [[zero, one]; 2],
                    Axis::Y => [[zero, -i], [zero, i]],
                    Axis::Z => [[one, zero], [-one, zero]],
                    Axis::H => [[root, root], [-root, root]],
                };
                rows.map(|[own, other]| {
                    [(low + high + (low - high) * own) / 2.0, (low - high) * other / 2.0]
                })
            }
            Action::U([theta, phi, lambda, gamma]) => {
                let half = meant(theta.half());
                let phi = meant(phi);
                let lambda = meant(lambda);
                let scale = meant(gamma);
                let cos = half.re * scale;
                let sin = half.im * scale;
                [[cos, -lambda * sin], [phi * lambda * cos, phi * sin]]
            }
        };
        let mask = |wires: &[Wire]| wires.iter().fold(0, |mask, wire| mask | 1 << wire);
        let controls = mask(&self.controls);
        let zeros = mask(&self.zeros);
        let all = mask(&self.wires);
        let last = self.wires.last().map_or(0, |wire| 1 << wire);
        let amplitude = |n: usize| {
            let is_swapped_to_itself = self.wires.len() == 2 && (n & all == 0 || n & all == all);
            let [own, other] = rows[usize::from(n & last != 0)];
            if (n ^ zeros) & controls == controls {
                own * state[n] + other * state[if is_swapped_to_itself { n } else { n ^ all }]
            } else {
                state[n]
            }
        };
        (0..state.len()).map(amplitude).collect()
    }
}
