//! Prices searches, with the designs side by side.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Design, Minimize, Parameters};

use super::cost::with_least_limit;
use super::pricer::Pricer;
use super::{Cost, Estimate, Scenario};
use crate::builder::Permutations;
use crate::progress::{Observer, in_parallel};
use crate::search::oracle::suits_narrow;
use crate::{Error, Result};

/// The designs and blocks that are compared unless the user names some.
pub(crate) const DESIGNS: [(Design, Option<u32>); 4] = [
    (Design::Paper, None),
    (Design::Compact, None),
    (Design::Shallow, None),
    (Design::Shallow, Some(1)),
];

/// A narrow oracle this long takes about 1 GB to count, and several are counted at once.
const MOST_UNASKED_PERMUTATIONS: usize = 32;

/// One search under one limit, with one circuit.
pub(crate) struct Priced {
    pub kind: Kind,
    pub limit: Option<f64>,
    pub parameters: Parameters,
    pub basis: Basis,
    pub is_narrow: bool,
    pub estimate: Estimate,
    /// Among the circuits for this search and limit.
    pub has_least_gates: bool,
    pub has_least_area: bool,
}

/// By search, then limit, then circuit. Circuits that are too wide or too deep are left out, unless
/// all are. With `tries_more`, the shallowest and the narrow oracle come last where they are cheapest.
pub(crate) fn compare(
    (scenarios, tries_more): (&[Scenario], bool),
    limits: &[Option<f64>],
    circuits: &[(Parameters, Basis)],
    observer: &dyn Observer,
) -> Result<Vec<Priced>> {
    let gimlis: Vec<_> =
        circuits.iter().map(|&(parameters, basis)| Permutations::new(parameters, basis)).collect();
    let shallowest = Vec::from_iter(
        circuits
            .iter()
            .filter(|(parameters, basis)| tries_more && suits_narrow(parameters, *basis))
            .map(|&(parameters, basis)| {
                Permutations::new(parameters.minimizing(Minimize::Depth), basis)
            }),
    );
    let pricers_for = |Scenario { search, .. }: &Scenario| {
        let narrow = search.clone().narrow();
        // A machine holds only a message's last blocks.
        let is_short =
            search.kind() == Kind::Preimage || search.permutations(1) <= MOST_UNASKED_PERMUTATIONS;
        let fits = |gimli: &&Permutations| {
            tries_more && is_short && narrow.check_style(&gimli.parameters, gimli.basis).is_ok()
        };
        let more = gimlis.iter().filter(fits).map(|gimli| Pricer::new(&narrow, gimli));
        Vec::from_iter(
            gimlis.iter().chain(&shallowest).map(|gimli| Pricer::new(search, gimli)).chain(more),
        )
    };
    let pricers: Vec<Vec<Pricer>> = scenarios.iter().map(pricers_for).collect();
    // Neighbouring jobs have different circuits, so threads seldom wait for the same oracle.
    let mut jobs = Vec::new();
    for (scenario, pricers) in scenarios.iter().zip(&pricers) {
        for &limit in limits {
            jobs.extend(pricers.iter().map(|pricer| (scenario.search.kind(), limit, pricer)));
        }
    }
    let results =
        in_parallel(&jobs, observer, |&(kind, limit, pricer)| match pricer.estimate(limit) {
            Err(error @ Error::Unproved(_)) => Err(error),
            result => Ok((kind, limit, result)),
        })?;

    let mut all = Vec::new();
    for (jobs, candidates) in jobs.chunks(pricers[0].len()).zip(results.chunks(pricers[0].len())) {
        let costs =
            || candidates.iter().filter_map(|(.., result)| Some(result.as_ref().ok()?.cost));
        if let (None, (.., Err(error))) = (costs().next(), &candidates[circuits.len() - 1]) {
            let fits = |limit| {
                pricers.iter().all(|candidates| {
                    candidates.iter().rev().any(|candidate| candidate.estimate(Some(limit)).is_ok())
                })
            };
            return Err(with_least_limit(error.clone(), limits, fits));
        }
        let is_least =
            |own: &Cost, figure: fn(&Cost) -> f64| costs().all(|cost| figure(own) <= figure(&cost));
        for (place, (&(.., pricer), &(kind, limit, ref result))) in
            jobs.iter().zip(candidates).enumerate()
        {
            let (parameters, basis, is_asked) =
                (pricer.gimli.parameters, pricer.gimli.basis, place < circuits.len());
            match *result {
                Ok(estimate) => {
                    let has_least_gates = is_least(&estimate.cost, |cost| cost.log2_gates);
                    let has_least_area = is_least(&estimate.cost, |cost| cost.log2_depth_width);
                    let is_narrow = pricer.is_narrow();
                    let priced = Priced {
                        kind,
                        limit,
                        parameters,
                        basis,
                        is_narrow,
                        estimate,
                        has_least_gates,
                        has_least_area,
                    };
                    all.extend((is_asked || has_least_area || has_least_gates).then_some(priced));
                }
                Err(ref error) if is_asked => {
                    let block = parameters
                        .block()
                        .map_or_else(String::new, |block| format!(", block {block}"));
                    let note = format!(
                        "{kind} leaves out {}{block} in {basis}: {error}",
                        parameters.design()
                    );
                    observer.note(&note);
                }
                Err(_) => {}
            }
        }
    }
    Ok(all)
}
