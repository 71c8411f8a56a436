//! The variants that the flags name. Their values go to [`Arguments`] as text, so every front
//! end gives the macro's messages.

use qgimli_core::{Basis, Design, Minimize, Parameters};

use super::Request;
use super::flags::Flags;
use super::value::Field;
use crate::{Arguments, Error, Result};
use qgimli_generator::permutation::design::takes;
use qgimli_generator::text::quoted;

const MOST_ROWS: usize = 20_000;

/// One value for some of a variant's arguments.
type Combination = Vec<(&'static str, String)>;

impl Flags {
    fn as_given(&self) -> Combination {
        self.lists().map(|(name, text)| (name, text.to_owned())).collect()
    }

    /// The arguments that take lists and ranges, from the one that varies slowest.
    fn lists(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let all = [
            ("design", &self.design.0),
            ("block", &self.block.0),
            ("minimize", &self.minimize.0),
            ("scratch", &self.scratch.0),
            ("rounds", &self.rounds.0),
            ("start", &self.start.0),
            ("word", &self.word.0),
            ("rotations", &self.rotations.0),
            ("constant", &self.constant.0),
        ];
        all.into_iter().flat_map(|(name, texts)| texts.iter().map(move |text| (name, &text[..])))
    }
}

impl Request {
    /// The one variant and basis that the flags name.
    ///
    /// # Errors
    ///
    /// If a value is not allowed, or is a list.
    pub fn variant(&self) -> Result<(Parameters, Basis)> {
        let basis = self.basis(Basis::Toffoli)?;
        Ok((self.resolve(&self.flags.as_given())?, basis))
    }

    /// The same, where a header fills in what the flags leave open.
    pub(super) fn variant_over(
        &self,
        header: &Parameters,
        basis: Basis,
    ) -> Result<(Parameters, Basis)> {
        let mut row = self.flags.as_given();
        let fill = |row: &mut Combination, name, value: String| {
            row.extend(row.iter().all(|&(given, _)| given != name).then_some((name, value)));
        };
        fill(&mut row, "rounds", header.rounds().to_string());
        fill(&mut row, "word", header.word().to_string());
        fill(&mut row, "design", header.design().to_string());
        // What the header derived from an argument is stale once that argument changes.
        let flagged = self.resolve(&row)?;
        let same_word = flagged.word() == header.word();
        let same_design = flagged.design() == header.design();
        if flagged.rounds() == header.rounds() {
            fill(&mut row, "start", header.start().to_string());
        }
        if same_word {
            fill(
                &mut row,
                "rotations",
                format!("{},{}", header.rotations().0, header.rotations().1),
            );
            fill(&mut row, "constant", header.constant().to_string());
        }
        if let Some(block) = header.block()
            && same_word
            && same_design
        {
            fill(&mut row, "block", block.to_string());
        }
        if same_design && header.minimize() != Minimize::Gates {
            fill(&mut row, "minimize", header.minimize().to_string());
        }
        let takes_scratch = matches!(self.basis(basis)?, Basis::Toffoli | Basis::Measured);
        if let Some(scratch) = header.scratch()
            && same_design
            && takes_scratch
        {
            fill(&mut row, "scratch", scratch.to_string());
        }
        let mut request = self.clone();
        request.flags.inverse.get_or_insert(header.inverse());
        request.flags.swaps.get_or_insert(header.swaps());
        Ok((request.resolve(&row)?, self.basis(basis)?))
    }

    pub(super) fn basis(&self, default: Basis) -> Result<Basis> {
        match self.bases(default)[..] {
            [basis] => Ok(basis),
            _ => Err(Error::input(
                "basis",
                "names several bases, but only stats and estimate take more than one",
            )),
        }
    }

    /// Every combination of the flags' lists and ranges.
    pub(super) fn variants(&self) -> Result<Vec<Parameters>> {
        self.rows()?.iter().map(|row| self.resolve(row)).collect()
    }

    /// As [`Self::variants`], but without --design and --block: once per given design and block.
    pub(super) fn variants_or(&self, designs: &[(Design, Option<u32>)]) -> Result<Vec<Parameters>> {
        if self.flags.design.is_set() || self.flags.block.is_set() {
            return self.variants();
        }
        let mut variants = Vec::new();
        for row in self.rows()? {
            for &(design, block) in designs {
                let mut row: Combination =
                    row.iter().filter(|(name, _)| takes(design, name)).cloned().collect();
                row.push(("design", design.to_string()));
                row.extend(block.map(|block| ("block", block.to_string())));
                let variant = self.resolve(&row)?;
                if !variants.contains(&variant) {
                    variants.push(variant);
                }
            }
        }
        Ok(variants)
    }

    pub(super) fn bases(&self, default: Basis) -> Vec<Basis> {
        if self.flags.basis.is_set() { self.flags.basis.clone() } else { vec![default] }
    }

    /// Whether some flag asks for a list or range, even one with a single value in it.
    pub(super) fn is_sweep(&self) -> bool {
        let is_list = |(name, text): (_, &str)| {
            name != "rotations" && (text.contains(',') || text.contains(".."))
        };
        self.flags.basis.len() > 1 || self.flags.lists().any(is_list)
    }

    fn rows(&self) -> Result<Vec<Combination>> {
        let mut rows = vec![Combination::new()];
        for (name, text) in self.flags.lists() {
            let values =
                if name == "rotations" { vec![text.to_owned()] } else { expand(name, text)? };
            // Among several designs, a flag is for those that take it.
            let takes_it = |row: &Combination| {
                row.iter()
                    .filter_map(|(_, value)| Design::from_name(value))
                    .any(|design| takes(design, name))
            };
            let skips_some = rows.iter().any(takes_it);
            let count = rows.len() * values.len();
            if count > MOST_ROWS {
                let problem = format!("brings the rows to {count}, but the limit is {MOST_ROWS}");
                return Err(Error::input(name, problem));
            }
            let grow = |row: Combination| match skips_some && !takes_it(&row) {
                true => vec![row],
                false => values
                    .iter()
                    .map(|value| [&row[..], &[(name, value.clone())]].concat())
                    .collect(),
            };
            rows = rows.into_iter().flat_map(grow).collect();
        }
        Ok(rows)
    }

    fn resolve(&self, row: &Combination) -> Result<Parameters> {
        let switches = [("inverse", self.flags.inverse), ("swaps", self.flags.swaps)]
            .map(|(name, switch)| (name, switch.is_set().to_string()));
        let mut given = switches.iter().chain(row);
        given
            .try_fold(Arguments::new(), |arguments, (name, value)| arguments.with(name, value))
            .and_then(|arguments| arguments.resolve())
            .map_err(Error::Argument)
    }
}

/// The values in a list such as `1..4,8`. A range includes both ends.
fn expand(name: &'static str, text: &str) -> Result<Vec<String>> {
    let mut values = Vec::new();
    for item in text.split(',').map(str::trim) {
        let Some((first, last)) = item.split_once("..") else {
            values.push(item.to_owned());
            continue;
        };
        match (first.parse::<u32>(), last.trim_start_matches('=').parse::<u32>()) {
            (Ok(first), Ok(last)) if first <= last && (last - first) < MOST_ROWS as u32 => {
                values.extend((first..=last).map(|value| value.to_string()))
            }
            _ => {
                return Err(Error::input(
                    name,
                    format!(
                        "has the range {}, but a range must rise, as 1..24 does, and have at most {MOST_ROWS} values",
                        quoted(item)
                    ),
                ));
            }
        }
    }
    Ok(values)
}
