//! The kinds of value that a flag can take, and how each is read from text.

use crate::permutation::arguments::suggestion;

/// A choice's name and what it means.
pub type Choice = (&'static str, &'static str);

/// The kind of a flag's value.
#[derive(Clone, Copy, Debug)]
pub enum Takes {
    /// On or off.
    Switch,
    /// A whole number.
    Count,
    /// Bytes, in hex.
    Hex,
    /// A large number, such as `2^40`.
    Magnitude,
    /// Large numbers or `none`, between commas.
    Limits,
    /// One name.
    Name(fn() -> Vec<Choice>),
    /// Names between commas.
    Names(fn() -> Vec<Choice>),
    /// Text that is checked together with other flags, as a variant's arguments are.
    Text,
    /// The same, where it stands for whole numbers.
    Numbers,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Switch(bool),
    Count(u64),
    Bytes(Vec<u8>),
    Magnitudes(Vec<Option<f64>>),
    Texts(Vec<String>),
}

impl Takes {
    /// Whether the flag may be given several times.
    pub fn repeats(self) -> bool {
        matches!(self, Self::Limits | Self::Names(_) | Self::Text | Self::Numbers)
    }

    /// Says what is wrong with a text, if anything.
    pub fn check(self, text: &str) -> Result<(), String> {
        self.read(text).map(drop)
    }

    pub(super) fn read(self, text: &str) -> Result<Value, String> {
        let items = || text.split(',').map(str::trim);
        Ok(match self {
            Self::Switch => Value::Switch(text.parse().map_err(|_| "expected true or false")?),
            Self::Count => Value::Count(
                text.parse().map_err(|_| "expected a whole number, from 0 and below 2^64")?,
            ),
            Self::Hex => Value::Bytes(hex(text)?),
            Self::Magnitude => Value::Magnitudes(vec![Some(magnitude(text)?)]),
            Self::Limits => Value::Magnitudes(items().map(limit).collect::<Result<_, _>>()?),
            Self::Name(all) => Value::Texts(vec![choice(text, &all())?]),
            Self::Names(all) => {
                Value::Texts(items().map(|item| choice(item, &all())).collect::<Result<_, _>>()?)
            }
            Self::Text | Self::Numbers => Value::Texts(vec![text.to_owned()]),
        })
    }
}

impl Value {
    pub fn name(name: &str) -> Self {
        Self::Texts(vec![name.to_owned()])
    }

    pub fn count(&self) -> Option<usize> {
        let Self::Count(count) = *self else { return None };
        Some(count.try_into().unwrap_or(usize::MAX))
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    pub fn texts(&self) -> &[String] {
        if let Self::Texts(texts) = self { texts } else { &[] }
    }

    pub fn magnitudes(&self) -> &[Option<f64>] {
        if let Self::Magnitudes(magnitudes) = self { magnitudes } else { &[] }
    }
}

fn choice(text: &str, all: &[Choice]) -> Result<String, String> {
    // The hyphens in a name are easy to get wrong: `t_k`, `spbox`, `key_search`.
    let letters = |name: &str| name.replace(['-', '_'], "");
    let names: Vec<&str> = all.iter().map(|&(name, _)| name).collect();
    match names.iter().find(|name| letters(name) == letters(text)) {
        Some(name) => Ok((*name).to_owned()),
        None => Err(format!(
            "expected one of {}{}",
            names.join(", "),
            suggestion(text, names.iter().copied())
        )),
    }
}

fn hex(text: &str) -> Result<Vec<u8>, String> {
    let text = text.trim();
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
    let digit =
        |c: char| c.to_digit(16).ok_or_else(|| format!("{c:?} is not a hex digit (0-9, a-f)"));
    let digits =
        digits.chars().filter(|c| !c.is_whitespace()).map(digit).collect::<Result<Vec<_>, _>>()?;
    match digits.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| (16 * high + low) as u8).collect()),
        _ => Err(format!("{} hex digits is an odd number, but each byte needs two", digits.len())),
    }
}

fn magnitude(text: &str) -> Result<f64, &'static str> {
    let number = |text: &str| text.trim().replace('_', "").parse::<f64>().ok();
    let value = match text.split_once('^').or(text.split_once("**")) {
        Some((base, exponent)) => {
            number(base).zip(number(exponent)).map(|(base, exponent)| base.powf(exponent))
        }
        None => number(text),
    };
    value
        .filter(|value| (1.0..=1000_f64.exp2()).contains(value))
        .ok_or("expected a number from 1 to 2^1000, such as 65536, 1e12 or 2^40")
}

fn limit(text: &str) -> Result<Option<f64>, &'static str> {
    if text == "none" { Ok(None) } else { magnitude(text).map(Some) }
}
