//! `qgimli security`.

use serde_json::Value;

use crate::{json, number, refuses, succeeds};

const CLAW: [f64; 4] = [118.8, 208.2, 160.2, 129.4];

fn gates(report: &Value, goal: &str, model: &str) -> Vec<f64> {
    let rows = report["rows"].as_array().unwrap().iter();
    let rows = rows.filter(|row| row["goal"] == goal && row["model"] == model);
    rows.map(|row| row["log2_gates"].as_f64().unwrap()).collect()
}

#[test]
fn every_goal_is_priced_under_every_limit() {
    let report = json("security --json");
    let rows = report["rows"].as_array().unwrap();
    assert_eq!(rows.len(), 3 * 2 * 4);
    for (goal, most) in
        [("key-recovery", [144.7, 241.0, 217.1, 185.1]), ("preimage", CLAW), ("collision", CLAW)]
    {
        for (found, most) in gates(&report, goal, "quantum").into_iter().zip(most) {
            assert!(found <= most && found > most - 0.3, "{goal}: {found}");
        }
    }

    // Per SP-box, 29, 31 and 30 bits pass a shift; each has an AND or OR and an XOR. Then there
    // are 32 + 32 + 31 more XORs, and a NOT per bit of a round constant.
    let constants: u32 = (1..=6).map(|n| (0x9e37_7900_u32 ^ (4 * n)).count_ones()).sum();
    let permutation = f64::from(96 * (2 * (29 + 31 + 30) + 95) + constants);
    let collision_steps = std::f64::consts::FRAC_PI_2.sqrt();
    for (goal, calls, success) in [
        ("key-recovery", 128_f64.exp2(), 1.0),
        ("preimage", 1.0 + 2.0 * std::f64::consts::PI.sqrt(), 0.543),
        ("collision", collision_steps, 0.544),
    ] {
        let expected = 128.0 + (calls * permutation).log2();
        for row in rows.iter().filter(|row| row["goal"] == goal && row["model"] == "classical") {
            assert!((number(row, "log2_gates") - expected).abs() < 1e-9);
            assert!((number(row, "success") - success).abs() < 1e-3, "{row}");
            let depth = 128.0 + (calls * 48.0).log2();
            let machines = row["log2_maxdepth"].as_f64().map_or(0.0, |limit| depth - limit);
            assert!((number(row, "log2_machines") - machines).abs() < 1e-6, "{row}");
            // Each machine holds a state, or both ends of 1,024 trails.
            let memory = match goal {
                "key-recovery" => machines + 384_f64.log2(),
                _ => machines + 19.0,
            };
            assert!((number(row, "log2_memory") - memory).abs() < 1e-6, "{row}");
        }
    }

    for row in rows {
        let is_candidate = |other: &&Value| {
            other != &row && ["goal", "log2_maxdepth"].iter().all(|key| other[key] == row[key])
        };
        let candidate = rows.iter().find(is_candidate).unwrap();
        let (wins, is_quantum) = (
            number(row, "log2_gates") < number(candidate, "log2_gates"),
            row["model"] == "quantum",
        );
        assert_eq!(row["cheapest"], wins);
        assert_eq!(row["note"] == "no quantum gain", is_quantum && !wins);
        assert_eq!(row["log2_qubits"].is_null(), !is_quantum);
        assert_eq!(row["log2_memory"].is_null(), is_quantum && row["goal"] == "key-recovery");
        assert_eq!(row["log2_nist"].is_null(), row["log2_like_nist"].is_null());
        assert!((0.5..=1.0).contains(&number(row, "success")) && row["data"].is_string());
        if let (Some(qubits), Some(limit)) =
            (row["log2_qubits"].as_f64(), row["log2_maxdepth"].as_f64())
        {
            assert!(number(row, "log2_gates") < qubits + limit, "{row}");
        }
    }
    for claw in rows.iter().filter(|row| !row["log2_list"].is_null()) {
        let entry = (384.0 - number(claw, "filter_bits")).log2();
        assert!((number(claw, "log2_memory") - number(claw, "log2_list") - entry).abs() < 1e-9);
    }
    // Two permutations of 9,600 wires, less what is pruned, and the decoded capacity.
    assert!((19_000.0..23_000.0).contains(&number(&rows[8], "log2_qubits").exp2()));
    let preimage = &rows[12];
    for (released, key) in [
        ("low_memory_success", "success"),
        ("log2_low_memory_gates", "log2_gates"),
        ("log2_low_memory_bits", "log2_memory"),
    ] {
        assert_eq!(number(preimage, released), number(preimage, key));
    }

    for row in rows {
        let is_claw = row["model"] == "quantum" && row["goal"] != "key-recovery";
        assert_eq!(row["log2_shared_gates"].is_f64(), is_claw);
    }
    for (row, expected) in rows[9..12].iter().zip([139.5, 133.3, 125.0]) {
        assert!((number(row, "log2_shared_gates") - expected).abs() < 0.1, "{row}");
    }

    let plain = json(
        "estimate --circuit key-search --design shallow --block 1 --minimize depth --maxdepth 2^40 --json",
    );
    assert_eq!(
        (&rows[1]["log2_like_nist"], number(&rows[1], "log2_nist")),
        (&plain["log2_gates"], 245.0)
    );
}

#[test]
fn its_key_recovery_is_the_cheapest_row_of_estimate() {
    for (rounds, limit) in [(6, "none"), (6, "2^50"), (10, "2^64")] {
        let flags = format!("--rounds {rounds} --maxdepth {limit} --json");
        let search = "--circuit state-search --filter-bits 16 --minimize gates,depth,toffoli_depth";
        let estimate = json(&format!("estimate {search} --diffusion {flags}"));
        assert_eq!(estimate["rows"].as_array().unwrap().len(), 1 + 3 * 3 + 1);
        let security = json(&format!("security {flags}"));
        assert_eq!(estimate["log2_gates"], gates(&security, "key-recovery", "quantum")[0]);
    }
}

#[test]
fn more_depth_never_costs_more() {
    let mut random = fastrand::Rng::with_seed(20);
    let mut limits: Vec<f64> = (0..12).map(|_| 12.0 + 130.0 * random.f64()).collect();
    // Close pairs show any rounding.
    limits.extend(limits.clone().iter().map(|limit| limit + 0.01));
    limits.sort_by(f64::total_cmp);
    let limits: String = limits.iter().map(|limit| format!("{},", limit.exp2().floor())).collect();
    let report = json(&format!("security --rounds 10 --maxdepth {limits}none --json"));
    for goal in ["key-recovery", "preimage", "collision"] {
        let costs = gates(&report, goal, "quantum");
        assert!(costs.len() == 25 && costs[0] > costs[24] + 50.0);
        assert!(costs.is_sorted_by(|a, b| a + 1e-9 >= *b), "{goal}: {costs:?}");
    }
}

#[test]
fn fewer_rounds_get_a_warning_and_no_threshold() {
    for rounds in [2, 23] {
        let output = succeeds(&format!("security --rounds {rounds} --maxdepth 2^64 --json"));
        let report: Value = serde_json::from_str(&output.out).unwrap();
        for text in [&output.err[..], report["assumptions"][0].as_str().unwrap()] {
            assert!(text.contains("generic costs and no security level"), "{text}");
        }
        assert!(report["rows"].as_array().unwrap().iter().all(|row| row["log2_nist"].is_null()));
    }
}

#[test]
fn it_fits_a_terminal_and_says_what_it_rests_on() {
    let output = succeeds("security");
    assert!(output.out.lines().all(|line| line.chars().count() <= 100) && output.err.is_empty());
    let words = output.out.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "upper bounds",
        "quantum memory",
        "structure",
        "Diffusion is counted",
        "nonces not repeated",
        "ours and not published",
        "no quantum gain",
        "Machines exchange no quantum data",
        "not the best of all quantum methods",
        "little memory",
        "plain key search, AES-256 quantum 2^40 2^245 2^243.1",
    ] {
        assert!(words.contains(part), "{part}");
    }
    assert_eq!(succeeds("security --rounds 1 --csv").out.lines().count(), 25);
    for layout in ["latex", "markdown"] {
        assert!(succeeds(&format!("security --rounds 1 --{layout}")).out.contains("the digest"));
    }
    succeeds("security --maxdepth 2^12");
    refuses("security --maxdepth 10", "at least the depth of the shallowest search");
    refuses("security --rounds 0", "`rounds` must be");
}

#[test]
fn diffusion_adds_what_its_note_says_and_few_inner_bits_win_it_back() {
    let cost = |flags: &str| {
        let report =
            json(&format!("estimate --design shallow --block 1 --maxdepth 2^96 --json {flags}"));
        (number(&report, "log2_gates"), report)
    };
    let state = "--circuit state-search --filter-bits 16";
    for search in ["--circuit key-search", state, &format!("{state} --inner-bits 256")] {
        let ((without, report), (with, row)) =
            (cost(search), cost(&format!("{search} --diffusion")));
        let note = format!("would add up to {:.1}", with - without);
        assert!(with > without && report["assumptions"].to_string().contains(&note), "{search}");
        if let Some(inner) = row["inner_iterations"].as_f64() {
            let sum = 2.0 * inner * number(&row, "filter_gates") + number(&row, "full_gates");
            assert_eq!(number(&row, "oracle_gates"), sum);
        }
    }
    assert!(cost(&format!("{state} --diffusion")).0 < cost(&format!("{state} --inner-bits 256")).0);
    assert!(cost("--circuit preimage --length 47 --filter-bits 16 --diffusion").0 < 185.7);

    let external =
        "estimate --key-bits 128 --oracle-depth 100 --oracle-width 9 --oracle-gates 2000 --json";
    let added = number(&json(&format!("{external} --diffusion")), "log2_gates")
        - number(&json(external), "log2_gates");
    assert!((1.0..1.5).contains(&added), "{added}");

    for (flags, bits) in [
        ("", 16),
        ("--rounds 9", 256),
        ("--inner-iterations 3", 256),
        ("--inner-iterations 201", 256),
    ] {
        assert_eq!(cost(&format!("{state} {flags}")).1["inner_bits"], bits, "{flags}");
    }
    refuses("estimate --inner-bits 8", "needs --filter-bits");
    refuses(&format!("estimate {state} --inner-bits 0"), "from 1 to 128, or all 256");
    refuses(&format!("estimate {state} --inner-bits 129"), "from 1 to 128, or all 256");
    refuses(&format!("estimate {state} --inner-bits 8 --oracle plain"), "needs --oracle tuned");
    refuses(
        &format!("estimate {state} --rounds 2 --inner-bits 4 --inner-iterations 9"),
        "on 4 inner bits",
    );
}

#[test]
fn verify_checks_the_inner_loop_of_every_search() {
    let (block, tag) = ("5a".repeat(16), "c3".repeat(16));
    for data in [
        format!("--plaintext {block}{block} --ciphertext {tag}{block}{tag}"),
        format!("--nonce {tag} --plaintext {block} --ciphertext {block}{tag} --phase"),
        format!("--length 40 --digest {block}{tag}"),
    ] {
        for design in
            ["paper", "compact --basis folded", "shallow --basis measured", "shallow --block 1"]
        {
            let flags = format!(
                "--rounds 5 --design {design} --filter-bits 2 --inner-bits 40 --samples 256"
            );
            succeeds(&format!("verify --circuit grover {data} {flags}"));
        }
    }
}

#[test]
fn its_advice_works() {
    for task in
        ["security --rounds 10", "estimate --rounds 10 --filter-bits 16 --circuit state-search"]
    {
        let error = crate::feed(&format!("{task} --maxdepth 100"), b"").err;
        let least: u64 = error.trim().rsplit(' ').next().unwrap().parse().expect(&error);
        succeeds(&format!("{task} --maxdepth {least}"));
        refuses(&format!("{task} --maxdepth {}", least - 1), &least.to_string());
    }
    // A block of 1 would need more wires than there can be.
    assert!(json("security --rounds 120 --maxdepth 2^64 --json")["rows"][0]["log2_gates"].is_f64());
}

#[test]
fn the_shallowest_oracle_wins_under_a_limit_only_and_its_figures_do_not_slip() {
    let report = json("security --json");
    let rows = report["rows"].as_array().unwrap().iter();
    let rows = rows.filter(|row| row["goal"] == "key-recovery" && row["model"] == "quantum");
    for (row, most) in rows.zip([144.56, 240.855, 216.915, 184.92]) {
        assert!(number(row, "log2_gates") <= most, "{row}");
        assert_eq!(row["minimize"] == "depth", !row["log2_maxdepth"].is_null(), "{row}");
    }
}
