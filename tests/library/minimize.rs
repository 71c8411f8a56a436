//! `minimize`: no choice loses to the default.

use qgimli::{End, Minimize, Role, gimli_circuit};
use qgimli_synth::Arguments;

use crate::evaluators::check_variant;
use crate::support::{any_basis, assert_refused, built};

#[test]
fn no_choice_is_worse_at_its_own_figure() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let (word, basis, rounds) = (random.u32(2..24), any_basis(&mut random), random.u32(1..7));
        let (x, y, inverse, swaps) =
            (random.u32(..word), random.u32(..word), random.bool(), random.bool());
        let design = match [0, 1, random.u32(1..=word)][random.usize(..3)] {
            0 => "compact".to_owned(),
            block => format!("shallow block={block}"),
        };
        let flags = format!(
            "word={word} rounds={rounds} rotations={x},{y} inverse={inverse} swaps={swaps}"
        );
        let [default, shallowest, flattest] = ["gates", "depth", "toffoli_depth"].map(|goal| {
            built(&format!("{flags} design={design} basis={basis} minimize={goal}")).resources()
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

    check_variant(FLAT);
    check_variant(SHORT);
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

    check_variant(FORWARDS);
    check_variant(BACKWARDS);
}

#[test]
fn the_paper_refuses_it() {
    for choice in Minimize::ALL {
        let resolved = Arguments::new().with("minimize", choice).unwrap().resolve();
        assert_refused(resolved, "needs `design` to be compact or shallow");
    }
}
