//! `--circuit`, and `qgimli estimate`.

use crate::support::assert_says;
use crate::{ends, hex, json, number, refuses, succeeds};

const KEY: [u8; 32] = [0x5a; 32];

fn key_flags(length: usize) -> String {
    let mut text = vec![1; length];
    let tag = gimli_crypto::encrypt_in_place(&KEY, &[2; 16], &[3], &mut text);
    let [nonce, plaintext, text, tag] = [&[2; 16], &vec![1; length][..], &text, &tag].map(hex);
    format!("--nonce {nonce} --ad 03 --plaintext '{plaintext}' --ciphertext {text}{tag}")
}

#[test]
fn verify_takes_every_circuit() {
    let key = format!("{} --secret {}", key_flags(19), hex(&KEY));
    let gimli = crate::support::variant("");
    let digest = qgimli_synth::attack::reference::hash(&gimli, &[1, 2]).unwrap();
    let message = format!("--length 2 --digest {} --secret 0102", hex(&digest));
    for circuit in [
        "hash --length 16 --rounds 4 --basis folded".to_owned(),
        "cipher --length 17 --ad-length 16 --rounds 4 --design shallow --basis measured".to_owned(),
        format!("key-search {key} --design compact"),
        format!("preimage {message} --design shallow"),
        format!("grover {key} --unknown-bits 4 --unknown-from 9"),
    ] {
        let outcome = succeeds(&format!("verify --samples 100 --circuit {circuit}"));
        let inputs = if circuit.contains("unknown-bits 4") { "all" } else { "100 random" };
        assert_says(outcome.out, &[&format!("passed: {inputs} inputs")]);
        assert_eq!(outcome.err, "");
    }
    ends(
        &format!("verify --samples 9 --circuit key-search {}", key_flags(19)),
        "",
        0,
        "never flipped",
    );
}

#[test]
fn too_few_compared_bits_earn_a_warning() {
    for (flags, warns) in [
        (key_flags(19), false),
        (key_flags(0), true),
        (key_flags(19) + " --compare-bits 256", true),
    ] {
        for subcommand in ["stats", "export"] {
            let outcome =
                succeeds(&format!("{subcommand} --rounds 1 --circuit key-search {flags}"));
            assert_eq!(outcome.err.contains("too few to single out the key"), warns);
        }
    }
}

#[test]
fn counts_of_a_search_that_is_padded_for_simulators_say_so() {
    let search = format!("stats --rounds 2 --circuit grover --length 1 --digest {}", hex(&[7; 32]));
    assert!(succeeds(&format!("{search} --basis folded")).err.contains("padded"));
    assert!(!succeeds(&search).err.contains("padded"));
}

#[test]
fn bad_data_gets_an_error_that_names_the_flag() {
    for (flags, expected) in [
        ("key-search --nonce abc", "--nonce <HEX>': 3 hex digits is an odd number"),
        ("key-search --plaintext 0g", "--plaintext <HEX>': 'g' is not a hex digit"),
        (
            "key-search --nonce 00 --plaintext '' --ciphertext BLOCK",
            "--nonce has 1 bytes, but needs 16",
        ),
        (
            "key-search --nonce BLOCK --plaintext 00 --ciphertext 00",
            "--ciphertext has 1 bytes, but needs 17",
        ),
        ("key-search --nonce BLOCK --ciphertext BLOCK", "needs --plaintext"),
        (
            "key-search --nonce BLOCK --plaintext LONG --ciphertext 00",
            "--plaintext brings the data to 2049",
        ),
        ("key-search KEY --compare-bits 129", "--compare-bits is 129, but must be from 1 to 128"),
        ("key-search KEY --secret 00 --unknown-bits 1", "--secret has 1 bytes"),
        ("grover KEY --secret BLOCKBLOCK --unknown-bits 257", "--unknown-bits is 257"),
        ("grover KEY", "--unknown-bits is 256"),
        ("state-search --plaintext 00 --ciphertext 00BLOCK", "at least one full block of 16"),
        ("state-search --filter-bits 129", "--filter-bits is 129, but must be from 1 to 128"),
        ("state-search --filter-bits 0", "--filter-bits is 0"),
        ("grover KEY --filter-bits 4 --inner-iterations 9", "gains nothing beyond 3"),
        ("preimage --length 1 --digest 00", "--digest has 1 bytes, but needs 32"),
        ("hash", "needs --length"),
        ("hash --length 999999999999", "--length brings the data"),
        ("hash --length 1 --word 16", "--word is 16"),
        ("hash --length 1 --swaps", "--swaps applies to the permutation only"),
        ("hash --length 1 --phase", "--phase does not apply"),
        ("cipher --length 1 --ad-length 2048", "--ad-length brings"),
        ("cipher --length 2048 --ad-length 1", "--length brings"),
        ("permutation --length 1", "--length does not apply"),
    ] {
        let flags = flags.replace("KEY", &key_flags(0)).replace("BLOCK", &hex(&[0; 16]));
        refuses(&format!("stats --circuit {}", flags.replace("LONG", &hex(&[0; 2_049]))), expected);
    }
}

#[test]
fn anyones_oracle_is_priced() {
    let aes =
        "estimate --key-bits 128 --oracle-depth 2816 --oracle-width 1665 --oracle-gates 445376";
    let estimate = json(&format!("{aes} --maxdepth 2^40 --json"));
    let figure = |key| number(&estimate, key);
    assert!(((figure("log2_gates") - 117.0).exp2() - 1.44).abs() < 0.005);
    assert!(
        (figure("log2_depth") - 40.0).abs() < 1e-6
            && figure("log2_width") > figure("log2_machines")
    );
    assert_eq!(json(&format!("{aes} --maxdepth 2^300 --json"))["log2_machines"], 0.0);

    refuses(
        &format!("{aes} --maxdepth 2^11"),
        "--maxdepth is 2048, but must be at least the depth of one oracle, 2816",
    );
    refuses(&format!("{aes} --maxdepth nan"), "--maxdepth");
    refuses(&format!("{aes} --rounds 3"), "priced as they stand");
    refuses("estimate --key-bits 128", "--oracle-depth");
}

#[test]
fn the_designs_stand_side_by_side_with_the_cheapest_marked() {
    let line = "estimate --rounds 4 --circuit key-search --maxdepth 2^40 --json";
    let estimate = json(line);
    let rows = estimate["rows"].as_array().unwrap();
    let least = rows.iter().map(|row| row["log2_gates"].as_f64().unwrap()).fold(f64::MAX, f64::min);
    assert!(rows.len() == 6 && estimate["log2_gates"] == least && estimate["oracle"] == "tuned");
    assert!(rows[4]["minimize"] == "depth" && rows[4]["cheapest_in"] == "gates");
    assert!(rows[5]["oracle"] == "narrow" && rows[5]["cheapest_in"] == "depth x width");
    let named = json(&format!("{line} --design shallow --block 1"));
    assert_eq!(named["rows"].as_array().unwrap().len(), 1);
    assert!(named["assumptions"].to_string().contains("--oracle narrow"));

    for layout in ["table", "latex", "markdown"] {
        let text = succeeds(&format!("estimate --rounds 1 --maxdepth 2^64 --format {layout}")).out;
        assert_says(text, &["48 bytes of plaintext", "thresholds are not shown", "generic search"]);
    }
    assert_eq!(succeeds("estimate --rounds 1 --design compact --csv").out.lines().count(), 9);
    refuses("estimate --rounds 4 --maxdepth 10", "at least the depth of the shallowest search");
}

#[test]
fn a_design_that_is_too_deep_for_one_limit_is_still_priced_under_the_others() {
    let line = "estimate --rounds 4 --circuit key-search --maxdepth none,400 --json";
    let estimate = json(line);
    let rows = estimate["rows"].as_array().unwrap();
    let unlimited = rows.iter().filter(|row| row["log2_maxdepth"].is_null()).count();
    assert!(unlimited == 5 && (6..10).contains(&rows.len()), "{unlimited} of {}", rows.len());
    assert!(succeeds(line).err.contains("leaves out paper"));
}

#[test]
fn the_state_search_the_filter_and_the_sign_work_in_every_subcommand() {
    let (nonce, text) = ("00".repeat(16), "01".repeat(64));
    let data = format!("--rounds 4 --plaintext {text} --ciphertext {text}{nonce}");
    for circuit in [
        "state-search",
        "state-search --phase --basis measured",
        "state-search --filter-bits 2 --phase",
    ] {
        let verified = succeeds(&format!("verify --samples 40 --circuit {circuit} {data}"));
        assert!(verified.out.contains("passed: 40"));
        let qubits =
            json(&format!("export --format json --circuit {circuit} {data}"))["qubits"].take();
        assert_eq!(json(&format!("stats --json --circuit {circuit} {data}"))["qubits"], qubits);
    }
    let nested =
        format!("--circuit grover {data} --secret {nonce}{nonce} --unknown-bits 6 --filter-bits 3");
    assert!(succeeds(&format!("export {nested}")).out.contains("inner iterations"));
    succeeds(&format!("verify --samples 40 {nested}"));
    refuses(
        &format!("recover-key {data} --nonce {nonce} --secret {nonce}{nonce}"),
        "does not lead back",
    );
    refuses(&format!("recover-key {data} --nonce {nonce}"), "--secret is needed");
}

#[test]
fn the_advice_on_compared_bits_can_be_followed() {
    let digest = hex(&[7; 32]);
    let searches =
        [1, 29, 30, 32, 64].map(|length| format!("preimage --length {length} --digest {digest}"));
    for search in searches.into_iter().chain([format!("key-search {}", key_flags(19))]) {
        let line = format!("stats --rounds 1 --circuit {search} --compare-bits");
        let warning = succeeds(&format!("{line} 10")).err;
        let advised = warning.split_once(" bits would do").unwrap().0.rsplit(' ').next().unwrap();
        assert_eq!(succeeds(&format!("{line} {advised}")).err, "");
    }
    let warning = succeeds(&format!("stats --rounds 1 --circuit key-search {}", key_flags(4))).err;
    assert!(warning.contains("15 more bytes of --plaintext"), "{warning}");
}

#[test]
fn a_chance_is_given_only_where_its_formula_holds() {
    let estimate = |search: &str| {
        json(&format!(
            "estimate --circuit {search} --design shallow --block 1 --filter-bits 16 --maxdepth none --json"
        ))
    };
    // Σ e⁻¹/k!·sin²(π√k/2), over the number k of preimages.
    let (mut expected, mut chance) = (0.0, (-1_f64).exp());
    for k in (1..20).map(f64::from) {
        chance /= k;
        expected += chance * (k.sqrt() * std::f64::consts::FRAC_PI_2).sin().powi(2);
    }
    for length in [32, 48] {
        let found = estimate(&format!("preimage --rounds 10 --length {length}"))["success"].clone();
        assert!((found.as_f64().unwrap() - expected).abs() < 0.01, "{length}: {found}");
    }
    for variant in ["--rounds 3", "--rounds 4", "--rounds 10 --rotations 0,0"] {
        let report = estimate(&format!("state-search {variant} --inner-bits 16"));
        assert!(report["success"].is_null(), "{variant}");
        assert!(report["assumptions"].to_string().contains("No chance of success is given"));
    }
}

#[test]
fn thresholds_stand_only_beside_clifford_t_at_full_rounds() {
    for (flags, objection) in [
        ("", None),
        ("--basis toffoli", Some("a Toffoli counts as one gate")),
        ("--rounds 2", Some("no security level")),
    ] {
        let line = format!(
            "estimate --circuit state-search --design shallow --block 1 --maxdepth 2^40 {flags}"
        );
        let (text, report) = (succeeds(&line).out, json(&format!("{line} --json")));
        assert_eq!(text.contains("AES-256"), objection.is_none(), "{text}");
        assert!(text.contains(objection.unwrap_or("2016")), "{text}");
        assert_eq!(report["nist_2016_gates"][0]["log2_aes_256"] == 258.0, objection.is_none());
        assert!(report["nist_2022_gates"].is_array());
    }
}

#[test]
fn the_oracle_that_was_priced_needs_no_data_and_gives_the_depths_of_the_search() {
    let with_data = format!("key-search {}", key_flags(48));
    for search in ["key-search", "state-search", "preimage", &with_data] {
        for circuit in
            ["compact --basis folded", "shallow --block 1 --basis measured --oracle narrow"]
        {
            let flags = format!("--circuit {search} --rounds 6 --design {circuit}");
            let priced = json(&format!("estimate {flags} --maxdepth 2^64 --json"));
            let mut flags = format!("{flags} --compare-bits {}", priced["compared_bits"]);
            if priced["quantum_bits"] == 128 {
                flags += " --unknown-bits 128 --unknown-from 128";
            }
            let stats = json(&format!("stats {flags} --json"));
            assert_eq!(
                ["oracle_depth", "oracle_width", "oracle_gates"].map(|key| &priced[key]),
                ["depth", "qubits", "gates"].map(|key| &stats[key]),
                "{flags}"
            );
            let figure = |key: &str| priced[key].as_f64().unwrap();
            let t_depth = figure("log2_iterations") + stats["t_depth"].as_f64().unwrap().log2();
            assert!((figure("log2_t_depth") - t_depth).abs() < 1e-6, "{flags}");
            let product = figure("log2_gates") + figure("log2_depth");
            assert!((figure("log2_gates_depth") - product).abs() < 1e-6);
            for task in ["export", "verify --samples 8"] {
                let notes = succeeds(&format!("{task} {flags}")).err;
                assert_eq!(notes.contains("fixed pseudorandom data"), search != with_data);
            }
        }
    }
}

#[test]
fn an_oracle_takes_all_of_its_data_or_none() {
    let [nonce, text] = ["00".repeat(16), "11".repeat(48)];
    for (flags, missing) in [
        (format!("key-search --nonce {nonce}"), "--ciphertext"),
        (format!("key-search --nonce {nonce} --plaintext {text}"), "--ciphertext"),
        (format!("key-search --ad {text}"), "--ciphertext"),
        (format!("state-search --plaintext {text}"), "--ciphertext"),
        (format!("preimage --length 16 --secret {nonce}"), "--digest"),
    ] {
        for task in ["export", "stats", "verify"] {
            refuses(&format!("{task} --rounds 1 --circuit {flags}"), missing);
        }
    }
}

#[test]
fn data_that_cannot_single_out_the_key_is_not_priced() {
    let line = "estimate --circuit key-search --length 1 --design compact --maxdepth none";
    refuses(line, "--compare-bits");
    succeeds(&format!("{line} --compare-bits 136"));
}
