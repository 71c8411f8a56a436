//! What the flags and the file say is part of the question.

use qgimli_synth::check::Hint;

use crate::support::assert_says;
use crate::*;

pub const V: &str = "rounds=2 word=4";

pub fn exported(flags: &str) -> String {
    qasm(&format!("{V} {flags}"))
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
            let finding = assert_differs(qasm, flags);
            assert_eq!(finding.hint(), Some(&Hint::OtherOutputs(labels.clone())));
            assert!(finding.example().is_some_and(|example| example.found != example.expected));
        }
        for (qasm, flags) in [(&headless, V), (&elided, "swaps=false")] {
            assert_eq!(assert_proved(qasm, flags).labels(), Some(&labels[..]));
        }
    }
    assert_differs(&(exported("") + "swap q[0],q[1];"), "");
    assert_differs(&without("swap", &exported("inverse swaps")), "");
}

#[test]
fn a_wire_that_is_claimed_clean_must_end_at_0() {
    for (flags, wire) in [("basis=measured", 49), ("design=shallow inverse", 100)] {
        for gate in ["x ", "ccx q[0],q[1],", "h "] {
            let file = format!("{}{gate}q[{wire}];", exported(flags));
            assert_verdict(&file, "", Verdict::Differs, &format!("wire {wire} to 0"));
        }
    }
    let unclaimed =
        check(&(without("//", &exported("basis=measured")) + "ccx q[0],q[1],q[49];"), V);
    assert!(unclaimed.is_proved() && unclaimed.dirty() == Some(&[49]));
}

#[test]
fn a_flag_beats_the_header_and_leaves_nothing_stale() {
    for flags in ["rounds=24", "rounds=1", "start=4", "word=3", "rotations=1,1", "inverse"] {
        assert_differs(&exported(""), flags);
    }
    assert_differs(&exported("inverse swaps"), "inverse=false");
    assert_refused(try_check(&read(exported("")).unwrap(), "rounds=24 word=32"), "only 48 wires");

    assert_proved(&exported("start=9 design=shallow block=2"), "rounds=2 word=4");
    let header = without("x", &without("c", &exported("start=9"))).replace("qreg q[48];", "");
    for flags in ["rounds=5 word=4", "rounds=12 word=6"] {
        assert_proved(
            &(header.clone() + &without("include", &without("OPENQASM", &bare(flags)))),
            flags,
        );
    }
}

#[test]
fn an_export_says_how_far_its_labels_are_proved() {
    let converted = |qasm: &str| {
        let remarks = Remarks::default();
        let program =
            request(Task::Export, "").with_circuit(read(qasm).unwrap()).export(&remarks).unwrap();
        (text(&program, Format::Qasm2), remarks.0.into_inner().unwrap())
    };
    assert_eq!(converted(&exported("swaps")), (exported("swaps"), String::new()));
    let (qasm, remarks) = converted(&without("swap", &exported("swaps")));
    assert!(qasm.contains("status: refuted") && remarks.contains("header is wrong"));
    assert_differs(&qasm, "");
    assert!(converted("qreg q[2];").0.contains("status: unclaimed"));
    let (hash, remarks) = converted(&crate::qasm("circuit=hash length=1 rounds=1"));
    assert!(hash.contains("not checked") && remarks.contains("not checked"));
    assert_eq!(converted(&hash).0, hash);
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
        let (_, after) = finding.split_once("--inputs ").expect(&finding);
        assert_proved(&qasm, &format!("{V} inputs={}", after.lines().next().unwrap()));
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
    assert_proved(&routed.replace("written by", ""), "rounds=2 word=4 swaps");
    assert_differs(&routed.replace("swap q[1],q[48];", ""), "");
}

pub fn assert_undecided(text: &str, flags: &str, why: &str) {
    assert_says(assert_verdict(text, flags, Verdict::Undecided, why), &["--ignore-claims"]);
}

#[test]
fn what_the_forward_circuit_leaves_proves_no_inverse() {
    for flags in ["", "swaps", "block=1", "basis=measured"] {
        assert_differs("qreg q[200];", &format!("{V} inverse design=shallow {flags}"));
    }
    let ours = exported("inverse design=shallow");
    let wider = ours.replace("dirty wires before: ", "dirty wires before: 150 ");
    assert_undecided(&wider.replace("144", "151"), "", "laid out");
}

#[test]
fn no_lost_line_or_key_hides_a_stray_swap() {
    let qasm = exported("basis=measured") + "swap q[0],q[1];";
    let json = text(&read(&qasm).unwrap(), Format::Json);
    for file in [qasm, json] {
        let lines = file.lines().filter(|line| line.starts_with("//") || line.starts_with("  \""));
        let keys = ["format", "\"qubits", "gates", "// labels"];
        for line in lines.filter(|line| !keys.iter().any(|key| line.contains(key))) {
            assert_differs(&without(line, &file), V);
        }
    }
}

#[test]
fn what_cannot_be_checked_is_named_and_can_be_dropped() {
    let (qasm, json) = (exported(""), text(&built(V), Format::Json));
    let qc = text(&built(V), Format::Qc);
    let with_i =
        |qc: &str, line: &str| without(".i", qc).replace("BEGIN", &format!("{line}\nBEGIN"));
    for (file, why) in [
        (qasm.replace("qubits: 48", "qubits: 49"), "names 49 qubits"),
        (qasm.replace("labels: 1 ", "labels: 2 "), "wire 2 twice"),
        (qasm.replace("labels: 1 ", "labels: "), "lists 47 outputs"),
        (qasm.replace("clean wires after: none", "clean wires after: 3"), "wire 3 twice"),
        (qasm.replace("clean wires after: none", "clean wires after: x"), "is no wire"),
        (qasm.replace("permutation", "shuffle"), "is unknown"),
        (qasm.replace("swaps = false", "swaps = true"), "not where swaps put them"),
        (qasm.clone() + "// dirty wires after: 5", "two different lines"),
        (qasm.clone() + "// layout after: 1 0", "its layout"),
        (json.replace("\"labels\": [1, 2,", "\"labels\": [2, 1,"), "labels are not its outputs"),
        (with_i(&without("#", &qc), ".i q0"), "lists 1 input wires"),
        (with_i(&qc, ".i q0"), ".i line"),
        (with_i(&without("#", &qc), ".o q0"), "lists 1 output wires"),
    ] {
        let flags = if why.contains("swaps") { "" } else { V };
        assert_undecided(&file, flags, why);
        let dropped = assert_proved(&file, &format!("{V} ignore-claims"));
        assert!(dropped.to_string().contains("caveat: not checked: all"), "{why}");
    }
    let unreadable = qasm.replace("rounds = 2", "rounds = 0");
    assert_refused(try_check(&read(&unreadable).unwrap(), ""), "variant cannot be read");
    assert_proved(&unreadable, V);
    assert_differs(&(unreadable + "swap q[0],q[1];"), V);
}

#[test]
fn a_proof_says_what_it_covers_and_where_that_came_from() {
    let sources = |file: &str, flags: &str| {
        let found = assert_proved(file, flags).json();
        assert_eq!(found["outputs"], found["labels"]);
        let parts =
            ["inputs", "outputs", "clean"].map(|part| found["sources"][part].as_str().unwrap());
        format!("{} {}", parts.join(" "), found["caveats"])
    };
    let (measured, inverse) =
        (exported("basis=measured"), without("//", &exported("inverse design=shallow")));
    let qc = without("#", &text(&built(&format!("{V} design=shallow")), Format::Qc));
    assert_eq!(sources(&measured, ""), "header header header []");
    assert_eq!(sources(&without("//", &measured), V), "default found found []");
    assert_eq!(sources(&qc, V), "file found found []");
    assert_eq!(
        sources(&inverse, &format!("{V} inverse design=shallow")),
        "design design design []"
    );
    assert_eq!(
        sources(&without("//", &exported("swaps")), &format!("{V} swaps inputs=0-47")),
        "flags flags found []"
    );
    let other = sources(&measured.replace("rounds = 2", "rounds = 1"), &format!("{V} start=2"));
    assert_says(other, &["another function"]);
    let elided = without("swap", &exported("swaps"));
    assert_says(sources(&elided, "swaps=false"), &["--swaps overrules"]);
    let shifted = exported("").replace("qreg q[48];", "qreg q[48]; swap q[0],q[1];");
    assert!(sources(&shifted, "inputs=1,0,2-47").contains("own list of inputs"));

    let printed = check(&measured, "").to_string();
    assert_says(
        &printed,
        &["input bit: 0-47\nclean wires before: 48-51\ndirty wires before: none\n"],
    );
    assert!(include_str!("../../docs/check.md").contains(&printed), "{printed}");
}

#[test]
fn a_conversion_keeps_the_order_of_inputs_and_outputs() {
    let real = ".variables a b c\n.inputs x y 0\n.outputs g y x\n.constants --0\n.garbage 1--\n.begin\n.end";
    for (file, inputs, outputs) in [
        (".v a b c\n.i b a\nBEGIN\nEND", &[1, 0][..], &[1, 0, 2][..]),
        (".v a b c\n.i b c\n.o c a\nBEGIN\nEND", &[1, 2], &[2, 0]),
        (".v a b\n.i b a\n.o a b\nBEGIN\nEND", &[1, 0], &[0, 1]),
        (real, &[0, 1], &[2, 1]),
        ("// i 1 0 2\n// o 2 0 1\nqreg q[3];", &[1, 0, 2], &[2, 0, 1]),
    ] {
        let program = read(file).unwrap();
        for format in FORMATS {
            let again = read(text(&program, format)).unwrap();
            assert_eq!((again.inputs(), again.outputs()), (inputs, outputs), "{format}: {file}");
        }
        // For tools that skip comments.
        let again = read(without("#", &text(&program, Format::Qc))).unwrap();
        assert_eq!(again.inputs(), inputs, "{file}");
        assert!(text(&program, Format::QSharp).contains("not checked"));
    }
}

#[test]
fn rounded_angles_are_added_up() {
    let before = |gates: &str| exported("").replace("qreg q[48];", &format!("qreg q[48]; {gates}"));
    for pair in [
        "rz(0.3000) a; rz(-0.3001) a;",
        "rz(0.7853) a; rz(-0.7854) a;",
        "rz(0.3927) a; rz(-0.3926) a;",
    ] {
        assert!(read(before(&format!("gate g a {{ {pair} }} pow(31416) @ g q[0];"))).is_err());
    }
    assert!(check(&before("pow(2.0001) @ x q[0];"), "").to_string().contains("by 3.1e-4"));
    let pairs = |count| before(&"rz(0.7853) q[0]; rz(-0.7854) q[0];".repeat(count));
    let few = check(&pairs(10), "");
    assert!(few.is_proved() && few.to_string().contains("moves them by 1.0e-3 in all"), "{few}");
    let many = pairs(31_416);
    for file in [text(&read(&many).unwrap(), Format::Json), many] {
        assert_eq!(check(&file, "").verdict(), Verdict::Undecided);
    }
}

#[test]
fn a_final_measurement_of_a_copy_earns_a_warning() {
    let copied = without("//", &exported("")) + "qreg a[2]; creg c[2]; cx q[0],a[0];";
    for (end, warns) in
        [("measure a -> c;", true), ("measure a[1] -> c[0]; measure q[0] -> c[1];", false)]
    {
        let finding =
            assert_verdict(&(copied.clone() + end), V, Verdict::Equal, "2 final measurements");
        assert_eq!(finding.to_string().contains("wire 48 reads no output"), warns, "{finding}");
    }
}
