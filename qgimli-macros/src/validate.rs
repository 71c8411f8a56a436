//! Hands the arguments to the generator, and points its complaints at the right tokens.

use proc_macro2::Span;
use qgimli_synth::{Arguments, Permutation};
use syn::{Error, Result};

use crate::parse::Argument;

/// Compile time and memory grow with the gates; beyond this they stop being reasonable.
const MOST_GATES: usize = 400_000;

const NUMBERS: [&str; 6] = ["rounds", "start", "word", "rotations", "constant", "block"];
const ONLY_LITERALS: &str = "; a macro sees only literals, not the value of a constant or an expression, so write the value out";

pub(crate) fn build(given: &[Argument]) -> Result<Permutation> {
    let mut arguments = Arguments::new();
    for Argument { name, value, .. } in given {
        arguments = arguments
            .with(&name.to_string(), &value.text)
            .map_err(|error| Error::new(name.span(), error))?;
    }
    let parameters = arguments.resolve().map_err(|error| {
        let is_unseen = |argument: &Argument| {
            let value = &argument.value;
            let is_name =
                value.text.starts_with(char::is_alphabetic) && NUMBERS.contains(&error.argument());
            argument.name == error.argument() && (is_name || value.needs_evaluation())
        };
        let hint = if given.iter().any(is_unseen) { ONLY_LITERALS } else { "" };
        blame(given, &[error.argument()], error.element(), format!("{error}{hint}"))
    })?;

    let check_size = |gates: usize| {
        if gates <= MOST_GATES {
            return Ok(());
        }
        let message = format!(
            "`rounds` = {} with `word` = {} gives {gates} gates, but the macro takes at most {MOST_GATES}; \
             lower either, or build it at run time with `qgimli-synth` or the `qgimli` command",
            parameters.rounds(),
            parameters.word(),
        );
        Err(blame(given, &["rounds"], None, message))
    };
    check_size(Permutation::size(&parameters))?;
    let permutation = Permutation::new(&parameters)
        .map_err(|error| blame(given, &["block", "rounds"], None, error))?;
    // Only now is the swap layer's size known.
    check_size(permutation.gates().len())?;
    Ok(permutation)
}

/// An error on the value of the first of `names` that the call has.
fn blame(
    given: &[Argument],
    names: &[&str],
    element: Option<usize>,
    message: impl std::fmt::Display,
) -> Error {
    match names.iter().find_map(|name| given.iter().find(|argument| argument.name == name)) {
        Some(argument) => {
            element.and_then(|n| argument.elements.get(n)).unwrap_or(&argument.value).error(message)
        }
        None => Error::new(Span::call_site(), message),
    }
}
