//! `qgimli export`. Real toolkits read the formats in `tests/toolkits`.

use std::fs;

use qgimli::{Circuit, Format, GIMLI, Gate, Op, Word, gimli_circuit};
use serde_json::{Value, json};

use crate::support::assert_says;
use crate::{ends, json, refuses, succeeds};

fn matches_the_command<W: Word>(circuit: Circuit<W>, flags: &str) {
    let entry = |&gate: &Gate| json!({"gate": Op::from(gate).name(), "wires": Vec::from_iter(gate.wires())});
    let gates = json(&format!("export --format json {flags}"))["gates"].take();
    assert!(gates == Value::from_iter(circuit.gates().iter().map(entry)));

    for &format in Format::ALL {
        let (mut toffoli, mut textbook) = (String::new(), String::new());
        circuit.export(format, &mut toffoli).unwrap();
        circuit.export_textbook(format, &mut textbook).unwrap();
        for (basis, text) in [("toffoli", toffoli), ("textbook", textbook)] {
            let line = format!("export --format {format} --basis {basis} {flags}");
            assert!(text == succeeds(&line).out, "{line}");
        }
    }
}

#[test]
fn the_macro_and_the_command_give_the_same_gates_and_the_same_text() {
    matches_the_command(GIMLI, "");
    matches_the_command(
        gimli_circuit!(
            rounds = 3,
            start = 9,
            word = 7,
            rotations = (1, 6),
            constant = 0x55,
            design = compact,
            swaps = true
        ),
        "--rounds 3 --start 9 --word 7 --rotations 1,6 --constant 0x55 --design compact --swaps",
    );
    matches_the_command(
        gimli_circuit!(rounds = 2, word = 8, design = shallow),
        "--rounds 2 --word 8 --design shallow",
    );
    matches_the_command(
        gimli_circuit!(rounds = 2, word = 8, design = shallow, block = 3, inverse = true),
        "--rounds 2 --word 8 --design shallow --block 3 --inverse",
    );
}

#[test]
fn labels_that_are_not_the_identity_earn_a_remark() {
    assert!(succeeds("export --rounds 1").err.contains("--swaps"));
    assert!(succeeds("export --rounds 1 --inverse").err.contains("input bit n"));
    assert_eq!(succeeds("export --rounds 1 --swaps").err, "");
}

#[test]
fn the_header_says_what_each_wire_holds() {
    let text = succeeds("export --rounds 1 --word 2 --design shallow --swaps").out;
    assert_says(&text, &["rounds = 1, start = 1, word = 2", "least significant", "labels: 0 1 2"]);
    assert_says(&text, &["clean wires before: 24-47", "dirty wires after: 24-47"]);
    let export = json("export --format json --rounds 1 --word 2 --design shallow --swaps");
    assert_eq!(
        (&export["format_version"], &export["dirty_after"]),
        (&1.into(), &(24..48).collect())
    );
}

#[test]
fn no_comment_looks_like_a_wire_permutation_to_mqt() {
    let search = format!("--length 1 --digest {} --secret 00 --unknown-bits 2", "00".repeat(32));
    for circuit in
        ["permutation", "hash --length 1", "cipher --length 1", &format!("grover {search}")]
    {
        let text = succeeds(&format!("export --rounds 1 --circuit {circuit}")).out;
        for comment in text.lines().filter(|line| line.starts_with("//")) {
            let is_list = |start: &[u8]| matches!(start, [b'i' | b'o', b' ', b'0'..=b'9']);
            assert!(!comment.as_bytes().windows(3).any(is_list), "{comment}");
        }
    }
}

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.txt");
    let to_file = format!("-o '{}'", file.display());
    succeeds(&format!("export --rounds 1 {to_file}"));
    let first = fs::read_to_string(&file).unwrap();
    assert_eq!(first, succeeds("export --rounds 1").out);

    refuses(
        &format!("export --rounds 1 --basis measured --format qc {to_file}"),
        "cannot express the measurements",
    );
    assert_eq!(fs::read_to_string(&file).unwrap(), first);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

    let missing = format!("export -o '{}/missing/out.qasm'", folder.path().display());
    ends(&missing, "", 1, "missing/out.qasm: its folder");
}

#[test]
fn a_files_name_picks_its_format_in_any_case() {
    let folder = tempfile::tempdir().unwrap();
    let others = [("qs", Format::QSharp), ("qasm", Format::Qasm2), ("txt", Format::Qasm2)];
    for (end, format) in Format::ALL.iter().map(|&format| (format.name(), format)).chain(others) {
        let expected = succeeds(&format!("export --rounds 1 --word 2 --format {format}")).out;
        for end in [end.to_owned(), end.to_uppercase()] {
            let path = folder.path().join("a").with_extension(&end);
            succeeds(&format!("export --rounds 1 --word 2 -o '{}'", path.display()));
            assert!(fs::read_to_string(path).unwrap() == expected, "{end}");
        }
    }
}

#[test]
fn qc_has_only_gates_that_t_par_knows() {
    let flags = "--word 8 --design shallow --basis folded --format qc";
    let text = ["2 --inverse --swaps", "4"]
        .map(|rounds| succeeds(&format!("export {flags} --rounds {rounds}")).out)
        .concat();
    let gates = text.lines().filter(|line| !line.starts_with(['#', '.']));
    let names: std::collections::BTreeSet<_> =
        gates.filter_map(|line| Some(line.split_once(' ')?.0)).collect();
    assert_eq!(Vec::from_iter(names), ["H", "P", "P*", "T", "T*", "X", "tof"]);
}
