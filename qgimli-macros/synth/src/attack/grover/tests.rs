//! Whole searches on exact amplitudes. Any wrong relative phase moves their probabilities.

use super::*;
use crate::Arguments;
use crate::attack::{bits, reference};
use crate::sparse::SparseState;

fn variant(design: &str, rounds: u32) -> Parameters {
    Arguments::new()
        .with("rounds", rounds)
        .unwrap()
        .with("design", design)
        .unwrap()
        .resolve()
        .unwrap()
}

fn probability(program: &Program, secret: &[bool]) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    let mut state = SparseState::new(&vec![false; program.qubits()]);
    state.run(program.ops(), || random.bool()).unwrap();
    let mut values = secret.to_vec();
    values.resize(program.qubits(), false);
    state.probability(&(0..program.qubits() as Wire).collect::<Vec<_>>(), &values)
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
        let parameters = variant(design, 3);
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
                let found = probability(&program, &bits(&key)[13..16]);
                assert!((found - expected).abs() < 1e-12, "{design}, {basis}");
            }
        }
    }
}

#[test]
fn a_nested_search_succeeds_as_the_formula_says() {
    let (parameters, capacity) = (variant("compact", 8), [0x6b; 32]);
    let guesses: Vec<Vec<bool>> = (0..32).map(|guess| bits(&[guess])[..5].to_vec()).collect();
    for (basis, rate) in [(Basis::Toffoli, 1), (Basis::Toffoli, 2), (Basis::Measured, 3)] {
        let search = state_search(&parameters, &capacity, rate)
            .comparing(128)
            .unwrap()
            .knowing(&capacity, 0..5);
        let search = search.unwrap().with_filter(3, Some(1)).unwrap();
        let positions = search.filter_positions(&parameters, basis).unwrap();
        let passes = |guess: &&Vec<bool>| {
            let matches = search.matches(&parameters, guess).unwrap();
            positions.iter().all(|&bit| matches[bit])
        };
        let theta = (guesses.iter().filter(passes).count() as f64 / 32.0).sqrt().asin();
        let amplitude = (3.0 * theta).sin() / theta.sin() / 32_f64.sqrt();
        for (outer, search) in [(0, search.clone()), (1, search.clone().with_phase()), (2, search)]
        {
            let program = search.grover(&parameters, basis, Some(outer)).unwrap();
            let expected = ((2 * outer + 1) as f64 * amplitude.asin()).sin().powi(2);
            assert!(
                (probability(&program, &bits(&capacity)[..5]) - expected).abs() < 1e-12,
                "{basis}, {outer}"
            );
        }
    }
}
