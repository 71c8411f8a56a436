//! Runs a circuit on a batch of inputs.

use qgimli_core::{Op, Wide, Wire};
use rustc_hash::FxHashSet;

use crate::Error;
use crate::progress::Observer;
use crate::simulate::engine::{Engine, SHARING_OUTCOMES, where_it_ends_as};
use crate::simulate::lanes::{Feed, Lanes, State, get};

/// What every wire held at the end.
pub(super) struct Trial {
    pub inputs: Vec<State>,
    pub ones: Vec<Lanes>,
    pub superposed: Vec<Lanes>,
    /// Two inputs that ended as basis states with different amplitudes or outcomes.
    pub out_of_phase: Option<[State; 2]>,
}

/// A measurement only reads the result if nothing uses its wire or tests its bit afterwards.
pub(super) fn without_readouts(ops: &[Op], qubits: usize) -> Vec<Op> {
    let (mut is_used_later, mut tested_later) = (vec![false; qubits], FxHashSet::default());
    let matters = |op: &Op| {
        let is_final = match *op {
            Op::Readout { wire, .. } => !is_used_later[wire as usize],
            Op::Measure { wire, bit } => {
                !tested_later.remove(&bit) && !is_used_later[wire as usize]
            }
            _ => false,
        };
        tested_later.extend(op.condition().map(|(bit, _)| bit));
        op.wires().for_each(|wire| is_used_later[wire as usize] |= !is_final);
        !is_final
    };
    let mut kept: Vec<Op> = ops.iter().rev().copied().filter(matters).collect();
    kept.reverse();
    kept
}

impl Trial {
    pub fn new(
        (engine, qubits): (&Engine, usize),
        feed: &Feed,
        inputs: Vec<State>,
        seed: u64,
        observer: &dyn Observer,
    ) -> Result<Self, Error> {
        let mut ones = feed.load(&inputs, qubits);
        let endings = engine.run(&mut ones, inputs.len(), seed, observer)?;
        let out_of_phase = endings.iter().enumerate().find_map(|(n, ending)| {
            let is_unitary = ending.outcomes.is_none() && endings[0].outcomes.is_none();
            let first = if is_unitary { 0 } else { n - n % SHARING_OUTCOMES };
            let other = &endings[first];
            let differs =
                (ending.amplitude, &ending.outcomes) != (other.amplitude, &other.outcomes);
            let are_plain = [ending, other].iter().all(|ending| !ending.values.contains(&None));
            (differs && are_plain).then_some([inputs[n], inputs[first]])
        });
        Ok(Self {
            inputs,
            ones,
            superposed: where_it_ends_as(None, &endings, qubits),
            out_of_phase,
        })
    }

    /// The lanes that hold an input.
    pub fn mask(&self) -> Lanes {
        let limb =
            |n: usize| !u64::MAX.unbounded_shl(self.inputs.len().saturating_sub(64 * n) as u32);
        Wide(std::array::from_fn(limb))
    }

    /// What input `n` left on these wires, unless one is in superposition.
    pub fn state_on(&self, wires: &[Wire], n: usize) -> Option<State> {
        let holds = |all: &[Lanes], wire: Wire| get(&all[wire as usize], n);
        let word = |wires: &[Wire]| {
            wires.iter().rev().fold(0, |word, &wire| word << 1 | u64::from(holds(&self.ones, wire)))
        };
        let size = wires.len() / 12;
        (!wires.iter().any(|&wire| holds(&self.superposed, wire)))
            .then(|| std::array::from_fn(|w| word(&wires[size * w..][..size])))
    }

    /// The inputs on which a wire does not hold what is expected.
    pub fn misses(&self, wire: Wire, expected: Lanes) -> Lanes {
        let is_right = !(self.ones[wire as usize] ^ expected) & !self.superposed[wire as usize];
        !is_right & self.mask()
    }
}
