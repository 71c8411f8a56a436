//! A whole Grover search as one circuit.

use std::collections::{HashMap, VecDeque};
use std::f64::consts::FRAC_PI_4;

use qgimli_core::export::{Kind, Role};
use qgimli_core::{Basis, Op, Parameters, Wire};

use super::Search;
use super::oracle::Part;
use crate::circuit::builder::Permutations;
use crate::circuit::compose::{Ends, Split};
use crate::circuit::lower::feedback::{last_uses, with_bit};
use crate::error::check_wires;
use crate::{Circuit, Error, Program};

const MOST_OPS: usize = 30_000_000;
const FEEDBACK_BITS: u32 = 32;

impl Search {
    /// Preparation, `iterations` of oracle and diffusion, and measurement. Every wire starts at
    /// 0, and bit `n` of the result is unknown bit `n`. The default is ⌊π/4·√N⌋ iterations for N
    /// candidates. [With a filter](Self::with_filter), these are the outer iterations.
    ///
    /// It is made for QDK's simulator: in Clifford+T, an S and an S† follow each gadget, and
    /// feedback bits are reused even where that adds depth. Take costs from [`Self::oracle`].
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
        let check_size = |count: usize, ops_per_iteration: usize| {
            if count.saturating_mul(ops_per_iteration) <= MOST_OPS {
                return Ok(());
            }
            let limit = format!("the search exceeds the limit of {MOST_OPS} operations");
            Err(match iterations {
                Some(count) if count > 0 => {
                    Error::input("iterations", format!("is {count}, so {limit}"))
                }
                _ => Error::input(
                    "unknown-bits",
                    format!("is {unknown}, so {limit}; leave about 5 to 10 bits unknown"),
                ),
            })
        };
        let plain_count = (FRAC_PI_4 * (unknown as f64 / 2.0).exp2()) as usize;
        check_size(iterations.unwrap_or(plain_count), 1)?;

        let gimli = self.gimli(parameters, basis)?;
        let oracle = for_simulators(&self.to_lower(&gimli, Part::Full)?, basis)?;
        let is_zero = for_simulators(&zero_test(unknown, self.phase)?, basis)?;
        let sieve = self.sieve(parameters);
        let inner_loop = sieve.map(|_| self.inner_loop(&gimli)).transpose()?;

        // The parts share their ancillas and their flag, which in |−⟩ turns a flip into a sign.
        let qubits = oracle.qubits().max(is_zero.qubits());
        let qubits = qubits.max(inner_loop.as_ref().map_or(0, |inner| inner.qubits));
        let flag = (qubits - 1) as Wire;
        let placed = |part: &Program| -> Vec<Op> {
            let is_flag = |wire| !self.phase && usize::from(wire) == part.qubits() - 1;
            part.ops
                .iter()
                .map(|op| op.map_wires(|wire| if is_flag(wire) { flag } else { wire }))
                .collect()
        };
        let secret = (0..=Wire::MAX).take(unknown);
        let hadamards: Vec<Op> = secret.clone().map(Op::H).collect();
        let diffusion = [&hadamards[..], &placed(&is_zero), &hadamards].concat();
        let full = placed(&oracle);

        let none = Vec::new();
        let cheap = inner_loop.as_ref().map_or_else(Vec::new, |inner| placed(&inner.filter));
        let [setup, small_diffusion, undo] =
            match inner_loop.as_ref().and_then(|inner| inner.few.as_ref()) {
                Some(few) => [&few.setup, &few.diffusion, &few.undo],
                None => [&none, &diffusion, &none],
            };
        let around = setup.len() + undo.len();
        let (mut inner, mut count) = (0, plain_count);
        if let Some(sieve) = sieve {
            let price = |&inner: &u64| {
                let once = (full.len() + 2 * around) as f64;
                (2.0 * inner as f64 * cheap.len() as f64 + once) / sieve.gain(inner)
            };
            let counts = self.inner_counts(sieve)?.into_iter();
            let best = counts.min_by(|a, b| price(a).total_cmp(&price(b))).unwrap_or(0);
            let amplitude = sieve.gain(best) * (-0.5 * unknown as f64).exp2();
            (inner, count) = (best as usize, (FRAC_PI_4 / amplitude.min(1.0).asin()) as usize);
        }
        let count = iterations.unwrap_or(count);
        let preparation =
            inner.saturating_mul(cheap.len() + small_diffusion.len()).saturating_add(around);
        check_size(
            count.max(1),
            preparation.saturating_mul(3).saturating_add(full.len() + diffusion.len()),
        )?;

        let mut ops = hadamards;
        if !self.phase {
            ops.extend([Op::X(flag), Op::H(flag)]);
        }
        let [prepare, unprepare] = [[&cheap, small_diffusion], [small_diffusion, &cheap]]
            .map(|pass| [&[setup][..], &pass.repeat(inner), &[undo]].concat());
        // The reflection about the prepared state is the diffusion, between undoing and redoing.
        let iteration = [&[&full][..], &unprepare, &[&diffusion], &prepare].concat();
        ops.extend(prepare.into_iter().chain(iteration.repeat(count)).flatten());
        if !self.phase {
            ops.extend([Op::H(flag), Op::X(flag)]);
        }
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
        (about.kind, about.marks) = (Kind::Grover, None);
        if let Some(InnerLoop { test, few, .. }) = &inner_loop {
            let on = few
                .as_ref()
                .map_or_else(String::new, |few| format!(" on the wires {:?}", few.wires));
            about.bit_order.push(format!("in {inner} inner iterations{on}, {test}"));
        }
        about.bit_order.push(format!("after {count} iterations, wire n is measured into out[n]"));
        Ok(Program {
            ops,
            ends,
            about,
            basis: Some(basis),
            file: None,
            tested_results: Vec::new(),
            stand_in: None,
        })
    }

    fn inner_loop(&self, gimli: &Permutations) -> Result<InnerLoop, Error> {
        let lower = |circuit: &Circuit| for_simulators(circuit, gimli.basis);
        let test = self.effect(Part::Inner, &self.positions(gimli, Part::Inner)?, self.phase);
        let Some(wires) = self.varied(&gimli.parameters) else {
            let filter = lower(&self.to_lower(gimli, Part::Inner)?)?;
            return Ok(InnerLoop { qubits: filter.qubits(), filter, test, few: None });
        };
        let Split { setup, oracle } = self.split_to_lower(gimli, &wires)?;
        let (filter, is_zero) = (lower(&oracle)?, lower(&zero_test(wires.len(), true)?)?);

        // The setup's wires are in use, so this diffusion has ancillas of its own.
        let qubits = filter.qubits() + is_zero.qubits() - wires.len();
        check_wires(qubits)?;
        let first_free = filter.qubits() - usize::from(!self.phase);
        let place = |wire: Wire| match usize::from(wire).checked_sub(wires.len()) {
            Some(ancilla) => (first_free + ancilla) as Wire,
            None => wires[usize::from(wire)],
        };
        let hadamards = wires.iter().copied().map(Op::H);
        let placed = is_zero.ops.iter().map(|op| op.map_wires(place));
        let diffusion = hadamards.clone().chain(placed).chain(hadamards).collect();
        let (setup, undo) = (lower(&setup)?.ops, lower(&setup.inverse())?.ops);
        Ok(InnerLoop { qubits, filter, test, few: Some(FewBits { wires, setup, diffusion, undo }) })
    }
}

struct InnerLoop {
    qubits: usize,
    filter: Program,
    /// What the filter does, in words.
    test: String,
    few: Option<FewBits>,
}

/// What a loop needs that varies only the unknown bits on `wires`.
struct FewBits {
    wires: Vec<Wire>,
    setup: Vec<Op>,
    diffusion: Vec<Op>,
    undo: Vec<Op>,
}

/// The oracle for "all bits are 0", which between two layers of H is the diffusion.
pub(crate) fn zero_test(bits: usize, as_sign: bool) -> Result<Circuit, Error> {
    let oracle = Circuit::new(bits)?.oracle(&vec![false; bits])?;
    Ok(if as_sign { oracle.into_sign() } else { oracle })
}

fn for_simulators(oracle: &Circuit, basis: Basis) -> Result<Program, Error> {
    let mut program = oracle.lower(basis)?;
    settle_gadgets(&mut program);
    reuse_feedback_bits(&mut program);
    Ok(program)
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
    // A bit's number may stand for several measurements, so each gets one of its own first.
    let (mut latest, mut count) = (HashMap::new(), 0);
    for op in &mut oracle.ops {
        if let Op::Measure { bit, .. } = *op {
            latest.insert(bit, count);
            count += 1;
        }
        *op = op.feedback_bit().map_or(*op, |bit| with_bit(*op, latest[&bit]));
    }
    let mut free: VecDeque<u32> = (0..FEEDBACK_BITS).collect();
    let (mut pending, last_uses) = (HashMap::new(), last_uses(&oracle.ops));
    for (place, op) in oracle.ops.iter_mut().enumerate() {
        let Some(old) = op.feedback_bit() else { continue };
        // With none free, all bits so far are pending, so the count is a new one.
        let next = pending.len() as u32;
        *op =
            with_bit(*op, *pending.entry(old).or_insert_with(|| free.pop_front().unwrap_or(next)));
        if last_uses[old as usize] == place {
            free.extend(pending.remove(&old));
        }
    }
}

#[cfg(test)]
mod tests;
