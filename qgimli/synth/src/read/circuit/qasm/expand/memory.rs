//! The budget for expanding a file, and the definitions that are known by their matrices.

use std::collections::HashMap;

use crate::error::MOST_OPS;
use crate::read::circuit::check_limit;
use crate::read::circuit::qasm::angle::Angle;
use crate::read::circuit::qasm::matrix::Step;

/// Definitions can take long and still yield no operation. A step is some 15 ns of any work.
const MOST_STEPS: usize = 15 * MOST_OPS;
/// A long file gets more, as it has more statements.
const STEPS_PER_BYTE: usize = 16;
pub const STEPS_PER_CALL: usize = 4;
pub(super) const STEPS_PER_TURN: usize = 8;

/// The gate that a definition is, its global phase, and the sum of the errors of its angles.
pub(super) type Recognised = Option<(Step, Angle, f64)>;
/// A gate and its angles.
pub(super) type Key = (usize, Vec<u64>);

/// What lasts from one statement to the next.
#[derive(Default)]
pub struct Memory {
    steps: usize,
    most_steps: usize,
    pub(super) recognised: HashMap<Key, Recognised>,
    /// Counts the uses of a matrix, so that a definition can tell whether one was needed within it.
    pub(super) matrices_used: usize,
}

impl Memory {
    pub fn for_text(bytes: usize) -> Self {
        Self {
            most_steps: MOST_STEPS.saturating_add(bytes.saturating_mul(STEPS_PER_BYTE)),
            ..Self::default()
        }
    }

    pub fn check_steps(&self, more: usize) -> Result<(), String> {
        let steps = self.steps.saturating_add(more);
        check_limit(steps, self.most_steps, "steps to expand the definitions and powers")
    }

    /// Once this fails, it always does.
    pub fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.steps = self.steps.saturating_add(steps);
        self.check_steps(0)
    }
}
