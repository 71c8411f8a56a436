//! The hash, the cipher, their oracles and the cost model, through the generator's public API.

mod classical;
mod composition;
mod cost;
mod known_answers;
mod modes;
mod oracles;
mod state_search;
#[path = "../witness/mod.rs"]
mod witness;

use qgimli_synth::{Arguments, Circuit, End, Parameters, Role, simulate};

const DESIGNS: [&str; 3] = ["paper", "compact", "shallow"];

fn parameters(design: &str, rounds: u32) -> Parameters {
    Arguments::new()
        .with("design", design)
        .unwrap()
        .with("rounds", rounds)
        .unwrap()
        .resolve()
        .unwrap()
}

fn random_bytes(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.u8(..)).collect()
}

fn bits(bytes: &[u8]) -> Vec<bool> {
    (0..8 * bytes.len()).map(|n| bytes[n / 8] & 1 << (n % 8) != 0).collect()
}

/// The output bits for each input, through the gates. Wires said to end clean must do so.
fn run(circuit: &Circuit, inputs: &[Vec<bool>]) -> Vec<Vec<bool>> {
    let (gates, roles) = (circuit.gates(), circuit.roles(End::Output));
    let mut outputs = Vec::new();
    for batch in inputs.chunks(64) {
        let mut wires = vec![0_u64; circuit.qubits()];
        for (lane, input) in batch.iter().enumerate() {
            assert_eq!(input.len(), circuit.inputs().len());
            circuit
                .inputs()
                .iter()
                .zip(input)
                .for_each(|(&wire, &bit)| wires[wire as usize] |= u64::from(bit) << lane);
        }
        simulate(&gates, &mut wires).unwrap();
        assert!(wires.iter().zip(&roles).all(|(&wire, &role)| role != Role::Clean || wire == 0));
        outputs.extend((0..batch.len()).map(|lane| {
            circuit.outputs().iter().map(|&wire| wires[wire as usize] >> lane & 1 == 1).collect()
        }));
    }
    outputs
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
    let mut padded = [message, &[1]].concat();
    padded.resize(padded.len().next_multiple_of(16), 0);
    let mut state = [0_u32; 12];
    for (number, block) in padded.chunks(16).enumerate() {
        state
            .iter_mut()
            .zip(block.as_chunks().0)
            .for_each(|(word, &bytes)| *word ^= u32::from_le_bytes(bytes));
        state[11] ^= u32::from(number == message.len() / 16) << 24;
        witness::gimli(&mut state);
    }
    let first = state;
    witness::gimli(&mut state);
    std::array::from_fn(|n| [first, state][n / 16][n % 16 / 4].to_le_bytes()[n % 4])
}
