//! Angles, and how far each may be from what its writer meant.

use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// What floating-point arithmetic in another tool may have lost, and the same near 0, where a
/// small rotation must not pass for none.
const NOISE: f64 = 1e-9;
const NOISE_NEAR_ZERO: f64 = 1e-13;
/// A decimal with so many digits was printed by a tool.
const MANY_DIGITS: usize = 10;

/// Not a number, if floating point cannot tell its value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Angle {
    pub value: f64,
    /// How far rounding may have moved it. Only a decimal adds more than a few last bits.
    slack: f64,
}

impl Angle {
    pub const ZERO: Self = Self::exact(0.0);
    pub const PI: Self = Self { value: PI, slack: PI * f64::EPSILON };

    pub const fn exact(value: f64) -> Self {
        Self { value, slack: 0.0 }
    }

    pub fn eighths(count: u16) -> Self {
        Self::PI * Self::exact(f64::from(count) / 4.0)
    }

    pub fn near(value: f64, slack: f64) -> Self {
        Self { value, slack: slack + NOISE_NEAR_ZERO }
    }

    /// How far floating point, here or in another tool, may have moved it.
    pub fn noise(self) -> f64 {
        self.slack.min(NOISE)
    }

    /// A literal that is a whole angle by itself may have lost zeros at its end, as 3.927 has.
    pub fn of_literal(token: &str, is_alone: bool) -> Option<Self> {
        let value: f64 = token.parse().ok()?;
        let (digits, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
        let Some((_, decimals)) = digits.split_once('.') else {
            let is_lost =
                value >= 53_f64.exp2() || value == 0.0 && digits.contains(|digit| digit != '0');
            return Some(Self::exact(if is_lost { f64::NAN } else { value }));
        };
        let places = decimals.len() as f64 - exponent.parse().unwrap_or(0.0);
        let is_printed = digits.trim_start_matches(['0', '.']).len() >= MANY_DIGITS
            && decimals.contains(|digit| digit != '0');
        let rounding = match places {
            _ if value <= 0.1 => 0.0,
            4.0.. => 10_f64.powf(-places),
            _ if is_alone && places > 0.0 => 5e-5,
            _ => 0.0,
        };
        let noise = if value < NOISE { NOISE_NEAR_ZERO } else { NOISE };
        Some(Self {
            value,
            slack: rounding + if is_printed { noise } else { value * f64::EPSILON },
        })
    }

    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        self.combine(Self::ZERO, |a, _| function(a))
    }

    pub fn power(self, exponent: Self) -> Self {
        self.combine(exponent, f64::powf).unless_lost(self.value != 0.0)
    }

    fn combine(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let value = function(self.value, other.value);
        let moved = [
            function(self.value + self.slack, other.value),
            function(self.value, other.value + other.slack),
        ];
        let is_whole =
            self.slack + other.slack == 0.0 && value.fract() == 0.0 && value.abs() < 53_f64.exp2();
        let rounding = if is_whole { 0.0 } else { 2.0 * value.abs() * f64::EPSILON };
        let slack: f64 =
            moved.iter().map(|moved| (moved - value).abs()).filter(|moved| !moved.is_nan()).sum();
        Self { value, slack: (slack + rounding).min(1e-3) }
    }

    fn unless_lost(self, cannot_be_zero: bool) -> Self {
        if cannot_be_zero && self.value == 0.0 { Self::exact(f64::NAN) } else { self }
    }

    /// The whole number that it is, if any. No decimal is rounded to one.
    pub fn whole(self) -> Option<i64> {
        let nearest = self.value.round();
        (self.value.abs() < 1e12 && (self.value - nearest).abs() <= self.noise())
            .then_some(nearest as i64)
    }

    /// The multiple of π/2^bits that it is, if any.
    pub fn multiple(self, bits: u32) -> Option<i64> {
        let unit = PI / f64::from(1 << bits);
        let nearest = (self.value / unit).round();
        let slack = self.slack + 2.0 * self.value.abs() * f64::EPSILON;
        (self.value.abs() < 1e6 && (self.value - nearest * unit).abs() <= slack)
            .then_some(nearest as i64)
    }

    /// [`Self::multiple`], which adds what it rounds away to `rounding`. Where the multiples are
    /// so dense that any decimal is near one, that is no sign of a rounded one.
    pub fn rounded(self, bits: u32, rounding: &mut f64) -> Option<i64> {
        let unit = PI / f64::from(1 << bits);
        let multiple = Self { slack: self.slack.min(unit / 500.0), ..self }.multiple(bits)?;
        *rounding += (self.value - multiple as f64 * unit).abs();
        Some(multiple)
    }

    /// The same turn as `count` times this one. An exact fraction of π loses its whole turns first,
    /// so that no power is too large for floating point.
    pub fn times(self, count: i64) -> Self {
        const BITS: u32 = 20;
        let is_exact = self.slack <= 16.0 * f64::EPSILON * self.value.abs();
        let (true, Some(multiple)) = (is_exact, self.multiple(BITS)) else {
            return self * Self::exact(count as f64);
        };
        let reduced = i128::from(multiple) * i128::from(count) % (2 << BITS);
        Self::PI * Self::exact(reduced as f64 / f64::from(1 << BITS))
    }

    /// The same turn, above −π and at most π.
    pub fn principal(self) -> Self {
        let turns = self.multiple(0).map_or(self.value / PI, |halves| halves as f64);
        self - Self::PI * Self::exact(2.0 * ((turns - 1.0) / 2.0).ceil())
    }

    pub fn half(self) -> Self {
        Self { value: self.value / 2.0, slack: self.slack / 2.0 }
    }
}

impl Add for Angle {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = self.combine(other, f64::add);
        if self.vanishes_in(sum) || other.vanishes_in(sum) { Self::exact(f64::NAN) } else { sum }
    }
}

impl Angle {
    /// Whether this term is not 0, but too small to show in `sum`.
    fn vanishes_in(self, sum: Self) -> bool {
        self.slack < self.value.abs() && self.value.abs() <= 4.0 * sum.slack
    }
}

impl Neg for Angle {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Sub for Angle {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Angle {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.combine(other, f64::mul).unless_lost(self.value != 0.0 && other.value != 0.0)
    }
}

impl Div for Angle {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.combine(other, f64::div).unless_lost(self.value != 0.0)
    }
}
