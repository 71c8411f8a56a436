//! Anything else is an error with its line and its cause.

use qgimli_synth::Error;

use crate::read;

#[track_caller]
fn refuses(text: &str, expected_line: u64, cause: &str) {
    match read(text) {
        Err(Error::Text { line, problem, .. }) => {
            assert!(line == expected_line && problem.contains(cause), "line {line}: {problem}")
        }
        other => panic!("{text}: {:?}", other.map(|program| program.resources())),
    }
}

#[test]
fn in_openqasm() {
    for (statement, cause) in [
        ("rz(0.3) q[0];", "angle 0.3 is no multiple"),
        ("rz(0.785) q[0];", "no multiple"),
        ("rz(pi/4 + 1e-6) q[0];", "no multiple"),
        ("rz(0.0001) q[0];", "no multiple"),
        ("cp(pi/4) q[0],q[1];", "no multiple"),
        ("rz(1/0) q[0];", "angle inf"),
        ("rz(theta) q[0];", "found `theta`"),
        ("c3x q[0];", "`c3x` is no Clifford+T"),
        ("cx q[0];", "1 wires, but takes 0 and 2"),
        ("cx q[0],q[0];", "twice"),
        ("x q[3];", "index 3 is beyond"),
        ("x q[-1];", "whole number"),
        ("x r[0];", "`r` is not declared"),
        ("x c[0];", "not declared as qubits"),
        ("x q[0]", "found the end of the file"),
        ("measure q -> c;", "3 and 2 members"),
        ("if(c==1) x q[0];", "register of 2 bits"),
        ("if(c[0]) x q[0];", "no measurement has written"),
        ("measure q[0] -> c[0]; if(c[0]) reset q[0];", "only a gate"),
        ("ctrl @ x q[0],q[1];", "modifier"),
        ("for int i in [0:2] { x q[i]; }", "`for` is not read"),
        ("opaque g a;", "`opaque` is not read"),
        ("include \"other.inc\";", "no file is opened"),
        ("gate g a { g a; }", "`g` is no"),
        ("gate g a { x b; }", "`b` is no wire"),
        ("gate g a { } gate g a { }", "defined twice"),
        ("qreg q[1];", "declared twice"),
        ("/* x q[0];", "never closed"),
        ("x q[0];\0", "zero byte"),
    ] {
        refuses(
            &format!("OPENQASM 2.0;\r\nqreg q[3]; creg c[2];\r// three\n{statement}"),
            4,
            cause,
        );
    }
    refuses("OPENQASM 4.0;", 1, "version 2 or 3");
    refuses("\noperation Gimli() {}", 2, "expected OpenQASM, .qc or");
    refuses(" \n", 1, "empty");
}

#[test]
fn in_qc_and_json() {
    for (line, cause) in
        [("tof a b c d", "unknown"), ("H e", "not declared"), ("tof a a", "twice"), ("H a", "ends")]
    {
        refuses(&format!(".v a b c d\nBEGIN\n{line}"), 3, cause);
    }
    refuses(".v a\n.c 1\nBEGIN\nEND", 2, ".c with zeros");
    refuses(".v a\nBEGIN\nEND\nH a", 4, "follows END");

    let file = |version, gate| {
        format!(
            "{{\"format\": \"qgimli-circuit\", \"format_version\": {version},\n\"qubits\": 2, \"gates\": [\n{gate}]}}"
        )
    };
    for (gate, cause) in [
        (r#"{"gate": "rz", "wires": [0]}"#, "`rz` is unknown"),
        (r#"{"gate": "x", "wires": [2]}"#, "names wire 2"),
        (r#"{"gate": "x", "wires": [0], "power": 0.5}"#, "unknown field `power`"),
        (r#"{"gate": "measure", "wires": [0]}"#, "either `bit` or `out`"),
        (r#"{"gate": "measure", "wires": [0], "bit": 99999999999}"#, "limit"),
        (r#"{"gate": "x", "wires": [0]"#, "expected"),
    ] {
        refuses(&file(1, gate), 3, cause);
    }
    refuses(&file(2, ""), 1, "`format_version` is 2");
    refuses("{\"rows\": []}", 1, "no circuit");
}

/// Without its limit, each of these would exhaust the time, the memory or the stack.
#[test]
fn beyond_the_limits() {
    let tower = |base: &str, height: usize, calls: usize| {
        let level =
            |n: usize| format!("gate g{n} a {{ {} }}", format!("g{} a;", n - 1).repeat(calls));
        format!(
            "qreg q[1]; gate g0 a {{ {base} }} {} g{height} q;",
            (1..=height).map(level).collect::<String>()
        )
    };
    refuses(&tower("x a;", 50, 2), 1, "1125899906842624 operations, but the limit is 30000000");
    refuses(&tower("x a;", 60, 16), 1, "countless operations");
    refuses(&tower("", 50, 2), 1, "steps");
    refuses(&tower("x a;", 10_000, 1), 1, "nested deeper");
    for opening in ["(", "-", "2^", "sin("] {
        refuses(&format!("qreg q[1]; rz({}", opening.repeat(1_000_000)), 1, "nested deeper");
    }
    refuses("qreg a[65536]; qreg b[1];", 1, "65537 wires");
    refuses("qreg a[18446744073709551615];", 1, "limit is 65536");
    refuses("creg c[99999999999];", 1, "classical bits");
    refuses(&"[".repeat(1_000_000), 1, "");
    assert_eq!(read("qreg a[65536]; h a;").unwrap().resources().h, 65_536);
}
