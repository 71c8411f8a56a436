//! Runs the published vector through the gates in flash and through `permute`, checks a small
//! variant's gates against its words, and streams one circuit in Clifford+T and one layer by layer.

#![no_std]
#![no_main]

use cortex_m_semihosting::hprintln;
use qgimli::{Circuit, Format, GIMLI, GIMLI_GATES, Netlist, Op, gimli_circuit};
use qgimli_firmware::{OUTPUT, Uart, exit, input};

const SMALL: Circuit<u16> = gimli_circuit!(rounds = 8, word = 16);
const _: () = assert!(SMALL.resources().gates < 6_000, "the variant must fit its flash budget");

const FOLDED: Netlist<Op> = gimli_circuit!(rounds = 2, word = 16, design = compact, basis = folded);

fn streams_clifford_t() -> bool {
    let (folded, mut uart) = (core::hint::black_box(FOLDED), Uart::default());
    let t_gates = folded.gates().iter().filter(|op| matches!(op, Op::T(_) | Op::Tdg(_))).count();
    t_gates == folded.resources().t
        && folded.export(Format::Qasm2, &mut uart).is_ok()
        && uart.lines > folded.gates().len()
}

/// A controller would send each layer to its machine in one step.
fn streams_by_layers() -> Result<bool, qgimli::Error> {
    const TIMED: Circuit<u16> = gimli_circuit!(rounds = 2, word = 16, layers = true);
    let timed = core::hint::black_box(const { TIMED.netlist() });
    let (mut states, mut wires, mut steps) = ([input().map(|word| word as u16)], [false; 192], 0);
    let mut expected = states[0];
    timed.load(&states, &mut wires)?;
    while let Some(layer) = timed.layer(steps) {
        qgimli::simulate_lanes(layer, &mut wires)?;
        steps += 1;
    }
    timed.store(&wires, &mut states)?;
    TIMED.try_permute(&mut expected)?;
    Ok(states == [expected] && steps == timed.resources().depth)
}

fn through_the_gates() -> Result<bool, qgimli::Error> {
    let (mut states, mut wires) = ([input()], [false; 384]);
    GIMLI.load(&states, &mut wires)?;
    qgimli::simulate_lanes(&GIMLI_GATES, &mut wires)?;
    GIMLI.store(&wires, &mut states)?;
    Ok(states == [OUTPUT])
}

fn through_permute() -> bool {
    let mut state = input();
    qgimli::permute(&mut state);
    state == OUTPUT
}

fn small_variant() -> Result<bool, qgimli::Error> {
    let mut by_words = input().map(|word| word as u16);
    let mut by_gates = [by_words];
    SMALL.try_permute(&mut by_words)?;
    SMALL.evaluate_many(&mut by_gates)?;
    Ok(by_gates == [by_words])
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let checks = [
        ("GIMLI_GATES", through_the_gates() == Ok(true)),
        ("permute", through_permute()),
        ("8 rounds of 16 bits", small_variant() == Ok(true)),
        ("Clifford+T", streams_clifford_t()),
        ("layer by layer", streams_by_layers() == Ok(true)),
    ];
    for (name, passed) in checks {
        hprintln!("{}: {}", name, if passed { "ok" } else { "MISMATCH" });
    }
    exit(checks.iter().all(|&(_, passed)| passed))
}
