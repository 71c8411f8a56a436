//! Sends the published test vector through the gates, and prints the paper's Table 1.

use qgimli::{GIMLI, GIMLI_GATES};

#[rustfmt::skip]
const PUBLISHED: [u32; 12] = [
    0xba11c85a, 0x91bad119, 0x380ce880, 0xd24c2c68, 0x3eceffea, 0x277a921c,
    0x4f73a0bd, 0xda5a9cd8, 0x84b673f0, 0x34e52ff7, 0x9e2bef49, 0xf41bb8d6,
];

/// Fails if the gates give another output.
pub fn main() -> Result<(), qgimli::Error> {
    let input: [u32; 12] = std::array::from_fn(|i| {
        let i = i as u32;
        (i * i * i).wrapping_add(i.wrapping_mul(0x9e3779b9))
    });

    let mut wires = [0_u64; 384];
    let mut output = [[0; 12]];
    GIMLI.load(&[input], &mut wires)?;
    qgimli::simulate(&GIMLI_GATES, &mut wires)?;
    GIMLI.store(&wires, &mut output)?;

    for (name, state) in [("input", input), ("output", output[0]), ("published", PUBLISHED)] {
        println!("{name:<10}{}", state.map(|word| format!("{word:08x}")).join(" "));
    }
    assert_eq!(output[0], PUBLISHED, "the gates must give the published output");

    println!(
        "\nTable 1              Depth   Gates       X     CCX      CX       H       T T-depth"
    );
    for (name, r) in
        [("With Toffolis", GIMLI.resources()), ("Clifford+T", GIMLI.textbook_resources())]
    {
        let figures = [r.depth, r.gates, r.x, r.ccx, r.cx, r.h, r.t, r.t_depth];
        println!("{name:<18}{}", figures.map(|figure| format!("{figure:>8}")).concat());
    }
    println!("\nThe paper's T-depth of 168 is the most T gates on one wire; see docs/circuits.md.");
    Ok(())
}
