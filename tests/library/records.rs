//! Every figure in the table of records, and those of some other circuits, as a ceiling that may only come down.

use crate::support::{built, records, verify};

/// Qubits, gates, depth, Toffoli depth, T, T-depth and measurement depth.
#[rustfmt::skip]
const CEILINGS: [(&str, [usize; 7]); 21] = [
    ("design=paper", [384, 32_739, 3_104, 1_257, 0, 0, 0]),
    ("design=compact", [384, 20_835, 1_867, 1_234, 0, 0, 0]),
    ("design=compact minimize=depth", [384, 26_933, 1_576, 945, 0, 0, 0]),
    ("design=compact scratch=20 minimize=depth", [404, 32_981, 1_310, 654, 0, 0, 0]),
    ("design=compact minimize=toffoli_depth", [384, 20_835, 2_497, 675, 0, 0, 0]),
    ("design=shallow block=8 minimize=depth", [2_112, 26_519, 248, 166, 0, 0, 0]),
    ("design=shallow block=1", [9_600, 30_051, 108, 70, 0, 0, 0]),
    ("design=shallow block=1 minimize=toffoli_depth", [9_952, 46_947, 111, 24, 0, 0, 0]),
    ("design=paper basis=textbook", [384, 153_699, 14_908, 0, 60_480, 4_982, 0]),
    ("design=compact basis=folded", [384, 131_047, 6_429, 0, 43_304, 1_362, 0]),
    ("design=compact basis=folded minimize=t", [384, 141_987, 11_935, 0, 40_608, 3_768, 0]),
    ("design=compact basis=measured", [416, 170_691, 6_127, 0, 34_560, 590, 698]),
    ("design=compact basis=measured minimize=depth", [416, 144_771, 4_879, 0, 34_560, 1_392, 698]),
    ("design=compact basis=measured scratch=52 minimize=depth", [436, 144_771, 2_874, 0, 34_560, 723, 652]),
    ("design=compact basis=measured scratch=196 minimize=depth", [580, 187_104, 1_914, 0, 34_560, 374, 631]),
    ("design=compact basis=measured scratch=360 minimize=toffoli_depth", [744, 162_051, 2_762, 0, 34_560, 48, 606]),
    ("design=compact basis=measured scratch=1080 minimize=toffoli_depth", [1_464, 205_251, 2_739, 0, 34_560, 24, 606]),
    ("design=shallow block=1 minimize=toffoli_depth basis=measured", [9_952, 153_603, 304, 0, 34_560, 25, 0]),
    ("design=compact basis=measured inverse minimize=depth", [416, 144_771, 5_753, 0, 34_560, 2_118, 349]),
    ("design=compact basis=measured inverse scratch=196 minimize=depth", [580, 252_192, 2_026, 0, 34_560, 485, 618]),
    ("design=compact basis=measured inverse scratch=1080 minimize=toffoli_depth",
        [1_464, 269_469, 3_113, 0, 34_560, 36, 608]),
];

/// The same for circuits that are not in the table.
#[rustfmt::skip]
const OTHERS: [(&str, [usize; 7]); 10] = [
    ("design=compact inverse", [384, 20_835, 1_867, 1_234, 0, 0, 0]),
    ("design=compact basis=folded inverse", [384, 131_047, 6_429, 0, 43_304, 1_362, 0]),
    ("design=compact basis=measured inverse", [416, 167_715, 8_297, 0, 34_560, 970, 536]),
    ("design=shallow block=32", [384, 20_835, 1_867, 1_234, 0, 0, 0]),
    ("design=shallow block=16", [960, 21_507, 830, 560, 0, 0, 0]),
    ("design=shallow block=8", [2_112, 22_851, 254, 177, 0, 0, 0]),
    ("design=shallow block=1 basis=measured", [9_600, 128_163, 313, 0, 34_560, 48, 0]),
    ("design=shallow block=1 basis=measured inverse", [9_600, 58_947, 169, 0, 0, 0, 31]),
    ("design=shallow block=1 minimize=toffoli_depth basis=folded", [9_952, 153_603, 304, 0, 34_560, 25, 0]),
    ("design=shallow block=1 basis=measured circuit=state-search compare-bits=83",
        [8_543, 149_650, 442, 0, 32_168, 89, 31]),
];

#[test]
fn no_record_slips() {
    assert_eq!(records(), CEILINGS.map(|(flags, _)| flags));
    for (flags, ceilings) in CEILINGS.into_iter().chain(OTHERS) {
        let r = built(flags).resources();
        let figures =
            [r.qubits, r.gates, r.depth, r.toffoli_depth, r.t, r.t_depth, r.measurement_depth];
        assert!(
            figures.iter().zip(ceilings).all(|(&figure, most)| figure <= most),
            "{flags}: {r:?}"
        );
    }
}

#[test]
fn no_record_of_an_oracle_slips_and_each_is_proved() {
    let flags = "circuit=state-search design=shallow block=1 basis=measured phase compare-bits=83";
    let [tuned, shallowest, narrow] =
        ["oracle=tuned", "minimize=depth", "oracle=narrow"].map(|more| {
            verify(&format!("{flags} {more} samples=2"));
            built(&format!("{flags} {more}")).resources()
        });
    assert!(tuned.gates * tuned.depth <= 65_200_000, "{tuned:?}");
    assert!(shallowest.gates * shallowest.depth <= 58_200_000, "{shallowest:?}");
    assert!(narrow.depth.pow(2) * narrow.qubits <= 648_750_000, "{narrow:?}");
}

#[test]
fn the_fewest_t_gates_are_proved_for_every_word_and_never_more_than_the_default() {
    for word in (2..=12).chain([31, 33, 64]) {
        for turned in ["", "inverse", "swaps", "inverse swaps"] {
            let flags = format!("design=compact basis=folded rounds=4 word={word} {turned}");
            let [default, fewest] =
                ["gates", "t"].map(|goal| built(&format!("{flags} minimize={goal}")));
            assert!(
                fewest.resources().t < default.resources().t || fewest.ops() == default.ops(),
                "{flags}"
            );
            assert!(word < 5 || fewest.resources().t == 16 * (14 * word - 25), "{flags}");
            verify(&format!("{flags} minimize=t samples=1"));
        }
    }
    for flags in [
        "compact",
        "compact basis=textbook",
        "compact basis=measured inverse",
        "shallow basis=folded",
    ] {
        let [default, fewest] =
            ["gates", "t"].map(|goal| built(&format!("rounds=2 design={flags} minimize={goal}")));
        assert_eq!(fewest.ops(), default.ops(), "{flags}");
    }
}

#[test]
fn the_shallowest_oracle_is_proved_in_every_search() {
    let design = "design=shallow block=1 basis=measured minimize=depth rounds=5 samples=2";
    for search in
        ["key-search compare-bits=140", "preimage length=20 phase", "state-search filter-bits=8"]
    {
        verify(&format!("{design} circuit={search}"));
    }
}
