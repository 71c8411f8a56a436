//! Anyone's hash, cipher or oracle.

use qgimli_synth::Kind;
use qgimli_synth::attack::reference;

use crate::*;

fn state_search(compared: usize) -> String {
    let [text, tag] = [33, 16].map(|bytes| "5a".repeat(bytes));
    format!(
        "circuit=state-search plaintext={text} ciphertext={text}{tag} rounds=4 compare-bits={compared}"
    )
}

/// The permutation, one wide gate for the comparison, and the permutation undone.
fn by_hand(compared: usize, is_phase: bool) -> String {
    let gimli = built("rounds=4 design=compact");
    // The rate is the ciphertext's first block, and the next must come out as 0.
    let name = |wire: u16| {
        if wire < 128 { format!("rate[{wire}]") } else { format!("guess[{}]", wire - 128) }
    };
    let rate =
        (0..128).filter(|bit| 0x5a >> (bit % 8) & 1 == 1).map(|bit| format!("x rate[{bit}];"));
    let gates = Vec::from_iter(rate.chain(gimli.ops().iter().map(|&op| statement(op, name))));
    let tested =
        Vec::from_iter(gimli.outputs()[..compared].iter().rev().map(|&wire| name(wire))).join(",");
    let mark = match is_phase {
        true => format!("negctrl({compared}) @ gphase(pi) {tested};"),
        false => format!("negctrl({compared}) @ x {tested}, flag;"),
    };
    let undone = String::from_iter(gates.iter().rev().cloned());
    format!("qubit[256] guess; qubit flag; qubit[128] rate; {} {mark} {undone}", gates.concat())
}

#[test]
fn an_oracle_of_ones_own_is_proved_and_its_faults_differ() {
    for (compared, phase) in [(83, false), (83, true), (5, false), (5, true)] {
        let (oracle, flags) = (
            by_hand(compared, phase),
            format!("{} phase={phase} inputs=0-{}", state_search(compared), 256 - u16::from(phase)),
        );
        let finding = assert_proved(&oracle, &flags);
        assert_proved(&oracle, &format!("{} phase={phase} find-wires", state_search(compared)));
        assert_eq!(finding.dirty(), Some(Vec::new()));
        assert_eq!(finding.inputs().len(), 257 - usize::from(phase));
        for (fault, reason) in [
            ("cz guess[3], guess[4];", "amplitudes"),
            ("t guess[0];", "amplitudes"),
            ("cx guess[0], rate[7];", "wire 264 to 0"),
            ("swap guess[0], guess[1];", "output bits wrong"),
        ] {
            let finding =
                assert_verdict(&(oracle.clone() + fault), &flags, Verdict::Differs, reason);
            assert!(finding.json()["input"][31].is_string());
        }
        // No test can tell these from the oracle, unless it meets a marked input.
        let expected = if compared < 10 { Verdict::Differs } else { Verdict::Undecided };
        for wrong in [by_hand(compared - 1, phase), "qubit[257] q;".to_owned()] {
            assert_eq!(check(&wrong, &flags).verdict(), expected, "{flags}");
        }
    }
}

#[test]
fn a_flag_on_the_last_wire_is_found_behind_the_wires_that_a_conversion_adds() {
    let oracle =
        by_hand(83, false).replace("qubit flag; qubit[128] rate;", "qubit[128] rate; qubit flag;");
    let converted = text(&read(&oracle).unwrap(), Format::Qasm2);
    for file in [oracle, converted] {
        assert_eq!(assert_proved(&file, &state_search(83)).inputs()[256], 384);
    }
}

#[test]
fn a_mode_keeps_what_its_header_says() {
    let flags = "circuit=hash length=2 rounds=2";
    let hash = qasm(flags);
    assert!(check(&hash, flags).to_string().contains("kept wires: 0-15"));
    assert!(check(&(hash.clone() + "x q[3];"), flags).to_string().contains("wire 3 as it was"));
    assert_differs(&hash, "circuit=hash length=2 rounds=3");
    assert_eq!(check(&hash, "circuit=hash length=1").verdict(), Verdict::Undecided);
    // Each bit of a constant digest needs a wire of its own.
    assert_differs("qreg q[256]; x q[0];", "circuit=hash length=0");
}

#[test]
fn a_question_that_cannot_be_asked_is_an_error() {
    let oracle = released()
        .into_iter()
        .map(|file| read(file).unwrap())
        .find(|file| file.kind() == Kind::StateSearch)
        .unwrap();
    for (flags, problem) in [
        (String::new(), "holds no data"),
        (state_search(8).replace("state-search", "grover"), "only its oracles"),
        (state_search(8) + " msb-first", "permutation only"),
        (state_search(8) + " inputs=0-254", "there are 256 bits"),
        ("circuit=hash length=40".to_owned(), "needs 320 bits"),
        ("circuit=hash length=4000".to_owned(), "the limit is 2048"),
        ("circuit=hash length=1 word=8".to_owned(), "word"),
    ] {
        assert_refused(try_check(&oracle, &flags), problem);
    }
    let flags = state_search(8).replace("rounds=4", "phase=false");
    assert_undecided(
        &text(&oracle, Format::Qasm2),
        &flags,
        "lists 256 input wires, but the function has 257",
    );
}

#[test]
fn a_filter_is_proved_whatever_its_design_and_names_its_bits() {
    let asked = "circuit=state-search filter-bits=16 rounds=6";
    for made in [
        "design=compact",
        "design=shallow basis=measured",
        "design=compact basis=folded oracle=plain",
    ] {
        let qasm = qasm(&format!("{asked} {made}"));
        for (file, flags) in
            [(&qasm, asked.to_owned()), (&without("//", &qasm), format!("{asked} {made}"))]
        {
            let finding = assert_proved(file, &flags);
            assert!(finding.to_string().contains("compares the bits 0-"), "{made}: {finding}");
        }
        assert_undecided(&qasm, &format!("{asked} ignore-claims"), "--design and --basis");
    }
    let (asked, empty) = (asked.replace("=16", "=2"), "qubit[257] q;");
    assert_eq!(check(empty, &asked).verdict(), Verdict::Undecided);
    assert_differs(empty, &format!("{asked} design=paper basis=toffoli inputs=0-256"));
}

#[test]
fn a_negated_control_differs_once_a_marked_input_is_known() {
    let (key, nonce) = ([0x5a; 32], [7; 16]);
    let sealed = reference::encrypt(&variant("rounds=4"), &key, &nonce, &[], &[0; 16]).unwrap();
    let [nonce, text, sealed] = [&nonce[..], &[0; 16], &sealed].map(support::hex);
    let data =
        format!("circuit=key-search rounds=4 nonce={nonce} plaintext={text} ciphertext={sealed}");
    let verdict = |made: &str, asked: &str| {
        let mut lines = Vec::from_iter(bare(&format!("{data} {made}")).lines().map(String::from));
        let middle = 3 + (lines.len() - 3) / 2;
        let control = lines[middle]["ccx ".len()..].split(',').next().unwrap().to_owned();
        lines[middle] = format!("x {control}; {} x {control};", lines[middle]);
        check(&lines.join("\n"), &format!("{data} {asked}"))
    };
    let unknown = verdict("", "").to_string();
    let first = unknown.lines().next().unwrap();
    assert!(
        ["undecided:", "an empty circuit would pass", "--secret"]
            .iter()
            .all(|part| first.contains(part))
    );
    assert_eq!(verdict("", &format!("secret={}", support::hex(&key))).verdict(), Verdict::Differs);
    // The secret's unknown bits are wrong here, so only trying all finds the marked input.
    for bits in [8, 18] {
        let few = format!("secret=00{} unknown-bits={bits}", support::hex(&key[1..]));
        assert_eq!(verdict(&few, &few).verdict(), Verdict::Differs, "{bits}");
    }
}

#[test]
fn a_price_takes_its_defaults_from_the_header_and_stops_at_contradictions() {
    let priced = |made: &str, flags: &str| {
        let (file, remarks) = (read(text(&built(made), Format::Qc)).unwrap(), Remarks::default());
        let asked = request(Task::Estimate, &format!("maxdepth=none {flags}")).with_circuit(file);
        let report = asked.estimate(&remarks).unwrap();
        let warnings = remarks.0.into_inner().unwrap();
        assert_eq!(report.assumptions()[0].starts_with("Warning"), !warnings.is_empty());
        (report.json()["key_bits"].as_u64().unwrap(), warnings)
    };
    for (made, flags, bits, warning) in [
        ("circuit=key-search", "", 256, ""),
        ("circuit=state-search unknown-bits=30 compare-bits=50 phase", "", 30, ""),
        ("circuit=preimage length=40", "", 256, ""),
        (
            "circuit=key-search compare-bits=16",
            "key-bits=256",
            256,
            "compares 16 bits, but it takes 276",
        ),
        ("circuit=key-search filter-bits=9", "key-bits=256", 256, "compares 9 bits"),
        ("circuit=key-search", "key-bits=128", 128, "searches 256 bits, but --key-bits is 128"),
    ] {
        let (found, warnings) = priced(&format!("rounds=1 {made}"), flags);
        assert!(warnings.contains(warning), "{made}: {warnings}");
        assert_eq!((found, warnings.is_empty()), (bits, warning.is_empty()), "{made}");
    }
    for (made, flags, problem) in [
        ("", "key-bits=128", "no oracle"),
        ("circuit=hash length=1", "key-bits=8", "no oracle"),
        ("circuit=key-search compare-bits=16", "", "compares 16 bits, but it takes 276"),
        ("circuit=key-search filter-bits=9", "", "compares 9 bits"),
    ] {
        let file = read(text(&built(&format!("rounds=1 {made}")), Format::Qc)).unwrap();
        let asked = request(Task::Estimate, &format!("maxdepth=none {flags}")).with_circuit(file);
        support::assert_says(asked.estimate(&Silent).unwrap_err(), &[problem]);
    }
}
