//! `qgimli security`.

use serde_json::Value;

use crate::{json, refuses, succeeds};

fn gates(report: &Value, goal: &str, model: &str) -> Vec<f64> {
    let rows = report["rows"].as_array().unwrap().iter();
    let rows = rows.filter(|row| row["goal"] == goal && row["model"] == model);
    rows.map(|row| row["log2_gates"].as_f64().unwrap()).collect()
}

#[test]
fn every_goal_is_priced_under_every_limit() {
    let report = json("security --json");
    assert_eq!(report["rows"].as_array().unwrap().len(), 3 * 2 * 4);
    let found = gates(&report, "key-recovery", "quantum");
    for (found, most) in found.into_iter().zip([145.1, 241.8, 217.8, 185.8]) {
        assert!(found <= most && found > most - 1.0, "{found}");
    }

    // Per SP-box, 29, 31 and 30 bits pass a shift; each has an AND or OR and an XOR. Then there
    // are 32 + 32 + 31 more XORs, and a NOT per bit of a round constant.
    let constants: u32 = (1..=6).map(|n| (0x9e37_7900_u32 ^ (4 * n)).count_ones()).sum();
    let permutation = f64::from(96 * (2 * (29 + 31 + 30) + 95) + constants);
    let collision_steps = std::f64::consts::FRAC_PI_2.sqrt();
    for (goal, calls) in
        [("key-recovery", 128_f64.exp2()), ("preimage", 3.0), ("collision", collision_steps)]
    {
        let expected = 128.0 + (calls * permutation).log2();
        let found = gates(&report, goal, "classical");
        assert!(found.len() == 4 && found.iter().all(|found| (found - expected).abs() < 1e-9));
    }
}

#[test]
fn its_key_recovery_is_the_cheapest_row_of_estimate() {
    for limit in ["none", "2^50"] {
        let flags = format!("--rounds 6 --maxdepth {limit} --json");
        let estimate = json(&format!("estimate --circuit state-search --filter-bits 16 {flags}"));
        let security = json(&format!("security {flags}"));
        assert_eq!(estimate["log2_gates"], gates(&security, "key-recovery", "quantum")[0]);
    }
}

#[test]
fn it_fits_one_screen_and_says_what_it_rests_on() {
    let text = succeeds("security --rounds 4").out;
    assert!(text.lines().count() < 30 && text.lines().all(|line| line.chars().count() <= 100));
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "upper bounds",
        "quantum memory",
        "claw finding",
        "structure",
        "constants dropped",
        "Diffusion",
    ] {
        assert!(words.contains(part), "{part}");
    }
    assert_eq!(succeeds("security --rounds 1 --csv").out.lines().count(), 25);
    assert!(succeeds("security --rounds 1 --latex").out.contains("tabular"));
    refuses("security --maxdepth 10", "at least the depth of one oracle");
    refuses("security --rounds 0", "`rounds` must be");
}

#[test]
fn no_choice_of_minimize_is_cheaper() {
    let flags = "--rounds 8 --maxdepth 2^64 --json";
    let all = json(&format!(
        "estimate --circuit state-search --filter-bits 16 --minimize gates,depth,toffoli_depth {flags}"
    ));
    assert_eq!(all["rows"].as_array().unwrap().len(), 1 + 3 * 3);
    assert_eq!(
        all["log2_gates"],
        gates(&json(&format!("security {flags}")), "key-recovery", "quantum")[0]
    );
}
