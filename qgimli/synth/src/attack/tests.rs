//! A sponge with 3-bit words, and on it the classical preimage attack that `security` prices.

use std::collections::HashMap;

use crate::simulate::integers::{permute, unpermute};
use crate::tests::variant;
use crate::{Basis, Parameters};

/// The values of a rate, which is also the square root of those of a capacity.
pub(super) const BLOCKS: u64 = 1 << 12;

pub(super) type State = [u64; 12];

pub(super) fn number(words: &[u64]) -> u64 {
    words.iter().rev().fold(0, |number, word| number << 3 | word)
}

/// XORs `number` in, from the first word on.
pub(super) fn xored(state: State, number: u64) -> State {
    std::array::from_fn(|i| state[i] ^ number >> (3 * i) & 7)
}

fn padded(state: State) -> State {
    xored(state, 1 | 1 << 35)
}

/// Through the gates, which the attack does not use.
pub(super) fn hash(tiny: &Parameters, message: &[u64]) -> [u64; 2] {
    let mut runner = crate::Runner::new(tiny, Basis::Toffoli).unwrap();
    let mut permute = |state| {
        let mut states = [state];
        runner.run(&mut states).unwrap();
        states[0]
    };
    let state = message.iter().fold([0; 12], |state, &block| permute(xored(state, block)));
    let state = permute(padded(state));
    [state, permute(state)].map(|state| number(&state[..4]))
}

/// A state from which an empty last block leads to the digest, and the calls that it took.
pub(super) fn before_padding(tiny: &Parameters, [first, second]: [u64; 2]) -> (State, u64) {
    let squeezed = |capacity| xored([0; 12], first | capacity << 12);
    let joins = |&capacity: &u64| number(&permute(tiny, squeezed(capacity))[..4]) == second;
    let capacity = (0..).find(joins).unwrap();
    (unpermute(tiny, padded(unpermute(tiny, squeezed(capacity)))), capacity + 3)
}

/// A message of five blocks, and the calls that it took.
fn meet_in_the_middle(tiny: &Parameters, digest: [u64; 2]) -> ([u64; 5], u64) {
    let (end, mut calls) = before_padding(tiny, digest);
    let mut step = |side: usize, state, block| {
        calls += 1;
        [permute, unpermute][side](tiny, xored(state, block))
    };
    let mut seen = [HashMap::new(), HashMap::new()];
    for outer in 0..BLOCKS {
        let starts = [step(0, [0; 12], outer), step(1, end, outer)];
        for (inner, side) in (0..BLOCKS).flat_map(|inner| [(inner, 0), (inner, 1)]) {
            let state = step(side, starts[side], inner);
            let capacity = number(&state[4..]);
            seen[side].insert(capacity, [outer, inner, number(&state[..4])]);
            let met = seen.each_ref().map(|seen| seen.get(&capacity).copied());
            if let [Some([m1, m2, front]), Some([m5, m4, back])] = met {
                return ([m1, m2, front ^ back, m4, m5], calls);
            }
        }
    }
    unreachable!("the two lists meet long before they hold every capacity")
}

#[test]
fn meeting_in_the_middle_finds_preimages_in_three_square_roots_of_the_capacity() {
    let (tiny, mut random) = (variant("word=3"), fastrand::Rng::with_seed(1));
    let (runs, mut all_calls) = (12, 0);
    for _ in 0..runs {
        let digest = [(); 2].map(|()| random.u64(..BLOCKS));
        let (message, calls) = meet_in_the_middle(&tiny, digest);
        assert_eq!(hash(&tiny, &message), digest);
        all_calls += calls;
    }
    assert!((2 * BLOCKS..4 * BLOCKS).contains(&(all_calls / runs)), "{all_calls}");
}
