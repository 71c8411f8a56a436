//! Each instruction set that this machine has, forced in turn.

use qgimli::__private::Path;

use crate::reference::{by_peer, gimli, random_state, random_states};
use crate::support::variant;

#[test]
fn detection_agrees_with_the_standard_library() {
    let mut expected = vec!["portable"];
    #[cfg(target_arch = "x86_64")]
    {
        let avx512 = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512bw");
        let found =
            [("sse2", true), ("avx2", is_x86_feature_detected!("avx2")), ("avx512", avx512)];
        expected.extend(found.into_iter().filter(|&(_, has)| has).map(|(name, _)| name));
    }
    assert_eq!(Path::available().map(Path::name).collect::<Vec<_>>(), expected);
    assert_eq!(expected.pop(), Some(Path::best().name()));
}

#[test]
fn every_path_gives_the_same_for_every_batch_length() {
    for length in (0..=70).chain([255, 256, 257, 600]) {
        let inputs = random_states(length as u64, length);
        let expected: Vec<[u32; 12]> = inputs.iter().copied().map(by_peer).collect();
        for path in Path::available() {
            let [mut singly, mut together, mut by_gates] = [(); 3].map(|()| inputs.clone());
            singly.iter_mut().for_each(|state| path.permute(state));
            path.permute_many(&mut together);
            path.evaluate_many(&mut by_gates);
            for outputs in [singly, together, by_gates] {
                assert_eq!(outputs, expected, "{} with {length} states", path.name());
            }
        }
    }
}

#[test]
fn every_path_takes_any_variant_in_both_directions() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..120 {
        let (word, rounds) =
            (if case % 2 == 0 { 32 } else { random.u32(2..=64) }, random.u32(1..10));
        let (x, y) = if case % 4 == 0 { (24, 9) } else { (random.u32(..word), random.u32(..word)) };
        let (start, constant) = (random.u32(rounds..=255), random.u64(..) >> (64 - word));
        let p = variant(&format!(
            "word={word} rounds={rounds} start={start} rotations={x},{y} constant={constant}"
        ));
        let inputs: Vec<_> =
            (0..random.usize(..140)).map(|_| random_state(&mut random, word)).collect();
        let outputs: Vec<_> = inputs.iter().map(|&state| gimli(&p, state)).collect();
        for path in Path::available() {
            let mut states = outputs.clone();
            path.unpermute_many(&p, &mut states);
            assert_eq!(states, inputs, "{p}");
            if word == 32 && path.name() != "portable" {
                let mut states: Vec<_> =
                    inputs.iter().map(|state| state.map(|word| word as u32)).collect();
                assert!(path.permute_variant(&p, &mut states));
                assert!(
                    states.iter().map(|state| state.map(u64::from)).eq(outputs.iter().copied()),
                    "{p}"
                );
            }
        }
    }
}
