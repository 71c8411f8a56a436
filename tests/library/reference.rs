//! Gimli and a gate simulator, written from their definitions. No code is shared with the crates.

use qgimli::{Gate, Parameters};

pub type State = [u64; 12];

pub fn published_input() -> [u32; 12] {
    std::array::from_fn(|i| (i as u32).pow(3).wrapping_add((i as u32).wrapping_mul(0x9e3779b9)))
}

#[rustfmt::skip]
pub const PUBLISHED_OUTPUT: [u32; 12] = [
    0xba11c85a, 0x91bad119, 0x380ce880, 0xd24c2c68, 0x3eceffea, 0x277a921c,
    0x4f73a0bd, 0xda5a9cd8, 0x84b673f0, 0x34e52ff7, 0x9e2bef49, 0xf41bb8d6,
];

pub fn random_states(seed: u64, count: usize) -> Vec<[u32; 12]> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| std::array::from_fn(|_| random.u32(..))).collect()
}

pub fn random_state(random: &mut fastrand::Rng, word: u32) -> State {
    std::array::from_fn(|_| random.u64(..) >> (64 - word))
}

pub fn by_peer(mut state: [u32; 12]) -> [u32; 12] {
    crate::witness::gimli(&mut state);
    state
}

/// The forward permutation, whatever `inverse` says.
pub fn gimli(p: &Parameters, state: State) -> State {
    let cut = |value: u128| value % (1 << p.word());
    let rotate = |value: u128, by: u32| cut(value << by) | value >> (p.word() - by);
    let mut s = state.map(u128::from);
    for r in (p.start() - p.rounds() + 1..=p.start()).rev() {
        for j in 0..4 {
            let (x, y, z) =
                (rotate(s[j], p.rotations().0), rotate(s[4 + j], p.rotations().1), s[8 + j]);
            s[8 + j] = cut(x ^ (z << 1) ^ ((y & z) << 2));
            s[4 + j] = cut(x ^ y ^ ((x | z) << 1));
            s[j] = cut(y ^ z ^ ((x & y) << 3));
        }
        if r % 4 == 0 {
            [s[0], s[1], s[2], s[3]] =
                [s[1] ^ cut(u128::from(p.constant() ^ u64::from(r))), s[0], s[3], s[2]];
        }
        if r % 4 == 2 {
            [s[0], s[1], s[2], s[3]] = [s[2], s[3], s[0], s[1]];
        }
    }
    s.map(|word| word as u64)
}

pub fn run(gates: &[Gate], wires: &mut [bool]) {
    for &gate in gates {
        match gate {
            Gate::X { target } => wires[target as usize] ^= true,
            Gate::Cx { control, target } => wires[target as usize] ^= wires[control as usize],
            Gate::Ccx { controls: [a, b], target } => {
                wires[target as usize] ^= wires[a as usize] && wires[b as usize]
            }
            Gate::Swap(a, b) => wires.swap(a as usize, b as usize),
        }
    }
}

pub fn to_wires(state: State, word: u32, qubits: usize) -> Vec<bool> {
    let mut wires: Vec<bool> =
        state.iter().flat_map(|value| (0..word).map(move |i| value >> i & 1 == 1)).collect();
    wires.resize(qubits, false);
    wires
}

pub fn at_labels(wires: &[bool], labels: &[u16]) -> State {
    let word = labels.len() / 12;
    std::array::from_fn(|w| {
        (0..word).map(|i| u64::from(wires[labels[word * w + i] as usize]) << i).sum()
    })
}

/// The longest path through `gates`, counting those that `counts` accepts.
pub fn depth<G: Copy>(
    gates: &[G],
    wires: impl Fn(G) -> Vec<u16>,
    counts: impl Fn(G) -> bool,
) -> usize {
    let mut reached = vec![0; 1 << 16];
    for &gate in gates {
        let wires = wires(gate);
        let next = wires.iter().map(|&wire| reached[wire as usize]).max().unwrap()
            + usize::from(counts(gate));
        wires.iter().for_each(|&wire| reached[wire as usize] = next);
    }
    reached.into_iter().max().unwrap()
}
