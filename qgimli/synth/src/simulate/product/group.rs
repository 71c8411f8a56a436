//! The joint state of a few wires.

use qgimli_core::Wire;

use super::field::Amplitude;

/// Bit `n` of a term belongs to `wires[n]`. No amplitude is zero.
#[derive(Clone, Default)]
pub(super) struct Group {
    pub wires: Vec<Wire>,
    pub terms: Vec<(u64, Amplitude)>,
}

impl Group {
    pub fn of(wire: Wire, value: bool) -> Self {
        Self { wires: vec![wire], terms: vec![(value.into(), Amplitude::ONE)] }
    }

    /// The mask of a wire that is in the group.
    pub fn mask(&self, wire: Wire) -> u64 {
        self.wires.iter().position(|&own| own == wire).map_or(0, |place| 1 << place)
    }

    pub fn join(&mut self, other: Self) {
        let shift = self.wires.len();
        self.wires.extend(other.wires);
        let with = |&(high, b): &(u64, Amplitude)| {
            self.terms.iter().map(move |&(low, a)| (high << shift | low, a * b))
        };
        self.terms = other.terms.iter().flat_map(with).collect();
    }

    pub fn flip(&mut self, controls: u64, target: u64) {
        self.terms
            .iter_mut()
            .filter(|(bits, _)| bits & controls == controls)
            .for_each(|(bits, _)| *bits ^= target);
    }

    pub fn phase(&mut self, controls: u64, factor: Amplitude) {
        for (_, amplitude) in self.terms.iter_mut().filter(|(bits, _)| bits & controls == controls)
        {
            *amplitude = *amplitude * factor;
        }
    }

    /// H times √2.
    pub fn hadamard(&mut self, mask: u64) {
        for index in 0..self.terms.len() {
            let (bits, amplitude) = self.terms[index];
            self.terms.push((bits ^ mask, amplitude));
            if bits & mask != 0 {
                self.terms[index].1 = -amplitude;
            }
        }
        self.terms.sort_unstable_by_key(|&(bits, _)| bits);
        self.terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 = kept.1 + next.1;
            }
            is_same
        });
        self.terms.retain(|&(_, amplitude)| amplitude != Amplitude::ZERO);
    }

    /// The wires that vary among the terms that `keep` accepts.
    pub fn varying(&self, keep: impl Fn(u64) -> bool) -> u64 {
        let kept = self.terms.iter().map(|&(bits, _)| bits).filter(|&bits| keep(bits));
        let (any, all) = kept.fold((0, u64::MAX), |(any, all), bits| (any | bits, all & bits));
        any & !all
    }

    /// Forgets a wire that has one value in all terms.
    pub fn remove(&mut self, place: usize) -> (Wire, bool) {
        let value = self.terms[0].0 >> place & 1 == 1;
        let below = (1 << place) - 1;
        self.terms.iter_mut().for_each(|(bits, _)| *bits = *bits & below | *bits >> 1 & !below);
        (self.wires.remove(place), value)
    }

    /// Takes out a varying wire if it is entangled with no other. The product of the two groups
    /// is too large by the factor that is returned.
    pub fn split_off(&mut self, wire: Wire) -> Option<(Self, Amplitude)> {
        let mask = self.mask(wire);
        if self.wires.len() < 2
            || 2 * self.terms.iter().filter(|(bits, _)| bits & mask == 0).count()
                != self.terms.len()
        {
            return None;
        }
        self.terms.sort_unstable_by_key(|&(bits, _)| (bits & !mask, bits));
        let (zero, one) = (self.terms[0].1, self.terms[1].1);
        if !self
            .terms
            .as_chunks()
            .0
            .iter()
            .all(|[a, b]| a.0 ^ b.0 == mask && a.1 * one == b.1 * zero)
        {
            return None;
        }
        self.terms.retain(|(bits, _)| bits & mask == 0);
        self.remove(mask.trailing_zeros() as usize);
        Some((Self { wires: vec![wire], terms: vec![(0, zero), (1, one)] }, zero))
    }
}
