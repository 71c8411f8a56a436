//! Grover's cost under a depth limit, after Jaques, Naehrig, Roetteler and Virdia (Eurocrypt 2020).

use std::f64::consts::{FRAC_PI_4, PI};

use qgimli_core::Resources;

use crate::Error;

const MOST_KEY_BITS: usize = 65_536;

/// The size of one call of an oracle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OracleSize {
    depth: f64,
    width: f64,
    gates: f64,
    t_gates: Option<f64>,
}

/// The cost of a search, as base-2 logarithms. The diffusion step is not counted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// Oracle calls on each machine.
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
    /// Depth times width.
    pub log2_depth_width: f64,
    /// How many bits an oracle must compare for a machine to meet a wrong key with probability
    /// at most 2⁻²⁰.
    pub bits_to_compare: usize,
}

impl OracleSize {
    /// Anyone's oracle.
    ///
    /// # Errors
    ///
    /// Unless each figure is a finite number, at least 1.
    pub fn new(depth: f64, width: f64, gates: f64) -> Result<Self, Error> {
        for (name, value) in
            [("oracle-depth", depth), ("oracle-width", width), ("oracle-gates", gates)]
        {
            check_positive(name, value)?;
        }
        Ok(Self { depth, width, gates, t_gates: None })
    }

    /// The cost of searching `key_bits` bits, with no circuit deeper than `max_depth`.
    ///
    /// ```
    /// # use qgimli_synth::attack::OracleSize;
    /// let aes_128 = OracleSize::new(2_816.0, 1_665.0, 445_376.0)?;
    /// assert_eq!(aes_128.cost(128, Some(2_f64.powi(40)))?.log2_gates.floor(), 117.0);
    /// # Ok::<(), qgimli_synth::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the limit is below one oracle's depth, or `key_bits` is not from 1 to 65,536.
    pub fn cost(&self, key_bits: usize, max_depth: Option<f64>) -> Result<Cost, Error> {
        if !(1..=MOST_KEY_BITS).contains(&key_bits) {
            return Err(Error::input(
                "key-bits",
                format!("is {key_bits}, but must be from 1 to {MOST_KEY_BITS}"),
            ));
        }
        let k = key_bits as f64;
        let mut log2_machines = 0.0;
        let mut log2_iterations = rounded(FRAC_PI_4.log2() + k / 2.0, f64::floor);
        // The oracle calls of all machines together.
        let mut log2_calls = log2_iterations;
        if let Some(limit) = max_depth {
            check_positive("maxdepth", limit)?;
            if limit < self.depth {
                let problem = format!(
                    "is {limit}, but must be at least the depth of one oracle, {}",
                    self.depth
                );
                return Err(Error::input("maxdepth", problem));
            }
            let fitting = (limit / self.depth).floor();
            let log2_needed = k - 2.0 * ((fitting + 0.5).log2() + (4.0 / PI).log2());
            if log2_needed > 0.0 {
                log2_machines = rounded(log2_needed, f64::ceil);
                log2_iterations = fitting.log2();
                log2_calls = 2.0 * FRAC_PI_4.log2() + k + self.depth.log2() - limit.log2();
            }
        }

        let log2_tolerance = (-(-(-20_f64).exp2()).ln_1p()).log2();
        Ok(Cost {
            log2_iterations,
            log2_machines,
            log2_depth: log2_iterations + self.depth.log2(),
            log2_width: log2_machines + self.width.log2(),
            log2_gates: log2_calls + self.gates.log2(),
            log2_t_gates: self.t_gates.map(|t_gates| log2_calls + t_gates.log2()),
            log2_depth_width: log2_calls + self.depth.log2() + self.width.log2(),
            bits_to_compare: (k - log2_machines - log2_tolerance).ceil() as usize,
        })
    }
}

impl From<Resources> for OracleSize {
    fn from(oracle: Resources) -> Self {
        let [depth, width, gates] =
            [oracle.depth, oracle.qubits, oracle.gates].map(|figure| figure.max(1) as f64);
        Self { depth, width, gates, t_gates: (oracle.t > 0).then_some(oracle.t as f64) }
    }
}

fn check_positive(name: &'static str, value: f64) -> Result<(), Error> {
    if value.is_finite() && value >= 1.0 {
        Ok(())
    } else {
        Err(Error::input(name, format!("is {value}, but must be a finite number, at least 1")))
    }
}

/// Rounds a number that is given and returned as its logarithm. Large ones are whole already.
fn rounded(log2: f64, round: fn(f64) -> f64) -> f64 {
    if log2 < 52.0 { round(log2.exp2()).log2() } else { log2 }
}
