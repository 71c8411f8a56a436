//! Lists of wires, as in `0-383 400` or `7..0,8`.

use qgimli_core::Wire;

use crate::MAX_WIRES;
use qgimli_generator::text::quoted;

/// A range includes both ends, and may fall.
pub(crate) fn wire_list(text: &str) -> Result<Vec<Wire>, String> {
    let mut wires = Vec::new();
    for item in text.split([' ', '\t', ',', '[', ']']).filter(|item| !item.is_empty()) {
        let (first, last) = item.split_once("..").or(item.split_once('-')).unwrap_or((item, item));
        let (Ok(first), Ok(last)) =
            (first.parse::<Wire>(), last.trim_start_matches('=').parse::<Wire>())
        else {
            return Err(format!(
                "{} is no wire from 0 to {}, and no range such as 0-127",
                quoted(item),
                Wire::MAX
            ));
        };
        if first <= last {
            wires.extend(first..=last)
        } else {
            wires.extend((last..=first).rev())
        }
        if wires.len() > MAX_WIRES {
            return Err(format!("it lists more than {MAX_WIRES} wires"));
        }
    }
    Ok(wires)
}
