//! What must be proved, and faults that no sample would meet.

use qgimli_synth::Basis;

use crate::*;

#[test]
fn every_record_is_proved_from_its_export() {
    assert!(support::records().len() > 10);
    for flags in support::records() {
        assert_proved(&qasm(&flags), "");
    }
}

#[test]
fn every_word_length_is_proved() {
    for word in 2..=64 {
        let (design, basis) = (["paper", "compact", "shallow"][word % 3], Basis::ALL[word % 4]);
        let (rounds, turned) = (if word < 17 { 24 } else { 5 }, word % 5 == 0);
        let flags = format!(
            "word={word} rounds={rounds} inverse={turned} swaps={turned} design={design} basis={basis}"
        );
        assert_proved(&bare(&flags), &flags);
    }
    // With 4 bits, many gadgets share their controls, and forms grow long.
    for design in ["paper", "compact", "shallow", "shallow block=4"] {
        for more in ["basis=folded", "basis=measured", "basis=measured inverse"] {
            let flags = format!("word=4 design={design} {more}");
            assert_proved(&qasm(&flags), "");
        }
    }
}

#[test]
fn our_modes_and_oracles_are_proved_as_built_and_with_or_without_their_headers() {
    let [text, nonce, digest] = [33, 16, 32].map(|bytes| "5a".repeat(bytes));
    let data = format!("plaintext={text} ciphertext={text}{nonce}");
    let circuits = [
        "circuit=hash length=0".to_owned(),
        "circuit=hash length=16".to_owned(),
        "circuit=cipher length=0".to_owned(),
        "circuit=cipher length=17 ad-length=3".to_owned(),
        format!("circuit=key-search nonce={nonce} ad=01 {data}"),
        format!("circuit=state-search {data} phase"),
        format!("circuit=state-search {data} filter-bits=9"),
        format!("circuit=state-search {data} secret={digest} unknown-bits=5 compare-bits=2 phase"),
        format!(
            "circuit=preimage length=33 digest={digest} secret={text} unknown-bits=40 unknown-from=130"
        ),
        format!("circuit=preimage length=2 digest={digest} oracle=plain phase"),
        "inverse".to_owned(),
    ];
    for (n, circuit) in circuits.iter().enumerate() {
        for (m, basis) in Basis::ALL.iter().enumerate() {
            let design = ["paper", "compact", "shallow", "shallow block=1 minimize=toffoli_depth"]
                [(n + m) % 4];
            let flags = format!("{circuit} design={design} basis={basis} rounds=4");
            verify(&format!("{flags} samples=0"));
            // Nobody needs to know in which style an oracle was built.
            let asked = flags.replace("oracle=plain", "");
            assert_proved(&crate::text(&built(&flags), Format::Json), &asked);
            assert_proved(&bare(&flags), &asked);
        }
    }
    for filter in ["", "filter-bits=4 inner-bits=4"] {
        let flags = format!(
            "circuit=grover {data} rounds=4 secret={digest} unknown-bits=9 samples=64 {filter}"
        );
        let passed = request(Task::Verify, &flags).verify(&Silent).unwrap();
        support::assert_says(
            &passed[2],
            &["proved: the search's oracle", "the whole search", "is not proved"],
        );
        assert_eq!(passed[2].contains("and filter"), !filter.is_empty());
    }
}

/// `effect` on the wire `a[38]`, which is 1 only if forty wires have chosen values.
fn rare(random: &mut fastrand::Rng, is_tree: bool, effect: &str) -> String {
    let controls = random.choose_multiple(1..384, 40);
    let mut open = Vec::from_iter(controls.iter().map(|wire| format!("q[{wire}]")));
    let mut gates = Vec::from_iter(open.iter().step_by(2).map(|wire| format!("x {wire};")));
    for n in 0..39 {
        gates.push(format!("ccx {},{},a[{n}];", open.remove(0), open.remove(0)));
        open.insert(if is_tree { open.len() } else { 0 }, format!("a[{n}]"));
    }
    [gates.concat(), effect.to_owned(), gates.into_iter().rev().collect()].concat()
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn a_fault_on_one_input_in_2_to_the_40_differs() {
    let mut random = fastrand::Rng::with_seed(1);
    for flags in ["design=paper", "design=compact", "design=compact inverse swaps"] {
        let file = bare(flags);
        let lines = Vec::from_iter(file.lines());
        let first = lines.iter().position(|line| line.starts_with("qreg")).unwrap() + 1;
        for place in [first, lines.len() / 2, lines.len()] {
            for effect in ["cx a[38],q[0];", "z a[38];"] {
                let is_tree = random.bool();
                let fault = format!("qreg a[39]; {}", rare(&mut random, is_tree, effect));
                let qasm = [&lines[..place], &[&fault], &lines[place..]].concat().join("\n");
                let finding = assert_differs(&qasm, &format!("{flags} samples=64"));

                // The input that is shown must fire the fault, and its partner must not.
                let until_effect = read(&qasm[..qasm.find(effect).unwrap()]).unwrap();
                let fires = |input: &Vec<bool>| {
                    let mut wires = [input.clone(), vec![false; 39]].concat();
                    until_effect.run(&mut wires, || false).unwrap();
                    wires[422]
                };
                let witness = finding.witness().unwrap();
                assert_eq!(witness.other_input.is_some(), effect.starts_with('z'));
                assert!(fires(&witness.input) != witness.other_input.as_ref().is_some_and(fires));
            }
        }
    }
}

#[test]
fn a_fault_on_few_inputs_or_outcomes_differs_with_both() {
    let flags = "rounds=2 word=4 basis=folded design=paper";
    let wires = |count| Vec::from_iter((0..count).map(|n| format!("q[{n}]"))).join(",");
    let gimli = bare(flags);
    for count in [8, 12, 30] {
        let finding = check(&format!("{gimli} ctrl({}) @ z {};", count - 1, wires(count)), flags);
        assert_eq!(finding.hint(), Some(&qgimli_synth::check::Hint::OnlyPhases), "{finding}");
    }
    for (count, effect) in [(5, "x"), (5, "z"), (12, "x"), (30, "x"), (30, "z")] {
        let coins = format!(
            "qreg a[{count}]; creg c[{count}]; h a; measure a -> c; reset a; if (c==4) {effect} q[0];"
        );
        for qasm in
            [gimli.clone() + &coins, gimli.replacen("q[48];", &format!("q[48]; {coins}"), 1)]
        {
            let finding = assert_verdict(&qasm, flags, Verdict::Differs, "outcomes:    00100");
            let outcomes = &finding.witness().unwrap().outcomes;
            assert!(outcomes[..count].iter().enumerate().all(|(bit, &value)| value == (bit == 2)));
        }
    }
}

#[test]
fn without_a_proof_nothing_is_equal() {
    // It comes to nothing, but the prover has no rule for a conditional T on a superposition.
    let detour = "qreg a[2]; creg m[1]; h a; measure a[0] -> m[0]; reset a[0]; \
        if(m==1) t a[1]; if(m==1) tdg a[1]; h a[1];";
    let controls = Vec::from_iter((0..12).map(|n| format!("q[{n}]"))).join(",");
    // No input of all ones or all zeros meets this fault.
    let rare = format!("negctrl(6) @ ctrl(6) @ x {controls}, q[12];");
    for flags in ["", "prove", "find-wires", "samples=200"] {
        let right = assert_undecided(&(exported("") + detour), flags, "inputs passed");
        assert!(
            !right.is_proved()
                && right.to_string().contains(&format!("{} inputs", right.samples()))
        );
        assert_ne!(check(&(exported("") + detour + &rare), flags).verdict(), Verdict::Equal);
    }
}

#[test]
fn an_inverse_with_no_header_is_proved_once_its_design_is_named() {
    for (design, basis) in pairs(DESIGNS, Basis::ALL) {
        let flags = format!("rounds=5 word=8 inverse basis={basis} design={design}");
        assert_proved(&bare(&flags), &flags);
    }
}

/// The flags of an oracle, small or large in each respect.
fn random_oracle(random: &mut fastrand::Rng) -> String {
    let kind = ["key-search", "state-search", "preimage"][random.usize(..3)];
    let mut flags = format!("circuit={kind} phase={}", random.bool());
    let (design, basis) = (DESIGNS[random.usize(..5)], any_basis(random));
    let rounds = [1, 2, random.u8(3..9), random.u8(9..25), 24][random.usize(..5)];
    flags += &format!(" design={design} basis={basis} rounds={rounds}");
    let unknown = [random.usize(1..5), random.usize(1..25), random.usize(25..=200), 256];
    let unknown = unknown[random.usize(..4)];
    let compared = [random.usize(1..5), unknown + 20, random.usize(1..=256)][random.usize(..3)];
    flags += &format!(" compare-bits={}", compared.min(256));
    if unknown < 256 {
        flags +=
            &format!(" unknown-bits={unknown} unknown-from={}", random.usize(..=256 - unknown));
    }
    match random.u8(..6) {
        0 => flags + " oracle=plain",
        1 => flags + &format!(" filter-bits={}", random.usize(1..=compared.min(unknown).min(32))),
        _ if (design, basis) == ("shallow block=1", Basis::Measured) => flags + " oracle=narrow",
        _ => flags,
    }
}

#[test]
fn every_oracle_of_a_seeded_sweep_is_proved() {
    let hard = [
        "circuit=state-search unknown-bits=3 compare-bits=23 design=compact basis=measured",
        "circuit=state-search rounds=1 compare-bits=140",
    ];
    let drawn = seeds(25).map(|seed| random_oracle(&mut fastrand::Rng::with_seed(seed)));
    let unproved = hard.map(String::from).into_iter().chain(drawn).filter_map(|flags| {
        let verified = request(Task::Verify, &format!("{flags} samples=0")).verify(&Silent);
        verified.err().map(|error| format!("{flags}: {error}\n"))
    });
    assert_eq!(String::from_iter(unproved), "");
}
