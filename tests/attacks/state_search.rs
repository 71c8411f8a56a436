//! The search for the state, its filter, and oracles that mark with a sign.

use qgimli_synth::attack::{Search, recover_key, reference};
use qgimli_synth::{Basis, Program};

use crate::oracles::{assert_marks_only, marks_only};
use crate::support::{assert_refused, padded, pairs, run_exactly};
use crate::{DESIGNS, bits, parameters, peer_encrypt, random_bytes};

/// By the peer's permutation.
fn capacity(key: &[u8], nonce: &[u8], ad: &[u8]) -> Vec<u8> {
    let bytes = [nonce, key].concat();
    let mut state = std::array::from_fn(|w| u32::from_le_bytes(bytes.as_chunks().0[w]));
    crate::witness::gimli(&mut state);
    crate::peer_absorb(state, ad)[4..].iter().flat_map(|word| word.to_le_bytes()).collect()
}

#[test]
fn the_oracle_marks_the_capacity_and_that_leads_to_the_key() {
    let mut random = fastrand::Rng::with_seed(1);
    for (ad, length) in [(0, 16), (1, 17), (15, 31), (16, 32), (17, 33), (33, 64)] {
        let [key, nonce, ad, text] =
            [32, 16, ad, length].map(|length| random_bytes(&mut random, length));
        let (ciphertext, mut secret) =
            (peer_encrypt(&key, &nonce, &ad, &text), capacity(&key, &nonce, &ad));
        let search = Search::state(&text, &ciphertext).unwrap();
        let p = parameters("paper", 24);
        assert!(search.accepts(&p, &bits(&secret)).unwrap());
        assert_marks_only(&search, &secret);
        assert_eq!(recover_key(&p, &secret, &nonce, &ad, &text, &ciphertext).unwrap()[..], key);
        assert!(recover_key(&p, &secret, &nonce, &[9; 40], &text, &ciphertext).is_err());
        secret[31] ^= 0x80;
        let recovered = recover_key(&p, &secret, &nonce, &ad, &text, &ciphertext);
        assert_refused(recovered, "does not lead back to the nonce");
    }
}

fn is_negated(oracle: &Program, guess: &[bool], random: &mut fastrand::Rng) -> bool {
    let (wires, sign) = run_exactly(oracle, guess, random);
    assert!(wires == padded(guess, oracle.qubits()));
    sign
}

#[test]
fn a_sign_marks_what_the_flag_marks_and_needs_no_wire() {
    let mut random = fastrand::Rng::with_seed(2);
    for (design, basis) in pairs(DESIGNS, Basis::ALL) {
        let p = parameters(design, 4);
        let digest = reference::hash(&p, &[0x35]).unwrap();
        for compared in [1, 2, 3, 256] {
            let search = Search::preimage(1, &digest).unwrap().comparing(compared).unwrap();
            for search in [search.clone(), search.plain()] {
                let oracle = search.clone().with_phase().program(&p, basis).unwrap();
                assert!(
                    oracle.inputs().len() == 8
                        && oracle.qubits() < search.program(&p, basis).unwrap().qubits()
                );
                for guess in [0x35, random.u8(..), random.u8(..)].map(|byte| bits(&[byte])) {
                    assert_eq!(
                        is_negated(&oracle, &guess, &mut random),
                        search.accepts(&p, &guess).unwrap()
                    );
                }
            }
        }
    }
}

#[test]
fn a_filter_compares_its_positions_and_is_cheaper_than_the_first_bits() {
    let mut random = fastrand::Rng::with_seed(3);
    let (key, nonce, text) = ([4; 32], [5; 16], [6; 32]);
    let (right, secret) =
        (peer_encrypt(&key, &nonce, &[], &text), bits(&capacity(&key, &nonce, &[])));
    for design in DESIGNS {
        let p = parameters(design, 24);
        let with = |ciphertext: &[u8]| Search::state(&text, ciphertext).unwrap().with_phase();
        let filtered = |ciphertext: &[u8]| with(ciphertext).with_filter(16, None).unwrap();
        let filter = |ciphertext: &[u8]| filtered(ciphertext).filter(&p, Basis::Toffoli).unwrap();
        let positions = filtered(&right).filter_positions(&p, Basis::Toffoli).unwrap();
        let outside = (0..128).filter(|bit| !positions.contains(bit)).take(2);
        for bit in outside.chain([positions[0], positions[15]]) {
            let mut wrong = right.clone();
            wrong[16 + bit / 8] ^= 1 << (bit % 8);
            assert_eq!(
                is_negated(&filter(&wrong), &secret, &mut random),
                !positions.contains(&bit)
            );
        }
        let first_bits = with(&right).comparing(16).unwrap().program(&p, Basis::Toffoli).unwrap();
        assert!(filter(&right).resources().gates <= first_bits.resources().gates, "{design}");
    }
}

#[test]
fn known_message_blocks_cost_no_permutation() {
    let message = random_bytes(&mut fastrand::Rng::with_seed(4), 2_040);
    let search = Search::preimage(2_040, &crate::peer_hash(&message)).unwrap();
    let oracle = crate::oracle(&search.knowing(&message, 16_264..16_320).unwrap(), "compact");
    assert!(marks_only(&oracle, &message[2_033..]) && oracle.ops().len() < 5 * 20_835);
}
