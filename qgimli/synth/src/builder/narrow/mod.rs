//! An oracle on few wires, by spooky pebbling (Gidney 2019; Kornerup, Sadun and Soloveichik 2021).
//!
//! A *ghost* is a wire that was erased by measurement, and whose phase is not yet repaired.
//!
//! 1. Each piece but the last leaves its start as a checkpoint, and goes on with a copy. It erases
//!    every wire as soon as nothing needs it.
//! 2. The last piece keeps its wires, marks a match, and runs backwards.
//! 3. Then each earlier piece runs again from its checkpoint, but for its last round, and repairs
//!    each ghost where its value is back. What that round gave is a sum of wires and their products
//!    there, so it is erased and repaired without being computed. The piece runs backwards.

mod plan;

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use qgimli_core::{Gate, Op, Wire};

use crate::{Error, Result};
use plan::Rounds;
use qgimli_generator::check_wires;
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::circuit::lower::ands::Writer;
use qgimli_generator::permutation::design::And;
use qgimli_generator::permutation::schedule::{self, Purpose};
use qgimli_generator::permutation::step::Step;

/// The oracle that runs `compute`, whose Toffolis are ANDs, then `mark`, and then the mirror image.
pub(super) fn lower(
    compute: &[Step],
    mark: Option<&Step>,
    interface: &mut Interface,
    purpose: Purpose,
) -> Result<Vec<Op>> {
    let tested = Vec::from_iter(mark.iter().flat_map(|step| step.gate.wires()));
    let rounds = Rounds::new(compute, interface.qubits(), &interface.inputs, &tested);
    let kept = interface.inputs.len();
    let mut pebbler = Pebbler {
        rounds: &rounds,
        writer: Writer::new(Some(And::Short), true),
        places: interface.inputs.iter().copied().zip(0..).collect(),
        free: (kept as Wire..=Wire::MAX).rev().collect(),
        births: Vec::new(),
        ghosts: HashMap::new(),
    };

    let mut pieces = rounds.pieces();
    if pieces.iter().any(|piece| rounds.repeats_a_number(piece.clone())) {
        let problem = "is narrow, but too long to plan its checkpoints; \
                       compare fewer bits with --compare-bits, or use less data or fewer rounds";
        return Err(Error::input("oracle", problem));
    }
    let last = pieces.pop().unwrap_or_default();
    let checkpoints = pieces
        .into_iter()
        .map(|piece| pebbler.leave_checkpoint(piece))
        .collect::<Result<Vec<_>, _>>()?;
    pebbler.there_and_back(last, |pebbler| mark.map_or(Ok(()), |&step| pebbler.apply(step)))?;
    checkpoints.into_iter().rev().try_for_each(|checkpoint| pebbler.return_to(checkpoint))?;

    let (mut ops, qubits) =
        schedule::on_few_wires(pebbler.writer.settled(), kept, &pebbler.births, purpose)?;
    let flag = interface.flag;
    *interface = Interface { flag, ..Interface::identity(kept) };
    if let (_, Some(last)) = interface.add_scratch(qubits - kept)? {
        let rename = |wire| {
            if usize::from(wire) == kept - 1 {
                last
            } else if wire == last {
                kept as Wire - 1
            } else {
                wire
            }
        };
        ops.iter_mut().for_each(|op| *op = op.map_wires(rename));
    }
    Ok(ops)
}

/// Where each wire of the computation is.
type Places = HashMap<Wire, Wire>;
/// An XOR of products of no, one or two wires.
type Sum = BTreeSet<[Option<Wire>; 2]>;

const ONE: [Option<Wire>; 2] = [None; 2];

struct Checkpoint {
    piece: Range<usize>,
    places: Places,
    /// The wires that the piece has written and not yet erased.
    own: BTreeSet<Wire>,
    /// What its last round leaves on each wire that it writes, from the values at that round's start.
    sums: HashMap<Wire, Sum>,
    ghosts: HashMap<Wire, u32>,
}

struct Pebbler<'a> {
    rounds: &'a Rounds<'a>,
    writer: Writer,
    places: Places,
    free: Vec<Wire>,
    /// From which operation on a place stands for a new wire.
    births: Vec<(usize, Wire)>,
    /// The feedback bit of each, in the piece at hand.
    ghosts: HashMap<Wire, u32>,
}

impl Pebbler<'_> {
    fn leave_checkpoint(&mut self, piece: Range<usize>) -> Result<Checkpoint> {
        let rounds = self.rounds;
        let places = self.places.clone();
        let mut own = BTreeSet::new();
        let sums = sums(rounds.steps[piece.end - 1], &rounds.born[piece.end - 1]);
        for round in piece.clone() {
            for &step in rounds.steps[round] {
                let wire = step.target();
                if own.insert(wire)
                    && let Some(control) = self.places.remove(&wire)
                {
                    let target = self.place(wire)?;
                    self.writer.settled().push(Op::Cx(control, target));
                }
                self.apply(step)?;
            }
            own.extend(&rounds.born[round]);
            for wire in &rounds.dying[round] {
                if own.remove(wire) {
                    let is_last = round + 1 == piece.end;
                    self.erase(*wire, if is_last { sums.get(wire) } else { None });
                }
                // If it is not erased, the checkpoint keeps it.
                self.places.remove(wire);
            }
        }
        Ok(Checkpoint { piece, places, own, sums, ghosts: std::mem::take(&mut self.ghosts) })
    }

    fn return_to(
        &mut self,
        Checkpoint { piece, places, own, sums, ghosts }: Checkpoint,
    ) -> Result<()> {
        self.ghosts = ghosts;
        own.iter().for_each(|&wire| self.erase(wire, sums.get(&wire)));
        self.places = places;
        let dying = &self.rounds.dying[piece.end - 1];
        self.there_and_back(piece.start..piece.end - 1, |pebbler| {
            for wire in dying.iter().chain(&own) {
                let Some(bit) = pebbler.ghosts.remove(wire) else { continue };
                let unchanged = Sum::from([[Some(*wire), None]]);
                for &[first, second] in sums.get(wire).unwrap_or(&unchanged) {
                    let [first, second] =
                        [first, second].map(|wire| wire.map(|wire| pebbler.places[&wire]));
                    first.into_iter().for_each(|first| pebbler.writer.repair(bit, first, second));
                }
            }
            Ok(())
        })
    }

    /// Runs rounds in place, and repairs the ghosts that they bring back.
    fn there_and_back(
        &mut self,
        rounds: Range<usize>,
        between: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let all = self.rounds;
        for round in rounds.clone() {
            all.steps[round].iter().try_for_each(|&step| self.apply(step))?;
            for wire in &all.dying[round] {
                if let Some(bit) = self.ghosts.remove(wire) {
                    self.writer.repair(bit, self.places[wire], None);
                }
            }
        }
        between(self)?;
        for round in rounds.rev() {
            all.steps[round].iter().rev().try_for_each(|step| self.apply(step.inverse()))?;
            self.writer.settled();
            self.free.extend(all.born[round].iter().filter_map(|wire| self.places.remove(wire)));
        }
        Ok(())
    }

    /// No gate repairs a constant term of `sum`, so that goes first.
    fn erase(&mut self, wire: Wire, sum: Option<&Sum>) {
        let Some(place) = self.places.remove(&wire) else { return };
        self.writer.settled().extend(sum.filter(|sum| sum.contains(&ONE)).map(|_| Op::X(place)));
        if sum.is_none_or(|sum| sum.iter().any(|&term| term != ONE)) {
            self.ghosts.insert(wire, self.writer.erase(place));
        }
        self.free.push(place);
    }

    fn apply(&mut self, step: Step) -> Result<()> {
        step.gate.wires().try_for_each(|wire| self.place(wire).map(drop))?;
        let spare = if step.is_exact_toffoli() { self.new_place()? } else { 0 };
        self.writer.step(step.map_wires(|wire| self.places[&wire]), || spare);
        Ok(())
    }

    fn place(&mut self, wire: Wire) -> Result<Wire> {
        if let Some(&place) = self.places.get(&wire) {
            return Ok(place);
        }
        let place = self.new_place()?;
        self.places.insert(wire, place);
        Ok(place)
    }

    fn new_place(&mut self) -> Result<Wire> {
        let place = self.free.pop().map_or_else(|| check_wires(usize::MAX).map(|()| 0), Ok)?;
        self.births.push((self.writer.written(), place));
        Ok(place)
    }
}

/// What a round leaves on each wire that it writes. `born` start at 0.
fn sums(steps: &[Step], born: &[Wire]) -> HashMap<Wire, Sum> {
    let mut sums: HashMap<Wire, Sum> = born.iter().map(|&wire| (wire, Sum::new())).collect();
    for step in steps {
        let value = |wire: Wire| {
            sums.get(&wire).cloned().unwrap_or_else(|| Sum::from([[Some(wire), None]]))
        };
        let added = match step.gate {
            Gate::Cx { control, .. } => value(control),
            Gate::Ccx { controls: [a, b], .. } => {
                let a = value(a);
                let b = value(b);
                a.iter()
                    .flat_map(|&[a, _]| b.iter().map(move |&[b, _]| [a.max(b), a.min(b)]))
                    .collect()
            }
            _ => Sum::from([ONE]),
        };
        sums.insert(step.target(), &value(step.target()) ^ &added);
    }
    sums
}
