//! Calls only `evaluate_many`.

#![no_std]
#![no_main]

use qgimli_firmware::{OUTPUT, exit, input};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut states = [input(); 9];
    qgimli::evaluate_many(&mut states);
    exit(states.iter().all(|state| *state == OUTPUT))
}
