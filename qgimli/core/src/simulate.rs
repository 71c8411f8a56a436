//! The gate-by-gate simulator.

use crate::{Error, Gate, Lane, Wire};

/// The body of both simulators: a `const fn` cannot be generic over operators.
macro_rules! run_gates {
    ($gates:ident, $wires:ident) => {{
        let needed = wires_needed($gates);
        if $wires.len() < needed {
            return Err(Error::WireCount { given: $wires.len(), needed });
        }
        let mut rest = $gates;
        while let [gate, later @ ..] = rest {
            match *gate {
                Gate::X { target } => $wires[target as usize] = !$wires[target as usize],
                Gate::Cx { control, target } => {
                    $wires[target as usize] = $wires[target as usize] ^ $wires[control as usize];
                }
                Gate::Ccx { controls: [a, b], target } => {
                    let both = $wires[a as usize] & $wires[b as usize];
                    $wires[target as usize] = $wires[target as usize] ^ both;
                }
                Gate::Swap(a, b) => $wires.swap(a as usize, b as usize),
            }
            rest = later;
        }
        Ok(())
    }};
}

/// Applies any gates to 64 states at once, one per bit of a wire. It works in const context.
///
/// ```
/// # use qgimli_core::{simulate, Gate};
/// const AND: u64 = {
///     let mut wires = [0b1100, 0b1010, 0];
///     assert!(simulate(&[Gate::Ccx { controls: [0, 1], target: 2 }], &mut wires).is_ok());
///     wires[2]
/// };
/// assert_eq!(AND, 0b1000);
/// ```
///
/// # Errors
///
/// [`Error::WireCount`] if a gate names a wire beyond the slice. Wires that no gate names are
/// left alone.
pub const fn simulate(gates: &[Gate], wires: &mut [u64]) -> Result<(), Error> {
    run_gates!(gates, wires)
}

/// [`simulate`] for any [`Lane`], outside const context.
///
/// # Errors
///
/// As for [`simulate`].
pub fn simulate_lanes<L: Lane>(gates: &[Gate], wires: &mut [L]) -> Result<(), Error> {
    run_gates!(gates, wires)
}

const fn wires_needed(mut gates: &[Gate]) -> usize {
    const fn max(a: Wire, b: Wire) -> Wire {
        if a > b { a } else { b }
    }

    let mut needed = 0;
    while let [gate, later @ ..] = gates {
        let highest = match *gate {
            Gate::X { target } => target,
            Gate::Cx { control: a, target: b } | Gate::Swap(a, b) => max(a, b),
            Gate::Ccx { controls: [a, b], target } => max(max(a, b), target),
        };
        if highest as usize >= needed {
            needed = highest as usize + 1;
        }
        gates = later;
    }
    needed
}
