//! Gates with any number of controls, as gates that we can hold.

use qgimli_core::Op::{self, Ccx, Ccz, Cx, Cz, S, Sdg, Swap, T, Tdg, X, Z};
use qgimli_core::Wire;

use super::Checked;
use super::builder::Draft;
use qgimli_generator::circuit::wires::repeated;
use qgimli_generator::text::quoted;

/// The phase ω^eighths on |1⟩.
pub(super) fn phase_gates(eighths: i64, wire: Wire) -> impl DoubleEndedIterator<Item = Op> {
    let gates: &[fn(Wire) -> Op] = match eighths.rem_euclid(8) {
        0 => &[],
        1 => &[T],
        2 => &[S],
        3 => &[S, T],
        4 => &[Z],
        5 => &[Sdg, Tdg],
        6 => &[Sdg],
        _ => &[Tdg],
    };
    gates.iter().map(move |gate| gate(wire))
}

/// Whether Clifford+T has the phase ω^eighths on all of so many wires being 1, without an ancilla.
pub(super) fn can_turn(eighths: i64, wires: usize) -> bool {
    wires < 2 || eighths % 4 == 0 || wires == 2 && eighths % 2 == 0
}

impl Draft {
    pub fn flip(&mut self, controls: &[Wire], target: Wire) -> Checked<()> {
        match *controls {
            [] => self.push(X(target)),
            [a] => self.push(Cx(a, target)),
            _ => self.with_two_controls(controls, |a, b| Ccx(a, b, target)),
        }
    }

    pub fn swap(&mut self, controls: &[Wire], a: Wire, b: Wire) -> Checked<()> {
        if controls.is_empty() {
            return self.push(Swap(a, b));
        }
        self.push(Cx(b, a))?;
        self.flip(&[controls, &[a]].concat(), b)?;
        self.push(Cx(b, a))
    }

    /// A phase that [`can_turn`] allows. On no wire it is global, and takes no gate.
    pub fn turn(&mut self, eighths: i64, wires: &[Wire]) -> Checked<()> {
        match (eighths.rem_euclid(8), wires) {
            (0, _) | (_, []) => Ok(()),
            (eighths, &[a]) => self.extend(phase_gates(eighths, a)),
            (4, &[a, b]) => self.push(Cz(a, b)),
            (eighths, &[a, b]) => {
                let half = if eighths == 2 { 1 } else { -1 };
                self.extend(phase_gates(half, a).chain(phase_gates(half, b)))?;
                self.extend([Cx(a, b)].into_iter().chain(phase_gates(-half, b)).chain([Cx(a, b)]))
            }
            (_, &[ref controls @ .., last]) => {
                self.with_two_controls(controls, |a, b| Ccz(a, b, last))
            }
        }
    }

    /// ANDs n controls down to two, in a tree on n − 2 clean wires, and undoes that after the gate.
    fn with_two_controls(
        &mut self,
        controls: &[Wire],
        gate: impl Fn(Wire, Wire) -> Op,
    ) -> Checked<()> {
        let mut queue = controls.to_vec();
        let mut tree = Vec::new();
        for (n, wire) in self.borrow_wires(controls.len() - 2)?.into_iter().enumerate() {
            tree.push(Ccx(queue[2 * n], queue[2 * n + 1], wire));
            queue.push(wire);
        }
        self.wide_gates += usize::from(!tree.is_empty());
        let last = gate(queue[queue.len() - 2], queue[queue.len() - 1]);
        self.extend(tree.iter().copied().chain([last]).chain(tree.iter().rev().copied()))
    }
}

pub(super) fn check_distinct(gate: &str, wires: &[Wire]) -> Checked<()> {
    let problem = |_| format!("{} names a wire twice, but its wires must differ", quoted(gate));
    repeated(wires).map(problem).map_or(Ok(()), Err)
}
