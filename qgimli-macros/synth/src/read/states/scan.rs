//! Cuts text into values and brackets, and drops comments.

use super::refuse;
use crate::Result;

/// Room for several states as one byte string, and a bound on memory.
const LONGEST_TOKEN: usize = 4_096;
/// A number of 64 bits with thousands separators.
const LONGEST_GROUPED: usize = 26;
/// These would pass for comments, and take their row with them.
const CELL_ERRORS: [&str; 9] =
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"];

pub(super) fn is_separator(c: char) -> bool {
    // A byte-order mark inside the text comes from joined files, and Ctrl-Z ends old ones.
    c.is_whitespace() || ",;[]{}()\"'\u{feff}\u{200b}\u{1a}".contains(c)
}

pub(super) enum Token<'a> {
    Value(&'a str),
    Open,
    Close,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Code,
    AfterSlash,
    /// After a quote, while only digits and commas follow.
    Quoted,
    /// In the first word after `#`.
    AfterHash,
    LineComment,
    BlockComment {
        line: u64,
        after_star: bool,
    },
}

#[derive(Default)]
pub(super) struct Scanner {
    line_breaks: u64,
    previous: char,
    place: Place,
    value: String,
    /// What has come since the quote or the `#`.
    held: String,
}

/// Takes a token and its line.
type Sink<'a> = dyn FnMut(Token<'_>, u64) -> Result<()> + 'a;

impl Scanner {
    pub fn line(&self) -> u64 {
        self.line_breaks + 1
    }

    pub fn feed(&mut self, text: &str, sink: &mut Sink<'_>) -> Result<()> {
        for c in text.chars() {
            self.place = match (self.place, c) {
                (Place::Quoted, '0'..='9' | ',') if self.held.len() < LONGEST_GROUPED => {
                    self.hold(c)
                }
                (Place::Quoted, _) => self.end_quoted(c, sink)?,
                (Place::AfterHash, _) if !is_separator(c) && self.held.len() < 8 => self.hold(c),
                (Place::AfterHash, _) => self.end_first_word(c)?,
                (Place::LineComment, '\r' | '\n') => Place::Code,
                (Place::LineComment, _) => Place::LineComment,
                (Place::BlockComment { after_star: true, .. }, '/') => Place::Code,
                (Place::BlockComment { line, .. }, _) => {
                    Place::BlockComment { line, after_star: c == '*' }
                }
                (Place::AfterSlash, '/') => self.end_value(sink).map(|()| Place::LineComment)?,
                (Place::AfterSlash, '*') => {
                    self.end_value(sink)?;
                    Place::BlockComment { line: self.line(), after_star: false }
                }
                (Place::AfterSlash, _) => {
                    self.value.push('/');
                    self.code(c, sink)?
                }
                (Place::Code, _) => self.code(c, sink)?,
            };
            self.line_breaks += u64::from(c == '\r' || c == '\n' && self.previous != '\r');
            self.previous = c;
        }
        Ok(())
    }

    pub fn finish(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        self.feed(" ", sink)?;
        match self.place {
            Place::BlockComment { line, .. } => Err(refuse(line, "/*", "has no `*/` to end it")),
            _ => Ok(()),
        }
    }

    fn code(&mut self, c: char, sink: &mut Sink<'_>) -> Result<Place> {
        if c == '/' {
            return Ok(Place::AfterSlash);
        }
        if c.is_ascii_alphanumeric() || c != '#' && !is_separator(c) {
            if self.value.len() >= LONGEST_TOKEN {
                let problem = format!(
                    "runs on for more than {LONGEST_TOKEN} characters; separate the values"
                );
                return Err(refuse(self.line(), &self.value, problem));
            }
            self.value.push(c);
            return Ok(Place::Code);
        }
        self.end_value(sink)?;
        match c {
            '#' => return Ok(Place::AfterHash),
            '"' => return Ok(Place::Quoted),
            '[' | '{' | '(' => sink(Token::Open, self.line())?,
            ']' | '}' | ')' => sink(Token::Close, self.line())?,
            _ => {}
        }
        Ok(Place::Code)
    }

    fn hold(&mut self, c: char) -> Place {
        self.held.push(c);
        self.place
    }

    fn end_quoted(&mut self, c: char, sink: &mut Sink<'_>) -> Result<Place> {
        let held = std::mem::take(&mut self.held);
        let sizes = Vec::from_iter(held.split(',').map(str::len));
        if let ('"', [1..=3, rest @ ..]) = (c, &sizes[..])
            && !rest.is_empty()
            && rest.iter().all(|&size| size == 3)
        {
            let problem = "is one number with thousands separators; save it without them";
            return Err(refuse(self.line(), &held, problem));
        }
        held.chars().try_for_each(|c| self.code(c, sink).map(drop))?;
        self.code(c, sink)
    }

    fn end_first_word(&mut self, c: char) -> Result<Place> {
        let word = format!("#{}", std::mem::take(&mut self.held));
        if CELL_ERRORS.contains(&&word[..]) {
            return Err(refuse(
                self.line(),
                &word,
                "is a spreadsheet's mark for a cell without a value",
            ));
        }
        Ok(if matches!(c, '\r' | '\n') { Place::Code } else { Place::LineComment })
    }

    fn end_value(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        if !self.value.is_empty() {
            sink(Token::Value(&self.value), self.line())?;
            self.value.clear();
        }
        Ok(())
    }
}
