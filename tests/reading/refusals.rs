//! Anything else is an error with its line and its cause.

use crate::*;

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
        ("cp(pi/4) q[0],q[1];", "`cp(pi/4)` is not Clifford+T"),
        ("gate g(v) a { rz(v/2) a; } g(pi/4) q[0];", "`g(pi/4)` is not recognised"),
        ("ctrl @ t q[0],q[1];", "`ctrl @ t` is not Clifford+T"),
        ("pow(0.25) @ s q[0];", "is not Clifford+T"),
        ("ctrl @ U(pi,0,pi) q[0],q[1];", "one phase in OpenQASM 3 and another in Qiskit"),
        ("gate g a { h a; t a; } pow(0.5) @ g q[0];", "no whole number"),
        ("maybe @ x q[0];", "the modifier `maybe` is none of"),
        ("rz(1/0) q[0];", "`rz(1/0)` is not"),
        ("rz(theta) q[0];", "found `theta`"),
        ("mcx q[0];", "`mcx` is no Clifford+T"),
        ("c3x q[0];", "1 wires, but takes 0 and 4"),
        ("cx q[0];", "1 wires, but takes 0 and 2"),
        ("cx q[0],q[0];", "twice"),
        ("x q[3];", "index 3 is beyond"),
        ("x q[-1];", "whole number"),
        ("x r[0];", "`r` is not declared"),
        ("x c[0];", "not declared as qubits"),
        ("x q[0]", "found the end of the file"),
        ("measure q -> c;", "3 and 2 members"),
        ("if(c[0] || c[1]) x q[0];", "found `||`"),
        ("if(int[2](c) == 3) x q[0];", "else write `uint`"),
        ("if(int[2](c) < 1) x q[0];", "else write `uint`"),
        ("if(c == -1) x q[0];", "only `int` is signed"),
        ("if(uint[3](c) == 1) x q[0];", "takes 3 bits here, but is given 2"),
        ("if(!c == 1) x q[0];", "needs brackets"),
        ("if(1 c) x q[0];", "expected a name"),
        ("measure q[0] -> c[0]; if(c[0]) measure q[1] -> c[1];", "`measure` has a condition"),
        ("u3(0.3,0,0) q[0];", "not recognised"),
        ("while (c == 0) { x q[0]; }", "must be unrolled"),
        ("switch (c) { case 0 { } }", "must be unrolled"),
        ("gate g a { ancilla b[1]; }", "staq must inline"),
        ("gate g a { dirty ancilla b[1]; }", "staq must inline"),
        ("oracle f a,b { \"f.v\" }", "staq must inline"),
        ("include \"hqslib1.inc\";", "only qelib1.inc and stdgates.inc"),
        ("#pragma braket unitary([[0, 1], [1, 0]]) q[0]", "acts on the qubits"),
        ("#pragma braket noise bit_flip(0.1) q[0]", "acts on the qubits"),
        ("#define X", "expected a statement"),
        ("mcx_vchain q[0],q[1],q[2];", "`mcx_vchain` is no Clifford+T"),
        ("cccx q[0],q[1],q[2];", "3 wires, but takes 0 and 4"),
        ("creg d[1] = 1;", "expected `measure`"),
        ("x q[2:1];", "is empty"),
        ("x q[{0,3}];", "index 3 is beyond"),
        ("measure q[0] -> c[0]; if(c[0]) reset q[0];", "only a gate"),
        ("ctrl(2) @ x q[0],q[1],q[0];", "twice"),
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

/// Each would be another gate than the one that its writer meant, or than the specification says.
#[test]
fn angles_that_only_look_right() {
    for (version, angle, cause) in [
        (3, "1/2*pi", "1/2 is cut to an integer"),
        (3, "pi*(3/4)", "3/4 is cut to an integer"),
        (3, "pi*(-1/(1+1))", "cut to an integer"),
        (3, "pi*2**-1", "cut to an integer"),
        (3, "pi/(2^1)", "`^` is XOR"),
        (3, "pi/2**40", "not Clifford+T"),
        (2, "pi/2^40", "not Clifford+T"),
        (2, "pi/2^4000", "not Clifford+T"),
        (2, "pi/4+pi/2^40", "not Clifford+T"),
        (2, "pi+pi/2^80", "not Clifford+T"),
        (2, "355/113", "not Clifford+T"),
        (2, "1e-12", "no multiple"),
        (2, "1e-999", "not Clifford+T"),
    ] {
        refuses(&format!("OPENQASM {version}.0; qreg q[1];\nrz({angle}) q[0];"), 2, cause);
    }
    // Only version 3 may leave out its number.
    refuses("qubit q; rz(1/2*pi) q;", 1, "cut to an integer");
}

#[test]
fn in_qc_and_json() {
    for (line, cause) in [
        ("t3 a b c d", "unknown"),
        ("t2 a b'", "negated target"),
        ("q1:8 a", "unknown"),
        ("q2:4 a b", "unknown"),
        ("h1:4 a", "unknown"),
        ("H e", "not declared"),
        ("tof a a", "twice"),
        ("H a", "ends"),
    ] {
        refuses(&format!(".v a b c d\nBEGIN\n{line}"), 3, cause);
    }
    refuses(".v a,b\nBEGIN\nT* a\nEND", 3, "`T` is a Toffoli");
    refuses(".v a\n.c 2\nBEGIN\nEND", 2, "is not 0 or 1");
    refuses(".v a b\n.i a\n.c 1 1\nBEGIN\nEND", 4, "2 constants are given, but 1 wires");
    refuses(".variables a b\n.constants 1\n.begin\n.end", 2, "1 marks, but 2 variables");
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
    refuses(&tower("x a;", 10_000, 1), 1, "65 nested definitions, but the limit is 64");
    for opening in ["(", "-", "2^", "sin("] {
        refuses(
            &format!("qreg q[1]; rz({}", opening.repeat(1_000_000)),
            1,
            "65 nested expressions",
        );
    }
    refuses(&format!("bit c; if {}", "(".repeat(1_000_000)), 1, "65 nested conditions");
    refuses(&format!("bit c; {}", "if (c) ".repeat(1_000_000)), 1, "65 nested conditions");
    refuses("qreg a[65536]; qreg b[1];", 1, "65537 wires");
    refuses("qreg a[65536]; c3x a[0],a[1],a[2],a[3];", 1, "65537 wires");
    refuses("qubit a; gate g b { h b; t b; } pow(99999999999) @ g a;", 1, "steps");
    let doubling = (1..40).map(|n| format!("let a{n} = a{0} ++ a{0};", n - 1));
    let cause = "members of aliases and slices, but the limit is 16777216";
    refuses(&format!("qubit a0; {}", String::from_iter(doubling)), 1, cause);
    refuses("qreg a[18446744073709551615];", 1, "limit is 65536");
    refuses("creg c[99999999999];", 1, "classical bits");
    refuses(&"[".repeat(1_000_000), 1, "");
    assert_eq!(read("qreg a[65536]; h a;").unwrap().resources().h, 65_536);
}

#[test]
fn arithmetic_in_a_condition() {
    for test in ["c[0] ^ c[1]", "(c ^ 1) == 0", "c == 1 ^ 2", "~c == 0", "c & 1", "uint(c + 1) > 0"]
    {
        refuses(
            &format!("OPENQASM 3; qubit q; bit[2] c; if ({test}) x q;"),
            1,
            "is not read in a condition",
        );
    }
}
