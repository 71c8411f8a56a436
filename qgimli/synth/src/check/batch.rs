//! Runs a circuit on a batch of inputs.

use qgimli_core::{Lane, Wide, Wire};

use super::spec::Spec;
use crate::Result;
use crate::progress::Observer;
use crate::simulate::engine::{Engine, SHARING_OUTCOMES, where_it_ends_as};
use crate::simulate::lanes::{Lanes, get};
use crate::simulate::product::Amplitude;

/// Inputs side by side, and what every wire held at the end.
pub(super) struct Batch {
    pub count: usize,
    pub inputs: Vec<Lanes>,
    /// By the definition.
    pub outputs: Vec<Lanes>,
    pub marked: Lanes,
    pub ones: Vec<Lanes>,
    pub superposed: Vec<Lanes>,
    /// For each input, unless the circuit is reversible.
    pub outcomes: Vec<Vec<bool>>,
    /// Two inputs that ended as basis states with other outcomes, or with amplitudes whose ratio is wrong.
    pub out_of_phase: Option<[usize; 2]>,
}

/// Random inputs of the forward function.
pub(super) fn random_origins(spec: &Spec, random: &mut fastrand::Rng) -> Vec<Lanes> {
    let bits = 0..spec.function.forward_inputs();
    bits.map(|_| Wide(std::array::from_fn(|_| random.u64(..)))).collect()
}

impl Batch {
    /// The first `count` of `origins` are inputs of the forward function; an inverse is given their
    /// images. `outcomes` are as for [`Engine::run`].
    pub fn run(
        engine: &Engine,
        spec: &Spec,
        (origins, count): (Vec<Lanes>, usize),
        outcomes: (u64, &[Vec<bool>]),
        observer: &dyn Observer,
    ) -> Result<Self> {
        let function = &spec.function;
        let qubits = spec.interface.qubits();
        let (images, marked) = function.forwards(&origins, count)?;
        let (inputs, outputs) =
            if function.is_inverse() { (images, origins) } else { (origins, images) };

        let mut ones = vec![Lanes::ZERO; qubits];
        if let Some(forward) = &spec.refill {
            forward.run(&outputs, &mut ones);
        }
        for (&wire, &lanes) in spec.interface.inputs.iter().zip(&inputs) {
            ones[wire as usize] = lanes;
        }
        let endings = engine.run(&mut ones, count, outcomes, observer)?;

        let is_negated = |n: usize| get(&marked, n) && !function.has_flag();
        let signed = |n: usize| {
            let amplitude = endings.get(n).map_or(Amplitude::ONE, |ending| ending.amplitude);
            let outcomes = endings.get(n).map(|ending| &ending.outcomes);
            (if is_negated(n) { -amplitude } else { amplitude }, outcomes)
        };
        let is_plain =
            |n: usize| endings.get(n).is_none_or(|ending| !ending.values.contains(&None));
        let is_unitary = endings.iter().all(|ending| ending.outcomes.is_empty());
        let out_of_phase = (0..count)
            .map(|n| [n, if is_unitary { 0 } else { n - n % SHARING_OUTCOMES }])
            .find(|&[n, first]| signed(n) != signed(first) && is_plain(n) && is_plain(first));
        let superposed = where_it_ends_as(None, &endings, qubits);
        let outcomes = endings.into_iter().map(|ending| ending.outcomes).collect();
        Ok(Self { count, inputs, outputs, marked, ones, superposed, outcomes, out_of_phase })
    }

    /// The lanes that hold an input.
    pub fn mask(&self) -> Lanes {
        let limb = |n: usize| !u64::MAX.unbounded_shl(self.count.saturating_sub(64 * n) as u32);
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

    /// The input with the most wrong output bits on these wires, and their number, if any is wrong.
    pub fn worst(&self, outputs: &[Wire]) -> Option<(usize, usize)> {
        let misses =
            outputs.iter().zip(&self.outputs).map(|(&wire, &lanes)| self.misses(wire, lanes));
        let misses = Vec::from_iter(misses.filter(|&lanes| lanes != Lanes::ZERO));
        if misses.is_empty() {
            return None;
        }
        let wrong_bits = |n: usize| (n, misses.iter().filter(|lanes| get(lanes, n)).count());
        (0..self.count).map(wrong_bits).max_by_key(|&(_, count)| count)
    }
}
