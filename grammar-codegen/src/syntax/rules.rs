//! A rule: its head, and its alternatives up to the `;`.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::ast::{Alternative, Name, Rule, Type};
use super::attributes::{Attribute, RuleAttributes};
use super::items::Progress;
use super::{Parsed, Parser};
use crate::diagnostics::{Diagnostic, Expected, SyntaxMistake, nearest};

impl Parser<'_> {
    /// Fails only if there is no name. Otherwise the rule is defined, so that its uses are not reported too.
    pub(super) fn rule(&mut self, attributes: Vec<Attribute>, visibility: Option<TokenStream>) -> Parsed<Rule> {
        if !self.cursor.is_name(0) {
            return Err(self.cursor.expected(Expected::Item));
        }
        let RuleAttributes { rust: attributes, is_greedy, all_parses, tooling } = self.rule_attributes(attributes);
        let name = self.definition_name()?;
        let (parameters, alternatives) = (Vec::new(), Vec::new());
        let (ty, has_broken_head) = (Type::Broken, false);
        let mut rule = Rule {
            attributes,
            is_greedy,
            all_parses,
            tooling,
            visibility,
            name,
            parameters,
            ty,
            alternatives,
            has_broken_head,
        };
        match self.head(&mut rule) {
            Ok(()) if matches!(rule.ty, Type::Absent) && self.has_braced_alternatives() => {
                let span = self.cursor.span();
                self.report(span, SyntaxMistake::BracedAlternatives);
                rule.alternatives.push(broken_alternative(span));
                self.cursor.advance(1 + usize::from(!self.cursor.is_group(0, Delimiter::Brace)));
                self.cursor.eat(";");
            }
            Ok(()) => {
                rule.alternatives = self.alternatives(&mut Progress::default());
                if !self.cursor.eat(";") {
                    self.report(self.cursor.previous_span(), SyntaxMistake::MissingSemicolon);
                }
                self.check_form(&mut rule);
            }
            Err(diagnostic) => {
                (rule.ty, rule.has_broken_head) = (Type::Broken, true);
                rule.alternatives.push(broken_alternative(diagnostic.span));
                self.diagnostics.push(diagnostic);
                // The next item cannot start before this one's `=`, whatever stands in front of that.
                while !self.cursor.is_at_end() && !self.cursor.is(0, ";") && !self.cursor.eat("=") {
                    self.cursor.advance(1);
                }
                self.cursor.skip_item();
            }
        }
        Ok(rule)
    }

    /// All from the name to the first alternative.
    fn head(&mut self, rule: &mut Rule) -> Parsed<()> {
        if let Some(name) = self.cursor.is_name(0).then(|| self.second_name(&rule.name)).flatten() {
            let Name { text, span } = std::mem::replace(&mut rule.name, name);
            let near = nearest(&text, ["pub", "token", "skip", "state", "left", "right", "nonassoc"]);
            return Err(Diagnostic::new(span, SyntaxMistake::UnknownKeyword(text, near)));
        }
        if !self.cursor.is(0, "<-") && self.cursor.eat("<") {
            while !self.cursor.eat(">") {
                rule.parameters.push(self.definition_name()?);
                if !self.cursor.eat(",") && !self.cursor.is(0, ">") {
                    return Err(self.cursor.expected(Expected::CommaOrAngle));
                }
            }
        }
        let has_colon = self.has_colon_before_type();
        if has_colon {
            self.report(self.cursor.span(), SyntaxMistake::ColonForArrow);
        }
        let has_type = self.cursor.eat(if has_colon { ":" } else { "->" });
        rule.ty = if has_type { Type::Written(self.cursor.ty()?) } else { Type::Absent };
        self.equals_sign()
    }

    /// LALRPOP's `name: Type =`, as opposed to yacc's `name: item`.
    fn has_colon_before_type(&self) -> bool {
        self.cursor.is(0, ":") && !self.cursor.is(0, "::") && {
            let mut ahead = self.cursor.clone();
            ahead.advance(1);
            ahead.ty().is_ok() && ahead.is(0, "=") && !ahead.is(0, "=>")
        }
    }

    /// pest's `{ a ~ b }`, with any modifier before it, as opposed to an action for the empty alternative.
    fn has_braced_alternatives(&self) -> bool {
        let at = usize::from(self.cursor.is_word(0, "_") || ["@", "$", "!"].iter().any(|sign| self.cursor.is(0, sign)));
        let Some(TokenTree::Group(body)) = self.cursor.peek(at) else { return false };
        let is_tilde = |token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == '~');
        let lacks_semicolon = self.cursor.peek(at + 1).is_none() || self.cursor.starts_item(at + 1);
        body.delimiter() == Delimiter::Brace && (lacks_semicolon || body.stream().into_iter().any(is_tilde))
    }

    /// The name that is being defined, where `first` can only be meant as a keyword.
    fn second_name(&mut self, first: &Name) -> Option<Name> {
        (self.cursor.is_rule_head(0) || first.text == "rule").then(|| self.cursor.name()).flatten()
    }

    /// Reads `=`, or reports and reads what other notations have in its place.
    pub(super) fn equals_sign(&mut self) -> Parsed<()> {
        let span = self.cursor.span();
        match ["::=", ":=", ":", "<-", "=>"].into_iter().find(|signs| self.cursor.eat(signs)) {
            Some(signs) => self.report(span, SyntaxMistake::OtherEqualsSign(signs)),
            None if self.cursor.eat("=") => {}
            None => return Err(self.cursor.expected(Expected::EqualsSign)),
        }
        Ok(())
    }

    /// Reports the parts of a rule that do not go together, and leaves it so that they do.
    fn check_form(&mut self, rule: &mut Rule) {
        let name = rule.name.text.clone();
        let first_action = rule.alternatives.iter().find_map(|alternative| alternative.action.as_ref());
        if let (Type::Absent, Some(action)) = (&rule.ty, first_action) {
            self.report(action.span, SyntaxMistake::ActionWithoutType(name.clone()));
            rule.ty = Type::Broken;
        }
        if rule.visibility.is_some() && !rule.parameters.is_empty() {
            self.report(rule.name.span, SyntaxMistake::PublicTemplate(name));
        }
        let gives_trees = rule.visibility.is_some() && !matches!(rule.ty, Type::Written(_));
        if let Some(span) = rule.all_parses.filter(|_| !gives_trees) {
            self.report(span, SyntaxMistake::AllParsesWithoutTrees);
            rule.ty = Type::Broken;
        }
        if let Some(span) = rule.tooling.recover.filter(|_| rule.visibility.is_none() || rule.all_parses.is_some()) {
            self.report(span, SyntaxMistake::MisplacedRecover);
        }
        if let Some(second) = rule.alternatives.iter().filter_map(|alternative| alternative.error).nth(1) {
            self.report(second, SyntaxMistake::SecondErrorAlternative);
        }
    }
}

fn broken_alternative(span: Span) -> Alternative {
    Alternative { precedence: None, error: None, items: Vec::new(), action: None, span, is_broken: true }
}
