//! The kinds of value that a flag can take, and how each is read from text.

use qgimli_generator::text::suggestion;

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

impl Takes {
    /// Whether the flag may be given several times.
    pub fn repeats(self) -> bool {
        matches!(self, Self::Limits | Self::Names(_) | Self::Text | Self::Numbers)
    }
}

/// The type of a flag's field, which decides how its text is read.
pub(super) trait Field {
    const TAKES: Takes;

    fn store(&mut self, text: &str) -> Result<(), String>;
    fn is_set(&self) -> bool;
}

/// A value that users choose by name.
pub(super) trait Named: Copy + PartialEq + 'static {
    /// Each with its name and what it means.
    fn all() -> Vec<(Self, &'static str, &'static str)>;

    fn label(self) -> &'static str {
        Self::all().into_iter().find(|&(value, ..)| value == self).map_or("", |(_, name, _)| name)
    }
}

/// A variant's argument, which [`Arguments`](crate::Arguments) reads together with the others.
#[derive(Clone, Debug, Default)]
pub(super) struct Argument<const IS_NUMERIC: bool>(pub Vec<String>);

macro_rules! fields {
    ($(impl $(<$generic:ident>)? for $type:ty as $takes:expr, $put:ident |$text:ident| $items:expr;)+) => {$(
        impl $(<$generic: Named>)? Field for $type {
            const TAKES: Takes = $takes;

            fn store(&mut self, $text: &str) -> Result<(), String> {
                self.$put($items?);
                Ok(())
            }

            fn is_set(&self) -> bool {
                self.iter().next().is_some()
            }
        }
    )+};
}

// A single value is replaced, and a list grows.
fields! {
    impl for Option<u64> as Takes::Count, replace |text| count(text);
    impl for Option<usize> as Takes::Count, replace |text| count(text).map(|n| n.try_into().unwrap_or(usize::MAX));
    impl for Option<Vec<u8>> as Takes::Hex, replace |text| hex(text);
    impl for Option<f64> as Takes::Magnitude, replace |text| magnitude(text);
    impl for Vec<Option<f64>> as Takes::Limits, extend |text| list(text, limit);
    impl<T> for Option<T> as Takes::Name(choices::<T>), replace |text| choice(text);
    impl<T> for Vec<T> as Takes::Names(choices::<T>), extend |text| list(text, choice::<T>);
}

/// `None` unless the user said so either way.
impl Field for Option<bool> {
    const TAKES: Takes = Takes::Switch;

    fn store(&mut self, text: &str) -> Result<(), String> {
        *self = Some(text.parse().map_err(|_| "expected true or false")?);
        Ok(())
    }

    fn is_set(&self) -> bool {
        *self == Some(true)
    }
}

impl<const IS_NUMERIC: bool> Field for Argument<IS_NUMERIC> {
    const TAKES: Takes = if IS_NUMERIC { Takes::Numbers } else { Takes::Text };

    fn store(&mut self, text: &str) -> Result<(), String> {
        self.0.push(text.to_owned());
        Ok(())
    }

    fn is_set(&self) -> bool {
        !self.0.is_empty()
    }
}

fn list<T, E>(text: &str, read: fn(&str) -> Result<T, E>) -> Result<Vec<T>, E> {
    text.split(',').map(str::trim).map(read).collect()
}

fn count(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "expected a whole number, from 0 and below 2^64")
}

fn choices<T: Named>() -> Vec<Choice> {
    T::all().into_iter().map(|(_, name, help)| (name, help)).collect()
}

fn choice<T: Named>(text: &str) -> Result<T, String> {
    // The hyphens in a name are easy to get wrong: `t_k`, `spbox`, `key_search`.
    let letters = |name: &str| name.replace(['-', '_'], "");
    let (values, names): (Vec<T>, Vec<&str>) =
        T::all().into_iter().map(|(value, name, _)| (value, name)).unzip();
    let place = names.iter().position(|name| letters(name) == letters(text));
    place.map(|place| values[place]).ok_or_else(|| {
        format!("expected one of {}{}", names.join(", "), suggestion(text, names.iter().copied()))
    })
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
