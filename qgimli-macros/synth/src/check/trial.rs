//! Runs a circuit on a batch of inputs.

use qgimli_core::{Lane, Op, Wide, Wire};
use rustc_hash::FxHashSet;

use super::claim::Claim;
use super::question::Question;
use crate::Result;
use crate::progress::Observer;
use crate::simulate::engine::{Engine, SHARING_OUTCOMES, where_it_ends_as};
use crate::simulate::lanes::{Lanes, get};
use crate::simulate::product::Amplitude;

/// What every wire held at the end.
pub(super) struct Trial {
    pub inputs: Vec<Vec<bool>>,
    /// By the definition, for each input.
    pub outputs: Vec<Vec<bool>>,
    pub is_marked: Vec<bool>,
    /// What every wire held at the start.
    pub start: Vec<Lanes>,
    pub ones: Vec<Lanes>,
    pub superposed: Vec<Lanes>,
    /// For each input, unless the circuit is reversible.
    pub outcomes: Vec<Vec<bool>>,
    /// Two inputs that ended as basis states with other outcomes, or with amplitudes whose ratio is wrong.
    pub out_of_phase: Option<[usize; 2]>,
}

/// The operations without the measurements that only read the result, and the wires of those. A
/// measurement is one of them if nothing but X uses its wire, and nothing tests its bit afterwards.
pub(super) fn without_readouts(ops: &[Op], qubits: usize) -> (Vec<Op>, Vec<Wire>) {
    let (mut is_used_later, mut tested_later) = (vec![false; qubits], FxHashSet::default());
    let mut read = Vec::new();
    let matters = |op: &Op| {
        let is_final = match *op {
            Op::Readout { wire, .. } => !is_used_later[wire as usize],
            Op::Measure { wire, bit } => {
                !tested_later.remove(&bit) && !is_used_later[wire as usize]
            }
            _ => false,
        };
        tested_later.extend(op.condition().map(|(bit, _)| bit));
        // An X after a measurement only changes which outcome means which value.
        let uses = !is_final && !matches!(op, Op::X(_));
        op.wires().for_each(|wire| is_used_later[wire as usize] |= uses);
        read.extend(op.wires().filter(|_| is_final));
        !is_final
    };
    let mut kept: Vec<Op> = ops.iter().rev().copied().filter(matters).collect();
    kept.reverse();
    (kept, read)
}

/// One entry per bit.
pub(super) fn sliced(values: &[Vec<bool>]) -> Vec<Lanes> {
    let mut bits = vec![Lanes::ZERO; values[0].len()];
    for (n, value) in values.iter().enumerate() {
        bits.iter_mut()
            .zip(value)
            .for_each(|(lanes, &bit)| lanes.0[n / 64] |= u64::from(bit) << (n % 64));
    }
    bits
}

impl Trial {
    /// `outcomes` are as for [`Engine::run`]. What undoes a builder's calls is given the images of `inputs`.
    pub fn new(
        engine: &Engine,
        (question, claim): (&Question, &Claim),
        inputs: Vec<Vec<bool>>,
        outcomes: (u64, &[Vec<bool>]),
        observer: &dyn Observer,
    ) -> Result<Self> {
        let Question { function, parameters, .. } = question;
        let results = inputs.iter().map(|input| function.evaluate(parameters, input));
        let (outputs, is_marked): (Vec<_>, Vec<_>) = results.collect::<Result<_, _>>()?;
        let (inputs, outputs) =
            if function.is_undone() { (outputs, inputs) } else { (inputs, outputs) };

        let mut start = vec![Lanes::ZERO; claim.qubits];
        if let Some(forward) = &claim.refill {
            forward.run(&sliced(&outputs), &mut start);
        }
        claim
            .inputs
            .iter()
            .zip(sliced(&inputs))
            .for_each(|(&wire, lanes)| start[wire as usize] = lanes);
        let mut ones = start.clone();
        let endings = engine.run(&mut ones, inputs.len(), outcomes, observer)?;

        let signed = |n: usize| {
            let amplitude = endings.get(n).map_or(Amplitude::ONE, |ending| ending.amplitude);
            let outcomes = endings.get(n).map(|ending| &ending.outcomes);
            (if is_marked[n] && !function.has_flag() { -amplitude } else { amplitude }, outcomes)
        };
        let is_plain =
            |n: usize| endings.get(n).is_none_or(|ending| !ending.values.contains(&None));
        let is_unitary = endings.iter().all(|ending| ending.outcomes.is_empty());
        let out_of_phase = (0..inputs.len())
            .map(|n| [n, if is_unitary { 0 } else { n - n % SHARING_OUTCOMES }])
            .find(|&[n, first]| signed(n) != signed(first) && is_plain(n) && is_plain(first));
        let superposed = where_it_ends_as(None, &endings, claim.qubits);
        let outcomes = endings.into_iter().map(|ending| ending.outcomes).collect();
        Ok(Self { inputs, outputs, is_marked, start, ones, superposed, outcomes, out_of_phase })
    }

    /// The lanes that hold an input.
    pub fn mask(&self) -> Lanes {
        let limb =
            |n: usize| !u64::MAX.unbounded_shl(self.inputs.len().saturating_sub(64 * n) as u32);
        Wide(std::array::from_fn(limb))
    }

    /// What input `n` left on these wires, unless one is in superposition.
    pub fn bits_on(&self, wires: &[Wire], n: usize) -> Option<Vec<bool>> {
        let holds = |all: &[Lanes], wire: Wire| get(&all[wire as usize], n);
        wires
            .iter()
            .map(|&wire| (!holds(&self.superposed, wire)).then(|| holds(&self.ones, wire)))
            .collect()
    }

    /// The inputs on which a wire does not hold what is expected.
    pub fn misses(&self, wire: Wire, expected: Lanes) -> Lanes {
        let is_right = !(self.ones[wire as usize] ^ expected) & !self.superposed[wire as usize];
        !is_right & self.mask()
    }
}
