//! What an attack achieves, and what it takes.

/// What an attack achieves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The key of Gimli-Cipher.
    KeyRecovery,
    /// A message with a given Gimli-Hash digest.
    Preimage,
    /// Two messages with one digest.
    Collision,
}

/// What an attack takes, over all its machines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Needs {
    /// Logical gates, as a base-2 logarithm like all that is named so.
    pub log2_gates: f64,
    /// The chance that it succeeds with so many gates; not a number below 10 rounds, where outputs
    /// are not like random ones.
    pub success: f64,
    /// Machines that run side by side; for a claw, in the phase that needs more qubits.
    pub log2_machines: f64,
    /// `None` for a classical attack.
    pub log2_qubits: Option<f64>,
    /// Bits of classical memory, if it needs any.
    pub log2_memory: Option<f64>,
}
