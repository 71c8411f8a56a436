//! Prices anyone's oracle, from its figures or from its file.

use super::estimate::{TOFFOLIS_COUNT_ONCE, report};
use super::value::Field;
use super::{Observer, Report, Request};
use crate::attack::OracleSize;
use crate::attack::estimate::diffusion;
use crate::search::modes::DIGEST_BYTES;
use crate::write::sheet::Sheet;
use crate::{Basis, Error, Kind, Program, Resources, Result};

impl Request {
    pub(super) fn price_foreign_oracle(&self, observer: &dyn Observer) -> Result<Report> {
        if self.first_that_builds().is_some() {
            return Err(Error::input(
                "key-bits",
                "prices an oracle of your own, so it goes with --maxdepth, --diffusion and output flags only",
            ));
        }
        let (limits, counted) =
            (self.limits(), self.own_circuit()?.map(|circuit| circuit.resources()));
        let (key_bits, size) = self.foreign_oracle(counted)?;
        // Beside Toffolis that count as one gate, the diffusion's do too.
        let has_toffolis = counted.is_some_and(|counted| counted.ccx > 0);
        let basis = if has_toffolis { Basis::Toffoli } else { Basis::Measured };
        // Refuses bad key bits before a diffusion is built for them.
        size.cost(key_bits, None)?;
        let step = self.flags.diffusion.is_set().then(|| diffusion(key_bits, basis)).transpose()?;
        let costs = limits
            .iter()
            .map(|&limit| Ok((limit, size.and(step).cost(key_bits, limit)?)))
            .collect::<Result<Vec<_>>>()?;

        let mut sheet = Sheet::new(&costs);
        sheet.limit(|(limit, _)| limit.map(f64::log2));
        sheet.column("key_bits", false, |_| key_bits);
        sheet.column("bits_to_compare", true, |(_, cost)| cost.bits_to_compare);
        sheet.cost(|&(_, cost)| cost);

        let OracleSize { depth, width, gates, .. } = size;
        let source = if counted.is_some() {
            "as counted from its file, which only `qgimli check` can show to be an oracle"
        } else {
            "as given"
        };
        let step = step.map_or_else(
            || "is not counted".to_owned(),
            |step| {
                format!(
                    "adds {} gates and depth {} to each call, in the {basis} basis",
                    step.gates, step.depth
                )
            },
        );
        let mut assumptions = vec![format!(
            "The oracle has depth {depth}, {width} qubits and {gates} gates, {source}. Diffusion {step}."
        )];
        if let Some(Resources { depth, qubits, gates, ccx, .. }) = counted {
            sheet.column("oracle_depth", true, |_| depth).minor();
            sheet.column("oracle_width", true, |_| qubits).minor();
            sheet.column("oracle_gates", true, |_| gates).minor();
            assumptions.extend((ccx > 0).then(|| {
                format!("Each of its {ccx} Toffolis counts as one gate; --basis textbook lowers them to Clifford+T.")
            }));
        }
        let needed = costs.iter().map(|(_, cost)| cost.bits_to_compare).max().unwrap_or(0);
        let oracle = self.circuit.as_deref();
        for doubt in oracle.map(|oracle| doubts(oracle, key_bits, needed)).unwrap_or_default() {
            observer.warn(&doubt);
            assumptions.insert(0, format!("Warning: {doubt}."));
        }
        if let Some(marks) = oracle.and_then(|oracle| oracle.about.marks.as_ref()) {
            let (unknown, compared) = (marks.unknown.len(), marks.compared.len());
            assumptions.push(format!(
                "By its header, it has {unknown} unknown bits and compares {compared}."
            ));
        }
        sheet.more_cost(|&(_, cost)| cost);
        let compared = oracle.and_then(|oracle| Some(oracle.about.marks.as_ref()?.compared.len()));
        sheet.unless("compared_bits", None, |_| compared).minor();
        let objection = has_toffolis.then_some(TOFFOLIS_COUNT_ONCE);
        Ok(report(sheet, 0, assumptions, (&limits, objection)))
    }

    fn foreign_oracle(&self, counted: Option<Resources>) -> Result<(usize, OracleSize)> {
        let flags = &self.flags;
        match (
            flags.key_bits.or_else(|| searched_bits(self.circuit.as_deref()?)),
            counted,
            [flags.oracle_depth, flags.oracle_width, flags.oracle_gates],
        ) {
            (_, Some(Resources { gates: 0, .. }), _) => {
                Err(Error::input("oracle-file", "has no gates"))
            }
            (Some(bits), Some(resources), [None, None, None]) => Ok((bits, resources.into())),
            (Some(bits), None, [Some(depth), Some(width), Some(gates)]) => {
                Ok((bits, OracleSize::new(depth, width, gates)?))
            }
            (_, Some(_), _) => Err(Error::input(
                "oracle-file",
                "needs --key-bits unless its header is an oracle's, and gives the other figures itself",
            )),
            _ => Err(Error::input(
                "key-bits",
                "and --oracle-depth, --oracle-width and --oracle-gates go together; give all four",
            )),
        }
    }
}

/// By its header. Among longer messages, one in 2^256 has the digest.
fn searched_bits(oracle: &Program) -> Option<usize> {
    Some(oracle.about.marks.as_ref()?.unknown.len().min(most_bits(oracle)))
}

fn most_bits(oracle: &Program) -> usize {
    if oracle.kind() == Kind::Preimage { 8 * DIGEST_BYTES } else { usize::MAX }
}

/// Where the file contradicts a search on `key_bits` bits that must compare `needed` bits.
fn doubts(oracle: &Program, key_bits: usize, needed: usize) -> Vec<String> {
    let (mut doubts, kind, qubits) = (Vec::new(), oracle.kind(), oracle.qubits());
    if matches!(kind, Kind::Permutation | Kind::Hash | Kind::Cipher | Kind::Grover) {
        doubts.push(format!(
            "by its header the circuit is {kind} and no oracle, so this is the price of no search"
        ));
    }
    if qubits < key_bits {
        doubts.push(format!("the oracle has {qubits} wires, too few to hold {key_bits} key bits"));
    }
    let compared = oracle.about.marks.as_ref().map(|marks| marks.compared.len());
    // Only its maker knows whether any marked input will do, and says so by the key bits.
    if kind == Kind::Custom && compared == Some(key_bits) && searched_bits(oracle) > compared {
        return doubts;
    }
    if let Some(bits) = searched_bits(oracle).filter(|&bits| bits != key_bits) {
        doubts.push(format!(
            "by its header the oracle searches {bits} bits, but --key-bits is {key_bits}"
        ));
    }
    let needed = needed.min(most_bits(oracle));
    if let Some(compared) = compared.filter(|&compared| compared < needed) {
        let is_any_enough = kind == Kind::Custom && compared < key_bits;
        let remedy = is_any_enough
            .then(|| format!("; if any marked input will do, give --key-bits {compared}"));
        doubts.push(format!(
            "by its header the oracle compares {compared} bits, but it takes {needed} to single out one solution{}",
            remedy.unwrap_or_default()
        ));
    }
    doubts
}
