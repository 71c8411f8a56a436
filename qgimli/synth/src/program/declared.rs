//! What a file or a toolkit's object says of itself. Its reader fills this in once, and a conversion
//! writes all of it again.
//!
//! The wires here are those of the circuit before any tool moved them; [`Layout`] says where to.

use qgimli_core::Wire;
use qgimli_core::export::{End, Role};

use super::layout::Layout;
use qgimli_generator::circuit::interface::Interface;
use qgimli_generator::circuit::wires::{first_wires, others};

/// In radians. Less comes from floating point, and is not worth a line.
pub(crate) const NOTABLE_ROUNDING: f64 = 1e-9;

#[derive(Clone, Debug, Default)]
pub(crate) struct Declared {
    /// Whether a header says what the circuit computes. The program's `About` then has it.
    pub names_kind: bool,
    pub wires: Stated,
    pub layout: Layout,
    /// Why the header's lines on the function cannot be used. Its wires are then damaged too.
    pub damaged_function: Option<String>,
    pub damaged_layout: Option<String>,
    /// Whether the header came with a toolkit's object and not in a file.
    pub is_metadata: bool,
    /// The wires before any that a device or the reader has added.
    pub own_wires: usize,
    /// In the order of their wires: each register's name and size.
    pub registers: Vec<(String, usize)>,
    /// In radians, over all angles that were taken for a multiple of π/4.
    pub rounding: f64,
    /// In radians: what the file's gates have beyond the operations. It is NaN if that is not known.
    pub global_phase: f64,
    /// By [`End`]: the wires that a toolkit sets to 0 before the gates, and throws away after them.
    pub cut: [Vec<Wire>; 2],
}

/// What a circuit says of its wires.
#[derive(Clone, Debug, Default)]
pub(crate) enum Stated {
    #[default]
    Nothing,
    /// By a header of ours.
    Interface(Interface),
    /// By [`End`]: the lines `.i` and `.o`, or their like. At least one is there.
    Lines([Option<Vec<Wire>>; 2]),
    /// Why the header's lists cannot be used.
    Damaged(String),
}

impl Declared {
    /// What the export of a circuit of ours says.
    pub fn of_built(interface: &Interface) -> Self {
        Self {
            names_kind: true,
            wires: Stated::Interface(interface.clone()),
            own_wires: interface.qubits(),
            ..Self::default()
        }
    }

    /// What the same gates say when they run backwards.
    pub fn reversed(mut self, qubits: usize) -> Self {
        let unmoved = self.unmoved(qubits);
        self.wires = match self.wires {
            Stated::Interface(interface) => Stated::Interface(interface.reversed()),
            // A wire that `.i` leaves out starts at 0, so the garbage must stand there too.
            Stated::Lines(_) => {
                let garbage = unmoved.wires(End::Output, Role::Dirty);
                Stated::Lines([Some([unmoved.outputs, garbage].concat()), Some(unmoved.inputs)])
            }
            other => other,
        };
        self.layout.0.reverse();
        self.cut.reverse();
        self.global_phase = -self.global_phase;
        self
    }

    /// For a program's users, who get a role for every wire, where it really is. `check` never
    /// takes what is filled in here for a claim.
    pub fn interface(&self, qubits: usize) -> Interface {
        self.layout.place_interface(&self.unmoved(qubits))
    }

    fn unmoved(&self, qubits: usize) -> Interface {
        let [inputs, outputs] = match &self.wires {
            Stated::Interface(interface) => return interface.clone(),
            Stated::Lines(lines) => lines.clone(),
            Stated::Nothing => [None, None],
            // Any bit may be anywhere.
            Stated::Damaged(_) => {
                let mut unknown = Interface::clean(qubits, Vec::new(), Vec::new());
                unknown.before[..self.own_wires].fill(Role::Dirty);
                unknown.after[..self.own_wires].fill(Role::Dirty);
                return unknown;
            }
        };
        let inputs = inputs.unwrap_or_else(|| first_wires(self.own_wires));
        let all = || [&inputs[..], &others(self.own_wires, &[&inputs])].concat();
        let outputs = outputs.unwrap_or_else(all);
        let mut interface = Interface::clean(qubits, inputs, outputs);
        interface.after[..self.own_wires].fill(Role::Dirty);
        interface
    }
}
