//! The paper's circuit, its Table 1, and its pieces.

use qgimli::{GIMLI, GIMLI_GATES, GIMLI_LABELS, Gate, Op, gimli_circuit};

use crate::reference::depth;
use crate::support::{fnv1a, pairs, variant};

const _: () =
    assert!(GIMLI.resources().gates == GIMLI_GATES.len() && GIMLI.textbook_resources().t <= 60_480);

fn is_t(op: Op) -> bool {
    matches!(op, Op::T(_) | Op::Tdg(_))
}

/// Gates, X, CX, CCX, H, T, depth, Toffoli depth and T-depth.
fn recount(ops: &[Op]) -> [usize; 9] {
    let named = |names: &[&str]| ops.iter().filter(|op| names.contains(&op.name())).count();
    let longest = |counts: fn(Op) -> bool| depth(ops, |op| op.wires().collect(), counts);
    let [x, cx, ccx, h, t] = [&["x"][..], &["cx"], &["ccx"], &["h"], &["t", "tdg"]].map(named);
    [
        ops.len(),
        x,
        cx,
        ccx,
        h,
        t,
        longest(|_| true),
        longest(|op| op.name() == "ccx"),
        longest(is_t),
    ]
}

#[test]
fn table_1_comes_out_exactly() {
    let rows = [
        (
            GIMLI_GATES.iter().map(|&gate| gate.into()).collect::<Vec<Op>>(),
            GIMLI.resources(),
            [32_739, 14_979, 9_120, 8_640, 0, 0, 3_104, 1_257, 0],
        ),
        (
            GIMLI.textbook().collect(),
            GIMLI.textbook_resources(),
            [153_699, 14_979, 60_960, 0, 17_280, 60_480, 14_908, 0, 4_982],
        ),
    ];
    for (ops, r, table) in rows {
        assert_eq!(recount(&ops), table);
        assert_eq!(
            [r.gates, r.x, r.cx, r.ccx, r.h, r.t, r.depth, r.toffoli_depth, r.t_depth],
            table
        );
        assert_eq!(r.qubits, 384);
    }
}

#[test]
fn the_papers_t_depth_is_what_remains_without_the_other_gates() {
    let only_t: Vec<Op> = GIMLI.textbook().filter(|&op| is_t(op)).collect();
    assert_eq!(depth(&only_t, |op| op.wires().collect(), |_| true), 168);
    let ops: Vec<Op> = GIMLI.textbook().collect();
    assert_eq!(depth(&ops, |op| op.wires().collect(), is_t), 4_982);
}

/// The promise that the `paper` design never changes by a gate.
#[test]
fn the_gates_and_labels_are_frozen() {
    let numbers =
        GIMLI_GATES.iter().flat_map(|gate| gate.wires().chain([u16::MAX])).chain(GIMLI_LABELS);
    assert_eq!(fnv1a(numbers), 0xf76bf89a65ee9c25);
}

#[test]
fn t_0_is_the_papers_figure() {
    // Column 0 after the rotations, counted from the most significant bit.
    let (x, y, z) = (|k: u16| 7 - k, |k: u16| 128 + 22 - k, |k: u16| 256 + 31 - k);
    let not = |target| Gate::X { target };
    let cx = |control, target| Gate::Cx { control, target };
    let ccx = |a, b, target| Gate::Ccx { controls: [a, b], target };
    #[rustfmt::skip]
    let figure = [
        cx(y(0), z(0)), ccx(x(3), y(3), z(0)), cx(x(0), y(0)),
        not(x(1)), not(z(1)), ccx(x(1), z(1), y(0)), not(y(0)), not(x(1)), not(z(1)),
        cx(z(1), x(0)), ccx(y(2), z(2), x(0)),
    ];
    assert_eq!(GIMLI.t_k(0, 0, 0).unwrap(), figure);
}

#[test]
fn the_pieces_tile_the_circuit() {
    let rounds: Vec<&[Gate]> = (0..24).map(|round| GIMLI.round(round).unwrap()).collect();
    assert_eq!(rounds.concat(), GIMLI_GATES);
    for (round, gates) in rounds.into_iter().enumerate() {
        let boxes: Vec<&[Gate]> =
            (0..4).map(|column| GIMLI.sp_box(round, column).unwrap()).collect();
        let constant = gates.strip_prefix(&boxes.concat()[..]).unwrap();
        assert_eq!(constant.is_empty(), round % 4 != 0);
        let bits: Vec<&[Gate]> = (0..32).map(|k| GIMLI.t_k(round, 3, k).unwrap()).collect();
        assert_eq!(bits.concat(), boxes[3]);
    }
    for missing in [
        GIMLI.round(usize::MAX),
        GIMLI.sp_box(0, 4),
        GIMLI.t_k(0, 0, 32),
        GIMLI.t_k(0, 0, usize::MAX),
    ] {
        assert_eq!(missing, None);
    }
}

#[test]
fn an_inverse_has_the_pieces_backwards() {
    let forward = gimli_circuit!(rounds = 4, word = 4, swaps = true);
    let inverse = gimli_circuit!(rounds = 4, word = 4, swaps = true, inverse = true);
    for (piece, undone) in
        [(forward.round(0), inverse.round(0)), (forward.t_k(2, 1, 1), inverse.t_k(2, 1, 1))]
    {
        assert!(piece.unwrap().iter().eq(undone.unwrap().iter().rev()));
    }
    assert_eq!(gimli_circuit!(rounds = 1, word = 4, design = compact).round(0), None);
}

fn figures(rounds: u32, word: u32) -> qgimli::Resources {
    let parameters = variant(&format!("rounds={rounds} word={word} constant=0"));
    qgimli_generator::Permutation::new(&parameters).unwrap().resources()
}

#[test]
fn depth_keeps_to_the_papers_bound() {
    for (word, rounds) in pairs(2..=64, &[1, 2, 3, 4, 5, 8, 24, 101]) {
        assert!(
            figures(rounds, word).depth as u32 <= 5 * word * rounds + rounds.div_ceil(4),
            "{rounds} × {word}"
        );
    }
}

#[test]
fn size_and_depth_grow_linearly() {
    let in_rounds = [16, 32, 48, 64].map(|rounds| figures(rounds, 32));
    let in_word = [16, 32, 48, 64].map(|word| figures(24, word));
    for series in [in_rounds, in_word] {
        let steps = |figure: fn(&qgimli::Resources) -> usize| {
            [0, 1, 2].map(|i| figure(&series[i + 1]) - figure(&series[i]))
        };
        for [a, b, c] in [steps(|r| r.cx), steps(|r| r.ccx)] {
            assert!(a > 0 && a == b && b == c);
        }
        // Round numbers and rounded rotations make these wobble.
        for [a, b, c] in [steps(|r| r.gates), steps(|r| r.depth)] {
            assert!(a > 0 && a.abs_diff(b).max(b.abs_diff(c)) <= a / 50, "{a} {b} {c}");
        }
    }
}
#[test]
fn the_order_of_the_papers_figure_gives_other_depths() {
    let depth = |gates: &[qgimli::Gate]| {
        qgimli::Resources::of::<384, 0>(gates.iter().copied()).unwrap().depth
    };
    assert_eq!(depth(qgimli::GIMLI.t_k(0, 0, 0).unwrap()), 6);

    let mut gates = Vec::new();
    for round in 0..24 {
        let start = gates.len();
        for (column, k) in (0..4).flat_map(|column| (0..32).map(move |k| (column, k))) {
            gates.extend(qgimli::GIMLI.t_k(round, column, k).unwrap());
            // The last two bits have no product to add to x.
            if k < 30 {
                let end = gates.len();
                gates.swap(end - 2, end - 1);
            }
        }
        gates.extend(&qgimli::GIMLI.round(round).unwrap()[gates.len() - start..]);
    }
    let lowered = qgimli::Resources::of::<384, 0>(qgimli::textbook(&gates)).unwrap();
    assert_eq!((depth(&gates), lowered.depth), (3_150, 9_716));
}

#[test]
fn the_readme_shows_what_the_first_run_prints() {
    let printed =
        std::process::Command::new(env!("CARGO_BIN_EXE_first-run")).output().unwrap().stdout;
    let shown = include_str!("../../README.md")
        .split_once("```text")
        .unwrap()
        .1
        .split_once("```")
        .unwrap()
        .0;
    for line in shown.lines() {
        assert!(String::from_utf8_lossy(&printed).contains(line.trim_end_matches('…')), "{line}");
    }
}
