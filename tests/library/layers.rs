//! Gates in time order, labels between rounds, and circuits that a user composes.

use std::collections::HashSet;

use qgimli::{Basis, Circuit, Error, Format, GIMLI, Gate, Netlist, Op, Resources, gimli_circuit};

use crate::support::{built, variant};

/// On each wire and each feedback bit, the operations in their order.
fn histories(ops: impl Iterator<Item = Op>) -> Vec<Vec<Op>> {
    let mut all = vec![Vec::new(); 4_000];
    for op in ops {
        tracks(op).for_each(|track| all[track].push(op));
    }
    all
}

fn tracks(op: Op) -> impl Iterator<Item = usize> {
    op.wires().map(usize::from).chain(op.feedback_bit().map(|bit| 2_000 + bit as usize))
}

fn assert_is_layered<G: Copy + Into<Op> + PartialEq>(timed: Netlist<G>, flags: &str) {
    let layers = Vec::from_iter((0..).map_while(|n| timed.layer(n)));
    assert!(layers.len() == timed.resources().depth && layers.concat() == timed.gates(), "{flags}");
    for layer in &layers {
        let mut seen = HashSet::new();
        assert!(
            layer.iter().flat_map(|&gate| tracks(gate.into())).all(|track| seen.insert(track)),
            "{flags}"
        );
    }
    let flags = format!("rounds=4 word=8 {flags}");
    let ops = || timed.gates().iter().map(|&gate| gate.into());
    assert!(histories(ops()) == histories(built(&flags).ops().iter().copied()), "{flags}");
    assert!(built(&format!("{flags} layers")).check().unwrap().is_proved(), "{flags}");
    assert_eq!(Resources::of::<2_000, 2_000>(ops()).unwrap().t_depth, timed.resources().t_depth);

    let [mut ours, mut theirs] = [String::new(), String::new()];
    timed.export(Format::Json, &mut ours).unwrap();
    built(&format!("{flags} layers")).export(Format::Json, &mut theirs).unwrap();
    let listed = &serde_json::from_str::<serde_json::Value>(&ours).unwrap()["layers"];
    assert!(
        ours == theirs
            && *listed == serde_json::json!(Vec::from_iter(layers.iter().map(|layer| layer.len())))
    );
}

#[test]
fn there_are_as_many_layers_as_the_depth_and_none_takes_a_wire_or_a_bit_twice() {
    macro_rules! each {
        ($($netlist:ident)?; $($name:ident = $value:tt),*) => {
            let timed = gimli_circuit!(rounds = 4, word = 8, layers = true, $($name = $value),*)$(.$netlist())?;
            assert_is_layered(timed, concat!($(stringify!($name), "=", stringify!($value), " "),*));
        };
    }
    each!(netlist; swaps = true);
    each!(netlist; design = compact, inverse = true);
    each!(netlist; design = shallow, block = 1);
    each!(; basis = textbook);
    each!(; design = compact, basis = folded, minimize = t);
    each!(; design = compact, basis = measured);
    each!(; design = shallow, basis = measured, inverse = true);
    assert_eq!(GIMLI.layer(0), None);
}

#[test]
fn circuits_are_equal_if_their_arguments_are() {
    const PLAIN: Circuit = gimli_circuit!(rounds = 1);
    const TIMED: Circuit = gimli_circuit!(rounds = 1, layers = true);
    assert!(
        PLAIN == gimli_circuit!(rounds = 1, layers = false) && PLAIN != TIMED && PLAIN != GIMLI
    );
    assert!(
        TIMED.basis() == Basis::Toffoli
            && TIMED.round(0).is_none()
            && TIMED.label_after(0, 0).is_none()
    );
}

#[test]
fn the_labels_after_some_rounds_are_those_of_so_many_rounds() {
    const ODD: Netlist = gimli_circuit!(rounds = 5, start = 7, word = 5, swaps = true).netlist();
    for netlist in [GIMLI.netlist(), ODD] {
        let p = netlist.parameters();
        let labels = |rounds| {
            Option::<Vec<_>>::from_iter(
                (0..p.state_bits()).map(|bit| netlist.label_after(rounds, bit)),
            )
        };
        for rounds in 1..=p.rounds() as usize {
            let first = variant(&format!("rounds={rounds} start={} word={}", p.start(), p.word()));
            assert_eq!(
                labels(rounds).unwrap(),
                qgimli_generator::Permutation::new(&first).unwrap().labels()
            );
        }
        assert!(labels(0).unwrap().into_iter().eq(0..p.state_bits() as u16));
        assert!(
            labels(p.rounds() as usize + 1).is_none()
                && netlist.label_after(1, p.state_bits()).is_none()
        );
    }
}

/// The recipe of the library's page, and a proof that it gives all four rounds.
macro_rules! two_halves {
    ($test:ident, $filler:expr, $($arguments:tt)*) => {
        #[test]
        fn $test() {
            gimli_circuit! { mod first { rounds = 2, start = 4, word = 8, design = compact, $($arguments)* } }
            gimli_circuit! { mod last { rounds = 2, word = 8, design = compact, $($arguments)* } }
            let both = const {
                let (mut gates, mut n) = ([$filler; first::GATES.len() + last::GATES.len()], 0);
                while n < gates.len() {
                    gates[n] = match n.checked_sub(first::GATES.len()) {
                        None => first::GATES[n],
                        Some(n) => last::GATES[n].relabel(&first::WIRES),
                    };
                    n += 1;
                }
                gates
            };
            let outputs = last::LABELS.map(|wire| first::WIRES[wire as usize]);
            assert!(first::QUBITS > 96);
            assert_is_four_rounds(&both.map(Op::from), first::QUBITS, outputs.to_vec());
        }
    };
}

two_halves!(
    two_circuits_with_scratch_wires_compose,
    Gate::X { target: 0 },
    scratch = 20,
    minimize = depth
);
two_halves!(two_measured_circuits_compose, Op::X(0), basis = measured);

fn assert_is_four_rounds(ops: &[Op], qubits: usize, outputs: Vec<u16>) {
    let gate = |op: &Op| {
        let mut gate =
            serde_json::json!({ "gate": op.name(), "wires": Vec::from_iter(op.wires()) });
        if let Some(bit) = op.feedback_bit() {
            gate[if op.condition().is_some() { "if" } else { "bit" }] = bit.into();
        }
        gate
    };
    let gates = Vec::from_iter(ops.iter().map(gate));
    let file = serde_json::json!({ "format": "qgimli-circuit", "format_version": 1, "qubits": qubits, "gates": gates });
    let program =
        qgimli_synth::Program::read(file.to_string().as_bytes(), &qgimli_synth::Silent).unwrap();
    let mut question = qgimli_synth::check::Question::new(variant("rounds=4 word=8"));
    question.outputs = Some(outputs);
    assert!(
        qgimli_synth::check::check(&program, &question, &qgimli_synth::Silent).unwrap().is_proved()
    );
}

#[test]
fn any_table_is_counted_as_ours_are() {
    assert_eq!(Resources::of::<384, 0>(GIMLI.gates().iter().copied()), Ok(GIMLI.resources()));
    assert_eq!(Resources::of::<384, 0>(GIMLI.textbook()), Ok(GIMLI.textbook_resources()));
    for op in [Op::Cx(0, 2), Op::Measure { wire: 0, bit: 1 }] {
        assert!(matches!(Resources::of::<2, 1>([op]), Err(Error::OutOfRange { .. })));
    }
}

#[test]
fn the_profile_that_the_page_suggests_names_the_crate_that_the_macro_runs() {
    let page = include_str!("../../docs/library.md");
    let name = page.split_once("[profile.dev.package.").unwrap().1.split_once(']').unwrap().0;
    assert!(
        include_str!("../../qgimli-macros/generator/Cargo.toml")
            .contains(&format!("name = \"{name}\""))
    );
}
