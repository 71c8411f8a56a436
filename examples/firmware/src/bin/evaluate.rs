//! Calls only `evaluate`, on 32 lanes.

#![no_std]
#![no_main]

use qgimli_firmware::{exit, gives_output};

#[cortex_m_rt::entry]
fn main() -> ! {
    exit(gives_output::<u32>(qgimli::evaluate))
}
