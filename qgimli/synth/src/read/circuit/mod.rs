//! Reads a circuit from OpenQASM 2 or 3, `.qc`, `.tfc`, `.real` or our JSON.

mod builder;
mod comments;
mod controls;
mod description;
mod header;
mod json;
mod qasm;
mod qc;
mod released;

use std::io::Read;

use super::{ZERO_BYTE, as_utf8};
use crate::program::export::json_key;
use crate::progress::Observer;
use crate::{Error, Program, Result};

/// The error completes "line N: ".
type Checked<T> = Result<T, String>;

const EMPTY: &str =
    "the file is empty, but must hold OpenQASM, .qc or qgimli's JSON, or a .tfc or .real circuit";

impl Program {
    /// The most text that [`Self::read`] takes, in bytes.
    pub const MOST_BYTES: usize = 1 << 29;

    /// Reads OpenQASM 2, flat OpenQASM 3, `.qc`, `.tfc`, `.real` or qgimli's JSON, in UTF-8 or UTF-16. The
    /// observer hears of everything that is not counted as it stands in the file.
    ///
    /// ```
    /// use qgimli_synth::{Program, request::Silent};
    ///
    /// let qasm = "OPENQASM 2.0; qreg a[3]; rz(pi/4) a;";
    /// assert_eq!(Program::read(qasm.as_bytes(), &Silent)?.resources().t, 3);
    /// # Ok::<(), qgimli_synth::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Text`] for anything else, beyond a limit, or if `source` fails.
    pub fn read(source: impl Read, observer: &dyn Observer) -> Result<Self> {
        Self::read_described(source, None, observer)
    }

    /// Whether the start of a file is that of a circuit, be it a broken one.
    #[doc(hidden)]
    pub fn starts_like_a_circuit(start: impl Read) -> bool {
        const FIRST_WORDS: [&str; 10] = [
            "openqasm",
            "include",
            "qreg",
            "creg",
            "qubit",
            "gate",
            ".v",
            ".version",
            ".numvars",
            ".variables",
        ];
        let Ok(text) = text_of(start) else { return false };
        let lines = text.split(['\n', '\r']).map(|line| line.trim_matches(is_space));
        let mut code = lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '/', '*']));
        let first = code.next().unwrap_or_default();
        let word = first.split(|c| is_space(c) || c == '[').next().unwrap_or_default();
        FIRST_WORDS.contains(&&word.to_ascii_lowercase()[..])
            || first.starts_with('{') && text.contains("\"qgimli-circuit\"")
    }

    /// The keys that a toolkit's metadata may share with the header of the JSON export.
    #[doc(hidden)]
    pub fn header_keys() -> Vec<String> {
        header::keys().map(json_key).chain(["bit_order".to_owned()]).collect()
    }

    /// [`Self::read`] for the gates of a toolkit's object. `description` is JSON with what else the
    /// object says: `metadata` with the keys of an export, a layout as `moved`, and a `global_phase`.
    #[doc(hidden)]
    pub fn read_described(
        source: impl Read,
        description: Option<&str>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let text = text_of(source)?;
        let first = text
            .split(['\n', '\r'])
            .map(|line| line.trim_matches(is_space))
            .find(|line| !line.is_empty());
        let mut draft = match first {
            None => return Err(at(&text, 0, EMPTY)),
            Some(line) if line.starts_with(['{', '[']) => json::read(&text)?,
            Some(line) if line.starts_with(['.', '#']) && !line.starts_with("#pragma") => {
                qc::read(&text)?
            }
            Some(_) => qasm::read(&text, observer)?,
        };
        description.map_or(Ok(()), |text| json::describe(text, &mut draft))?;
        draft.finish(observer)
    }
}

fn text_of(source: impl Read) -> Result<String> {
    let mut text = String::new();
    let problem =
        match as_utf8(source).take(Program::MOST_BYTES as u64 + 1).read_to_string(&mut text) {
            Err(error) => format!("cannot be read: {error}"),
            Ok(length) if length > Program::MOST_BYTES => {
                format!("the text goes on beyond the limit of {} bytes", Program::MOST_BYTES)
            }
            Ok(_) if let Some(place) = text.find('\0') => return Err(at(&text, place, ZERO_BYTE)),
            Ok(_) => return Ok(text),
        };
    Err(at(&text, text.len(), problem))
}

/// `things` is what `count` counts.
fn check_limit(count: usize, most: usize, things: &str) -> Checked<()> {
    match count {
        _ if count <= most => Ok(()),
        usize::MAX => Err(format!("this makes countless {things}, but the limit is {most}")),
        _ => Err(format!("this makes {count} {things}, but the limit is {most}")),
    }
}

/// Editors leave byte-order marks and end-of-file marks behind.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a')
}

/// An error on the line of a byte. Lines are counted only then.
fn at(text: &str, offset: usize, problem: impl Into<String>) -> Error {
    let problem = problem.into();
    let bytes = text.as_bytes();
    let ends_line =
        |&n: &usize| bytes[n] == b'\n' || bytes[n] == b'\r' && bytes.get(n + 1) != Some(&b'\n');
    Error::Text { line: 1 + (0..offset).filter(ends_line).count() as u64, problem }
}

/// Where a slice of `text` starts.
fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
