//! The gate-by-gate simulator.

use crate::{Error, Gate, Lane, Wire};

/// Applies one gate, unless it names a wire beyond the slice. A macro, because a `const fn`
/// cannot be generic over operators.
macro_rules! try_gate {
    ($gate:expr, $w:ident) => {{
        let (gate, n): (&Gate, usize) = (&$gate, $w.len());
        match *gate {
            Gate::Cx { control: a, target: t } if (a as usize) < n && (t as usize) < n => {
                $w[t as usize] = $w[t as usize] ^ $w[a as usize];
                true
            }
            Gate::Ccx { controls: [a, b], target: t }
                if (a as usize) < n && (b as usize) < n && (t as usize) < n =>
            {
                $w[t as usize] = $w[t as usize] ^ ($w[a as usize] & $w[b as usize]);
                true
            }
            // One match would compile to a jump table, which predicts badly and runs at half speed.
            _ => match *core::hint::black_box(gate) {
                Gate::X { target: t } if (t as usize) < n => {
                    $w[t as usize] = !$w[t as usize];
                    true
                }
                Gate::Swap(a, b) if (max(a, b) as usize) < n => {
                    $w.swap(a as usize, b as usize);
                    true
                }
                _ => false,
            },
        }
    }};
}

macro_rules! run_gates {
    ($gates:ident, $wires:ident) => {{
        let mut done = 0;
        while done < $gates.len() {
            if !try_gate!($gates[done], $wires) {
                // Undoing is free for correct calls, where a check in advance would not be.
                while done > 0 {
                    done -= 1;
                    try_gate!($gates[done], $wires);
                }
                return Err(Error::WireCount { given: $wires.len(), needed: wires_needed($gates) });
            }
            done += 1;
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

const fn max(a: Wire, b: Wire) -> Wire {
    if a > b { a } else { b }
}
