//! Reads states, sends them through every evaluator, and drops the results. The script beside
//! this file runs it under valgrind, with the input marked as undefined.

use std::hint::black_box;
use std::io::{self, Read};

use qgimli::__private::Path;

/// Enough for full batches, a ragged tail and the wide lanes.
const STATES: usize = 71;

fn main() -> io::Result<()> {
    let mut bytes = [[[0; 4]; 12]; STATES];
    io::stdin().read_exact(bytes.as_flattened_mut().as_flattened_mut())?;
    let mut states = bytes.map(|state| state.map(u32::from_le_bytes));

    for path in Path::available() {
        path.permute(&mut states[0]);
        for length in [1, 2, 3, STATES] {
            path.permute_many(&mut states[..length]);
        }
        path.permute_variant(&qgimli::GIMLI.parameters(), &mut states);
        path.unpermute_many(&qgimli::GIMLI.parameters(), &mut states);
        path.evaluate_many(&mut states);
        eprintln!("checked: {}", path.name());
    }
    qgimli::permute_const(&mut states[0]);
    qgimli::permute_inverse(&mut states[0]);
    qgimli::GIMLI.permute(&mut states[0]);
    let mut wires = [0; 384];
    qgimli::GIMLI.load(&states[..64], &mut wires).map_err(io::Error::other)?;
    qgimli::simulate(&qgimli::GIMLI_GATES, &mut wires).map_err(io::Error::other)?;
    qgimli::GIMLI.store(&wires, &mut states[..64]).map_err(io::Error::other)?;

    // Deliberate leaks, which show that the marks survive all of the above.
    let secret = states[0][0];
    match std::env::args().nth(1).as_deref() {
        Some("branch") if secret & 1 == 1 => eprintln!("odd"),
        Some("address") => _ = black_box(black_box(&[0_u8; 256])[secret as usize % 256]),
        _ => {}
    }
    black_box(&states);
    Ok(())
}
