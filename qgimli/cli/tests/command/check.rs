//! Circuits from files: `check`, and `stats`, `export` and `estimate` on a file.

use crate::support::assert_says;
use crate::{command, ends, feed, json, refuses, succeeds};

const VARIANT: &str = "--rounds 2 --word 6 --design compact --basis measured";

#[test]
fn only_equal_exits_with_0() {
    let qasm = succeeds(&format!("export {VARIANT}")).out;
    for (tail, verdict, status, method) in [
        ("", "equal", 0, "a proof for all inputs"),
        ("s q[0];", "differs", 1, "128 inputs"),
        ("// dirty wires after: 5", "undecided", 1, "--ignore-claims"),
    ] {
        for line in ["check", "check --prove"] {
            let outcome = feed(line, format!("{qasm}{tail}").as_bytes());
            assert!(outcome.status == status && outcome.out.starts_with(verdict), "{outcome:?}");
            assert!(outcome.out.contains(method), "{outcome:?}");
        }
    }
    let overruled = ends("check - --json --rounds 3", &qasm, 1, "").out;
    assert_says(overruled, &["\"differs\"", "\"proved\": false", "\"variant_from\": \"flags\""]);
    let inverse = succeeds(&format!("export {VARIANT} --inverse --start 40")).out;
    assert_eq!(feed("check --start 40", inverse.as_bytes()).status, 0);
}

#[test]
fn a_file_without_its_header_is_checked_against_the_original() {
    let folder = tempfile::tempdir().unwrap();
    let original = format!("'{}'", folder.path().join("original.qasm").display());
    succeeds(&format!("export {VARIANT} --swaps -o {original}"));
    let qasm = succeeds(&format!("export {VARIANT} --swaps")).out;
    let lines = || qasm.split_inclusive('\n').filter(|line| !line.starts_with("//"));
    let line = format!("check - --against {original}");
    assert_says(
        ends(&line, String::from_iter(lines()), 0, "").out,
        &["equal", "wires from: against"],
    );
    let unswapped = succeeds(&format!("export {VARIANT}")).out;
    assert_says(ends(&line, unswapped, 1, "").out, &["differs", "right in another order"]);
    ends(&format!("check {original} --against -"), String::from_iter(lines()), 2, "has no header");
}

#[test]
fn a_file_is_counted_converted_and_priced() {
    let folder = tempfile::tempdir().unwrap();
    let file = format!("'{}'", folder.path().join("named-wrongly.qc").display());
    succeeds(&format!("export {VARIANT} --format json -o {file}"));
    let stats = json(&format!("stats --json {file}"));
    assert_eq!(stats, json(&format!("stats --json {VARIANT}")));
    assert_eq!(
        succeeds(&format!("export {file} --format qasm3")).out,
        succeeds(&format!("export {VARIANT} --format qasm3")).out
    );

    // Without its header, nothing says that the file is no oracle.
    let qasm = succeeds(&format!("export {VARIANT}")).out;
    let bare = String::from_iter(qasm.split_inclusive('\n').filter(|line| !line.starts_with("//")));
    let bare_path = folder.path().join("bare.qasm");
    std::fs::write(&bare_path, bare).unwrap();
    let figures = format!(
        "--oracle-depth {} --oracle-width {} --oracle-gates {}",
        stats["depth"], stats["qubits"], stats["gates"]
    );
    let [from_file, from_figures] = [format!("--oracle-file '{}'", bare_path.display()), figures]
        .map(|oracle| json(&format!("estimate --key-bits 64 --maxdepth 2^30 --json {oracle}")));
    assert!(["log2_gates", "log2_width"].iter().all(|key| from_file[key] == from_figures[key]));

    for (line, message) in [
        ("stats FILE --basis folded", "must be textbook for a circuit from a file"),
        ("export FILE --format qc", "cannot express"),
        ("estimate --oracle-file FILE", "no oracle"),
        ("estimate --oracle-file BARE", "needs --key-bits"),
        ("estimate --oracle-file BARE --key-bits 8 --oracle-depth 3", "other figures itself"),
        ("check FILE --outputs 0-9", "--outputs names 10 wires"),
        ("check - --against -", "only one of the two"),
        ("check FILE --inputs 0-9", "names 10 wires, but a state has 72 bits"),
        ("check FILE --inputs 1-71,1", "wire 1 twice"),
        ("check FILE --inputs 100-171", "has 78 wires"),
    ] {
        refuses(
            &line.replace("FILE", &file).replace("BARE", &format!("'{}'", bare_path.display())),
            message,
        );
    }
}

#[test]
fn bad_files_are_named() {
    ends("stats -", "qreg q[1];\nrz(1) q;", 2, "standard input, line 2: the angle 1.0");
    ends(
        "check",
        "qreg q[9];",
        2,
        "--word is 32, so a state has 384 bits, but the circuit has only 9 wires",
    );
    let oracle = succeeds("export --circuit preimage --length 1 --rounds 1").out;
    ends("check", oracle, 2, "give --circuit and the data");
    ends("check missing.qasm", "", 1, "cannot read missing.qasm");
    ends("stats .", "", 1, "directory");
}

#[test]
fn a_file_can_be_lowered_to_the_textbook_basis() {
    let run = |line: &str, text: &str| ends(line, text, 0, "").out;
    let figures = |line: &str, text: &str| -> serde_json::Value {
        serde_json::from_str(&run(&format!("{line} --json"), text)).unwrap()
    };
    let file = "qreg q[4]; ccx q[0],q[1],q[2]; t q[3]; ccz q[1],q[2],q[3];";
    let stats = figures("stats - --basis textbook", file);
    assert!(stats["t"] == 15 && stats["ccx"] == 0);
    let priced = figures("estimate --oracle-file - --key-bits 4", file);
    assert_eq!(priced["oracle_gates"], stats["gates"]);

    let gimli = succeeds("export --rounds 2 --word 4").out;
    let lowered = run("export - --basis textbook", &gimli);
    assert!(!lowered.contains("ccx") && run("check - --prove", &lowered).contains("proved"));
}

#[test]
fn what_is_given_and_not_used_earns_a_note() {
    let qasm = succeeds("export --rounds 1 --word 4").out;
    for task in ["export", "stats"] {
        ends(
            &format!("{task} --rounds 1 --word 4"),
            "qreg q[1];",
            0,
            "standard input was not read",
        );
        assert!(!succeeds(&format!("{task} --rounds 1")).err.contains("standard input"));
        let converted = feed(&format!("{task} -"), qasm.as_bytes()).err;
        assert!(
            !converted.contains("standard input") && !converted.contains("--swaps"),
            "{converted}"
        );
    }
    ends("stats --rounds 1 --columns gates --json", "", 0, "--columns does not apply to JSON");
    ends("draw --piece tk --rounds 3", "", 0, "--rounds does not show");
    ends("draw --piece sp-box --word 3 --constant 1", "", 0, "--constant does not show");
}

#[test]
fn a_circuit_on_standard_input_is_never_passed_over() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    let run = |line: &str, text: &str| {
        std::fs::write(&path, text).unwrap();
        command(line).stdin(std::fs::File::open(&path).unwrap()).output().unwrap()
    };
    let tasks = ["stats", "export", "verify --prove", "estimate --design compact --maxdepth none"];
    for line in tasks.map(|task| format!("{task} --rounds 1")) {
        for format in ["qasm2", "qasm3", "qc", "json"] {
            let circuit = succeeds(&format!("export --rounds 1 --word 4 --format {format}")).out;
            let output = run(&line, &circuit);
            assert!(output.status.code() == Some(2) && output.stdout.is_empty(), "{line} {format}");
            assert_says(String::from_utf8_lossy(&output.stderr), &[" -"]);
        }
        // As in a shell's loop over the lines of a file.
        assert!(run(&line, "compact\nshallow\n").status.success(), "{line}");
        ends(&line, "qreg q[1];", 0, "standard input was not read");
    }
}
