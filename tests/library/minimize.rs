//! `minimize`: the records, and that no choice loses to the default.

use qgimli::{End, Minimize, Role, gimli_circuit};
use qgimli_synth::attack::Search;
use qgimli_synth::{Arguments, Basis, Circuit, Parameters, Resources};

use crate::reference::{self, parameters};

fn variant(block: Option<u32>, minimize: &str) -> Parameters {
    match block {
        Some(block) => {
            parameters(&[("design", &"shallow"), ("block", &block), ("minimize", &minimize)])
        }
        None => parameters(&[("design", &"compact"), ("minimize", &minimize)]),
    }
}

fn figures(p: &Parameters, basis: Basis) -> Resources {
    Circuit::gimli(p, basis).unwrap().lower(basis).unwrap().resources()
}

/// These ceilings may only come down. `records.rs` has the others.
#[test]
fn the_other_records_stand() {
    let r = figures(&variant(Some(1), "toffoli_depth"), Basis::Folded);
    assert!(r.qubits <= 9_952 && r.t_depth <= 25 && r.t <= 34_560, "{r:?}");

    let search = Search::state(&[0x5a; 48], &[0x5a; 64]).unwrap().comparing(83).unwrap();
    let r = search.program(&variant(Some(1), "gates"), Basis::Measured).unwrap().resources();
    assert!(r.gates <= 159_000 && r.depth <= 508, "{r:?}");
}

#[test]
fn no_choice_is_worse_at_its_own_figure() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let (word, basis) = (random.u32(2..24), Basis::ALL[random.usize(..4)]);
        let (rounds, rotations) =
            (random.u32(1..7), format!("{},{}", random.u32(..word), random.u32(..word)));
        let (inverse, swaps, block) =
            (random.bool(), random.bool(), [0, 1, random.u32(1..=word)][random.usize(..3)]);
        let [default, shallowest, flattest] = ["gates", "depth", "toffoli_depth"].map(|minimize| {
            let mut arguments: Vec<(&str, &dyn ToString)> =
                vec![("word", &word), ("rounds", &rounds), ("rotations", &rotations)];
            arguments.extend([
                ("inverse", &inverse as _),
                ("swaps", &swaps as _),
                ("minimize", &minimize as _),
            ]);
            arguments.push(("design", if block == 0 { &"compact" } else { &"shallow" }));
            arguments.extend((block > 0).then_some(("block", &block as _)));
            figures(&parameters(&arguments), basis)
        });
        assert!(shallowest.depth <= default.depth);
        assert!(
            flattest.toffoli_depth <= default.toffoli_depth && flattest.t_depth <= default.t_depth
        );
    }
}

#[test]
fn the_macro_takes_it_and_knows_the_copies_end_clean() {
    const FLAT: qgimli::Circuit<u8> =
        gimli_circuit!(rounds = 3, word = 8, design = shallow, block = 1, minimize = toffoli_depth);
    const SHORT: qgimli::Circuit<u16> =
        gimli_circuit!(rounds = 4, word = 16, design = compact, minimize = depth, inverse = true);
    assert_eq!(
        (FLAT.resources().toffoli_depth, SHORT.parameters().minimize()),
        (3, Minimize::Depth)
    );

    let mut wires = vec![0; FLAT.qubits()];
    let mut random = fastrand::Rng::with_seed(1);
    wires[..96].fill_with(|| random.u64(..));
    FLAT.evaluate(&mut wires);
    for (wire, value) in (0..).zip(wires) {
        assert_eq!(FLAT.role(End::Output, wire) == Some(Role::Clean), value == 0, "{wire}");
    }

    let state = reference::random_state(&mut random, 16);
    let mut states = [reference::gimli(&SHORT.parameters(), state).map(|word| word as u16)];
    SHORT.evaluate_many(&mut states).unwrap();
    assert_eq!(states[0].map(u64::from), state);
}

#[test]
fn scratch_wires_need_no_basis_and_end_clean_in_both_directions() {
    const FORWARDS: qgimli::Circuit<u32> =
        gimli_circuit!(rounds = 4, design = compact, minimize = depth, scratch = 20);
    const BACKWARDS: qgimli::Circuit<u32> = gimli_circuit!(
        rounds = 4,
        design = compact,
        minimize = depth,
        scratch = 20,
        inverse = true
    );
    assert_eq!((FORWARDS.qubits(), BACKWARDS.role(End::Input, 403)), (404, Some(Role::Clean)));

    let state = reference::random_state(&mut fastrand::Rng::with_seed(1), 32);
    let (mut states, mut wires) = ([state.map(|word| word as u32)], [0; 404]);
    FORWARDS.load(&states, &mut wires).unwrap();
    FORWARDS.evaluate(&mut wires);
    FORWARDS.store(&wires, &mut states).unwrap();
    assert_eq!(
        (states[0].map(u64::from), &wires[384..]),
        (reference::gimli(&FORWARDS.parameters(), state), &[0; 20][..])
    );
    BACKWARDS.evaluate_many(&mut states).unwrap();
    assert_eq!(states[0].map(u64::from), state);
}

#[test]
fn the_paper_refuses_it() {
    for choice in Minimize::ALL {
        let error = Arguments::new().with("minimize", choice).unwrap().resolve().unwrap_err();
        assert!(error.to_string().contains("needs `design` to be compact or shallow"));
    }
}
