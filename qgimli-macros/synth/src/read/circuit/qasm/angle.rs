//! Angles, and the Clifford+T gates that they make.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use qgimli_core::{Op, Wire};

use super::MOST_NESTING;
use super::tokens::Tokens;
use crate::read::circuit::Checked;

/// What floating-point arithmetic in another tool may have lost.
const NOISE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Angle {
    value: f64,
    /// How far rounded decimals may have moved it. A fixed tolerance would let a small rotation
    /// pass for none.
    slack: f64,
}

#[derive(Clone, Copy)]
enum Item {
    Number(Angle),
    Parameter(usize),
    Operator(char),
    Function(fn(f64) -> f64),
}

/// In postfix order, so that evaluating it needs no recursion.
#[derive(Default)]
pub(super) struct Expression(Vec<Item>);

impl Expression {
    pub fn read(tokens: &mut Tokens<'_>, parameters: &[&str]) -> Checked<Self> {
        let mut expression = Self::default();
        expression.terms(tokens, parameters, 0, 0)?;
        Ok(expression)
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Reads on while the operators bind at least as tightly as `level`.
    fn terms(
        &mut self,
        tokens: &mut Tokens<'_>,
        parameters: &[&str],
        level: u8,
        depth: usize,
    ) -> Checked<()> {
        if depth > MOST_NESTING {
            return Err(format!(
                "this expression is nested deeper than the limit of {MOST_NESTING}"
            ));
        }
        self.operand(tokens, parameters, depth)?;
        loop {
            let (operator, own, right) = match tokens.next {
                "+" => ('+', 0, 1),
                "-" => ('-', 0, 1),
                "*" => ('*', 1, 2),
                "/" => ('/', 1, 2),
                "^" | "**" => ('^', 2, 2),
                _ => return Ok(()),
            };
            if own < level {
                return Ok(());
            }
            tokens.take();
            self.terms(tokens, parameters, right, depth + 1)?;
            self.0.push(Item::Operator(operator));
        }
    }

    fn operand(
        &mut self,
        tokens: &mut Tokens<'_>,
        parameters: &[&str],
        depth: usize,
    ) -> Checked<()> {
        let token = tokens.next;
        let function: fn(f64) -> f64 = match token {
            _ if let Some(item) = value(token, parameters) => {
                tokens.take();
                self.0.push(item);
                return Ok(());
            }
            "-" => |x| -x,
            "+" | "(" => |x| x,
            "sin" => f64::sin,
            "cos" => f64::cos,
            "tan" => f64::tan,
            "exp" => f64::exp,
            "ln" | "log" => f64::ln,
            "sqrt" => f64::sqrt,
            _ => return tokens.unexpected("a number, `pi` or a parameter"),
        };
        if token != "(" {
            tokens.take();
        }
        if matches!(token, "-" | "+") {
            self.terms(tokens, parameters, 2, depth + 1)?;
        } else {
            tokens.expect("(")?;
            self.terms(tokens, parameters, 0, depth + 1)?;
            tokens.expect(")")?;
        }
        self.0.push(Item::Function(function));
        Ok(())
    }

    pub fn evaluate(&self, parameters: &[Angle]) -> Angle {
        let mut stack: Vec<Angle> = Vec::new();
        for &item in &self.0 {
            let mut pop = || stack.pop().expect("every operator was read with its operands");
            let angle = match item {
                Item::Number(angle) => angle,
                Item::Parameter(index) => parameters[index],
                Item::Function(function) => pop().combine(Angle::exact(0.0), |a, _| function(a)),
                Item::Operator(operator) => pop().combine(pop(), |b, a| match operator {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    '/' => a / b,
                    _ => a.powf(b),
                }),
            };
            stack.push(angle);
        }
        stack[0]
    }
}

fn value(token: &str, parameters: &[&str]) -> Option<Item> {
    if let Some(index) = parameters.iter().position(|&name| name == token) {
        return Some(Item::Parameter(index));
    }
    let value = match token {
        "pi" | "π" => PI,
        "tau" | "τ" => TAU,
        _ if token.starts_with(|c: char| c.is_ascii_digit() || c == '.') => token.parse().ok()?,
        _ => return None,
    };
    let (digits, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len()) as f64
        - exponent.parse().unwrap_or(0.0);
    let is_rounded = decimals >= 4.0 && value > 0.1;
    Some(Item::Number(Angle {
        value,
        slack: if is_rounded { 10_f64.powf(-decimals) } else { 0.0 },
    }))
}

impl Angle {
    fn exact(value: f64) -> Self {
        Self { value, slack: 0.0 }
    }

    fn combine(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let value = function(self.value, other.value);
        let moved = [
            function(self.value + self.slack, other.value),
            function(self.value, other.value + other.slack),
        ];
        Self {
            value,
            slack: moved.iter().map(|moved| (moved - value).abs()).sum::<f64>().min(1e-3),
        }
    }

    fn eighths(self) -> Checked<i64> {
        let nearest = (self.value / FRAC_PI_4).round();
        if self.value.abs() < 1e6 && (self.value - nearest * FRAC_PI_4).abs() <= self.slack + NOISE
        {
            return Ok((nearest as i64).rem_euclid(8));
        }
        Err(format!(
            "the angle {:?} is no multiple of pi/4, so the gate is not Clifford+T",
            self.value
        ))
    }
}

/// U(θ, φ, λ), up to a global phase.
pub(super) fn gates_of_u([theta, phi, lambda]: [Angle; 3], wire: Wire) -> Checked<Vec<Op>> {
    let phase = |eighths: i64| {
        let gates: &[fn(Wire) -> Op] = match eighths.rem_euclid(8) {
            0 => &[],
            1 => &[Op::T],
            2 => &[Op::S],
            3 => &[Op::S, Op::T],
            4 => &[Op::Z],
            5 => &[Op::Sdg, Op::Tdg],
            6 => &[Op::Sdg],
            _ => &[Op::Tdg],
        };
        gates.iter().map(|gate| gate(wire)).collect::<Vec<_>>()
    };
    let h = || vec![Op::H(wire)];
    Ok(match theta.eighths()? {
        // In these two cases only the sum or the difference of the other angles matters.
        0 => phase(lambda.combine(phi, |a, b| a + b).eighths()?),
        4 => [phase(lambda.combine(phi, |a, b| a - b).eighths()? + 4), vec![Op::X(wire)]].concat(),
        2 => [phase(lambda.eighths()? + 4), h(), phase(phi.eighths()?)].concat(),
        6 => [phase(lambda.eighths()?), h(), phase(phi.eighths()? + 4)].concat(),
        odd => {
            [phase(lambda.eighths()? - 2), h(), phase(odd), h(), phase(phi.eighths()? + 2)].concat()
        }
    })
}
