//! The claw on exact amplitudes, for a sponge with 3-bit words.

use std::collections::HashMap;

use qgimli_core::Parameters;

use super::*;
use crate::Basis;
use crate::attack::tests::{BLOCKS, State, before_padding, hash, number, xored};
use crate::builder::Permutations;
use crate::simulate::integers::{permute, unpermute};
use crate::tests::{Modelled, modelled, variant};

const TINY_CAPACITY: usize = 24;
/// A share of the first blocks shows the same rate as all, with fewer amplitudes.
const FIRST_BLOCKS: u64 = 64;

/// Capacities with the zeros, each with its rate and the last two blocks that lead on to the digest.
fn list(tiny: &Parameters, digest: [u64; 2], claw: &Claw) -> HashMap<u64, [u64; 3]> {
    let (end, _) = before_padding(tiny, digest);
    let mut list = HashMap::new();
    for (fourth, fifth) in
        (0..BLOCKS).flat_map(|fifth| (0..BLOCKS).map(move |fourth| (fourth, fifth)))
    {
        let state = unpermute(tiny, xored(unpermute(tiny, xored(end, fifth)), fourth));
        if number(&state[4..]).trailing_zeros() as usize >= claw.zeros {
            list.insert(number(&state[4..]), [number(&state[..4]), fourth, fifth]);
        }
        if list.len() == claw.entries as usize {
            break;
        }
    }
    list
}

#[test]
fn it_finds_preimages_at_the_rate_of_the_formula() {
    let tiny = variant("word=3");
    let absorb = |state, block| permute(&tiny, xored(state, block));
    let reached: Vec<State> = (0..FIRST_BLOCKS * BLOCKS)
        .map(|n| absorb(absorb([0; 12], n / BLOCKS), n % BLOCKS))
        .collect();

    for (zeros, entries, inner_iterations, outer_iterations) in
        [(4, 8_192.0, 1.0, 1.0), (4, 8_192.0, 2.0, 4.0), (6, 4_096.0, 3.0, 2.0)]
    {
        let claw = Claw { zeros, entries, inner_iterations, outer_iterations };

        let mut rates = Vec::new();
        for digest in (1..=6).map(|n| [n * 601, n * 333]) {
            let list = list(&tiny, digest, &claw);
            let capacities = reached.iter().map(|state| number(&state[4..]));
            let marks =
                capacities.map(|c| [c.trailing_zeros() as usize >= zeros, list.contains_key(&c)]);
            let counts = [inner_iterations as usize, outer_iterations as usize];
            let Modelled { amplitudes, success, filter_calls } =
                modelled(&Vec::from_iter(marks), BLOCKS as usize, counts);
            assert_eq!(filter_calls as f64, unit_parts().machine(&claw).gates);
            rates.push(success);

            let by_size =
                |&a: &usize, &b: &usize| amplitudes[a].abs().total_cmp(&amplitudes[b].abs());
            let likeliest = (0..reached.len()).max_by(by_size).unwrap();
            let [rate, fourth, fifth] = list[&number(&reached[likeliest][4..])];
            let (first_two, third) = (likeliest as u64, rate ^ number(&reached[likeliest][..4]));
            let message = [first_two / BLOCKS, first_two % BLOCKS, third, fourth, fifth];
            assert_eq!(hash(&tiny, &message), digest);
        }
        // Some hundred solutions in all leave a spread of up to 5%.
        let ratio = rates.iter().sum::<f64>() / 6.0 / claw.success(TINY_CAPACITY);
        assert!((ratio - 1.0).abs() < 0.12, "{claw:?}: {ratio}");
    }
}

/// Parts in which only a call has a gate.
fn unit_parts() -> Parts {
    let free = OracleSize::NOTHING;
    Parts {
        calls: vec![OracleSize { gates: 1.0, ..free }; MOST_ZEROS + 1],
        entry_tests: vec![free; MOST_ZEROS + 1],
        whole: free,
        decoder: free,
        diffusion: free,
    }
}

#[test]
fn it_keeps_to_the_limit_and_more_depth_never_costs_more() {
    let shallow = variant("rounds=4 design=shallow block=1");
    let parts = Parts::new(&Permutations::new(shallow, Basis::Measured)).unwrap();
    let mut random = fastrand::Rng::with_seed(20);
    let (mut log2_limit, mut last) = (10.0_f64, f64::INFINITY);
    while log2_limit < 120.0 {
        let priced = cheapest(&parts, &parts.calls, Some(log2_limit.exp2())).unwrap();
        assert!(parts.machine(&priced.claw).depth <= log2_limit.exp2() * (1.0 + 1e-12));
        assert!(priced.gates <= last * (1.0 + 1e-12), "{log2_limit}");
        assert!((0.632..0.64).contains(&priced.success), "{log2_limit}: {priced:?}");
        (log2_limit, last) = (log2_limit + 5.0 * random.f64().powi(4), priced.gates);
    }
    assert_eq!(cheapest(&parts, &parts.calls, None).unwrap().gates, last);
    assert!(cheapest(&parts, &parts.calls, Some(100.0)).is_none());
}

#[test]
fn the_decoder_sets_the_wire_of_each_digits_value() {
    let decoder = parts::decoder(2).unwrap();
    for input in 0..1_usize << (2 * parts::DIGIT) {
        let mut wires = vec![false; decoder.qubits()];
        (0..2 * parts::DIGIT).for_each(|bit| wires[bit] = input >> bit & 1 == 1);
        qgimli_core::simulate_lanes(&decoder.gates(), &mut wires).unwrap();
        let set: Vec<_> = (0..32).filter(|&n| wires[decoder.outputs()[n] as usize]).collect();
        assert_eq!(set, [input % 16, 16 + input / 16]);
    }
}

#[test]
fn the_comparator_sorts_with_no_phase_and_clean_wires() {
    let mut random = fastrand::Rng::with_seed(1);
    for bits in [1, 2, 3, 5, 8, 11] {
        let program = shared::comparator(bits).unwrap().lower(Basis::Measured).unwrap();
        for _ in 0..100 {
            let a = random.u32(..1 << bits);
            let b = a ^ random.u32(..1 << bits) >> random.usize(..=bits);
            let wires_for = |first: u32, second: u32, is_swapped: bool| {
                let mut wires = vec![false; program.qubits()];
                (0..2 * bits).for_each(|bit| wires[bit] = (first | second << bits) >> bit & 1 == 1);
                wires[usize::from(program.outputs()[2 * bits])] = is_swapped;
                wires
            };
            let mut wires = wires_for(a, b, false);
            program.run(&mut wires, || random.bool()).unwrap();
            assert_eq!(wires, wires_for(a.min(b), a.max(b), a > b), "{a} {b}");
        }
    }
}
