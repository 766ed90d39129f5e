//! The rules that stand for groups, options and repetitions.
//!
//! Alternatives that start with the same items must get the same helpers, or they could not be factored. Any more
//! sharing would merge what can follow the helpers, and so take more lookahead. So a helper is shared inside a rule
//! where the same items come before it, and between rules only at their very start.

use super::actions::{Body, Input};
use super::expand::{Expander, Job};
use super::terms::{Sequence, ShapeId, Term, TermKind};
use super::types::TypeId;
use crate::diagnostics::{ContextMistake, Counted};
use crate::model::{Argument, Build, Item, NodeStyle, ProductionId, Rule, RuleId, RuleKind, TokenId};
use crate::sorted::SortedMap;

const MAX_HELPERS: usize = 50_000;

/// A rule whose productions are being made.
#[derive(Clone, Copy)]
pub struct Host {
    pub rule: RuleId,
    /// The written rule that it is a part of.
    pub owner: RuleId,
    /// Whether it starts where that one does.
    pub is_leading: bool,
}

pub struct Helper {
    host: Host,
    term: Term,
    is_read: bool,
}

/// What helpers must agree in to be shared between rules.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct HelperKey {
    shape: ShapeId,
    is_greedy: bool,
    is_read: bool,
}

/// A term, and all the others of a rule that have its shape and the same items before them.
struct Slot<'a> {
    term: &'a Term,
    is_first: bool,
    is_read: bool,
}

impl Expander<'_> {
    /// The item for each element of each sequence. `is_read` tells which sequences read their operands.
    pub fn place(
        &mut self,
        sequences: &[Sequence],
        is_read: impl Fn(usize) -> bool,
        host: Host,
    ) -> Vec<Vec<Option<Item>>> {
        let (mut slots, mut slot_after, mut rows) = (Vec::new(), SortedMap::new(), Vec::new());
        for (index, sequence) in sequences.iter().enumerate() {
            let (mut row, mut previous) = (Vec::new(), None);
            for element in &sequence.elements {
                let term = &element.term;
                let slot = *slot_after.get_or_insert_with((previous, term.shape), || {
                    slots.push(Slot { term, is_first: previous.is_none(), is_read: false });
                    slots.len() - 1
                });
                slots[slot].is_read |= element.is_operand && is_read(index);
                previous = if term.reads_nothing() { previous } else { Some(slot) };
                row.push(slot);
            }
            rows.push(row);
        }
        let item = |slot: &Slot| self.item(slot.term, slot.is_read, host.owner, host.is_leading && slot.is_first);
        let items = Vec::from_iter(slots.iter().map(item));
        rows.iter().map(|row| row.iter().map(|&slot| items[slot]).collect()).collect()
    }

    fn item(&mut self, term: &Term, is_read: bool, owner: RuleId, is_leading: bool) -> Option<Item> {
        let unknown = Some(Item::Token(TokenId::end()));
        let kind = match *term.kind {
            TermKind::Empty | TermKind::Test { .. } => return None,
            TermKind::Skip(_) => {
                self.report_misuse(term.span, ContextMistake::SkipAsItem(self.shapes.name(term).to_owned()));
                return unknown;
            }
            TermKind::AnyToken if self.names.tokens.len() == 1 => {
                self.report_misuse(term.span, ContextMistake::NoTokens);
                return unknown;
            }
            TermKind::Broken => return unknown,
            TermKind::Item(item, _) => {
                if let (Item::Rule(rule), true) = (item, is_read) {
                    self.read_rules.insert(rule);
                }
                return Some(item);
            }
            TermKind::Group(_) | TermKind::Optional(_) | TermKind::AnyToken => RuleKind::Group { owner },
            TermKind::Repetition { separator: Some(_), may_be_empty: true, .. } => RuleKind::Group { owner },
            TermKind::Repetition { .. } => RuleKind::Repetition { owner },
        };
        let is_greedy = self.rules[owner].is_greedy;
        let key = HelperKey { shape: term.shape, is_greedy, is_read };
        if is_leading && let Some(&rule) = self.leading_helpers.get(&key) {
            return Some(Item::Rule(rule));
        }
        self.helper_count += 1;
        if !self.is_within(self.helper_count, MAX_HELPERS, Counted::Helpers, term.span) {
            return unknown;
        }
        let name = self.shapes.name(term).to_owned();
        let ty = if is_read { self.shapes.ty(term, &mut self.types) } else { TypeId::unit() };
        let (span, node) = (term.span, NodeStyle::Absent);
        let rule = self.add_rule(Rule { name, kind, span, productions: Vec::new(), is_greedy, node, label: None }, ty);
        self.leading_helpers.extend(is_leading.then_some((key, rule)));
        self.schedule(Job::Helper(Helper { host: Host { rule, owner, is_leading }, term: term.clone(), is_read }));
        Some(Item::Rule(rule))
    }

    pub fn expand_helper(&mut self, helper: &Helper) {
        let Helper { host, is_read, .. } = *helper;
        match &*helper.term.kind {
            TermKind::Group(sequences) => {
                for (sequence, items) in sequences.iter().zip(self.place(sequences, |_| is_read, host)) {
                    let build = if is_read { self.default_value(host, sequence, &items) } else { Build::Unit };
                    self.add_sequence(host.rule, sequence, &items, build);
                }
            }
            TermKind::Optional(term) => {
                let item = self.item(term, is_read, host.owner, host.is_leading);
                self.add_step(helper, &[(item, Some(term))], Body::Some);
                self.add_step(helper, &[], Body::None);
            }
            TermKind::Repetition { item, separator: Some(separator), may_be_empty: true } => {
                let (item, separator) = (item.clone(), Some(separator.clone()));
                let term =
                    self.shapes.term(TermKind::Repetition { item, separator, may_be_empty: false }, helper.term.span);
                let item = self.item(&term, is_read, host.owner, host.is_leading);
                self.add_step(helper, &[(item, Some(&term))], Body::Operands);
                self.add_step(helper, &[], Body::List);
            }
            TermKind::Repetition { item: term, separator, may_be_empty } => {
                let so_far = (Some(Item::Rule(host.rule)), Some(&helper.term));
                let next = (self.item(term, is_read, host.owner, host.is_leading), Some(term));
                let between = separator.as_ref().and_then(|separator| self.item(separator, false, host.owner, false));
                let append = self.add_step(helper, &[so_far, (between, None), next], Body::Append);
                if let Some(separator) = separator {
                    self.place_test(append, separator, 1);
                }
                self.add_step(helper, Option::as_slice(&(!may_be_empty).then_some(next)), Body::List);
            }
            TermKind::AnyToken => {
                for token in self.names.tokens.ids().skip(1) {
                    let build = if is_read { Build::Forward(Argument::Text) } else { Build::Unit };
                    self.add_production(host.rule, vec![Item::Token(token)], helper.term.span, build);
                }
            }
            TermKind::Empty | TermKind::Broken | TermKind::Item(..) | TermKind::Skip(_) | TermKind::Test { .. } => {}
        }
    }

    /// Adds a production of `parts`. Those that come with their term are the operands of `body`.
    fn add_step(&mut self, helper: &Helper, parts: &[(Option<Item>, Option<&Term>)], body: Body) -> ProductionId {
        let items = Vec::from_iter(parts.iter().map(|&(item, _)| item));
        let build = if helper.is_read {
            let operands = parts.iter().enumerate().filter_map(|(index, &(_, term))| Some((index, term?)));
            let inputs: Vec<Input> = operands.map(|(index, term)| self.input(term, &items, index)).collect();
            self.build(helper.host, inputs, body, helper.term.span)
        } else {
            Build::Unit
        };
        self.add_production(helper.host.rule, items.into_iter().flatten().collect(), helper.term.span, build)
    }
}
