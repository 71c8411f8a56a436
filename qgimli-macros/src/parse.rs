//! Splits a call into its form and its arguments. What the arguments mean is not judged here.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::{Error, Result};

const ITEM_FORM: &str = "expected the item form `mod name { rounds = 8, word = 16 }`";

pub(crate) struct Call {
    /// The path of the `qgimli` crate.
    pub krate: TokenStream,
    /// In the item form, everything before the braces: attributes, visibility, `mod`, the name.
    pub module: Option<TokenStream>,
    pub arguments: Result<Vec<Argument>>,
}

pub(crate) struct Argument {
    pub name: Ident,
    pub value: Value,
    /// The parts of a value in parentheses.
    pub elements: Vec<Value>,
}

pub(crate) struct Value {
    pub text: String,
    tokens: TokenStream,
    /// Where to point if there are no tokens.
    if_empty: Span,
}

impl Value {
    /// An error that underlines the whole value.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        if self.tokens.is_empty() {
            Error::new(self.if_empty, message)
        } else {
            Error::new_spanned(&self.tokens, message)
        }
    }

    /// Whether the value names or computes something, which only the compiler could evaluate.
    pub fn needs_evaluation(&self) -> bool {
        fn does(tokens: TokenStream) -> bool {
            let mut follows_value = false;
            flatten(tokens).into_iter().any(|token| {
                let is_operator = follows_value && !is_punct(&token, ',');
                follows_value = !matches!(token, TokenTree::Punct(_));
                match token {
                    TokenTree::Group(group) => does(group.stream()),
                    // A name in lower case is more likely a misspelt word than a constant.
                    TokenTree::Ident(name) => !name.to_string().contains(char::is_lowercase),
                    TokenTree::Punct(_) => is_operator,
                    TokenTree::Literal(_) => false,
                }
            })
        }
        does(self.tokens.clone())
    }

    fn new(tokens: &[TokenTree], if_empty: Span) -> Self {
        let mut text = String::new();
        for token in tokens {
            let is_word = !matches!(token, TokenTree::Punct(_) | TokenTree::Group(_));
            if is_word && text.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
                text.push(' ');
            }
            text += &token.to_string();
        }
        Self { text, tokens: tokens.iter().cloned().collect(), if_empty }
    }
}

pub(crate) fn parse(input: TokenStream) -> Call {
    let mut tokens = input.into_iter();
    let krate = tokens.by_ref().take_while(|token| !is_punct(token, ';')).collect();
    let tokens: Vec<TokenTree> = tokens.collect();
    let is_mod = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "mod");
    let Some(keyword) = tokens.iter().position(is_mod) else {
        return Call { krate, module: None, arguments: arguments(tokens.into_iter().collect()) };
    };

    let rest = flatten(tokens[keyword + 1..].iter().cloned().collect());
    let Some((name @ TokenTree::Ident(_), rest)) = rest.split_first() else {
        return Call {
            krate,
            module: None,
            arguments: Err(Error::new(tokens[keyword].span(), ITEM_FORM)),
        };
    };
    let arguments = match rest {
        [TokenTree::Group(body)] if body.delimiter() == Delimiter::Brace => {
            arguments(body.stream())
        }
        [TokenTree::Group(body), extra, ..] if body.delimiter() == Delimiter::Brace => {
            Err(Error::new(
                extra.span(),
                "expected nothing after the module; one call defines one module",
            ))
        }
        _ => Err(Error::new(rest.first().unwrap_or(name).span(), ITEM_FORM)),
    };
    let module = tokens[..=keyword].iter().chain([name]).cloned().collect();
    Call { krate, module: Some(module), arguments }
}

fn arguments(input: TokenStream) -> Result<Vec<Argument>> {
    let tokens = flatten(input);
    split_commas(&tokens).map(|(tokens, span)| argument(tokens, span)).collect()
}

fn argument(tokens: &[TokenTree], span: Span) -> Result<Argument> {
    let (name, value) = match tokens {
        [TokenTree::Ident(name), equals, value @ ..] if is_punct(equals, '=') => {
            (name.clone(), value)
        }
        _ => {
            let given = Value::new(tokens, span);
            let found =
                if tokens.is_empty() { "a comma".to_owned() } else { format!("`{}`", given.text) };
            return Err(given
                .error(format!("expected `name = value`, such as `rounds = 8`, but got {found}")));
        }
    };
    if let Some(next) = value.windows(2).skip(1).find(|pair| is_punct(&pair[1], '=')) {
        return Err(Error::new(
            next[0].span(),
            format!("expected a comma after the value of `{name}`"),
        ));
    }

    let mut argument =
        Argument { value: Value::new(value, name.span()), name, elements: Vec::new() };
    if let [TokenTree::Group(group)] = value
        && group.delimiter() == Delimiter::Parenthesis
    {
        let inner = flatten(group.stream());
        argument.elements =
            split_commas(&inner).map(|(tokens, span)| Value::new(tokens, span)).collect();
        let texts: Vec<&str> =
            argument.elements.iter().map(|element| element.text.as_str()).collect();
        argument.value.text = format!("({})", texts.join(", "));
    }
    Ok(argument)
}

/// The runs between commas, each with the span of its last token or comma. A trailing comma
/// starts no run.
fn split_commas(tokens: &[TokenTree]) -> impl Iterator<Item = (&[TokenTree], Span)> {
    tokens.split_inclusive(|token| is_punct(token, ',')).filter_map(|run| {
        let (last, before) = run.split_last()?;
        Some((if is_punct(last, ',') { before } else { run }, last.span()))
    })
}

/// Opens the invisible groups that `macro_rules!` puts around what it forwards.
fn flatten(input: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        token => vec![token],
    };
    input.into_iter().flat_map(open).collect()
}

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}
