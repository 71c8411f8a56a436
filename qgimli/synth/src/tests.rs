//! What the unit tests of several folders share.

use crate::{Arguments, Op, Parameters, Wire};

/// Arguments are `name=value`, between spaces.
pub(crate) fn variant(arguments: &str) -> Parameters {
    let mut pairs = arguments.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let all = pairs.try_fold(Arguments::new(), |all, (name, value)| all.with(name, value));
    all.unwrap().resolve().unwrap()
}

pub(crate) fn random_gate(random: &mut fastrand::Rng, qubits: usize) -> Op {
    let names = ["x", "cx", "ccx", "h", "t", "tdg", "s", "sdg", "z", "y", "cz", "ccz", "swap"];
    let mut wires = random.choose_multiple((0..=Wire::MAX).take(qubits), 3);
    random.shuffle(&mut wires);
    Op::named(names[random.usize(..names.len())]).unwrap().map_wires(|n| wires[n as usize])
}

pub(crate) fn adjoint(ops: &[Op]) -> Vec<Op> {
    ops.iter().rev().flat_map(|op| op.inverse()).collect()
}

/// How a search with two oracles ends.
pub(crate) struct Modelled {
    pub amplitudes: Vec<f64>,
    pub success: f64,
    pub filter_calls: usize,
}

/// Runs it on real amplitudes. Each candidate has whether it passes the filter and whether it is a
/// solution. The inner loop diffuses within blocks of candidates.
pub(crate) fn modelled(
    candidates: &[[bool; 2]],
    block: usize,
    [inner, outer]: [usize; 2],
) -> Modelled {
    #[derive(Clone, Copy, PartialEq)]
    enum Step {
        Flip(usize),
        Diffuse(usize),
    }
    let (filter, diffuse) = (Step::Flip(0), Step::Diffuse(block));
    let (prepare, undo) = ([filter, diffuse].repeat(inner), [diffuse, filter].repeat(inner));
    let iteration = [&[Step::Flip(1)], &undo[..], &[Step::Diffuse(candidates.len())], &prepare];
    let steps = [&prepare[..], &iteration.concat().repeat(outer)].concat();
    let mut amplitudes = vec![(candidates.len() as f64).powf(-0.5); candidates.len()];
    for &step in &steps {
        match step {
            Step::Flip(test) => {
                let marked = amplitudes.iter_mut().zip(candidates).filter(|(_, marks)| marks[test]);
                marked.for_each(|(amplitude, _)| *amplitude *= -1.0);
            }
            Step::Diffuse(size) => amplitudes.chunks_mut(size).for_each(|block| {
                let mean = block.iter().sum::<f64>() / block.len() as f64;
                block.iter_mut().for_each(|amplitude| *amplitude = 2.0 * mean - *amplitude);
            }),
        }
    }
    let solutions = amplitudes.iter().zip(candidates).filter(|(_, marks)| marks[1]);
    let success = solutions.map(|(amplitude, _)| amplitude * amplitude).sum();
    Modelled {
        amplitudes,
        success,
        filter_calls: steps.iter().filter(|&&step| step == filter).count(),
    }
}
