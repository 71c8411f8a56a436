//! Oracles mark the secret alone, keep it, and leave nothing behind.

use qgimli_synth::attack::{Search, reference};
use qgimli_synth::{Basis, End, Program, Role};

use crate::support::{padded, pairs, run_exactly};
use crate::{DESIGNS, bits, oracle, parameters, peer_encrypt, peer_hash, random_bytes, run};

/// Which guesses flip the flag. Checks the wire order and that the guess is kept.
pub fn marks(oracle: &Program, guesses: &[Vec<bool>]) -> Vec<bool> {
    let unknown = guesses[0].len();
    let expected_wires: Vec<u16> =
        (0..unknown as u16).chain([oracle.qubits() as u16 - 1]).collect();
    assert_eq!([oracle.inputs(), oracle.outputs()], [&expected_wires; 2]);
    assert!(
        oracle.roles(End::Output)[unknown..oracle.qubits() - 1]
            .iter()
            .all(|&role| role == Role::Clean)
    );

    let inputs: Vec<Vec<bool>> =
        guesses.iter().enumerate().map(|(n, guess)| [guess, &[n % 2 == 1][..]].concat()).collect();
    let flipped = |(output, input): (Vec<bool>, &Vec<bool>)| {
        assert_eq!(output[..unknown], input[..unknown]);
        output[unknown] != input[unknown]
    };
    run(oracle, &inputs).into_iter().zip(&inputs).map(flipped).collect()
}

/// The secret is marked, and none of its neighbours.
pub fn marks_only(oracle: &Program, secret: &[u8]) -> bool {
    let mut guesses = vec![bits(secret); 1 + 8 * secret.len().min(32)];
    guesses.iter_mut().skip(1).enumerate().for_each(|(n, guess)| guess[n] ^= true);
    marks(oracle, &guesses).into_iter().enumerate().all(|(n, is_marked)| is_marked == (n == 0))
}

pub fn assert_marks_only(search: &Search, secret: &[u8]) {
    for design in DESIGNS {
        assert!(marks_only(&oracle(search, design), secret), "{design}, {search:?}");
    }
    assert!(marks_only(&oracle(&search.clone().plain(), "paper"), secret), "{search:?}");
}

#[test]
fn key_search_marks_the_key_alone() {
    let mut random = fastrand::Rng::with_seed(1);
    for (ad, length) in [(0, 0), (16, 1), (0, 15), (1, 16), (0, 17), (32, 32), (0, 49)] {
        let [key, nonce, ad, text] =
            [32, 16, ad, length].map(|length| random_bytes(&mut random, length));
        let search =
            Search::key(&nonce, &ad, &text, &peer_encrypt(&key, &nonce, &ad, &text)).unwrap();
        assert_marks_only(&search, &key);
    }
}

#[test]
fn every_bit_that_was_given_is_compared() {
    let mut random = fastrand::Rng::with_seed(2);
    let p = parameters("paper", 1);
    let text = random_bytes(&mut random, 19);
    let right = reference::encrypt(&p, &[9; 32], &[8; 16], &[], &text).unwrap();
    for bit in 0..8 * right.len() {
        let mut wrong = right.clone();
        wrong[bit / 8] ^= 1 << (bit % 8);
        let search = Search::key(&[8; 16], &[], &text, &wrong).unwrap();
        let is_marked = |search: Search| {
            marks(&search.program(&p, Basis::Toffoli).unwrap(), &[bits(&[9; 32])])[0]
        };
        assert!(
            !is_marked(search.clone()) && !is_marked(search.clone().comparing(bit + 1).unwrap()),
            "bit {bit}"
        );
        assert!(bit == 0 || is_marked(search.comparing(bit).unwrap()), "bit {bit}");
    }
}

#[test]
fn preimage_search_marks_the_message_alone() {
    let mut random = fastrand::Rng::with_seed(3);
    for length in [1, 15, 16, 17, 32, 33] {
        let message = random_bytes(&mut random, length);
        let search = Search::preimage(length, &peer_hash(&message)).unwrap();
        assert_marks_only(&search, &message);
    }
}

#[test]
fn few_compared_bits_mark_exactly_the_keys_that_match_them() {
    let (key, nonce) = ([0x5a; 32], [3; 16]);
    let target = peer_encrypt(&key, &nonce, &[], &[0]);
    for compared in 1..=4 {
        let search = Search::key(&nonce, &[], &[0], &target).unwrap();
        let search = search.comparing(compared).unwrap().knowing(&key, 40..48).unwrap();
        assert!(!search.singles_out_secret());
        let matches = |byte: u8| {
            let guess: [u8; 32] = std::array::from_fn(|i| if i == 5 { byte } else { key[i] });
            (peer_encrypt(&guess, &nonce, &[], &[0])[0] ^ target[0]).trailing_zeros()
                >= compared as u32
        };
        let guesses: Vec<Vec<bool>> = (0..=255).map(|byte| bits(&[byte])).collect();
        assert_eq!(
            marks(&oracle(&search, "compact"), &guesses),
            Vec::from_iter((0..=255).map(matches))
        );
    }
}

#[test]
fn lowered_oracles_leave_no_phase_and_keep_the_flag_last() {
    let mut random = fastrand::Rng::with_seed(4);
    let key: [u8; 32] = std::array::from_fn(|_| random.u8(..));
    for (design, basis) in pairs(DESIGNS.into_iter().chain(["shallow block=1"]), Basis::ALL) {
        let p = parameters(design, 4);
        let sealed = reference::encrypt(&p, &key, &[1; 16], &[2], &[3; 20]).unwrap();
        let search = Search::key(&[1; 16], &[2], &[3; 20], &sealed).unwrap();
        for search in [search.clone(), search.plain()] {
            let program = search.program(&p, basis).unwrap();
            for guess in [key.to_vec(), random_bytes(&mut random, 32)] {
                let mut expected = padded(&bits(&guess), program.qubits());
                *expected.last_mut().unwrap() = guess == key;
                assert!(
                    run_exactly(&program, &bits(&guess), &mut random) == (expected, false),
                    "{p}, {basis}"
                );
            }
        }
    }
}

#[test]
fn tuning_saves_on_every_count() {
    let search = Search::key(&[1; 16], &[], &[3; 32], &[5; 48]).unwrap().comparing(276).unwrap();
    let p = parameters("compact", 24);
    let [tuned, plain] =
        [search.clone(), search.plain()].map(|s| s.program(&p, Basis::Folded).unwrap().resources());
    assert!(tuned.gates < plain.gates && tuned.depth < plain.depth && tuned.qubits <= plain.qubits);
    assert!(5 * tuned.t < 4 * plain.t, "{} against {}", tuned.t, plain.t);
}
