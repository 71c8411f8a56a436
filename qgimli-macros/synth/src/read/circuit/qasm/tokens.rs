//! Cuts OpenQASM into names, numbers, strings and symbols.

use crate::read::circuit::Checked;
use crate::read::circuit::{is_space, offset};
use crate::text::quoted;

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    /// Empty at the end of the text.
    pub next: &'a str,
    rest: &'a str,
    /// Whether the rules of OpenQASM 3 hold.
    pub is_three: bool,
    /// Those of all definitions so far, and of this statement.
    pub kept: usize,
}

/// Each may take some dozen bytes for as long as it is kept.
const MOST_KEPT: usize = 1 << 24;

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self { next: text, rest: text, is_three: false, kept: 0 };
        tokens.take();
        tokens
    }

    pub fn take(&mut self) -> &'a str {
        let text = without_comments(self.rest);
        let mut characters = text.chars();
        let until = |ends: fn(char) -> bool, from: usize| {
            text[from..].find(ends).map_or(text.len(), |end| from + end)
        };
        let length = match characters.next() {
            None => 0,
            Some(first) if starts_name(first) => {
                until(|c| !c.is_alphanumeric() && c != '_', first.len_utf8())
            }
            Some('0'..='9' | '.') => number_length(text.as_bytes()),
            Some('"') => text[1..].find(['"', '\n']).map_or(text.len(), |end| end + 2),
            Some(_)
                if ["->", "==", "!=", "**", "/*", "++", "&&"]
                    .iter()
                    .any(|symbol| text.starts_with(symbol)) =>
            {
                2
            }
            Some(other) => other.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        (self.rest, self.kept) = (rest, self.kept + 1);
        std::mem::replace(&mut self.next, token)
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
        let count = self.next.parse().or_else(|_| self.unexpected("a whole number below 2^64"))?;
        self.take();
        Ok(count)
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
        if self.kept <= MOST_KEPT {
            return Ok(());
        }
        Err(format!(
            "the definitions and this statement have more than the limit of {MOST_KEPT} tokens"
        ))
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
        byte => byte.is_ascii_alphanumeric() || byte == b'.',
    };
    (1..text.len()).find(|n| !belongs(n)).unwrap_or(text.len())
}
