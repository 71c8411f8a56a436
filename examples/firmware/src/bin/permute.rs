//! Calls only `permute`.

#![no_std]
#![no_main]

use qgimli_firmware::{OUTPUT, exit, input};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut state = input();
    qgimli::permute(&mut state);
    exit(state == OUTPUT)
}
