//! Checks the arguments of the macro and the command, so that both give the same messages.

use std::fmt;
use std::ops::RangeInclusive;

use qgimli_core::{Design, Minimize, Parameters};

use super::design;
use crate::ArgumentError;
use crate::text::{quoted, suggestion};

/// The fractional part of the golden ratio; Gimli's constant is its top 24 bits.
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// The arguments of a variant, by name and as text, before defaults and checks.
///
/// ```
/// use qgimli_generator::Arguments;
///
/// let parameters = Arguments::new().with("rounds", 8)?.with("word", 16)?.resolve()?;
/// assert_eq!(parameters.rotations(), (12, 4));
/// # Ok::<(), qgimli_generator::ArgumentError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    values: Vec<(&'static str, String)>,
}

impl Arguments {
    /// The names of all arguments.
    pub const NAMES: &'static [&'static str] = &[
        "rounds",
        "start",
        "word",
        "rotations",
        "constant",
        "design",
        "block",
        "inverse",
        "swaps",
        "minimize",
        "scratch",
    ];

    /// No arguments, which gives the paper's circuit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an argument. Integers may be decimal, `0x`, `0o` or `0b`; `rotations` is `"12,4"`.
    ///
    /// # Errors
    ///
    /// If the name is unknown or was given before. [`Self::resolve`] checks the value.
    pub fn with(mut self, name: &str, value: impl ToString) -> Result<Self, ArgumentError> {
        let Some(&known) = Self::NAMES.iter().find(|&&known| known == name) else {
            let hint = suggestion(name, Self::NAMES.iter().copied());
            let all = Self::NAMES.join(", ");
            let message =
                format!("unknown argument {}{hint}; the arguments are {all}", quoted(name));
            return Err(ArgumentError::new(name, message));
        };
        if self.text(name).is_some() {
            let message = format!("`{name}` is given twice; each argument may be given once");
            return Err(ArgumentError::new(name, message));
        }
        self.values.push((known, value.to_string()));
        Ok(self)
    }

    /// Checks every value and fills in the defaults.
    ///
    /// # Errors
    ///
    /// For the first value that is not allowed.
    pub fn resolve(&self) -> Result<Parameters, ArgumentError> {
        let rounds = self.integer("rounds", 1..=255, "")?.unwrap_or(24);
        let start =
            self.integer("start", rounds..=255, " (no less than `rounds`)")?.unwrap_or(rounds);
        let word = self.integer("word", 2..=64, "")?.unwrap_or(32);
        let rotations = self.rotations(word)?.unwrap_or((24 * word / 32, 9 * word / 32));
        let constant = self.constant(word)?;
        let design = self.choice("design", Design::ALL)?.unwrap_or(Design::Paper);
        self.check_design("block", design, "shallow")?;
        let block = self.integer("block", 1..=word, " (no more than `word`)")?;
        let flags = [self.flag("inverse")?, self.flag("swaps")?];
        let minimize = self.choice("minimize", Minimize::ALL)?.unwrap_or(Minimize::Gates);
        self.check_design("minimize", design, "compact or shallow")?;
        self.check_design("scratch", design, "compact")?;
        let scratch = self.integer("scratch", 1..=65_535, "")?;
        let sizes = [rounds, start, word];
        let function = Parameters::unchecked(sizes, rotations, constant, (design, None), flags);
        Ok(redesigned(&function, (design, block)).minimizing(minimize).with_scratch(scratch))
    }

    fn text(&self, name: &str) -> Option<&str> {
        self.values.iter().find(|(given, _)| *given == name).map(|(_, text)| text.trim())
    }

    fn integer(
        &self,
        name: &str,
        range: RangeInclusive<u32>,
        why: &str,
    ) -> Result<Option<u32>, ArgumentError> {
        let check = |text| {
            integer_in(text, &range).ok_or_else(|| {
                let allowed = format!("an integer from {} to {}{why}", range.start(), range.end());
                ArgumentError::must_be(name, allowed, text)
            })
        };
        self.text(name).map(check).transpose()
    }

    fn rotations(&self, word: u32) -> Result<Option<(u32, u32)>, ArgumentError> {
        let Some(text) = self.text("rotations") else { return Ok(None) };
        let refuse = |element, given| {
            let allowed = format!("a pair of integers from 0 to {} (below `word`)", word - 1);
            let mut error = ArgumentError::must_be("rotations", allowed, given);
            error.element = element;
            error
        };
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
        let [x, y] = inner.split(',').map(str::trim).collect::<Vec<_>>()[..] else {
            return Err(refuse(None, text));
        };
        if inner.contains(['(', ')', '[', ']', '{', '}']) {
            let mut error = refuse(None, text);
            let bare = [x, y].map(|part| part.trim_matches(['(', ')', '[', ']', '{', '}', ' ']));
            if let [Some(x), Some(y)] = bare.map(parse_integer) {
                error.message += &format!(" (did you mean `({x}, {y})`?)");
            }
            return Err(error);
        }
        let check = |element, text| {
            integer_in(text, &(0..=word - 1)).ok_or_else(|| refuse(Some(element), text))
        };
        Ok(Some((check(0, x)?, check(1, y)?)))
    }

    fn constant(&self, word: u32) -> Result<u64, ArgumentError> {
        let Some(text) = self.text("constant") else {
            return Ok(GOLDEN_RATIO >> (64 - word) >> (word / 4) << (word / 4));
        };
        let most = u64::MAX >> (64 - word);
        parse_integer(text).filter(|&value| value <= most).ok_or_else(|| {
            let allowed = format!("an integer from 0 to {most:#x} (one word of {word} bits)");
            ArgumentError::must_be("constant", allowed, text)
        })
    }

    fn choice<T: Copy + fmt::Display>(
        &self,
        name: &str,
        all: &[T],
    ) -> Result<Option<T>, ArgumentError> {
        self.text(name).map(|text| Self::one_of(name, text, all)).transpose()
    }

    /// The choice with this name.
    pub fn one_of<T: Copy + fmt::Display>(
        name: &str,
        text: &str,
        all: &[T],
    ) -> Result<T, ArgumentError> {
        let names: Vec<String> = all.iter().map(T::to_string).collect();
        // On a command line, a hyphen is the habit.
        let found = names.iter().position(|name| *name == text.replace('-', "_"));
        found.map(|index| all[index]).ok_or_else(|| {
            let mut error =
                ArgumentError::must_be(name, format!("one of {}", names.join(", ")), text);
            error.message += &suggestion(text, names.iter().map(String::as_str));
            error
        })
    }

    /// Refuses an argument that is given though the design has no use for it.
    fn check_design(&self, name: &str, design: Design, needed: &str) -> Result<(), ArgumentError> {
        if self.text(name).is_none() || design::takes(design, name) {
            return Ok(());
        }
        let why = if name == "minimize" { ", which never changes" } else { "" };
        let message = format!("`{name}` needs `design` to be {needed}, but it is {design}{why}");
        Err(ArgumentError::new(name, message))
    }

    fn flag(&self, name: &str) -> Result<bool, ArgumentError> {
        let text = self.text(name).unwrap_or("false");
        text.parse().map_err(|_| ArgumentError::must_be(name, "true or false", text))
    }
}

/// The same function in another design. A design with blocks has its default one unless one is given.
pub fn redesigned(like: &Parameters, (design, block): (Design, Option<u32>)) -> Parameters {
    let default = (like.word() / 4).max(1);
    let block = design::rules(design).has_blocks.then(|| block.unwrap_or(default));
    let (sizes, flags) =
        ([like.rounds(), like.start(), like.word()], [like.inverse(), like.swaps()]);
    Parameters::unchecked(sizes, like.rotations(), like.constant(), (design, block), flags)
}

/// The same function in the design of `other`, with all its choices.
pub fn designed_as(like: &Parameters, other: &Parameters) -> Parameters {
    redesigned(like, (other.design(), other.block()))
        .minimizing(other.minimize())
        .with_scratch(other.scratch())
}

/// Another stretch of the same rounds, forwards and in place.
pub fn with_rounds(like: &Parameters, rounds: u32, start: u32) -> Parameters {
    let sizes = [rounds, start, like.word()];
    Parameters::unchecked(
        sizes,
        like.rotations(),
        like.constant(),
        (Design::Paper, None),
        [false; 2],
    )
}

/// Gimli's swaps repeat after so many rounds.
pub(crate) const SAMPLE_ROUNDS: u32 = 4;

/// The first few rounds of the same circuit.
pub fn sample(like: &Parameters) -> Parameters {
    let few = with_rounds(like, SAMPLE_ROUNDS.min(like.rounds()), like.start());
    designed_as(&few.with_inverse(like.inverse()), like)
}

fn integer_in(text: &str, range: &RangeInclusive<u32>) -> Option<u32> {
    u32::try_from(parse_integer(text)?).ok().filter(|value| range.contains(value))
}

/// Reads an integer as Rust writes it, underscores and type suffix included.
fn parse_integer(text: &str) -> Option<u64> {
    let text = text.to_ascii_lowercase();
    let prefixes = [("0x", 16), ("0o", 8), ("0b", 2)];
    let prefixed =
        prefixes.iter().find_map(|&(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((&text, 10));
    let digits = match digits.split_once(['u', 'i']) {
        Some((digits, "8" | "16" | "32" | "64" | "128" | "size")) => digits,
        _ => digits,
    };
    if text.starts_with('_') {
        return None;
    }
    u64::from_str_radix(&digits.replace('_', ""), radix).ok()
}
