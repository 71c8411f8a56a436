//! A whole Grover search as one circuit.

use std::collections::{HashMap, VecDeque};
use std::f64::consts::FRAC_PI_4;

use qgimli_core::export::Kind;
use qgimli_core::{Basis, Op, Parameters, Wire};

use super::Search;
use super::inner::Sieve;
use super::oracle::Part;
use crate::builder::Permutations;
use crate::builder::reversible::Split;
use crate::error::MOST_OPS;
use crate::{Error, Program, Result, Reversible};
use qgimli_generator::check_wires;
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::circuit::lower::feedback::{last_uses, with_bit};
use qgimli_generator::circuit::wires::first_wires;

const FEEDBACK_BITS: u32 = 32;

impl Search {
    /// Preparation, `iterations` of oracle and diffusion, and measurement. Every wire starts at
    /// 0, and bit `n` of the result is unknown bit `n`. The default is ⌊π/4·√N⌋ iterations for N
    /// candidates. [With a filter](Self::with_filter), these are the outer iterations.
    ///
    /// It is made for QDK's simulator: in Clifford+T, an S and an S† follow each gadget, and
    /// feedback bits are reused even where that adds depth. Take costs from [`Self::program`].
    ///
    /// # Errors
    ///
    /// Above 30,000,000 operations, or as for [`Self::program`].
    pub fn grover(
        &self,
        parameters: &Parameters,
        basis: Basis,
        iterations: Option<usize>,
    ) -> Result<Program> {
        let plain_count = (FRAC_PI_4 * (self.unknown_bits() as f64 / 2.0).exp2()) as usize;
        self.check_size(iterations, iterations.unwrap_or(plain_count))?;

        let gimli = self.gimli(parameters, basis)?;
        let oracle = for_simulators(&self.to_lower(&gimli, Part::Full)?, basis)?;
        let sieve = self.sieve(parameters);
        let inner_loop = sieve.map(|_| self.inner_loop(&gimli)).transpose()?;
        let parts = self.parts(&oracle, inner_loop.as_ref(), basis)?;

        let mut counts = match sieve {
            Some(sieve) => self.cheapest_counts(sieve, &parts)?,
            None => Counts { inner: 0, outer: plain_count },
        };
        counts.outer = iterations.unwrap_or(counts.outer);
        self.check_size(iterations, parts.size(counts))?;

        let mut about = oracle.about;
        (about.kind, about.marks) = (Kind::Grover, None);
        about.bit_order.extend(inner_loop.map(|inner_loop| inner_loop.describe(counts.inner)));
        let outer = counts.outer;
        about.bit_order.push(format!("after {outer} iterations, wire n is measured into out[n]"));
        let mut interface = Interface { outputs: parts.unknown.clone(), ..Interface::identity(0) };
        interface.add_ancillas(parts.qubits)?;
        Ok(Program::new(parts.splice(counts), interface, about, Some(basis)))
    }

    /// The error blames `iterations` if the user gave some.
    fn check_size(&self, iterations: Option<usize>, ops: usize) -> Result<()> {
        if ops <= MOST_OPS {
            return Ok(());
        }
        let limit = format!("the search exceeds the limit of {MOST_OPS} operations");
        Err(match iterations {
            Some(count @ 1..) => Error::input("iterations", format!("is {count}, so {limit}")),
            _ => Error::input(
                "unknown-bits",
                format!("is {}, so {limit}; leave about 5 to 10 bits unknown", self.unknown_bits()),
            ),
        })
    }

    fn parts(
        &self,
        oracle: &Program,
        inner_loop: Option<&InnerLoop>,
        basis: Basis,
    ) -> Result<Parts> {
        let is_zero = for_simulators(&zero_test(self.unknown_bits(), self.phase)?, basis)?;
        let inner_qubits = inner_loop.map_or(0, |inner_loop| inner_loop.qubits);
        let qubits = oracle.qubits().max(is_zero.qubits()).max(inner_qubits);
        let flag = (!self.phase).then_some((qubits - 1) as Wire);
        // Each part has its flag on its own last wire.
        let placed = |part: &Program| -> Vec<Op> {
            let own_flag = (part.qubits() - 1) as Wire;
            let place = |wire| if wire == own_flag { flag.unwrap_or(wire) } else { wire };
            part.ops.iter().map(|op| op.map_wires(place)).collect()
        };
        let unknown = first_wires(self.unknown_bits());
        let hadamards: Vec<Op> = unknown.iter().copied().map(Op::H).collect();
        let diffusion = [&hadamards[..], &placed(&is_zero), &hadamards].concat();
        let filter = inner_loop.map_or_else(Vec::new, |inner_loop| placed(&inner_loop.filter));
        let inner = inner_loop.and_then(|inner_loop| inner_loop.few.clone());
        let inner =
            inner.unwrap_or_else(|| FewBits { diffusion: diffusion.clone(), ..FewBits::default() });
        Ok(Parts { qubits, unknown, flag, oracle: placed(oracle), diffusion, filter, inner })
    }

    /// The counts with the fewest operations in all.
    fn cheapest_counts(&self, sieve: Sieve, parts: &Parts) -> Result<Counts> {
        let once = (parts.oracle.len() + 2 * parts.around_inner_loop()) as f64;
        let price = |&inner: &u64| {
            (2.0 * inner as f64 * parts.filter.len() as f64 + once) / sieve.gain(inner)
        };
        let candidates = self.inner_counts(sieve)?.into_iter();
        let inner = candidates.min_by(|a, b| price(a).total_cmp(&price(b))).unwrap_or(0);
        let amplitude = sieve.gain(inner) * (-0.5 * self.unknown_bits() as f64).exp2();
        let outer = FRAC_PI_4 / amplitude.min(1.0).asin();
        Ok(Counts { inner: inner as usize, outer: outer as usize })
    }

    fn inner_loop(&self, gimli: &Permutations) -> Result<InnerLoop> {
        let lower = |circuit: &Reversible| for_simulators(circuit, gimli.basis);
        let test = self.effect(Part::Inner, &self.positions(gimli, Part::Inner)?, self.phase);
        let Some(wires) = self.varied(&gimli.parameters) else {
            let filter = lower(&self.to_lower(gimli, Part::Inner)?)?;
            return Ok(InnerLoop { qubits: filter.qubits(), filter, test, few: None });
        };
        let Split { setup, oracle } = self.split_to_lower(gimli, &wires)?;
        let filter = lower(&oracle)?;
        let is_zero = lower(&zero_test(wires.len(), true)?)?;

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

/// The iterations of the inner loop, which only a filter has, and of the search.
#[derive(Clone, Copy)]
struct Counts {
    inner: usize,
    outer: usize,
}

/// What a search repeats. The parts share their ancillas.
struct Parts {
    qubits: usize,
    unknown: Vec<Wire>,
    /// The parts share it too. In |−⟩ it turns a flip into a sign.
    flag: Option<Wire>,
    oracle: Vec<Op>,
    diffusion: Vec<Op>,
    filter: Vec<Op>,
    inner: FewBits,
}

impl Parts {
    fn around_inner_loop(&self) -> usize {
        self.inner.setup.len() + self.inner.undo.len()
    }

    /// An upper bound on the operations that are repeated.
    fn size(&self, counts: Counts) -> usize {
        let inner_loop =
            counts.inner.saturating_mul(self.filter.len() + self.inner.diffusion.len());
        let preparation = inner_loop.saturating_add(self.around_inner_loop());
        let once = self.oracle.len() + self.diffusion.len();
        preparation.saturating_mul(3).saturating_add(once).saturating_mul(counts.outer.max(1))
    }

    fn splice(&self, counts: Counts) -> Vec<Op> {
        let FewBits { setup, diffusion, undo, .. } = &self.inner;
        let [prepare, unprepare] = [[&self.filter, diffusion], [diffusion, &self.filter]]
            .map(|pass| [&[setup][..], &pass.repeat(counts.inner), &[undo]].concat());
        // The reflection about the prepared state is the diffusion, between undoing and redoing.
        let iteration = [&[&self.oracle][..], &unprepare, &[&self.diffusion], &prepare].concat();

        let mut ops: Vec<Op> = self.unknown.iter().copied().map(Op::H).collect();
        ops.extend(self.flag.iter().flat_map(|&flag| [Op::X(flag), Op::H(flag)]));
        ops.extend(prepare.into_iter().chain(iteration.repeat(counts.outer)).flatten());
        ops.extend(self.flag.iter().flat_map(|&flag| [Op::H(flag), Op::X(flag)]));
        ops.extend(self.unknown.iter().map(|&wire| Op::Readout { wire, bit: wire.into() }));
        ops
    }
}

struct InnerLoop {
    qubits: usize,
    filter: Program,
    /// What the filter does, in words.
    test: String,
    few: Option<FewBits>,
}

impl InnerLoop {
    fn describe(&self, iterations: usize) -> String {
        let on = self.few.as_ref().map(|few| format!(" on the wires {:?}", few.wires));
        format!("in {iterations} inner iterations{}, {}", on.unwrap_or_default(), self.test)
    }
}

/// What a loop needs that varies only the unknown bits on `wires`.
#[derive(Clone, Default)]
struct FewBits {
    wires: Vec<Wire>,
    setup: Vec<Op>,
    diffusion: Vec<Op>,
    undo: Vec<Op>,
}

/// The oracle for "all bits are 0", which between two layers of H is the diffusion.
pub(crate) fn zero_test(bits: usize, as_sign: bool) -> Result<Reversible> {
    let oracle = Reversible::new(bits)?.oracle(&vec![false; bits])?;
    Ok(if as_sign { oracle.into_sign() } else { oracle })
}

fn for_simulators(oracle: &Reversible, basis: Basis) -> Result<Program> {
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
    let mut latest = HashMap::new();
    let mut count = 0;
    for op in &mut oracle.ops {
        if let Op::Measure { bit, .. } = *op {
            latest.insert(bit, count);
            count += 1;
        }
        *op = op.feedback_bit().map_or(*op, |bit| with_bit(*op, latest[&bit]));
    }
    let mut free: VecDeque<u32> = (0..FEEDBACK_BITS).collect();
    let mut pending = HashMap::new();
    let last_uses = last_uses(&oracle.ops);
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
