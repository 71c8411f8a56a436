//! Gimli bit by bit, and reversible gates, on many inputs at once. No code is shared with qgimli.

use qgimli_synth::{Op, Parameters};

/// Bit n belongs to input n.
pub type Lanes = u128;

fn round(p: &Parameters, number: u32, state: &[Lanes]) -> Vec<Lanes> {
    let (word, (x_by, y_by)) = (p.word() as usize, p.rotations());
    let mut new = state.to_vec();
    for (column, n) in (0..4).flat_map(|column| (0..word).map(move |n| (column, n))) {
        let bit = |row: usize, by: u32, shift: usize| {
            let place = |n: usize| word * (4 * row + column) + (n + word - by as usize) % word;
            n.checked_sub(shift).map_or(0, |n| state[place(n)])
        };
        let (x, y, z) = (|s| bit(0, x_by, s), |s| bit(1, y_by, s), |s| bit(2, 0, s));
        let top = column ^ [1, 0, 2, 0][number as usize % 4];
        let is_flipped =
            (top, number % 4) == (0, 0) && (p.constant() ^ u64::from(number)) >> n & 1 == 1;
        new[word * (8 + column) + n] = x(0) ^ z(1) ^ y(2) & z(2);
        new[word * (4 + column) + n] = x(0) ^ y(0) ^ (x(1) | z(1));
        new[word * top + n] = y(0) ^ z(0) ^ x(3) & y(3) ^ lanes(is_flipped);
    }
    new
}

/// With words of up to four bits, the old value of each column is found by trying all.
fn round_backwards(p: &Parameters, number: u32, state: &[Lanes]) -> Vec<Lanes> {
    let word = p.word() as usize;
    let mut old = vec![0; 12 * word];
    for value in 0..1_usize << (3 * word) {
        let guess = Vec::from_iter(
            (0..12 * word).map(|n| lanes(value >> (n / (4 * word) * word + n % word) & 1 == 1)),
        );
        let new = round(p, number, &guess);
        for column in 0..4 {
            let bits =
                |words: [usize; 3]| words.into_iter().flat_map(move |w| word * w..word * (w + 1));
            let top = column ^ [1, 0, 2, 0][number as usize % 4];
            let fits =
                bits([top, 4 + column, 8 + column]).fold(!0, |all, n| all & !(new[n] ^ state[n]));
            bits([column, 4 + column, 8 + column]).for_each(|n| old[n] |= guess[n] & fits);
        }
    }
    old
}

pub fn gimli(p: &Parameters, state: Vec<Lanes>) -> Vec<Lanes> {
    let numbers = p.start() + 1 - p.rounds()..=p.start();
    match p.inverse() {
        true => numbers.fold(state, |state, number| round_backwards(p, number, &state)),
        false => numbers.rev().fold(state, |state, number| round(p, number, &state)),
    }
}

pub fn lanes(value: bool) -> Lanes {
    if value { !0 } else { 0 }
}

/// Returns the inputs whose sign has flipped.
pub fn run(gates: &[Op], wires: &mut [Lanes]) -> Lanes {
    let mut sign = 0;
    for gate in gates {
        match (gate.name(), &Vec::from_iter(gate.wires().map(usize::from))[..]) {
            ("swap", &[a, b]) => wires.swap(a, b),
            ("z", &[a]) => sign ^= wires[a],
            ("cz", &[a, b]) => sign ^= wires[a] & wires[b],
            (_, &[ref controls @ .., target]) => {
                wires[target] ^= controls.iter().fold(!0, |all, &wire| all & wires[wire])
            }
            _ => unreachable!(),
        }
    }
    sign
}
