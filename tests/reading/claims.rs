//! What the flags and the file say is part of the question.

use qgimli_synth::Format;
use qgimli_synth::check::{Hint, Verdict};
use qgimli_synth::request::Task;

use crate::check::{bare, check};
use crate::{Remarks, built, read, request, text};

const V: &str = "rounds=2 word=4";

fn exported(flags: &str) -> String {
    text(&built(&format!("{V} {flags}")), Format::Qasm2)
}

fn without(start: &str, text: &str) -> String {
    text.split_inclusive('\n').filter(|line| !line.starts_with(start)).collect()
}

#[test]
fn gimli_on_other_wires_than_claimed_differs_and_they_are_given() {
    for design in ["paper", "shallow"] {
        let labels = built(&format!("{V} design={design}")).labels().to_vec();
        let elided = without("swap", &exported(&format!("design={design} swaps")));
        let headless = without("//", &elided);
        let unswapped = exported(&format!("design={design}"));
        for (qasm, flags) in [
            (&elided, ""),
            (&elided, "swaps"),
            (&unswapped, "swaps"),
            (&headless, "rounds=2 word=4 swaps"),
        ] {
            let finding = check(qasm, flags);
            assert_eq!(
                (finding.verdict(), finding.hint()),
                (Verdict::Differs, Some(&Hint::OtherOutputs(labels.clone())))
            );
            assert!(finding.example().is_some_and(|example| example.found != example.expected));
        }
        for (qasm, flags) in [(&headless, V), (&elided, "swaps=false")] {
            assert!(check(qasm, flags).is_proved() && check(qasm, flags).labels() == Some(&labels));
        }
    }
    assert_eq!(check(&(exported("") + "swap q[0],q[1];"), "").verdict(), Verdict::Differs);
    assert_eq!(check(&without("swap", &exported("inverse swaps")), "").verdict(), Verdict::Differs);
}

#[test]
fn a_wire_that_is_claimed_clean_must_end_at_0() {
    for (flags, wire) in [("basis=measured", 49), ("design=shallow inverse", 100)] {
        for fault in
            [format!("x q[{wire}];"), format!("ccx q[0],q[1],q[{wire}];"), format!("h q[{wire}];")]
        {
            let finding = check(&(exported(flags) + &fault), "");
            assert!(
                finding.verdict() == Verdict::Differs
                    && finding.to_string().contains(&format!("wire {wire} to 0")),
                "{finding}"
            );
        }
    }
    let unclaimed =
        check(&(without("//", &exported("basis=measured")) + "ccx q[0],q[1],q[49];"), V);
    assert!(unclaimed.is_proved() && unclaimed.dirty() == Some(&[49]));
}

#[test]
fn a_flag_beats_the_header_and_leaves_nothing_stale() {
    for flags in ["rounds=24", "rounds=1", "start=4", "word=3", "rotations=1,1", "inverse"] {
        assert_eq!(check(&exported(""), flags).verdict(), Verdict::Differs, "{flags}");
    }
    assert_eq!(check(&exported("inverse swaps"), "inverse=false").verdict(), Verdict::Differs);
    let asked = request(Task::Check, "rounds=24 word=32").with_circuit(read(exported("")).unwrap());
    assert!(asked.check(&Remarks::default()).unwrap_err().to_string().contains("only 48 wires"));

    assert!(check(&exported("start=9 design=shallow block=2"), "rounds=2 word=4").is_proved());
    let header = without("x", &without("c", &exported("start=9"))).replace("qreg q[48];", "");
    for flags in ["rounds=5 word=4", "rounds=12 word=6"] {
        assert!(
            check(&(header.clone() + &bare(flags)[2..].join("\n")), flags).is_proved(),
            "{flags}"
        );
    }
}

#[test]
fn an_export_passes_on_only_what_is_proved() {
    let converted = |qasm: &str| {
        let remarks = Remarks::default();
        let program =
            request(Task::Export, "").with_circuit(read(qasm).unwrap()).export(&remarks).unwrap();
        (text(&program, Format::Qasm2), remarks.0.into_inner().unwrap())
    };
    assert_eq!(converted(&exported("swaps")), (exported("swaps"), String::new()));
    let (qasm, remarks) = converted(&without("swap", &exported("swaps")));
    assert!(
        qasm.contains("circuit: custom")
            && !qasm.contains("swaps")
            && remarks.contains("header is wrong")
    );
    let (hash, remarks) = converted(&text(&built("circuit=hash length=1 rounds=1"), Format::Qasm2));
    assert!(
        hash.contains("not checked")
            && remarks.contains("not checked")
            && converted(&hash).0 == hash
    );
}

#[test]
fn a_final_measurement_may_reuse_a_feedback_bit() {
    for end in [
        "measure q[0] -> m0[0];",
        "measure q[0] -> m0[0]; measure q[1] -> m0[0]; measure q[0] -> m1[0];",
    ] {
        assert!(check(&(exported("basis=measured") + end), "samples=64").is_proved());
    }
    let tested = exported("basis=measured") + "measure q[0] -> m0[0]; if(m0==1) z q[49];";
    assert_eq!(check(&tested, "").verdict(), Verdict::Differs);
}

/// The gates of V on registers of these sizes, which are then declared in the order of `declared`.
fn on_registers(flags: &str, sizes: &[usize], declared: &[usize]) -> String {
    let mut gates = bare(&format!("{V} {flags}"))[3..].join("\n");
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
        let (_, after) = finding.split_once("--inputs ").expect(&finding);
        assert!(check(&qasm, &format!("{V} inputs={}", after.lines().next().unwrap())).is_proved());
    }
}

#[test]
fn a_file_may_say_where_its_wires_are() {
    let qc = without("#", &text(&built(&format!("{V} design=shallow")), Format::Qc));
    let backwards: String = (0..144).rev().map(|wire| format!(" q{wire}")).collect();
    let finding = check(&format!(".v{backwards}\n{}", without(".v", &qc)), V);
    assert!(finding.is_proved() && finding.inputs()[..2] == [143, 142]);

    // As if routed: wire 0 starts on a spare qubit, and wire 1 ends on the one that it left.
    let list = |first: &str, last: u16| {
        format!("{first} {} {last}", Vec::from_iter((2..48).map(|wire| wire.to_string())).join(" "))
    };
    let body = exported("swaps").replace("qreg q[48];", "qreg q[49]; swap q[48],q[0];");
    let routed =
        format!("// i {}\n// o {}\n{body} swap q[1],q[48];", list("48 1", 0), list("0 48", 1));
    assert!(check(&routed, "").is_proved() && check(&routed, "").labels().unwrap()[..2] == [0, 48]);
    assert!(check(&routed.replace("written by", ""), "rounds=2 word=4 swaps").is_proved());
    assert_eq!(check(&routed.replace("swap q[1],q[48];", ""), "").verdict(), Verdict::Differs);
}
