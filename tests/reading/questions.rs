//! Which function and which wires `check` asks about.

use qgimli_synth::check::Hint;
use qgimli_synth::{Basis, Builder};

use crate::support::assert_says;
use crate::*;

fn against(file: &str, flags: &str, ours: &Program) -> Finding {
    given(Task::Check, flags, &read(file).unwrap()).against(ours.clone()).check(&Silent).unwrap()
}

fn first_line(finding: &Finding) -> String {
    finding.to_string().lines().next().unwrap().to_owned()
}

#[test]
fn the_wires_come_whole_from_the_first_source_that_applies() {
    let ours = built(&format!("{V} design=compact basis=measured"));
    let (qasm, labels) =
        (text(&ours, Format::Qasm2), Vec::from_iter(ours.labels().iter().map(u16::to_string)));
    let outputs = format!("outputs={}", labels.join(","));
    let mut flags = format!("{V} basis=measured");
    let source = |finding: Finding| {
        (finding.json()["sources"]["outputs"].as_str().unwrap().to_owned(), finding.verdict())
    };
    let proved = |name: &str| (name.to_owned(), Verdict::Equal);
    assert_eq!(
        source(check(&without("//", &qasm), &flags)),
        ("default".to_owned(), Verdict::Differs)
    );
    assert_eq!(source(check(&qasm, &format!("{flags} ignore-claims"))).0, "default");
    assert_eq!(source(check(&qasm, &flags)), proved("header"));
    flags += " design=compact";
    assert_eq!(source(check(&qasm, &flags)), proved("design"));
    assert_eq!(source(against(&qasm, &flags, &ours)), proved("against"));
    assert_eq!(source(against(&qasm, &format!("{flags} {outputs}"), &ours)), proved("flags"));
    assert_eq!(
        source(against(&qasm, &format!("{flags} inputs=0-47 find-wires"), &ours)),
        proved("found")
    );
    // Nothing is merged: the header's labels do not complete the flags.
    assert_eq!(source(check(&qasm, "inputs=0-47")), ("flags".to_owned(), Verdict::Differs));

    let qc = without("#", &text(&built(&format!("{V} design=shallow")), Format::Qc));
    let listed = String::from_iter(
        built(&format!("{V} design=shallow")).labels().iter().map(|wire| format!(" q{wire}")),
    );
    assert_eq!(source(check(&qc, V)), ("file".to_owned(), Verdict::Differs));
    assert_eq!(
        source(check(&qc.replace("BEGIN", &format!(".o{listed}\nBEGIN")), V)),
        proved("file")
    );

    let printed = check(&exported("basis=measured"), "").to_string();
    assert!(include_str!("../../docs/check.md").contains(&printed), "{printed}");
}

#[test]
fn gimli_in_another_order_differs_and_the_first_line_says_so() {
    for design in ["paper", "shallow"] {
        let unswapped = built(&format!("{V} design={design}"));
        let elided = without("swap", &exported(&format!("design={design} swaps")));
        let headless = without("//", &elided);
        for (qasm, flags) in
            [(&elided, ""), (&text(&unswapped, Format::Qasm2), "swaps"), (&headless, V)]
        {
            let finding = assert_differs(qasm, flags);
            assert!(
                matches!(finding.hint(), Some(Hint::OtherWires { outputs, .. }) if outputs == unswapped.labels())
            );
            assert_says(
                first_line(&finding),
                &["gates are right", "another order", "--against", "--find-wires"],
            );
            assert_eq!(first_line(&finding).contains("dirty"), design == "shallow");
        }
        for (qasm, flags) in [(&headless, V), (&elided, "")] {
            let found = assert_proved(qasm, &format!("{flags} find-wires"));
            let dirty = if design == "shallow" { "and 96 end dirty" } else { "and 0 end dirty" };
            assert_says(first_line(&found), &["were found", dirty]);
            assert_eq!(found.labels(), Some(unswapped.labels()));
        }
        assert!(against(&headless, "", &unswapped).is_proved());
        assert_differs(&headless, &format!("{V} find-wires swaps"));
    }
}

#[test]
fn a_stray_swap_at_either_end_differs_with_or_without_a_header() {
    for direction in ["", "swaps", "inverse", "inverse swaps"] {
        let (flags, ours) = (format!("{V} {direction}"), built(&format!("{V} {direction}")));
        let qasm = text(&ours, Format::Qasm2);
        for faulty in
            [qasm.clone() + "swap q[0],q[20];", qasm.replace("q[48];", "q[48]; swap q[0],q[1];")]
        {
            assert_differs(&faulty, "");
            assert_differs(&without("//", &faulty), &flags);
            assert_eq!(against(&without("//", &faulty), "", &ours).verdict(), Verdict::Differs);
        }
    }
}

#[test]
fn a_wire_that_nothing_calls_dirty_must_end_at_0() {
    for (flags, wire) in [("basis=measured swaps", 49), ("design=shallow inverse", 100)] {
        for gate in ["x ", "ccx q[0],q[1],", "h "] {
            let file = format!("{}{gate}q[{wire}];", exported(flags));
            assert_verdict(&file, "", Verdict::Differs, &format!("wire {wire} to 0"));
            assert_differs(&without("//", &file), &format!("{V} {flags}"));
        }
    }
    let garbage = exported("basis=measured") + "ccx q[0],q[1],q[49];";
    assert_eq!(assert_proved(&garbage, "find-wires").dirty(), Some(vec![49]));
}

#[test]
fn a_final_measurement_of_a_copy_is_never_equal() {
    let copied = exported("swaps")
        .replace("q[48];", "q[48]; qreg a[2]; creg c[2]; creg d[48]; cx q[0],a[0];");
    for (end, found) in [
        ("measure a -> c;", Verdict::Undecided),
        ("measure a[1] -> c[0]; measure q[0] -> c[1];", Verdict::Equal),
        ("measure a -> c; measure q -> d;", Verdict::Equal),
    ] {
        let file = copied.clone() + end;
        assert_differs(&file, "");
        assert_differs(&without("//", &file), V);
        assert_verdict(&file, "find-wires", found, "final measurements are left out");
    }
}

#[test]
fn a_flag_names_the_function_before_the_header_does() {
    for flags in ["rounds=24", "rounds=1", "start=4", "rotations=1,1", "inverse"] {
        assert_differs(&exported(""), flags);
    }
    assert_undecided(&exported(""), "word=3", "lists 48 input wires, but the function has 36");
    assert_differs(&exported("inverse swaps"), "inverse=false");
    assert_refused(try_check(&read(exported("")).unwrap(), "rounds=24 word=32"), "only 48 wires");
    assert_proved(&exported("start=9 design=shallow block=2"), V);

    // A toolkit keeps the metadata when it inverts a circuit.
    let header =
        String::from_iter(exported("").split_inclusive('\n').filter(|line| line.starts_with("//")));
    let turned = without("//", &exported("inverse")) + &header;
    assert_proved(&turned, "inverse");
    assert_verdict(&turned, "", Verdict::Differs, "fit with --inverse");
}

#[test]
fn against_takes_any_circuit_of_ours_and_its_export_where_that_names_the_function() {
    for (flags, names_function) in [
        ("word=4 design=compact basis=measured", true),
        ("word=4 design=shallow inverse", true),
        ("circuit=hash length=2", true),
        ("circuit=cipher length=1 ad-length=2", true),
        (
            "circuit=key-search length=3 ad-length=1 unknown-bits=7 unknown-from=9 compare-bits=5",
            false,
        ),
        ("circuit=state-search filter-bits=5 design=shallow phase", false),
        ("circuit=preimage length=1 compare-bits=3 oracle=plain", false),
    ] {
        let ours = built(&format!("rounds=2 {flags}"));
        let (export, headless) =
            (read(text(&ours, Format::Json)).unwrap(), without("//", &text(&ours, Format::Qasm2)));
        assert!(against(&headless, "", &ours).is_proved(), "{flags}");
        let faulty = format!("{headless} x q[{}];", ours.outputs()[0]);
        assert_eq!(against(&faulty, "", &ours).verdict(), Verdict::Differs, "{flags}");
        let data = if names_function { "" } else { flags };
        assert!(against(&headless, data, &export).is_proved(), "{flags}");
    }
    let file = read(exported("")).unwrap();
    for (other, why) in [
        (without("//", &exported("")), "no header"),
        (without("// labels", &exported("")), "`labels`"),
    ] {
        assert_refused(
            given(Task::Check, "", &file).against(read(other).unwrap()).check(&Silent),
            why,
        );
    }
}

fn whitened(basis: Basis) -> [Program; 2] {
    let mut builder = Builder::new(&variant(&format!("{V} design=compact")), basis).unwrap();
    let state = builder.input(48).unwrap();
    builder.xor_bits(&state[..3], &[true; 3]).unwrap();
    let state = builder.gimli(&state).unwrap();
    [builder.circuit(&state).unwrap(), builder.oracle(&state[..9], &[true; 9]).unwrap()]
}

#[test]
fn only_the_json_of_a_construction_names_its_function() {
    for ours in whitened(Basis::Toffoli) {
        for format in FORMATS {
            let file = text(&ours, format);
            if format == Format::Json {
                assert!(check(&file, "").is_proved());
            } else {
                assert_says(first_line(&assert_undecided(&file, "", "")), &["custom", "--against"]);
                assert_eq!(against(&file, "", &read(&file).unwrap()).verdict(), Verdict::Undecided);
            }
            assert!(against(&file, "", &read(text(&ours, Format::Json)).unwrap()).is_proved());
            assert!(against(&file, "", &ours).is_proved());
        }
        assert!(against(&without("// labels", &text(&ours, Format::Qasm2)), "", &ours).is_proved());
    }
}

#[test]
fn against_may_have_more_or_fewer_clean_wires() {
    let [toffoli, measured] =
        [Basis::Toffoli, Basis::Measured].map(|basis| whitened(basis)[0].clone());
    assert_eq!(measured.qubits(), toffoli.qubits() + 4);
    for (one, other) in [(&toffoli, &measured), (&measured, &toffoli)] {
        let headless = |program: &Program| without("//", &text(program, Format::Qasm2));
        assert!(against(&headless(one), "", other).is_proved());
        assert!(against(&headless(&undone(one)), "", &undone(other)).is_proved());
        assert!(against(&headless(&undone(one)), "inverse", other).is_proved());
    }
    let shallow = built(&format!("{V} design=shallow"));
    assert_says(
        against(&exported(""), "", &shallow),
        &["undecided", "needs more than this circuit's 48"],
    );
}

#[test]
fn a_hint_advises_only_what_can_be_asked() {
    let forward_gates =
        exported("inverse swaps").lines().take(16).collect::<Vec<_>>().join("\n") + "\n";
    let advice = assert_differs(
        &(forward_gates + &without("include", &without("OPENQASM", &bare(&format!("{V} swaps"))))),
        "",
    );
    assert!(
        advice.json()["hint"]
            .as_str()
            .is_some_and(|hint| hint.contains("forward") && !hint.contains("--"))
    );

    let mut builder = Builder::new(&variant(V), Basis::Toffoli).unwrap();
    let state = builder.input(48).unwrap();
    let state = builder.gimli(&state).unwrap();
    let oracle = builder.oracle(&state, &[true; 48]).unwrap();
    let empty = against(&format!("qreg q[{}];", oracle.qubits()), "", &oracle).to_string();
    assert!(
        empty.contains("an empty circuit would pass") && !empty.contains("--secret"),
        "{empty}"
    );

    let advised = assert_differs(&bare("rounds=7 word=4 swaps"), "rounds=2 start=9 word=4");
    assert_says(advised, &["--rounds 7 --start 7"]);
    assert_refused(try_check(&oracle, "find-wires outputs=0-48"), "give one of them");
}

#[test]
fn a_final_measurement_may_reuse_a_feedback_bit() {
    for end in [
        "measure q[0] -> m0[0];",
        "measure q[0] -> m0[0]; measure q[1] -> m0[0]; measure q[0] -> m1[0];",
    ] {
        assert_proved(&(exported("basis=measured") + end), "samples=64");
    }
    let tested = exported("basis=measured") + "measure q[0] -> m0[0]; if(m0==1) z q[49];";
    assert_differs(&tested, "");
}

/// The gates of V on registers of these sizes, which are then declared in the order of `declared`.
fn on_registers(flags: &str, sizes: &[usize], declared: &[usize]) -> String {
    let mut gates = gates_of(&format!("{V} {flags}"));
    let names = sizes
        .iter()
        .enumerate()
        .flat_map(|(register, &size)| (0..size).map(move |n| format!("r{register}[{n}]")));
    names.enumerate().for_each(|(wire, name)| gates = gates.replace(&format!("q[{wire}]"), &name));
    declared.iter().map(|&n| format!("qreg r{n}[{}];", sizes[n])).collect::<String>() + &gates
}

#[test]
fn inputs_on_other_registers_are_named() {
    for (flags, sizes, declared) in [
        ("design=shallow", &[48, 96][..], &[1, 0][..]),
        ("basis=measured", &[48, 4], &[1, 0]),
        ("", &[16, 16, 16], &[2, 0, 1]),
        ("basis=measured", &[16, 16, 16, 4], &[2, 3, 0, 1]),
        ("", &[4; 12], &[0, 1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9]),
    ] {
        let qasm = on_registers(flags, sizes, declared);
        let finding = check(&qasm, V).to_string();
        let (_, after) = finding.split_once("--find-wires --inputs ").expect(&finding);
        assert_proved(&qasm, &format!("{V} find-wires inputs={}", after.lines().next().unwrap()));
    }
}

#[test]
fn a_file_may_say_where_its_wires_are() {
    let qc = without("#", &text(&built(&format!("{V} design=shallow")), Format::Qc));
    let backwards: String = (0..144).rev().map(|wire| format!(" q{wire}")).collect();
    let finding =
        check(&format!(".v{backwards}\n{}", without(".v", &qc)), &format!("{V} find-wires"));
    assert!(finding.is_proved() && finding.inputs()[..2] == [143, 142]);

    // As if routed: wire 0 starts on a spare qubit, and wire 1 ends on the one that it left.
    let list = |first: &str, last: u16| {
        format!("{first} {} {last}", Vec::from_iter((2..48).map(|wire| wire.to_string())).join(" "))
    };
    let body = exported("swaps").replace("qreg q[48];", "qreg q[49]; swap q[48],q[0];");
    let routed =
        format!("// i {}\n// o {}\n{body} swap q[1],q[48];", list("48 1", 0), list("0 48", 1));
    assert!(check(&routed, "").is_proved() && check(&routed, "").labels().unwrap()[..2] == [0, 48]);
    assert_proved(&routed.replace("written by", ""), "rounds=2 word=4 swaps");
    assert_differs(&routed.replace("swap q[1],q[48];", ""), "");
}

#[test]
fn what_the_forward_circuit_leaves_proves_no_inverse() {
    for flags in ["", "swaps", "block=1", "basis=measured", "find-wires"] {
        assert_differs("qreg q[200];", &format!("{V} inverse design=shallow {flags}"));
    }
    let ours = exported("inverse design=shallow block=1");
    let idle = String::from_iter(
        ours.split_inclusive('\n')
            .take_while(|line| !line.starts_with("cx") && !line.starts_with("x")),
    );
    let clean = idle.lines().find_map(|line| line.strip_prefix("// clean wires after: ")).unwrap();
    let lazy = idle
        .replace(&format!("clean wires after: {clean}"), "clean wires after: none")
        .replace("dirty wires after: none", &format!("dirty wires after: {clean}"));
    assert_undecided(&lazy, "", "does not clear them all");
    assert_undecided(&ours, "rounds=1", "other dirty wires");
}

#[test]
fn the_other_bit_order_turns_each_word_at_both_ends() {
    let ours = built(&format!("{V} swaps"));
    // With words of four bits, that flips the two lowest bits of a wire's number.
    let gates = ours.ops().iter().map(|&op| statement(op, |wire| format!("q[{}]", wire ^ 3)));
    let turned = format!("qreg q[48]; {}", String::from_iter(gates));
    for more in ["", "outputs=0-47", "inputs=0-47", "find-wires"] {
        assert_proved(&turned, &format!("{V} msb-first {more}"));
    }
    assert_differs(&turned, V);
}
