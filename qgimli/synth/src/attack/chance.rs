//! The chance that a search as priced finds a solution, if outputs are random.

use super::cost::Cost;
use crate::search::inner::Sieve;

/// A search, apart from its cost.
pub(super) struct Run {
    /// The logarithm of the candidates per solution.
    pub key_bits: usize,
    /// Those that a machine can hold.
    pub quantum_bits: usize,
    /// Whether the data comes from one of the candidates. Otherwise each is a solution by chance.
    pub is_planted: bool,
    /// With the number of inner iterations.
    pub sieve: Option<(Sieve, u64)>,
}

impl Run {
    /// `None` if a machine's share is smaller than its inner loop.
    pub fn success(&self, cost: &Cost) -> Option<f64> {
        // One machine takes all that it holds, and several split the candidates for one solution.
        let share = self.key_bits as f64 - cost.log2_machines;
        let solutions = match (cost.log2_machines, self.is_planted) {
            (0.0, false) => {
                ((self.quantum_bits - self.key_bits.min(self.quantum_bits)).min(20) as f64).exp2()
            }
            _ => 1.0,
        };
        let gains = match self.sieve {
            Some((Sieve { varied_bits: Some(bits), .. }, _))
                if bits as f64 > share + 1e-9 && solutions == 1.0 =>
            {
                return None;
            }
            Some((sieve, inner)) => sieve.gains(
                sieve
                    .varied_bits
                    .map_or(share + solutions.log2(), |bits| bits as f64)
                    .exp2()
                    .round(),
                inner,
            ),
            None => vec![(1.0, 1.0)],
        };
        let mean_square: f64 = gains.iter().map(|(gain, chance)| gain * gain * chance).sum();
        // A machine is charged one iteration for its start if it has a filter.
        let turns =
            2.0 * (cost.log2_iterations.exp2() - f64::from(u8::from(self.sieve.is_some()))) + 1.0;
        // One solution has its own gain, and any others the usual one.
        let with = |count: f64| -> f64 {
            let amplitude = |gain: f64| {
                ((gain * gain + (count - 1.0) * mean_square) / solutions).sqrt()
                    * (-share / 2.0).exp2()
            };
            gains
                .iter()
                .map(|&(gain, chance)| {
                    chance * (turns * amplitude(gain).min(1.0).asin()).sin().powi(2)
                })
                .sum()
        };
        if self.is_planted {
            return Some(with(1.0));
        }
        // Beyond this many, the result no longer changes.
        let machines = cost.log2_machines.min(40.0).exp2();
        let of_one =
            poisson(solutions / machines).map(|(count, chance)| chance * with(count)).sum::<f64>();
        Some(-(machines * (-of_one.min(1.0)).ln_1p()).exp_m1())
    }
}

/// The likely counts above 0, each with its chance.
fn poisson(mean: f64) -> impl Iterator<Item = (f64, f64)> {
    let mut log_chance = -mean;
    let counts =
        (1..).map(f64::from).take_while(move |&count| count < mean + 8.0 * mean.sqrt() + 12.0);
    let with_chance = move |count: f64| {
        log_chance += (mean / count).ln();
        (count, log_chance.exp())
    };
    counts.map(with_chance).filter(move |&(_, chance)| chance > 1e-14 * mean.min(1.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::attack::OracleSize;
    use crate::attack::cost::Problem;
    use crate::tests::modelled;

    #[test]
    fn every_kind_of_search_succeeds_as_on_amplitudes_with_random_functions() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut all = Vec::new();
        let sieve =
            |filter_bits, varied_bits, inner| Some((Sieve { filter_bits, varied_bits }, inner));
        for (key_bits, quantum_bits, is_planted, sieve, limit) in [
            (3, 3, true, None, None),
            (10, 10, true, None, Some(6.0)),
            (10, 10, false, None, None),
            (8, 11, false, None, None),
            (10, 10, false, None, Some(6.0)),
            (11, 11, true, sieve(6, Some(6), 4), None),
            (11, 11, true, sieve(8, Some(6), 5), None),
            (8, 8, true, sieve(5, None, 3), None),
            (11, 11, false, sieve(6, Some(8), 5), None),
            (11, 11, false, sieve(4, Some(5), 2), Some(3.0)),
        ] {
            let (inner, start) = sieve.map_or((0, 0.0), |(_, inner)| (inner, 1.0));
            let gain = sieve.map_or(1.0, |(sieve, inner)| sieve.gain(inner));
            let problem = Problem { gain, extra_iterations: start, ..Problem::new(key_bits) };
            let mut cost = OracleSize::new(1.0, 1.0, 1.0).unwrap().cost_of(problem, limit).unwrap();
            // Whole blocks for every machine.
            cost.log2_machines = cost.log2_machines.ceil();
            let (machines, outer) = (
                1 << cost.log2_machines as usize,
                (cost.log2_iterations.exp2() - start).round() as usize,
            );
            let share = (1 << quantum_bits) / machines;
            let block =
                sieve.and_then(|(sieve, _)| sieve.varied_bits).map_or(share, |bits| 1 << bits);
            let mut candidate = |place: usize| {
                let is_solution =
                    if is_planted { place == 0 } else { random.u32(..1 << key_bits) == 0 };
                let passes = |(sieve, _): (Sieve, _)| random.u32(..1 << sieve.filter_bits) == 0;
                [is_solution || sieve.is_some_and(passes), is_solution]
            };
            let fails = |share: &[_]| 1.0 - modelled(share, block, [inner as usize, outer]).success;
            let one_function = |_| {
                let candidates = Vec::from_iter((0..share * machines).map(&mut candidate));
                1.0 - candidates.chunks(share).map(fails).product::<f64>()
            };
            let found = (0..3_000).map(one_function).sum::<f64>() / 3_000.0;
            let expected =
                Run { key_bits, quantum_bits, is_planted, sieve }.success(&cost).unwrap();
            assert!(
                (found - expected).abs() < 0.025,
                "{key_bits} {quantum_bits} {inner} {limit:?}: {found}, not {expected}"
            );
            all.push(expected);
        }
        assert!(all.iter().filter(|&&chance| chance < 0.97).count() >= 8, "{all:?}");
    }
}
