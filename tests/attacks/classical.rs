//! The classical preimage attack that `security` prices, run on a sponge with 3-bit words.

use std::collections::HashMap;

use qgimli::{Circuit, gimli_circuit};
use qgimli_synth::{Basis, Runner};

const TINY: Circuit<u8> = gimli_circuit!(word = 3);
/// The values of a rate, which is also the square root of those of a capacity.
const BLOCKS: u32 = 1 << 12;

type State = [u8; 12];
type Block = [u8; 4];

fn words<const N: usize>(number: u32) -> [u8; N] {
    std::array::from_fn(|i| (number >> (3 * i) & 7) as u8)
}

fn absorb(mut state: State, block: Block) -> State {
    (0..4).for_each(|i| state[i] ^= block[i]);
    state
}

fn pad(mut state: State) -> State {
    state[0] ^= 1;
    state[11] ^= 4;
    state
}

fn rate(state: State) -> Block {
    [state[0], state[1], state[2], state[3]]
}

/// Through the gates, which the attack does not use.
fn hash(message: &[Block]) -> [Block; 2] {
    let mut runner = Runner::new(&TINY.parameters(), Basis::Toffoli).unwrap();
    let mut permute = |state: State| {
        let mut states = [state.map(u64::from)];
        runner.run(&mut states).unwrap();
        states[0].map(|word| word as u8)
    };
    let absorbed = message.iter().fold([0; 12], |state, &block| permute(absorb(state, block)));
    let first = permute(pad(absorbed));
    [rate(first), rate(permute(first))]
}

/// A message of five blocks, and the calls that it took.
fn preimage([first, second]: [Block; 2]) -> ([Block; 5], u32) {
    let mut calls = 0;
    let mut permute = |mut state: State, forwards: bool| {
        calls += 1;
        if forwards {
            TINY.permute(&mut state)
        } else {
            TINY.permute_inverse(&mut state)
        }
        state
    };
    let with_capacity = |number| [&first[..], &words::<8>(number)].concat().try_into().unwrap();
    let last =
        (0..).map(with_capacity).find(|&state| rate(permute(state, true)) == second).unwrap();
    let padded = permute(last, false);
    let end = permute(pad(padded), false);

    let mut seen = [HashMap::new(), HashMap::new()];
    for outer in (0..BLOCKS).map(words) {
        let starts = [permute(absorb([0; 12], outer), true), permute(absorb(end, outer), false)];
        for (inner, side) in (0..BLOCKS).map(words).flat_map(|inner| [(inner, 0), (inner, 1)]) {
            let state = permute(absorb(starts[side], inner), side == 0);
            seen[side].insert(state[4..].to_vec(), (outer, inner, state));
            if let [Some(&(m1, m2, front)), Some(&(m5, m4, back))] =
                seen.each_ref().map(|seen| seen.get(&state[4..]))
            {
                return ([m1, m2, rate(absorb(front, rate(back))), m4, m5], calls);
            }
        }
    }
    unreachable!("the two lists meet long before they hold every capacity")
}

#[test]
fn meeting_in_the_middle_finds_preimages_in_three_square_roots_of_the_capacity() {
    let mut random = fastrand::Rng::with_seed(1);
    let (runs, mut all_calls) = (12, 0);
    for _ in 0..runs {
        let digest = [(); 2].map(|()| words(random.u32(..BLOCKS)));
        let (message, calls) = preimage(digest);
        assert_eq!(hash(&message), digest);
        all_calls += calls;
    }
    let square_roots = f64::from(all_calls) / f64::from(runs * BLOCKS);
    assert!((2.0..4.0).contains(&square_roots), "{square_roots}");
}
