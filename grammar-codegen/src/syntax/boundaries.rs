//! Where items start and where Rust code ends. That takes lookahead: keywords are contextual, and `;` gets lost.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::Label;
use super::cursor::Cursor;
use super::{Code, Parsed};
use crate::diagnostics::{Diagnostic, Expected, SyntaxMistake};
use crate::model::Associativity;

/// The word that starts a declaration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Use,
    Skip,
    Token,
    Tokens,
    Layout,
    State,
    Level(Associativity),
}

impl Cursor {
    /// The keyword here, unless it is the name of a rule.
    pub(super) fn keyword(&self, ahead: usize) -> Option<Keyword> {
        let has_colon = self.is(ahead + 1, ":") && !self.is(ahead + 1, "::");
        self.spelt_keyword(ahead).filter(|_| !self.is_rule_head(ahead) && !has_colon)
    }

    /// The keyword here, if what follows it fits a declaration.
    pub(super) fn declaration(&self) -> Option<Keyword> {
        self.keyword(0).filter(|_| self.is_name(1) || self.is_literal(1))
    }

    /// The keywords that stand, further on, where a rule, a token or a parameter gets its name.
    pub(super) fn keywords_as_names(&self) -> Vec<Keyword> {
        let mut keywords = Vec::new();
        for ahead in (0..).take_while(|&ahead| self.peek(ahead).is_some()) {
            let is_named = || self.is_rule_head(ahead) || [",", ">"].iter().any(|signs| self.is(ahead + 1, signs));
            keywords.extend(self.spelt_keyword(ahead).filter(|keyword| !keywords.contains(keyword) && is_named()));
        }
        keywords
    }

    fn spelt_keyword(&self, ahead: usize) -> Option<Keyword> {
        let TokenTree::Ident(word) = self.peek(ahead)? else { return None };
        Some(match word.to_string().trim_start_matches("r#") {
            "use" => Keyword::Use,
            "skip" => Keyword::Skip,
            "token" => Keyword::Token,
            "tokens" => Keyword::Tokens,
            "layout" => Keyword::Layout,
            "state" => Keyword::State,
            "left" => Keyword::Level(Associativity::Left),
            "right" => Keyword::Level(Associativity::Right),
            "nonassoc" => Keyword::Level(Associativity::None),
            _ => return None,
        })
    }

    /// Whether a name comes here, with any parameters, and then `=` or `->`.
    pub(super) fn is_rule_head(&self, ahead: usize) -> bool {
        let mut after = ahead + 1;
        if self.is(after, "<") {
            after += 1;
            while self.is_name(after) && self.is(after + 1, ",") {
                after += 2;
            }
            after += usize::from(self.is_name(after));
            if !self.is(after, ">") {
                return false;
            }
            after += 1;
        }
        let has_equals_sign = self.is(after, "=") && !self.is(after, "=>") && !self.is(after, "==");
        self.is_name(ahead) && (has_equals_sign || self.is(after, "->") || self.is(after, "::="))
    }

    /// Whether what comes here can only be the start of an item, which shows that a `;` is missing.
    pub(super) fn starts_item(&self, mut ahead: usize) -> bool {
        while self.is(ahead, "#") && self.is_group(ahead + 1, Delimiter::Bracket) {
            ahead += 2;
        }
        match self.keyword(ahead) {
            Some(Keyword::Use) => true,
            Some(Keyword::Skip) => {
                self.is_raw_string(ahead + 1) || self.is_rule_head(ahead + 1) && self.is_raw_string(ahead + 3)
            }
            Some(Keyword::Token) => self.is(ahead + 2, "=") && !self.is(ahead + 2, "=>") || self.is(ahead + 2, "->"),
            Some(Keyword::State) => self.is(ahead + 2, ":") && self.is(ahead + 3, "&"),
            Some(Keyword::Tokens | Keyword::Layout | Keyword::Level(_)) => false,
            None => self.is_name(ahead) && (self.is_word(ahead, "pub") || self.is_rule_head(ahead)),
        }
    }

    /// Like [`Self::starts_item`], for places where no name of a rule can follow.
    pub(super) fn may_start_item(&self) -> bool {
        self.keyword(0).is_some() || self.starts_item(0)
    }

    pub(super) fn is_at_item_end(&self) -> bool {
        self.is_at_end() || self.is(0, ";") || self.starts_item(0)
    }

    /// Moves past the next `;`, or to the start of the next item.
    pub(super) fn skip_item(&mut self) {
        while !self.is_at_item_end() {
            // The end of a type and the `=` after it look like the start of a rule.
            if self.eat("->") { drop(self.ty()) } else { self.advance(1) }
        }
        self.eat(";");
    }

    /// Moves past an item such as a function, and gives its keyword.
    pub(super) fn skip_rust_item(&mut self) -> Option<&'static str> {
        const WORDS: [&str; 9] = ["const", "enum", "fn", "impl", "mod", "static", "struct", "trait", "type"];
        let word = WORDS.into_iter().find(|word| self.is_word(0, word) && self.is_name(1))?;
        while !self.is_at_end() && !self.is(0, ";") && self.block().is_none() {
            self.advance(1);
        }
        self.eat(";");
        Some(word)
    }

    /// Whether a `tokens Type;` is still to come, which changes how each `token` reads.
    pub(super) fn declares_token_type(&self) -> bool {
        let mut is_item_start = true;
        (0..).take_while(|&ahead| self.peek(ahead).is_some()).any(|ahead| {
            let is_found = is_item_start && self.keyword(ahead) == Some(Keyword::Tokens);
            let is_attribute = self.is(ahead, "#") || self.is_group(ahead, Delimiter::Bracket);
            is_item_start = self.is(ahead, ";") || is_item_start && (is_attribute || self.is_word(ahead, "pub"));
            is_found
        })
    }

    pub(super) fn label(&mut self) -> Parsed<Label> {
        if let Some(name) = self.name() {
            return Ok(Label::Name(name));
        }
        if !self.is_literal(0) {
            return Err(self.expected(Expected::Label));
        }
        let text = self.text()?;
        if text.is_raw {
            Err(Diagnostic::new(text.span, SyntaxMistake::PatternInRule))
        } else {
            Ok(Label::Literal(text))
        }
    }

    pub(super) fn block(&mut self) -> Option<Code> {
        self.is_group(0, Delimiter::Brace).then(|| self.take_code(1))
    }

    /// Reads up to the end of the item, or to where `is_end` holds.
    pub(super) fn code(&mut self, expected: Expected, is_end: impl Fn(&Self) -> bool) -> Parsed<Code> {
        let mut length = 0;
        let mut could_end = false;
        while !self.is_at_item_end() && !is_end(self) {
            if could_end && self.declaration().is_some() {
                break;
            }
            could_end = matches!(self.peek(0), Some(TokenTree::Ident(_) | TokenTree::Group(_)));
            self.advance(1);
            length += 1;
        }
        if length == 0 {
            return Err(self.expected(expected));
        }
        self.retreat(length);
        Ok(self.take_code(length))
    }

    /// Reads a type, which ends before the first token that none could go on with.
    pub(super) fn ty(&mut self) -> Parsed<Code> {
        const LEADING_WORDS: [&str; 9] = ["const", "dyn", "extern", "for", "impl", "mut", "unsafe", "as", "fn"];
        let (mut length, mut depth, mut is_complete) = (0, 0_usize, false);
        let mut is_in_binder = false;
        while let Some(token) = self.peek(length) {
            let mut step = 1;
            is_complete = match token {
                _ if self.is(length, ";") || depth == 0 && self.is(length, "::=") => break,
                _ if self.is(length, "->") || self.is(length, "::") || self.is(length, "'") => {
                    step = 2;
                    self.is(length, "'") && length > 0 && !self.is(length - 1, "&")
                }
                TokenTree::Punct(sign) => match sign.as_char() {
                    '<' => {
                        depth += 1;
                        is_in_binder = length > 0 && self.is_word(length - 1, "for");
                        false
                    }
                    '>' if depth > 0 => {
                        depth -= 1;
                        !std::mem::take(&mut is_in_binder)
                    }
                    '!' => true,
                    '&' | '*' | '+' => false,
                    _ if depth > 0 => false,
                    _ => break,
                },
                TokenTree::Group(group) if depth > 0 || group.delimiter() != Delimiter::Brace => true,
                TokenTree::Ident(word) if depth > 0 || !is_complete => !LEADING_WORDS.iter().any(|it| word == it),
                TokenTree::Literal(_) if depth > 0 || length > 0 && self.is_word(length - 1, "extern") => false,
                _ => break,
            };
            length += step;
        }
        let span = self.span();
        let ty = self.take_code(length);
        if depth > 0 {
            Err(Diagnostic::new(span, SyntaxMistake::UnclosedType))
        } else if !is_complete {
            Err(self.expected(Expected::Type))
        } else if ty.contains_word("impl") {
            Err(Diagnostic::new(span, SyntaxMistake::ImplTrait))
        } else {
            Ok(ty)
        }
    }
}
