//! Prices anyone's oracle, from its figures or from its file.

use serde_json::json;

use super::estimate::cost_columns;
use super::flags::{CIRCUIT, VARIANT};
use super::{Observer, Remark, Request, Result};
use crate::attack::OracleSize;
use crate::write::table::{self, Row};
use crate::{Error, Resources};

const FIGURES: [&str; 3] = ["oracle-depth", "oracle-width", "oracle-gates"];

impl Request {
    pub(super) fn price_foreign_oracle(
        &self,
        limits: &[Option<f64>],
        observer: &dyn Observer,
    ) -> Result<(Vec<Row>, Vec<String>)> {
        let counted = self.circuit.as_ref().map(|circuit| circuit.resources());
        let (key_bits, size) = self.foreign_oracle(counted)?;
        if self.given_under(VARIANT).chain(self.given_under(CIRCUIT)).next().is_some() {
            return Err(Error::input(
                "key-bits",
                "prices an oracle of your own, so it goes with --maxdepth and output flags only",
            ));
        }
        let mut rows = Vec::new();
        for &limit in limits {
            let cost = size.cost(key_bits, limit)?;
            let mut row = table::row(json!({
                "log2_maxdepth": limit.map(f64::log2),
                "key_bits": key_bits,
                "bits_to_compare": cost.bits_to_compare,
            }));
            row.extend(cost_columns(&cost));
            if let Some(Resources { depth, qubits, gates, .. }) = counted {
                row.extend(table::row(
                    json!({ "oracle_depth": depth, "oracle_width": qubits, "oracle_gates": gates }),
                ));
            }
            rows.push(row);
        }

        let OracleSize { depth, width, gates, .. } = size;
        let source = if counted.is_some() {
            "as counted from its file, which is not checked to be an oracle"
        } else {
            "as given"
        };
        let mut assumptions = vec![format!(
            "The oracle has depth {depth}, {width} qubits and {gates} gates, {source}. Diffusion is not counted."
        )];
        if let Some(Resources { ccx, qubits, .. }) = counted {
            assumptions.extend((ccx > 0).then(|| {
                format!("Each of its {ccx} Toffolis counts as one gate, but NIST's thresholds count Clifford+T gates.")
            }));
            if qubits < key_bits {
                observer.remark(
                    Remark::Warning,
                    &format!("the oracle has {qubits} wires, too few to hold {key_bits} key bits"),
                );
            }
        }
        Ok((rows, assumptions))
    }

    fn foreign_oracle(&self, counted: Option<Resources>) -> Result<(usize, OracleSize)> {
        match (
            self.count("key-bits"),
            counted,
            FIGURES.map(|name| self.magnitudes(name).pop().flatten()),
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
                "needs --key-bits, and gives the other figures itself",
            )),
            _ => Err(Error::input(
                "key-bits",
                "and --oracle-depth, --oracle-width and --oracle-gates go together; give all four",
            )),
        }
    }
}
