//! Which bits a filter compares depends on its design and basis, so the question must settle that too.

use qgimli_core::{Basis, Parameters};

use super::{Finding, Function, Hint, Question, Verdict, check};
use crate::attack::comparison::DESIGNS;
use crate::permutation::arguments::redesigned;
use crate::progress::{Observer, Quiet};
use crate::search::Search;
use crate::{Error, Program, Result};

/// What the header and the flags say of a filter.
pub(crate) struct Known<'a> {
    /// The bits that it compares.
    pub listed: Option<&'a [usize]>,
    pub has_design: bool,
    pub has_basis: bool,
}

/// The compared bits, and who says so.
type Reading = (Vec<usize>, String);

/// Tries the bits of each of our filters that the circuit may be. The finding names those that it is for.
pub(crate) fn check_filter(
    program: &Program,
    search: &Search,
    question: Question,
    known: Known<'_>,
    observer: &dyn Observer,
) -> Result<Finding> {
    let fits = |bits: &&[usize]| {
        Some(bits.len()) == search.filter_bits
            && bits.is_sorted_by(|a, b| a < b)
            && bits.iter().all(|&bit| bit < search.first_block())
    };
    let (readings, is_settled) = match known.listed.filter(fits) {
        Some(bits) => (vec![(bits.to_vec(), "the header lists".to_owned())], true),
        None => (ours(search, &question, &known)?, known.has_design && known.has_basis),
    };
    let checked = |(bits, source): &Reading, observer: &dyn Observer| {
        let function = Function::Oracle(Box::new(search.clone()), bits.clone());
        let mut finding = check(program, &Question { function, ..question.clone() }, observer)?;
        finding
            .caveats
            .push(format!("the filter is taken to compare the bits {bits:?}, as {source}"));
        Ok::<_, Error>(finding)
    };
    let first = checked(&readings[0], observer)?;
    for reading in readings[1..].iter().filter(|_| first.verdict != Verdict::Equal) {
        let other = checked(reading, &Quiet(observer))?;
        if other.is_proved {
            return Ok(other);
        }
    }
    let may_be_other_bits = first.wrong_bits > 0 || first.hint == Some(Hint::OnlyPhases);
    if first.verdict == Verdict::Differs && may_be_other_bits && !is_settled {
        let reason = "is none of the filters that were tried, but nothing says which bits it compares; \
                      give --design and --basis";
        let finding = Finding { witness: None, hint: None, ..first };
        return Ok(finding.ending(Verdict::Undecided, reason));
    }
    Ok(first)
}

/// The variant that was asked for comes first.
fn ours(search: &Search, question: &Question, known: &Known<'_>) -> Result<Vec<Reading>> {
    let asked = question.parameters;

    let others =
        DESIGNS[1..].iter().filter(|_| !known.has_design).map(|&design| redesigned(&asked, design));
    let variants: Vec<Parameters> = [asked].into_iter().chain(others).collect();
    let other_bases = Basis::ALL.iter().copied().filter(|_| !known.has_basis);
    let bases: Vec<Basis> = [question.basis].into_iter().chain(other_bases).collect();

    let mut readings: Vec<Reading> = Vec::new();
    for (variant, &basis) in
        variants.iter().flat_map(|variant| bases.iter().map(move |basis| (variant, basis)))
    {
        for style in
            [search.clone(), Search { plain: !search.plain, narrow: false, ..search.clone() }]
        {
            let bits = match style.filter_positions(variant, basis) {
                Err(_) if !readings.is_empty() => continue,
                bits => bits?,
            };
            if readings.iter().all(|(other, _)| *other != bits) {
                readings.push((
                    bits,
                    format!("that of {} in the {basis} basis does", variant.design()),
                ));
            }
        }
    }
    Ok(readings)
}
