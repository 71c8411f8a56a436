//! Sends states through a variant's gates at run time.

use qgimli_core::{Basis, Gate, Lane, Layout, Parameters, Wide, Wire, simulate_lanes};

use super::integers;
use crate::{Circuit, Error, Permutation, Program};

type Lanes = Wide<32>;

/// A variant of the permutation, ready to run on states of twelve words.
///
/// ```
/// use qgimli_synth::{Arguments, Basis, Runner};
///
/// let mut runner = Runner::new(&Arguments::new().with("word", 8)?.resolve()?, Basis::Toffoli)?;
/// let mut states = [[3; 12]];
/// runner.run(&mut states)?;
/// assert_eq!(runner.by_definition([3; 12])?, states[0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Runner {
    parameters: Parameters,
    labels: Vec<Wire>,
    qubits: usize,
    /// For the inverse of a `shallow` circuit: the forward gates, which fill its dirty wires.
    refill: Option<Vec<Gate>>,
    engine: Engine,
}

#[derive(Debug)]
enum Engine {
    Sliced {
        gates: Vec<Gate>,
        wires: Vec<Lanes>,
    },
    /// One state at a time, with exact phases and pseudorandom measurement outcomes.
    Sparse {
        program: Box<Program>,
        outcomes: u64,
    },
}

impl Runner {
    /// The most states that go through the gates together.
    pub const BATCH: usize = Lanes::STATES;

    /// Builds and proves the circuit. Outside the `toffoli` basis it runs one state at a time,
    /// with exact phases.
    ///
    /// # Errors
    ///
    /// As for [`Circuit::gimli`].
    pub fn new(parameters: &Parameters, basis: Basis) -> Result<Self, Error> {
        let permutation = Permutation::for_basis(parameters, basis)?;
        let (gates, labels, qubits) =
            (permutation.gates(), permutation.labels().to_vec(), permutation.qubits());
        let refill = (parameters.inverse() && qubits > labels.len())
            .then(|| gates.iter().rev().copied().collect());
        let engine = if basis == Basis::Toffoli {
            Engine::Sliced { gates, wires: vec![Lanes::ZERO; qubits] }
        } else {
            Engine::Sparse {
                program: Box::new(Circuit::from(permutation).lower(basis)?),
                outcomes: 1,
            }
        };
        Ok(Self { parameters: *parameters, labels, qubits, refill, engine })
    }

    /// Whether the circuit reads dirty wires, which [`Self::run`] then rebuilds: it finds the
    /// answer by the definition and runs the forward gates on that.
    pub fn rebuilds_ancillas(&self) -> bool {
        self.refill.is_some()
    }

    /// What the word-level definition says that [`Self::run`] must give.
    ///
    /// # Errors
    ///
    /// If a word is too wide.
    pub fn by_definition(&self, state: [u64; 12]) -> Result<[u64; 12], Error> {
        let layout =
            Layout { parameters: &self.parameters, qubits: self.qubits, labels: &self.labels };
        layout.check_states(&[state]).map_err(refused)?;
        let permute =
            if self.parameters.inverse() { integers::unpermute } else { integers::permute };
        Ok(permute(&self.parameters, state))
    }

    /// Computes a variant without building its gates.
    ///
    /// # Errors
    ///
    /// If a word is too wide.
    #[doc(hidden)]
    pub fn permute(parameters: &Parameters, states: &mut [[u64; 12]]) -> Result<(), Error> {
        Layout { parameters, qubits: 0, labels: &[] }.check_states(states).map_err(refused)?;
        if parameters.inverse() {
            qgimli_core::unpermute_many(parameters, states);
        } else {
            states.iter_mut().for_each(|state| *state = integers::permute(parameters, *state));
        }
        Ok(())
    }

    /// Replaces each state with the circuit's output.
    ///
    /// # Errors
    ///
    /// If a word is too wide, or a lowered circuit leaves a phase.
    pub fn run(&mut self, states: &mut [[u64; 12]]) -> Result<(), Error> {
        let layout =
            Layout { parameters: &self.parameters, qubits: self.qubits, labels: &self.labels };
        let refill = self.refill.as_deref();
        layout.check_states(states).map_err(refused)?;
        match &mut self.engine {
            Engine::Sliced { gates, wires } => {
                states.chunks_mut(Self::BATCH).try_for_each(|batch| {
                    load(layout, refill, batch, wires)?;
                    simulate_lanes(gates, wires)
                        .and_then(|()| layout.store(wires, batch))
                        .map_err(refused)
                })
            }
            Engine::Sparse { program, outcomes } => states.chunks_mut(1).try_for_each(|state| {
                let mut wires = vec![false; program.qubits()];
                load(layout, refill, state, &mut wires[..layout.qubits])?;
                program.run(&mut wires, || {
                    *outcomes = outcomes.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                    *outcomes >> 63 == 1
                })?;
                layout.store(&wires[..layout.qubits], state).map_err(refused)
            }),
        }
    }
}

fn load<L: Lane>(
    layout: Layout<'_>,
    refill: Option<&[Gate]>,
    states: &[[u64; 12]],
    wires: &mut [L],
) -> Result<(), Error> {
    let Some(gates) = refill else { return layout.load(states, wires).map_err(refused) };
    let parameters = &layout.parameters.with_inverse(false);
    let origins: Vec<_> =
        states.iter().map(|&state| integers::unpermute(parameters, state)).collect();
    Layout { parameters, ..layout }
        .load(&origins, wires)
        .and_then(|()| simulate_lanes(gates, wires))
        .map_err(refused)
}

fn refused(error: qgimli_core::Error) -> Error {
    Error::input("states", format!("cannot be run: {error}"))
}
