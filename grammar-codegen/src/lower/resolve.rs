//! Looks up each name where it is written, so that a mistake in a template is reported once, however many instances
//! it has.

use proc_macro2::Span;

use super::names::{Names, Symbol};
use crate::diagnostics::{Diagnostic, RuleMistake, nearest};
use crate::ids::{Id, IdVec};
use crate::model::RuleNameId;
use crate::sorted::SortedSet;
use crate::syntax::ast::{self, Alternative, ExpressionKind, Label, Module, Name, Rule};

/// A search for a near name reads all the names, so only this many unknown ones get one.
const MAX_SUGGESTIONS: usize = 20;

/// A place where a rule or a token is used.
pub struct Mention {
    pub symbol: Symbol,
    pub span: Span,
}

/// Also declares the literals that the rules hold.
pub fn resolve(
    module: &Module,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> IdVec<RuleNameId, Vec<Mention>> {
    let mut resolver = Resolver { module, names, diagnostics, unknown: SortedSet::new() };
    let mut mentions: IdVec<_, _> = module.rules.iter().map(|rule| resolver.rule(rule)).collect();
    for (rule, mentions) in module.rules.iter().zip(mentions.iter_mut()) {
        mention_all_tokens(rule, names, mentions);
    }
    mentions
}

/// A token that only `_` reads is in use all the same.
fn mention_all_tokens(rule: &Rule, names: &Names, mentions: &mut Vec<Mention>) {
    let (mut wildcards, mut tested) = (0, 0);
    ast::walk(&rule.alternatives, &mut |expression| match &expression.kind {
        ExpressionKind::AnyToken => wildcards += 1,
        ExpressionKind::Test { operand, .. } if matches!(operand.kind, ExpressionKind::AnyToken) => tested += 1,
        _ => {}
    });
    if wildcards > tested {
        let span = Span::call_site();
        mentions.extend(names.tokens.ids().skip(1).map(|token| Mention { symbol: Symbol::Token(token), span }));
    }
}

struct Resolver<'a> {
    module: &'a Module,
    names: &'a mut Names,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// A rule that is missing is one mistake, however often it is used.
    unknown: SortedSet<&'a str>,
}

impl<'a> Resolver<'a> {
    fn rule(&mut self, rule: &'a Rule) -> Vec<Mention> {
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if rule.parameter(parameter) != Some(index) {
                self.report(parameter, RuleMistake::DefinedTwice(parameter.text.clone()));
            }
        }
        let mut mentions = Vec::new();
        ast::walk(&rule.alternatives, &mut |expression| {
            let symbol = match &expression.kind {
                ExpressionKind::Literal(text) => Some(Symbol::Token(self.names.use_literal(text, self.diagnostics))),
                ExpressionKind::Name(name, arguments) => self.name(rule, name, arguments.len()),
                _ => None,
            };
            mentions.extend(symbol.map(|symbol| Mention { symbol, span: expression.span }));
        });
        mentions
    }

    fn name(&mut self, rule: &Rule, name: &'a Name, arguments: usize) -> Option<Symbol> {
        let (symbol, parameters) = match self.names.symbol(name) {
            _ if rule.parameter(name).is_some() => (None, 0),
            Some(Symbol::Rule(id)) if self.module.rules[id.index()].has_broken_head => return Some(Symbol::Rule(id)),
            Some(Symbol::Rule(id)) => (Some(Symbol::Rule(id)), self.module.rules[id.index()].parameters.len()),
            Some(token) => (Some(token), 0),
            None => {
                self.report_unknown(rule, name);
                return None;
            }
        };
        if parameters != arguments {
            self.report(name, RuleMistake::ArgumentCount { name: name.text.clone(), parameters, arguments });
        }
        symbol
    }

    fn report_unknown(&mut self, rule: &Rule, name: &'a Name) {
        if !self.unknown.insert(&name.text) {
            return;
        }
        let tokens = self.module.terminals.iter().filter_map(|terminal| terminal.label.as_ref()?.name());
        let skips = self.module.terminals.iter().filter_map(|terminal| terminal.skip_name.as_ref());
        let rules = self.module.rules.iter().map(|rule| &rule.name);
        let known = rule.parameters.iter().chain(rules).chain(tokens).chain(skips);
        let candidates = known.map(|name| &*name.text).take_while(|_| self.unknown.len() <= MAX_SUGGESTIONS);
        let near = nearest(&name.text, candidates);
        self.report(name, RuleMistake::UnknownName(name.text.clone(), near));
    }

    fn report(&mut self, name: &Name, mistake: RuleMistake) {
        self.diagnostics.push(Diagnostic::new(name.span, mistake));
    }
}

/// Reports each `#[prec]` that names no level.
pub fn check_precedence_labels(module: &Module, names: &Names, diagnostics: &mut Vec<Diagnostic>) {
    let mut unknown = SortedSet::new();
    let mut check = |alternatives: &[Alternative]| {
        for label in alternatives.iter().filter_map(|alternative| alternative.precedence.as_ref()) {
            if names.level(label).is_none() && unknown.insert(label.to_string()) {
                let known = module.levels.iter().flat_map(|level| &level.labels).filter_map(Label::name);
                let candidates = known.map(|name| &*name.text).take_while(|_| unknown.len() <= MAX_SUGGESTIONS);
                let mistake = RuleMistake::UnknownLevel(label.to_string(), nearest(&label.to_string(), candidates));
                diagnostics.push(Diagnostic::new(label.span(), mistake));
            }
        }
    };
    for rule in &module.rules {
        check(&rule.alternatives);
        ast::walk(&rule.alternatives, &mut |expression| {
            if let ExpressionKind::Group(alternatives) = &expression.kind {
                check(alternatives);
            }
        });
    }
}
