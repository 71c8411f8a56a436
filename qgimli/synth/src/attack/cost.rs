//! Grover's cost under a depth limit, after Jaques, Naehrig, Roetteler and Virdia (Eurocrypt 2020).

use std::f64::consts::FRAC_PI_4;

use qgimli_core::Resources;

use crate::error::check_count;
use crate::search::SAFETY_BITS;
use crate::{Error, Result};

const MOST_KEY_BITS: usize = 65_536;

/// The size of one call of an oracle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OracleSize {
    pub(crate) depth: f64,
    pub(crate) width: f64,
    pub(crate) gates: f64,
    pub(crate) t_gates: Option<f64>,
    /// Those of Toffolis, T gates and measurements; 0 if there are none or they are not known.
    pub(crate) depths: [f64; 3],
}

/// The cost of a search, as base-2 logarithms. Its gates are machines × iterations × the gates of
/// one iteration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// Iterations on each machine: oracle calls, or with a filter, outer iterations.
    pub log2_iterations: f64,
    /// Machines that run side by side.
    pub log2_machines: f64,
    /// The depth of each machine's circuit.
    pub log2_depth: f64,
    /// The qubits of all machines together.
    pub log2_width: f64,
    /// The gates of all machines together.
    pub log2_gates: f64,
    /// The T gates among them, if the oracle has any.
    pub log2_t_gates: Option<f64>,
    /// The most Toffolis on a path through each machine's circuit, if the oracle has any. Like the
    /// next two, it is the sum over the calls.
    pub log2_toffoli_depth: Option<f64>,
    /// The same for T gates.
    pub log2_t_depth: Option<f64>,
    /// The same for measurements.
    pub log2_measurement_depth: Option<f64>,
    /// Depth times width.
    pub log2_depth_width: f64,
    /// How many bits an oracle must compare for a machine to meet a wrong key with probability
    /// at most 2⁻²⁰.
    pub bits_to_compare: usize,
}

impl OracleSize {
    pub(crate) const NOTHING: Self =
        Self { depth: 0.0, width: 0.0, gates: 0.0, t_gates: None, depths: [0.0; 3] };

    /// Anyone's oracle.
    ///
    /// # Errors
    ///
    /// Unless each figure is a finite number, at least 1.
    pub fn new(depth: f64, width: f64, gates: f64) -> Result<Self> {
        for (name, value) in
            [("oracle-depth", depth), ("oracle-width", width), ("oracle-gates", gates)]
        {
            check_positive(name, value)?;
        }
        Ok(Self { depth, width, gates, ..Self::NOTHING })
    }

    /// The cost of searching `key_bits` bits, with no circuit deeper than `max_depth`.
    ///
    /// ```
    /// # use qgimli_synth::attack::OracleSize;
    /// let made_up = OracleSize::new(2_000.0, 1_000.0, 300_000.0)?;
    /// assert_eq!(made_up.cost(128, Some(2_f64.powi(40)))?.log2_gates.floor(), 116.0);
    /// # Ok::<(), qgimli_synth::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the limit is below one oracle's depth, or `key_bits` is not from 1 to 65,536.
    pub fn cost(&self, key_bits: usize, max_depth: Option<f64>) -> Result<Cost> {
        check_count("key-bits", key_bits, MOST_KEY_BITS, "")?;
        self.cost_of(Problem::new(key_bits), max_depth)
    }

    /// This, and then `other` so many `times`, on the same wires.
    pub(crate) fn then(self, times: f64, other: Self) -> Self {
        Self {
            depth: self.depth + times * other.depth,
            width: self.width.max(other.width),
            gates: self.gates + times * other.gates,
            t_gates: self.t_gates.map(|t_gates| t_gates + times * other.t_gates.unwrap_or(0.0)),
            depths: [0, 1, 2].map(|n| self.depths[n] + times * other.depths[n]),
        }
    }

    /// This, and then `other` once, if there is one.
    pub(crate) fn and(self, other: Option<Resources>) -> Self {
        other.map_or(self, |other| self.then(1.0, other.into()))
    }

    /// The cheapest number of machines and of iterations.
    pub(super) fn cost_of(&self, problem: Problem, max_depth: Option<f64>) -> Result<Cost> {
        let mut most_iterations = f64::INFINITY;
        if let Some(limit) = max_depth {
            check_positive("maxdepth", limit)?;
            most_iterations = (limit / self.depth).floor() - problem.extra_iterations;
            if most_iterations < 1.0 {
                let problem = format!(
                    "is {limit}, but must be at least the depth of one oracle, {}",
                    self.depth * (1.0 + problem.extra_iterations)
                );
                return Err(Error::input("maxdepth", problem));
            }
        }
        let (log2_machines, log2_iterations) = problem.cheapest_split(most_iterations.log2());
        let log2_calls = log2_machines + log2_iterations;
        let [log2_toffoli_depth, log2_t_depth, log2_measurement_depth] =
            self.depths.map(|depth| (depth > 0.0).then(|| log2_iterations + depth.log2()));
        Ok(Cost {
            log2_toffoli_depth,
            log2_t_depth,
            log2_measurement_depth,
            log2_iterations,
            log2_machines,
            log2_depth: log2_iterations + self.depth.log2(),
            log2_width: log2_machines + self.width.log2(),
            log2_gates: log2_calls + self.gates.log2(),
            log2_t_gates: self.t_gates.map(|t_gates| log2_calls + t_gates.log2()),
            log2_depth_width: log2_calls + self.depth.log2() + self.width.log2(),
            bits_to_compare: (problem.bits - log2_machines + SAFETY_BITS as f64 - 1e-9)
                .ceil()
                .max(1.0) as usize,
        })
    }
}

/// What is searched, apart from the oracle's size.
#[derive(Clone, Copy)]
pub(super) struct Problem {
    /// The logarithm of the candidates per solution.
    pub bits: f64,
    /// The logarithm of the most candidates that one machine may take.
    pub bits_per_machine: f64,
    /// By how much a filter multiplies the solution's amplitude.
    pub gain: f64,
    /// Charged to each machine for its start.
    pub extra_iterations: f64,
}

impl Problem {
    pub fn new(bits: usize) -> Self {
        Self { bits: bits as f64, bits_per_machine: bits as f64, gain: 1.0, extra_iterations: 0.0 }
    }

    /// The logarithms of the machines, and of the iterations that each is charged.
    fn cheapest_split(self, log2_most_iterations: f64) -> (f64, f64) {
        let bits = self.bits - 2.0 * self.gain.log2();
        let charged = |(machines, iterations): (f64, f64)| {
            (machines, plus(iterations, self.extra_iterations))
        };
        let fewest = rounded((self.bits - self.bits_per_machine).max(0.0), f64::ceil);
        let alone = rounded((FRAC_PI_4.log2() + bits / 2.0).max(0.0), f64::floor);
        if fewest == 0.0 && alone <= log2_most_iterations {
            return charged((0.0, alone));
        }

        // I iterations find the solution among (2(2I + 1)/π)² candidates.
        let machines_for = |iterations: f64| {
            let reach = 2.0 * (plus(iterations, 0.5) - FRAC_PI_4.log2());
            rounded((bits - reach).max(fewest), f64::ceil)
        };
        let iterations_for = |machines: f64| {
            let exact = (FRAC_PI_4.log2() + (bits - machines) / 2.0).max(0.0);
            rounded(plus(exact, -0.5), f64::ceil).min(log2_most_iterations)
        };
        // Fewer machines are cheaper, but for the rounding of either number.
        let mut machines = machines_for(log2_most_iterations);
        let mut splits = Vec::new();
        for _ in 0..64 {
            let iterations = iterations_for(machines);
            splits.push(charged((machines, iterations)));
            if iterations <= 0.0 {
                break;
            }
            machines = machines_for(plus(iterations, -1.0)).max(plus(machines, 1.0));
        }
        splits.into_iter().min_by(|a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1))).unwrap_or_default()
    }
}

impl From<Resources> for OracleSize {
    fn from(oracle: Resources) -> Self {
        let [depth, width, gates] =
            [oracle.depth, oracle.qubits, oracle.gates].map(|figure| figure.max(1) as f64);
        let depths = [oracle.toffoli_depth, oracle.t_depth, oracle.measurement_depth]
            .map(|depth| depth as f64);
        Self { depth, width, gates, t_gates: (oracle.t > 0).then_some(oracle.t as f64), depths }
    }
}

/// If `error` is about a limit that is too low, it names the least that `fits`.
pub(super) fn with_least_limit(
    error: Error,
    limits: &[Option<f64>],
    fits: impl Fn(f64) -> bool,
) -> Error {
    let is_about_limit = matches!(error, Error::Input { name: "maxdepth", .. });
    let given = limits.iter().flatten().copied().fold(f64::INFINITY, f64::min);
    if !is_about_limit || check_positive("maxdepth", given).is_err() {
        return error;
    }
    let Some(mut high) = (1..64)
        .map(|doublings| given.ceil() * f64::from(doublings).exp2())
        .find(|&limit| fits(limit))
    else {
        return error;
    };
    let mut low = (high / 2.0).floor();
    while high - low > 1.0 && high < 53_f64.exp2() {
        let middle = ((low + high) / 2.0).floor();
        *if fits(middle) { &mut high } else { &mut low } = middle;
    }
    Error::input(
        "maxdepth",
        format!("is {given}, but must be at least the depth of the shallowest search, {high}"),
    )
}

fn check_positive(name: &'static str, value: f64) -> Result<()> {
    if value.is_finite() && value >= 1.0 {
        Ok(())
    } else {
        Err(Error::input(name, format!("is {value}, but must be a finite number, at least 1")))
    }
}

/// Rounds a number that is given and returned as its logarithm. From 2^40 on, a logarithm is too
/// coarse to tell whole numbers apart, and the difference does not matter.
fn rounded(log2: f64, round: fn(f64) -> f64) -> f64 {
    if log2 >= 40.0 {
        return log2;
    }
    let value = log2.exp2();
    let is_whole = (value - value.round()).abs() < value * 1e-13;
    if is_whole { value.round() } else { round(value) }.log2()
}

/// Adds to a number that is given and returned as its logarithm.
fn plus(log2: f64, addend: f64) -> f64 {
    if log2 < 60.0 && addend != 0.0 { (log2.exp2() + addend).log2() } else { log2 }
}
