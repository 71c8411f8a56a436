//! Nothing false is `equal`, and nothing true `differs`, by a judge that shares no code with `check`.
//! `QGIMLI_EFFORT=100` runs a hundred times the cases.

use crate::cases::{BITS, Case, Variant, Wires, first};
use crate::lanes::{gimli, run};
use crate::*;

fn set(wires: &[u16]) -> std::collections::BTreeSet<u16> {
    wires.iter().copied().collect()
}

/// All that is said and not overruled. By end: lists of the bits in order, lists that hold them,
/// lists of exactly them, and wires that are clean or dirty.
#[derive(Default)]
struct Said {
    ordered: [Vec<Wires>; 2],
    among: [Vec<Wires>; 2],
    exactly: [Vec<Wires>; 2],
    clean: [Wires; 2],
    dirty: [Wires; 2],
}

fn said(case: &Case) -> Said {
    let (mut said, asked) = (Said::default(), case.asked);
    if case.ignores_claims {
        return said;
    }
    let header = case
        .header
        .as_ref()
        .filter(|header| header.variant.is_none_or(|named| named.rounds == asked.rounds));
    let is_overruled = header
        .and_then(|header| header.variant)
        .is_some_and(|named| (named.inverse, named.swaps) != (asked.inverse, asked.swaps));
    for (end, line) in case.lines.iter().enumerate().filter(|_| !is_overruled) {
        let Some(line) = line.clone() else { continue };
        let inputs =
            case.lines[0].clone().filter(|_| end == 1 && case.header.is_none()).unwrap_or_default();
        let rest = first(case.qubits).into_iter().filter(|wire| !inputs.contains(wire));
        let is_plain = line.is_sorted()
            || end == 1
                && !inputs.is_sorted()
                && Vec::from_iter(inputs.iter().copied().chain(rest)).starts_with(&line);
        said.ordered[end]
            .extend((!is_plain).then(|| line[..[BITS.min(line.len()), line.len()][end]].to_vec()));
        said.among[end].push(line);
    }
    if let Some(header) = header {
        let named = header.variant.unwrap_or(asked);
        let (labelled, is_turned) =
            (usize::from(!named.inverse), usize::from(named.inverse != asked.inverse));
        for end in 0..2 {
            said.clean[end ^ is_turned] = header.clean[end].clone().unwrap_or_default();
            if named.swaps == asked.swaps {
                said.dirty[end ^ is_turned] = header.dirty[end].clone().unwrap_or_default();
                said.exactly[end ^ is_turned].extend(header.state[end].clone());
                let unlabelled = header.state[end].clone().or(header.variant.map(|_| first(BITS)));
                said.ordered[end ^ is_turned].extend(if end == labelled {
                    header.labels.clone()
                } else {
                    unlabelled
                });
            }
        }
    }
    said
}

/// Whether the circuit is the variant, with its input on these wires, and all that is said is true.
fn holds(case: &Case, inputs: &[u16], is_refilled: bool) -> bool {
    let (said, asked, mut random) = (said(case), case.asked, fastrand::Rng::with_seed(1));
    let plain = Vec::from_iter((0..BITS).map(|_| random.u128(..)));
    let mut wires = vec![0; case.qubits];
    let forward = Variant { inverse: false, ..asked }.ours();
    let mut filled = set(inputs);
    if !filled.is_subset(&set(&first(case.qubits))) {
        return false;
    }
    if is_refilled {
        if forward.qubits() > case.qubits
            || forward.outputs() != inputs
            || !asked.inverse
            || forward.qubits() == BITS
        {
            return false;
        }
        wires[..BITS].copy_from_slice(&plain);
        run(forward.ops(), &mut wires);
        filled = set(&first(forward.qubits()));
    }
    let image = gimli(forward.parameters().unwrap(), plain.clone());
    let (given, expected) = if asked.inverse { (image, plain) } else { (plain, image) };
    inputs.iter().zip(given).for_each(|(&wire, lanes)| wires[wire as usize] = lanes);
    let is_start_true = said.ordered[0].iter().all(|list| list == inputs)
        && said.exactly[0].iter().all(|list| set(list) == set(inputs))
        && said.among[0].iter().all(|list| {
            list.len() == case.qubits || [set(inputs), filled.clone()].contains(&set(list))
        })
        && set(&said.clean[0]).is_disjoint(&filled)
        && said.dirty[0].iter().all(|wire| filled.contains(wire) && !inputs.contains(wire));

    let sign = run(&case.gates, &mut wires);
    let fixed = if is_refilled { Some(first(BITS)) } else { asked.swaps.then(|| inputs.to_vec()) };
    let is_overruled = case.inputs_flag.is_some() && fixed.is_some();
    let may_hold = |bit: usize, wire: u16| {
        let is_as_said = said.ordered[1].iter().all(|list| list.len() == BITS && list[bit] == wire)
            && said.among[1].iter().chain(&said.exactly[1]).all(|list| list.contains(&wire))
            && said.exactly[1].iter().all(|list| set(list).len() == BITS)
            && !said.dirty[1].contains(&wire);
        wires[wire as usize] == expected[bit]
            && fixed.as_ref().is_none_or(|fixed| fixed[bit] == wire)
            && (is_as_said || is_overruled)
    };
    let clean =
        if is_refilled { first(case.qubits).split_off(BITS) } else { said.clean[1].clone() };
    (is_start_true || case.inputs_flag.is_some())
        && (0..BITS).all(|bit| first(case.qubits).into_iter().any(|wire| may_hold(bit, wire)))
        && clean.iter().all(|&wire| wires.get(wire as usize) == Some(&0))
        && [0, !0].contains(&sign)
}

/// Whether it holds with its input where the flags, the file or custom put it.
fn is_true(case: &Case) -> bool {
    let said = said(case);
    let usual = [first(BITS), case.asked.ours().inputs().to_vec()];
    let listed =
        said.ordered[0].iter().chain(&said.among[0]).filter(|list| list.len() == BITS).cloned();
    let places = case
        .inputs_flag
        .clone()
        .map_or_else(|| listed.chain(usual).collect(), |inputs| vec![inputs]);

    places.iter().any(|inputs| holds(case, inputs, false) || holds(case, inputs, true))
}

#[test]
fn nothing_false_is_equal_and_nothing_true_differs() {
    let mut counts = [0; 3];
    for seed in seeds(1_000) {
        let case = Case::new(seed);
        let finding = check(&case.text, &case.flags);
        let context =
            format!("seed {seed}, {}\n{finding}{:?}\n{:?}", case.flags, case.header, case.lines);
        let is_true = is_true(&case);
        counts[finding.verdict() as usize] += 1;
        match finding.verdict() {
            Verdict::Equal => {
                let traced = |place: &u16| {
                    case.layout[0].iter().position(|other| other == place).unwrap() as u16
                };
                let inputs = Vec::from_iter(finding.inputs().iter().map(traced));
                let is_refilled = finding.json()["dirty_before"] != serde_json::json!([]);
                // Only an inverse may take its input wherever it has to.
                let is_free = case.asked.inverse && case.inputs_flag.is_none();
                assert!(holds(&case, &inputs, is_refilled), "{context}");
                assert!((is_true || is_free) && finding.is_proved(), "{context}");
            }
            Verdict::Differs => assert!(!is_true && finding.witness().is_some(), "{context}"),
            _ => assert!(finding.to_string().contains("--ignore-claims"), "{context}"),
        }
    }
    println!("equal, differs, undecided: {counts:?}");
    assert!(
        counts.iter().all(|&count| count > seeds(100).end) && counts[2] < seeds(250).end,
        "{counts:?}"
    );
}

#[test]
fn every_conversion_and_inverse_keeps_the_verdict() {
    let mut inverses = 0;
    // Rare kinds: no header and spare wires, no list of dirty wires, no kind, no state wires, no labels.
    for seed in seeds(300).chain([22_270, 29_068, 15_752, 19_709, 28_230, 61_986, 65_713, 70_481]) {
        let case = Case::new(seed);
        let verdict = |program: &Program, flags: &str| try_check(program, flags).unwrap().verdict();
        let program = read(&case.text).unwrap();
        let expected = verdict(&program, &case.flags);
        let context = format!("seed {seed}, {}\n{:?}\n{:?}", case.flags, case.header, case.lines);

        let format = FORMATS[seed as usize % 4];
        let found = verdict(&read(converted(&program, format)).unwrap(), &case.flags);
        let named = case.header.as_ref().and_then(|header| header.variant);
        // The lines then speak alone, and a conversion has only the header.
        let rests_on_lines = case.lines != [None, None]
            && named.is_some_and(|named| named.rounds != case.asked.rounds);
        let is_left_open = match (expected, found) {
            (_, Verdict::Undecided) => true,
            (Verdict::Undecided, Verdict::Differs) => !is_true(&case),
            _ => false,
        };
        assert!(
            found == expected || rests_on_lines || !case.has_true_header && is_left_open,
            "{format}, {context}"
        );
        let is_named = case.header.as_ref().is_none_or(|header| header.variant.is_some());
        let twice = verdict(&undone(&undone(&program)), &case.flags);
        assert!(twice == expected || !is_named && twice == Verdict::Undecided, "{context}");

        // An inverse cannot make up for what a wrong circuit leaves on further wires.
        if case.qubits == BITS && is_named && !case.asked.inverse && case.inputs_flag.is_none() {
            let flags = case.flags.replace("inverse=false", "inverse=true");
            let [forward, inverse] = [expected, verdict(&undone(&program), &flags)]
                .map(|verdict| verdict == Verdict::Equal);
            // Without a header that applies, nothing says where the inverse should leave its output.
            let applies = |named: Variant| {
                (named.rounds, named.swaps) == (case.asked.rounds, case.asked.swaps)
            };
            let is_free = !named.is_some_and(applies) || case.ignores_claims;
            assert!(forward == inverse || inverse && is_free, "{context}");
            inverses += 1;
        }
    }
    assert!(inverses > 10);
}
