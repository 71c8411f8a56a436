//! Hands the arguments to the generator, and points its complaints at the right tokens.

use proc_macro2::Span;
use qgimli_generator::{Arguments, Parameters, Permutation};
use syn::{Error, Result};

use crate::parse::Argument;

/// Compile time and memory grow with the gates; beyond this they stop being reasonable.
const MOST_GATES: usize = 400_000;

const NUMBERS: [&str; 7] = ["rounds", "start", "word", "rotations", "constant", "block", "scratch"];
const ONLY_LITERALS: &str = "; a macro sees only literals, \
    not the value of a constant or an expression, so write the value out";

pub(crate) enum Generated {
    Gates(Permutation),
    #[cfg(feature = "clifford-t")]
    Ops(Box<crate::lowered::Lowered>),
}

/// The circuit, and whether its table is to be in time order.
pub(crate) fn build(given: &[Argument]) -> Result<(Generated, bool)> {
    let mut arguments = Arguments::new();
    let (mut basis, mut layers) = (None, None);
    for argument @ Argument { name, value, .. } in given {
        if name != "basis" && name != "layers" {
            arguments = arguments.with(&name.to_string(), &value.text).map_err(|error| {
                let is_unknown = !Arguments::NAMES.contains(&error.argument());
                Error::new(
                    name.span(),
                    format!("{error}{}", if is_unknown { ", basis, layers" } else { "" }),
                )
            })?;
            continue;
        }
        let own = if name == "basis" { &mut basis } else { &mut layers };
        if own.replace(argument).is_some() {
            return Err(Error::new(
                name.span(),
                format!("`{name}` is given twice; each argument may be given once"),
            ));
        }
    }
    let is_layered = match layers {
        Some(Argument { value, .. }) => Arguments::one_of("layers", &value.text, &[true, false])
            .map_err(|error| value.error(error))?,
        None => false,
    };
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

    if let Some(basis) = basis {
        return Ok((lowered(given, parameters, basis)?, is_layered));
    }
    check_size(given, &parameters, Permutation::size(&parameters), ["", "gates"])?;
    let permutation = Permutation::new(&parameters)
        .map_err(|error| blame(given, &["scratch", "block", "rounds"], None, error))?;
    // Only now is the swap layer's size known.
    check_size(given, &parameters, permutation.gates().len(), ["", "gates"])?;
    Ok((Generated::Gates(permutation), is_layered))
}

#[cfg(not(feature = "clifford-t"))]
fn lowered(_: &[Argument], _: Parameters, basis: &Argument) -> Result<Generated> {
    let message = "`basis` needs the cargo feature `clifford-t`; run `cargo add qgimli --features clifford-t`";
    Err(Error::new(basis.name.span(), message))
}

#[cfg(feature = "clifford-t")]
fn lowered(given: &[Argument], parameters: Parameters, basis: &Argument) -> Result<Generated> {
    use qgimli_generator::Basis;

    let basis = Arguments::one_of("basis", &basis.value.text, Basis::ALL)
        .map_err(|error| basis.value.error(error))?;
    let refused = |error| blame(given, &["scratch", "block", "rounds"], None, error);
    // Lowering is slow here, so a call that is far too large is refused before it.
    if Permutation::size(&parameters) > MOST_GATES / 10 {
        check_size(
            given,
            &parameters,
            Permutation::least_size(&parameters, basis).map_err(refused)?,
            ["over ", "operations"],
        )?;
    }
    let lowered = crate::lowered::Lowered::new(parameters, basis).map_err(refused)?;
    check_size(given, &parameters, lowered.ops.len(), ["", "operations"])?;
    Ok(Generated::Ops(Box::new(lowered)))
}

fn check_size(
    given: &[Argument],
    parameters: &Parameters,
    size: usize,
    [over, unit]: [&str; 2],
) -> Result<()> {
    if size <= MOST_GATES {
        return Ok(());
    }
    let message = format!(
        "`rounds` = {} with `word` = {} gives {over}{size} {unit}, but the macro takes at most {MOST_GATES}; \
         lower either, or build it at run time with `qgimli-synth` or the `qgimli` command",
        parameters.rounds(),
        parameters.word(),
    );
    Err(blame(given, &["rounds", "word"], None, message))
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
