//! The claw on machines that exchange quantum data. This formula is ours, and not published.
//!
//! S machines make one lookup together, by a reversible sorting network (Beals et al., arXiv
//! 1207.2307). They sort their candidates; for each slice of S entries of the sorted list, they merge
//! it in, mark equal neighbours, and undo the merge; and they undo the sort.

use super::parts::{BASIS, Parts, plain_builder};
use super::{CAPACITY, Claw, MOST_ZEROS, amplitude_per_entry, counts, entry, inner_counts};
use crate::attack::OracleSize;
use crate::builder::Usage;
use crate::{Error, Handle, Result, Reversible};

/// A comparator for fewer zeros, and so for more bits, stands in for the next few.
const ZEROS_PER_COMPARATOR: usize = 16;
/// With fewer, the number that succeed is too far from Poisson's, and there is little to share.
const FEWEST_MACHINES: f64 = 64.0;

pub(in crate::attack) struct Comparators(Vec<OracleSize>);

impl Comparators {
    /// An item has the capacity's other bits, a tag for list or candidate, and a mark.
    pub fn new() -> Result<Self> {
        let count = |zeros| Ok(comparator(CAPACITY - zeros + 2)?.count(BASIS)?.into());
        (0..=MOST_ZEROS)
            .step_by(ZEROS_PER_COMPARATOR)
            .map(count)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// The fewest gates at which some machine succeeds with probability 1 − 1/e, if below `to_beat`.
    pub fn cheapest(
        &self,
        parts: &Parts,
        for_list: &[OracleSize],
        limit: f64,
        mut to_beat: f64,
    ) -> f64 {
        for zeros in (0..=MOST_ZEROS).rev() {
            let per_entry = entry(zeros, for_list[zeros], limit);
            let comparator = self.0[zeros / ZEROS_PER_COMPARATOR];
            for inner_iterations in inner_counts(zeros) {
                let amplitude = amplitude_per_entry(zeros, inner_iterations, CAPACITY);
                for outer in counts() {
                    let claw =
                        Claw { zeros, entries: 0.0, inner_iterations, outer_iterations: outer };
                    let bare = parts.machine(&claw);
                    if bare.depth > limit || FEWEST_MACHINES * bare.gates > to_beat {
                        break;
                    }
                    // Machines times entries.
                    let product = ((2.0 * outer + 1.0) * amplitude).powi(-2) * 1.01;
                    if 4.0 * product * per_entry.gates * bare.gates > to_beat * to_beat {
                        continue;
                    }
                    // The logarithms hardly depend on the machines, so two rounds settle both.
                    let mut machines =
                        (product * per_entry.gates / bare.gates).sqrt().max(FEWEST_MACHINES);
                    for _ in 0..2 {
                        let (sort, merge) = layers(machines);
                        let slices = ((limit - bare.depth) / (2.0 * outer * comparator.depth)
                            - sort)
                            / merge;
                        let each = outer * comparator.gates;
                        let balanced = product * (per_entry.gates + 2.0 * each * merge)
                            / (bare.gates + each * sort);
                        machines = balanced
                            .max(product / (0.99 * slices).max(1.0))
                            .sqrt()
                            .max(FEWEST_MACHINES);
                    }
                    let entries = (product / machines).ceil();
                    let [gates, depth] = lookup(comparator, machines, entries);
                    if bare.depth + outer * depth <= limit {
                        to_beat = to_beat
                            .min(entries * per_entry.gates + machines * bare.gates + outer * gates);
                    }
                }
            }
        }
        to_beat
    }
}

/// Of comparators: for sorting the candidates, and for merging and marking one slice.
fn layers(machines: f64) -> (f64, f64) {
    let s = machines.log2() + 1.0;
    (s * (s + 1.0) / 2.0, s + 3.0)
}

/// The gates of all machines, and the depth, for one lookup and its undoing.
fn lookup(comparator: OracleSize, machines: f64, entries: f64) -> [f64; 2] {
    let ((sort, merge), slices) = (layers(machines), (entries / machines).max(1.0));
    [
        2.0 * comparator.gates * machines * (sort / 2.0 + slices * merge),
        2.0 * comparator.depth * (sort + slices * merge),
    ]
}

/// Puts the smaller of two numbers first, and leaves on one more wire whether it has swapped them.
/// The least significant bit comes first.
pub(super) fn comparator(bits: usize) -> Result<Reversible> {
    let mut builder = plain_builder()?;
    let a = builder.input(bits)?;
    let b = builder.input(bits)?;
    builder.xor(&b, &a)?;
    builder.xor_bits(&b, &vec![true; bits])?;
    let flag = builder.zeros(1)?;
    let wires = builder.place_flat(is_greater(bits)?.oracle(&[true])?, &[a, b, flag].concat())?;
    let a = &wires[..bits];
    let differences = &wires[bits..2 * bits];
    let flag = &wires[2 * bits..];
    builder.xor_bits(differences, &vec![true; bits])?;

    // Each layer doubles the copies of the flag.
    let copies = [flag, &builder.zeros(bits - 1)?].concat();
    let spreading =
        (1..bits).map(|place| [place, place - (1 << place.ilog2())].map(|n| [copies[n]]));
    spreading.clone().try_for_each(|[target, source]| builder.xor(&target, &source))?;
    let products = builder.zeros(bits)?;
    builder.toffoli(&products, &copies, differences)?;
    builder.xor(a, &products)?;
    builder.toffoli(&products, &copies, differences)?;
    spreading.rev().try_for_each(|[target, source]| builder.xor(&target, &source))?;
    builder.xor(differences, a)?;
    builder.flat(&wires, Usage::Part)
}

/// From a number, and for each bit whether the other number has the same, to whether the first is greater.
fn is_greater(bits: usize) -> Result<Reversible> {
    let mut builder = plain_builder()?;
    let number = builder.input(bits)?;
    let same = builder.input(bits)?;
    let mut and = |[a, c]: [Handle; 2], added: Option<Handle>| {
        let target = builder.zeros(1)?;
        builder.toffoli(&target, &[a], &[c])?;
        added.map_or(Ok(()), |added| builder.xor(&target, &[added]))?;
        Ok::<_, Error>(target[0])
    };
    // For each stretch of bits: whether the first number is greater there, and whether both are equal.
    let of_bit = |(&bit, &equal)| Ok([and([bit, equal], Some(bit))?, equal]);
    let mut stretches: Vec<[Handle; 2]> =
        number.iter().zip(&same).map(of_bit).collect::<Result<_>>()?;
    while stretches.len() > 1 {
        let join = |pair: &[[Handle; 2]]| match *pair {
            [[low, low_equal], [high, equal]] => {
                Ok([and([equal, low], Some(high))?, and([low_equal, equal], None)?])
            }
            _ => Ok(pair[0]),
        };
        stretches = stretches.chunks(2).map(join).collect::<Result<_>>()?;
    }
    builder.flat(&stretches[0][..1], Usage::Mirrored)
}
