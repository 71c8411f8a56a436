//! Calls only `permute_inverse`.

#![no_std]
#![no_main]

use qgimli_firmware::{OUTPUT, exit, input};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut state = core::hint::black_box(OUTPUT);
    qgimli::permute_inverse(&mut state);
    exit(state == input())
}
