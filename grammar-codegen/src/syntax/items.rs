//! Alternatives, and the items in them.

use std::mem::{Discriminant, discriminant};

use proc_macro2::{Delimiter, Span, TokenTree};

use super::ast::{Alternative, Binding, Expression, ExpressionKind, Item};
use super::attributes::AlternativeAttributes;
use super::cursor::Cursor;
use super::{MAX_NESTING, Parser};
use crate::diagnostics::{ContextMistake, Diagnostic, Expected, Mistake, SyntaxMistake};

/// Where in a rule the parser is, and what it has said about that rule.
#[derive(Default)]
pub struct Progress {
    depth: usize,
    /// Whether the alternative at hand has a mistake. What else looks wrong in it probably follows from that.
    is_broken: bool,
    /// A habit from another notation is pointed out once in a rule.
    habits: Vec<Discriminant<SyntaxMistake>>,
}

impl Parser<'_> {
    /// Reads to the end of the rule or the group, whatever is in the way.
    pub(super) fn alternatives(&mut self, progress: &mut Progress) -> Vec<Alternative> {
        self.skip_doc_comments();
        self.cursor.eat("|");
        let mut alternatives = vec![self.alternative(progress)];
        while self.cursor.is(0, "|") || self.cursor.is(0, "/") {
            if self.cursor.is(0, "/") {
                self.habit(self.cursor.span(), SyntaxMistake::SlashForBar, progress);
            }
            self.cursor.advance(1);
            alternatives.push(self.alternative(progress));
        }
        alternatives
    }

    fn is_at_last_alternative_end(&self, progress: &Progress) -> bool {
        if progress.depth == 0 { self.cursor.is_at_item_end() } else { self.cursor.is_at_end() }
    }

    fn is_at_alternative_end(&self, progress: &Progress) -> bool {
        self.cursor.is(0, "|") || self.cursor.is(0, "/") || self.is_at_last_alternative_end(progress)
    }

    /// In a rule, a keyword that is the name of nothing shows that the `;` before it is missing.
    fn is_at_declaration(&self) -> bool {
        self.cursor.declaration().is_some_and(|keyword| !self.keywords_as_names.contains(&keyword))
    }

    fn alternative(&mut self, progress: &mut Progress) -> Alternative {
        progress.is_broken &= progress.depth > 0;
        let attributes = if self.is_at_alternative_end(progress) { Vec::new() } else { self.attributes() };
        let AlternativeAttributes { precedence, error } = self.alternative_attributes(attributes);
        let span = self.cursor.span();
        let mut alternative =
            Alternative { precedence, error, items: Vec::new(), action: None, span, is_broken: false };
        if error.is_none() && self.is_at_alternative_end(progress) {
            self.fail(Diagnostic::new(self.cursor.previous_span(), SyntaxMistake::BlankAlternative), progress);
        }
        while !self.is_at_alternative_end(progress) {
            if progress.depth == 0 && !alternative.items.is_empty() && self.is_at_declaration() {
                break;
            }
            if let Some(action) = &alternative.action {
                if self.cursor.keyword(0).is_some() {
                    break;
                }
                self.fail(Diagnostic::new(action.span, SyntaxMistake::ActionBeforeEnd), progress);
                alternative.action = None;
            }
            self.step(&mut alternative, progress);
            self.skip_doc_comments();
        }
        self.check_error_alternative(&alternative, progress);
        alternative.is_broken = progress.is_broken;
        alternative
    }

    fn check_error_alternative(&mut self, alternative: &Alternative, progress: &mut Progress) {
        let Some(span) = alternative.error else { return };
        let mut items = alternative.items.iter().map(|item| &item.expression);
        if progress.depth > 0 {
            self.fail(Diagnostic::new(span, SyntaxMistake::ErrorInGroup), progress);
        } else if let Some(item) = items.find(|it| !matches!(it.kind, ExpressionKind::Span | ExpressionKind::Empty)) {
            self.fail(Diagnostic::new(item.span, SyntaxMistake::ItemInErrorAlternative), progress);
        }
    }

    /// Reads an item or an action, or whatever else is there.
    fn step(&mut self, alternative: &mut Alternative, progress: &mut Progress) {
        let span = self.cursor.span();
        if self.is_at_counts() {
            self.cursor.advance(1);
            self.fail(Diagnostic::new(span, SyntaxMistake::CountedRepetition), progress);
        } else if self.cursor.is(0, "%") && self.cursor.is_word(1, "prec") {
            self.cursor.advance(2 + usize::from(self.cursor.is_name(2) || self.cursor.is_literal(2)));
            self.habit(span, SyntaxMistake::PercentPrec, progress);
            progress.is_broken = true;
        } else if let Some(action) = self.cursor.block() {
            match progress.depth {
                0 => alternative.action = Some(action),
                _ => self.fail(Diagnostic::new(span, SyntaxMistake::ActionInGroup), progress),
            }
        } else if self.cursor.eat("=>") {
            self.habit(span, SyntaxMistake::ArrowAction, progress);
            if !self.cursor.is_group(0, Delimiter::Brace) {
                progress.is_broken = true;
                self.skip_expression(progress);
            }
        } else if let Some(sign) = ["~", ","].into_iter().find(|sign| self.cursor.eat(sign)) {
            self.habit(span, SyntaxMistake::SequenceSign(sign), progress);
            progress.is_broken |= alternative.items.is_empty();
        } else if self.cursor.is(0, "#") && self.cursor.is_group(1, Delimiter::Bracket) {
            self.cursor.advance(2);
            self.fail(Diagnostic::new(span, SyntaxMistake::AttributeAfterItem), progress);
        } else {
            let binding = self.binding(progress);
            let expression = match self.cursor.span() {
                span if self.cursor.eat("@") => Expression { kind: ExpressionKind::Span, span },
                _ => self.expression(progress),
            };
            if binding.is_some() && matches!(expression.kind, ExpressionKind::Test { .. }) {
                self.fail(Diagnostic::new(span, ContextMistake::BoundTest), progress);
            }
            alternative.items.push(Item { binding, expression });
        }
    }

    /// Whether `{2,3}` or the like comes here. No block has a comma outside all brackets, with only numbers beside it.
    fn is_at_counts(&self) -> bool {
        let Some(TokenTree::Group(group)) = self.cursor.peek(0) else { return false };
        let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ',');
        let tokens = || group.stream().into_iter();
        group.delimiter() == Delimiter::Brace
            && tokens().all(|token| is_comma(&token) || matches!(token, TokenTree::Literal(_)))
            && tokens().any(|token| is_comma(&token))
    }

    /// Among alternatives they are just comments.
    fn skip_doc_comments(&mut self) {
        while self.cursor.is_doc_comment() && !self.cursor.starts_item(0) {
            self.cursor.advance(2);
        }
    }

    /// Passes over a Rust expression, in which `/` divides.
    fn skip_expression(&mut self, progress: &Progress) {
        while !self.cursor.is(0, "|") && !self.is_at_last_alternative_end(progress) {
            self.cursor.advance(1);
        }
    }

    fn binding(&mut self, progress: &mut Progress) -> Option<Binding> {
        let span = self.cursor.span();
        let is_mutable = self.cursor.is_word(0, "mut") && self.cursor.is_name(1);
        let colon = usize::from(is_mutable) + 1;
        if !self.cursor.is_name(0) || !self.cursor.is(colon, ":") || self.cursor.is(colon, "::") {
            return None;
        }
        self.cursor.advance(colon - 1);
        let name = self.cursor.name()?;
        self.cursor.advance(1);
        if progress.depth > 0 {
            self.fail(Diagnostic::new(name.span, SyntaxMistake::BindingInGroup(name.text)), progress);
            return None;
        }
        if name.is_reserved() && (name.text != "_" || is_mutable) {
            self.fail(Diagnostic::new(name.span, SyntaxMistake::ReservedName(name.text.clone())), progress);
        }
        Some(Binding { mutability: is_mutable.then_some(span), name })
    }

    /// An operand with its suffix.
    fn expression(&mut self, progress: &mut Progress) -> Expression {
        let operand = self.operand(progress);
        let span = operand.span;
        let kind = match self.suffix() {
            None => return operand,
            Some("?") => ExpressionKind::Optional(Box::new(operand)),
            Some(suffix) => {
                let separator = (suffix.len() == 2).then(|| Box::new(self.operand(progress)));
                ExpressionKind::Repetition { item: Box::new(operand), separator, may_be_empty: suffix.starts_with('*') }
            }
        };
        let second = self.cursor.span();
        if self.suffix().is_none() {
            return Expression { kind, span };
        }
        let is_separated = matches!(kind, ExpressionKind::Repetition { separator: Some(_), .. });
        let mistake = if is_separated { SyntaxMistake::SuffixOnSeparator } else { SyntaxMistake::SecondSuffix };
        self.fail(Diagnostic::new(second, mistake), progress);
        Expression { kind: ExpressionKind::Broken, span }
    }

    fn suffix(&mut self) -> Option<&'static str> {
        // `**` and `++` are no tokens of Rust's, so a `macro_rules!` forgets that their halves were joined.
        Some(match ["*", "+", "?"].into_iter().find(|suffix| self.cursor.eat(suffix))? {
            "*" if self.cursor.eat("*") => "**",
            "+" if self.cursor.eat("+") => "++",
            single => single,
        })
    }

    fn operand(&mut self, progress: &mut Progress) -> Expression {
        let span = self.cursor.span();
        let kind = self.operand_kind(progress).unwrap_or_else(|diagnostic| {
            self.fail(diagnostic, progress);
            ExpressionKind::Broken
        });
        Expression { kind, span }
    }

    /// Moves on even if it fails, unless the alternative ends here.
    fn operand_kind(&mut self, progress: &mut Progress) -> Result<ExpressionKind, Diagnostic> {
        let span = self.cursor.span();
        if self.is_at_alternative_end(progress) || self.cursor.is_group(0, Delimiter::Brace) {
            return Err(self.cursor.expected(Expected::Operand));
        }
        if self.cursor.eat_word("_") {
            return Ok(ExpressionKind::AnyToken);
        }
        if let Some(sign) = ["&", "!"].into_iter().find(|sign| self.cursor.eat(sign)) {
            if self.is_at_alternative_end(progress) {
                return Err(self.cursor.expected(Expected::Operand));
            }
            let operand = self.nested(span, progress, Self::operand)?;
            return Ok(ExpressionKind::Test { is_negated: sign == "!", operand: Box::new(operand) });
        }
        if let Some(name) = self.cursor.name() {
            let arguments =
                if self.cursor.eat("<") { self.nested(span, progress, Self::arguments)?? } else { Vec::new() };
            return Ok(ExpressionKind::Name(name, arguments));
        }
        if let Some(group) = self.cursor.group(Delimiter::Parenthesis) {
            let inner = Cursor::inside(&group);
            if inner.is_at_end() {
                return Ok(ExpressionKind::Empty);
            }
            let outer = std::mem::replace(&mut self.cursor, inner);
            let alternatives = self.nested(span, progress, Self::alternatives);
            self.cursor = outer;
            return alternatives.map(ExpressionKind::Group);
        }
        let diagnostic = match self.cursor.is_literal(0).then(|| self.cursor.text()) {
            Some(Ok(text)) if text.is_raw => return Err(Diagnostic::new(span, SyntaxMistake::PatternInRule)),
            Some(Ok(text)) if text.value.is_empty() => return Err(Diagnostic::new(span, SyntaxMistake::EmptyLiteral)),
            Some(Ok(text)) => return Ok(ExpressionKind::Literal(text)),
            Some(Err(diagnostic)) => diagnostic,
            None if self.cursor.is_group(0, Delimiter::Bracket) => Diagnostic::new(span, SyntaxMistake::Brackets),
            None => self.cursor.expected(Expected::Operand),
        };
        self.cursor.advance(1);
        Err(diagnostic)
    }

    /// The arguments of a template, after the `<`.
    fn arguments(&mut self, progress: &mut Progress) -> Result<Vec<Expression>, Diagnostic> {
        let mut arguments = Vec::new();
        loop {
            // Brackets end a group, but nothing keeps an unclosed `<` from running past the rule's end.
            if self.cursor.is_at_item_end() {
                return Err(self.cursor.expected(Expected::Operand));
            }
            arguments.push(self.expression(progress));
            let has_comma = self.cursor.eat(",");
            if self.cursor.eat(">") {
                return Ok(arguments);
            }
            if !has_comma {
                return Err(self.cursor.expected(Expected::CommaOrAngle));
            }
        }
    }

    fn nested<T>(
        &mut self,
        span: Span,
        progress: &mut Progress,
        read: fn(&mut Self, &mut Progress) -> T,
    ) -> Result<T, Diagnostic> {
        if progress.depth == MAX_NESTING {
            return Err(Diagnostic::new(span, SyntaxMistake::NestedTooDeeply(MAX_NESTING)));
        }
        progress.depth += 1;
        let value = read(self, progress);
        progress.depth -= 1;
        Ok(value)
    }

    /// Reports a mistake that leaves the alternative in doubt.
    fn fail(&mut self, diagnostic: Diagnostic, progress: &mut Progress) {
        match diagnostic.mistake {
            _ if progress.is_broken => {}
            Mistake::Syntax(mistake @ SyntaxMistake::CharacterLiteral(_)) => {
                self.habit(diagnostic.span, mistake, progress)
            }
            _ => self.diagnostics.push(diagnostic),
        }
        progress.is_broken = true;
    }

    fn habit(&mut self, span: Span, mistake: SyntaxMistake, progress: &mut Progress) {
        if !progress.is_broken && !progress.habits.contains(&discriminant(&mistake)) {
            progress.habits.push(discriminant(&mistake));
            self.report(span, mistake);
        }
    }
}
