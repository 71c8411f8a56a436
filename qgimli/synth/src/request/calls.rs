//! What the flags of `estimate` mean beside a builder's oracle.

use qgimli_generator::permutation::arguments::designed_as;

use super::Request;
use super::flags::{Group, Style};
use super::value::Field;
use crate::search::Search;
use crate::{Basis, Error, Parameters, Result};

/// Any other flag about the circuit would name another function.
const ALLOWED: [&str; 10] = [
    "design",
    "block",
    "minimize",
    "basis",
    "compare-bits",
    "filter-bits",
    "inner-iterations",
    "inner-bits",
    "phase",
    "oracle",
];

type Circuits = Vec<(Parameters, Basis)>;

impl Request {
    /// The search, and the circuits to finish its calls in. `None` unless a builder's oracle calls Gimli and is
    /// to be searched for one input.
    pub(super) fn search_of_calls(&self) -> Result<Option<(Search, Circuits)>> {
        let Some(oracle) = self.circuit.as_deref() else { return Ok(None) };
        let Some(search) = Search::of_oracle(oracle) else { return Ok(None) };
        let Some(own) = search.calls().and_then(|calls| calls.weakest_variant()) else {
            return Ok(None);
        };
        if self.first_given(Group::External).is_some() {
            return Ok(None);
        }
        self.key_bits(Some(oracle))?;
        if let Some(name) = self.first_about_the_circuit(&ALLOWED) {
            return Err(Error::input(
                name,
                "does not apply to a Builder's oracle, whose calls say what it computes",
            ));
        }

        let mut request = self.clone().with("word", own.word())?;
        let flags = &self.flags;
        if flags.oracle == [Style::Narrow] && !flags.design.is_set() && !flags.block.is_set() {
            request = request.with("design", "shallow")?.with("block", 1)?;
        } else if !flags.design.is_set() {
            request = request.with("design", own.design())?;
            if let (Some(block), false) = (own.block(), flags.block.is_set()) {
                request = request.with("block", block)?;
            }
        }
        let keeps_design = !(flags.design.is_set()
            || flags.block.is_set()
            || flags.minimize.is_set()
            || flags.oracle == [Style::Narrow]);
        let designs = if keeps_design { vec![own] } else { request.variants()? };
        let basis = oracle.priced_basis();
        let mut circuits = Vec::new();
        for design in designs {
            circuits.extend(
                self.bases(basis).into_iter().map(|basis| (designed_as(&own, &design), basis)),
            );
        }
        Ok(Some((self.refined(|| Ok(search))?, circuits)))
    }
}
