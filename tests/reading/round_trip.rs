//! What is written reads back, also as people save it.

use qgimli_synth::{Basis, End};

use crate::support::{assert_says, fnv1a, utf16};
use crate::*;

fn assert_reads_back(program: &Program) {
    let json = text(program, Format::Json);
    for format in FORMATS {
        let mut written = String::new();
        if program.export(format, &mut written).is_err() {
            assert!(format == Format::Qc && program.resources().measure > 0);
            continue;
        }
        let remarks = Remarks::default();
        let again = Program::read(written.as_bytes(), &remarks).unwrap();
        assert!(again.ops() == program.ops(), "{format}");
        assert_eq!(again.roles(End::Output), program.roles(End::Output));
        assert!(text(&again, Format::Json) == json, "{format}");
        assert_eq!(remarks.0.into_inner().unwrap(), "");
    }
}

#[test]
fn every_export_reads_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let (bytes, digest) = ("5a".repeat(20), "a5".repeat(32));
    for _ in 0..120 {
        let circuit = match random.u8(..9) {
            0 => "circuit=hash length=2".to_owned(),
            1 => "circuit=cipher length=1 ad-length=1".to_owned(),
            2 => format!("circuit=preimage length=3 digest={digest} phase={}", random.bool()),
            3 => format!(
                "circuit=state-search plaintext={bytes} ciphertext={bytes}{} filter-bits=3",
                &digest[..32]
            ),
            4 => format!("circuit=grover length=1 digest={digest} iterations=1 compare-bits=9"),
            _ => format!(
                "word={} inverse={} swaps={}",
                random.u8(2..20),
                random.bool(),
                random.bool()
            ),
        };
        let design = DESIGNS[random.usize(..5)];
        let (rounds, basis) = (random.u8(1..3), Basis::ALL[random.usize(..4)]);
        assert_reads_back(&built(&format!(
            "{circuit} rounds={rounds} start=4 design={design} basis={basis}"
        )));
    }
}

#[test]
fn the_files_of_the_release_keep_every_line() {
    for file in released() {
        let (old, program) = (String::from_utf8(file.clone()).unwrap(), read(file).unwrap());
        // The release wrote S where `.qc` now has P, and lists of wires that nobody had claimed.
        let mut dropped = vec!["written by"];
        if old.contains("unclaimed") {
            dropped.extend(["status", "note", "custom", "labels", "puts", "_before", "_after"]);
        }
        if old.contains("// inputs") {
            dropped.push("state wires before");
        }
        // Our own keys have been added, and the layout stands among them.
        let added = ["unknown", "compared", "phase", "\"circuit\": null"];
        let lines = |text: &str| {
            let is_new =
                |line: &&str| added.iter().any(|key| line.contains(key) && !line.contains("order"));
            let kept = text
                .lines()
                .filter(|line| !dropped.iter().any(|key| line.contains(key)) && !is_new(line));
            let mut lines = Vec::from_iter(
                kept.map(|line| line.replacen('S', "P", usize::from(line.starts_with('S')))),
            );
            lines.sort_by_key(|line| line.contains("layout"));
            lines
        };
        let fits = |&format: &Format| {
            let mut new = String::new();
            program.export(format, &mut new).is_ok() && lines(&new) == lines(&old)
        };
        assert!(FORMATS.iter().any(fits), "{}", &old[..200]);
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    for file in released() {
        let plain = String::from_utf8(file).unwrap();
        let mut saved = vec![
            format!("\u{feff}\n\n{plain}\x1a").into_bytes(),
            plain.replace('\n', "\r\n").into_bytes(),
            plain.replace('\n', "\r").into_bytes(),
            plain.replace('\n', " \t\n\n").into_bytes(),
            utf16(&format!("\u{feff}{plain}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{plain}"), u16::to_be_bytes),
        ];
        let unmarked = read(utf16(&plain, u16::to_le_bytes)).unwrap_err();
        assert_says(unmarked, &["UTF-16 without a byte-order mark"]);
        if !plain.starts_with('{') {
            let mark = if plain.starts_with('#') { "#" } else { "//" };
            saved.push([mark.as_bytes(), b" K\xf6lbl \x83\x4d\n", plain.as_bytes()].concat());
        }
        let expected = text(&read(&plain).unwrap(), Format::Json);
        assert!(saved.iter().all(|data| text(&read(data).unwrap(), Format::Json) == expected));
    }
}

#[test]
fn files_are_read_as_toolkits_write_them() {
    use Op::*;
    let unless = X(0).when(0, false).unwrap();
    for (source, expected) in [
        (
            "qreg x[2]; qreg y[2]; cx x, y; cz x[0], y;",
            vec![Cx(0, 2), Cx(1, 3), Cz(0, 2), Cz(0, 3)],
        ),
        (
            "qubit a; rz(-π/4) a; p(0.785398) a; u1(1.5708) a; u3(0.5*pi,0,1.0*pi) a;",
            vec![Tdg(0), T(0), S(0), H(0)],
        ),
        (
            "qubit a; rz(2**2*pi/4) a; rz(-(pi - pi/2)) a; rz(7.853982e-1) a; rz(0) a; id a;",
            vec![Z(0), Sdg(0), T(0)],
        ),
        (
            "gate g(v) a,b { rz(v/2) b; /* a */ barrier a; CX a,b; } qreg q[2]; g(pi) q[1],q[0];",
            vec![S(0), Cx(1, 0)],
        ),
        (
            "gate ccz a,b,c { h a; ccx b,c,a; h a; } qreg q[3]; ccz q[0],q[1],q[2];",
            vec![Ccz(0, 1, 2)],
        ),
        // A familiar name is not trusted.
        (
            "gate swap a,b { cx a,b; } gate t a { tdg a; } qreg q[2]; swap q[0],q[1]; t q[0];",
            vec![Cx(0, 1), Tdg(0)],
        ),
        ("OPENQASM 3; cx $2, $0;", vec![Cx(2, 0)]),
        (
            "bit[2] x; qubit[2] q; x = measure q; if (!x[1]) { x q[0]; }",
            vec![Readout { wire: 0, bit: 0 }, Measure { wire: 1, bit: 0 }, unless],
        ),
        (
            ".v a,b c\n.i a\nBEGIN\nTof a b c # one\nZd c b a\nS* a\nX a b\nEND",
            vec![Ccx(0, 1, 2), Ccz(2, 1, 0), Sdg(0), Cx(0, 1)],
        ),
    ] {
        let program = read(source).unwrap();
        assert_eq!(program.ops(), expected, "{source}");
        assert_reads_back(&program);
    }
}

#[test]
fn nothing_is_skipped_in_silence() {
    let remarks = remarks_on("qreg q[2]; barrier q; id q; rz(0) q[0]; sx q[0];");
    assert_says(remarks, &["not counted: 1 barrier, 2 id, 1 rz", "for: 1 sx"]);

    let ours = qasm("rounds=1 word=2");
    for (old, new) in [
        ("qubits: 24", "qubits: 25"),
        ("labels: ", "labels: 0 "),
        ("order: ", "order: \"}"),
        ("rounds = 1", "rounds = 0"),
    ] {
        let edited = ours.replace(old, new);
        assert_eq!(
            remarks_on(&edited).contains("header cannot be used"),
            old != "order: ",
            "{new}"
        );
        assert!(read(text(&read(edited).unwrap(), Format::Json)).is_ok());
    }
}

#[test]
fn result_bits_keep_their_numbers_also_when_they_are_tested() {
    let source = "qubit[3] q; bit[2] a; bit[4] b; b[2] = measure q[0]; a[1] = measure q[1];
        if (a[1] && b[2]) x q[2]; b[3] = measure q[2]; b[0] = measure q[0];";
    let first = read(source).unwrap();
    let readouts = |program: &Program| {
        Vec::from_iter(program.ops().iter().copied().filter(|op| matches!(op, Op::Readout { .. })))
    };
    assert_eq!(
        readouts(&first),
        [Op::Readout { wire: 2, bit: 5 }, Op::Readout { wire: 0, bit: 2 }]
    );
    assert_eq!(first.tested_results(), [1, 4]);
    for format in [Format::Qasm2, Format::Qasm3, Format::Json] {
        let again = read(text(&first, format)).unwrap();
        assert!(
            again.ops() == first.ops() && again.tested_results().starts_with(&[1, 4]),
            "{format}"
        );
    }
    let qsharp = text(&first, Format::QSharp);
    assert_says(qsharp, &["let out4 = m1;", "[out0, out1, out2, out3, out4, out5]"]);
}

/// The hashes are those of the gates that version 0.1.2 exported, in each basis.
#[test]
fn the_modes_and_oracles_of_the_paper_never_change() {
    let frozen: [(&str, [u64; 4]); 8] = [
        (
            "circuit=hash length=17",
            [0xcd07c233cca1bad2, 0x5eeff9a2933e3f7b, 0x7c4fea2c5f39f22c, 0x87db9102e0b5132f],
        ),
        (
            "circuit=cipher length=17 ad-length=3",
            [0xa83597a193159069, 0x6cbeaa58381bb4b9, 0x59475ad73fa1e043, 0xbe83d7cdd7824c74],
        ),
        (
            "circuit=key-search compare-bits=276",
            [0x9cd05a42aa2b8498, 0x34ffd3bba03b83d4, 0x3902ab95d90328b5, 0x64171beb25a0a0bd],
        ),
        (
            "circuit=state-search phase=true compare-bits=140",
            [0x94401cb3f87d63d7, 0x5cdac400d80b98f9, 0x449e85e24bf37a0b, 0xd54e9d8f01367a33],
        ),
        (
            "circuit=state-search filter-bits=9",
            [0x56fa08bef1e20042, 0x4260930141d70d1e, 0xa6ef1716735eddbc, 0xc9a12e6be5afd72d],
        ),
        (
            "circuit=preimage length=33 unknown-bits=140 unknown-from=124",
            [0xda3ba17ef0f0cc30, 0xb5d54a67866e7796, 0xefb434ca1f25bbc6, 0xb034a37f0608839b],
        ),
        (
            "circuit=preimage length=20 oracle=plain",
            [0xc40281781cba777, 0xc7c18c01d8997329, 0x55de086f46e036dd, 0x1afa169d08df3e3f],
        ),
        (
            "circuit=grover length=1 digest=DIGEST filter-bits=4 inner-bits=5 iterations=1",
            [0x316a43cbddba9007, 0xa20514c5eb66da28, 0x843dce7569ea11c2, 0x8376ae20ddebd3f9],
        ),
    ];
    for (subject, hashes) in frozen {
        for (basis, expected) in Basis::ALL.iter().zip(hashes) {
            let flags = format!("{subject} basis={basis} rounds=2 start=4")
                .replace("DIGEST", &"5a".repeat(32));
            assert_eq!(fnv1a(bare(&flags).lines().flat_map(str::bytes)), expected, "{flags}");
        }
    }
}
