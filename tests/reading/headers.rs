//! Whole, damaged and released headers, and what conversions make of them.

use qgimli_synth::Kind;

use crate::support::assert_says;
use crate::*;

fn with_line(qc: &str, line: &str) -> String {
    without(&line[..2], qc).replace("BEGIN", &format!("{line}\nBEGIN"))
}

#[test]
fn a_header_that_cannot_be_used_is_undecided_and_names_its_line_and_a_way_out() {
    let ours = built(V);
    let [qasm, json, qc] =
        [Format::Qasm2, Format::Json, Format::Qc].map(|format| text(&ours, format));
    let mut labels = Vec::from_iter(ours.labels().iter().map(|wire| format!(" q{wire}")));
    assert_proved(&with_line(&qc, &format!(".o{}", labels.concat())), "");
    labels.swap(0, 1);
    let lists = ["// labels", "// state", "// clean", "// dirty"];
    for (file, why) in [
        (without("// labels", &qasm), "lacks the line `labels`"),
        (lists.iter().fold(qasm.clone(), |qasm, list| without(list, &qasm)), "every other list"),
        (qasm.replace("// basis", "// damaged in the source: wirs\n// basis"), "`wirs` is unknown"),
        (without("// circuit", &qasm), "lacks the line `circuit`"),
        (without("// parameters", &qasm), "lacks the line `parameters`"),
        (without("// dirty wires before", &qasm), "lacks the line `dirty wires before`"),
        (without("  \"clean_after", &json), "lacks the key `clean_after`"),
        (qasm.replace(", constant = 0x8", ""), "`constant` is missing"),
        (qasm.replace("rounds = 2", "rounds = 0"), "`parameters` cannot be read"),
        (qasm.replace("qubits: 48", "qubits: 49"), "names 49 qubits"),
        (qasm.replace("labels: 1 ", "labels: 2 "), "wire 2 twice"),
        (qasm.replace("labels: 1 ", "labels: "), "wire 1 holds no bit"),
        (qasm.replace("clean wires after: none", "clean wires after: 3"), "wire 3 a second role"),
        (qasm.replace("clean wires after: none", "clean wires after: x"), "is no wire"),
        (qasm.replace("state wires after: 0", "state wires after: 1"), "neither clean nor dirty"),
        (qasm.replace("permutation", "shuffle"), "`shuffle` is unknown"),
        (qasm.replace("swaps = false", "swaps = true"), "not where swaps put"),
        (qasm.clone() + "// dirty wires after: 5", "stands twice"),
        (qasm.clone() + "// layout after: 1 0", "lacks the line `layout before`"),
        (
            json.replace("\"labels\": [1, 2,", "\"labels\": [2, 1,"),
            "`labels` is not its key `outputs`",
        ),
        (with_line(&qc, ".i q0"), ".i line"),
        (with_line(&qc, &format!(".o{}", labels.concat())), ".o line"),
        (with_line(&without("#", &qc), ".i q0"), "lists 1 input wires"),
        (with_line(&without("#", &qc), ".o q0"), "lists 1 output wires"),
    ] {
        assert_says(assert_undecided(&file, V, why), &["--ignore-claims"]);
        assert_proved(&file, &format!("{V} design=paper ignore-claims"));
        for format in FORMATS {
            let converted = text(&read(&file).unwrap(), format);
            for flags in [V, "rounds=1 word=4"] {
                assert_undecided(&converted, flags, "--ignore-claims");
            }
        }
    }
}

#[test]
fn a_conversion_states_what_its_source_did_and_no_more() {
    let converted = |file: &str, format| text(&read(file).unwrap(), format);
    let elided = without("swap ", &without("gate swap", &exported("swaps")));
    let oracle = qasm("circuit=key-search rounds=1 filter-bits=3");
    for file in [exported("swaps"), elided, qasm("circuit=hash length=1 rounds=1"), oracle] {
        assert_eq!(converted(&converted(&file, Format::Json), Format::Qasm2), file);
    }
    for format in [Format::Qasm2, Format::Qc, Format::Json, Format::QSharp] {
        let silent = converted("qreg q[2];", format).to_lowercase();
        assert!(
            ["labels", "clean", "status", "custom"].iter().all(|word| !silent.contains(word)),
            "{silent}"
        );
    }
}

#[test]
fn an_oracles_facts_come_from_keys_and_not_from_sentences() {
    let flags = "circuit=state-search rounds=2";
    for made in ["compare-bits=4 phase", "filter-bits=3 design=shallow"] {
        let file = qasm(&format!("{flags} {made}"));
        for reworded in [file.replace("flips if", "flips when"), without("// bit order", &file)] {
            assert_eq!(assert_proved(&reworded, flags).json(), check(&file, flags).json());
        }
    }
    let filter = qasm(&format!("{flags} filter-bits=3"));
    let bits = filter.lines().find(|line| line.starts_with("// filter bits")).unwrap();
    assert_verdict(
        &filter.replace(bits, "// filter bits: 5 9 70"),
        flags,
        Verdict::Differs,
        "the bits 5 9 70",
    );
    assert_undecided(&without(bits, &filter), flags, "`compared bits`");
}

#[test]
fn the_headers_of_earlier_releases_say_what_they_said() {
    let file = |name: &str| {
        std::fs::read_to_string(format!("{}/tests/released/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    let keys = |name: &str| text(&read(file(name)).unwrap(), Format::Qasm2);
    assert_says(
        keys("oracle.qasm"),
        &["unknown bits: 256\n", "compared bits: 8\n", "phase oracle: true"],
    );
    assert_says(keys("construction.json"), &["unknown bits: 32\n", "compared bits: 32\n"]);
    assert_undecided(&file("construction.json"), "", "--against");
    assert!(
        !keys("unclaimed.json").contains("labels") && !keys("unclaimed.json").contains("custom")
    );

    let swapped = exported("") + "swap q[0],q[1];";
    let with_status = |file: &str, status: &str| {
        file.replace("// qubits:", &format!("// status: {status} (…)\n// qubits:"))
    };
    for (status, source) in [
        ("unchecked", "header"),
        ("refuted", "header"),
        ("unclaimed", "default"),
        ("unusable", "default"),
    ] {
        assert_eq!(
            assert_differs(&with_status(&swapped, status), "").json()["sources"]["outputs"],
            source
        );
    }
    let external = without("// basis", &without("// parameters", &exported("")))
        .replace("permutation", "custom");
    assert_eq!(
        assert_proved(&with_status(&external, "unchecked"), V).json()["sources"]["outputs"],
        "file"
    );
    assert_eq!(read(with_status(&external, "unchecked")).unwrap().kind(), Kind::Custom);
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
        // For tools that skip comments, a line `.i` stays one.
        let again = read(without("#", &text(&program, Format::Qc))).unwrap();
        assert_eq!(again.inputs() == inputs, file.starts_with('.'), "{file}");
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
    assert_says(read(pairs(31_416)).unwrap_err(), &["0.2"]);
}
