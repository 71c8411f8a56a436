//! The hash, the cipher, their oracles and the cost model, through the generator's public API.

mod composition;
mod cost;
mod known_answers;
mod modes;
mod oracles;
mod state_search;
#[path = "../support/mod.rs"]
mod support;
#[path = "../witness/mod.rs"]
mod witness;

use qgimli::simulate;
use qgimli_synth::attack::{self, Search};
use qgimli_synth::{Basis, End, Gate, Parameters, Program, Role};

const DESIGNS: [&str; 3] = ["paper", "compact", "shallow"];

fn parameters(design: &str, rounds: u32) -> Parameters {
    support::variant(&format!("design={design} rounds={rounds}"))
}

fn random_bytes(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.u8(..)).collect()
}

fn bits(bytes: &[u8]) -> Vec<bool> {
    (0..8 * bytes.len()).map(|n| bytes[n / 8] & 1 << (n % 8) != 0).collect()
}

/// The output bits for each input, through the gates. Wires said to end clean must do so.
fn run(circuit: &Program, inputs: &[Vec<bool>]) -> Vec<Vec<bool>> {
    let gates = Vec::from_iter(circuit.ops().iter().map(|&op| Gate::try_from(op).unwrap()));
    let roles = circuit.roles(End::Output);
    let mut outputs = Vec::new();
    for batch in inputs.chunks(64) {
        let mut wires = vec![0_u64; circuit.qubits()];
        for (lane, input) in batch.iter().enumerate() {
            assert_eq!(input.len(), circuit.inputs().len());
            for (&wire, &bit) in circuit.inputs().iter().zip(input) {
                wires[wire as usize] |= u64::from(bit) << lane;
            }
        }
        simulate(&gates, &mut wires).unwrap();
        assert!(wires.iter().zip(&roles).all(|(&wire, &role)| role != Role::Clean || wire == 0));
        outputs.extend((0..batch.len()).map(|lane| {
            circuit.outputs().iter().map(|&wire| wires[wire as usize] >> lane & 1 == 1).collect()
        }));
    }
    outputs
}

fn assert_hashes(design: &str, message: &[u8], digest: &[u8]) {
    let circuit = attack::hash(&parameters(design, 24), Basis::Toffoli, message.len()).unwrap();
    assert_eq!(
        run(&circuit, &[bits(message)]),
        [bits(digest)],
        "{design}, {} bytes",
        message.len()
    );
}

/// The parts are the key, the nonce, the associated data and the plaintext.
fn assert_encrypts(design: &str, parts: [&[u8]; 4], sealed: &[u8]) {
    let [.., ad, text] = parts.map(<[u8]>::len);
    let circuit = attack::cipher(&parameters(design, 24), Basis::Toffoli, ad, text).unwrap();
    assert_eq!(run(&circuit, &[bits(&parts.concat())]), [bits(sealed)], "{design}, {ad}, {text}");
}

fn oracle(search: &Search, design: &str) -> Program {
    search.program(&parameters(design, 24), Basis::Toffoli).unwrap()
}

/// Ciphertext and tag, by the peer crate.
fn peer_encrypt(key: &[u8], nonce: &[u8], ad: &[u8], plaintext: &[u8]) -> Vec<u8> {
    let mut text = plaintext.to_vec();
    let tag = gimli_crypto::encrypt_in_place(
        key.try_into().unwrap(),
        nonce.try_into().unwrap(),
        ad,
        &mut text,
    );
    [&text[..], &tag].concat()
}

/// The NIST hash on the witness's permutation. `gimli_crypto::hash` has the older padding of 2017.
fn peer_hash(message: &[u8]) -> [u8; 32] {
    let first = peer_absorb([0; 12], message);
    let mut second = first;
    witness::gimli(&mut second);
    std::array::from_fn(|n| [first, second][n / 16][n % 16 / 4].to_le_bytes()[n % 4])
}

fn peer_absorb(mut state: [u32; 12], data: &[u8]) -> [u32; 12] {
    let mut padded = [data, &[1]].concat();
    padded.resize(padded.len().next_multiple_of(16), 0);
    for (number, block) in padded.chunks(16).enumerate() {
        for (word, &bytes) in state.iter_mut().zip(block.as_chunks().0) {
            *word ^= u32::from_le_bytes(bytes);
        }
        state[11] ^= u32::from(number == data.len() / 16) << 24;
        witness::gimli(&mut state);
    }
    state
}
