//! One escaper per format, so that text stays text.

/// For HTML and SVG.
pub fn markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A spreadsheet would take some first characters for the start of a formula.
pub fn csv(text: &str) -> String {
    let text = if text.starts_with(['=', '+', '-', '@']) { &format!("'{text}") } else { text };
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

/// Backticks still mark code, and an underscore within a word means nothing.
pub fn markdown(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        out.extend("\\|*<".contains(c).then_some('\\'));
        out.push(c);
    }
    out
}

/// Powers of two are set as such, and backticks mark code.
pub fn latex(text: &str) -> String {
    let mut out = String::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        if let Some((exponent, after)) = power_of_two(rest)
            && !out.ends_with(char::is_alphanumeric)
        {
            out += &format!("$2^{{{exponent}}}$");
            rest = after;
            continue;
        }
        rest = &rest[c.len_utf8()..];
        match c {
            '`' if let Some((code, after)) = rest.split_once('`') => {
                out += &format!("\\texttt{{{}}}", latex(code));
                rest = after;
            }
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out += "\\textbackslash{}",
            '^' => out += "\\textasciicircum{}",
            '~' => out += "\\textasciitilde{}",
            '<' => out += "\\textless{}",
            '>' => out += "\\textgreater{}",
            '|' => out += "\\textbar{}",
            // After the end of a table's row, these would be its arguments.
            '[' | '*' => out.extend(['{', c, '}']),
            '-' if rest.starts_with('-') => out += "-{}",
            _ => out.push(c),
        }
    }
    out
}

/// The exponent, and the text after it.
fn power_of_two(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix("2^")?;
    let digits = rest.strip_prefix('-').unwrap_or(rest);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    // A full stop ends the sentence.
    let exponent = rest[..rest.len() - after.len()].trim_end_matches('.');
    digits.starts_with(|c: char| c.is_ascii_digit()).then(|| rest.split_at(exponent.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_special_character_is_escaped() {
        assert_eq!(markup("<a&b>"), "&lt;a&amp;b&gt;");
        assert_eq!(csv("a,\"b\""), "\"a,\"\"b\"\"\"");
        assert_eq!(markdown(r"3*a|<b\ c_d"), r"3\*a\|\<b\\ c_d");
        for (text, escaped) in [
            ("a_b & 5% $#{}", r"a\_b \& 5\% \$\#\{\}"),
            (
                r"\~^<>|",
                r"\textbackslash{}\textasciitilde{}\textasciicircum{}\textless{}\textgreater{}\textbar{}",
            ),
            ("[*] `a --b_c`", r"{[}{*}] \texttt{a -{}-b\_c}"),
            (
                "2^-20. 2^1.5, 12^3 2^x",
                r"$2^{-20}$. $2^{1.5}$, 12\textasciicircum{}3 2\textasciicircum{}x",
            ),
        ] {
            assert_eq!(latex(text), escaped);
        }
    }
}
