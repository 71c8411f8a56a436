//! Whole searches on exact amplitudes. Any wrong relative phase moves their probabilities.

use super::*;

use crate::bits::words_of;
use crate::search::{bits, reference};
use crate::sparse::SparseState;
use crate::tests::{modelled, variant};

/// That the gates take the bits `from` to the bits `to`, with all later wires at 0.
fn probability(ops: &[Op], qubits: usize, from: &[bool], to: &[bool]) -> f64 {
    let all = |first: &[bool]| [first, &vec![false; qubits - first.len()]].concat();
    let (mut state, mut random) = (SparseState::new(&all(from)), fastrand::Rng::with_seed(1));
    state.run(ops, || random.bool()).unwrap();
    state.probability(&Vec::from_iter(0..qubits as Wire), &all(to))
}

fn success(search: &Program, secret: &[bool]) -> f64 {
    probability(search.ops(), search.qubits(), &[], secret)
}

/// Whether a guess gets past the filter.
fn filter_of(search: &Search, parameters: &Parameters, basis: Basis) -> impl Fn(&[bool]) -> bool {
    let positions = search.filter_positions(parameters, basis).unwrap();
    move |guess| {
        let matches = search.matches(parameters, guess).unwrap();
        positions.iter().all(|&bit| matches[bit])
    }
}

fn flip_with_followers(guess: &mut [bool], wire: Wire, followers: &[[Wire; 2]]) {
    let following = followers.iter().filter(|pair| pair[0] == wire).map(|pair| pair[1]);
    following.chain([wire]).for_each(|wire| guess[wire as usize] ^= true);
}

fn state_search(parameters: &Parameters, capacity: &[u8; 32], rate: u8) -> Search {
    let state = std::array::from_fn(|i| if i < 16 { rate } else { capacity[i - 16] });
    Search::state(&[1; 32], &reference::encrypt_from(parameters, state, &[1; 32])).unwrap()
}

#[test]
fn the_secret_comes_out_with_grovers_probability() {
    let mut random = fastrand::Rng::with_seed(1);
    let key: [u8; 32] = std::array::from_fn(|_| random.u8(..));
    for design in ["paper", "compact", "shallow"] {
        let parameters = variant(&format!("design={design} rounds=3"));
        let ciphertext = reference::encrypt(&parameters, &key, &[7; 16], &[], &[1; 8]).unwrap();
        let digest = reference::hash(&parameters, &key[..9]).unwrap();
        let searches = [
            Search::key(&[7; 16], &[], &[1; 8], &ciphertext).and_then(|s| s.knowing(&key, 13..16)),
            Search::preimage(9, &digest).and_then(|s| s.knowing(&key[..9], 13..16)),
            state_search(&parameters, &key, 5).with_phase().knowing(&key, 13..16),
        ];
        for search in searches.map(Result::unwrap) {
            for &basis in Basis::ALL {
                let program = search.grover(&parameters, basis, None).unwrap();
                let expected = (5.0 * 0.125_f64.sqrt().asin()).sin().powi(2);
                let found = success(&program, &bits(&key)[13..16]);
                assert!((found - expected).abs() < 1e-12, "{design}, {basis}");
            }
        }
    }
}

/// The chance of the guess `solution` among 32, if the inner loop varies the bits in `mask` once.
fn expected(passes: &[bool], solution: usize, mask: usize, outer: usize) -> f64 {
    let mut guesses = Vec::from_iter(0..32);
    guesses.sort_by_key(|guess| guess & !mask);
    let candidates = Vec::from_iter(guesses.iter().map(|&n| [passes[n], n == solution]));
    modelled(&candidates, 1 << mask.count_ones(), [1, outer]).success
}

/// The same in closed form, if the inner loop varies all bits.
fn by_formula(passes: &[bool], outer: usize) -> f64 {
    let theta = (passes.iter().filter(|&&passes| passes).count() as f64 / 32.0).sqrt().asin();
    let amplitude = (3.0 * theta).sin() / theta.sin() / 32_f64.sqrt();
    ((2 * outer + 1) as f64 * amplitude.asin()).sin().powi(2)
}

#[test]
fn a_nested_search_has_the_amplitudes_of_its_model() {
    let capacity = [0x6b; 32];
    for (design, basis, phase) in [
        ("compact", Basis::Toffoli, false),
        ("paper", Basis::Toffoli, true),
        ("compact", Basis::Folded, false),
        ("shallow", Basis::Measured, false),
        ("compact", Basis::Measured, true),
    ] {
        let parameters = variant(&format!("design={design} rounds=6"));
        let search = state_search(&parameters, &capacity, 3).comparing(64).unwrap();
        let search = search.knowing(&capacity, 0..5).unwrap().with_filter(3, Some(1)).unwrap();
        let search = if phase { search.with_phase() } else { search };
        let filter = filter_of(&search, &parameters, basis);
        let passes = Vec::from_iter((0..32).map(|guess| filter(&bits(&[guess])[..5])));
        for (inner_bits, outer) in [(5, 0), (5, 2), (3, 1)] {
            let search = search.clone().with_inner_bits(inner_bits).unwrap();
            let varied = search.varied(&parameters).unwrap_or(first_wires(5));
            let mask = varied.iter().map(|wire| 1 << wire).sum();
            let program = search.grover(&parameters, basis, Some(outer)).unwrap();
            let found = success(&program, &bits(&capacity)[..5]);
            let miss = |mask| (found - expected(&passes, 0x0b, mask, outer)).abs();
            assert!(
                miss(mask) < 1e-12 && (inner_bits == 5 || miss(31) > 1e-3),
                "{design}, {basis}"
            );
            let by_formula = by_formula(&passes, outer);
            assert!(inner_bits < 5 || (found - by_formula).abs() < 1e-12, "{design}, {basis}");
        }
    }
}

/// All 256 bits are too many for a superposition, so the outer ones have their right values.
#[test]
fn bits_of_z_follow_the_varied_ones() {
    let (parameters, capacity) = (variant("design=shallow rounds=6"), [0x6b; 32]);
    let search = state_search(&parameters, &capacity, 0xd7).with_filter(4, Some(1)).unwrap();
    let search = search.with_phase().with_inner_bits(5).unwrap();
    let gimli = search.gimli(&parameters, Basis::Measured).unwrap();
    let InnerLoop { qubits, filter, few, .. } = search.inner_loop(&gimli).unwrap();
    let FewBits { wires, setup, diffusion, undo } = few.unwrap();
    let followers = search.followers(&parameters, &wires);
    assert!(followers.len() > wires.len());

    let guess = |changes: usize| {
        let mut guess = bits(&capacity);
        for (_, &wire) in wires.iter().enumerate().filter(|(bit, _)| changes >> bit & 1 == 1) {
            flip_with_followers(&mut guess, wire, &followers);
        }
        guess
    };
    // The first round's new x stays as it is.
    let x = |guess: &[bool]| {
        let mut state = [0xd7d7_d7d7; 12];
        state[4..].copy_from_slice(&Vec::from_iter(words_of(guess, 32)));
        crate::simulate::integers::permute(&variant("rounds=1"), state)[0]
    };
    assert!((0..32).all(|changes| x(&guess(changes)) == x(&guess(0))));

    let passes = filter_of(&search, &parameters, Basis::Measured);
    let passes = Vec::from_iter((0..32).map(|changes| passes(&guess(changes))));
    let mut ops = Vec::new();
    let shear = followers.iter().map(|&[control, target]| Op::Cx(control, target));
    ops.extend(shear.clone().chain(wires.iter().flat_map(|&wire| {
        // From the solution's value of this bit to |+⟩.
        bits(&capacity)[wire as usize].then_some(Op::X(wire)).into_iter().chain([Op::H(wire)])
    })));
    ops.extend(shear.chain([setup, filter.ops, diffusion, undo].concat()));

    let found = probability(&ops, qubits, &bits(&capacity), &bits(&capacity));
    assert!((found - expected(&passes, 0, 31, 0)).abs() < 1e-12 && found > 0.1, "{found}");
}

#[test]
fn what_is_priced_is_what_is_built() {
    let (parameters, capacity) = (variant("design=compact rounds=10"), [0x6b; 32]);
    let search = state_search(&parameters, &capacity, 3).with_phase().comparing(40).unwrap();
    let search = search.knowing(&capacity, 0..20).unwrap().with_filter(6, Some(2)).unwrap();
    let search = search.with_inner_bits(16).unwrap();
    let estimate = search.clone().with_diffusion().estimate(&parameters, Basis::Toffoli, &[None]);
    let estimate = estimate[0].clone().unwrap();
    assert_eq!((estimate.filter.unwrap().inner_bits, estimate.compared_bits), (16, 40));
    let built =
        |outer| search.grover(&parameters, Basis::Toffoli, Some(outer)).unwrap().resources();
    let (one, two, priced) = (built(1), built(2), estimate.iteration());
    assert_eq!((two.gates - one.gates) as f64, priced.gates);
    assert!((two.depth - one.depth) as f64 <= priced.depth && two.qubits as f64 == priced.width);
}

/// The price assumes that the filter is a random function of the varied bits.
#[test]
fn few_bits_pass_the_filter_as_by_chance() {
    for rounds in [10, 24] {
        let (parameters, mut random) =
            (variant(&format!("design=compact rounds={rounds}")), fastrand::Rng::with_seed(2));
        let mut others = Vec::new();
        for _ in 0..24 {
            let capacity = std::array::from_fn(|_| random.u8(..));
            let search = state_search(&parameters, &capacity, random.u8(..)).with_filter(10, None);
            let search = search.unwrap().with_inner_bits(10).unwrap();
            let wires = search.varied(&parameters).unwrap();
            let followers = search.followers(&parameters, &wires);
            let passes = filter_of(&search, &parameters, Basis::Measured);
            let (mut guess, mut passing) = (bits(&capacity), 0);
            for step in 1..1_u32 << 10 {
                flip_with_followers(&mut guess, wires[step.trailing_zeros() as usize], &followers);
                passing += usize::from(passes(&guess));
            }
            others.push(passing);
        }
        let total: usize = others.iter().sum();
        assert!(
            (10..=40).contains(&total) && others.iter().all(|&n| n <= 6),
            "{rounds}: {others:?}"
        );
    }
}

#[test]
fn the_default_counts_find_the_secret_with_the_fewest_gates() {
    let (parameters, capacity) = (variant("design=compact rounds=3"), [0x6b; 32]);
    let search = state_search(&parameters, &capacity, 3).knowing(&capacity, 0..12).unwrap();
    let gates = |inner| {
        let search = search.clone().with_filter(8, inner).unwrap();
        search.grover(&parameters, Basis::Toffoli, None).unwrap().ops().len()
    };
    let least = (1..=12).map(|inner| gates(Some(inner))).min().unwrap();
    assert!(gates(None) * 100 <= least * 115 && gates(Some(1)) * 100 > least * 115);
}
