//! How people see one key of a row.

use serde_json::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    pub key: String,
    pub heading: String,
    pub format: Format,
    /// Whether a table for a paper leaves it out.
    pub is_minor: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Format {
    #[default]
    Plain,
    /// The value is a base-2 logarithm, and shows as a power with one decimal.
    Power,
    /// The same, but a whole exponent is exact and has none.
    ExactPower,
    /// An exact power, or none.
    Limit,
    Percentage,
}

impl Column {
    pub fn new(key: &str) -> Self {
        Self { key: key.to_owned(), heading: key.replace('_', " "), ..Self::default() }
    }

    pub fn headed(&mut self, heading: &str) -> &mut Self {
        self.heading = heading.to_owned();
        self
    }

    pub fn shown_as(&mut self, format: Format) -> &mut Self {
        self.format = format;
        self
    }

    pub fn minor(&mut self) -> &mut Self {
        self.is_minor = true;
        self
    }

    pub fn cell(&self, value: &Value) -> String {
        match (value, value.as_f64().unwrap_or_default(), self.format) {
            (Value::Null, _, Format::Limit) => "none".to_owned(),
            (Value::Null, ..) => "-".to_owned(),
            (Value::Bool(is_set), ..) => if *is_set { "yes" } else { "no" }.to_owned(),
            (Value::String(text), ..) => text.clone(),
            (other, _, Format::Plain) => with_commas(&other.to_string()),
            // Rounded down, so that only a certainty reads as 100%.
            (_, chance, Format::Percentage) => format!("{}%", (100.0 * chance).floor()),
            (_, 0.0, _) => "1".to_owned(),
            (_, log2, Format::ExactPower | Format::Limit) if log2.fract() == 0.0 => {
                format!("2^{log2}")
            }
            (_, log2, _) => format!("2^{log2:.1}"),
        }
    }
}

fn with_commas(number: &str) -> String {
    let digits: Vec<char> = number.chars().collect();
    if !digits.iter().all(char::is_ascii_digit) {
        return number.to_owned();
    }
    digits.rchunks(3).rev().map(String::from_iter).collect::<Vec<_>>().join(",")
}
