//! Cuts OpenQASM into names, numbers, strings and symbols.

use crate::read::circuit::{Checked, check_limit};
use crate::read::circuit::{is_space, offset};
use qgimli_generator::text::quoted;

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    /// Empty at the end of the text.
    pub next: &'a str,
    /// The text from `next` on.
    ahead: &'a str,
    /// Whether the rules of OpenQASM 3 hold.
    pub is_three: bool,
    /// Those of all definitions so far, and of this statement.
    pub kept: usize,
}

/// Each may take some dozen bytes for as long as it is kept.
const MOST_KEPT: usize = 1 << 24;

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self { next: &text[..0], ahead: text, is_three: false, kept: 0 };
        tokens.take();
        tokens
    }

    pub fn take(&mut self) -> &'a str {
        let text = without_comments(&self.ahead[self.next.len()..]);
        let mut characters = text.chars();
        let until = |ends: fn(char) -> bool, from: usize| {
            text[from..].find(ends).map_or(text.len(), |end| from + end)
        };
        let length = match characters.next() {
            None => 0,
            Some(first) if starts_name(first) => {
                until(|c| !c.is_alphanumeric() && c != '_', first.len_utf8())
            }
            Some('[' | ']' | ',' | ';') => 1,
            Some('0'..='9' | '.') => number_length(text.as_bytes()),
            Some('"') => text[1..].find(['"', '\n']).map_or(text.len(), |end| end + 2),
            Some(_)
                if ["->", "==", "!=", "**", "/*", "++", "&&", "||", "<=", ">="]
                    .iter()
                    .any(|symbol| text.starts_with(symbol)) =>
            {
                2
            }
            Some(other) => other.len_utf8(),
        };
        (self.ahead, self.kept) = (text, self.kept + 1);
        std::mem::replace(&mut self.next, &text[..length])
    }

    pub fn after_next(&self) -> &'a str {
        let mut ahead = self.clone();
        ahead.take();
        ahead.next
    }

    /// Takes the token if it is next.
    pub fn has(&mut self, token: &str) -> bool {
        let is_next = self.next == token;
        if is_next {
            self.take();
        }
        is_next
    }

    pub fn expect(&mut self, token: &str) -> Checked<()> {
        if self.has(token) { Ok(()) } else { self.unexpected(&format!("`{token}`")) }
    }

    pub fn name(&mut self) -> Checked<&'a str> {
        if self.next.starts_with(starts_name) { Ok(self.take()) } else { self.unexpected("a name") }
    }

    pub fn count(&mut self) -> Checked<usize> {
        let count = self.next.parse().ok().or_else(|| self.integer()?.try_into().ok());
        let count = count.map_or_else(|| self.unexpected("a whole number below 2^64"), Ok)?;
        self.take();
        Ok(count)
    }

    /// The value of the next token, if it is a whole number, a truth value or a string of bits.
    pub fn integer(&self) -> Option<u128> {
        let text = self.next.replace('_', "").to_ascii_lowercase();
        let (digits, radix) = match text.as_bytes() {
            _ if matches!(self.next, "true" | "false") => {
                return Some((self.next == "true").into());
            }
            _ if self.next.starts_with('_') => return None,
            [b'"', b'0' | b'1', .., b'"'] => (text.trim_matches('"'), 2),
            [b'0', b'b', ..] => (&text[2..], 2),
            [b'0', b'o', ..] => (&text[2..], 8),
            [b'0', b'x', ..] => (&text[2..], 16),
            _ => (&text[..], 10),
        };
        u128::from_str_radix(digits, radix).ok()
    }

    /// The text from the next token to the end of its line.
    pub fn take_line(&mut self) -> &'a str {
        let (line, rest) =
            self.ahead.split_at(self.ahead.find(['\n', '\r']).unwrap_or(self.ahead.len()));
        (self.next, self.ahead) = (&rest[..0], rest);
        self.take();
        line
    }

    /// An annotation says something of the next statement to some other tool.
    pub fn skip_annotation(&mut self) -> bool {
        self.next == "@" && self.ahead[1..].starts_with(starts_name) && !self.take_line().is_empty()
    }

    /// A number in square brackets, if one follows.
    pub fn index(&mut self) -> Checked<Option<usize>> {
        self.has("[")
            .then(|| self.count().and_then(|count| self.expect("]").map(|()| count)))
            .transpose()
    }

    /// Items between commas, and then `end`.
    pub fn list(
        &mut self,
        end: &str,
        mut item: impl FnMut(&mut Self) -> Checked<()>,
    ) -> Checked<()> {
        while !self.has(end) {
            self.check_kept()?;
            item(self)?;
            if !self.has(",") && self.next != end {
                return self.unexpected(&format!("`,` or `{end}`"));
            }
        }
        Ok(())
    }

    pub fn check_kept(&self) -> Checked<()> {
        check_limit(self.kept, MOST_KEPT, "tokens in the definitions and one statement")
    }

    /// The text from an earlier token up to the next.
    pub fn since(&self, first: &'a str, text: &'a str) -> &'a str {
        text[offset(text, first)..offset(text, self.next)].trim_end()
    }

    pub fn unexpected<T>(&self, expected: &str) -> Checked<T> {
        let found = match self.next {
            "" => "the end of the file".to_owned(),
            "/*" => "a comment that is never closed".to_owned(),
            token => quoted(token),
        };
        Err(format!("expected {expected}, but found {found}"))
    }
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_' || c == '$'
}

fn without_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        text = match text.as_bytes() {
            [b'/', b'/', ..] => &text[text.find(['\n', '\r']).unwrap_or(text.len())..],
            [b'/', b'*', ..] if let Some((_, after)) = text[2..].split_once("*/") => after,
            _ => return text,
        };
    }
}

fn number_length(text: &[u8]) -> usize {
    let belongs = |&n: &usize| match text[n] {
        b'+' | b'-' => matches!(text[n - 1], b'e' | b'E'),
        byte => byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_'),
    };
    (1..text.len()).find(|n| !belongs(n)).unwrap_or(text.len())
}
