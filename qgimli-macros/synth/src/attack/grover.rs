//! A whole Grover search as one circuit.

use std::collections::{HashMap, VecDeque};
use std::f64::consts::FRAC_PI_4;

use qgimli_core::export::{Kind, Role};
use qgimli_core::{Basis, Op, Parameters, Wire};

use super::Search;
use crate::circuit::compose::Ends;
use crate::{Circuit, Error, Program};

const MOST_OPS: usize = 30_000_000;
const FEEDBACK_BITS: u32 = 32;

impl Search {
    /// Preparation, `iterations` of oracle and diffusion, and measurement. Every wire starts at
    /// 0, and bit `n` of the result is unknown bit `n`. The default is ⌊π/4·√N⌋ iterations for N
    /// candidates.
    ///
    /// It is made for QDK's simulator: in Clifford+T, an S and an S† follow each gadget, and
    /// feedback bits are reused. Take costs from [`Self::oracle`], which does neither.
    ///
    /// # Errors
    ///
    /// Above 30,000,000 operations, or as for [`Self::oracle`].
    pub fn grover(
        &self,
        parameters: &Parameters,
        basis: Basis,
        iterations: Option<usize>,
    ) -> Result<Program, Error> {
        let unknown = self.unknown_bits();
        let count = iterations.unwrap_or((FRAC_PI_4 * (unknown as f64 / 2.0).exp2()) as usize);
        let check_size = |ops_per_iteration: usize| {
            if count.saturating_mul(ops_per_iteration) <= MOST_OPS {
                return Ok(());
            }
            let limit = format!("the search exceeds the limit of {MOST_OPS} operations");
            Err(match iterations {
                Some(count) => Error::input("iterations", format!("is {count}, so {limit}")),
                None => Error::input(
                    "unknown-bits",
                    format!("is {unknown}, so {limit}; leave about 5 to 10 bits unknown"),
                ),
            })
        };
        check_size(1)?;
        let mut oracle = self.oracle(parameters, basis)?.lower(basis)?;
        let mut is_zero = Circuit::new(unknown)?.oracle(&vec![false; unknown])?.lower(basis)?;
        for part in [&mut oracle, &mut is_zero] {
            settle_gadgets(part);
            reuse_feedback_bits(part);
        }
        check_size(oracle.ops.len() + is_zero.ops.len() + 2 * unknown)?;

        // The two share their ancillas and their flag, which in |−⟩ turns a flip into a sign.
        let qubits = oracle.qubits().max(is_zero.qubits());
        let flag = (qubits - 1) as Wire;
        let secret = (0..=Wire::MAX).take(unknown);
        let mut ops: Vec<Op> =
            secret.clone().map(Op::H).chain([Op::X(flag), Op::H(flag)]).collect();
        for _ in 0..count {
            for part in [&oracle, &is_zero] {
                let rename =
                    |wire| if usize::from(wire) == part.qubits() - 1 { flag } else { wire };
                ops.extend(part.ops.iter().map(|op| op.map_wires(rename)));
                ops.extend(secret.clone().map(Op::H));
            }
        }
        ops.extend([Op::H(flag), Op::X(flag)]);
        ops.extend(secret.clone().map(|wire| Op::Readout { wire, bit: wire.into() }));

        let roles = vec![Role::Clean; qubits];
        let ends = Ends {
            inputs: Vec::new(),
            outputs: secret.collect(),
            before: roles.clone(),
            after: roles,
            flag: false,
        };
        let mut about = oracle.about;
        about.kind = Kind::Grover;
        about.bit_order.push(format!("after {count} iterations, wire n is measured into out[n]"));
        Ok(Program { ops, ends, about, basis })
    }
}

/// QDK's simulator defers an H until a phase gate or a control needs its wire. The H that closes
/// a gadget would wait for the next round, and every wire that waits doubles the stored state.
fn settle_gadgets(oracle: &mut Program) {
    let mut is_open = vec![false; oracle.qubits()];
    let mut settled = Vec::with_capacity(oracle.ops.len());
    for (position, &op) in oracle.ops.iter().enumerate() {
        settled.push(op);
        match op {
            Op::H(wire) => {
                is_open[wire as usize] ^= true;
                let phase = [Op::S(wire), Op::Sdg(wire)];
                let has_phase = oracle.ops.get(position + 1).is_some_and(|op| phase.contains(op));
                if !is_open[wire as usize] && !has_phase {
                    settled.extend(phase);
                }
            }
            Op::Measure { wire, .. } => is_open[wire as usize] = false,
            _ => {}
        }
    }
    oracle.ops = settled;
}

/// Takes feedback bits in turn from a small pool. Each is a register in OpenQASM, and QDK refuses
/// a program with about 50 registers.
fn reuse_feedback_bits(oracle: &mut Program) {
    let mut free: VecDeque<u32> = (0..FEEDBACK_BITS).collect();
    let mut pending = HashMap::new();
    for op in &mut oracle.ops {
        match op {
            Op::Measure { bit, .. } => {
                // With none free, all bits so far are pending, so the count is a new one.
                let reused = free.pop_front().unwrap_or(pending.len() as u32);
                pending.insert(std::mem::replace(bit, reused), reused);
            }
            Op::CzIf { bit, .. } => {
                *bit = pending.remove(bit).expect("each measurement is followed by one CZ");
                free.push_back(*bit);
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Arguments;
    use crate::attack::{bits, reference};
    use crate::simulate::sparse::SparseState;

    /// Any wrong relative phase moves the probability away from the textbook's.
    #[test]
    fn the_secret_comes_out_with_grovers_probability() {
        let mut random = fastrand::Rng::with_seed(1);
        let key: [u8; 32] = std::array::from_fn(|_| random.u8(..));
        for design in ["paper", "compact", "shallow"] {
            let arguments =
                Arguments::new().with("rounds", 3).unwrap().with("design", design).unwrap();
            let parameters = arguments.resolve().unwrap();
            let ciphertext = reference::encrypt(&parameters, &key, &[7; 16], &[], &[1; 8]).unwrap();
            let digest = reference::hash(&parameters, &key[..9]).unwrap();
            let searches = [
                Search::key(&[7; 16], &[], &[1; 8], &ciphertext)
                    .and_then(|s| s.knowing(&key, 13..16)),
                Search::preimage(9, &digest).and_then(|s| s.knowing(&key[..9], 13..16)),
            ];
            for search in searches.map(Result::unwrap) {
                for &basis in Basis::ALL {
                    let program = search.grover(&parameters, basis, None).unwrap();
                    let mut state = SparseState::new(&vec![false; program.qubits()]);
                    state.run(program.ops(), || random.bool()).unwrap();

                    let mut values = bits(&key)[13..16].to_vec();
                    values.resize(program.qubits(), false);
                    let wires: Vec<Wire> = (0..program.qubits() as Wire).collect();
                    let expected = (5.0 * 0.125_f64.sqrt().asin()).sin().powi(2);
                    assert!(
                        (state.probability(&wires, &values) - expected).abs() < 1e-12,
                        "{design}, {basis}"
                    );
                }
            }
        }
    }
}
