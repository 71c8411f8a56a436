//! Compares with the wrong state, to show that a mismatch gives a non-zero status.

#![no_std]
#![no_main]

use qgimli_firmware::{OUTPUT, exit, input};

#[cortex_m_rt::entry]
fn main() -> ! {
    exit(input() == OUTPUT)
}
