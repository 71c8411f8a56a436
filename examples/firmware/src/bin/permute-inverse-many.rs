//! Calls only `permute_inverse_many`.

#![no_std]
#![no_main]

use qgimli_firmware::{OUTPUT, exit, input};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut states = core::hint::black_box([OUTPUT; 9]);
    qgimli::permute_inverse_many(&mut states);
    exit(states.iter().all(|state| *state == input()))
}
