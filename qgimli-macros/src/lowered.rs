//! A circuit in Clifford+T, for the argument `basis`.

use std::collections::HashMap;

use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::permutation::count::{count, sort_by_layer};
use qgimli_generator::permutation::schedule::Purpose;
use qgimli_generator::{Basis, End, Error, Op, Parameters, Permutation, Role};

use crate::tables::Tables;

/// From so many uses on, a name takes less memory than it saves.
const OFTEN: usize = 8;

pub(crate) struct Lowered {
    parameters: Parameters,
    basis: Basis,
    pub ops: Vec<Op>,
    interface: Interface,
}

impl Lowered {
    pub fn new(parameters: Parameters, basis: Basis) -> Result<Self, Error> {
        let permutation = Permutation::for_basis(&parameters, basis)?;
        let (ops, interface) = permutation.lowered(basis, Purpose::Running)?;
        Ok(Self { parameters, basis, ops, interface })
    }

    pub fn tables(&self, is_layered: bool) -> Tables<'_> {
        let Self { parameters, basis, ops, interface } = self;
        let ends = interface.roles(End::Input).into_iter().zip(interface.roles(End::Output));
        let resources = count(interface.qubits(), ops.iter().copied());
        let mut ops = ops.clone();
        let layer_ends =
            if is_layered { sort_by_layer(interface.qubits(), &mut ops) } else { Vec::new() };
        Tables {
            parameters,
            basis: *basis,
            entry: ("Op", size_of::<Op>()),
            array: array(&ops),
            labels: if parameters.inverse() { &interface.inputs } else { &interface.outputs },
            scratch: ends.rev().take_while(|&roles| roles == (Role::Clean, Role::Clean)).count(),
            resources,
            textbook_resources: resources,
            pieces: [&[]; 2],
            layer_ends,
        }
    }
}

/// An operation that occurs often gets a name, which costs the compiler less than a call each time.
fn array(ops: &[Op]) -> String {
    let mut uses: HashMap<Op, usize> = HashMap::new();
    ops.iter().for_each(|&op| *uses.entry(op).or_default() += 1);
    let mut names = String::new();
    let mut entries = String::new();
    let mut texts = HashMap::new();
    for (place, op) in ops.iter().enumerate() {
        entries += texts.entry(op).or_insert_with(|| match uses[op] {
            ..OFTEN => format!("{},", literal(op)),
            _ => {
                names += &format!("const OP{place}: qgimli::Op = {};", literal(op));
                format!("OP{place},")
            }
        });
    }
    format!("{names}[{entries}]")
}

fn literal(op: &Op) -> String {
    match op {
        Op::If(gate) => format!("If(qgimli::Conditional::from_parts({:?}))", gate.parts()),
        op => format!("{op:?}"),
    }
}
