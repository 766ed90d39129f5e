//! The fragments that a `macro_rules!` fills in, such as `$e:expr`.
//!
//! A fragment arrives in invisible brackets. rustc heeds them only for as long as a macro leaves the tokens around
//! them alone: once those are taken apart and put together again, `$e * 2` with `1 + 1` for `$e` is 3. So Rust is passed
//! on in whole groups wherever it can be, and elsewhere a fragment gets brackets that can be seen.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::code::is_sign;

/// The tokens of one pair of brackets, with those of each fragment in its place.
#[derive(Clone)]
pub struct Flattened {
    pub tokens: Vec<TokenTree>,
    /// Where the fragments lie, each before those inside it.
    fragments: Vec<Range<usize>>,
}

impl Flattened {
    pub fn new(stream: TokenStream) -> Self {
        let mut flattened = Self { tokens: Vec::new(), fragments: Vec::new() };
        flattened.append(stream);
        flattened
    }

    fn append(&mut self, stream: TokenStream) {
        for token in stream {
            match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    let index = self.fragments.len();
                    self.fragments.push(self.tokens.len()..self.tokens.len());
                    self.append(group.stream());
                    self.fragments[index].end = self.tokens.len();
                }
                token => self.tokens.push(token),
            }
        }
    }

    /// The Rust in `range`, in which each fragment is still one operand.
    pub fn rust(&self, range: Range<usize>) -> Vec<TokenTree> {
        let mut rust = Vec::new();
        let mut at = range.start;
        for fragment in &self.fragments {
            let is_inside = at <= fragment.start && fragment.end <= range.end && *fragment != range;
            if is_inside && self.needs_brackets(fragment) {
                rust.extend_from_slice(&self.tokens[at..fragment.start]);
                let mut group = Group::new(Delimiter::Parenthesis, self.rust(fragment.clone()).into_iter().collect());
                // These brackets are ours, so no lint should blame the user for them.
                group.set_span(Span::call_site().located_at(self.tokens[fragment.start].span()));
                rust.push(group.into());
                at = fragment.end;
            }
        }
        rust.extend_from_slice(&self.tokens[at..range.end]);
        rust
    }

    /// What needs none can often have none, as in `&$lifetime T`, `$path(x)` and `$low..=$high`.
    fn needs_brackets(&self, fragment: &Range<usize>) -> bool {
        let after = |ahead: usize| self.tokens.get(fragment.end + ahead);
        match &self.tokens[fragment.clone()] {
            [] | [_] => false,
            [TokenTree::Punct(tick), TokenTree::Ident(_)] if tick.as_char() == '\'' => false,
            // `(-1).abs()`
            [TokenTree::Punct(minus), TokenTree::Literal(_)] if minus.as_char() == '-' => {
                is_sign(after(0), '.') && !is_sign(after(1), '.')
            }
            tokens => !is_path(tokens),
        }
    }
}

/// [`Flattened::rust`] for all that is in `stream`.
pub fn made_visible(stream: TokenStream) -> Vec<TokenTree> {
    let flattened = Flattened::new(stream);
    flattened.rust(0..flattened.tokens.len())
}

/// Whether these are names with `::` between them, and perhaps with generic arguments.
fn is_path(tokens: &[TokenTree]) -> bool {
    let mut depth = 0;
    let mut takes_name = true;
    let mut previous = None;
    for token in tokens {
        match token {
            TokenTree::Punct(sign) if sign.as_char() == '<' => depth += 1,
            TokenTree::Punct(sign) if sign.as_char() == '>' && depth > 0 && !is_sign(previous, '-') => depth -= 1,
            _ if depth > 0 => {}
            TokenTree::Punct(sign) if sign.as_char() == ':' => {}
            TokenTree::Ident(_) if takes_name => {}
            _ => return false,
        }
        takes_name = is_sign(Some(token), ':');
        previous = Some(token);
    }
    depth == 0
}
