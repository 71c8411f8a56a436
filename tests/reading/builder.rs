//! What a user composes is as cheap as what we build, and bad calls change nothing.

use qgimli_synth::check::{Question, Verdict, check};
use qgimli_synth::request::{Silent, Task};
use qgimli_synth::{Basis, Builder, Error, Format, Program, Resources};

use crate::claims::without;
use crate::{built, read, request, text};

const DESIGNS: [&str; 5] =
    ["paper", "compact", "compact minimize=depth", "shallow", "shallow block=1"];

fn builder(flags: &str) -> Builder {
    let (parameters, basis) = request(Task::Run, flags).variant().unwrap();
    Builder::new(&parameters, basis).unwrap()
}

fn one_call(flags: &str, is_inverse: bool, is_controlled: bool) -> Program {
    let (mut builder, (variant, _)) =
        (builder(flags), request(Task::Run, flags).variant().unwrap());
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
    for (design, basis) in
        DESIGNS.into_iter().flat_map(|design| Basis::ALL.iter().map(move |basis| (design, basis)))
    {
        let flags = format!("design={design} basis={basis}");
        let mut builder = builder(&flags);
        let (capacity, rate) = (builder.input(256).unwrap(), builder.zeros(128).unwrap());
        builder.xor_bits(&rate, &block).unwrap();
        let state = builder.gimli(&[rate, capacity].concat()).unwrap();
        let oracle = builder.oracle(&state[..128], &block).unwrap();
        assert_eq!(oracle.resources(), built(&format!("{data} {flags}")).resources(), "{flags}");
        let finding = request(Task::Check, &data).with_circuit(oracle).check(&Silent).unwrap();
        assert!(finding.is_proved(), "{flags}: {finding}");
    }
}

#[test]
fn one_call_is_the_circuit_of_its_design_in_either_direction() {
    for (design, basis) in
        DESIGNS.into_iter().flat_map(|design| Basis::ALL.iter().map(move |basis| (design, basis)))
    {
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
        request(Task::Check, "")
            .with_circuit(read(qasm).unwrap())
            .against(ours.clone())
            .check(&Silent)
            .unwrap()
    };
    for other in [
        &ours,
        &built("word=4 rounds=3 design=shallow swaps"),
        &one_call(&format!("{flags} basis=measured"), false, false),
    ] {
        let qasm = text(other, Format::Qasm2);
        assert!(against(&qasm).is_proved() && against(&without("//", &qasm)).is_proved());
        assert_eq!(against(&(qasm + "swap q[0],q[1];")).verdict(), Verdict::Differs);
    }
    assert_eq!(
        against(&(without("//", &text(&ours, Format::Qasm2)) + "swap q[0],q[1];")).verdict(),
        Verdict::Differs
    );
    assert_eq!(
        against(&text(&built("word=4 rounds=2"), Format::Qasm2)).verdict(),
        Verdict::Differs
    );
    let qasm = text(&ours, Format::Qasm2);
    for (file, source) in [(qasm.clone(), "header"), (without("//", &qasm), "design")] {
        assert_eq!(against(&file).json()["sources"]["outputs"], source);
    }
    // Without its own claims, a circuit must still have its bits where the builder's has them.
    let mut question = Question::against(&ours).unwrap();
    question.ignores_claims = true;
    let swapped = read(qasm + "swap q[0],q[1];").unwrap();
    assert_eq!(check(&swapped, &question, &Silent).unwrap().verdict(), Verdict::Differs);
    assert!(Question::against(&built(flags)).is_err());
    assert!(
        request(Task::Check, "rounds=3")
            .with_circuit(ours.clone())
            .against(ours)
            .check(&Silent)
            .is_err()
    );
}

#[test]
fn a_refused_call_changes_nothing() {
    let (mut b, mut other) = (builder("word=2 rounds=1 design=shallow"), builder("word=2"));
    let variant = |flags| request(Task::Run, flags).variant().unwrap().0;
    let (spent, foreign) = (b.input(24).unwrap(), other.input(24).unwrap());
    let state = b.gimli(&spent).unwrap();
    let before = b.circuit(&state).unwrap();
    let twice = [&state[1..], &state[1..2]].concat();
    let refusals: [(Option<Error>, &str); 16] = [
        (b.xor(&state[..2], &state[2..5]).err(), "has 3 entries, but needs 2"),
        (b.xor_bits(&state, &[true]).err(), "has 1 entries, but needs 24"),
        (b.toffoli(&state[..1], &state[1..2], &state[1..2]).err(), "twice"),
        (b.gimli(&twice).err(), "twice"),
        (b.gimli(&state[1..]).err(), "needs 24"),
        (b.gimli(&spent).err(), "spent"),
        (b.gimli(&foreign).err(), "another builder"),
        (b.gimli_with(&state, &variant("word=2"), Some(state[3])).err(), "`control`"),
        (b.gimli_with(&state, &variant("word=2 inverse"), None).err(), "paper or compact"),
        (b.gimli_with(&state, &variant("word=3"), None).err(), "`word` is 3"),
        (b.place(&built("word=2 rounds=1 inverse design=shallow"), &state).err(), "dirty"),
        (b.place(&read("qreg q[24]; h q;").unwrap(), &state).err(), "must be reversible"),
        (b.zeros(65_536).err(), "65536"),
        (b.input(usize::MAX).err(), "65536"),
        (b.oracle(&state, &[true]).err(), "needs 24"),
        (b.query(&[]).err(), "at least one wire"),
    ];
    for (error, expected) in refusals {
        assert!(
            error.as_ref().is_some_and(|error| error.to_string().contains(expected)),
            "{expected}: {error:?}"
        );
    }
    assert_eq!(text(&b.circuit(&state).unwrap(), Format::Json), text(&before, Format::Json));

    let mut long = builder("rounds=255 word=64");
    let state = long.input(768).unwrap();
    let error = (0..10).try_fold(state, |state, _| long.gimli(&state)).unwrap_err();
    assert!(error.to_string().contains("the limit is 6000000"), "{error}");
}
