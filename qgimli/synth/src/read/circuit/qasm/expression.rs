//! Arithmetic on angles, by the rules of each version.

use super::MOST_NESTING;
use super::angle::Angle;
use super::tokens::Tokens;
use crate::read::circuit::{Checked, check_limit};

#[derive(Clone, Copy)]
enum Item {
    Number(Angle),
    Parameter(usize),
    Operator(fn(Angle, Angle) -> Angle),
    Function(fn(f64) -> f64),
}

/// In postfix order, so that evaluating it needs no recursion.
#[derive(Default)]
pub(super) struct Expression(Vec<Item>);

/// The value of a part that OpenQASM 3 takes for an integer.
type Integer = Option<f64>;

impl Expression {
    pub fn read(tokens: &mut Tokens<'_>, parameters: &[&str]) -> Checked<Self> {
        let mut expression = Self::default();
        expression.terms(tokens, parameters, 0, 0)?;
        expression.0.shrink_to_fit();
        Ok(expression)
    }

    pub fn number(value: f64) -> Self {
        Self(vec![Item::Number(Angle::exact(value))])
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
    ) -> Checked<Integer> {
        check_limit(depth, MOST_NESTING, "nested expressions")?;
        let mut left = self.operand(tokens, parameters, depth)?;
        loop {
            tokens.check_kept()?;
            let (operator, own, right): (fn(Angle, Angle) -> Angle, _, _) = match tokens.next {
                "+" | "++" => (|a, b| a + b, 0, 1),
                "-" => (|a, b| a - b, 0, 1),
                "*" => (|a, b| a * b, 1, 2),
                "/" => (|a, b| a / b, 1, 2),
                "^" if tokens.is_three => {
                    return Err("in OpenQASM 3, `^` is XOR; write `**` for a power".to_owned());
                }
                "^" | "**" => (Angle::power, 2, 2),
                _ => return Ok(left),
            };
            if own < level {
                return Ok(left);
            }
            let symbol = tokens.take();
            let operands = left.zip(self.terms(tokens, parameters, right, depth + 1)?);
            left = operands.map(|(a, b)| operator(Angle::exact(a), Angle::exact(b)).value);
            if let (Some((a, b)), true) =
                (operands, tokens.is_three && left.is_some_and(|value| value.fract().abs() > 0.0))
            {
                return Err(format!(
                    "in OpenQASM 3, {a}{symbol}{b} is cut to an integer, \
                     which can hardly be meant; write {a}.0{symbol}{b}"
                ));
            }
            self.0.push(Item::Operator(operator));
        }
    }

    fn operand(
        &mut self,
        tokens: &mut Tokens<'_>,
        parameters: &[&str],
        depth: usize,
    ) -> Checked<Integer> {
        let token = tokens.next;
        let function: fn(f64) -> f64 = match token {
            _ if let Some(index) = parameters.iter().position(|&name| name == token) => {
                tokens.take();
                self.0.push(Item::Parameter(index));
                return Ok(None);
            }
            _ if let Some(number) = self.number_at(tokens) => {
                let is_integer = !token.contains('.') && tokens.integer().is_some();
                tokens.take();
                self.0.push(Item::Number(number));
                return Ok(is_integer.then_some(number.value));
            }
            "-" => |x| -x,
            "+" | "(" => |x| x,
            "sin" => f64::sin,
            "cos" => f64::cos,
            "tan" => f64::tan,
            "arcsin" => f64::asin,
            "arccos" => f64::acos,
            "arctan" => f64::atan,
            "exp" => f64::exp,
            "ln" | "log" => f64::ln,
            "sqrt" => f64::sqrt,
            _ => return tokens.unexpected("a number, `pi` or a parameter"),
        };
        if token != "(" {
            tokens.take();
        }
        let inner = if matches!(token, "-" | "+") {
            self.terms(tokens, parameters, 2, depth + 1)?
        } else {
            tokens.expect("(")?;
            let inner = self.terms(tokens, parameters, 0, depth + 1)?;
            tokens.expect(")")?;
            if token == "(" { inner } else { None }
        };
        self.0.push(Item::Function(function));
        Ok(inner.map(function))
    }

    fn number_at(&self, tokens: &Tokens<'_>) -> Option<Angle> {
        match tokens.next {
            "pi" | "π" => Some(Angle::PI),
            "tau" | "τ" => Some(Angle::PI * Angle::exact(2.0)),
            token if token.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
                let is_alone = self.0.is_empty() && matches!(tokens.after_next(), "," | ")");
                Angle::of_literal(token, is_alone).or_else(|| {
                    let plain =
                        tokens.integer().map_or_else(|| token.replace('_', ""), |n| n.to_string());
                    Angle::of_literal(&plain, is_alone)
                })
            }
            _ => None,
        }
    }

    pub fn evaluate(&self, parameters: &[Angle]) -> Angle {
        let mut stack: Vec<Angle> = Vec::new();
        for &item in &self.0 {
            let mut pop = || stack.pop().expect("every operator was read with its operands");
            let angle = match item {
                Item::Number(angle) => angle,
                Item::Parameter(index) => parameters[index],
                Item::Function(function) => pop().map(function),
                Item::Operator(operator) => {
                    let right = pop();
                    operator(pop(), right)
                }
            };
            stack.push(angle);
        }
        stack[0]
    }
}
