//! How much a proof may take.

use std::cell::Cell;
use std::ops::RangeInclusive;

use crate::Error;
use crate::progress::Observer;

const BASE_STEPS: usize = 1 << 27;
const STEPS_PER_OP: usize = 1_000;
/// Names and phases stay to the end of a proof, so a long circuit needs more.
const BYTES_PER_OP: usize = 80;
const BYTES: RangeInclusive<usize> = 1 << 29..=5 << 28;

/// Why there is no proof. None of these says that the circuit is wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    Cancelled,
    Spent(&'static str),
    Stuck(&'static str),
}

pub(crate) type Result<T> = std::result::Result<T, Stop>;

pub struct Budget<'a> {
    steps: Cell<usize>,
    bytes: Cell<usize>,
    most_bytes: usize,
    pub observer: &'a dyn Observer,
}

impl<'a> Budget<'a> {
    pub fn new(ops: usize, observer: &'a dyn Observer) -> Self {
        let steps = BASE_STEPS.saturating_add(STEPS_PER_OP.saturating_mul(ops));
        let most_bytes = BYTES_PER_OP.saturating_mul(ops).clamp(*BYTES.start(), *BYTES.end());
        Self { most_bytes, steps: Cell::new(steps), bytes: Cell::new(0), observer }
    }

    /// A step handles about one atom.
    pub fn spend(&self, steps: usize) -> Result<()> {
        let before = self.steps.get();
        let after = before.checked_sub(steps).ok_or(Stop::Spent("its budget of steps is spent"))?;
        self.steps.set(after);
        if before >> 20 != after >> 20 && self.observer.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        Ok(())
    }

    pub fn hold(&self, bytes: usize) -> Result<()> {
        self.has_room(bytes).map(|()| self.bytes.update(|held| held + bytes))
    }

    pub fn release(&self, bytes: usize) {
        self.bytes.update(|held| held.saturating_sub(bytes));
    }

    /// Pays for making and sorting so many pairs of atoms.
    pub fn spend_on_pairs(&self, count: usize) -> Result<()> {
        self.has_room(count.saturating_mul(16)).and_then(|()| self.spend(count))
    }

    pub fn has_room(&self, bytes: usize) -> Result<()> {
        let fits = self.bytes.get().saturating_add(bytes) <= self.most_bytes;
        if fits { Ok(()) } else { Err(Stop::Spent("its budget of memory is spent")) }
    }
}

impl Stop {
    pub fn reason(self) -> std::result::Result<&'static str, Error> {
        match self {
            Self::Cancelled => Err(Error::Cancelled),
            Self::Spent(reason) | Self::Stuck(reason) => Ok(reason),
        }
    }
}
