//! Verdicts on right and on broken circuits.

use qgimli_synth::check::{Hint, Question};
use qgimli_synth::{Basis, End, Kind, Role};

use crate::*;

const SMALL: &str = "rounds=3 start=4 word=6";

fn replaced_from(file: &str, place: usize, old: &str, new: &str) -> String {
    file[..place].to_owned() + &file[place..].replacen(old, new, 1)
}

#[test]
fn our_circuits_are_equal_with_their_labels_and_clean_wires() {
    for design in
        DESIGNS.into_iter().chain(["shallow block=2", "shallow block=1 minimize=toffoli_depth"])
    {
        for (direction, basis) in pairs(["", "inverse", "inverse swaps"], Basis::ALL) {
            let program = built(&format!("{SMALL} design={design} basis={basis} {direction}"));
            let found = assert_proved(&text(&program, Format::Qasm3), "");
            assert_eq!(found.labels(), Some(program.outputs()));
            let clean = program.roles(End::Output).into_iter().filter(|&role| role == Role::Clean);
            assert_eq!(found.clean().unwrap().len(), clean.count());
        }
    }
    for file in
        released().into_iter().filter(|file| read(file).unwrap().kind() == Kind::Permutation)
    {
        assert_proved(&String::from_utf8(file).unwrap(), "");
    }
}

#[test]
fn a_dropped_gate_a_flipped_t_and_a_stray_s_differ() {
    let mut random = fastrand::Rng::with_seed(1);
    for (&basis, design) in pairs(Basis::ALL, &["compact", "shallow"]) {
        let file = bare(&format!("{SMALL} design={design} basis={basis}"));
        let asked = format!("{SMALL} design={design} basis={basis}");
        assert_proved(&file, &asked);
        for (start, with) in [
            ("cx ", "// "),
            ("ccx ", "// "),
            ("h ", "// "),
            ("if(", "// "),
            ("t ", "tdg "),
            ("x ", "s q[3]; x "),
        ] {
            let places =
                Vec::from_iter(file.match_indices(&format!("\n{start}")).map(|(at, _)| at));
            let is_in_basis = match start {
                "ccx " => basis == Basis::Toffoli,
                "h " | "t " => basis != Basis::Toffoli,
                "if(" => basis == Basis::Measured && design == "compact",
                _ => true,
            };
            assert_eq!(!places.is_empty(), is_in_basis, "{design} {basis} {start}");
            for place in random.choose_multiple(places, 4) {
                assert_differs(&replaced_from(&file, place, start, with), &asked);
            }
        }
    }
}

#[test]
fn faults_in_the_full_circuit_differ_too() {
    let file = bare("design=compact basis=folded");
    for place in [file.find("\nt "), file.rfind("\nt ")] {
        assert_differs(
            &replaced_from(&file, place.unwrap(), "t ", "tdg "),
            "samples=64 design=compact basis=folded",
        );
    }
}

#[test]
fn the_input_that_is_shown_goes_wrong() {
    let (qasm, labels) = (bare("").replacen("\nccx", "\n//", 1), built("").labels().to_vec());
    let found = check(&qasm, "find-wires").json();
    let words = |key: &str| -> [u32; 12] {
        std::array::from_fn(|w| u32::from_str_radix(found[key][w].as_str().unwrap(), 16).unwrap())
    };
    let mut state = words("input");
    let mut wires: Vec<bool> = (0..384).map(|n| state[n / 32] >> (n % 32) & 1 == 1).collect();
    read(qasm).unwrap().run(&mut wires, || false).unwrap();
    let output: [u32; 12] = std::array::from_fn(|w| {
        (0..32).map(|i| u32::from(wires[labels[32 * w + i] as usize]) << i).sum()
    });
    crate::witness::gimli(&mut state);
    assert!(words("expected") == state && words("found") == output && output != state);
}

#[test]
fn hints_name_what_the_circuit_does_compute() {
    for (circuit, tail, flags, hint) in [
        ("rounds=7", "", "", "fit with --rounds 7"),
        ("rounds=6 start=24", "", "", "--rounds 6 --start 24"),
        ("rounds=4 basis=folded", "", "rounds=4 msb-first", "the other bit order"),
        ("rounds=4 inverse swaps", "", "rounds=4", "fit with --inverse"),
        ("rounds=4 inverse", "", "rounds=4", "at qgimli's labels"),
        ("rounds=4 swaps", "cz q[1],q[2];", "rounds=4", "only phases"),
    ] {
        assert_verdict(&(bare(circuit) + tail), flags, Verdict::Differs, hint);
    }
}

#[test]
fn what_surrounds_the_permutation_decides() {
    let gimli = gates_of(&format!("{SMALL} swaps")).replacen("qreg q[72];", "", 1);
    for (before, after, flags, verdict) in [
        ("", "x q[0]; z q[0]; x q[0]; z q[0];", "", Verdict::Equal),
        ("", "measure q -> c;", "", Verdict::Equal),
        ("cx a, q; cx q, a;", "", "inputs=72-143 outputs=0-71", Verdict::Equal),
        ("measure q[0] -> c[0];", "", "", Verdict::Differs),
        ("cx q[0], a[0]; reset a[0];", "", "", Verdict::Differs),
        ("", "h q[5];", "", Verdict::Differs),
        ("", "h a[5];", "", Verdict::Differs),
        ("", "h a[5];", "find-wires", Verdict::Undecided),
    ] {
        let file = format!("qreg q[72]; qreg a[72]; creg c[72]; {before} {gimli} {after}");
        assert_verdict(&file, &format!("{SMALL} {flags}"), verdict, "");
    }

    // It is the identity, but entangles all wires on the way. That stops the simulator alone.
    let chain: String = (1..72).map(|n| format!("cz a[{}], a[{n}];", n - 1)).collect();
    let file = format!("qreg q[72]; qreg a[72]; h a; {chain} {chain} h a; {gimli}");
    assert_proved(&file, SMALL);
    assert_verdict(&(file + "t q[0];"), SMALL, Verdict::Undecided, "budget");
}

#[test]
fn rust_gets_typed_findings_and_errors_that_say_what_happened() {
    let (ours, qasm) = (built(SMALL), bare(SMALL));
    let mut question = Question::new(*ours.parameters().unwrap());
    question.finds_wires = true;
    let ask = |question: &Question| {
        qgimli_synth::check::check(&read(&qasm).unwrap(), question, &Silent).unwrap()
    };
    assert_eq!(ask(&question).labels(), Some(ours.labels()));
    question.is_msb_first = true;
    assert!(matches!(ask(&question).hint(), Some(Hint::Fits { has_other_bit_order: true, .. })));

    let run =
        |gates: &str| read(format!("qreg q[72]; {gates}")).unwrap().run(&mut [true; 72], || false);
    let chain: String = (1..72).map(|n| format!("cz q[{}], q[{n}];", n - 1)).collect();
    assert!(matches!(run("h q[0];"), Err(Error::NotClassical(_))));
    assert!(matches!(run("t q[0];"), Err(Error::NotClassical(_))));
    assert!(matches!(run(&format!("h q; {chain}")), Err(Error::BudgetSpent(_))));
}
