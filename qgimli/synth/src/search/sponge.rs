//! The sponge that both modes are built on, as calls of a builder.

use qgimli_core::Parameters;
use qgimli_core::export::Kind;

use crate::builder::Usage;
use crate::program::about::About;
use crate::{Builder, Error, Handle, Result, Reversible};

pub(crate) const RATE: usize = 128;
pub(crate) const STATE: usize = 384;

/// Bits to absorb.
#[derive(Clone, Copy)]
pub(crate) enum Data<'a> {
    Known(&'a [bool]),
    /// Wires that keep their values.
    Kept(&'a [Handle]),
    /// Wires that may become part of the state, since an oracle restores them anyway.
    Lent(&'a [Handle]),
}

impl Data<'_> {
    fn len(self) -> usize {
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
    /// Bits that a tuned oracle compares with these.
    Matching(&'a [bool], Usage),
}

pub(crate) struct Sponge<'a> {
    builder: Builder,
    state: Vec<Handle>,
    /// The state's value, until the first permutation.
    known: Option<&'a [bool]>,
    wanted: Wanted<'a>,
    /// How many output bits there are so far, and those that the builder does not hold as required.
    given: usize,
    outputs: Vec<Handle>,
}

impl<'a> Sponge<'a> {
    pub fn on(builder: Builder, state: Vec<Handle>, wanted: Wanted<'a>) -> Self {
        Self { builder, state, known: None, wanted, given: 0, outputs: Vec::new() }
    }

    pub fn from_known(mut builder: Builder, state: &'a [bool], wanted: Wanted<'a>) -> Result<Self> {
        let wires = builder.constants(state)?;
        Ok(Self { known: Some(state), ..Self::on(builder, wires, wanted) })
    }

    pub fn permute(&mut self) -> Result<()> {
        if self.missing() > 0 {
            (self.state, self.known) = (self.builder.gimli(&self.state)?, None);
        }
        Ok(())
    }

    /// XORs in each block and permutes; the last block, even if empty, is padded. With
    /// `encrypt`, the rate after each XOR is output.
    pub fn absorb(&mut self, data: Data<'_>, encrypt: bool) -> Result<()> {
        for start in (0..=data.len()).step_by(RATE) {
            if self.missing() == 0 {
                break;
            }
            let length = RATE.min(data.len() - start);
            let (block, rate) = (start..start + length, &mut self.state[..length]);
            match (data, self.known) {
                (Data::Known(bits), _) => self.builder.xor_bits(rate, &bits[block])?,
                (Data::Lent(wires), Some(known)) => {
                    rate.copy_from_slice(&wires[block]);
                    self.builder.xor_bits(rate, &known[..length])?;
                }
                (Data::Kept(wires) | Data::Lent(wires), _) => {
                    self.builder.xor(rate, &wires[block])?
                }
            }
            if encrypt {
                self.output(length)?;
            }
            if length < RATE && self.missing() > 0 {
                self.builder.xor_bits(&[self.state[length], self.state[STATE - 8]], &[true; 2])?;
            }
            self.permute()?;
        }
        Ok(())
    }

    /// Outputs the first `length` bits of the state, or as many as are still wanted.
    pub fn output(&mut self, length: usize) -> Result<()> {
        let (is_last, length) = (length >= self.missing(), length.min(self.missing()));
        let rate = &mut self.state[..length];
        match self.wanted {
            _ if is_last => self.outputs.extend(&*rate),
            Wanted::Copied(_) => {
                let copies = self.builder.zeros(length)?;
                self.builder.xor(&copies, rate)?;
                self.outputs.extend(copies);
            }
            Wanted::Matching(bits, _) => {
                let known = self.builder.require(rate, &bits[self.given..][..length])?;
                rate.copy_from_slice(&known);
            }
        }
        self.given += length;
        Ok(())
    }

    pub fn finish(self) -> Result<Reversible> {
        let usage = if let Wanted::Matching(_, usage) = self.wanted { usage } else { Usage::Part };
        self.builder.flat(&self.outputs, usage)
    }

    fn missing(&self) -> usize {
        match self.wanted {
            Wanted::Copied(bits) => bits - self.given,
            Wanted::Matching(bits, _) => bits.len() - self.given,
        }
    }
}

pub(crate) fn check_parameters(parameters: &Parameters) -> Result<()> {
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
        ..About::default()
    }
}
