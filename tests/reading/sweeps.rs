//! The circuits that trade wires: sweeps with scratch wires, and oracles with checkpoints.

use qgimli_synth::{End, Resources, Role};

use crate::*;

const COMPACT: &str = "design=compact basis=measured";

/// Returns the circuits that gain on those with less scratch.
fn never_worse(flags: &str, scratches: &[usize], figure: fn(Resources) -> usize) -> Vec<Program> {
    let mut last = usize::MAX;
    let gains = |&scratch: &usize| {
        let program = built(&format!("design=compact {flags} scratch={scratch}"));
        let (figures, bits) = (program.resources(), program.inputs().len());
        assert!(figures.qubits <= bits + scratch && figure(figures) <= last, "{flags} {scratch}");
        (std::mem::replace(&mut last, figure(figures)) != last).then_some(program)
    };
    scratches.iter().filter_map(gains).collect()
}

#[test]
fn more_scratch_is_never_worse_and_every_form_is_proved_clean() {
    type Figure = fn(Resources) -> usize;
    let goals: [(_, Figure); 3] =
        [("gates", |r| r.gates), ("depth", |r| r.depth), ("toffoli_depth", |r| r.t_depth)];
    let scratches = [1, 2, 3, 4, 7, 12, 16, 24, 28, 35, 40, 48, 52, 100, 216, 648, 65_535];
    for ((word, rounds), (goal, figure)) in pairs([(2, 3), (3, 5), (5, 2), (9, 3), (20, 2)], &goals)
    {
        let flags = format!("basis=measured word={word} rounds={rounds} start=5 minimize={goal}");
        for program in never_worse(&flags, &scratches, figure) {
            assert!(
                assert_proved(&text(&program, Format::Qasm2), "samples=64").dirty()
                    == Some(Vec::new())
            );
        }
    }
    let scratches = [1, 9, 12, 16, 20, 52, 112, 132, 148, 196, 260, 2_000];
    for (basis, direction) in pairs(["toffoli", "measured"], &["", "inverse"]) {
        let flags = format!("rounds=9 minimize=depth basis={basis} {direction}");
        never_worse(&flags, &scratches, |r| r.depth);
    }
}

#[test]
fn every_word_length_reaches_one_t_layer_a_round() {
    for word in 2..=64 {
        let flags =
            format!("{COMPACT} word={word} rounds=2 minimize=toffoli_depth scratch=3000 swaps");
        assert!(built(&flags).resources().t_depth <= 2, "{flags}");
        verify(&format!("{flags} samples=2"));
    }
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn the_shorter_chains_are_proved_for_every_word_length_and_direction() {
    for word in 2..=64 {
        let variant =
            format!("design=compact word={word} rounds=3 start=5 swaps={}", word % 2 == 0);
        let forms = [
            "minimize=depth scratch=20",
            "minimize=depth scratch=20 inverse",
            "minimize=depth scratch=196 basis=measured",
            "minimize=depth scratch=260 basis=measured inverse",
            "minimize=toffoli_depth scratch=1080 basis=measured inverse",
        ];
        // Most of the long words take turns.
        let takes_all = word <= 12 || word == 32 || word == 64;
        for form in if takes_all { &forms[..] } else { &forms[word % 5..][..1] } {
            let flags = format!("{variant} {form}");
            // The simulator is slow on long words, so it confirms the proof on short ones.
            let samples = if word <= 8 { "samples=64" } else { "prove" };
            assert!(assert_proved(&qasm(&flags), samples).dirty() == Some(Vec::new()), "{flags}");
        }
    }
}

#[test]
fn verify_proves_a_circuit_that_is_no_lowering_and_claims_nothing_else() {
    let flags = format!("{COMPACT} rounds=2 inverse minimize=depth scratch=196");
    let passed = request(Task::Verify, &flags).verify(&Silent).unwrap();
    assert!(passed.len() == 1 && passed[0].contains("as exported"), "{passed:?}");
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    for (flags, problem) in [
        ("scratch=52 basis=measured", "`design` to be compact"),
        ("scratch=52 design=compact basis=folded", "`basis` to be toffoli or measured"),
        ("scratch=0 design=compact basis=measured", "from 1 to 65535"),
        ("scratch=52 design=compact basis=measured circuit=hash length=1", "permutation only"),
        (
            "circuit=key-search length=2048 oracle=narrow design=shallow block=1 basis=measured",
            "too long to plan its checkpoints; compare fewer bits",
        ),
        ("circuit=preimage oracle=narrow", "--design shallow --block 1 --basis measured"),
    ] {
        assert_refused(request(Task::Export, flags).program(&Silent), problem);
    }
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn narrow_oracles_are_proved_narrower_and_need_every_repair() {
    let flags = "design=shallow block=1 basis=measured";
    verify(&format!(
        "circuit=preimage rounds=1 length=1 compare-bits=3 {flags} oracle=narrow samples=8"
    ));
    for circuit in [
        "circuit=key-search rounds=4 compare-bits=200".to_owned(),
        "circuit=state-search rounds=13 filter-bits=9 phase".to_owned(),
        "circuit=state-search rounds=11 unknown-bits=7 unknown-from=60 compare-bits=1".to_owned(),
        "circuit=preimage rounds=5 length=33 phase".to_owned(),
    ] {
        let [tuned, narrow] =
            ["tuned", "narrow"].map(|style| format!("{circuit} {flags} oracle={style}"));
        verify(&format!("{narrow} samples=8"));
        let program = built(&narrow);
        assert!(!program.roles(End::Output).contains(&Role::Dirty));
        assert!(program.qubits() <= built(&tuned).qubits(), "{narrow}");

        let qasm = text(&program, Format::Qasm2);
        assert!(read(&qasm).unwrap().ops() == program.ops(), "{narrow}");
        assert_proved(&qasm, &narrow);
        let repairs = Vec::from_iter(qasm.match_indices("\nif(").map(|(place, _)| place + 1));
        for &place in repairs.iter().step_by(repairs.len() / 2 + 1) {
            let broken = format!("{}// {}", &qasm[..place], &qasm[place..]);
            assert!(!check(&broken, &format!("{narrow} samples=64")).is_proved(), "{narrow}");
        }
    }
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn a_narrow_oracle_fits_where_the_tuned_one_has_too_many_wires() {
    let flags = "circuit=key-search rounds=5 length=560 design=shallow block=1 basis=measured";
    let tuned = request(Task::Export, flags).program(&Silent);
    assert!(matches!(tuned, Err(Error::TooManyWires { .. })));
    let narrow = request(Task::Verify, &format!("{flags} oracle=narrow samples=0"));
    let passed = narrow.verify(&Silent).unwrap();
    assert!(passed.len() == 1 && passed[0].contains("as exported"), "{passed:?}");
}

#[test]
fn measurement_depth_follows_wires_and_feedback_bits() {
    let depth = |gates: &str| {
        read(format!("qubit[3] q; bit[3] c; {gates}")).unwrap().resources().measurement_depth
    };
    assert_eq!(depth("t q; reset q;"), 0);
    assert_eq!(depth("c = measure q;"), 1);
    assert_eq!(depth("c[0] = measure q[0]; cx q[0], q[1]; c[1] = measure q[1];"), 2);
    assert_eq!(
        depth("c[0] = measure q[0]; if (c[0]) x q[1]; c[1] = measure q[1]; c[2] = measure q[2];"),
        2
    );
}
