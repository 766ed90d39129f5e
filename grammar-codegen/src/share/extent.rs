//! Keeps sharing from changing a tree.
//!
//! Threads that call a rule together let it choose its own extent first, and only then is one of them chosen. The plain
//! grammar chooses in the other order. That only shows if the rule's extent is ambiguous, and no level settles it:
//!
//! ```text
//! s = a | b;   a = c "x" "y";   b = c "y";   c = "c" | "c" "x";
//! ```
//!
//! `c x y` is an `a`, which comes first. Called for both, `c` would take the `x`. So such a rule is *loose*, and is not
//! called for several threads, except in a rule where sharing lets a level speak: that comes first.

use super::Planned;
use crate::bit_set::BitSet;
use crate::form::{Role, Symbol, Tokens};
use crate::graph::Graph;
use crate::model::{Grammar, Item, RuleId, TokenId};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// For each rule in whose function several threads call another, and that other, the tokens that they can go on with.
///
/// A kernel counts as a call of the rule itself.
pub type CommonCalls = SortedMap<(RuleId, RuleId), Tokens>;

#[derive(Default)]
pub struct Caution {
    /// For each loose rule, the tokens before which it might end or not.
    loose: SortedMap<RuleId, Tokens>,
    /// The rules in which no loose rule is called for several threads.
    careful: BitSet<RuleId>,
    pub liberty: Liberty,
}

/// What sharing may do beyond the usual. That is only worth it if it leaves no search.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Liberty {
    #[default]
    None,
    /// Even a rule of operators is opened up in its callers.
    OpensOperators,
    /// Threads that do the same are joined whatever their order. That can change a tree.
    IgnoresOrder,
    /// Also, what is opened for one token is opened for all. That leaves no call behind that would count as a caller.
    OpensAll,
}

impl Caution {
    pub fn new(liberty: Liberty) -> Self {
        Self { liberty, ..Self::default() }
    }

    pub fn is_careful(&self, rule: RuleId) -> bool {
        self.careful.contains(rule)
    }

    /// Whether the extent of `callee` could decide among threads that go on with `follow`.
    pub fn is_loose(&self, callee: RuleId, follow: &Tokens) -> bool {
        self.loose.get(&callee).is_some_and(|tokens| tokens.intersects(follow))
    }

    /// Returns whether any of `common_calls`, from which `planned` was made, must not be made.
    pub fn learn(&mut self, grammar: &Grammar, planned: &Planned, common_calls: &CommonCalls) -> bool {
        let (form, mut settled_by_author) = (&planned.form, BitSet::default());
        let mut work = Vec::new();
        for (id, choice) in planned.plans.choices.entries() {
            let (Some(choice), nonterminal) = (choice, &form[id]) else { continue };
            let is_shared = nonterminal.role == Role::Shared;
            let has_operators = nonterminal
                .options
                .iter()
                .any(|it| matches!(it[..], [Symbol::Operator(_), ..] | [Symbol::Test(_), Symbol::Operator(_), ..]));
            let is_between_operators = has_operators && choice.is_settled_by_author;
            for clash in choice.clashes.iter().filter(|clash| !clash.is_ranked && !is_between_operators) {
                work.push((
                    nonterminal.rule,
                    if clash.is_about_extent { Tokens::of(clash.token) } else { form.all_tokens.clone() },
                ));
            }
            if is_shared && !choice.settled_by_order.is_empty() {
                work.push((nonterminal.rule, choice.settled_by_order.clone()));
            }
            if is_shared && choice.is_settled_by_author {
                settled_by_author.insert(nonterminal.rule);
            }
        }
        if work.is_empty() {
            return false;
        }
        let users = users_outside_brackets(grammar);
        let mut has_learnt = false;
        while let Some((rule, tokens)) = work.pop() {
            if self.loose.get_or_insert_with(rule, Tokens::default).insert_all(&tokens) {
                has_learnt = true;
                work.extend(users[rule].iter().map(|&user| (user, tokens.clone())));
            }
        }
        let mut is_too_bold = false;
        for (&(caller, callee), follow) in common_calls.iter() {
            if !settled_by_author.contains(caller) && self.is_loose(callee, follow) {
                has_learnt |= self.careful.insert(caller);
                is_too_bold = true;
            }
        }
        is_too_bold && has_learnt
    }
}

/// An edge from each rule to those whose extent can depend on its own.
fn users_outside_brackets(grammar: &Grammar) -> Graph<RuleId> {
    let brackets = bracket_pairs(grammar);
    let closers = SortedSet::from_iter(brackets.iter().map(|&(_, close)| close));
    let mut users = grammar.rules.fill(Vec::new());
    for production in grammar.productions.iter() {
        let mut depth = 0;
        for &item in &production.items {
            match item {
                Item::Token(token) if brackets.iter().any(|&(open, _)| open == token) => depth += 1,
                Item::Token(token) if closers.contains(&token) => depth -= 1,
                Item::Rule(used) if depth == 0 => users[used].push(production.rule),
                _ => {}
            }
        }
    }
    users
}

/// The pairs of tokens that are balanced in every alternative. The input alone says where such a bracket closes.
fn bracket_pairs(grammar: &Grammar) -> Vec<(TokenId, TokenId)> {
    let mut places = grammar.tokens.fill(Vec::new());
    for (id, production) in grammar.productions.entries() {
        for (index, item) in production.items.iter().enumerate() {
            if let &Item::Token(token) = item {
                places[token].push((id, index));
            }
        }
    }
    let mut by_productions: SortedMap<Vec<_>, Vec<TokenId>> = SortedMap::new();
    for (token, places) in places.entries().filter(|(_, places)| !places.is_empty()) {
        by_productions.get_or_insert_with(places.iter().map(|place| place.0).collect(), Default::default).push(token);
    }
    let mut pairs = Vec::new();
    for mut tokens in by_productions.into_values() {
        sort_by_key(&mut tokens, |&token| places[token][0]);
        if let [open, .., close] = tokens[..] {
            let is_balanced = places[open].iter().zip(&places[close]).all(|(open, close)| open < close);
            pairs.extend(is_balanced.then_some((open, close)));
        }
    }
    pairs
}
