//! Runs a circuit on a batch of inputs.

use qgimli_core::{Gate, Lane, Layout, Op, Parameters, Wide, Wire, simulate_lanes};

use super::subject::Subject;
use crate::Error;
use crate::request::observer::in_parallel;
use crate::request::{Observer, Result};
use crate::simulate::{integers, product};

/// Bit `n` belongs to input `n`.
pub(super) type Lanes = Wide<32>;
pub(super) type State = [u64; 12];

/// So many inputs get the same measurement outcomes, so that their amplitudes can be compared.
const SHARING_OUTCOMES: usize = 4;

/// What every wire held at the end.
pub(super) struct Trial {
    pub inputs: Vec<State>,
    pub ones: Vec<Lanes>,
    pub superposed: Vec<Lanes>,
    /// Two inputs that ended as basis states with different amplitudes or outcomes.
    pub out_of_phase: Option<[State; 2]>,
}

pub(super) enum Engine {
    Sliced(Vec<Gate>),
    Exact(Vec<Op>),
}

impl Engine {
    /// Also says how many final measurements were left out: they only read the result.
    pub fn new(ops: &[Op], qubits: usize) -> (Self, usize) {
        let mut is_used_later = vec![false; qubits];
        let matters = |op: &Op| {
            let is_final = matches!(*op, Op::Readout { wire, .. } if !is_used_later[wire as usize]);
            op.wires().for_each(|wire| is_used_later[wire as usize] |= !is_final);
            !is_final
        };
        let mut kept: Vec<Op> = ops.iter().rev().copied().filter(matters).collect();
        kept.reverse();
        let reversible = |op: &Op| match *op {
            Op::X(target) => Some(Gate::X { target }),
            Op::Cx(control, target) => Some(Gate::Cx { control, target }),
            Op::Ccx(a, b, target) => Some(Gate::Ccx { controls: [a, b], target }),
            Op::Swap(a, b) => Some(Gate::Swap(a, b)),
            _ => None,
        };
        let left_out = ops.len() - kept.len();
        (
            kept.iter()
                .map(reversible)
                .collect::<Option<_>>()
                .map_or(Self::Exact(kept), Self::Sliced),
            left_out,
        )
    }

    /// [`Error::File`] says which budget was spent.
    pub fn run(
        &self,
        subject: &Subject<'_>,
        inputs: Vec<State>,
        seed: u64,
        observer: &dyn Observer,
    ) -> Result<Trial> {
        let before = subject.load(&inputs)?;
        let zeros = vec![Lanes::ZERO; before.len()];
        let mut trial =
            Trial { inputs, ones: zeros.clone(), superposed: zeros, out_of_phase: None };
        let ops = match self {
            Self::Sliced(gates) => {
                trial.ones = before;
                simulate_lanes(gates, &mut trial.ones).map_err(fault)?;
                return Ok(trial);
            }
            Self::Exact(ops) => ops,
        };
        let samples: Vec<usize> = (0..trial.inputs.len()).collect();
        let endings = in_parallel(&samples, observer, |&n| {
            let values: Vec<bool> = before.iter().map(|lanes| get(lanes, n)).collect();
            let mut coins =
                fastrand::Rng::with_seed(seed.wrapping_add((n / SHARING_OUTCOMES) as u64));
            product::run(ops, &values, || coins.bool()).map_err(Error::File)
        })?;
        for (n, ending) in endings.iter().enumerate() {
            for (wire, value) in ending.values.iter().enumerate() {
                trial.ones[wire].0[n / 64] |= u64::from(*value == Some(true)) << (n % 64);
                trial.superposed[wire].0[n / 64] |= u64::from(value.is_none()) << (n % 64);
            }
            let first = if ending.outcomes.is_empty() && endings[0].outcomes.is_empty() {
                0
            } else {
                n - n % SHARING_OUTCOMES
            };
            let other = &endings[first];
            if (ending.amplitude, &ending.outcomes) != (other.amplitude, &other.outcomes)
                && [ending, other].iter().all(|ending| !ending.values.contains(&None))
            {
                trial.out_of_phase.get_or_insert([trial.inputs[n], trial.inputs[first]]);
            }
        }
        Ok(trial)
    }
}

impl Subject<'_> {
    fn load(&self, states: &[State]) -> Result<Vec<Lanes>> {
        let mut wires = vec![Lanes::ZERO; self.program.qubits()];
        if let Some(forward) = &self.refill {
            let origins: Vec<_> =
                states.iter().map(|&state| by_definition(&self.parameters, state)).collect();
            wires[..self.inputs.len()].copy_from_slice(&sliced(&self.parameters, &origins));
            simulate_lanes(forward, &mut wires).map_err(fault)?;
        }
        for (&wire, lanes) in self.inputs.iter().zip(sliced(&self.parameters, states)) {
            wires[wire as usize] = lanes;
        }
        Ok(wires)
    }
}

impl Trial {
    /// The lanes that hold an input.
    pub fn mask(&self) -> Lanes {
        let limb =
            |n: usize| !u64::MAX.unbounded_shl(self.inputs.len().saturating_sub(64 * n) as u32);
        Wide(std::array::from_fn(limb))
    }

    /// The inputs on which a wire does not hold what is expected.
    pub fn misses(&self, wire: Wire, expected: Lanes) -> Lanes {
        let is_right = !(self.ones[wire as usize] ^ expected) & !self.superposed[wire as usize];
        !is_right & self.mask()
    }
}

pub(super) fn get(lanes: &Lanes, n: usize) -> bool {
    lanes.0[n / 64] >> (n % 64) & 1 == 1
}

pub(super) fn by_definition(parameters: &Parameters, state: State) -> State {
    if parameters.inverse() {
        integers::unpermute(parameters, state)
    } else {
        integers::permute(parameters, state)
    }
}

/// One entry per state bit. The words fit, and there are no more states than lanes.
pub(super) fn sliced(parameters: &Parameters, states: &[State]) -> Vec<Lanes> {
    let mut bits = vec![Lanes::ZERO; parameters.state_bits()];
    let layout =
        Layout { parameters: &parameters.with_inverse(false), qubits: bits.len(), labels: &[] };
    layout.load(states, &mut bits).expect("the states fit");
    bits
}

fn fault(error: qgimli_core::Error) -> Error {
    Error::Unproved(error.to_string())
}
