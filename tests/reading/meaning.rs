//! What is read does what the file's specification says.

use qgimli_synth::Op::*;

use crate::*;

/// Whether the circuit gives these wires and this sign for every input, and clears the wires that it adds.
#[track_caller]
fn computes(text: &str, wires: usize, expected: impl Fn(u32) -> (u32, bool)) -> Program {
    let program = read(text).unwrap();
    for input in 0..1 << wires {
        let mut values = Vec::from_iter((0..program.qubits()).map(|wire| input >> wire & 1 == 1));
        let is_negated = program.run_with_sign(&mut values, || true).unwrap();
        let output = values.iter().rev().fold(0, |sum, &value| 2 * sum + u32::from(value));
        assert_eq!((output, is_negated), expected(input), "{text} on {input:b}");
    }
    program
}

/// The statements have four qubits `q`.
fn ops(statements: &str) -> Vec<Op> {
    read(format!("OPENQASM 3; qubit[4] q; {statements}")).expect(statements).ops().to_vec()
}

fn flips(target: u32, mask: u32, value: u32) -> impl Fn(u32) -> (u32, bool) {
    move |input| (input ^ u32::from(input & mask == value) << target, false)
}

#[test]
fn any_number_of_controls_in_any_state() {
    for count in 3..8 {
        let all = (1 << count) - 1;
        let wires = Vec::from_iter((0..=count).map(|n| format!("q[{n}]"))).join(",");
        let call = |head: &str| format!("qubit[{}] q; {head} {wires};", count + 1);
        let names = Vec::from_iter((0..=count).map(|n| format!("w{n}"))).join(" ");
        let mut texts = vec![
            call(&format!("ctrl({count}) @ x")),
            format!(".v {names}\nBEGIN\ntof {names}\nEND"),
            format!(".variables {names}\n.begin\nt{} {names}\n.end", count + 1),
        ];
        texts.extend([call("mcx"), call(&format!("{}x", "c".repeat(count))), call("ctrl @ mcx")]);
        texts.extend((count < 5).then(|| call(&format!("c{count}x"))));
        for text in texts {
            let counted = computes(&text, count + 1, flips(count as u32, all, all)).resources();
            assert_eq!((counted.gates, counted.ccx), (2 * count - 3, 2 * count - 3));
            assert_eq!(counted.qubits, 2 * count - 1);
            assert!(remarks_on(&text).contains("2n - 3 Toffolis on n - 2 clean wires"));
        }
        let mixed = call(&format!("negctrl @ ctrl({}) @ cx", count - 2));
        computes(&mixed, count + 1, flips(count as u32, all, all - 1));
        computes(&call(&format!("negctrl({count}) @ z")), count + 1, |n| (n, n == all + 1));
    }
}

#[test]
fn a_small_definition_is_known_by_its_matrix_and_not_by_its_name() {
    // The product of four bits, as a signed sum of all their parities.
    let phases = |angle: &str| {
        String::from_iter((1..16_u32).map(|set| {
            let last = set.ilog2();
            let parity = String::from_iter(
                (0..last).filter(|n| set >> n & 1 == 1).map(|n| format!("cx w{n},w{last};")),
            );
            let sign = if set.count_ones() % 2 == 1 { "" } else { "-" };
            format!("{parity} p({sign}{angle}) w{last}; {parity}")
        }))
    };
    let file = |body: &str| {
        format!("gate mcx w0,w1,w2,w3 {{ {body} }} qubit[4] q; mcx q[0],q[1],q[2],q[3];")
    };
    let z = phases("pi/8");
    assert_eq!(computes(&file(&format!("h w3; {z} h w3;")), 4, flips(3, 7, 7)).resources().ccx, 3);
    computes(&file(&format!("x w1; h w0; {z} h w0; x w1;")), 4, flips(0, 14, 12));
    computes(&file(&z), 4, |n| (n, n == 15));
    assert!(read(file(&format!("h w3; {} h w3;", phases("pi/16")))).is_err());
    assert!(read(file(&format!("h w3; {z} p(pi/2**19) w0; h w3;"))).is_err());
}

#[test]
fn modifiers_aliases_and_angles() {
    let cases: [(&str, &[Op]); 15] = [
        ("inv @ t q[0]; inv @ inv @ s q[1];", &[Tdg(0), S(1)]),
        ("pow(2) @ t q[0]; pow(0.5) @ s q[1]; pow(-0.5) @ z q[2];", &[S(0), T(1), Sdg(2)]),
        ("gate g a,b { t a; cx a,b; } inv @ g q[0],q[1];", &[Cx(0, 1), Tdg(0)]),
        ("gate g a,b { t a; cx a,b; } pow(2) @ g q[0],q[1];", &[T(0), Cx(0, 1), T(0), Cx(0, 1)]),
        ("gphase(0.3); ctrl @ gphase(pi/4) q[1];", &[T(1)]),
        ("gate g a { gphase(pi); } ctrl(2) @ g q[0],q[1],q[2];", &[Cz(0, 1)]),
        ("negctrl @ x q[0],q[1];", &[X(0), Cx(0, 1), X(0)]),
        ("let a = q[1:2]; let b = q[{3}] ++ q[0]; cx a, b;", &[Cx(1, 3), Cx(2, 0)]),
        ("let a = {q[3], q[1]}; let b = {q[0]}; x a; cx a[1], b[0];", &[X(3), X(1), Cx(1, 0)]),
        ("x q[3:-2:0]; h q[-1]; z q[:1];", &[X(3), X(1), H(3), Z(0), Z(1)]),
        ("rz(3.927) q[0]; u0(5) q[0];", &[Sdg(0), Tdg(0)]),
        ("rz(1.0/2*pi) q[0]; rz(4/2*pi/8) q[1]; rz(pi/2**2) q[2];", &[S(0), T(1), T(2)]),
        ("cu(pi,0,pi,0) q[0],q[1];", &[Cx(0, 1)]),
        ("crx(pi) q[0],q[1];", &[Cx(0, 1), Sdg(0)]),
        (
            "bit[2] c; if (c[0]) x q[0]; if (c == 0) x q[1]; if (c[1]) x q[2]; else x q[3];",
            &[X(1), X(3)],
        ),
    ];
    for (statements, expected) in cases {
        assert_eq!(ops(statements), expected, "{statements}");
    }
    let two = read("OPENQASM 2.0; qreg q[1]; rz(1/2*pi) q; rz(pi/(2^2)) q;").unwrap();
    assert_eq!(two.ops(), [S(0), T(0)]);
}

#[test]
fn conditions_on_several_bits() {
    let file = |test: &str| format!("qubit[4] q; bit[3] c; c = measure q[0:2]; {test}");
    for value in 0..9 {
        computes(&file(&format!("if (c == {value}) {{ }} else {{ x q[3]; }}")), 4, |n| {
            (n ^ u32::from(n & 7 != value) << 3, false)
        });
    }
    computes(&file("if (c[0] && !c[2]) x q[3];"), 4, flips(3, 5, 1));
    computes(&file("if (c[1:2] == 2) { if (c[0]) { } else x q[3]; }"), 4, flips(3, 7, 4));
    assert!(remarks_on(&file("if (c == 2) x q[3];")).contains("1 conditions test n > 1 bits"));
}

#[test]
fn the_formats_of_reversible_logic() {
    let real = |gates: &str| {
        format!(
            ".version 2.0\n.numvars 4\n.variables a b c d\n.inputs a b c d\n.outputs a b c g\n\
             .constants ----\n.garbage ---1\n.begin\n{gates}\n.end"
        )
    };
    let tfc = |gates: &str| format!(".v a,b,c,d\n.i a,b,c,d\n.o a,b\nBEGIN\n{gates}\nEND");
    computes(&real("t3 -a b d"), 4, flips(3, 3, 2));
    computes(&tfc("t4 a,b',c',d"), 4, flips(3, 7, 1));
    let fredkin = |n: u32| (if n & 3 == 1 && matches!(n >> 2, 1 | 2) { n ^ 12 } else { n }, false);
    computes(&real("f4 a -b c d"), 4, fredkin);
    computes(&tfc("f4 a,b',c,d"), 4, fredkin);
    computes(&real("p3 a b c"), 4, |n| (n ^ u32::from(n & 3 == 3) << 2 ^ (n & 1) << 1, false));
    for text in [real("t a\nT b c d"), tfc("T a\nt b,c,d")] {
        assert_eq!(read(text).unwrap().ops(), [X(0), Ccx(1, 2, 3)]);
    }
    assert_eq!(read(".v a b\nBEGIN\nT a\nEND").unwrap().ops(), [T(0)]);
    let phases = read(real("q1:4 a\nq1:-4 b\nQ1:2 c\nq1:-2 d\nq1:1 a\nq2:-1 a b")).unwrap();
    assert_eq!(phases.ops(), [T(0), Tdg(1), S(2), Sdg(3), Z(0), Cz(0, 1)]);
    // The Toffoli of Barenco et al.
    computes(&real("v2 b c\nt2 a b\nv+2 b c\nt2 a b\nv2 a c"), 4, flips(2, 3, 3));

    for text in
        [".v a,b,c\n.i b\n.c 0,1\nBEGIN\nEND", ".variables a b c\n.constants 0-1\n.begin\n.end"]
    {
        let program = read(text).unwrap();
        assert_eq!((program.inputs(), program.ops()), (&[1][..], &[X(2)][..]));
    }
}

#[test]
fn every_way_to_write_a_condition() {
    let file = |test: &str| format!("qubit[4] q; bit[3] c = measure q[0:2]; if ({test}) x q[3];");
    let holds_if = |test: &str, holds: &dyn Fn(u32) -> bool| {
        computes(&file(test), 4, |n| (n ^ u32::from(holds(n & 7)) << 3, false));
    };
    type Sign = (&'static str, fn(&u32, &u32) -> bool);
    let signs: [Sign; 6] = [
        ("==", u32::eq),
        ("!=", u32::ne),
        ("<", u32::lt),
        ("<=", u32::le),
        (">", u32::gt),
        (">=", u32::ge),
    ];
    for value in 0..10 {
        for (sign, holds) in signs {
            holds_if(&format!("uint[3](c) {sign} {value:#b}"), &|n| holds(&n, &value));
            holds_if(&format!("{value:#x} {sign} c"), &|n| holds(&value, &n));
            holds_if(&format!("!(c {sign} \"{value:04b}\")"), &|n| !holds(&n, &value));
        }
    }
    for value in -4..4_i32 {
        holds_if(&format!("int[3](c) == {value}"), &|n| n == value as u32 & 7);
    }
    holds_if("c[0] || c[1] && !c[2]", &|n| n & 1 == 1 || n & 6 == 2);
    holds_if("(c[0] || c[1]) && c[2] == false", &|n| n & 3 > 0 && n < 4);
    holds_if("!(c == 0o1 || ((c == 0_2)) || bool(c[2]))", &|n| n == 0 || n == 3);
    holds_if("!c[0] == 1 && bool(c)", &|n| n % 2 == 0 && n > 0);
    holds_if("!c", &|n| n == 0);
}

#[test]
fn other_toolkits_names_literals_and_asides() {
    let cases: [(&str, &[Op]); 8] = [
        ("cnot q[0],q[1]; ccnot q[0],q[1],q[2]; i q[0];", &[Cx(0, 1), Ccx(0, 1, 2)]),
        ("si q[0]; ti q[1]; phaseshift(pi/4) q[2];", &[Sdg(0), Tdg(1), T(2)]),
        ("v q[0]; vi q[1];", &[H(0), S(0), H(0), H(1), Sdg(1), H(1)]),
        ("gate v a { x a; } gate oracle a { v a; } oracle q[0];", &[X(0)]),
        ("x q[0x2]; x q[0b1_1]; rz(0x10*pi/6_4.0) q[0];", &[X(2), X(3), T(0)]),
        ("pragma a b; x q[0];\n#pragma braket result sample\nx q[1];", &[X(1)]),
        ("@bind $2; h q;\n@a.b\ngate g a {\n@c\nx a; }\n@d\ng q[1];", &[X(1)]),
        (
            "output bit[2] c = \"00\"; bit d = measure q[1]; measure q[0];",
            &[Readout { wire: 1, bit: 2 }, Readout { wire: 0, bit: 3 }],
        ),
    ];
    for (statements, expected) in cases {
        assert_eq!(ops(statements), expected, "{statements}");
    }
}

#[test]
fn what_is_clifford_t_only_as_a_whole() {
    let ops = |wires: &str, body: &str, call: &str| {
        let text =
            format!("qubit[4] q; gate g {wires} {{ rz(0.3) a; rz(-0.3) a; {body} }} {call};");
        read(text).map(|program| program.ops().to_vec())
    };
    assert_eq!(ops("a", "rz(pi/8) a; rz(pi/8) a;", "g q[0]").unwrap(), [T(0)]);
    assert_eq!(ops("a", "p(0.5) a; p(pi/4-0.5) a;", "inv @ g q[1]").unwrap(), [Tdg(1)]);
    assert_eq!(
        ops("a", "rz(pi/2) a; rz(pi/2) a;", "ctrl @ g q[0],q[1]").unwrap(),
        [Sdg(0), Cz(0, 1)]
    );
    let three = |body| ops("a,b,c", body, "g q[2],q[0],q[3]").unwrap();
    assert_eq!(three("ccx c,a,b;"), [Ccx(2, 3, 0)]);
    assert_eq!(three("cx c,b;"), [Cx(3, 0)]);
    assert_eq!(three("swap a,c;"), [Swap(2, 3)]);
    assert_eq!(three("cswap b,a,c;"), [Cx(3, 2), Ccx(0, 2, 3), Cx(3, 2)]);
    assert_eq!(three("x b; ccz a,b,c; x b;"), [X(0), Ccz(2, 0, 3), X(0)]);
    for body in
        ["cx a,b; cx b,c;", "ccx a,b,c; p(1e-7) c;", "ccx a,b,c; ctrl @ t a,b;", "rx(0.1) b;"]
    {
        assert_refused(ops("a,b,c", body, "g q[0],q[1],q[2]"), "not recognised");
    }
}

#[test]
fn a_large_power_is_reduced_by_the_order_of_its_gate() {
    assert_eq!(ops("pow(290000000) @ cu(0,0,0,0) q[0],q[1];"), []);
    assert_eq!(ops("bit c; gate g a { h a; t a; } if (c) pow(290000000) @ g q[0];"), []);
    let cycle = "gate g a,b { cx a,b; cx b,a; }";
    assert_eq!(ops(&format!("{cycle} pow(300000001) @ g q[2],q[0];")), [Cx(2, 0), Cx(0, 2)]);
    assert_eq!(ops(&format!("{cycle} pow(-300000001) @ g q[2],q[0];")), [Cx(0, 2), Cx(2, 0)]);
    // The square of XZ is −1, which shows under a control.
    for (power, is_negated) in [(400_000_000, false), (400_000_002, true)] {
        let text =
            format!("qubit[2] q; gate g a {{ x a; z a; }} ctrl @ pow({power}) @ g q[0],q[1];");
        computes(&text, 2, |n| (n, is_negated && n & 1 == 1));
    }
    let nearly = "qubit q; gate g a { h a; p(pi/2**44) a; h a; } pow(999999999999) @ g q;";
    assert!(read(nearly).is_err());
}

#[test]
fn a_whole_power_of_an_exact_turn_is_reduced_before_any_rounding() {
    assert_eq!(ops("pow(1000000) @ x q[0];"), []);
    assert_eq!(ops("pow(-999999999) @ x q[0];"), [X(0)]);
    assert_eq!(ops("pow(1000000) @ pow(1000001) @ h q[0];"), []);
    assert_eq!(ops("pow(8000001) @ t q[0];"), [T(0)]);
    assert_eq!(ops("pow(2048000256) @ p(pi/1024) q[0];"), [T(0)]);
    assert!(read("OPENQASM 3; qubit q; pow(8000001) @ p(0.7853981634) q;").is_err());
}

#[test]
fn reading_keeps_the_global_phase() {
    // Each is a CZ times a phase, which is -1 where `Some(true)`, and neither 1 nor -1 where `None`.
    for (gates, is_negated) in [
        ("cz q[0],q[1];", Some(false)),
        ("ctrl @ z q[0],q[1];", Some(false)),
        ("cz q[0],q[1]; rz(pi/4) q[0]; x q[0]; rz(pi/4) q[0]; x q[0];", Some(false)),
        ("cz q[0],q[1]; rz(pi) q[0]; x q[0]; rz(pi) q[0]; x q[0];", Some(false)),
        ("cz q[0],q[1]; rz(pi) q[0]; rz(pi) q[0];", Some(true)),
        ("cz q[0],q[1]; gphase(pi);", Some(true)),
        ("cz q[0],q[1]; sx q[0]; rz(pi) q[0]; sx q[0]; rz(pi) q[0];", None),
    ] {
        let program = read(format!("OPENQASM 3; qubit[2] q; {gates}")).unwrap();
        for mut wires in [[false, false], [true, false], [true, true]] {
            let expected = is_negated.map(|is_negated| is_negated != wires[1]);
            assert_eq!(program.run_with_sign(&mut wires, || false).ok(), expected, "{gates}");
        }
    }
    let program = read("OPENQASM 3; qubit[2] q; x q; ctrl @ z q[0],q[1]; x q;").unwrap();
    assert_eq!(program.run_with_sign(&mut [false, false], || false), Ok(true));
    assert_eq!(program.run_with_sign(&mut [false, true], || false), Ok(false));
}
