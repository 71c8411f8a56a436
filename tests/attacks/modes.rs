//! Whole hash and cipher circuits against the peer crate.

use qgimli_synth::Basis;
use qgimli_synth::attack::{self, reference};

use crate::support::{assert_refused, on, pairs, run_exactly};
use crate::{
    DESIGNS, assert_encrypts, assert_hashes, bits, parameters, peer_encrypt, peer_hash,
    random_bytes,
};

#[test]
fn the_hash_is_right_for_every_length_up_to_49() {
    let mut random = fastrand::Rng::with_seed(1);
    for (length, design) in pairs(0..=49, &DESIGNS) {
        let message = random_bytes(&mut random, length);
        assert_hashes(design, &message, &peer_hash(&message));
        assert_eq!(reference::hash(&parameters(design, 24), &message), Ok(peer_hash(&message)));
    }
}

#[test]
fn the_cipher_is_right_for_every_length_up_to_49() {
    let mut random = fastrand::Rng::with_seed(2);
    for (length, design) in pairs(0..=49, &DESIGNS) {
        for ad_length in [0, 49 - length] {
            let (key, nonce) = ([0; 32].map(|_| random.u8(..)), [0; 16].map(|_| random.u8(..)));
            let [ad, text] = [ad_length, length].map(|length| random_bytes(&mut random, length));
            let sealed = peer_encrypt(&key, &nonce, &ad, &text);
            assert_encrypts(design, [&key, &nonce, &ad, &text], &sealed);
            assert_eq!(
                reference::encrypt(&parameters(design, 24), &key, &nonce, &ad, &text),
                Ok(sealed)
            );
        }
    }
}

#[test]
fn lowered_modes_leave_no_phase() {
    let mut random = fastrand::Rng::with_seed(3);
    for (design, basis) in pairs(DESIGNS, Basis::ALL) {
        let (p, message) = (parameters(design, 3), random_bytes(&mut random, 17));
        let program = attack::hash(&p, basis, 17).unwrap();
        let (wires, is_negated) = run_exactly(&program, &bits(&message), &mut random);
        assert_eq!(
            on(&wires, program.outputs()),
            bits(&reference::hash(&p, &message).unwrap()),
            "{design}, {basis}"
        );
        assert!(wires[..8 * 17] == bits(&message) && !is_negated);
    }
}

#[test]
fn a_kilobyte_works_in_place() {
    let data = random_bytes(&mut fastrand::Rng::with_seed(4), 48 + 1_024);
    let (key, nonce, text) = (&data[..32], &data[32..48], &data[48..]);
    for design in ["paper", "compact"] {
        assert_hashes(design, text, &peer_hash(text));
        assert_encrypts(design, [key, nonce, &[], text], &peer_encrypt(key, nonce, &[], text));
    }
}

#[test]
fn limits_are_refused_with_their_numbers() {
    let hash =
        |design, rounds, length| attack::hash(&parameters(design, rounds), Basis::Toffoli, length);
    assert_refused(hash("paper", 24, usize::MAX), "the limit is 2048");
    assert_refused(hash("paper", 255, 1_024), "the limit is 6000000");
    assert_refused(hash("shallow", 24, 1_024), "needs 122752 wires");
}
