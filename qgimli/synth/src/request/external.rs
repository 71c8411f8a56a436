//! Prices anyone's oracle, from its figures or from its gates.

use std::borrow::Cow;

use super::estimate::{TOFFOLIS_COUNT_ONCE, TOO_FEW_ROUNDS, report};
use super::value::Field;
use super::{Observer, Report, Request};
use crate::attack::estimate::diffusion;
use crate::attack::{Cost, FULL_ROUNDS, OracleSize};
use crate::program::about::Marks;
use crate::program::calls::Call;
use crate::search::Search;
use crate::search::modes::DIGEST_BYTES;
use crate::search::subject::Subject;
use crate::write::table_builder::TableBuilder;
use crate::{Basis, Error, Kind, Program, Resources, Result};

impl Request {
    pub(super) fn price_external_oracle(&self, observer: &dyn Observer) -> Result<Report> {
        if let Some(flag) = self.first_that_builds() {
            return Err(Error::input(
                flag.name,
                "says what to build, but a file, an oracle's figures, \
                 and any oracle with --key-bits are priced as they stand",
            ));
        }
        let given = self.circuit.as_deref();
        let key_bits = self.key_bits(given)?;
        let lowered = given.map(|oracle| self.in_priced_basis(oracle)).transpose()?;
        let counted = lowered.as_ref().map(|oracle| oracle.resources());
        let size = self.oracle_size(counted)?;
        // Beside Toffolis that count as one gate, the diffusion's do too.
        let has_toffolis = counted.is_some_and(|counted| counted.ccx > 0);
        let basis = if has_toffolis { Basis::Toffoli } else { Basis::Measured };
        // Refuses bad key bits before a diffusion is built for them.
        size.cost(key_bits, None)?;
        let step = self.flags.diffusion.is_set().then(|| diffusion(key_bits, basis)).transpose()?;
        let costs = self
            .limits()
            .into_iter()
            .map(|limit| Ok((limit, size.and(step).cost(key_bits, limit)?)));
        let mut costs = costs.collect::<Result<Vec<_>>>()?;

        let OracleSize { depth, width, gates, .. } = size;
        let source = match &lowered {
            None => "as given".to_owned(),
            Some(Cow::Borrowed(_)) => "as counted from its gates".to_owned(),
            Some(Cow::Owned(oracle)) if oracle.file.is_some() => {
                "as counted from its gates, with each Toffoli in the textbook basis".to_owned()
            }
            Some(Cow::Owned(oracle)) => {
                format!("as built in the {} basis", oracle.basis().unwrap_or(basis))
            }
        };
        let step = match step {
            None => "is not counted".to_owned(),
            Some(step) => format!(
                "adds {} gates and depth {} to each call, in the {basis} basis",
                step.gates, step.depth
            ),
        };
        let mut assumptions = vec![format!(
            "The oracle has depth {depth}, {width} qubits and {gates} gates, {source}. Diffusion {step}."
        )];
        if given.is_some_and(|oracle| oracle.file.is_some()) {
            assumptions.push("Only `qgimli check` can show that the file is an oracle.".to_owned());
        }
        if let Some(Resources { ccx: toffolis @ 1.., .. }) = counted {
            assumptions.push(format!("Each of its {toffolis} Toffolis counts as one gate."));
        }
        let marks = given.and_then(|oracle| oracle.about.marks.as_ref());
        if let (Some(oracle), Some(marks)) = (given, marks) {
            let unknown = marks.unknown.len();
            let compared = marks.compared.len();
            assumptions.push(format!(
                "By its header, it has {unknown} unknown bits and compares {compared}."
            ));
            assumptions.extend(self.drop_unanswered_limits(oracle, marks, &mut costs)?);
            if let Some(doubt) = doubt(oracle, marks, key_bits, &costs) {
                observer.warn(&doubt);
                assumptions.insert(0, format!("Warning: {doubt}."));
            }
        }

        let mut table = TableBuilder::new(&costs);
        table.limit(|(limit, _)| limit.map(f64::log2));
        table.column("key_bits", false, |_| key_bits);
        table.column("bits_to_compare", true, |(_, cost)| cost.bits_to_compare);
        table.cost(|&(_, cost)| cost);
        if let Some(Resources { depth, qubits, gates, .. }) = counted {
            table.column("oracle_depth", true, |_| depth).minor();
            table.column("oracle_width", true, |_| qubits).minor();
            table.column("oracle_gates", true, |_| gates).minor();
        }
        table.more_cost(|&(_, cost)| cost);
        table.unless("compared_bits", None, |_| marks.map(|marks| marks.compared.len())).minor();
        let objection =
            if has_toffolis { Some(TOFFOLIS_COUNT_ONCE) } else { given.and_then(doubt_of_rounds) };
        let limits = Vec::from_iter(costs.iter().map(|&(limit, _)| limit));
        Ok(report(table, 0, assumptions, (&limits, objection)))
    }

    /// Prices are in Clifford+T, unless the user asks for Toffolis.
    fn in_priced_basis<'a>(&self, oracle: &'a Program) -> Result<Cow<'a, Program>> {
        let is_ours = oracle.file.is_none() && oracle.basis() == Some(Basis::Toffoli);
        let basis = self.basis(if is_ours { Basis::Measured } else { Basis::Textbook })?;
        let search = oracle.about.marks.as_ref().and_then(|marks| Search::of(oracle.kind(), marks));
        let lowered = match (basis, &oracle.about.construction, search.zip(oracle.parameters())) {
            (Basis::Toffoli, ..) => return Ok(Cow::Borrowed(oracle)),
            (_, Some(construction), _) if is_ours => construction.program_in(basis),
            (_, _, Some((search, parameters))) if is_ours => {
                Subject::Oracle(search).program(parameters, basis)
            }
            _ if oracle.file.is_none() && Some(basis) == oracle.basis() => {
                return Ok(Cow::Borrowed(oracle));
            }
            (Basis::Textbook, ..) if oracle.resources().ccx == 0 => {
                return Ok(Cow::Borrowed(oracle));
            }
            (Basis::Textbook, ..) => oracle.in_textbook(),
            _ => {
                let problem = "must be textbook or toffoli for a file, or for a circuit that is already in Clifford+T";
                Err(Error::input("basis", problem))
            }
        };
        lowered.map(Cow::Owned)
    }

    /// The bits to search. It stops where an oracle is none, or can be read in two ways.
    pub(super) fn key_bits(&self, oracle: Option<&Program>) -> Result<usize> {
        let Some(oracle) = oracle else {
            return self.flags.key_bits.ok_or_else(incomplete_figures);
        };
        let refuse = |problem: String| Err(Error::input("oracle-file", problem));
        if oracle.ops().is_empty() {
            return refuse("has no gates".to_owned());
        }
        let Some(marks) = &oracle.about.marks else {
            return match self.flags.key_bits {
                _ if oracle.names_kind() => refuse(format!(
                    "is no oracle, by its header, which says `circuit: {}` and names no compared bits",
                    oracle.kind()
                )),
                Some(bits) if bits <= oracle.qubits() => Ok(bits),
                Some(bits) => refuse(format!(
                    "has {} wires, too few to hold {bits} key bits",
                    oracle.qubits()
                )),
                None => refuse("needs --key-bits unless its header is an oracle's".to_owned()),
            };
        };
        let unknown = marks.unknown.len();
        let compared = marks.compared.len();
        let reaching = used_inputs(oracle, unknown);
        if reaching == 0 {
            return refuse(
                "uses none of its inputs, so it marks all of them or none, \
                and there is nothing to search"
                    .to_owned(),
            );
        }
        let needed = compared.min(reaching);
        match self.flags.key_bits {
            Some(bits) if bits > unknown => {
                refuse(format!("has {unknown} unknown bits, but --key-bits is {bits}"))
            }
            Some(bits) => Ok(bits),
            // Only its maker knows whether any marked input will do.
            None if oracle.kind() == Kind::Custom && needed < unknown => {
                let why = if needed == compared {
                    format!("compares {compared} bits")
                } else {
                    format!("uses {reaching} of them")
                };
                refuse(format!(
                    "has {unknown} inputs and {why}, so it marks many. If any marked input will do, give \
                     --key-bits {needed}; to price the search for one particular input, give --key-bits {unknown}"
                ))
            }
            None => Ok(unknown.min(most_bits(oracle))),
        }
    }

    fn oracle_size(&self, counted: Option<Resources>) -> Result<OracleSize> {
        let flags = &self.flags;
        match (counted, [flags.oracle_depth, flags.oracle_width, flags.oracle_gates]) {
            (Some(resources), [None, None, None]) => Ok(resources.into()),
            (None, [Some(depth), Some(width), Some(gates)]) => OracleSize::new(depth, width, gates),
            (Some(_), _) => Err(Error::input("oracle-file", "gives the other figures itself")),
            (None, _) => Err(incomplete_figures()),
        }
    }

    /// The more machines share a search, the fewer bits single out its secret. So an oracle of ours may
    /// suit only some of the usual limits. Returns a sentence if it leaves any out.
    fn drop_unanswered_limits(
        &self,
        oracle: &Program,
        marks: &Marks,
        costs: &mut Vec<(Option<f64>, Cost)>,
    ) -> Result<Option<String>> {
        let compared = marks.compared.len();
        let needed = needed_bits(oracle, costs);
        if compared >= needed || self.flags.key_bits.is_some() || oracle.kind() == Kind::Custom {
            return Ok(None);
        }
        costs.retain(|(_, cost)| cost.bits_to_compare <= compared);
        if costs.is_empty() || self.flags.maxdepth.is_set() {
            let unknown = marks.unknown.len().min(most_bits(oracle));
            let problem = format!(
                "compares {compared} bits, but it takes {needed} to single out one solution; give a lower \
                 --maxdepth, or --key-bits {unknown} to price a search that may return a wrong one"
            );
            return Err(Error::input("oracle-file", problem));
        }
        Ok(Some(format!(
            "Limits are left out under which {compared} bits do not single out one solution."
        )))
    }
}

fn incomplete_figures() -> Error {
    Error::input(
        "key-bits",
        "and --oracle-depth, --oracle-width and --oracle-gates go together; give all four",
    )
}

/// How many of its first `unknown` inputs some gate acts on; all, if its header has lost them.
fn used_inputs(oracle: &Program, unknown: usize) -> usize {
    let mut is_used = vec![false; oracle.qubits()];
    oracle.ops().iter().flat_map(|op| op.wires()).for_each(|wire| is_used[wire as usize] = true);
    unknown - oracle.inputs().iter().take(unknown).filter(|&&wire| !is_used[wire as usize]).count()
}

/// Among longer messages, one in 2^256 has the digest.
fn most_bits(oracle: &Program) -> usize {
    if oracle.kind() == Kind::Preimage { 8 * DIGEST_BYTES } else { usize::MAX }
}

fn needed_bits(oracle: &Program, costs: &[(Option<f64>, Cost)]) -> usize {
    costs.iter().map(|(_, cost)| cost.bits_to_compare).max().unwrap_or(0).min(most_bits(oracle))
}

/// Where the header contradicts the search that the user has asked for.
fn doubt(
    oracle: &Program,
    marks: &Marks,
    key_bits: usize,
    costs: &[(Option<f64>, Cost)],
) -> Option<String> {
    let searched = marks.unknown.len().min(most_bits(oracle));
    let compared = marks.compared.len();
    let needed = needed_bits(oracle, costs);
    if key_bits < searched {
        let is_any_enough = oracle.kind() == Kind::Custom
            && key_bits == compared.min(used_inputs(oracle, searched));
        (!is_any_enough).then(|| {
            format!(
                "by its header the oracle searches {searched} bits, but --key-bits is {key_bits}"
            )
        })
    } else {
        (compared < needed).then(|| {
            format!(
                "by its header the oracle compares {compared} bits, \
                but it takes {needed} to single out one solution"
            )
        })
    }
}

/// Why NIST's thresholds do not belong beside the oracle.
fn doubt_of_rounds(oracle: &Program) -> Option<&'static str> {
    let is_reduced =
        |call: &Call| matches!(call, Call::Gimli { variant, .. } if variant.rounds() < FULL_ROUNDS);
    match (&oracle.about.construction, oracle.parameters()) {
        (Some(construction), _) => {
            construction.calls.list.iter().any(is_reduced).then_some(TOO_FEW_ROUNDS)
        }
        (None, Some(variant)) => (variant.rounds() < FULL_ROUNDS).then_some(TOO_FEW_ROUNDS),
        (None, None) => oracle
            .names_kind()
            .then_some("the header does not say that every call has all of Gimli's rounds"),
    }
}
