//! One SP-box on wires of its own, and the vocabulary that the designs are written in.

use qgimli_core::{Gate, Wire};

use crate::permutation::step::{self, Promise, Step};

/// A wire, or `None` past the end of the word, where every bit is 0.
pub(super) type Bit = Option<Wire>;

/// Wire `word * n + k` holds bit `k` of x, y or z (`n` = 0, 1, 2) on input; fresh wires follow.
#[derive(Default)]
pub struct SpBox {
    pub word: usize,
    pub steps: Vec<Step>,
    /// From [`Self::build`]: where the gates of each bit start, and at last where they end.
    pub bit_starts: Vec<usize>,
    /// For each input wire, the wire that holds its updated value.
    pub outputs: Vec<Wire>,
    pub wires: usize,
    /// The last of those wires, which end at 0 and so serve every round.
    pub scratch: usize,
    /// If they take turns across rounds: for each, which of them stands in for it in the next.
    pub next_scratch: Vec<usize>,
    /// For each input, whether it must enter complemented. If that is given, outputs leave
    /// [as they come](Self::complemented_outputs), and X gates stand only between rounds.
    pub complemented: Option<Vec<bool>>,
}

impl SpBox {
    pub fn new(word: usize) -> Self {
        let outputs = (0..3 * word as Wire).collect();
        Self { word, bit_starts: vec![0], outputs, wires: 3 * word, ..Self::default() }
    }

    /// Builds bit by bit, from the most significant.
    pub fn build(word: usize, mut bit: impl FnMut(&mut Self, usize)) -> Self {
        let mut sp_box = Self::new(word);
        for k in 0..word {
            bit(&mut sp_box, k);
            sp_box.bit_starts.push(sp_box.steps.len());
        }
        sp_box
    }

    /// The functions from `k` to the input wires x_k, y_k and z_k.
    pub fn words(&self) -> [impl Fn(usize) -> Bit + use<>; 3] {
        let word = self.word;
        [0, 1, 2].map(|n| move |k| (k < word).then_some((word * n + k) as Wire))
    }

    pub fn fresh_wires(&self) -> usize {
        self.wires - 3 * self.word - self.scratch
    }

    /// An SP-box maps 0 to 0, so the outputs that it then sets are the complemented ones.
    pub fn complemented_outputs(&self) -> Vec<bool> {
        let mut values = self.complemented.clone().unwrap_or_default();
        values.resize(self.wires, false);
        step::run(&self.steps, &mut values);
        self.outputs.iter().map(|&wire| values[wire as usize]).collect()
    }

    /// Takes a wire at 0 to hold the updated value of `input`.
    pub fn fresh_output(&mut self, input: Bit) -> Bit {
        let fresh = self.wires as Wire;
        self.outputs[input? as usize] = fresh;
        self.wires += 1;
        Some(fresh)
    }

    /// Takes a wire at 0 that ends dirty.
    pub fn garbage(&mut self) -> Bit {
        self.wires += 1;
        Some(self.wires as Wire - 1)
    }

    /// Takes a wire at 0, which the design must clear. These follow all fresh wires.
    pub fn scratch_wire(&mut self) -> Bit {
        self.scratch += 1;
        self.garbage()
    }

    /// Copies a bit to a scratch wire.
    pub fn copy(&mut self, bit: Bit) -> Bit {
        let scratch = self.scratch_wire();
        self.cx(bit, scratch);
        scratch
    }

    pub fn not(&mut self, target: Bit) {
        if let Some(target) = target {
            self.steps.push(Gate::X { target }.into());
        }
    }

    pub fn cx(&mut self, control: Bit, target: Bit) {
        if let (Some(control), Some(target)) = (control, target) {
            self.steps.push(Gate::Cx { control, target }.into());
        }
    }

    pub fn ccx(&mut self, a: Bit, b: Bit, target: Bit) {
        self.toffoli(a, b, target, Promise::Exact);
    }

    /// A Toffoli that is the first gate on a fresh wire.
    pub fn and(&mut self, a: Bit, b: Bit, target: Bit) {
        self.toffoli(a, b, target, Promise::FreshTarget);
    }

    pub fn toffoli(&mut self, a: Bit, b: Bit, target: Bit, promise: Promise) {
        if let (Some(a), Some(b), Some(target)) = (a, b, target) {
            self.steps.push(Step::toffoli([a, b], target, promise));
        }
    }
}
