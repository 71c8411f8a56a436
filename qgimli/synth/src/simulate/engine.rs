//! The choice of simulator: bit-sliced for reversible gates, and exact amplitudes for any other.

use qgimli_core::{Gate, Op, simulate_lanes};

use super::lanes::{Lanes, get};
use super::product::{self, Ending};
use crate::Result;
use crate::progress::{Observer, in_parallel};

/// So many inputs get the same measurement outcomes, so that their amplitudes can be compared.
pub(crate) const SHARING_OUTCOMES: usize = 4;

#[derive(Debug)]
pub(crate) enum Engine {
    Sliced(Vec<Gate>),
    Exact(Vec<Op>),
}

impl Engine {
    pub fn new(ops: &[Op]) -> Self {
        let gates = ops.iter().map(|&op| Gate::try_from(op).ok()).collect::<Option<_>>();
        gates.map_or_else(|| Self::Exact(ops.to_vec()), Self::Sliced)
    }

    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Exact(_))
    }

    /// Runs the first `count` lanes, and leaves in `wires` which are certain to be 1. With exact
    /// amplitudes, it also returns how each lane ended. The lanes that share their outcomes take
    /// the first ones from a list of `wanted`, as far as the circuit allows, and the rest from `seed`.
    pub fn run(
        &self,
        wires: &mut [Lanes],
        count: usize,
        (seed, wanted): (u64, &[Vec<bool>]),
        observer: &dyn Observer,
    ) -> Result<Vec<Ending>> {
        let ops = match self {
            Self::Sliced(gates) => {
                simulate_lanes(gates, wires).expect("a circuit names only its own wires");
                return Ok(Vec::new());
            }
            Self::Exact(ops) => ops,
        };
        let endings = in_parallel(&Vec::from_iter(0..count), observer, |&n| {
            let values: Vec<bool> = wires.iter().map(|lanes| get(lanes, n)).collect();
            let mut coins =
                fastrand::Rng::with_seed(seed.wrapping_add((n / SHARING_OUTCOMES) as u64));
            let wanted = wanted.get(n / SHARING_OUTCOMES).map_or(&[][..], Vec::as_slice);
            product::run(ops, &values, |number| {
                wanted.get(number).copied().unwrap_or_else(|| coins.bool())
            })
        })?;
        wires.copy_from_slice(&where_it_ends_as(Some(true), &endings, wires.len()));
        Ok(endings)
    }
}

/// For each wire, the lanes in which it has this value.
pub(crate) fn where_it_ends_as(
    value: Option<bool>,
    endings: &[Ending],
    qubits: usize,
) -> Vec<Lanes> {
    let mut wires = vec![qgimli_core::Wide([0; _]); qubits];
    for (n, ending) in endings.iter().enumerate() {
        for (lanes, &found) in wires.iter_mut().zip(&ending.values) {
            lanes.0[n / 64] |= u64::from(found == value) << (n % 64);
        }
    }
    wires
}
