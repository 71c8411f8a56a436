//! Reads states as people paste and save them, by one grammar.
//!
//! A line, and a pair of brackets, holds whole states or a part of one. A value is hex or decimal as the
//! user says; if the user does not, it is hex only where the text cannot fairly be decimal.

mod number;
mod scan;

use std::fmt::Display;

use crate::bits::{bits, state_of};
use crate::{Error, Parameters, Result};
use number::Number;
use scan::{Scanner, Token, is_separator};

/// A line's states wait for its end, which may show that they are wrong. Beyond so many, they stream.
const MOST_HELD: usize = 4_096;

/// How a value without `0x` is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    /// In base 16.
    Hex,
    /// In base 10.
    Decimal,
}

/// Collects states from text that arrives in pieces.
pub struct StateReader {
    scanner: Scanner,
    states: States,
}

#[derive(Default)]
struct States {
    word: usize,
    as_bytes: bool,
    /// `None` until the user or the text has settled it.
    radix: Option<Radix>,
    /// The words or bytes of the unfinished state, and the line of the first.
    pending: Vec<u64>,
    pending_line: u64,
    /// Those that the current line has completed, and those of earlier lines.
    held: Vec<[u64; 12]>,
    finished: Vec<[u64; 12]>,
    values: u64,
    values_before_line: u64,
    /// The line of the innermost open bracket, and the values before it.
    bracket: Option<(u64, u64)>,
    /// Whether the current line is one of dashes.
    is_rule: bool,
    /// Whether anything so far is unlike our own output, which has only spaces and hex words of full length.
    is_typed: bool,
    /// The first value of the unfinished state that is another number in decimal, and its line.
    ambiguous: Option<(String, u64)>,
}

impl StateReader {
    /// Whether a lone argument is more likely states than the name of a file.
    pub fn may_be_states(argument: &str) -> bool {
        let tokens = || argument.split(is_separator).filter(|token| !token.is_empty());
        let is_path =
            argument.contains(['/', '\\']) && !argument.contains("//") && !argument.contains("/*");
        tokens().count() >= 6 && !is_path || tokens().all(|token| Number::parse(token).is_some())
    }

    /// With `as_bytes`, a state is a little-endian byte string.
    pub fn new(parameters: &Parameters, as_bytes: bool, radix: Option<Radix>) -> Self {
        let states =
            States { word: parameters.word() as usize, as_bytes, radix, ..States::default() };
        Self { scanner: Scanner::default(), states }
    }

    /// The states that were completed since the last call.
    pub fn take_states(&mut self) -> Vec<[u64; 12]> {
        std::mem::take(&mut self.states.finished)
    }

    /// Reads the next piece. An empty one ends the text.
    pub fn feed(&mut self, text: &str) -> Result<()> {
        if let Some((before, _)) = text.split_once('\0') {
            if !before.is_empty() {
                self.feed(before)?;
            }
            return Err(Error::Text {
                line: self.scanner.line(),
                problem: super::ZERO_BYTE.to_owned(),
            });
        }
        let sink = &mut |token: Token<'_>, line| self.states.take(token, line);
        if text.is_empty() {
            self.scanner.finish(sink).and_then(|()| self.states.finish(self.scanner.line()))
        } else {
            self.scanner.feed(text, sink)
        }
    }
}

impl States {
    fn size(&self) -> (usize, &'static str) {
        if self.as_bytes { ((12 * self.word).div_ceil(8), "bytes") } else { (12, "words") }
    }

    fn take(&mut self, token: Token<'_>, line: u64) -> Result<()> {
        self.is_typed |= matches!(token, Token::Open | Token::Comma);
        match token {
            Token::Open => self.bracket = Some((line, self.values)),
            Token::Close => {
                if let Some((line, before)) = self.bracket.take() {
                    self.check_group("these brackets hold", line, before)?;
                }
            }
            Token::Comma => {}
            Token::EndOfLine => {
                self.check_group("this line holds", line, self.values_before_line)?;
                self.finished.append(&mut self.held);
                self.values_before_line = self.values;
                self.is_rule = false;
            }
            // The Gimli team's test output has such lines between its states.
            Token::Value(text)
                if self.is_between_states() && text.bytes().all(|byte| byte == b'-') =>
            {
                self.is_rule = true;
            }
            Token::Value(text) if self.is_rule => {
                return Err(refuse(
                    line,
                    text,
                    "follows dashes, which may only stand on a line of their own",
                ));
            }
            Token::Value(text) => {
                let values =
                    self.values_in(text, line).map_err(|problem| refuse(line, text, problem))?;
                values.into_iter().try_for_each(|value| self.push(value, text, line))?;
            }
        }
        Ok(())
    }

    fn is_between_states(&self) -> bool {
        self.pending.is_empty() && self.values == self.values_before_line
    }

    /// The values since the first `before` may be whole states or a part of one, but not parts of two.
    fn check_group(&self, group: &str, line: u64, before: u64) -> Result<()> {
        let (needed, unit) = self.size();
        let offset = (before % needed as u64) as usize;
        let count = (self.values - before) as usize;
        if offset + count <= needed || offset == 0 && count.is_multiple_of(needed) {
            return Ok(());
        }
        let earlier = if offset > 0 {
            format!(" after {offset} of an unfinished state")
        } else {
            String::new()
        };
        let problem = format!("{group} {count} {unit}{earlier}, but a state has {needed}");
        Err(Error::Text { line, problem })
    }

    fn finish(&mut self, line: u64) -> Result<()> {
        let (needed, unit) = self.size();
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

    fn values_in(&mut self, text: &str, line: u64) -> Result<Vec<u64>, String> {
        let is_decimal = self.radix == Some(Radix::Decimal);
        let number = Number::parse(text)
            .filter(|number| !is_decimal || number.has_prefix || number.could_be_decimal())
            .ok_or_else(|| no_number(text, if is_decimal { "decimal" } else { "hex" }))?;

        let bits = if self.as_bytes { 8 } else { self.word };
        let as_decimal = if number.could_be_decimal() { number.value(10, bits) } else { None };
        if is_decimal && !number.has_prefix {
            return as_decimal
                .map(|value| vec![value])
                .ok_or_else(|| format!("does not fit {bits} bits"));
        }
        // A `0x` says nothing of the values that lack it.
        self.is_typed |= number.has_prefix || number.digits.len() != bits.div_ceil(4);
        let is_byte_string = self.as_bytes && number.digits.len() > 3;
        if !number.has_prefix && (!number.could_be_decimal() || is_byte_string) {
            self.radix = Some(Radix::Hex);
        } else if self.radix.is_none() && as_decimal.is_some_and(|value| value > 9) {
            self.ambiguous.get_or_insert_with(|| (text.to_owned(), line));
        }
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
        let digits = number.digits.len();
        let width = self.word.div_ceil(4);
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

    fn push(&mut self, value: u64, text: &str, line: u64) -> Result<()> {
        if self.pending.is_empty() {
            self.pending_line = line;
        }
        self.pending.push(value);
        self.values += 1;
        if self.pending.len() < self.size().0 {
            return Ok(());
        }
        let state = if self.as_bytes {
            let bits = bits(&self.pending.iter().map(|&byte| byte as u8).collect::<Vec<_>>());
            if bits[12 * self.word..].contains(&true) {
                return Err(refuse(
                    line,
                    text,
                    format!("sets a bit beyond the state's {}", 12 * self.word),
                ));
            }
            state_of(&bits[..12 * self.word])
        } else {
            std::array::from_fn(|w| self.pending[w])
        };
        if let (Some((text, line)), None, true) = (self.ambiguous.take(), self.radix, self.is_typed)
        {
            return Err(refuse(line, &text, "could be hex or decimal; add --decimal or --hex"));
        }
        self.pending.clear();
        self.held.push(state);
        if self.held.len() > MOST_HELD {
            self.finished.append(&mut self.held);
        }
        Ok(())
    }
}

fn no_number(text: &str, radix: &str) -> String {
    let hint = if text.contains('\u{fffd}') {
        "save the file as UTF-8 or UTF-16"
    } else if text.starts_with('#') {
        "a spreadsheet marks a cell without a value so, and a comment has a space after its #"
    } else {
        "a comment starts with # or //"
    };
    format!("is not a {radix} number; {hint}")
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
