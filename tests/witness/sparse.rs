//! A sparse simulator with exact amplitudes: the witness of the generator's own, with which it shares
//! no code.

use qgimli_core::{Op, Wire};

/// More terms than this mean that the circuit is not the permutation it should be.
const MOST_TERMS: usize = 1 << 16;

/// a + bω + cω² + dω³, where ω = e^(iπ/4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Amplitude([i64; 4]);

impl Amplitude {
    const ZERO: Self = Self([0; 4]);
    const ONE: Self = Self([1, 0, 0, 0]);

    fn times_omega(self, power: u8) -> Self {
        (0..power).fold(self, |Self([a, b, c, d]), _| Self([-d, a, b, c]))
    }

    fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }

    /// √2 = ω + ω⁷, so this is half of a product, if that divides.
    fn over_root_two(self) -> Option<Self> {
        let doubled = self.times_omega(1).plus(self.times_omega(7)).0;
        doubled.iter().all(|value| value % 2 == 0).then(|| Self(doubled.map(|value| value / 2)))
    }
}

#[derive(Clone)]
struct Term {
    bits: Vec<u64>,
    amplitude: Amplitude,
}

impl Term {
    fn get(&self, wire: Wire) -> bool {
        self.bits[wire as usize / 64] >> (wire % 64) & 1 == 1
    }

    fn flip_if(&mut self, condition: bool, wire: Wire) {
        self.bits[wire as usize / 64] ^= u64::from(condition) << (wire % 64);
    }
}

/// The sum of the terms, divided by √2 to the power `exponent`.
pub(crate) struct SparseState {
    terms: Vec<Term>,
    exponent: i64,
    /// The most terms that the state has had.
    pub peak: usize,
}

impl SparseState {
    pub fn new(wires: &[bool]) -> Self {
        let mut term = Term { bits: vec![0; wires.len().div_ceil(64)], amplitude: Amplitude::ONE };
        wires.iter().zip(0..=Wire::MAX).for_each(|(&value, wire)| term.flip_if(value, wire));
        Self { terms: vec![term], exponent: 0, peak: 1 }
    }

    /// Each feedback measurement is taken to be a fair coin; if it is not, the amplitude shows it.
    /// A readout leaves the state alone.
    pub fn run(&mut self, ops: &[Op], mut outcome: impl FnMut() -> bool) -> Result<(), String> {
        let mut bits = Vec::new();
        for &op in ops {
            if let Some((bit, wanted)) = op.condition() {
                match bits.get(bit as usize).copied().flatten() {
                    Some(value) if value == wanted => {}
                    Some(_) => continue,
                    None => return Err(format!("`{op}` comes before its measurement")),
                }
            }
            match op.unconditional() {
                Op::Y(a) => {
                    self.phase(4, [a]);
                    self.flip(a, |_| true);
                    self.phase(2, []);
                }
                Op::Ccz(a, b, c) => self.phase(4, [a, b, c]),
                Op::X(t) => self.flip(t, |_| true),
                Op::Cx(a, t) => self.flip(t, |term| term.get(a)),
                Op::Ccx(a, b, t) => self.flip(t, |term| term.get(a) && term.get(b)),
                Op::Swap(a, b) => [(a, b), (b, a), (a, b)]
                    .into_iter()
                    .for_each(|(a, t)| self.flip(t, |term| term.get(a))),
                Op::T(a) => self.phase(1, [a]),
                Op::S(a) => self.phase(2, [a]),
                Op::Z(a) => self.phase(4, [a]),
                Op::Cz(a, b) => self.phase(4, [a, b]),
                Op::Sdg(a) => self.phase(6, [a]),
                Op::Tdg(a) => self.phase(7, [a]),
                Op::H(a) => self.hadamard(a)?,
                Op::Measure { wire, bit } => {
                    let value = outcome();
                    bits.resize(bits.len().max(bit as usize + 1), None);
                    bits[bit as usize] = Some(value);
                    self.terms.retain(|term| term.get(wire) == value);
                    self.exponent -= 1;
                }
                Op::Reset(wire)
                    if self.terms.windows(2).all(|pair| pair[0].get(wire) == pair[1].get(wire)) =>
                {
                    self.flip(wire, |term| term.get(wire));
                }
                Op::Readout { .. } => {}
                _ => return Err(format!("`{op}` loses coherence")),
            }
        }
        Ok(())
    }

    /// The probability that the wires are read as the values.
    pub fn probability(&self, wires: &[Wire], values: &[bool]) -> f64 {
        let matching = self
            .terms
            .iter()
            .filter(|term| wires.iter().zip(values).all(|(&w, &v)| term.get(w) == v));
        let weight = |term: &Term| {
            let ([a, b, c, d], r) =
                (term.amplitude.0.map(|value| value as f64), std::f64::consts::FRAC_1_SQRT_2);
            (a + r * (b - d)).powi(2) + (c + r * (b + d)).powi(2)
        };
        matching.map(weight).sum::<f64>() / 2_f64.powi(self.exponent as i32)
    }

    fn flip(&mut self, target: Wire, condition: impl Fn(&Term) -> bool) {
        self.terms.iter_mut().for_each(|term| term.flip_if(condition(term), target));
    }

    fn phase<const N: usize>(&mut self, power: u8, wires: [Wire; N]) {
        for term in self.terms.iter_mut().filter(|term| wires.iter().all(|&wire| term.get(wire))) {
            term.amplitude = term.amplitude.times_omega(power);
        }
    }

    fn hadamard(&mut self, wire: Wire) -> Result<(), String> {
        let mut flipped = self.terms.clone();
        flipped.iter_mut().for_each(|term| term.flip_if(true, wire));
        self.phase(4, [wire]);
        self.terms.append(&mut flipped);
        self.terms.sort_by(|a, b| a.bits.cmp(&b.bits));
        self.terms.dedup_by(|next, kept| {
            let same = next.bits == kept.bits;
            if same {
                kept.amplitude = kept.amplitude.plus(next.amplitude);
            }
            same
        });
        self.terms.retain(|term| term.amplitude != Amplitude::ZERO);
        self.exponent += 1;
        self.reduce();

        self.peak = self.peak.max(self.terms.len());
        // The second bound keeps the coefficients far inside an i64.
        if self.peak > MOST_TERMS || self.exponent > 100 {
            return Err("the state spreads over too many basis states to simulate".to_owned());
        }
        Ok(())
    }

    fn reduce(&mut self) {
        while self.exponent > 0
            && self.terms.iter().all(|term| term.amplitude.over_root_two().is_some())
        {
            for term in &mut self.terms {
                term.amplitude = term.amplitude.over_root_two().unwrap_or(term.amplitude);
            }
            self.exponent -= 1;
        }
    }
}
