//! Reads states as people paste and save them.

mod lines;
mod number;
mod scan;

use std::fmt::Display;

use crate::bits::{bits, state_of};
use crate::progress::Observer;
use crate::{Error, Parameters, Result};
use lines::Lines;
use number::Number;
use scan::{Scanner, Token, is_separator};

/// Collects states from text that arrives in pieces.
pub struct StateReader {
    scanner: Scanner,
    states: States,
    has_warned: bool,
    has_noted: bool,
}

#[derive(Default)]
struct States {
    word: usize,
    as_bytes: bool,
    as_decimal: bool,
    /// The words or bytes of the unfinished state, and the line of the first.
    pending: Vec<u64>,
    pending_line: u64,
    finished: Vec<[u64; 12]>,
    values: u64,
    /// The line of the innermost open bracket, and the values before it.
    bracket: Option<(u64, u64)>,
    lines: Lines,
    looks: Looks,
    /// The first state that was probably meant as decimal.
    decimal_line: Option<u64>,
}

/// How the unfinished state's words are written.
#[derive(Default)]
struct Looks {
    surely_hex: bool,
    unpadded: bool,
    above_nine: bool,
}

impl StateReader {
    /// Whether a lone argument is more likely states than the name of a file.
    pub fn may_be_states(argument: &str) -> bool {
        let tokens = || argument.split(is_separator).filter(|token| !token.is_empty());
        let is_path =
            argument.contains(['/', '\\']) && !argument.contains("//") && !argument.contains("/*");
        tokens().count() >= 6 && !is_path || tokens().all(|token| Number::parse(token).is_some())
    }

    /// With `as_bytes`, a state is a little-endian byte string. With `as_decimal`, a value
    /// without `0x` is decimal.
    pub fn new(parameters: &Parameters, as_bytes: bool, as_decimal: bool) -> Self {
        let states =
            States { word: parameters.word() as usize, as_bytes, as_decimal, ..States::default() };
        Self { scanner: Scanner::default(), states, has_warned: false, has_noted: false }
    }

    /// The states that were completed since the last call.
    pub fn take_states(&mut self) -> Vec<[u64; 12]> {
        std::mem::take(&mut self.states.finished)
    }

    /// Reads the next piece. An empty one ends the text.
    pub fn feed(&mut self, text: &str, observer: &dyn Observer) -> Result<()> {
        let sink = &mut |token: Token<'_>, line| self.states.take(token, line);
        let result = if text.is_empty() {
            self.scanner.finish(sink).and_then(|()| self.states.finish(self.scanner.line()))
        } else {
            self.scanner.feed(text, sink)
        };
        let (needed, unit) = self.states.size();
        if let Some((line, count)) = self.states.lines.suspect().filter(|_| !self.has_warned) {
            self.has_warned = true;
            let warning = format!(
                "line {line} has {count} {unit}, but a state has {needed}; from there on, states run across the lines"
            );
            observer.warn(&warning);
        }
        if let Some(line) = self.states.decimal_line.filter(|_| !self.has_noted) {
            self.has_noted = true;
            let note = format!(
                "line {line} looks decimal, but is read as hex; add --decimal if it is decimal"
            );
            observer.note(&note);
        }
        result
    }
}

impl States {
    fn size(&self) -> (usize, &'static str) {
        if self.as_bytes { ((12 * self.word).div_ceil(8), "bytes") } else { (12, "words") }
    }

    fn take(&mut self, token: Token<'_>, line: u64) -> Result<()> {
        match token {
            Token::Open => self.bracket = Some((line, self.values)),
            Token::Close => return self.close_bracket(),
            Token::Value(text) => {
                let values = self.values_in(text).map_err(|problem| refuse(line, text, problem))?;
                for value in values {
                    self.push(value, line).map_err(|problem| refuse(line, text, problem))?;
                }
            }
        }
        Ok(())
    }

    /// Brackets may hold whole states or a part of one, but not parts of two.
    fn close_bracket(&mut self) -> Result<()> {
        let Some((line, before)) = self.bracket.take() else { return Ok(()) };
        let (needed, unit) = self.size();
        let (offset, count) = ((before % needed as u64) as usize, (self.values - before) as usize);
        if offset + count <= needed || offset == 0 && count.is_multiple_of(needed) {
            return Ok(());
        }
        self.finished.truncate(self.finished.len().saturating_sub((offset + count) / needed));
        let earlier = if offset > 0 {
            format!(" and follow {offset} of an unfinished state")
        } else {
            String::new()
        };
        let problem =
            format!("these brackets hold {count} {unit}{earlier}, but a state has {needed}");
        Err(Error::Text { line, problem })
    }

    fn finish(&mut self, line: u64) -> Result<()> {
        let (needed, unit) = self.size();
        self.lines.finish(needed);
        match self.pending.len() {
            0 if self.values > 0 => Ok(()),
            0 => Err(Error::Text {
                line,
                problem: format!("there is no state; expected {needed} hex {unit}"),
            }),
            found => Err(Error::Text {
                line: self.pending_line,
                problem: format!("the state that starts here has {found} of its {needed} {unit}"),
            }),
        }
    }

    fn values_in(&mut self, text: &str) -> Result<Vec<u64>, String> {
        let radix = if self.as_decimal { "decimal" } else { "hex" };
        let hint = if text.contains(['\u{fffd}', '\0']) {
            "save the file as UTF-8 or UTF-16"
        } else {
            "a comment starts with # or //"
        };
        let number = Number::parse(text)
            .filter(|number| !self.as_decimal || number.has_prefix || number.could_be_decimal())
            .ok_or_else(|| format!("is not a {radix} number; {hint}"))?;

        let bits = if self.as_bytes { 8 } else { self.word };
        let as_decimal = number.value(10, bits).filter(|_| number.could_be_decimal());
        if self.as_decimal && !number.has_prefix {
            return as_decimal
                .map(|value| vec![value])
                .ok_or_else(|| format!("does not fit {bits} bits"));
        }
        self.looks.surely_hex |=
            !number.could_be_decimal() || matches!(number.digits[..], [0, _, ..]);
        self.looks.unpadded |= number.digits.len() != bits.div_ceil(4);
        self.looks.above_nine |= number.digits.len() > 1;
        let values = if self.as_bytes {
            hex_bytes(&number)
        } else {
            self.hex_word(&number).map(|word| vec![word])
        };
        values.map_err(|problem| match as_decimal {
            Some(_) => format!("{problem}; if it is decimal, add --decimal"),
            None => problem,
        })
    }

    fn hex_word(&self, number: &Number) -> Result<u64, String> {
        let (digits, width) = (number.digits.len(), self.word.div_ceil(4));
        if digits == 12 * width || digits == 2 * (12 * self.word).div_ceil(8) {
            return Err(format!(
                "is one run of {digits} digits, which could be 12 words or a string of little-endian bytes; \
                 put spaces between the words, or add --bytes"
            ));
        }
        // Zeros may pad a word to 64 bits; a longer run is more likely words that ran together.
        number.value(16, self.word).filter(|_| digits <= 16).ok_or_else(|| {
            format!("does not fit a word of {} bits, which has {width} hex digits", self.word)
        })
    }

    fn push(&mut self, value: u64, line: u64) -> Result<(), String> {
        if self.pending.is_empty() {
            self.pending_line = line;
        }
        self.pending.push(value);
        self.values += 1;
        self.lines.add_value(line, self.size().0);
        if self.pending.len() < self.size().0 {
            return Ok(());
        }
        let state = if self.as_bytes {
            let bits = bits(&self.pending.iter().map(|&byte| byte as u8).collect::<Vec<_>>());
            if bits[12 * self.word..].contains(&true) {
                return Err(format!("sets a bit beyond the state's {}", 12 * self.word));
            }
            state_of(&bits[..12 * self.word])
        } else {
            std::array::from_fn(|w| self.pending[w])
        };
        if let Looks { surely_hex: false, unpadded: true, above_nine: true } =
            std::mem::take(&mut self.looks)
            && !self.as_bytes
        {
            self.decimal_line.get_or_insert(self.pending_line);
        }
        self.pending.clear();
        self.finished.push(state);
        Ok(())
    }
}

fn hex_bytes(number: &Number) -> Result<Vec<u64>, String> {
    match (number.digits.as_chunks(), number.has_prefix) {
        ((pairs, []), _) => {
            Ok(pairs.iter().map(|[high, low]| u64::from(16 * high + low)).collect())
        }
        // `0x5` is a whole byte, but a bare `5` may be half of one.
        (([], &[digit]), true) => Ok(vec![digit.into()]),
        _ => Err("has an odd number of digits, but each byte needs two".to_owned()),
    }
}

fn refuse(line: u64, token: &str, problem: impl Display) -> Error {
    let shown: String = token.chars().take(24).flat_map(char::escape_debug).collect();
    let more = if token.chars().count() > 24 { "…" } else { "" };
    Error::Text { line, problem: format!("`{shown}{more}` {problem}") }
}
