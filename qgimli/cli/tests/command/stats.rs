//! `qgimli stats`.

use qgimli::Basis;

use crate::support::assert_says;
use crate::{json, pairs, refuses, succeeds};

#[test]
fn json_is_one_flat_object_with_table_1() {
    let keys = ["qubits", "gates", "x", "cx", "ccx", "h", "t", "depth", "toffoli_depth", "t_depth"];
    for (basis, figures) in [
        ("toffoli", [384, 32_739, 14_979, 9_120, 8_640, 0, 0, 3_104, 1_257, 0]),
        ("textbook", [384, 153_699, 14_979, 60_960, 0, 17_280, 60_480, 14_908, 0, 4_982]),
    ] {
        let stats = json(&format!("stats --json --basis {basis}"));
        assert_eq!(keys.map(|key| stats[key].as_u64().unwrap()), figures);
        assert_eq!(stats["basis"], basis);
        let mut values = stats.as_object().unwrap().values();
        assert!(values.all(|value| !value.is_array() && !value.is_object()));
    }
}

#[test]
fn figures_are_those_of_the_export() {
    let designs = ["paper", "compact --inverse", "shallow --swaps", "shallow --block 1 --inverse"];
    for (design, basis) in pairs(designs, Basis::ALL) {
        let flags = format!("--rounds 4 --word 8 --design {design} --basis {basis}");
        let stats = json(&format!("stats --json {flags}"));
        let export = json(&format!("export --format json {flags}"));
        assert_eq!(stats["qubits"], export["qubits"]);
        for (depth, counted) in [("depth", "gates"), ("toffoli_depth", "ccx"), ("t_depth", "t")] {
            let (mut reached, mut count) = (std::collections::HashMap::new(), 0);
            for gate in export["gates"].as_array().unwrap() {
                let wires = gate["wires"].as_array().unwrap().iter().map(|wire| format!("q{wire}"));
                let bit = gate.get("bit").or(gate.get("if")).map(|bit| format!("m{bit}"));
                let tracks = Vec::from_iter(wires.chain(bit));
                let name = gate["gate"].as_str().unwrap().trim_end_matches("dg");
                let step = u64::from([name, "gates"].contains(&counted));
                let last = tracks.iter().filter_map(|track| reached.get(track).copied()).max();
                reached.extend(tracks.into_iter().map(|track| (track, last.unwrap_or(0) + step)));
                count += step;
            }
            assert_eq!(stats[depth], reached.into_values().max().unwrap(), "{flags}");
            assert_eq!(stats[counted], count, "{flags}");
        }
    }
}

#[test]
fn lists_and_ranges_give_one_row_each() {
    let rows = json("stats --json --rounds 1..24");
    assert!(rows.as_array().unwrap().iter().map(|row| row["rounds"].as_u64().unwrap()).eq(1..=24));
    assert_eq!(rows[23], json("stats --json"));
    let rows = json(
        "stats --json --rounds 1 --design paper,shallow --block 2,4..=5 --basis toffoli,folded",
    );
    assert_eq!(rows.as_array().unwrap().len(), 8);

    refuses("stats --rounds 5..1", "must rise");
    refuses("stats --rounds 1..99999999999", "at most 20000 values");
    refuses("stats --word 60..70", "but got `65`");
    refuses("stats --rounds 1..255 --start 1..255", "the limit is 20000");
    refuses("export --rounds 1..3", "must be an integer");
}

#[test]
fn every_layout_names_the_basis_and_has_even_rows() {
    for (flag, separator, lines) in
        [("--csv", ',', 3), ("--markdown", '|', 4), ("--format latex", '&', 3)]
    {
        let text = succeeds(&format!("stats --rounds 1,2 {flag}")).out.replace("\"24,9\"", "");
        let counts: Vec<usize> = text
            .lines()
            .map(|line| line.matches(separator).count())
            .filter(|&count| count > 0)
            .collect();
        assert_eq!(counts, vec![counts[0]; lines], "{text}");
        assert_says(text, &["toffoli"]);
    }
    assert!(!succeeds("stats --latex --basis textbook").out.contains('_'));
}

#[test]
fn the_products_are_those_of_the_figures_and_minimize_skips_the_paper() {
    let rows = json(
        "stats --json --rounds 3 --design paper,compact --minimize depth,toffoli_depth --basis toffoli,folded",
    );
    assert_eq!(rows.as_array().unwrap().len(), 2 + 4);
    for row in rows.as_array().unwrap() {
        for depth in ["depth", "toffoli_depth", "t_depth"] {
            assert_eq!(row[format!("{depth}_qubits")], row[depth].as_u64().unwrap() * 384);
        }
    }
}

#[test]
fn people_see_only_the_gates_that_occur() {
    let table = crate::feed("stats -", b"qreg q[1]; y q; h q;").out;
    let names: Vec<_> = table.lines().map(|line| line.split("  ").next().unwrap()).collect();
    assert_eq!(names, ["circuit", "qubits", "gates", "H", "depth", "Y", "depth x qubits"]);
    assert_eq!(json("stats --json --rounds 1")["y"], 0);
}

#[test]
fn latex_has_no_bare_special_character_and_shows_its_caveats() {
    for (line, caveat) in [
        ("stats --design compact --minimize toffoli_depth", r"toffoli\_depth"),
        (
            "estimate --design compact --minimize toffoli_depth",
            r"cheapest way to recover it; \texttt{qgimli security}",
        ),
        ("security", "upper bounds"),
    ] {
        let latex = succeeds(&format!("{line} --rounds 1 --latex")).out;
        let prose: String = latex.split('$').step_by(2).collect();
        let bare = prose.replace(r"\_", "").replace(r"\%", "").replace("}%\n", "");
        assert!(latex.contains(caveat) && !bare.contains(['_', '^', '%', '#', '~']), "{latex}");
    }
}

#[test]
fn columns_are_chosen_by_their_keys() {
    let line = "stats --design paper,compact --columns design,gates,depth";
    let table = succeeds(line).out;
    let page = include_str!("../../../../docs/command.md").replace('\r', "");
    assert_says(page, &[&format!("$ qgimli {line}\n{table}```")]);
    assert_eq!(succeeds(&format!("{line} --csv")).out.lines().next(), Some("design,gates,depth"));
    let latex = succeeds("security --rounds 1 --columns goal,log2_gates --latex").out;
    assert_says(&latex, &["goal & gates \\\\", env!("CARGO_PKG_VERSION")]);
    assert_says(&latex, &["qgimli security -{}-columns goal,log2\\_gates -{}-rounds 1"]);
    refuses("stats --columns gate", "did you mean `gates`");
}

#[test]
fn a_range_may_pass_255() {
    let rows = json("stats --rounds 1 --design compact --scratch 254..257 --json");
    assert_eq!(rows.as_array().unwrap().len(), 4);
}

#[test]
fn a_measured_circuit_has_an_and_for_each_toffoli() {
    let rows = json("stats --rounds 2 --design compact --basis toffoli,measured --json");
    assert!(rows[0]["ands"].is_null() && rows[1]["ands"] == rows[0]["ccx"], "{rows}");
}
