//! Whole hash and cipher circuits against the peer crate.

use qgimli_synth::Basis;
use qgimli_synth::attack::{self, reference};

use crate::{DESIGNS, bits, parameters, peer_encrypt, peer_hash, random_bytes, run};

#[test]
fn the_hash_is_right_for_every_length_up_to_49() {
    let mut random = fastrand::Rng::with_seed(1);
    for (length, design) in (0..=49).flat_map(|length| DESIGNS.map(|design| (length, design))) {
        let (p, message) = (parameters(design, 24), random_bytes(&mut random, length));
        let circuit = attack::hash(&p, Basis::Toffoli, length).unwrap();
        assert_eq!(
            run(&circuit, &[bits(&message)]),
            [bits(&peer_hash(&message))],
            "{design}, {length}"
        );
        assert_eq!(reference::hash(&p, &message).unwrap(), peer_hash(&message));
    }
}

#[test]
fn the_cipher_is_right_for_every_length_up_to_49() {
    let mut random = fastrand::Rng::with_seed(2);
    for (length, design) in (0..=49).flat_map(|length| DESIGNS.map(|design| (length, design))) {
        for ad_length in [0, 49 - length] {
            let p = parameters(design, 24);
            let [key, nonce, ad, text] =
                [32, 16, ad_length, length].map(|length| random_bytes(&mut random, length));
            let expected = peer_encrypt(&key, &nonce, &ad, &text);
            let circuit = attack::cipher(&p, Basis::Toffoli, ad_length, length).unwrap();
            let input = bits(&[&key[..], &nonce, &ad, &text].concat());
            assert_eq!(
                run(&circuit, &[input]),
                [bits(&expected)],
                "{design}, {ad_length}, {length}"
            );
            assert_eq!(
                reference::encrypt(
                    &p,
                    &key.try_into().unwrap(),
                    &nonce.try_into().unwrap(),
                    &ad,
                    &text
                )
                .unwrap(),
                expected
            );
        }
    }
}

#[test]
fn lowered_modes_leave_no_phase() {
    let mut random = fastrand::Rng::with_seed(3);
    for (design, &basis) in
        DESIGNS.into_iter().flat_map(|design| Basis::ALL.iter().map(move |basis| (design, basis)))
    {
        let (p, message) = (parameters(design, 3), random_bytes(&mut random, 17));
        let program = attack::hash(&p, basis, 17).unwrap().lower(basis).unwrap();
        let mut wires = bits(&message);
        wires.resize(program.qubits(), false);
        program.run(&mut wires, || random.bool()).unwrap();
        let digest: Vec<bool> =
            program.outputs().iter().map(|&wire| wires[wire as usize]).collect();
        assert_eq!(digest, bits(&reference::hash(&p, &message).unwrap()), "{design}, {basis}");
        assert_eq!(wires[..8 * 17], bits(&message));
    }
}

#[test]
fn a_kilobyte_works_in_place() {
    let data = random_bytes(&mut fastrand::Rng::with_seed(4), 48 + 1_024);
    let (key, nonce, text) = (&data[..32], &data[32..48], &data[48..]);
    for p in ["paper", "compact"].map(|design| parameters(design, 24)) {
        let hash = attack::hash(&p, Basis::Toffoli, 1_024).unwrap();
        assert_eq!(run(&hash, &[bits(text)]), [bits(&peer_hash(text))]);
        let cipher = attack::cipher(&p, Basis::Toffoli, 0, 1_024).unwrap();
        assert_eq!(run(&cipher, &[bits(&data)]), [bits(&peer_encrypt(key, nonce, &[], text))]);
    }
}

#[test]
fn limits_are_refused_with_their_numbers() {
    let refusal = |design, rounds, length| {
        attack::hash(&parameters(design, rounds), Basis::Toffoli, length).unwrap_err().to_string()
    };
    assert!(refusal("paper", 24, usize::MAX).contains("the limit is 2048"));
    assert!(refusal("paper", 255, 1_024).contains("the limit is 6000000"));
    assert!(refusal("shallow", 24, 1_024).contains("needs 122752 wires"));
}
