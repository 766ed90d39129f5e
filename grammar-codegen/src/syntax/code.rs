//! The user's Rust code, which is looked through but never parsed.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

/// Macros of the standard library that neither leave the function nor reach for a variable unasked.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq debug_assert_ne \
    eprint eprintln format format_args matches panic print println stringify todo unimplemented unreachable vec \
    write writeln";

/// A type, a block, a pattern or a path.
#[derive(Clone)]
pub struct Code {
    tokens: TokenStream,
    /// The span of the first token.
    pub span: Span,
}

impl Code {
    pub fn new(tokens: TokenStream, span: Span) -> Self {
        Self { tokens, span }
    }

    /// Whether `?`, `return` or a macro might leave the function that this code is in.
    pub fn may_leave(&self) -> bool {
        self.any(|tokens| match tokens {
            [TokenTree::Punct(punct), ..] => punct.as_char() == '?',
            [TokenTree::Ident(word), ..] => word == "return" || is_unknown_macro(tokens),
            _ => false,
        })
    }

    /// Whether the code might use the variable `name`, in a format string too.
    pub fn may_use(&self, name: &str) -> bool {
        self.any(|tokens| match tokens {
            [TokenTree::Ident(word), ..] => is_spelt(word, name) || is_unknown_macro(tokens),
            [TokenTree::Literal(literal), ..] => literal.to_string().contains(name),
            _ => false,
        })
    }

    /// Whether this pattern binds a variable, going by the case of its names.
    pub fn has_bindings(&self) -> bool {
        self.any(|tokens| {
            let [TokenTree::Ident(word), rest @ ..] = tokens else { return false };
            let is_path_or_field = is_sign(rest.first(), ':') || matches!(rest.first(), Some(TokenTree::Group(_)));
            let word = word.to_string();
            let is_variable = word.trim_start_matches('_').starts_with(char::is_lowercase);
            is_variable && !is_path_or_field && word != "true" && word != "false"
        })
    }

    /// This pattern without `mut` and `ref`, as it must read to match through a reference.
    pub fn without_binding_modes(&self) -> Self {
        self.substitute(&mut |word| (word == "mut" || word == "ref").then(TokenStream::new))
    }

    /// The two sides of a pattern `name @ rest`.
    pub fn split_at_binding(&self) -> Option<(Ident, Self)> {
        let mut tokens = self.tokens.clone().into_iter();
        let TokenTree::Ident(name) = tokens.next()? else { return None };
        is_sign(tokens.next().as_ref(), '@').then(|| (name, Self::new(tokens.collect(), self.span)))
    }

    /// Whether `word` occurs anywhere.
    pub fn contains_word(&self, word: &str) -> bool {
        self.any(|tokens| matches!(tokens.first(), Some(TokenTree::Ident(ident)) if ident == word))
    }

    /// The code with each name replaced for which `replacement` has one, unless a path or a `'` leads up to it.
    pub fn substitute(&self, replacement: &mut impl FnMut(&Ident) -> Option<TokenStream>) -> Self {
        Self::new(substitute(self.tokens.clone(), replacement), self.span)
    }

    /// The code as it must read one module further in, where `super` is one step too short.
    pub fn one_module_deeper(&self) -> Self {
        if !self.contains_word("super") {
            return self.clone();
        }
        self.substitute(&mut |word| (word == "super").then(|| quote::quote_spanned!(word.span()=> #word::#word)))
    }

    /// This type with a lifetime from `next_name` for each that is elided, since an alias cannot elide any.
    pub fn name_lifetimes(&self, next_name: &mut impl FnMut() -> String) -> Self {
        Self::new(name_lifetimes(self.tokens.clone(), next_name), self.span)
    }

    /// Whether this type is a reference that can be lent again and again.
    pub fn is_reborrowable(&self) -> bool {
        let tokens = Vec::from_iter(self.tokens.clone());
        let is_word = |at: usize, word| matches!(tokens.get(at), Some(TokenTree::Ident(ident)) if ident == word);
        let is_lent_for_good = is_sign(tokens.get(1), '\'') && !is_word(2, "_") && is_word(3, "mut");
        is_sign(tokens.first(), '&') && !is_lent_for_good
    }

    /// Whether `test` holds for the tokens from some place on, inside any brackets.
    fn any(&self, test: impl Fn(&[TokenTree]) -> bool) -> bool {
        let mut work = vec![self.tokens.clone()];
        while let Some(stream) = work.pop() {
            let tokens = Vec::from_iter(stream);
            for (at, token) in tokens.iter().enumerate() {
                if test(&tokens[at..]) {
                    return true;
                }
                if let TokenTree::Group(group) = token {
                    work.push(group.stream());
                }
            }
        }
        false
    }
}

/// A lifetime or a label. `syn::Lifetime` would need a feature that makes every user's build wait longer.
pub fn lifetime(name: &str) -> TokenStream {
    let tick = TokenTree::from(Punct::new('\'', Spacing::Joint));
    TokenStream::from_iter([tick, Ident::new(name, Span::call_site()).into()])
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// An opening bracket that is inside `limit` others.
pub fn bracket_deeper_than(limit: usize, stream: &TokenStream) -> Option<Span> {
    let mut open = vec![stream.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > limit => return Some(group.span_open()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

fn is_unknown_macro(tokens: &[TokenTree]) -> bool {
    let [TokenTree::Ident(name), bang, TokenTree::Group(_), ..] = tokens else { return false };
    is_sign(Some(bang), '!') && name != "if" && !PLAIN_MACROS.split(' ').any(|plain| name == plain)
}

pub(super) fn is_sign(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

fn is_spelt(ident: &Ident, name: &str) -> bool {
    ident.to_string().trim_start_matches("r#") == name
}

fn substitute(stream: TokenStream, replacement: &mut impl FnMut(&Ident) -> Option<TokenStream>) -> TokenStream {
    let (tokens, mut result) = (super::fragments::made_visible(stream), TokenStream::new());
    for (at, token) in tokens.iter().enumerate() {
        let follows = |back: usize, sign| is_sign(at.checked_sub(back).map(|at| &tokens[at]), sign);
        let starts_path = !(follows(1, '\'') || follows(1, ':') && follows(2, ':'));
        // As in `Iterator<Item = T>`.
        let is_associated_type = is_sign(tokens.get(at + 1), '=');
        match token {
            // `pub(super)` has no longer form to be rewritten to.
            TokenTree::Group(_) if at > 0 && matches!(&tokens[at - 1], TokenTree::Ident(word) if word == "pub") => {
                result.append(token.clone());
            }
            TokenTree::Group(group) => {
                result.append(regroup(group, Vec::from_iter(substitute(group.stream(), replacement))))
            }
            TokenTree::Ident(word) if starts_path && !is_associated_type => {
                result.extend(replacement(word).unwrap_or_else(|| word.to_token_stream()));
            }
            _ => result.append(token.clone()),
        }
    }
    result
}

fn name_lifetimes(stream: TokenStream, next_name: &mut impl FnMut() -> String) -> TokenStream {
    let (tokens, mut result) = (super::fragments::made_visible(stream), TokenStream::new());
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let length = signature_length(&tokens[at..]);
        match token {
            _ if length > 0 => result.append_all(&tokens[at..at + length]),
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                result.append(regroup(group, Vec::from_iter(name_lifetimes(group.stream(), next_name))));
            }
            TokenTree::Ident(word) if word == "_" && at > 0 && is_sign(tokens.get(at - 1), '\'') => {
                result.append(Ident::new(&next_name(), word.span()));
            }
            TokenTree::Punct(sign) if sign.as_char() == '&' && !is_sign(tokens.get(at + 1), '\'') => {
                let mut tick = Punct::new('\'', Spacing::Joint);
                tick.set_span(sign.span());
                result.append_all([token.clone(), tick.into(), Ident::new(&next_name(), sign.span()).into()]);
            }
            _ => result.append(token.clone()),
        }
        at += length.max(1);
    }
    result
}

/// The length of a leading `Fn(&T) -> &U`, whose elided lifetimes are its own, or 0.
fn signature_length(tokens: &[TokenTree]) -> usize {
    let [TokenTree::Ident(word), TokenTree::Group(_), ..] = tokens else { return 0 };
    if !["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name) {
        return 0;
    }
    let mut depth = 0;
    let is_end = |&at: &usize| {
        let is_closing = is_sign(tokens.get(at), '>') && !is_sign(tokens.get(at - 1), '-');
        depth += i32::from(is_sign(tokens.get(at), '<')) - i32::from(is_closing);
        depth < 0 || depth == 0 && (is_sign(tokens.get(at), ',') || is_sign(tokens.get(at), '+'))
    };
    (2..tokens.len()).find(is_end).unwrap_or(tokens.len())
}

/// The brackets of `old` around other tokens.
pub(super) fn regroup(old: &Group, tokens: Vec<TokenTree>) -> Group {
    let mut group = Group::new(old.delimiter(), tokens.into_iter().collect());
    group.set_span(old.span());
    group
}
