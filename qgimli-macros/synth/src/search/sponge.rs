//! The sponge that both modes are built on, as wires.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Gate, Parameters, Wire};

use crate::circuit::compose::About;
use crate::error::check_wires;
use crate::{Circuit, Error, Permutation};

pub(crate) const RATE: usize = 128;
pub(crate) const STATE: usize = 384;

/// The most reversible gates in one pass over the data. An oracle has two, and lowering
/// multiplies them by up to eight.
const MOST_GATES: usize = 5_000_000;

/// Bits to absorb.
#[derive(Clone, Copy)]
pub(crate) enum Data<'a> {
    Known(&'a [bool]),
    /// Wires that keep their values.
    Kept(&'a [Wire]),
    /// Wires that may become part of the state, since an oracle restores them anyway.
    Lent(&'a [Wire]),
}

impl Data<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Known(bits) => bits.len(),
            Self::Kept(wires) | Self::Lent(wires) => wires.len(),
        }
    }
}

/// Which output bits are wanted. The sponge stops as soon as it has them.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    /// So many bits, each copied out before the state moves on.
    Copied(usize),
    /// Bits that matter only if they all equal these. The state can then go on from the known
    /// values, which fold away.
    Matching(&'a [bool]),
}

impl Wanted<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Copied(bits) => bits,
            Self::Matching(bits) => bits.len(),
        }
    }
}

/// A permutation that is built once and placed many times.
pub(crate) struct Gimli {
    pub parameters: Parameters,
    pub basis: Basis,
    pub circuit: Circuit,
}

impl Gimli {
    /// `is_mirrored` says whether a tuned oracle will undo it.
    pub fn new(parameters: &Parameters, basis: Basis, is_mirrored: bool) -> Result<Self, Error> {
        check_parameters(parameters)?;
        let build = if is_mirrored { Permutation::for_oracle } else { Permutation::without_sweeps };
        Ok(Self { parameters: *parameters, basis, circuit: build(parameters, basis)?.into() })
    }
}

/// Where a sponge starts.
pub(crate) enum Start<'a> {
    Known(&'a [bool]),
    On(Vec<Wire>),
}

pub(crate) struct Sponge<'a> {
    circuit: Circuit,
    gimli: &'a Circuit,
    state: Vec<Wire>,
    /// The state's value, until the first permutation.
    known: Option<&'a [bool]>,
    wanted: Wanted<'a>,
    outputs: Vec<Wire>,
}

impl<'a> Sponge<'a> {
    /// Takes over `circuit`. `permutations` is how many it will take to reach the wanted bits, so
    /// that too large a circuit is refused at once.
    pub fn new(
        mut circuit: Circuit,
        start: Start<'a>,
        Gimli { parameters, circuit: gimli, .. }: &'a Gimli,
        wanted: Wanted<'a>,
        permutations: usize,
    ) -> Result<Self, Error> {
        let gates = permutations * gimli.steps.len();
        if gates > MOST_GATES {
            let problem = format!(
                "= {} with {permutations} permutations gives {gates} gates, but the limit is {MOST_GATES}; \
                 use fewer rounds or less data",
                parameters.rounds(),
            );
            return Err(Error::input("rounds", problem));
        }
        let (state, known) = match start {
            Start::Known(bits) => (circuit.add_constants(bits)?, Some(bits)),
            Start::On(wires) => (wires, None),
        };
        let ancillas = permutations * (gimli.qubits() - STATE) + wanted.len().saturating_sub(RATE);
        check_wires(circuit.qubits() + ancillas)?;
        Ok(Self { circuit, gimli, state, known, wanted, outputs: Vec::new() })
    }

    pub fn permute(&mut self) -> Result<(), Error> {
        if self.missing() > 0 {
            self.state = self.circuit.place(self.gimli, &self.state)?;
            self.known = None;
        }
        Ok(())
    }

    /// XORs in each block and permutes; the last block, even if empty, is padded. With
    /// `encrypt`, the rate after each XOR is output.
    pub fn absorb(&mut self, data: Data<'_>, encrypt: bool) -> Result<(), Error> {
        for start in (0..=data.len()).step_by(RATE) {
            let length = RATE.min(data.len() - start);
            if self.missing() == 0 {
                break;
            }
            for i in 0..length {
                let target = self.state[i];
                match data {
                    Data::Known(bits) if bits[start + i] => {
                        self.circuit.push(Gate::X { target })?
                    }
                    Data::Known(_) => {}
                    Data::Lent(wires) if let Some(known) = self.known => {
                        self.state[i] = wires[i];
                        if known[i] {
                            self.circuit.push(Gate::X { target: wires[i] })?;
                        }
                    }
                    Data::Kept(wires) | Data::Lent(wires) => {
                        self.circuit.push(Gate::Cx { control: wires[start + i], target })?
                    }
                }
            }
            if encrypt {
                self.output(length)?;
            }
            if length < RATE && self.missing() > 0 {
                self.circuit.push(Gate::X { target: self.state[length] })?;
                self.circuit.push(Gate::X { target: self.state[STATE - 8] })?;
            }
            self.permute()?;
        }
        Ok(())
    }

    /// Outputs the first `length` bits of the state, or as many as are still wanted.
    pub fn output(&mut self, length: usize) -> Result<(), Error> {
        if length >= self.missing() {
            self.outputs.extend(&self.state[..self.missing()]);
            return Ok(());
        }
        match self.wanted {
            Wanted::Copied(_) => {
                for (target, &control) in
                    self.circuit.add_ancillas(length)?.into_iter().zip(&self.state)
                {
                    self.circuit.push(Gate::Cx { control, target })?;
                    self.outputs.push(target);
                }
            }
            Wanted::Matching(bits) => {
                let known = self.circuit.add_constants(&bits[self.outputs.len()..][..length])?;
                self.outputs.extend(self.state.splice(..length, known));
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Circuit, Error> {
        self.circuit.set_outputs(&self.outputs)?;
        Ok(self.circuit)
    }

    fn missing(&self) -> usize {
        self.wanted.len() - self.outputs.len()
    }
}

pub(crate) fn check_parameters(parameters: &Parameters) -> Result<(), Error> {
    if parameters.word() != 32 {
        let problem = format!(
            "is {}, but the hash and the cipher are defined for 32 only",
            parameters.word()
        );
        return Err(Error::input("word", problem));
    }
    match [
        ("inverse", parameters.inverse()),
        ("swaps", parameters.swaps()),
        ("scratch", parameters.scratch().is_some()),
    ]
    .into_iter()
    .find(|&(_, given)| given)
    {
        Some((name, _)) => Err(Error::input(
            name,
            "applies to the permutation only, not to the hash or the cipher",
        )),
        None => Ok(()),
    }
}

/// The description of a circuit on byte strings.
pub(crate) fn about(kind: Kind, parameters: &Parameters, lines: &[String]) -> About {
    let first =
        "bit n of a byte string is bit n mod 8 (0 is least significant) of byte n div 8".to_owned();
    About {
        kind,
        bit_order: [&[first], lines].concat(),
        parameters: Some(*parameters),
        marks: None,
    }
}
