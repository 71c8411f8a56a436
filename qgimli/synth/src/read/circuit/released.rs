//! Headers as releases before 0.2.0 wrote them.

use super::header::{Header, LISTED, LISTS, OF_ORACLE, STATES_WIRES};

impl Header {
    /// Says the same with today's keys.
    pub(super) fn upgraded(mut self) -> Self {
        self.drop_status();
        if !self.has_any(&OF_ORACLE) {
            for (key, value) in self.oracle_keys().into_iter().flatten() {
                self.add(key, &value);
            }
        }
        self
    }

    /// Conversions had a `status`, and gave lists and a kind even where their source had none.
    fn drop_status(&mut self) {
        let status = self.value::<String>("status").ok().flatten().unwrap_or_default();
        let states_lists = match status.split(' ').next() {
            Some("unchecked" | "refuted") => true,
            Some("unclaimed" | "unusable") => false,
            _ => return,
        };
        self.values.remove("status");
        let had_no_header = self.value("circuit") == Ok(Some(crate::Kind::Custom))
            && !self.has_any(&["basis", "parameters"]);
        if had_no_header {
            self.values.remove("circuit");
        }
        if had_no_header && states_lists {
            // They came from the lines `.i` and `.o`.
            let [inputs, state, ..] = LISTS[0];
            for (key, old_keys) in LISTED.into_iter().zip([&[inputs, state][..], &["labels"]]) {
                let value = old_keys.iter().find_map(|old| self.values.remove(old));
                self.values.extend(value.map(|value| (key, value)));
            }
        }
        if had_no_header || !states_lists {
            self.values.retain(|key, _| *key != "labels" && !LISTS.as_flattened().contains(key));
            self.add(STATES_WIRES, "false");
        }
    }

    /// From the sentences "the first 256 wires hold … from bit 0 on", and "the sign flips if the
    /// first 83 bits of …" or "the last wire flips if the bits [0, 32] of …".
    fn oracle_keys(&self) -> Option<[(&'static str, String); 4]> {
        let between = |before: &str, after: &str| {
            let found =
                self.sentences.iter().find_map(|line| line.split_once(before)?.1.split_once(after));
            found.map(|(part, _)| part.to_owned())
        };
        let compared = match between("flips if the first ", " bits of") {
            Some(count) => ("compared bits", count),
            None => ("filter bits", between("flips if the bits [", "]")?),
        };
        let as_sign = self.sentences.iter().any(|line| line.starts_with("the sign flips"));
        Some([
            ("unknown bits", between("the first ", " wires hold")?),
            ("unknown from", between(" from bit ", " on").unwrap_or_else(|| "0".to_owned())),
            compared,
            ("phase oracle", as_sign.to_string()),
        ])
    }
}
