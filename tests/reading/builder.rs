//! What a user composes is as cheap as what we build, and bad calls change nothing.

use qgimli_synth::check::{Question, check};
use qgimli_synth::{Basis, Builder, Resources};

use crate::*;

fn builder(flags: &str) -> Builder {
    let (parameters, basis) = request(Task::Run, flags).variant().unwrap();
    Builder::new(&parameters, basis).unwrap()
}

fn one_call(flags: &str, is_inverse: bool, is_controlled: bool) -> Program {
    let (mut builder, variant) = (builder(flags), variant(flags));
    let state = builder.input(variant.state_bits()).unwrap();
    let control = builder.input(is_controlled.into()).unwrap();
    let state = builder
        .gimli_with(&state, &variant.with_inverse(is_inverse), control.first().copied())
        .unwrap();
    builder.circuit(&[state, control].concat()).unwrap()
}

fn is_proved(program: &Program) -> bool {
    check(program, &Question::against(program).unwrap(), &Silent).unwrap().is_proved()
}

#[test]
fn a_users_state_search_costs_what_ours_does_and_is_proved_as_one() {
    let data = format!(
        "circuit=state-search plaintext={} ciphertext={} compare-bits=128",
        "00".repeat(32),
        "5a".repeat(48)
    );
    let block = Vec::from_iter((0..128).map(|bit| 0x5a >> (bit % 8) & 1 == 1));
    for (design, basis) in pairs(DESIGNS, Basis::ALL) {
        let flags = format!("design={design} basis={basis}");
        let mut builder = builder(&flags);
        let (capacity, rate) = (builder.input(256).unwrap(), builder.zeros(128).unwrap());
        builder.xor_bits(&rate, &block).unwrap();
        let state = builder.gimli(&[rate, capacity].concat()).unwrap();
        let oracle = builder.oracle(&state[..128], &block).unwrap();
        assert_eq!(oracle.resources(), built(&format!("{data} {flags}")).resources(), "{flags}");
        let finding = try_check(&oracle, &data).unwrap();
        assert!(finding.is_proved(), "{flags}: {finding}");
    }
}

#[test]
fn one_call_is_the_circuit_of_its_design_in_either_direction() {
    for (design, basis) in pairs(DESIGNS, Basis::ALL) {
        for inverse in [false, !design.starts_with("shallow")] {
            let flags = format!("design={design} basis={basis} rounds=5");
            assert_eq!(
                one_call(&flags, inverse, false).resources(),
                built(&format!("{flags} inverse={inverse}")).resources(),
                "{flags}"
            );
        }
    }
}

#[test]
fn a_control_costs_two_toffolis_a_bit_and_its_phase_is_proved() {
    let reversible = one_call("design=compact minimize=depth", false, true);
    let Resources { ccx, depth, qubits, .. } = reversible.resources();
    assert!(ccx == 9_408 && depth <= 1_700 && qubits <= 800 && is_proved(&reversible), "{depth}");
    let measured = one_call("design=compact minimize=depth basis=measured", false, true);
    assert!(measured.resources().t == 36_096 && measured.qubits() <= 840 && is_proved(&measured));

    let small = one_call("design=compact basis=measured word=4 rounds=4", false, true);
    for fault in ["z q[48];", "s q[48];", "if(m0==1) z q[48];"] {
        let mutant = read(text(&small, Format::Qasm2) + fault).unwrap();
        let finding = check(&mutant, &Question::against(&small).unwrap(), &Silent).unwrap();
        assert_eq!(finding.verdict(), Verdict::Differs, "{fault}");
    }
}

#[test]
fn calls_on_one_state_share_their_scratch_and_others_run_side_by_side() {
    let flags = "design=compact basis=measured rounds=2";
    let (one, mut builder) = (built(flags).resources(), builder(flags));
    let mut states = [(); 2].map(|()| builder.input(384).unwrap());
    (0..6).for_each(|call| states[call % 2] = builder.gimli(&states[call % 2]).unwrap());
    let both = builder.circuit(&states.concat()).unwrap().resources();
    assert!(both.qubits == 2 * one.qubits && both.depth <= 3 * one.depth);
}

#[test]
fn any_circuit_is_compared_against_the_calls() {
    let flags = "word=4 rounds=3 design=compact";
    let ours = one_call(flags, false, false);
    let against = |qasm: &str| {
        given(Task::Check, "", &read(qasm).unwrap()).against(ours.clone()).check(&Silent).unwrap()
    };
    for other in [&ours, &one_call(&format!("{flags} basis=measured"), false, false)] {
        let qasm = text(other, Format::Qasm2);
        assert!(against(&qasm).is_proved() && against(&without("//", &qasm)).is_proved());
        assert_eq!(against(&(qasm + "swap q[0],q[1];")).verdict(), Verdict::Differs);
    }
    let qasm = text(&ours, Format::Qasm2);
    assert_eq!(against(&crate::qasm("word=4 rounds=2")).verdict(), Verdict::Differs);
    let wider = against(&(without("//", &qasm) + "qreg spare[1];"));
    assert!(wider.is_proved() && wider.json()["sources"]["inputs"] == "against");

    // Another design has the same function on other wires, whatever its header says.
    let shallow = read(crate::qasm("word=4 rounds=3 design=shallow swaps")).unwrap();
    let mut question = Question::against(&ours).unwrap();
    assert_eq!(check(&shallow, &question, &Silent).unwrap().verdict(), Verdict::Differs);
    question.finds_wires = true;
    assert!(check(&shallow, &question, &Silent).unwrap().is_proved());
    assert!(Question::against(&read(qasm).unwrap()).is_err());
    assert_refused(
        given(Task::Check, "rounds=3", &ours).against(ours).check(&Silent),
        "another function",
    );
}

#[test]
fn a_refused_call_changes_nothing() {
    let (mut b, mut other) = (builder("word=2 rounds=1 design=shallow"), builder("word=2"));

    let (spent, external) = (b.input(24).unwrap(), other.input(24).unwrap());
    let state = b.gimli(&spent).unwrap();
    let before = b.circuit(&state).unwrap();
    let twice = [&state[1..], &state[1..2]].concat();

    assert_refused(b.xor(&state[..2], &state[2..5]), "has 3 entries, but needs 2");
    assert_refused(b.xor_bits(&state, &[true]), "has 1 entries, but needs 24");
    assert_refused(b.toffoli(&state[..1], &state[1..2], &state[1..2]), "twice");
    assert_refused(b.gimli(&twice), "twice");
    assert_refused(b.gimli(&state[1..]), "needs 24");
    assert_refused(b.gimli(&spent), "spent");
    assert_refused(b.gimli(&external), "another builder");
    assert_refused(b.gimli_with(&state, &variant("word=2"), Some(state[3])), "`control`");
    assert_refused(b.gimli_with(&state, &variant("word=2 inverse"), None), "paper or compact");
    assert_refused(b.gimli_with(&state, &variant("word=3"), None), "`word` is 3");
    assert_refused(b.place(&built("word=2 rounds=1 inverse design=shallow"), &state), "dirty");
    assert_refused(b.place(&read("qreg q[24]; h q;").unwrap(), &state), "must be reversible");
    assert_refused(b.zeros(65_536), "65536");
    assert_refused(b.input(usize::MAX), "65536");
    assert_refused(b.oracle(&state, &[true]), "needs 24");
    assert_refused(b.query(&[]), "at least one wire");

    assert_eq!(text(&b.circuit(&state).unwrap(), Format::Json), text(&before, Format::Json));

    let mut long = builder("rounds=255 word=64");
    let state = long.input(768).unwrap();
    assert_refused((0..10).try_fold(state, |state, _| long.gimli(&state)), "the limit is 6000000");
}
