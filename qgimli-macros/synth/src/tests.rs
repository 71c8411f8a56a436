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
