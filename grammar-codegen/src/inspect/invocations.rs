//! Finds the invocations of `grammar!` among the tokens of a Rust file.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

const MACRO: &str = "grammar";

pub struct Invocation {
    pub body: TokenStream,
    /// The macro's name.
    pub span: Span,
    /// Whether it is in a `macro_rules!` and uses that macro's arguments.
    pub has_holes: bool,
}

/// Whether `tokens` are Rust with an invocation, which the text of a grammar never is outside its braces.
pub fn is_at_top_level(tokens: &TokenStream) -> bool {
    let trees = Vec::from_iter(tokens.clone());
    trees.windows(3).filter_map(call).any(|(name, _)| name == MACRO)
}

/// All of them, at any depth, by any path, and under any name that a `use` gives the macro, in the order of the source.
pub fn find(tokens: TokenStream) -> Vec<Invocation> {
    let (mut names, mut calls) = (vec![MACRO.to_owned()], Vec::new());
    let mut work = vec![(tokens, false)];
    while let Some((tokens, is_in_definition)) = work.pop() {
        let trees = Vec::from_iter(tokens);
        names.extend(trees.windows(3).filter_map(new_name));
        for (index, tree) in trees.iter().enumerate() {
            let TokenTree::Group(group) = tree else { continue };
            let last = |count: usize| &trees[(index + 1).saturating_sub(count)..=index];
            calls.extend(call(last(3)).map(|(name, body)| (name.clone(), body.stream(), is_in_definition)));
            work.push((group.stream(), is_in_definition || is_definition(last(4))));
        }
    }
    calls.retain(|(name, ..)| names.iter().any(|known| name == known));
    calls.sort_by_key(|(name, ..)| name.span().start());
    let invocation = |(name, body, is_in_definition): (Ident, _, bool)| Invocation {
        has_holes: is_in_definition && has_dollar(&body),
        span: name.span(),
        body,
    };
    calls.into_iter().map(invocation).collect()
}

/// `name ! { body }`, with any kind of brackets.
fn call(trees: &[TokenTree]) -> Option<(&Ident, &Group)> {
    match trees {
        [TokenTree::Ident(name), TokenTree::Punct(mark), TokenTree::Group(body)] if mark.as_char() == '!' => {
            Some((name, body))
        }
        _ => None,
    }
}

/// `macro_rules ! name { rules }`
fn is_definition(trees: &[TokenTree]) -> bool {
    matches!(trees, [TokenTree::Ident(word), TokenTree::Punct(_), TokenTree::Ident(_), _] if word == "macro_rules")
}

/// `grammar as name`
fn new_name(trees: &[TokenTree]) -> Option<String> {
    match trees {
        [TokenTree::Ident(old), TokenTree::Ident(word), TokenTree::Ident(new)] if old == MACRO && word == "as" => {
            Some(new.to_string())
        }
        _ => None,
    }
}

fn has_dollar(tokens: &TokenStream) -> bool {
    let mut work = Vec::from_iter(tokens.clone());
    while let Some(tree) = work.pop() {
        match tree {
            TokenTree::Punct(mark) if mark.as_char() == '$' => return true,
            TokenTree::Group(group) => work.extend(group.stream()),
            _ => {}
        }
    }
    false
}
