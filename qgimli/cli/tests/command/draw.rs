//! `qgimli draw`.

use crate::{json, refuses, succeeds};

#[test]
fn t_k_is_drawn_on_the_papers_wires() {
    let expected = "\
T_k for k = 30, word = 32, paper design, toffoli basis

 x_30 ────●────────⊕─ x'_30
 y_30 ─●──⊕──⊕──X──┼─ y'_30
 z_30 ─⊕─────┼─────┼─ z'_30
 x_31 ─X─────●──X──┼─ x_31
 y_31 ───────┼─────┼─ y_31
 z_31 ─X─────●──X──●─ z_31
";
    let picture = succeeds("draw --bit 30").out;
    assert_eq!(picture, expected);
}

#[test]
fn a_picture_has_every_gate_once() {
    let flags = "--rounds 1 --word 4 --design compact --swaps";
    let stats = json(&format!("stats --json {flags}"));
    let figure = |key: &str| stats[key].as_u64().unwrap() as usize;
    let (controls, targets) = (figure("cx") + 2 * figure("ccx"), figure("cx") + figure("ccx"));

    let text = succeeds(&format!("draw {flags}")).out;
    assert_eq!(
        ['●', '⊕', '×'].map(|symbol| text.matches(symbol).count()),
        [controls, targets, 2 * figure("swap")]
    );
    let svg = succeeds(&format!("draw --format svg {flags}")).out;
    assert_eq!(
        ["r=\"4\"", "r=\"9\""].map(|radius| svg.matches(radius).count()),
        [controls, targets]
    );
}

#[test]
fn every_piece_fits_a_terminal_in_every_design() {
    for design in ["paper", "compact --inverse", "shallow", "shallow --block 1 --inverse"] {
        for piece in [
            "--piece sp-box --word 16",
            "--bit 8 --basis measured",
            "--bit 31",
            "--rounds 1 --word 2 --basis folded",
        ] {
            let picture = succeeds(&format!("draw --design {design} {piece}")).out;
            assert!(
                picture.contains('⊕') && picture.lines().all(|line| line.chars().count() <= 100),
                "{picture}"
            );
        }
    }
}

#[test]
fn a_large_drawing_is_refused_with_a_smaller_one() {
    refuses("draw", "384 wires and 32739 gates");
    refuses("draw --piece sp-box --word 64", "--piece tk");
    refuses("draw --bit 32", "--bit is 32, but must be from 0 to 31");
}

/// Round 1 is four SP-boxes and nothing else.
#[test]
fn a_piece_has_the_gates_of_the_export_in_every_basis() {
    let designs =
        ["paper", "compact", "compact --inverse", "shallow --block 2", "shallow --block 1"];
    for (design, basis) in crate::pairs(designs, &["toffoli", "textbook", "folded", "measured"]) {
        // There, a lone T may merge into the next SP-box.
        if (design, basis) == ("shallow --block 2", "folded") {
            continue;
        }
        let flags = format!("--word 5 --design {design} --basis {basis}");
        let round = json(&format!("stats --json --rounds 1 {flags}"));
        let figure = |key: &str| round[key].as_u64().unwrap() as usize;
        let picture = succeeds(&format!("draw --piece sp-box {flags}")).out;
        let (_, picture) = picture.split_once('\n').unwrap();
        assert_eq!(
            ['⊕', 'T', 'H'].map(|symbol| 4 * picture.matches(symbol).count()),
            [figure("cx") + figure("ccx"), figure("t"), figure("h")],
            "{flags}"
        );
    }
}

#[test]
fn pieces_are_drawn_for_every_choice_of_minimize() {
    for design in ["compact --minimize depth", "shallow --block 1 --minimize toffoli_depth"] {
        for piece in ["--bit 1", "--piece sp-box"] {
            let [chosen, default] = [design, design.split(" --min").next().unwrap()]
                .map(|design| succeeds(&format!("draw --word 9 --design {design} {piece}")).out);
            assert_ne!(chosen, default);
        }
    }
}
