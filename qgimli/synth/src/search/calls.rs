//! The search that a builder's oracle stands for. From here on it is priced as our own are.

use std::sync::Arc;

use super::oracle::Part;
use super::searched::Searched;
use super::target::Target;
use super::{Search, bytes};
use crate::program::calls::{Construction, Finish};
use crate::{Builder, Error, Handle, Program, Result};

/// How [`Builder::oracle_with`] builds an oracle. The default is that of [`Builder::oracle`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct OracleOptions {
    /// Whether a match flips the sign, and no flag.
    pub phase: bool,
    /// Compare only so many of the first bits, the required ones first.
    pub compare_bits: Option<usize>,
    /// Compare only so many bits of the first output block, which take the fewest gates to reach.
    pub filter_bits: Option<usize>,
    /// Whether to spend gates on checkpoints, for fewer wires. It takes `shallow` with a block of 1, in `measured`.
    pub narrow: bool,
}

impl Builder {
    /// [`Self::oracle`] in a form that a price names.
    pub fn oracle_with(
        &self,
        outputs: &[Handle],
        expected: &[bool],
        options: &OracleOptions,
    ) -> Result<Program> {
        let whole = Arc::new(self.marks(outputs, expected, [options.phase, options.narrow])?);
        let gimli = &self.permutations;
        let mut search = Search::of_calls(Arc::clone(&whole));
        search.check_style(&gimli.parameters, gimli.basis)?;
        if let Some(bits) = options.compare_bits {
            search = search.comparing(bits)?;
        }
        let positions = match options.filter_bits {
            Some(bits) => search.with_filter(bits, None)?.positions(gimli, Part::Filter)?,
            None => search.positions(gimli, Part::Full)?,
        };
        whole.comparing(&positions).program(gimli)
    }
}

impl Search {
    /// The search for one input that a [`Builder`]'s oracle marks. `None` for any other circuit.
    pub fn of_oracle(oracle: &Program) -> Option<Self> {
        let construction = oracle.about.construction.as_ref()?;
        let is_oracle = matches!(construction.finish, Finish::Oracle { .. });
        (is_oracle && oracle.file.is_none()).then(|| Self::of_calls(Arc::clone(construction)))
    }

    /// With fewer compared bits, some of a builder's inputs would not matter.
    pub(crate) fn fewest_bits(&self) -> Result<usize> {
        let Some(calls) = self.calls() else { return Ok(1) };
        let problem = "ignores some of its inputs, so it marks many; make those constants, or give --key-bits";
        calls.fewest_bits.ok_or_else(|| Error::input("oracle", problem))
    }

    fn of_calls(oracle: Arc<Construction>) -> Self {
        let Finish::Oracle { expected, as_sign, is_narrow } = oracle.finish.clone() else {
            unreachable!("only an oracle is searched")
        };
        let inputs = oracle.calls.inputs.len();
        Self {
            secret: vec![false; inputs],
            unknown: 0..inputs,
            compared: expected.len(),
            phase: as_sign,
            narrow: is_narrow,
            ..Self::new(Target::Calls(Arc::new(Searched::new(oracle))), 0, &bytes(&expected))
        }
    }
}
