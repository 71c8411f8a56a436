//! The inner loop of a search with two oracles.
//!
//! A filter of f bits needs only about f unknown bits to work on. The loop then diffuses those
//! alone, and the gates that they cannot reach run outside it.

use std::cmp::Reverse;
use std::f64::consts::FRAC_PI_4;

use qgimli_core::{Parameters, Wire};

use super::Search;
use super::mixing::FEWEST_ROUNDS;
use super::searched::Searched;
use super::sponge::RATE;
use super::target::Target;
use crate::builder::reversible::MOST_VARIED;
use crate::{Error, Result};

const USUAL_BITS: usize = 16;
const FEWEST_ITERATIONS: u64 = 4;
const WORD: usize = 32;

impl Search {
    /// Lets the inner loop of [a search with two oracles](Self::with_filter) vary only `bits` of
    /// the unknown bits. The default is 16, or the filter's bits if those are more. It is all of them
    /// below 10 rounds, and for a loop that is very short or long.
    ///
    /// # Errors
    ///
    /// Unless that is from 1 to 128 of the unknown bits, or all of them.
    pub fn with_inner_bits(self, bits: usize) -> Result<Self> {
        let all = self.unknown_bits();
        if bits == all || (1..=all.min(MOST_VARIED)).contains(&bits) {
            return Ok(Self { inner_bits: Some(bits), ..self });
        }
        let some =
            if all > MOST_VARIED { format!("{MOST_VARIED}, or all ") } else { String::new() };
        let problem = format!("is {bits}, but must be from 1 to {some}{all}, the unknown bits");
        Err(Error::input("inner-bits", problem))
    }

    /// `None` without a filter.
    pub(crate) fn sieve(&self, parameters: &Parameters) -> Option<Sieve> {
        let filter_bits = self.filter_bits?;
        let usual = filter_bits.max(USUAL_BITS);
        // A short loop does not repay its setup, and a long one on few bits often overshoots.
        let most = Sieve { filter_bits, varied_bits: Some(usual) }.most_iterations() / 2;
        let suits = (FEWEST_ITERATIONS..=most).contains(&self.inner_iterations.unwrap_or(most));
        let is_usual = parameters.rounds() >= FEWEST_ROUNDS && suits && !self.plain && !self.narrow;
        let count = self.inner_bits.or(is_usual.then_some(usual));
        // The bits that a loop varies must all reach the filter.
        let reaching =
            |calls: &Searched| calls.entries(self.first_block()).iter().flatten().count();
        let count =
            count.filter(|&count| self.calls().is_none_or(|calls| count <= reaching(calls)));
        Some(Sieve { filter_bits, varied_bits: count.filter(|&count| count < self.unknown_bits()) })
    }

    /// The wires that the inner loop varies, in rising order; `None` if it varies all.
    pub(crate) fn varied(&self, parameters: &Parameters) -> Option<Vec<Wire>> {
        let count = self.sieve(parameters)?.varied_bits?;
        // Shifts push the top bits of a rotated word out, so those reach the fewest gates. A
        // message's last block goes through the fewest permutations, and of a capacity, y comes first.
        let (x_by, y_by) = parameters.rotations();
        let mut bits: Vec<usize> = self.unknown.clone().collect();
        let entries = self.calls().map(|calls| calls.entries(self.first_block()));
        bits.sort_by_key(|&bit| {
            if let Some(entries) = &entries {
                let (calls, bit) = entries[bit].unwrap_or((usize::MAX, 0));
                let rotation = [x_by, y_by, 0][(bit / RATE).min(2)];
                return (
                    Reverse(usize::MAX - calls),
                    bit / WORD,
                    Reverse((bit + rotation as usize) % WORD),
                );
            }
            let (block, rotation) = match self.target {
                Target::Preimage => (bit / RATE, x_by),
                _ => (0, y_by),
            };
            (Reverse(block), bit / WORD, Reverse((bit + rotation as usize) % WORD))
        });
        let mut wires: Vec<Wire> = bits[..count].iter().map(|&bit| self.wire(bit)).collect();
        wires.sort_unstable();
        Some(wires)
    }

    /// Pairs of a varied bit of y and a bit of z that flips with it. As x is known, they keep
    /// z ⊕ y ⊕ ((x ∧ y) ≪ 3) as it is. That word is the one that leaves the column first.
    pub(crate) fn followers(&self, parameters: &Parameters, varied: &[Wire]) -> Vec<[Wire; 2]> {
        let rate = match &self.target {
            Target::Key { nonce: rate, .. } | Target::State { rate, .. } => rate.as_chunks().0,
            Target::Preimage | Target::Calls(_) => return Vec::new(),
        };
        let (x_by, y_by) = parameters.rotations();
        let mut pairs = Vec::new();
        for &wire in varied {
            let bit = self.unknown.start + usize::from(wire);
            let column = bit / WORD;
            let place = (bit + y_by as usize) % WORD;
            let Some(&x) = rate.get(column) else { continue };
            let y = 1_u32 << place;
            let change = y ^ (u32::from_le_bytes(x).rotate_left(x_by) & y) << 3;
            let z = (0..WORD).filter(|place| change >> place & 1 == 1);
            let z =
                z.map(|place| RATE + column * WORD + place).filter(|z| self.unknown.contains(z));
            let free = z.map(|z| self.wire(z)).filter(|z| !varied.contains(z));
            pairs.extend(free.map(|z| [wire, z]));
        }
        pairs
    }

    /// The permutations in the inner loop.
    pub(crate) fn inner_permutations(&self, parameters: &Parameters) -> usize {
        let before = match (&self.target, self.varied(parameters)) {
            (Target::Preimage, Some(wires)) => {
                (self.unknown.start + usize::from(wires[0]) - self.classical_bits()) / RATE
            }
            (Target::Calls(calls), Some(wires)) => {
                let entries = calls.entries(self.first_block());
                let passed =
                    wires.iter().filter_map(|&wire| entries[wire as usize]).map(|(calls, _)| calls);
                return passed.max().unwrap_or(1);
            }
            _ => 0,
        };
        self.permutations(1) - before
    }

    fn wire(&self, bit: usize) -> Wire {
        (bit - self.unknown.start) as Wire
    }
}

/// What the inner loop works on.
#[derive(Clone, Copy)]
pub(crate) struct Sieve {
    pub filter_bits: usize,
    /// `None` for all unknown bits.
    pub varied_bits: Option<usize>,
}

impl Sieve {
    /// Its sine is the root of the share of values that pass: the solution, and others by chance.
    fn angle(self) -> f64 {
        let solution = self.varied_bits.map_or(0.0, share);
        let chance = share(self.filter_bits);
        (solution + (1.0 - solution) * chance).sqrt().asin()
    }

    /// More would pass the peak.
    pub fn most_iterations(self) -> u64 {
        ((FRAC_PI_4 / self.angle()) as u64).clamp(1, 1 << 53)
    }

    /// By how much `iterations` multiply the solution's amplitude.
    pub fn gain(self, iterations: u64) -> f64 {
        gain(self.angle(), iterations)
    }

    /// Among few `values`, the number that pass beside the solution varies, and the gain with it.
    /// Gives each gain with its chance.
    pub fn gains(self, values: f64, iterations: u64) -> Vec<(f64, f64)> {
        let chance = share(self.filter_bits);
        if values * chance > 4_096.0 {
            return vec![(self.gain(iterations), 1.0)];
        }
        let mut log_binomial = (values - 1.0) * (-chance).ln_1p();
        let with_chance = |passing: f64| {
            let exactly = log_binomial.exp();
            log_binomial += ((values - passing) / passing * chance / (1.0 - chance)).ln();
            (gain((passing / values).sqrt().asin(), iterations), exactly)
        };
        let counts = (1..=1 << 13).map(f64::from).take_while(|&passing| passing <= values);
        counts.map(with_chance).filter(|&(_, chance)| chance > 1e-12).collect()
    }
}

fn share(bits: usize) -> f64 {
    (-(bits as f64)).exp2()
}

fn gain(angle: f64, iterations: u64) -> f64 {
    ((2.0 * iterations as f64 + 1.0) * angle).sin() / angle.sin()
}
