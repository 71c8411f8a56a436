//! Every figure in the README's tables, as a ceiling that may only come down.

use qgimli_synth::request::{Request, Silent, Task};

/// Qubits, gates, depth, Toffoli depth, T and T-depth.
#[rustfmt::skip]
const CEILINGS: [(&str, [usize; 6]); 11] = [
    ("--design paper", [384, 32_739, 3_104, 1_257, 0, 0]),
    ("--design compact", [384, 20_835, 1_867, 1_234, 0, 0]),
    ("--design compact --minimize depth", [384, 26_933, 1_576, 945, 0, 0]),
    ("--design compact --minimize toffoli_depth", [384, 20_835, 2_497, 675, 0, 0]),
    ("--design shallow --block 8 --minimize depth", [2_112, 26_519, 248, 166, 0, 0]),
    ("--design shallow --block 1", [9_600, 30_051, 108, 70, 0, 0]),
    ("--design shallow --block 1 --minimize toffoli_depth", [9_952, 46_947, 111, 24, 0, 0]),
    ("--design paper --basis textbook", [384, 153_699, 14_908, 0, 60_480, 4_982]),
    ("--design compact --basis folded", [384, 131_047, 6_429, 0, 43_304, 1_362]),
    ("--design compact --basis measured", [416, 170_691, 6_127, 0, 34_560, 590]),
    ("--design shallow --block 1 --minimize toffoli_depth --basis measured", [9_952, 153_603, 304, 0, 34_560, 25]),
];

fn request(task: Task, flags: &str) -> Request {
    let words: Vec<&str> = flags.split(' ').collect();
    words.chunks(2).fold(Request::new(task), |all, flag| all.with(&flag[0][2..], flag[1]).unwrap())
}

#[test]
fn no_figure_of_the_readme_slips() {
    let rows = include_str!("../../README.md").lines().filter_map(|line| line.strip_prefix("| `"));
    assert!(rows.map(|row| row.split('`').next().unwrap()).eq(CEILINGS.map(|(flags, _)| flags)));
    for (flags, ceilings) in CEILINGS {
        let r = request(Task::Export, flags).program(&Silent).unwrap().resources();
        let figures = [r.qubits, r.gates, r.depth, r.toffoli_depth, r.t, r.t_depth];
        assert!(
            figures.iter().zip(ceilings).all(|(&figure, most)| figure <= most),
            "{flags}: {r:?}"
        );
    }
}
