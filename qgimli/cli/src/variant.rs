//! The flags that choose a variant. Their values go to the generator as text, so the command
//! gives the macro's messages.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use qgimli_synth::{Arguments, Basis, Parameters};

use crate::failure::{Result, wrong_call};

const MOST_ROWS: usize = 20_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Variant")]
pub struct Variant {
    /// Rounds, 1 to 255 [default: 24]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    rounds: Vec<String>,
    /// The first round's number, from --rounds to 255 [default: --rounds]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    start: Vec<String>,
    /// Word length in bits, 2 to 64 [default: 32]
    #[arg(long, value_name = "BITS", allow_negative_numbers = true)]
    word: Vec<String>,
    /// Left rotations of x and y [default: 24,9, scaled to the word]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    rotations: Vec<String>,
    /// Round constant [default: 0x9e377900, scaled to the word]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    constant: Vec<String>,
    /// paper, compact (fewest gates) or shallow (least depth, with ancillas) [default: paper]
    #[arg(long, value_name = "NAME")]
    design: Vec<String>,
    /// Block length of shallow: smaller is shallower and wider [default: a quarter word]
    #[arg(long, value_name = "BITS", allow_negative_numbers = true)]
    block: Vec<String>,
    /// Undo the permutation: the same gates backwards, with the input at the labels
    #[arg(long)]
    inverse: bool,
    /// Add swaps, so that output bit n is on wire n
    #[arg(long)]
    swaps: bool,
    /// The gate set [default: toffoli; measured for estimate]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = choice(Basis::ALL, Basis::name))]
    basis: Vec<Basis>,
}

/// A parser for one of the generator's named choices.
pub fn choice<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice))).try_map(move |given| {
        all.iter().copied().find(|&choice| name(choice) == given).ok_or("no such choice")
    })
}

type Row = Vec<(&'static str, String)>;

impl Variant {
    /// The one variant and basis that the flags name.
    pub fn one(&self) -> Result<(Parameters, Basis)> {
        let given = self
            .lists()
            .into_iter()
            .flat_map(|(name, values)| values.iter().map(move |value| (name, value.clone())));
        match self.bases(Basis::Toffoli)[..] {
            [basis] => Ok((self.resolve(&given.collect())?, basis)),
            _ => wrong_call(
                "--basis names several bases, but only stats and estimate take more than one",
            ),
        }
    }

    /// Every combination of the flags' lists and ranges.
    pub fn all(&self) -> Result<Vec<Parameters>> {
        self.rows()?.iter().map(|row| self.resolve(row)).collect()
    }

    /// As [`Self::all`], but without --design and --block: once per given design and block.
    pub fn all_or(&self, designs: &[(&str, Option<u32>)]) -> Result<Vec<Parameters>> {
        if !self.design.is_empty() || !self.block.is_empty() {
            return self.all();
        }
        let mut variants = Vec::new();
        for row in self.rows()? {
            for &(design, block) in designs {
                let mut row = row.clone();
                row.push(("design", design.to_owned()));
                row.extend(block.map(|block| ("block", block.to_string())));
                variants.push(self.resolve(&row)?);
            }
        }
        Ok(variants)
    }

    pub fn bases(&self, default: Basis) -> Vec<Basis> {
        if self.basis.is_empty() { vec![default] } else { self.basis.clone() }
    }

    /// Whether some flag asks for a list or range, even one with a single value in it.
    pub fn is_sweep(&self) -> bool {
        let is_list = |text: &String| text.contains(',') || text.contains("..");
        self.basis.len() > 1
            || self
                .lists()
                .iter()
                .any(|(name, values)| *name != "rotations" && values.iter().any(is_list))
    }

    pub fn is_default(&self) -> bool {
        self.lists().iter().all(|(_, values)| values.is_empty())
            && self.basis.is_empty()
            && !self.inverse
            && !self.swaps
    }

    fn lists(&self) -> [(&'static str, &[String]); 7] {
        [
            ("design", &self.design),
            ("block", &self.block),
            ("rounds", &self.rounds),
            ("start", &self.start),
            ("word", &self.word),
            ("rotations", &self.rotations),
            ("constant", &self.constant),
        ]
    }

    fn rows(&self) -> Result<Vec<Row>> {
        let mut rows = vec![Row::new()];
        for (name, texts) in self.lists() {
            for text in texts {
                let values =
                    if name == "rotations" { vec![text.clone()] } else { expand(name, text)? };
                // Among several designs, --block is for the one that has blocks.
                let is_shallow = |row: &Row| row.iter().any(|(_, value)| value == "shallow");
                let only_shallow = name == "block" && rows.iter().any(is_shallow);
                if rows.len() * values.len() > MOST_ROWS {
                    return wrong_call(format!(
                        "--{name} brings the rows to {}, but the limit is {MOST_ROWS}",
                        rows.len() * values.len()
                    ));
                }
                let grow = |row: Row| match only_shallow && !is_shallow(&row) {
                    true => vec![row],
                    false => values
                        .iter()
                        .map(|value| [&row[..], &[(name, value.clone())]].concat())
                        .collect(),
                };
                rows = rows.into_iter().flat_map(grow).collect();
            }
        }
        Ok(rows)
    }

    fn resolve(&self, row: &Row) -> Result<Parameters> {
        let flags = Arguments::new().with("inverse", self.inverse)?.with("swaps", self.swaps)?;
        Ok(row
            .iter()
            .try_fold(flags, |arguments, (name, value)| arguments.with(name, value))?
            .resolve()?)
    }
}

/// The values in a list such as `1..4,8`. A range includes both ends.
fn expand(name: &str, text: &str) -> Result<Vec<String>> {
    let mut values = Vec::new();
    for item in text.split(',').map(str::trim) {
        let Some((first, last)) = item.split_once("..") else {
            values.push(item.to_owned());
            continue;
        };
        match (first.parse::<u8>(), last.trim_start_matches('=').parse::<u8>()) {
            (Ok(first), Ok(last)) if first <= last => {
                values.extend((first..=last).map(|value| value.to_string()))
            }
            _ => {
                return wrong_call(format!(
                    "--{name} has the range `{item}`, but a range must rise within 0..255, as 1..24 does"
                ));
            }
        }
    }
    Ok(values)
}
