//! Users' text in messages.

/// The user's text for a message: on one line, and not endless.
pub fn quoted(text: &str) -> String {
    const MOST: usize = 48;
    let shown: String =
        text.chars().take(MOST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().count() > MOST { "…" } else { "" })
}

/// " (did you mean `x`?)" if a name is close enough to be a slip.
pub fn suggestion<'a>(given: &str, names: impl Iterator<Item = &'a str>) -> String {
    let given = given.to_lowercase();
    // As `t_depth` is of `toffoli_depth`.
    let abbreviates = |name: &str| {
        let [ours, theirs] = [name, &given].map(|text| Vec::from_iter(text.split(['_', '-'])));
        ours.len() > 1
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(word, start)| word.starts_with(start))
    };
    names
        .map(|name| {
            (
                if abbreviates(name) {
                    0
                } else {
                    edit_distance(given.as_bytes(), name.as_bytes())
                },
                name,
            )
        })
        .filter(|&(distance, name)| {
            distance <= name.len() / 2 || given.contains(name) || name.contains(&given)
        })
        .min()
        .map_or_else(String::new, |(_, name)| format!(" (did you mean `{name}`?)"))
}

// Written here because users of the macro build no crates beyond syn, quote and proc-macro2.
fn edit_distance(from: &[u8], to: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for a in from {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, b) in to.iter().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[to.len()]
}
