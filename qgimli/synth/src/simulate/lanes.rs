//! Many states side by side, one per bit of each wire.

use qgimli_core::{Gate, Lane, Parameters, Wide, Wire, Wiring, simulate_lanes};

use super::integers;
use crate::Permutation;

/// Bit `n` belongs to input `n`.
pub(crate) type Lanes = Wide<32>;
pub(crate) type State = [u64; 12];

pub(crate) fn get(lanes: &Lanes, n: usize) -> bool {
    lanes.0[n / 64] >> (n % 64) & 1 == 1
}

pub(crate) fn set(lanes: &mut Lanes, n: usize, value: bool) {
    lanes.0[n / 64] = lanes.0[n / 64] & !(1 << (n % 64)) | u64::from(value) << (n % 64);
}

/// Input `n` of those that lie side by side.
pub(crate) fn bits_in(bits: &[Lanes], n: usize) -> Vec<bool> {
    bits.iter().map(|lanes| get(lanes, n)).collect()
}

/// Sets the first bits of input `n`.
pub(crate) fn set_bits(bits: &mut [Lanes], n: usize, values: &[bool]) {
    bits.iter_mut().zip(values).for_each(|(lanes, &value)| set(lanes, n, value));
}

/// One entry per state bit. The words fit, and there are no more states than lanes.
pub(crate) fn sliced<L: Lane>(parameters: &Parameters, states: &[State]) -> Vec<L> {
    let mut bits = vec![L::ZERO; parameters.state_bits()];
    let wiring =
        Wiring { parameters: &parameters.with_inverse(false), qubits: bits.len(), labels: &[] };
    wiring.load(states, &mut bits).expect("the states fit");
    bits
}

/// Undoes [`sliced`], for the first `count` lanes.
pub(crate) fn states(parameters: &Parameters, bits: &[Lanes], count: usize) -> Vec<State> {
    let mut states = vec![[0; 12]; count];
    // An inverse leaves bit n on wire n.
    let wiring =
        Wiring { parameters: &parameters.with_inverse(true), qubits: bits.len(), labels: &[] };
    wiring.store(bits, &mut states).expect("the states fit");
    states
}

/// How a circuit for the permutation takes its input.
#[derive(Clone, Debug)]
pub(crate) struct Feed {
    pub parameters: Parameters,
    /// The wire of each input bit.
    pub inputs: Vec<Wire>,
    /// For the inverse of `shallow`: the forward circuit, which fills its dirty wires.
    pub refill: Option<Refill>,
}

#[derive(Clone, Debug)]
pub(crate) struct Refill {
    pub inputs: Vec<Wire>,
    pub gates: Vec<Gate>,
}

impl Refill {
    /// From the inputs of the forward circuit, on wires at 0.
    pub fn run(&self, origins: &[Lanes], wires: &mut [Lanes]) {
        self.inputs.iter().zip(origins).for_each(|(&wire, &lanes)| wires[wire as usize] = lanes);
        simulate_lanes(&self.gates, wires).expect("the wires cover the refill");
    }

    pub fn placed(mut self, at: impl Fn(Wire) -> Wire) -> Self {
        self.inputs.iter_mut().for_each(|wire| *wire = at(*wire));
        self.gates.iter_mut().for_each(|gate| *gate = gate.map_wires(&at));
        self
    }
}

impl Feed {
    pub fn of(ours: &Permutation) -> Self {
        let (parameters, labels) = (*ours.parameters(), ours.labels());
        let wiring = Wiring { parameters: &parameters, qubits: ours.qubits(), labels };
        let inputs = (0..labels.len()).map(|bit| wiring.input_wire(bit)).collect();
        let refill =
            (parameters.inverse() && ours.qubits() - ours.scratch() > labels.len()).then(|| {
                Refill {
                    inputs: (0..labels.len() as Wire).collect(),
                    gates: ours.gates().into_iter().rev().collect(),
                }
            });
        Self { parameters, inputs, refill }
    }

    /// `qubits` covers the inputs and the refill.
    pub fn load(&self, states: &[State], qubits: usize) -> Vec<Lanes> {
        let mut wires = vec![Lanes::ZERO; qubits];
        if let Some(forward) = &self.refill {
            let origins: Vec<_> =
                states.iter().map(|&state| integers::unpermute(&self.parameters, state)).collect();
            forward.run(&sliced(&self.parameters, &origins), &mut wires);
        }
        let bits = sliced(&self.parameters, states);
        self.inputs.iter().zip(bits).for_each(|(&wire, lanes)| wires[wire as usize] = lanes);
        wires
    }
}
