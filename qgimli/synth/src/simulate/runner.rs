//! Sends states through a variant's gates at run time.

use qgimli_core::{Basis, Lane, Parameters, Wire, Wiring};

use super::engine::Engine;
use super::lanes::{Feed, Lanes};
use super::{integers, product};
use crate::progress::Silent;
use crate::{Error, Permutation, Result, Reversible};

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
    feed: Feed,
    labels: Vec<Wire>,
    qubits: usize,
    engine: Engine,
    /// Whether other gates run, as no simulator can follow the circuit's own.
    pub(crate) has_stand_in: bool,
    /// Counts the batches, so that each gets other measurement outcomes.
    seed: u64,
}

impl Runner {
    /// The most states that go through the gates together.
    pub const BATCH: usize = Lanes::STATES;

    /// Builds and proves the circuit. Outside the `toffoli` basis it runs one state at a time,
    /// with exact phases.
    ///
    /// # Errors
    ///
    /// As for [`Program::gimli`](crate::Program::gimli).
    pub fn new(parameters: &Parameters, basis: Basis) -> Result<Self> {
        let permutation = Permutation::for_basis(parameters, basis)?;
        let (feed, labels) = (Feed::of(&permutation), permutation.labels().to_vec());
        let program = Reversible::from(permutation).lower(basis)?;
        Ok(Self {
            feed,
            labels,
            qubits: program.qubits(),
            engine: Engine::new(program.stand_in.as_deref().unwrap_or(program.ops())),
            has_stand_in: program.stand_in.is_some(),
            seed: 0,
        })
    }

    /// Whether the circuit reads dirty wires, which [`Self::run`] then rebuilds: it finds the
    /// answer by the definition and runs the forward gates on that.
    pub fn rebuilds_ancillas(&self) -> bool {
        self.feed.refill.is_some()
    }

    /// What the word-level definition says that [`Self::run`] must give.
    ///
    /// # Errors
    ///
    /// If a word is too wide.
    pub fn by_definition(&self, state: [u64; 12]) -> Result<[u64; 12]> {
        self.wiring().check_states(&[state]).map_err(refused)?;
        Ok(integers::by_definition(&self.feed.parameters, state))
    }

    /// Computes a variant without building its gates.
    ///
    /// # Errors
    ///
    /// If a word is too wide.
    #[doc(hidden)]
    pub fn permute(parameters: &Parameters, states: &mut [[u64; 12]]) -> Result<()> {
        Wiring { parameters, qubits: 0, labels: &[] }.check_states(states).map_err(refused)?;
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
    pub fn run(&mut self, states: &mut [[u64; 12]]) -> Result<()> {
        self.wiring().check_states(states).map_err(refused)?;
        // An exact run keeps every wire of every state, so it takes few at a time.
        for batch in states.chunks_mut(if self.engine.is_exact() { 64 } else { Self::BATCH }) {
            self.seed += Self::BATCH as u64;
            let mut wires = self.feed.load(batch, self.qubits);
            let endings = self.engine.run(&mut wires, batch.len(), (self.seed, &[]), &Silent);
            let is_one = |ending: &product::Ending| {
                if ending.sign()? { Err(product::NOT_ONE) } else { Ok(()) }
            };
            endings
                .and_then(|endings| endings.iter().try_for_each(is_one))
                .map_err(Error::our_fault)?;
            self.wiring().store(&wires, batch).map_err(refused)?;
        }
        Ok(())
    }

    fn wiring(&self) -> Wiring<'_> {
        Wiring { parameters: &self.feed.parameters, qubits: self.qubits, labels: &self.labels }
    }
}

fn refused(error: qgimli_core::Error) -> Error {
    Error::input("states", format!("cannot be run: {error}"))
}
