//! The two laws of `check`, on random cases. `QGIMLI_EFFORT=200` runs 100,000 of each.

use qgimli_synth::Kind;
use serde_json::{Value, json};

use crate::cases::{Case, Wires};
use crate::lanes::{Lanes, gimli, run};
use crate::*;

fn wires(printed: &Value, key: &str) -> Wires {
    serde_json::from_value(printed[key].clone()).unwrap()
}

/// The function and the interface, as the finding prints them. A kept wire is not clean.
fn spec(finding: &Finding) -> Value {
    let printed = finding.json();
    let keys =
        ["function", "variant", "inputs", "clean_before", "dirty_before", "outputs", "clean"];
    json!(keys.map(|key| &printed[key]))
}

/// All wires after a circuit of ours, and the inputs whose sign has flipped.
fn through(ours: &Program, values: &[Lanes]) -> (Vec<Lanes>, Lanes) {
    let mut all = vec![0; ours.qubits()];
    ours.inputs().iter().zip(values).for_each(|(&wire, &lanes)| all[wire as usize] = lanes);
    let sign = run(ours.ops(), &mut all);
    (all, sign)
}

/// The judge. It takes the printed spec and runs the gates, on 128 inputs and among them the witness.
/// Gimli is computed bit by bit; other tests compare our modes and constructions with their definitions.
fn holds(case: &Case, file: &Program, finding: &Finding) -> bool {
    let printed = finding.json();
    let [inputs, clean_before, dirty_before, outputs, kept, clean, dirty] =
        ["inputs", "clean_before", "dirty_before", "outputs", "kept", "clean", "dirty"]
            .map(|key| wires(&printed, key));
    for mut named in [
        [&inputs[..], &clean_before, &dirty_before].concat(),
        [&outputs[..], &kept, &clean, &dirty].concat(),
    ] {
        named.sort_unstable();
        assert!(named.into_iter().eq(0..file.qubits() as u16), "each wire has one role: {finding}");
    }

    let (subject, asked) = (case.subject, *finding.parameters().unwrap());
    let is_permutation = printed["circuit"] == "permutation";
    let is_inverse = asked.inverse() || !is_permutation && subject.forward.is_some();
    let mut random = fastrand::Rng::with_seed(1);
    let counting = |bit: usize| (0..128).fold(0, |lanes, n: u128| lanes | (n >> bit & 1) << n);
    let bits = 0..if is_inverse { outputs.len() } else { inputs.len() };
    let mut origins =
        Vec::from_iter(bits.map(|bit| if bit < 7 { counting(bit) } else { random.u128(..) }));
    if let Some(witness) = finding.witness().filter(|_| origins.len() > 7) {
        let shown = if is_inverse {
            [witness.expected.as_ref(), None]
        } else {
            [Some(&witness.input), witness.other_input.as_ref()]
        };
        for (lane, bits) in shown.into_iter().flatten().enumerate() {
            origins.iter_mut().zip(bits).for_each(|(lanes, &bit)| {
                *lanes = *lanes & !(1 << lane) | Lanes::from(bit) << lane
            });
        }
    }
    let forward = subject.forward.as_ref().unwrap_or(&subject.ours);
    let (images, expected_sign) = match is_permutation {
        true => (gimli(&asked.with_inverse(false), origins.clone()), 0),
        false => {
            let (all, sign) = through(forward, &origins);
            (on(&all, forward.outputs()), sign)
        }
    };

    let mut all = vec![0; file.qubits()];
    if !dirty_before.is_empty() {
        let (rounds, start, design) = (asked.rounds(), asked.start(), asked.design());
        // The forward circuit is the one that ends on the printed inputs.
        let swaps = case.layout.starts_with(&inputs);
        let flags = format!("rounds={rounds} start={start} word=3 design={design} swaps={swaps}");
        let (left, _) =
            through(&if is_permutation { built(&flags) } else { forward.clone() }, &origins);
        case.layout.iter().zip(left).for_each(|(&wire, lanes)| all[wire as usize] = lanes);
    }
    let (given, expected) = if is_inverse { (images, origins) } else { (origins, images) };
    inputs.iter().zip(&given).for_each(|(&wire, &lanes)| all[wire as usize] = lanes);
    let sign = run(file.ops(), &mut all);
    let mut later_inputs = given.iter();
    on(&all, &outputs) == expected
        && on(&all, &clean).iter().all(|&lanes| lanes == 0)
        && on(&all, &kept).iter().all(|lanes| later_inputs.any(|input| input == lanes))
        && [expected_sign, !expected_sign].contains(&sign)
}

fn context(seed: u64, case: &Case, file: &str) -> String {
    let lines = file.lines().take(26).map(|line| String::from_iter(line.chars().take(200)) + "\n");
    let against = case.against.as_ref().map(Program::kind);
    format!("seed {seed}, {}, against {against:?}\n{}", case.flags, String::from_iter(lines))
}

#[test]
fn a_conversion_gets_the_verdict_of_its_source() {
    let mut counts = [0; 4];
    for seed in seeds(500) {
        let case = Case::new(seed);
        let file = if seed % 2 == 0 { &case.whole } else { &case.damaged };
        let answer = |program: &Program| {
            case.check(program).ok().map(|finding| (finding.verdict(), spec(&finding)))
        };
        let source = read(file).unwrap();
        let expected = answer(&source);
        counts[expected.as_ref().map_or(3, |&(verdict, _)| verdict as usize)] += 1;

        let format = FORMATS[seed as usize / 2 % 4];
        let converted = |program: &Program| read(text(program, format)).unwrap();
        assert_eq!(
            answer(&converted(&source)),
            expected,
            "{format}, {}",
            context(seed, &case, file)
        );
        // Inverting swaps the two ends, so a permutation's header says the same after that is done twice.
        if source.kind() == Kind::Permutation && source.states_interface() {
            let twice = undone(&converted(&undone(&source)));
            assert_eq!(
                answer(&twice),
                expected,
                "inverted in {format}, {}",
                context(seed, &case, file)
            );
        }
    }
    println!("equal, differs, undecided, refused: {counts:?}");
    assert!(counts[..3].iter().all(|&count| count > seeds(60).end), "{counts:?}");
}

#[test]
fn a_damaged_header_gives_equal_only_for_a_true_spec_that_it_did_not_change() {
    let mut counts = [0; 3];
    // An inverse's list of clean wires loses one that begins with a constant 0, and a conversion
    // loses the word that its source's lists were damaged.
    for seed in [4_206, 20_338].into_iter().chain(seeds(500)) {
        let case = Case::new(seed);
        let [whole, damaged, headless] =
            [&case.whole, &case.damaged, &case.headless].map(|file| read(file).unwrap());
        let context = context(seed, &case, &case.damaged);
        let [undamaged, found] = [&whole, &damaged].map(|file| case.check(file).ok());
        if let Some(finding) =
            undamaged.as_ref().filter(|finding| finding.verdict() != Verdict::Undecided)
        {
            assert_eq!(holds(&case, &whole, finding), finding.is_proved(), "{context}{finding}");
        }
        let Some(found) = found else { continue };
        counts[found.verdict() as usize] += 1;
        if found.is_proved() {
            assert!(holds(&case, &damaged, &found), "{context}{found}");
            let is_its_spec =
                |other: Option<Finding>| other.is_some_and(|other| spec(&other) == spec(&found));
            assert!(
                is_its_spec(undamaged) || is_its_spec(case.check(&headless).ok()),
                "{context}{found}"
            );
        }
    }
    println!("equal, differs, undecided: {counts:?}");
    assert!(counts.iter().all(|&count| count > seeds(60).end), "{counts:?}");
}
