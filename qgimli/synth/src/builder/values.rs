//! Follows what each wire holds, to learn which are 0. It shares no code with the prover, which checks that.
//!
//! A value is an XOR of unknowns: inputs, outputs of Gimli, and products of two values. Each unknown gets
//! 128 random bits, and a value is their XOR. So a gate takes constant time, and two values that differ
//! look alike with a chance of 2^-128.

use qgimli_core::{Gate, Wire};
use qgimli_generator::permutation::step::{Promise, Step};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default, PartialEq)]
struct Sum {
    unknowns: u128,
    one: bool,
}

pub(super) struct Values {
    /// By wire. Those beyond the end are 0.
    sums: Vec<Sum>,
    products: FxHashMap<[u128; 2], u128>,
    random: fastrand::Rng,
}

impl Values {
    pub fn new() -> Self {
        Self {
            sums: Vec::new(),
            products: FxHashMap::default(),
            random: fastrand::Rng::with_seed(0),
        }
    }

    pub fn constant(&self, wire: Wire) -> Option<bool> {
        let sum = self.of(wire);
        (sum.unknowns == 0).then_some(sum.one)
    }

    pub fn is_zero(&self, wire: Wire) -> bool {
        self.constant(wire) == Some(false)
    }

    pub fn set_unknown(&mut self, wire: Wire) {
        let unknowns = self.random.u128(1..);
        self.set(wire, Sum { unknowns, one: false });
    }

    /// Follows a gate, and returns it with what a lowering may assume.
    pub fn apply(&mut self, gate: Gate) -> Step {
        let (target, added) = match gate {
            Gate::X { target } => (target, Sum { unknowns: 0, one: true }),
            Gate::Cx { control, target } => (target, self.of(control)),
            Gate::Ccx { controls: [a, b], target } => {
                (target, self.product(self.of(a), self.of(b)))
            }
            Gate::Swap(a, b) => {
                let held = self.of(a);
                self.set(a, self.of(b));
                self.set(b, held);
                return gate.into();
            }
        };
        let old = self.of(target);
        self.set(
            target,
            Sum { unknowns: old.unknowns ^ added.unknowns, one: old.one != added.one },
        );
        let promise = match gate {
            Gate::Ccx { .. } if old == Sum::default() => Promise::FreshTarget,
            Gate::Ccx { .. } if self.is_zero(target) => Promise::ClearsTarget,
            _ => Promise::Exact,
        };
        Step { gate, promise }
    }

    /// (a + 1)·b is ab + b, so only the product of the unknown parts is new.
    fn product(&mut self, a: Sum, b: Sum) -> Sum {
        let mut unknowns = match [a.unknowns.min(b.unknowns), a.unknowns.max(b.unknowns)] {
            [0, _] => 0,
            [low, high] if low == high => low,
            pair => *self.products.entry(pair).or_insert_with(|| self.random.u128(1..)),
        };
        if a.one {
            unknowns ^= b.unknowns;
        }
        if b.one {
            unknowns ^= a.unknowns;
        }
        Sum { unknowns, one: a.one && b.one }
    }

    fn of(&self, wire: Wire) -> Sum {
        self.sums.get(wire as usize).copied().unwrap_or_default()
    }

    fn set(&mut self, wire: Wire, sum: Sum) {
        self.sums.resize(self.sums.len().max(wire as usize + 1), Sum::default());
        self.sums[wire as usize] = sum;
    }
}
