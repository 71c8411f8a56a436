//! What each source adds to a claim, and what happens where two of them meet.

use qgimli_synth::{Basis, Circuit, End, Kind, Role};

use crate::claims::{V, assert_undecided, exported};
use crate::*;

/// What follows `start` on its line.
fn listed<'a>(file: &'a str, start: &str) -> &'a str {
    file.lines().find_map(|line| line.strip_prefix(start)).unwrap()
}

#[test]
fn a_circuit_that_was_built_claims_what_its_export_claims() {
    let mut cases = Vec::from_iter(
        [
            format!("{V} basis=measured"),
            format!("{V} design=shallow"),
            format!("{V} design=shallow inverse"),
            "circuit=hash length=2 rounds=1".to_owned(),
        ]
        .map(|flags| (built(&flags), flags)),
    );
    for (variant, names_outputs) in [("", true), ("", false), ("swaps", true)] {
        let ours = built(&format!("{V} {variant}"));
        let (gimli, mut custom) =
            (Circuit::gimli(ours.parameters().unwrap(), Basis::Toffoli), Circuit::new(48).unwrap());
        let inputs = custom.inputs().to_vec();
        let outputs = custom.place(&gimli.unwrap(), &inputs).unwrap();
        custom.set_outputs(if names_outputs { &outputs } else { &inputs }).unwrap();
        cases.push((custom.lower(Basis::Toffoli).unwrap(), V.to_owned()));
    }
    for (program, flags) in cases {
        let [direct, from_file] =
            [try_check(&program, &flags).unwrap(), check(&text(&program, Format::Qasm2), &flags)];
        assert!(direct.is_proved(), "{direct}");
        let [mut direct, from_file] = [direct.json(), from_file.json()];
        if program.kind() == Kind::Custom {
            // In a file, inputs on the first wires claim no more than the default does.
            direct["sources"]["inputs"] = "default".into();
        }
        assert_eq!(direct, from_file, "{flags}");
    }
}

#[test]
fn a_flag_overrules_only_its_own_part_of_a_header() {
    let (forward, inverse) = (exported(""), exported("inverse"));
    let header =
        String::from_iter(forward.split_inclusive('\n').filter(|line| line.starts_with("//")));
    let turned = check(&(without("//", &inverse) + &header), "inverse");
    assert!(turned.is_proved() && turned.to_string().contains("--inverse overrules"), "{turned}");

    let unclean = exported("basis=measured swaps") + "x q[49];";
    assert!(check(&unclean, "swaps=false").to_string().contains("wire 49 to 0"));
}

#[test]
fn wires_are_not_filled_or_kept_against_a_header() {
    let inverse = exported("inverse design=shallow");
    let dirty = listed(&inverse, "// dirty wires before: ");
    let all_clean = inverse
        .replace(&format!("dirty wires before: {dirty}"), "dirty wires before: none")
        .replace("clean wires before: none", &format!("clean wires before: {dirty}"));
    assert_differs(&all_clean, "");

    let forward = exported("design=shallow block=1");
    assert!(listed(&forward, "// dirty wires after: ").starts_with("0-"));
    let keeps_an_input = forward
        .replace("dirty wires after: 0-", "dirty wires after: 1-")
        .replace("state wires after: ", "state wires after: 0 ");
    assert_undecided(&keeps_an_input, "", "that are no outputs");
}

#[test]
fn listed_outputs_must_be_where_the_question_puts_them() {
    let with_o = |flags: &str, wires: std::ops::Range<u16>| {
        let line = String::from_iter(wires.map(|wire| format!(" q{wire}")));
        let qc = without(".o", &without("#", &text(&built(flags), Format::Qc)));
        qc.replace("BEGIN", &format!(".o{line}\nBEGIN"))
    };
    let flags = format!("{V} design=shallow swaps");
    assert_proved(&with_o(&flags, 0..48), &flags);
    for wires in [0..1, 1..49] {
        assert_undecided(&with_o(&flags, wires.clone()), &flags, "not where swaps put them");
        let overruled = assert_proved(&with_o(&flags, wires), &format!("{flags} inputs=0-47"));
        assert!(overruled.to_string().contains("own lists of inputs and outputs"));
    }

    let flags = format!("circuit=preimage length=1 digest={} rounds=1", "a5".repeat(32));
    let (oracle, flag) = (built(&flags), built(&flags).qubits() as u16 - 1);
    assert_proved(&with_o(&flags, flag..flag + 1), &flags);
    assert_undecided(&with_o(&flags, 8..9), &flags, "not where they must be");
    let file = read(text(&oracle, Format::Json)).unwrap();
    let undone = undone(&file);
    assert!(undone.kind() == Kind::Preimage && try_check(&undone, &flags).unwrap().is_proved());
}

#[test]
fn a_conversion_that_claims_nothing_may_gain_wires() {
    let converted = |file: &str| text(&read(file).unwrap(), Format::Qasm2);
    let silent = converted(&without("//", &exported("")));
    assert_proved(&(silent + "qreg more[2];"), V);

    let qc = without(".i", &without("#", &text(&built(V), Format::Qc)));
    let names = String::from_iter((0..48).rev().map(|wire| format!(" q{wire}")));
    let ordered = converted(&qc.replace("BEGIN", &format!(".i{names}\nBEGIN")));
    assert_undecided(&(ordered + "qreg more[2];"), V, "names 48 qubits");
    let bare =
        "qreg q[50];\n// Gimli circuit written by qgimli\n// circuit: permutation\n// qubits: 48";
    assert_undecided(bare, V, "header cannot be used");
}

#[test]
fn unclaimed_labels_fix_no_order_unless_a_line_repeats_them() {
    let unclaimed = |file: &str, mark: &str| {
        let qubits = format!("{mark} qubits:");
        file.replace(&qubits, &format!("{mark} status: unclaimed\n{qubits}"))
    };
    let swapped = exported("") + "swap q[0],q[1];";
    for file in [swapped.clone(), swapped.replace("circuit: permutation", "circuit: custom")] {
        assert_differs(&file, V);
        assert_proved(&unclaimed(&file, "//"), V);
    }
    let too_few = swapped.replace(listed(&swapped, "// labels: "), "0 1");
    assert_undecided(&too_few, V, "it lists 2 outputs");
    assert_proved(&unclaimed(&too_few, "//"), V);

    let ours = built(V);
    let qc = unclaimed(&text(&ours, Format::Qc), "#").replace("END", "swap q0 q1\nEND");
    let line = String::from_iter(ours.labels().iter().map(|wire| format!(" q{wire}")));
    assert_proved(&qc, V);
    let repeated = qc.replace("BEGIN", &format!(".o{line}\nBEGIN"));
    assert_differs(&repeated, V);
}

#[test]
fn a_header_that_leaves_its_inputs_open_or_contradicts_them_is_undecided() {
    let lacking = ["// parameters", "// state wires b", "// clean wires b", "// dirty wires b"]
        .iter()
        .fold(exported(""), |file, start| without(start, &file));
    assert_undecided(&lacking, V, "does not say where its inputs are");
    assert_proved(&without("// labels", &exported("")), V);

    let qc = text(&built(&format!("{V} design=shallow")), Format::Qc);
    let inputs = format!(".i {}\n", listed(&qc, ".i "));
    let with_an_ancilla = qc.replace(&inputs, &inputs.replace('\n', " q48\n"));
    assert_undecided(&with_an_ancilla, V, "the .i line names other wires");
}

#[test]
fn lost_lists_are_made_up_for_only_where_the_rest_of_the_header_allows() {
    // Only the inverse of shallow starts on dirty wires.
    for flags in ["design=shallow", "basis=measured inverse"] {
        let program = read(without("// clean wires before", &exported(flags))).unwrap();
        assert!(!program.roles(End::Input).contains(&Role::Dirty), "{flags}");
    }
    // The wires in no list are the outputs only if they are as many.
    let shallow =
        without("// state wires after", &without("// labels", &exported("design=shallow")));
    assert_proved(&shallow.replace(listed(&shallow, "// dirty wires after: "), "none"), "");
}

#[test]
fn the_other_bit_order_turns_each_word_and_keeps_their_order() {
    let ours = built(V);
    // With words of four bits, that flips the two lowest bits of a wire's number.
    let gates = ours.ops().iter().map(|&op| statement(op, |wire| format!("q[{}]", wire ^ 3)));
    let turned = format!("qreg q[48]; {}", String::from_iter(gates));
    assert_proved(&turned, &format!("{V} msb-first"));
    assert_differs(&turned, V);
}
