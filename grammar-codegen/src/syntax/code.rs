//! The user's Rust code, which is looked through but never parsed.

use proc_macro2::{Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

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
        self.any(&|tokens| match tokens {
            [TokenTree::Punct(punct), ..] => punct.as_char() == '?',
            [TokenTree::Ident(word), ..] => word == "return" || is_unknown_macro(tokens),
            _ => false,
        })
    }

    /// Whether the code might use the variable `name`, in a format string too.
    pub fn may_use(&self, name: &str) -> bool {
        self.any(&|tokens| match tokens {
            [TokenTree::Ident(word), ..] => is_spelt(word, name) || is_unknown_macro(tokens),
            [TokenTree::Literal(literal), ..] => literal.to_string().contains(name),
            _ => false,
        })
    }

    /// Whether `word` occurs anywhere.
    pub fn contains_word(&self, word: &str) -> bool {
        self.any(&|tokens| is_word(tokens.first(), word))
    }

    /// The code with other tokens, if there are any.
    pub(super) fn or_rewritten(&self, tokens: Option<Vec<TokenTree>>) -> Self {
        tokens.map_or_else(|| self.clone(), |tokens| Self::new(tokens.into_iter().collect(), self.span))
    }

    /// Whether `test` holds for the tokens from some place on, inside any brackets.
    fn any(&self, test: &dyn Fn(&[TokenTree]) -> bool) -> bool {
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

/// A lifetime or a label.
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

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

pub fn is_sign(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

fn is_spelt(ident: &Ident, name: &str) -> bool {
    ident.to_string().trim_start_matches("r#") == name
}

/// The brackets of `old` around other tokens.
pub(super) fn regroup(old: &Group, tokens: Vec<TokenTree>) -> Group {
    let mut group = Group::new(old.delimiter(), tokens.into_iter().collect());
    group.set_span(old.span());
    group
}
