//! Cuts text into values, brackets and lines, and drops comments.

use super::refuse;
use crate::Result;

/// Room for several states as one byte string, and a bound on memory.
const LONGEST_TOKEN: usize = 4_096;

pub(super) fn is_separator(c: char) -> bool {
    // A byte-order mark inside the text comes from joined files, and Ctrl-Z ends old ones.
    c.is_whitespace() || ",;[]{}()\"'\u{feff}\u{200b}\u{1a}".contains(c)
}

pub(super) enum Token<'a> {
    Value(&'a str),
    Open,
    Close,
    /// A comma or a semicolon.
    Comma,
    EndOfLine,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Code,
    AfterSlash,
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
    is_quoted: bool,
}

/// Takes a token and its line.
type Sink<'a> = dyn FnMut(Token<'_>, u64) -> Result<()> + 'a;

impl Scanner {
    pub fn line(&self) -> u64 {
        self.line_breaks + 1
    }

    pub fn feed(&mut self, text: &str, sink: &mut Sink<'_>) -> Result<()> {
        for c in text.chars() {
            self.take(c, sink)?;
            if matches!(c, '\r' | '\n') {
                self.is_quoted = false;
                sink(Token::EndOfLine, self.line())?;
                self.line_breaks += u64::from(c == '\r' || self.previous != '\r');
            }
            self.previous = c;
        }
        Ok(())
    }

    pub fn finish(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        self.take(' ', sink)?;
        match self.place {
            Place::BlockComment { line, .. } => Err(refuse(line, "/*", "has no `*/` to end it")),
            _ => sink(Token::EndOfLine, self.line()),
        }
    }

    fn take(&mut self, c: char, sink: &mut Sink<'_>) -> Result<()> {
        self.place = match (self.place, c) {
            (Place::AfterHash | Place::LineComment, '\r' | '\n') => Place::Code,
            (Place::AfterHash, ' ') | (Place::LineComment, _) => Place::LineComment,
            // Otherwise a spreadsheet's `#N/A` would pass for a comment, and take its row with it.
            (Place::AfterHash, _) => {
                self.value.push('#');
                self.code(c, sink)?
            }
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
        Ok(())
    }

    fn code(&mut self, c: char, sink: &mut Sink<'_>) -> Result<Place> {
        if c == '/' {
            return Ok(Place::AfterSlash);
        }
        if c == '#' && !self.value.starts_with('#') {
            return self.end_value(sink).map(|()| Place::AfterHash);
        }
        if c.is_ascii_alphanumeric() || !is_separator(c) {
            if self.value.len() >= LONGEST_TOKEN {
                let problem = format!(
                    "runs on for more than {LONGEST_TOKEN} characters; separate the values"
                );
                return Err(refuse(self.line(), &self.value, problem));
            }
            self.value.push(c);
            return Ok(Place::Code);
        }
        if c == ',' && self.is_quoted {
            let problem = "has a comma within quotes, as a number with thousands separators has; save it without them";
            return Err(refuse(self.line(), &format!("{},", self.value), problem));
        }
        self.end_value(sink)?;
        match c {
            '"' => self.is_quoted ^= true,
            ',' | ';' => sink(Token::Comma, self.line())?,
            '[' | '{' | '(' => sink(Token::Open, self.line())?,
            ']' | '}' | ')' => sink(Token::Close, self.line())?,
            _ => {}
        }
        Ok(Place::Code)
    }

    fn end_value(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        if !self.value.is_empty() {
            sink(Token::Value(&self.value), self.line())?;
            self.value.clear();
        }
        Ok(())
    }
}
