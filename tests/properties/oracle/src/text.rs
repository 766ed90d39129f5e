//! An input as a parser gets it, with the place of each token.

use std::ops::Range;

use fastrand::Rng;

use crate::grammar::{Grammar, TokenId};

/// Tokens written out with uneven spaces around them.
pub struct Text {
    /// What the parser reads.
    pub string: String,
    /// The tokens in it.
    pub tokens: Vec<TokenId>,
    spans: Vec<Range<usize>>,
}

impl Text {
    pub(crate) fn new(grammar: &Grammar, tokens: Vec<TokenId>, rng: &mut Rng) -> Self {
        let mut string = " ".repeat(rng.usize(..2));
        let mut spans = Vec::new();
        for token in &tokens {
            let start = string.len();
            string += grammar.tokens.get(token.0).map_or("§", |token| &token.text);
            spans.push(start..string.len());
            string += &" ".repeat(rng.usize(..3));
        }
        Self { string, tokens, spans }
    }

    /// The bytes of a token, or the empty range at the end if the index is past the last.
    pub fn span_of_token(&self, index: usize) -> Range<usize> {
        self.spans.get(index).cloned().unwrap_or(self.string.len()..self.string.len())
    }

    /// Whether the token at this index is text that the lexer does not know.
    pub fn is_stray(&self, index: usize) -> bool {
        self.tokens.get(index) == Some(&TokenId::STRAY)
    }

    /// Whether `span` is right for a node over these tokens. An empty node may lie anywhere in its gap.
    pub fn is_span_of(&self, span: &Range<usize>, tokens: &Range<usize>) -> bool {
        self.tokens_in(span).as_ref() == Some(tokens)
    }

    /// How many tokens start before this byte.
    pub fn tokens_before(&self, byte: usize) -> usize {
        self.spans.iter().take_while(|token| token.start < byte).count()
    }

    /// The tokens that a span covers, if it cuts none and has no skipped text around them.
    pub fn tokens_in(&self, span: &Range<usize>) -> Option<Range<usize>> {
        let start = self.tokens_before(span.start);
        let end = self.spans.iter().take_while(|token| token.end <= span.end).count();
        let is_exact = if start < end {
            *span == (self.spans[start].start..self.spans[end - 1].end)
        } else {
            start == end && span.start == span.end && span.end <= self.string.len()
        };
        is_exact.then_some(start..end)
    }

    pub(crate) fn slice(&self, tokens: &Range<usize>) -> &str {
        if tokens.is_empty() {
            ""
        } else {
            &self.string[self.spans[tokens.start].start..self.spans[tokens.end - 1].end]
        }
    }
}
