//! Reads states as people paste and save them.

use crate::Parameters;
use crate::attack::bits;

pub type State = [u64; 12];

/// A message that starts with its line.
type Parsed = Result<(), String>;

/// Room for several states as one byte string, and a bound on memory.
const LONGEST_TOKEN: usize = 4_096;

fn is_separator(c: char) -> bool {
    // A byte-order mark inside the text comes from joined files, and Ctrl-Z ends old ones.
    c.is_whitespace() || ",;[]{}()\"'\u{feff}\u{200b}\u{1a}".contains(c)
}

fn without_prefix(token: &str) -> &str {
    token.strip_prefix("0x").or_else(|| token.strip_prefix("0X")).unwrap_or(token)
}

/// Collects states from text that arrives in pieces.
pub struct StateReader {
    word: usize,
    as_bytes: bool,
    line: u64,
    previous: char,
    in_comment: bool,
    token: String,
    /// The words or bytes of the unfinished state, and the line of the first.
    pending: Vec<u64>,
    pending_line: u64,
    states: Vec<State>,
    has_seen_state: bool,
}

impl StateReader {
    /// Whether a lone argument is more likely states than the name of a file.
    pub fn may_be_states(argument: &str) -> bool {
        let is_hex = |token: &str| without_prefix(token).chars().all(|c| c.is_ascii_hexdigit());
        argument.split(is_separator).filter(|token| !token.is_empty()).count() >= 6
            && !argument.contains(['/', '\\'])
            || argument.split(is_separator).all(is_hex)
    }

    /// With `as_bytes`, a state is a little-endian byte string.
    pub fn new(parameters: &Parameters, as_bytes: bool) -> Self {
        Self {
            word: parameters.word() as usize,
            as_bytes,
            line: 1,
            previous: ' ',
            in_comment: false,
            token: String::new(),
            pending: Vec::new(),
            pending_line: 1,
            states: Vec::new(),
            has_seen_state: false,
        }
    }

    /// The states that were completed since the last call.
    pub fn take_states(&mut self) -> Vec<State> {
        std::mem::take(&mut self.states)
    }

    /// Reads the next piece.
    pub fn feed(&mut self, text: &str) -> Parsed {
        for c in text.chars() {
            if self.in_comment {
                self.in_comment = !matches!(c, '\r' | '\n');
            } else if !c.is_ascii_alphanumeric() && (c == '#' || is_separator(c)) {
                self.end_token()?;
                self.in_comment = c == '#';
            } else if self.token.len() < LONGEST_TOKEN {
                self.token.push(c);
            } else {
                return self.refuse(format!(
                    "runs on for more than {LONGEST_TOKEN} characters; separate the values"
                ));
            }
            self.line += u64::from(c == '\r' || c == '\n' && self.previous != '\r');
            self.previous = c;
        }
        Ok(())
    }

    /// Ends the text.
    pub fn finish(&mut self) -> Parsed {
        self.end_token()?;
        let (needed, unit) = self.state_size();
        if !self.pending.is_empty() {
            let found = self.pending.len();
            Err(format!(
                "line {}: the state that starts here has {found} of its {needed} {unit}",
                self.pending_line
            ))
        } else if self.has_seen_state {
            Ok(())
        } else {
            Err(format!("line {}: there is no state; expected {needed} hex {unit}", self.line))
        }
    }

    fn state_size(&self) -> (usize, &'static str) {
        if self.as_bytes { ((12 * self.word).div_ceil(8), "bytes") } else { (12, "words") }
    }

    fn refuse(&self, problem: String) -> Parsed {
        let shown: String = self.token.chars().take(24).flat_map(char::escape_debug).collect();
        let more = if self.token.chars().count() > 24 { "…" } else { "" };
        Err(format!("line {}: `{shown}{more}` {problem}", self.line))
    }

    fn end_token(&mut self) -> Parsed {
        if self.token.is_empty() {
            return Ok(());
        }
        let digits = without_prefix(&self.token);
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            let hint = if self.token.contains(['\u{fffd}', '\0']) {
                "save the file as UTF-8 or UTF-16"
            } else {
                "a comment starts with #"
            };
            return self.refuse(format!("is not a hex number; {hint}"));
        }
        if self.as_bytes { self.end_bytes() } else { self.end_word() }?;
        self.token.clear();
        Ok(())
    }

    fn end_word(&mut self) -> Parsed {
        let (digits, width) = (without_prefix(&self.token), self.word.div_ceil(4));
        if digits.len() == 12 * width || digits.len() == 2 * (12 * self.word).div_ceil(8) {
            return self.refuse(format!(
                "is one run of {} digits, which could be 12 words or a string of little-endian bytes; \
                 put spaces between the words, or add --bytes",
                digits.len()
            ));
        }
        // Zeros may pad a word to 64 bits; a longer run is more likely words that ran together.
        match u64::from_str_radix(digits, 16) {
            Ok(value) if digits.len() <= 16 && value.unbounded_shr(self.word as u32) == 0 => {
                self.push(value)
            }
            _ => self.refuse(format!(
                "does not fit a word of {} bits, which has {width} hex digits",
                self.word
            )),
        }
    }

    fn end_bytes(&mut self) -> Parsed {
        let digits = without_prefix(&self.token);
        // `0x5` is a whole byte, but a bare `5` may be half of one.
        let is_short_byte = digits.len() == 1 && digits.len() < self.token.len();
        if digits.len() % 2 == 1 && !is_short_byte {
            return self.refuse("has an odd number of digits, but each byte needs two".to_owned());
        }
        let value = |digit: &u8| char::from(*digit).to_digit(16).map_or(0, u64::from);
        let bytes: Vec<u64> = digits
            .as_bytes()
            .chunks(2)
            .map(|pair| pair.iter().fold(0, |sum, digit| 16 * sum + value(digit)))
            .collect();
        bytes.into_iter().try_for_each(|byte| self.push(byte))
    }

    fn push(&mut self, value: u64) -> Parsed {
        if self.pending.is_empty() {
            self.pending_line = self.line;
        }
        self.pending.push(value);
        if self.pending.len() < self.state_size().0 {
            return Ok(());
        }
        let state = if self.as_bytes {
            let bits = bits(&self.pending.iter().map(|&byte| byte as u8).collect::<Vec<_>>());
            if bits[12 * self.word..].contains(&true) {
                return self.refuse(format!("sets a bit beyond the state's {}", 12 * self.word));
            }
            std::array::from_fn(|w| {
                bits[self.word * w..][..self.word]
                    .iter()
                    .rev()
                    .fold(0, |sum, &bit| sum << 1 | u64::from(bit))
            })
        } else {
            std::array::from_fn(|w| self.pending[w])
        };
        self.pending.clear();
        self.states.push(state);
        self.has_seen_state = true;
        Ok(())
    }
}
