//! A product state: most wires have a plain value, and the others form unentangled groups.

use qgimli_core::{Op, Wire};

use super::field::Amplitude;
use super::group::Group;

pub(crate) const MOST_WIRES: usize = 64;
pub(crate) const MOST_TERMS: usize = 4_096;

#[derive(Clone, Copy, PartialEq)]
enum Held {
    Plain(bool),
    /// In this group, and not the same in all of its terms.
    In(u32),
}

#[derive(Clone)]
pub(super) struct Branch {
    wires: Vec<Held>,
    groups: Vec<Group>,
    unused: Vec<u32>,
    /// A fraction, since dividing takes long.
    numerator: Amplitude,
    denominator: Amplitude,
}

/// The gate would make too large a group, and this is the largest of its parts.
pub(super) struct Overflow(u32);

impl Branch {
    pub fn new(values: &[bool]) -> Self {
        let wires = values.iter().map(|&value| Held::Plain(value)).collect();
        Self {
            wires,
            groups: Vec::new(),
            unused: Vec::new(),
            numerator: Amplitude::ONE,
            denominator: Amplitude::ONE,
        }
    }

    pub fn value(&self, wire: Wire) -> Option<bool> {
        if let Held::Plain(value) = self.wires[wire as usize] { Some(value) } else { None }
    }

    pub fn factor(&self) -> Amplitude {
        self.numerator * self.denominator.reciprocal()
    }

    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| !group.wires.is_empty())
    }

    /// Applies a unitary gate, or changes nothing. Returns how many terms it visited.
    pub fn apply(&mut self, gate: Op) -> Result<usize, Overflow> {
        let (wires, count) = gate.wire_array();
        let wires = &wires[..count];
        match gate {
            Op::X(_) | Op::Cx(..) | Op::Ccx(..) => self.flip(&wires[..count - 1], wires[count - 1]),
            Op::H(wire) => self.hadamard(wire),
            Op::Swap(a, b) => Ok(self.swap(a, b)),
            Op::Y(wire) => {
                Ok(self.phase(wires, 4)? + self.flip(&[], wire)? + self.phase(&[], 2)?)
            }
            Op::T(_) => self.phase(wires, 1),
            Op::S(_) => self.phase(wires, 2),
            Op::Z(_) | Op::Cz(..) | Op::Ccz(..) => self.phase(wires, 4),
            Op::Sdg(_) => self.phase(wires, 6),
            Op::Tdg(_) => self.phase(wires, 7),
            _ => unreachable!("`{gate}` is not unitary"),
        }
    }

    /// Keeps the part in which the wire has this value, which [`Self::value`] must allow.
    pub fn project(&mut self, wire: Wire, value: bool) {
        if let Held::In(index) = self.wires[wire as usize] {
            let group = &mut self.groups[index as usize];
            let mask = group.mask(wire);
            group.terms.retain(|(bits, _)| (bits & mask != 0) == value);
            let others = group.wires.clone();
            self.tidy(index, &others);
        }
    }

    /// The wire of the group whose value decides the most others.
    pub fn pivot(&self, Overflow(index): Overflow) -> Wire {
        let group = &self.groups[index as usize];
        let left_open = |&wire: &Wire| {
            let mask = group.mask(wire);
            group.varying(|bits| bits & mask == 0).count_ones()
                + group.varying(|bits| bits & mask != 0).count_ones()
        };
        group.wires.iter().copied().min_by_key(left_open).expect("a group has a wire")
    }

    fn flip(&mut self, controls: &[Wire], target: Wire) -> Result<usize, Overflow> {
        if controls.iter().any(|&wire| self.value(wire) == Some(false)) {
            return Ok(1);
        }
        if let (Some(value), true) =
            (self.value(target), controls.iter().all(|&wire| self.value(wire).is_some()))
        {
            self.wires[target as usize] = Held::Plain(!value);
            return Ok(1);
        }
        let index = self.gather(controls, Some(target))?;
        let group = &mut self.groups[index as usize];
        let mask = controls.iter().fold(0, |mask, &wire| mask | group.mask(wire));
        group.flip(mask, group.mask(target));
        let visited = group.terms.len();
        if mask != 0 {
            self.tidy(index, &[controls, &[target]].concat());
        }
        Ok(visited)
    }

    fn phase(&mut self, wires: &[Wire], eighths: usize) -> Result<usize, Overflow> {
        let factor = Amplitude::EIGHTH_ROOTS[eighths];
        if wires.iter().any(|&wire| self.value(wire) == Some(false)) {
            return Ok(1);
        }
        if wires.iter().all(|&wire| self.value(wire).is_some()) {
            self.numerator = self.numerator * factor;
            return Ok(1);
        }
        let index = self.gather(wires, None)?;
        let group = &mut self.groups[index as usize];
        let mask = wires.iter().fold(0, |mask, &wire| mask | group.mask(wire));
        group.phase(mask, factor);
        let visited = group.terms.len();
        if mask.count_ones() > 1 {
            self.tidy(index, wires);
        }
        Ok(visited)
    }

    fn hadamard(&mut self, wire: Wire) -> Result<usize, Overflow> {
        let index = self.gather(&[], Some(wire))?;
        let group = &mut self.groups[index as usize];
        group.hadamard(group.mask(wire));
        let visited = group.terms.len();
        self.denominator = self.denominator * Amplitude::ROOT_TWO;
        self.tidy(index, &[]);
        Ok(visited)
    }

    fn swap(&mut self, a: Wire, b: Wire) -> usize {
        let places = [(a, b), (b, a)].map(|(old, new)| match self.wires[old as usize] {
            Held::In(index) => Some((index as usize, self.groups[index as usize].mask(old), new)),
            Held::Plain(_) => None,
        });
        for (index, mask, new) in places.into_iter().flatten() {
            self.groups[index].wires[mask.trailing_zeros() as usize] = new;
        }
        self.wires.swap(a as usize, b as usize);
        1
    }

    /// Joins the groups of the controls and the target. A plain control stays outside.
    fn gather(&mut self, controls: &[Wire], target: Option<Wire>) -> Result<u32, Overflow> {
        let (mut indices, mut count) = ([0; 3], 0);
        for &wire in controls.iter().chain(&target) {
            if let Held::In(index) = self.wires[wire as usize]
                && !indices[..count].contains(&index)
            {
                indices[count] = index;
                count += 1;
            }
        }
        let plain = target.and_then(|wire| Some((wire, self.value(wire)?)));
        let size = |index: &u32| {
            (self.groups[*index as usize].terms.len(), self.groups[*index as usize].wires.len())
        };
        let (terms, wires) = indices[..count]
            .iter()
            .map(size)
            .fold((1, 0), |all, one| (all.0 * one.0, all.1 + one.1));
        if terms > MOST_TERMS || wires + usize::from(plain.is_some()) > MOST_WIRES {
            return Err(Overflow(
                indices[..count].iter().copied().max_by_key(size).unwrap_or_default(),
            ));
        }

        if let Some((wire, value)) = plain {
            indices[count] = self.insert(Group::of(wire, value));
            count += 1;
        }
        for &index in &indices[1..count] {
            let other = std::mem::take(&mut self.groups[index as usize]);
            other.wires.iter().for_each(|&wire| self.wires[wire as usize] = Held::In(indices[0]));
            self.groups[indices[0] as usize].join(other);
            self.unused.push(index);
        }
        Ok(indices[0])
    }

    fn insert(&mut self, group: Group) -> u32 {
        let index = self.unused.pop().unwrap_or_else(|| {
            self.groups.push(Group::default());
            self.groups.len() as u32 - 1
        });
        group.wires.iter().for_each(|&wire| self.wires[wire as usize] = Held::In(index));
        self.groups[index as usize] = group;
        index
    }

    /// Takes out the wires that have become plain, and those of `changed` that stand alone.
    fn tidy(&mut self, index: u32, changed: &[Wire]) {
        let group = &mut self.groups[index as usize];
        let varying = group.varying(|_| true);
        for place in (0..group.wires.len()).rev().filter(|place| varying >> place & 1 == 0) {
            let (wire, value) = group.remove(place);
            self.wires[wire as usize] = Held::Plain(value);
        }
        if group.wires.is_empty() {
            self.numerator = self.numerator * group.terms[0].1;
            self.unused.push(index);
            return;
        }
        for &wire in changed {
            if self.wires[wire as usize] == Held::In(index)
                && let Some((alone, excess)) = self.groups[index as usize].split_off(wire)
            {
                self.denominator = self.denominator * excess;
                self.insert(alone);
            }
        }
    }
}
