//! The user's types: the only Rust that has to be rewritten, for an alias can elide no lifetime, and a template's
//! parameters stand for types. A group in which nothing changes is passed on whole.

use proc_macro2::{Delimiter, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

use super::code::{Code, is_sign, is_word, regroup};
use super::fragments::made_visible;

impl Code {
    /// This type with a lifetime from `next_name` for each that is elided.
    pub fn name_lifetimes(&self, next_name: &mut dyn FnMut() -> String) -> Self {
        self.or_rewritten(name_lifetimes(self.to_token_stream(), next_name))
    }

    /// This type with each name replaced for which `replacement` has one, unless a path or a `'` leads up to it.
    pub fn substitute(&self, replacement: &mut dyn FnMut(&Ident) -> Option<TokenStream>) -> Self {
        self.or_rewritten(substitute(self.to_token_stream(), replacement))
    }

    /// Whether this type is a reference that can be lent again and again.
    pub fn is_reborrowable(&self) -> bool {
        let tokens = Vec::from_iter(self.to_token_stream());
        let has_named_lifetime = is_sign(tokens.get(1), '\'') && !is_word(tokens.get(2), "_");
        let is_lent_for_good = has_named_lifetime && is_word(tokens.get(3), "mut");
        is_sign(tokens.first(), '&') && !is_lent_for_good
    }
}

/// Gives `None` if no name is replaced.
fn substitute(
    stream: TokenStream,
    replacement: &mut dyn FnMut(&Ident) -> Option<TokenStream>,
) -> Option<Vec<TokenTree>> {
    let tokens = made_visible(stream);
    let mut result = Vec::new();
    let mut is_changed = false;
    for (at, token) in tokens.iter().enumerate() {
        let follows = |back: usize, sign| at >= back && is_sign(tokens.get(at - back), sign);
        let starts_path = !(follows(1, '\'') || follows(1, ':') && follows(2, ':'));
        // As in `Iterator<Item = T>`.
        let is_associated_type = is_sign(tokens.get(at + 1), '=');
        let replaced = match token {
            TokenTree::Group(group) => {
                substitute(group.stream(), replacement).map(|inner| regroup(group, inner).into_token_stream())
            }
            TokenTree::Ident(word) if starts_path && !is_associated_type => replacement(word),
            _ => None,
        };
        is_changed |= replaced.is_some();
        match replaced {
            Some(replaced) => result.extend(replaced),
            None => result.push(token.clone()),
        }
    }
    is_changed.then_some(result)
}

/// Gives `None` if no lifetime is elided.
fn name_lifetimes(stream: TokenStream, next_name: &mut dyn FnMut() -> String) -> Option<Vec<TokenTree>> {
    let tokens = made_visible(stream);
    let mut result = Vec::new();
    let mut is_changed = false;
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        // The length of an array is an expression, in which `&` is an operator.
        let untouched = if is_sign(Some(token), ';') { tokens.len() - at } else { signature_length(&tokens[at..]) };
        if untouched > 0 {
            result.extend_from_slice(&tokens[at..at + untouched]);
            at += untouched;
            continue;
        }
        let named: Option<Vec<TokenTree>> = match token {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                name_lifetimes(group.stream(), next_name).map(|inner| vec![regroup(group, inner).into()])
            }
            TokenTree::Ident(word) if word == "_" && is_sign(result.last(), '\'') => {
                Some(vec![Ident::new(&next_name(), word.span()).into()])
            }
            TokenTree::Punct(sign) if is_bare_reference(&tokens[at..]) => {
                let mut tick = Punct::new('\'', Spacing::Joint);
                tick.set_span(sign.span());
                Some(vec![token.clone(), tick.into(), Ident::new(&next_name(), sign.span()).into()])
            }
            _ => None,
        };
        is_changed |= named.is_some();
        result.extend(named.unwrap_or_else(|| vec![token.clone()]));
        at += 1;
    }
    is_changed.then_some(result)
}

/// Whether `&` and then a type come first. In a macro's arguments it may be a mere sign, as in `Token![&&]`.
fn is_bare_reference(tokens: &[TokenTree]) -> bool {
    let referent = match tokens.iter().find(|token| !is_sign(Some(token), '&')) {
        Some(TokenTree::Ident(_) | TokenTree::Group(_)) => true,
        Some(TokenTree::Punct(sign)) => "'*<:!".contains(sign.as_char()),
        Some(TokenTree::Literal(_)) | None => false,
    };
    is_sign(tokens.first(), '&') && !is_sign(tokens.get(1), '\'') && referent
}

/// The length of a leading `Fn(&T) -> &U`, whose elided lifetimes are its own, or 0.
fn signature_length(tokens: &[TokenTree]) -> usize {
    let [TokenTree::Ident(word), TokenTree::Group(_), ..] = tokens else { return 0 };
    if !["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name) {
        return 0;
    }
    let mut depth = 0;
    for at in 2..tokens.len() {
        let TokenTree::Punct(sign) = &tokens[at] else { continue };
        match sign.as_char() {
            '>' if is_sign(tokens.get(at - 1), '-') => {}
            '>' | ',' | '+' if depth == 0 => return at,
            '>' => depth -= 1,
            '<' => depth += 1,
            _ => {}
        }
    }
    tokens.len()
}
