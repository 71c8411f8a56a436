//! Lists short ANDs side by side, in the order in which their gates should run.
//!
//! The scheduler only improves an order, and from one AND after another it does not find the one in
//! which three ANDs take turns on their controls. So each AND here starts at once, and reads again
//! only when some gate would change a control. Phases that can wait come as late as they may.

use qgimli_core::Op::{self, Cx, H, S, Sdg, T, Z};
use qgimli_core::Wire;

/// It bounds the work for each operation.
const MOST_OPEN: usize = 256;

pub(super) fn staggered(qubits: usize, mut ops: &[Op]) -> Vec<Op> {
    let mut list = List { late: vec![Vec::new(); qubits], ..List::default() };
    while let [op, later @ ..] = ops {
        if let &[
            H(target),
            T(_),
            Cx(p, _),
            _,
            Cx(q, _),
            _,
            Cx(again, _),
            _,
            H(_),
            S(_) | Sdg(_),
            ..,
        ] = ops
            && again == p
            && ops[..10].iter().all(|op| op.wires().last() == Some(target))
        {
            list.open(OpenAnd { p, q, target, gates: &ops[..10] });
            ops = &ops[10..];
        } else {
            list.push(*op);
            ops = later;
        }
    }
    list.close_all();
    list.ops.extend(list.late.into_iter().flatten());
    list.ops
}

/// Its gates read p, then q, then p again.
struct OpenAnd<'a> {
    p: Wire,
    q: Wire,
    target: Wire,
    gates: &'a [Op],
}

#[derive(Default)]
struct List<'a> {
    ops: Vec<Op>,
    open: Vec<OpenAnd<'a>>,
    /// How many of the open ANDs have read their q.
    halfway: usize,
    /// By wire: phases that wait until something changes it.
    late: Vec<Vec<Op>>,
}

impl<'a> List<'a> {
    fn open(&mut self, and: OpenAnd<'a>) {
        if self.open.len() == MOST_OPEN {
            self.close_all();
        }
        self.make_way(&[and.p, and.q], Some(and.target));
        self.ops.extend(&and.gates[..4]);
        self.open.push(and);
    }

    fn push(&mut self, op: Op) {
        let (wires, count) = op.wire_array();
        match op.unconditional() {
            Z(wire) => {
                self.make_way(&[wire], None);
                return self.late[wire as usize].push(op);
            }
            Op::Cz(..) => self.make_way(&wires[..count], None),
            Cx(control, target) => self.make_way(&[control], Some(target)),
            _ => wires[..count].iter().for_each(|&wire| self.make_way(&[], Some(wire))),
        }
        self.ops.push(op);
    }

    /// Lists all that must come before a gate that reads some wires and may change one.
    fn make_way(&mut self, read: &[Wire], changed: Option<Wire>) {
        let must_close = |and: &OpenAnd<'_>| {
            read.contains(&and.target) || changed == Some(and.target) || changed == Some(and.p)
        };
        if self.open.iter().any(must_close) {
            self.close_all();
        } else if self.open[self.halfway..].iter().any(|and| changed == Some(and.q)) {
            self.read_every_q();
        }
        if let Some(wire) = changed {
            self.ops.append(&mut self.late[wire as usize]);
        }
    }

    fn read_every_q(&mut self) {
        self.ops.extend(self.open[self.halfway..].iter().flat_map(|and| &and.gates[4..6]));
        self.halfway = self.open.len();
    }

    fn close_all(&mut self) {
        self.read_every_q();
        for and in self.open.drain(..) {
            self.ops.extend(&and.gates[6..9]);
            self.late[and.target as usize].push(and.gates[9]);
        }
        self.halfway = 0;
    }
}
