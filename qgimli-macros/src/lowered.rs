//! A circuit in Clifford+T, for the argument `basis`.

use std::collections::HashMap;

use qgimli_synth::{End, Op, Parameters, Program, Role};

use crate::tables::Tables;

/// From so many uses on, a name takes less memory than it saves.
const OFTEN: usize = 8;

pub(crate) fn tables<'a>(parameters: &'a Parameters, program: &'a Program) -> Tables<'a> {
    let ends = program.roles(End::Input).into_iter().zip(program.roles(End::Output));
    let resources = program.resources();
    Tables {
        parameters,
        basis: program.basis().expect("a circuit of ours has a basis"),
        entry: ("Op", size_of::<Op>()),
        array: array(program.ops()),
        labels: program.labels(),
        scratch: ends.rev().take_while(|&roles| roles == (Role::Clean, Role::Clean)).count(),
        resources,
        textbook_resources: resources,
        pieces: [&[]; 2],
    }
}

/// An operation that occurs often gets a name, which costs the compiler less than a call each time.
fn array(ops: &[Op]) -> String {
    let mut uses: HashMap<Op, usize> = HashMap::new();
    ops.iter().for_each(|&op| *uses.entry(op).or_default() += 1);
    let (mut names, mut entries, mut texts) = (String::new(), String::new(), HashMap::new());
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
