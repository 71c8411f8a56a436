//! The Gimli team's NIST test vectors, each through a whole composed circuit.
//!
//! The files are not ours to ship, so these tests are ignored unless asked for:
//! `QGIMLI_VECTORS=folder cargo test --test attacks -- --ignored`.

use std::collections::HashMap;

use crate::{DESIGNS, assert_encrypts, assert_hashes};

fn cases(file: &str) -> Vec<HashMap<String, Vec<u8>>> {
    let folder = std::env::var("QGIMLI_VECTORS")
        .expect("QGIMLI_VECTORS must name the folder of the vectors");
    let text = std::fs::read_to_string(format!("{folder}/{file}")).unwrap().replace('\r', "");
    let field = |line: &str| {
        let (name, hex) = line.split_once('=').unwrap();
        let byte =
            |pair: &[u8]| u8::from_str_radix(std::str::from_utf8(pair).unwrap(), 16).unwrap();
        (name.trim().to_owned(), hex.trim().as_bytes().chunks(2).map(byte).collect())
    };
    text.trim().split("\n\n").map(|case| case.lines().skip(1).map(field).collect()).collect()
}

#[test]
#[ignore = "needs the NIST vectors in QGIMLI_VECTORS"]
fn all_hash_cases() {
    let cases = cases("LWC_HASH_KAT_256.txt");
    assert_eq!(cases.len(), 1_025);
    for case in cases {
        for design in if case["Msg"].len() <= 49 { &DESIGNS[..] } else { &["paper"] } {
            assert_hashes(design, &case["Msg"], &case["MD"]);
        }
    }
}

#[test]
#[ignore = "needs the NIST vectors in QGIMLI_VECTORS"]
fn all_cipher_cases() {
    let cases = cases("LWC_AEAD_KAT_256_128.txt");
    assert_eq!(cases.len(), 1_089);
    for (number, case) in cases.into_iter().enumerate() {
        let parts = ["Key", "Nonce", "AD", "PT"].map(|name| &case[name][..]);
        for design in ["paper", DESIGNS[1 + number % 2]] {
            assert_encrypts(design, parts, &case["CT"]);
        }
    }
}
