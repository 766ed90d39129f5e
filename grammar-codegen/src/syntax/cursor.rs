//! A position in a sequence of tokens, with as much lookahead as the contextual keywords need.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::ast::{Name, Text};
use super::code::Code;
use super::fragments::Flattened;
use super::literal::Value;
use crate::diagnostics::{Diagnostic, Expected, SyntaxMistake};

/// The tokens inside one pair of brackets.
#[derive(Clone)]
pub struct Cursor {
    input: Flattened,
    at: usize,
    /// Where to point when the tokens have run out.
    end: Span,
}

impl Cursor {
    /// Fragments of a `macro_rules!` lose the invisible brackets around them.
    pub fn new(stream: TokenStream, end: Span) -> Self {
        Self { input: Flattened::new(stream), at: 0, end }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span_close())
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.input.tokens.get(self.at + ahead)
    }

    pub fn is_at_end(&self) -> bool {
        self.peek(0).is_none()
    }

    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.end, TokenTree::span)
    }

    /// The span of the last token read; of a group, that of its closing bracket.
    pub fn previous_span(&self) -> Span {
        match self.input.tokens[..self.at].last() {
            Some(TokenTree::Group(group)) => group.span_close(),
            Some(token) => token.span(),
            None => self.end,
        }
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    pub fn is_raw_string(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(literal)) if literal.to_string().starts_with('r'))
    }

    pub fn is_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn is_doc_comment(&self) -> bool {
        self.is(0, "#")
            && matches!(self.peek(1), Some(TokenTree::Group(group)) if Self::inside(group).is_word(0, "doc"))
    }

    /// Whether these signs come next, with no space between them.
    pub fn is(&self, ahead: usize, signs: &str) -> bool {
        signs.chars().enumerate().all(|(index, sign)| {
            matches!(self.peek(ahead + index), Some(TokenTree::Punct(punct))
                if punct.as_char() == sign && (index + 1 == signs.len() || punct.spacing() == Spacing::Joint))
        })
    }

    /// The value of a literal.
    pub fn literal(&self, ahead: usize) -> Option<Value> {
        match self.peek(ahead)? {
            TokenTree::Literal(literal) => Some(Value::of(literal)),
            _ => None,
        }
    }

    pub fn advance(&mut self, count: usize) {
        self.at = self.input.tokens.len().min(self.at + count);
    }

    pub fn take(&mut self, count: usize) -> TokenStream {
        let start = self.at;
        self.advance(count);
        self.input.tokens[start..self.at].iter().cloned().collect()
    }

    /// Takes a piece of Rust, in which fragments keep their brackets.
    pub fn take_code(&mut self, count: usize) -> Code {
        let (start, span) = (self.at, self.span());
        self.advance(count);
        Code::new(self.input.rust(start..self.at).into_iter().collect(), span)
    }

    /// Goes back over tokens that have been read.
    pub fn retreat(&mut self, count: usize) {
        self.at -= count;
    }

    pub fn eat(&mut self, signs: &str) -> bool {
        let is_next = self.is(0, signs);
        self.advance(if is_next { signs.len() } else { 0 });
        is_next
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let is_next = self.is_word(0, word);
        self.advance(usize::from(is_next));
        is_next
    }

    pub fn name(&mut self) -> Option<Name> {
        let TokenTree::Ident(ident) = self.peek(0)? else { return None };
        let name = Name { text: ident.to_string().trim_start_matches("r#").to_owned(), span: ident.span() };
        self.advance(1);
        Some(name)
    }

    pub fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let TokenTree::Group(group) = self.peek(0)? else { return None };
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
        self.advance(1);
        Some(group)
    }

    /// Reads a string, and says what to write instead of any other literal.
    pub fn text(&mut self) -> Result<Text, Diagnostic> {
        let span = self.span();
        let Some(TokenTree::Literal(literal)) = self.peek(0) else { return Err(self.expected(Expected::String)) };
        let mistake = match Value::of(literal) {
            Value::String { text, suffix } if suffix.is_empty() => {
                let text = Text { value: text, is_raw: self.is_raw_string(0), span };
                self.advance(1);
                return Ok(text);
            }
            Value::String { suffix, .. } => SyntaxMistake::StringSuffix(suffix),
            Value::Character(character) => SyntaxMistake::CharacterLiteral(character),
            Value::Malformed => SyntaxMistake::MalformedLiteral(literal.clone()),
            _ => return Err(self.expected(Expected::String)),
        };
        Err(Diagnostic::new(span, mistake))
    }

    pub fn expected(&self, expected: Expected) -> Diagnostic {
        let found = self.peek(0).map(|token| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => "(".to_owned(),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => "[".to_owned(),
            TokenTree::Group(_) => "{".to_owned(),
            token => token.to_string(),
        });
        Diagnostic::new(self.span(), SyntaxMistake::Expected(expected, found))
    }
}
