//! The cost model against published rows and its own rules.

use qgimli_synth::Basis;
use qgimli_synth::attack::{OracleSize, Search};

use crate::support::assert_refused;
use crate::{parameters, random_bytes};

/// The 2019 oracles of microsoft/grover-blocks. They were later corrected, so they check arithmetic
/// and are no costs of AES.
#[test]
fn the_check_rows_come_out() {
    for (key_bits, [depth, width, gates], limit, mantissa, exponent) in [
        (128, [2_816.0, 1_665.0, 445_376.0], 40.0, 1.44, 117.0),
        (128, [2_815.0, 3_329.0, 891_510.0], 96.0, 1.34, 83.0),
        (256, [3_353.0, 2_305.0, 614_900.0], 40.0, 1.18, 246.0),
    ] {
        let cost = OracleSize::new(depth, width, gates)
            .unwrap()
            .cost(key_bits, Some(f64::exp2(limit)))
            .unwrap();
        assert!(((cost.log2_gates - exponent).exp2() - mantissa).abs() < 0.005, "{cost:?}");
    }
}

#[test]
fn small_searches_are_counted_in_whole_numbers() {
    let oracle = OracleSize::new(10.0, 3.0, 100.0).unwrap();
    let free = oracle.cost(10, None).unwrap();
    assert_eq!(
        [free.log2_iterations, free.log2_machines, free.log2_gates].map(|log2| log2.exp2().round()),
        [25.0, 1.0, 2_500.0]
    );
    assert_eq!(free.bits_to_compare, 30);
    // Five iterations fit, and ⌈1024 / (22/π)²⌉ = 21.
    let limited = oracle.cost(10, Some(59.0)).unwrap();
    assert_eq!(
        [limited.log2_iterations, limited.log2_machines].map(|log2| log2.exp2().round()),
        [5.0, 21.0]
    );
}

#[test]
fn huge_numbers_do_not_overflow_and_bad_ones_are_refused() {
    let oracle = OracleSize::new(1e3, 1e3, 300_f64.exp2()).unwrap();
    for limit in [None, Some(1e3), Some(300_f64.exp2()), Some(f64::MAX)] {
        let cost = oracle.cost(4_096, limit).unwrap();
        assert!(
            [cost.log2_gates, cost.log2_width, cost.log2_depth_width]
                .iter()
                .all(|log2| log2.is_finite())
        );
    }
    assert_refused(oracle.cost(128, Some(999.0)), "at least the depth of one oracle, 1000");
    assert!(
        oracle.cost(0, None).is_err()
            && oracle.cost(8, Some(f64::NAN)).is_err()
            && OracleSize::new(0.0, 1.0, 1.0).is_err()
    );
}

#[test]
fn an_estimate_counts_the_oracle_that_it_names() {
    let (p, search) =
        (parameters("compact", 4), Search::key(&[1; 16], &[], &[2; 48], &[3; 64]).unwrap());
    let estimates = search.estimate(&p, Basis::Folded, &[None, Some(40_f64.exp2())]);
    let estimates: Vec<_> = estimates.into_iter().map(Result::unwrap).collect();
    assert_eq!(estimates[0].compared_bits, 276);
    for estimate in estimates {
        let named = search.clone().comparing(estimate.compared_bits).unwrap();
        assert_eq!(estimate.oracle, named.program(&p, Basis::Folded).unwrap().resources());
        let wrong_keys =
            (256.0 - estimate.compared_bits as f64 - estimate.cost.log2_machines).exp2();
        assert!(
            estimate.singles_out_secret
                && -(-wrong_keys).exp_m1() <= 0.5_f64.powi(20)
                && wrong_keys > 0.5_f64.powi(22)
        );
    }
}

#[test]
fn every_cost_agrees_with_itself_and_falls_with_depth_and_fewer_bits() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3_000 {
        let (depth, bits) = (random.u32(1..2_000).into(), random.usize(2..70));
        let oracle = OracleSize::new(depth, 100.0, 10_000.0).unwrap();
        let limit = (depth * (random.f64() * bits as f64 * 0.55).exp2()).ceil();
        let cost = oracle.cost(bits, Some(limit)).unwrap();
        let product = cost.log2_machines + cost.log2_iterations + 10_000_f64.log2();
        assert!((cost.log2_gates - product).abs() < 1e-9, "{cost:?}");
        assert!((cost.log2_depth + cost.log2_width - cost.log2_depth_width).abs() < 1e-9);
        assert!(cost.log2_depth <= limit.log2() + 1e-9);

        // Each machine's iterations turn its share of the space by a quarter circle.
        let angle = ((cost.log2_machines - bits as f64) / 2.0).exp2().asin();
        assert!(
            (2.0 * cost.log2_iterations.exp2() + 1.0) * angle
                > std::f64::consts::FRAC_PI_2 - angle - 1e-9
        );

        let deeper = limit + depth * f64::from(random.u32(1..4));
        for easier in [
            oracle.cost(bits, Some(deeper)),
            oracle.cost(bits, None),
            oracle.cost(bits - 1, Some(limit)),
        ] {
            assert!(
                easier.unwrap().log2_gates <= cost.log2_gates + 1e-9,
                "{bits} bits, {depth} in {limit}"
            );
        }
    }
}

#[test]
fn one_iteration_short_of_one_machine_takes_two_with_fewer_iterations() {
    let cost =
        OracleSize::new(1_000.0, 100.0, 10_000.0).unwrap().cost(20, Some(803_000.0)).unwrap();
    // ⌈π/4·√(2^19) − 1/2⌉ = 569.
    let figures = [cost.log2_machines, cost.log2_iterations, cost.log2_gates];
    assert_eq!(figures.map(|log2| log2.exp2().round()), [2.0, 569.0, 11_380_000.0]);
}

fn log2_gates(search: &Search, rounds: u32, limit: Option<f64>) -> f64 {
    let estimates = search.estimate(&parameters("compact", rounds), Basis::Measured, &[limit]);
    estimates[0].as_ref().unwrap().cost.log2_gates
}

#[test]
fn an_easier_preimage_never_costs_more() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..40 {
        let (length, compared) = (random.usize(1..70), random.usize(2..=256));
        let (unknown, limit) = (random.usize(2..=8 * length), f64::from(random.u32(16..110)));
        let (message, digest) = (random_bytes(&mut random, length), random_bytes(&mut random, 32));
        let cost = |compared, unknown, limit: Option<f64>| {
            let search = Search::preimage(length, &digest).unwrap().comparing(compared).unwrap();
            // A shorter run of unknown bits ends where the longer one does.
            let search = search.knowing(&message, 8 * length - unknown..8 * length).unwrap();
            log2_gates(&search, 4, limit.map(f64::exp2))
        };
        let hardest = cost(compared, unknown, Some(limit));
        for (what, easier) in [
            ("compared", cost(random.usize(1..compared), unknown, Some(limit))),
            ("unknown", cost(compared, random.usize(1..unknown), Some(limit))),
            ("depth", cost(compared, unknown, Some(limit + f64::from(random.u32(1..30))))),
            ("no limit", cost(compared, unknown, None)),
        ] {
            assert!(
                easier <= hardest + 1e-9,
                "{what}: {easier} > {hardest} for {length} {compared} {unknown} {limit}"
            );
        }
    }
}

#[test]
fn one_digest_bit_less_is_half_a_bit_cheaper() {
    let search = Search::preimage(64, &[7; 32]).unwrap();
    let [all, fewer] =
        [256, 255].map(|bits| log2_gates(&search.clone().comparing(bits).unwrap(), 24, None));
    assert!((all - fewer - 0.5).abs() < 0.01, "{all} and {fewer}");
}

#[test]
fn blocks_that_a_machine_fixes_cost_nothing() {
    let cost =
        |length| log2_gates(&Search::preimage(length, &[7; 32]).unwrap(), 24, Some(40_f64.exp2()));
    let [short, long, longest] = [32, 256, 2_048].map(cost);
    assert!(short == long && long == longest && short < 248.1, "{short}, {long}, {longest}");
}
