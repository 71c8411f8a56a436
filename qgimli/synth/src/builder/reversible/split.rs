//! Splits an oracle for a loop in which few of its input bits change.

use qgimli_core::{Gate, Wire};

use super::Reversible;
use crate::Result;
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::permutation::step::{self, Step};

/// The most input bits that a loop can vary.
pub(crate) const MOST_VARIED: usize = u128::BITS as usize;

/// An oracle in two parts, which number their wires alike.
pub(crate) struct Split {
    /// Runs before the loop, and backwards after it.
    pub setup: Reversible,
    /// Runs in the loop, and leaves every wire but its flag as it was.
    pub oracle: Reversible,
}

impl Split {
    /// One pass through the loop, as an ordinary oracle.
    pub fn joined(self) -> Reversible {
        let Self { setup: Reversible { steps: setup, .. }, mut oracle } = self;
        oracle.steps = [&setup[..], &oracle.steps, &step::inverse(&setup)].concat();
        oracle.computing = oracle.computing.map(|steps| setup.len() + steps);
        oracle
    }
}

impl Reversible {
    /// [`Self::oracle`] for a loop that changes only the input bits `varied`. For each pair in
    /// `followers`, the second input bit flips whenever the first, a varied one, does.
    pub(crate) fn split_oracle(
        &self,
        expected: &[bool],
        varied: &[Wire],
        followers: &[[Wire; 2]],
    ) -> Result<Split> {
        let mut compute = self.simplified(expected)?;
        // In the loop, a follower's wire holds its XOR with those that it follows.
        let shear: Vec<Step> = followers
            .iter()
            .map(|&[control, target]| Gate::Cx { control, target }.into())
            .collect();
        let steps = std::mem::take(&mut compute.steps);

        let mut sorter = Sorter::new(&mut compute.interface, varied, shear.clone())?;
        shear.iter().chain(&steps).try_for_each(|&step| sorter.sort(step))?;
        let outputs =
            sorter.interface.outputs.clone().into_iter().map(|wire| sorter.for_loop(wire));
        sorter.interface.outputs = outputs.collect::<Result<_, _>>()?;
        let Sorter { setup, in_loop, .. } = sorter;

        let mut setup = Self { steps: setup, ..compute.clone() };
        setup.promise_mirror();
        compute.steps = in_loop;
        Ok(Split { setup, oracle: compute.into_oracle(expected)? })
    }
}

/// Where the value of one of the original wires is.
#[derive(Clone, Copy)]
enum Value {
    /// The XOR of what the setup leaves on `steady` and the varied bits in `mask`. `copy` holds it
    /// in the loop. XORs that cancel then cost no gate.
    Affine { steady: Wire, mask: u128, copy: Option<Wire> },
    /// On this wire, at this point of the loop.
    Computed(Wire),
}

impl Value {
    fn steady(steady: Wire) -> Self {
        Self::Affine { steady, mask: 0, copy: None }
    }
}

/// Sends each gate to the setup or to the loop.
struct Sorter<'a> {
    interface: &'a mut Interface,
    varied: &'a [Wire],
    values: Vec<Value>,
    setup: Vec<Step>,
    in_loop: Vec<Step>,
}

impl<'a> Sorter<'a> {
    fn new(interface: &'a mut Interface, varied: &'a [Wire], setup: Vec<Step>) -> Result<Self> {
        let mut values: Vec<_> =
            (0..=Wire::MAX).take(interface.qubits()).map(Value::steady).collect();
        for (bit, steady) in interface.add_ancillas(varied.len())?.into_iter().enumerate() {
            values[varied[bit] as usize] = Value::Affine { steady, mask: 1 << bit, copy: None };
        }
        Ok(Self { interface, varied, values, setup, in_loop: Vec::new() })
    }

    fn sort(&mut self, step: Step) -> Result<()> {
        let affine = |wire: Wire| match self.values[wire as usize] {
            Value::Affine { mask, .. } => Some(mask),
            Value::Computed(_) => None,
        };
        let (target, added) = match step.gate {
            Gate::Swap(a, b) => {
                self.values.swap(a as usize, b as usize);
                return Ok(());
            }
            Gate::X { target } => (target, Some(0)),
            Gate::Cx { control, target } => (target, affine(control)),
            Gate::Ccx { controls, target } => {
                (target, (controls.map(affine) == [Some(0); 2]).then_some(0))
            }
        };
        let place = |values: &[Value]| {
            step.map_wires(|wire| match values[wire as usize] {
                Value::Affine { steady: wire, .. } | Value::Computed(wire) => wire,
            })
        };
        if let (Value::Affine { mut steady, mask, copy }, Some(added)) =
            (self.values[target as usize], added)
        {
            // The loop reads the old value there.
            if copy == Some(steady) {
                steady = self.copied(steady)?;
            }
            self.values[target as usize] = Value::Affine { steady, mask: mask ^ added, copy: None };
            self.setup.push(place(&self.values));
            return Ok(());
        }
        let wires: Vec<(Wire, Wire)> = (step.gate.wires())
            .map(|wire| Ok((wire, self.for_loop(wire)?)))
            .collect::<Result<_>>()?;
        let moved = |old| wires.iter().find(|pair| pair.0 == old).map_or(old, |pair| pair.1);
        self.values[target as usize] = Value::Computed(moved(target));
        self.in_loop.push(step.map_wires(moved));
        Ok(())
    }

    /// A wire that holds the value of `original` at this point of the loop.
    fn for_loop(&mut self, original: Wire) -> Result<Wire> {
        let (steady, mask) = match self.values[original as usize] {
            Value::Computed(wire) | Value::Affine { copy: Some(wire), .. } => return Ok(wire),
            Value::Affine { steady, mask, .. } => (steady, mask),
        };
        let target = if mask == 0 { steady } else { self.copied(steady)? };
        for (_, &control) in self.varied.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1)
        {
            self.in_loop.push(Gate::Cx { control, target }.into());
        }
        self.values[original as usize] = Value::Affine { steady, mask, copy: Some(target) };
        Ok(target)
    }

    fn copied(&mut self, control: Wire) -> Result<Wire> {
        let target = self.interface.add_ancillas(1)?[0];
        self.setup.push(Gate::Cx { control, target }.into());
        Ok(target)
    }
}
