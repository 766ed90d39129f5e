//! Makes the productions of each written rule, and of each instance of a template as it is first named.

use std::collections::VecDeque;

use proc_macro2::{Ident, Span};

use super::actions::Action;
use super::helpers::{Helper, HelperKey, Host};
use super::names::{Names, Symbol};
use super::terms::{Element, Sequence, ShapeId, Shapes, Term, TermKind, shorten};
use super::types::{TypeId, Types};
use crate::bit_set::BitSet;
use crate::diagnostics::{Counted, Diagnostic, RuleMistake};
use crate::ids::{Id, IdVec};
use crate::model::{
    Argument, Build, Entry, EntryKind, Item, NodeStyle, Production, ProductionId, Rule, RuleId, RuleKind, RuleNameId,
    SkipId, TokenId,
};
use crate::sorted::{SortedMap, SortedSet};
use crate::syntax::ast::{self, Definition, ExpressionKind, Module};

const MAX_INSTANCES: usize = 10_000;
/// Above what the notation itself can reach, so that only arguments that wrap other arguments pass it.
const MAX_TERM_DEPTH: usize = 4 * crate::syntax::MAX_NESTING;

/// A rule that has its id, and has yet to get its productions.
pub enum Job {
    Written(Instance),
    Helper(Helper),
}

/// A written rule, with its arguments if it is a template.
pub struct Instance {
    rule: RuleId,
    definition: RuleNameId,
    arguments: Vec<Term>,
}

pub struct Expander<'a> {
    pub module: &'a Module,
    pub names: &'a Names,
    endless: BitSet<RuleNameId>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    has_passed_limit: bool,
    /// The misuses of tests and skips that have been reported, as they were worded.
    pub misuses: SortedSet<String>,

    /// The distinct sets of skips that tests name, each with the first such test.
    pub skip_tests: Vec<(BitSet<SkipId>, Span)>,
    pub shapes: Shapes,
    instances: SortedMap<(RuleNameId, Vec<ShapeId>), RuleId>,
    instance_count: usize,
    pub leading_helpers: SortedMap<HelperKey, RuleId>,
    pub helper_count: usize,
    work: VecDeque<Job>,
    /// The rules whose value some action reads.
    pub read_rules: BitSet<RuleId>,

    pub rules: IdVec<RuleId, Rule>,
    pub productions: IdVec<ProductionId, Production>,
    pub types: Types,
    pub rule_types: IdVec<RuleId, TypeId>,
    pub token_types: IdVec<TokenId, TypeId>,
    pub actions: Vec<Action>,
}

impl<'a> Expander<'a> {
    pub fn new(
        module: &'a Module,
        names: &'a Names,
        endless: BitSet<RuleNameId>,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let mut types = Types::new();
        let token_type = |declaration: &Option<usize>| match declaration.map(|at| &module.terminals[at].definition) {
            Some(Definition::Supplied { payload: Some(payload), .. }) => types.written(&payload.ty, &mut |_, _| None),
            Some(Definition::Broken) => TypeId::unknown(),
            _ => TypeId::text(),
        };
        Self {
            module,
            names,
            endless,
            diagnostics,
            has_passed_limit: false,
            misuses: SortedSet::new(),
            skip_tests: Vec::new(),
            shapes: Shapes::default(),
            instances: SortedMap::new(),
            instance_count: 0,
            leading_helpers: SortedMap::new(),
            helper_count: 0,
            work: VecDeque::new(),
            read_rules: BitSet::default(),
            rules: IdVec::default(),
            productions: IdVec::default(),
            token_types: names.declarations.iter().map(token_type).collect(),
            types,
            rule_types: IdVec::default(),
            actions: Vec::new(),
        }
    }

    /// Returns the entries.
    pub fn expand_all(&mut self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (index, written) in self.module.rules.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty()) {
            let rule = self.instance(RuleNameId::new(index), Vec::new());
            if written.visibility.is_some() && !self.names.duplicates.contains(RuleNameId::new(index)) {
                entries.push(Entry { rule, kind: entry_kind(written), recovers: written.tooling.recover.is_some() });
            }
        }
        while let Some(job) = self.work.pop_front() {
            match job {
                Job::Written(instance) => self.expand_written(&instance),
                Job::Helper(helper) => self.expand_helper(&helper),
            }
        }
        self.settle_untyped_rules();
        self.excuse_split_rules();
        entries
    }

    fn instance(&mut self, definition: RuleNameId, arguments: Vec<Term>) -> RuleId {
        let key = (definition, Vec::from_iter(arguments.iter().map(|argument| argument.shape)));
        if let Some(&rule) = self.instances.get(&key) {
            return rule;
        }
        let written = &self.module.rules[definition.index()];
        let mut name = written.name.text.clone();
        if !arguments.is_empty() {
            let arguments = Vec::from_iter(arguments.iter().map(|argument| self.shapes.name(argument)));
            name = shorten(format!("{name}<{}>", arguments.join(", ")));
            self.instance_count += 1;
        }
        let is_greedy = written.is_greedy || self.module.attributes.is_greedy;
        let (kind, span) = (RuleKind::Written(definition), written.name.span);
        let ty = self.declared_type(written, &arguments);
        let (node, label) = (node_style(written, self.module), written.tooling.description.clone());
        let rule = self.add_rule(Rule { name, kind, span, productions: Vec::new(), is_greedy, node, label }, ty);
        self.instances.insert(key, rule);
        self.schedule(Job::Written(Instance { rule, definition, arguments }));
        rule
    }

    fn declared_type(&mut self, written: &ast::Rule, arguments: &[Term]) -> TypeId {
        let mut parameter = |types: &mut Types, word: &Ident| {
            let index = written.parameters.iter().position(|parameter| parameter.is(word))?;
            Some(self.shapes.ty(&arguments[index], types))
        };
        match &written.ty {
            ast::Type::Written(ty) => self.types.written(ty, &mut parameter),
            ast::Type::Absent => TypeId::text(),
            ast::Type::Broken => TypeId::unknown(),
        }
    }

    fn expand_written(&mut self, instance: &Instance) {
        let written = &self.module.rules[instance.definition.index()];
        let rule = instance.rule;
        let has_value = !matches!(written.ty, ast::Type::Absent) && self.rule_types[rule] != TypeId::unit();
        let sequences = Vec::from_iter(written.alternatives.iter().map(|it| self.sequence(it, instance)));
        let is_read = |index: usize| has_value || written.alternatives[index].action.is_some();
        let host = Host { rule, owner: rule, is_leading: true };
        let placed = self.place(&sequences, is_read, host);
        for ((alternative, sequence), items) in written.alternatives.iter().zip(&sequences).zip(placed) {
            let build = match &alternative.action {
                Some(block) => self.user_action(host, alternative, block, sequence, &items),
                None if has_value => self.default_value(host, sequence, &items),
                None => Build::Unit,
            };
            let production = self.add_sequence(rule, sequence, &items, build);
            self.productions[production].is_error = alternative.error.is_some();
            if !alternative.is_broken {
                self.productions[production].bindings = bindings(alternative, &items);
            }
        }
    }

    /// It has an element for each item.
    fn sequence(&mut self, alternative: &ast::Alternative, instance: &Instance) -> Sequence {
        let element = |item: &ast::Item| {
            let is_operand = match (&item.expression.kind, &item.binding) {
                (ExpressionKind::Span | ExpressionKind::Test { .. }, _) => false,
                (_, binding) if alternative.action.is_some() => binding.as_ref().is_some_and(|it| it.name.text != "_"),
                (ExpressionKind::Empty, _) | (ExpressionKind::Literal(_), None) => false,
                _ => true,
            };
            Element { term: self.term(&item.expression, instance), is_operand }
        };
        Sequence {
            elements: alternative.items.iter().map(element).collect(),
            level: alternative.precedence.as_ref().and_then(|label| self.names.level(label)),
            span: alternative.span,
            is_broken: alternative.is_broken,
        }
    }

    fn term(&mut self, expression: &ast::Expression, instance: &Instance) -> Term {
        let span = expression.span;
        let kind = match &expression.kind {
            ExpressionKind::Literal(text) => match self.names.literal(text) {
                Some(token) => return self.token_term(token, span),
                None => TermKind::Broken,
            },
            ExpressionKind::Name(name, arguments) => match self.named_term(name, arguments, instance) {
                Some(term) => return term,
                None => TermKind::Broken,
            },
            ExpressionKind::Empty | ExpressionKind::Span => TermKind::Empty,
            ExpressionKind::Broken => TermKind::Broken,
            ExpressionKind::AnyToken => TermKind::AnyToken,
            ExpressionKind::Test { is_negated, operand } => {
                TermKind::Test { is_negated: *is_negated, operand: self.term(operand, instance) }
            }
            ExpressionKind::Group(alternatives) => {
                TermKind::Group(alternatives.iter().map(|alternative| self.sequence(alternative, instance)).collect())
            }
            ExpressionKind::Optional(item) => TermKind::Optional(self.term(item, instance)),
            ExpressionKind::Repetition { item, separator, may_be_empty } => TermKind::Repetition {
                item: self.term(item, instance),
                separator: separator.as_ref().map(|separator| self.term(separator, instance)),
                may_be_empty: *may_be_empty,
            },
        };
        let kind = if self.is_misused(&kind) { TermKind::Broken } else { kind };
        let term = self.shapes.term(kind, span);
        if self.is_within(self.shapes.depth(&term), MAX_TERM_DEPTH, Counted::ArgumentNesting, span) {
            term
        } else {
            self.shapes.term(TermKind::Broken, span)
        }
    }

    /// Gives `None` for a mistake that has been reported.
    fn named_term(&mut self, name: &ast::Name, arguments: &[ast::Expression], instance: &Instance) -> Option<Term> {
        let span = name.span;
        if let Some(index) = self.module.rules[instance.definition.index()].parameter(name) {
            return arguments.is_empty().then(|| Term { span, ..instance.arguments[index].clone() });
        }
        let definition = match self.names.symbol(name)? {
            Symbol::Token(token) => return arguments.is_empty().then(|| self.token_term(token, span)),
            Symbol::Skip(skip) => return arguments.is_empty().then(|| self.shapes.skip(skip, &name.text, span)),
            Symbol::Rule(definition) => definition,
        };
        if self.module.rules[definition.index()].parameters.len() != arguments.len()
            || self.endless.contains(definition)
        {
            return None;
        }
        let arguments = Vec::from_iter(arguments.iter().map(|argument| self.term(argument, instance)));
        if self.has_passed_limit && !arguments.is_empty() {
            return None;
        }
        let rule = self.instance(definition, arguments);
        self.is_within(self.instance_count, MAX_INSTANCES, Counted::Instances, span);
        Some(self.shapes.item(Item::Rule(rule), self.rule_types[rule], &self.rules[rule].name, span))
    }

    fn token_term(&mut self, token: TokenId, span: Span) -> Term {
        self.shapes.item(Item::Token(token), self.token_types[token], &self.names.tokens[token].name, span)
    }

    /// A rule with no type gives its text, but only if that is ever read.
    fn settle_untyped_rules(&mut self) {
        for (id, rule) in self.rules.entries() {
            let RuleKind::Written(definition) = rule.kind else { continue };
            match self.module.rules[definition.index()].ty {
                ast::Type::Absent if self.read_rules.contains(id) => {
                    rule.productions.iter().for_each(|&it| self.productions[it].build = Build::Forward(Argument::Text));
                }
                ast::Type::Absent => self.rule_types[id] = TypeId::unit(),
                ast::Type::Written(_) | ast::Type::Broken => {}
            }
        }
    }

    /// A rule that is defined twice may well have its base case in the second definition.
    fn excuse_split_rules(&mut self) {
        for duplicate in self.names.duplicates.iter() {
            let name = &self.module.rules[duplicate.index()].name;
            if let Some(Symbol::Rule(first)) = self.names.symbol(name)
                && let Some(&rule) = self.instances.get(&(first, Vec::new()))
            {
                self.add_production(rule, vec![Item::Token(TokenId::end())], name.span, Build::Unit);
            }
        }
    }

    /// Reports the first count that is over its limit.
    pub fn is_within(&mut self, count: usize, limit: usize, counted: Counted, span: Span) -> bool {
        if count > limit && !std::mem::replace(&mut self.has_passed_limit, true) {
            self.diagnostics.push(Diagnostic::new(span, RuleMistake::TooMany(counted, limit)));
        }
        count <= limit
    }

    pub fn schedule(&mut self, job: Job) {
        self.work.push_back(job);
    }

    pub fn add_rule(&mut self, rule: Rule, ty: TypeId) -> RuleId {
        self.rule_types.push(ty);
        self.rules.push(rule)
    }

    /// `items` has the item, if any, for each element of `sequence`.
    pub fn add_sequence(
        &mut self,
        rule: RuleId,
        sequence: &Sequence,
        items: &[Option<Item>],
        build: Build,
    ) -> ProductionId {
        let items = if sequence.is_broken { &[Some(Item::Token(TokenId::end()))] } else { items };
        let production = self.add_production(rule, items.iter().flatten().copied().collect(), sequence.span, build);
        self.productions[production].level = sequence.level;
        if !sequence.is_broken {
            for (index, element) in sequence.elements.iter().enumerate() {
                self.place_test(production, &element.term, items[..index].iter().flatten().count());
            }
        }
        production
    }

    pub fn add_production(&mut self, rule: RuleId, items: Vec<Item>, span: Span, build: Build) -> ProductionId {
        let production = self.productions.push(Production {
            rule,
            items,
            tests: Vec::new(),
            level: None,
            span,
            build,
            bindings: Vec::new(),
            is_error: false,
        });
        self.rules[rule].productions.push(production);
        production
    }
}

fn node_style(rule: &ast::Rule, module: &Module) -> NodeStyle {
    // An entry keeps its root, and recovery must find the text that an `#[error]` alternative is to cover.
    let needs_bounds = rule.visibility.is_some() || rule.alternatives.iter().any(|it| it.error.is_some());
    if rule.tooling.is_inline {
        if needs_bounds { NodeStyle::Hidden } else { NodeStyle::Absent }
    } else if rule.tooling.collapses || module.attributes.collapses {
        NodeStyle::Collapsible
    } else {
        NodeStyle::Kept
    }
}

/// The names of those of an alternative's items that became `items` of its production.
fn bindings(alternative: &ast::Alternative, items: &[Option<Item>]) -> Vec<Option<String>> {
    let kept = alternative.items.iter().zip(items).filter(|(_, item)| item.is_some());
    let name = |binding: &ast::Binding| Some(binding.name.text.clone()).filter(|name| name != "_");
    kept.map(|(item, _)| item.binding.as_ref().and_then(name)).collect()
}

fn entry_kind(rule: &ast::Rule) -> EntryKind {
    match rule.ty {
        ast::Type::Absent if rule.all_parses.is_some() => EntryKind::Forest,
        ast::Type::Absent => EntryKind::Tree,
        ast::Type::Written(_) | ast::Type::Broken => EntryKind::Value,
    }
}
