//! Prices searches, with the designs side by side.

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Design, Parameters};

use super::pricer::{Pricer, SharedGimli};
use super::{Cost, Estimate, Scenario};
use crate::Error;
use crate::progress::{Observer, Remark, in_parallel};

/// The designs and blocks that are compared unless the user names some.
pub(crate) const DESIGNS: [(Design, Option<u32>); 4] = [
    (Design::Paper, None),
    (Design::Compact, None),
    (Design::Shallow, None),
    (Design::Shallow, Some(1)),
];

/// One search under one limit, with one circuit.
pub(crate) struct Priced {
    pub kind: Kind,
    pub limit: Option<f64>,
    pub parameters: Parameters,
    pub basis: Basis,
    pub estimate: Estimate,
    /// Among the circuits for this search and limit.
    pub has_least_gates: bool,
    pub has_least_area: bool,
}

/// By search, then limit, then circuit. Circuits that are too wide or too deep are left out, unless all are.
pub(crate) fn compare(
    scenarios: &[Scenario],
    limits: &[Option<f64>],
    circuits: &[(Parameters, Basis)],
    observer: &dyn Observer,
) -> Result<Vec<Priced>, Error> {
    let gimlis: Vec<_> =
        circuits.iter().map(|&(parameters, basis)| SharedGimli::new(parameters, basis)).collect();
    let pricers: Vec<Vec<Pricer>> = scenarios
        .iter()
        .map(|scenario| gimlis.iter().map(|gimli| Pricer::new(&scenario.search, gimli)).collect())
        .collect();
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
    for rivals in results.chunks(circuits.len()) {
        let costs = || rivals.iter().filter_map(|(.., result)| Some(result.as_ref().ok()?.cost));
        if let (None, Some((.., Err(error)))) = (costs().next(), rivals.last()) {
            return Err(error.clone());
        }
        let is_least =
            |own: &Cost, figure: fn(&Cost) -> f64| costs().all(|cost| figure(own) <= figure(&cost));
        for (&(parameters, basis), &(kind, limit, ref result)) in circuits.iter().zip(rivals) {
            match *result {
                Ok(estimate) => all.push(Priced {
                    kind,
                    limit,
                    parameters,
                    basis,
                    estimate,
                    has_least_gates: is_least(&estimate.cost, |cost| cost.log2_gates),
                    has_least_area: is_least(&estimate.cost, |cost| cost.log2_depth_width),
                }),
                Err(ref error) => {
                    let block = parameters
                        .block()
                        .map_or_else(String::new, |block| format!(", block {block}"));
                    let note = format!(
                        "{kind} leaves out {}{block} in {basis}: {error}",
                        parameters.design()
                    );
                    observer.remark(Remark::Note, &note);
                }
            }
        }
    }
    Ok(all)
}
