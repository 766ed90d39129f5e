//! Describes the choices that need lookahead at run time, in the user's names and with an example.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::fmt;

use super::sets::Sets;
use super::{Clash, Plans};
use crate::form::{Floor, Form, NonterminalId, Role, Site, Symbol};
use crate::ids::IdVec;
use crate::model::{Grammar, Item, ProductionId, RuleId, RuleKind, TokenId};
use crate::sorted::{SortedMap, sort_by_key};

/// An example shows at most this many tokens before the choice.
const EXAMPLE_LENGTH: usize = 30;
/// A conflict lists at most this many of its options.
const LISTED_OPTIONS: usize = 4;

/// A choice that two tokens do not settle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The written rule in which the choice is made.
    pub rule: RuleId,
    /// The tokens of the example before the choice, and the two after it.
    pub before: String,
    pub after: String,
    /// What the parser could do there, each as a phrase such as "end `list`".
    pub options: Vec<String>,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    /// One of the options is to stop.
    OpenEnd,
    /// Precedence prefers a tight operand, and keeps a looser one as a last resort.
    LooseOperand,
    SharedStart,
}

impl Conflict {
    /// What would settle the choice at compile time.
    pub fn remedy(&self) -> &'static str {
        match self.cause {
            Cause::OpenEnd => {
                "declare levels if these are operators, mark the rule that should go on `#[greedy]`, or end it with a token"
            }
            Cause::LooseOperand => "give that operand a rule of its own, without the looser operators",
            Cause::SharedStart => {
                "write the start that the alternatives share as the same items, or tell them apart by a token"
            }
        }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gap = if self.before.is_empty() { "" } else { " " };
        write!(f, "at the dot in `{}{gap}• {}` the parser can {}", self.before, self.after, self.options.join(", or "))
    }
}

/// One conflict for each choice with a clash, in the order of the rules.
pub fn conflicts(grammar: &Grammar, form: &Form, plans: &Plans) -> Vec<Conflict> {
    let clashes = plans.entries().filter_map(|(id, plan)| Some((id, plan.as_ref()?.clash.as_ref()?)));
    let examples = Examples::new(form);
    let mut conflicts: Vec<_> = clashes.map(|(id, clash)| describe(grammar, &examples, id, clash)).collect();
    sort_by_key(&mut conflicts, |conflict| conflict.rule);
    conflicts.dedup();
    conflicts
}

fn describe(grammar: &Grammar, examples: &Examples, id: NonterminalId, clash: &Clash) -> Conflict {
    let (form, sets) = (examples.form, &examples.sets);
    let options = || clash.options.iter().map(|&option| &form[id].options[option][..]);
    let is_loose = |option: &[Symbol]| options().any(|other| has_tighter_operand(other, option));
    let describe_option = |option| {
        let phrase = phrase(grammar, form, id, option);
        if is_loose(option) { phrase + ", with a looser operand" } else { phrase }
    };
    let mut phrases: Vec<_> = options().take(LISTED_OPTIONS).map(describe_option).collect();
    if clash.options.len() > LISTED_OPTIONS {
        phrases.push(format!("take one of {} more", clash.options.len() - LISTED_OPTIONS));
    }
    let is_passed = options().any(|option| !sets.can_read(option, clash.token));
    let (tokens, is_cut) = examples.before(id, is_passed.then_some(clash.token));
    let spell = |&token: &TokenId| grammar.tokens[token].literal.as_deref().unwrap_or(&grammar.tokens[token].name);
    let after = [clash.token, clash.second].into_iter().filter(|&token| token != TokenId::end());
    let stops = |option: &[Symbol]| matches!(option, [] | [Symbol::Bar { .. } | Symbol::Reduce(_), ..]);
    let cause = if options().any(stops) {
        Cause::OpenEnd
    } else if options().take(LISTED_OPTIONS).any(is_loose) {
        Cause::LooseOperand
    } else {
        Cause::SharedStart
    };
    Conflict {
        rule: written_rule(grammar, form[id].rule),
        before: is_cut.then_some("…").into_iter().chain(tokens.iter().map(spell)).collect::<Vec<_>>().join(" "),
        after: after.map(|token| spell(&token)).collect::<Vec<_>>().join(" "),
        options: phrases,
        cause,
    }
}

fn has_tighter_operand(option: &[Symbol], other: &[Symbol]) -> bool {
    matches!((option, other), ([Symbol::Call(a, Floor::At(_)), ..], [Symbol::Call(b, Floor::Open), ..]) if a == b)
}

fn written_rule(grammar: &Grammar, mut rule: RuleId) -> RuleId {
    while let RuleKind::Group { owner } | RuleKind::Repetition { owner } = grammar.rules[rule].kind {
        rule = owner;
    }
    rule
}

/// Names an option of `id` by the first alternative that it builds.
fn phrase<'a>(grammar: &Grammar, form: &'a Form, id: NonterminalId, mut option: &'a [Symbol]) -> String {
    let mut has_read = false;
    loop {
        let Some((index, &symbol)) =
            option.iter().enumerate().find(|(_, it)| matches!(it, Symbol::Reduce(_) | Symbol::Goto(_)))
        else {
            return match option.first().and_then(|symbol| symbol.callee()) {
                Some(callee) if form[callee].role == Role::Empty => {
                    format!("leave `{}` empty", grammar.rules[form[id].rule].name)
                }
                Some(callee) => format!("read `{}`", grammar.rules[form[callee].rule].name),
                None => format!("end `{}`", grammar.rules[form[id].rule].name),
            };
        };
        has_read |= option[..index].iter().any(|symbol| !symbol.is_mark());
        match symbol {
            Symbol::Reduce(reduce) => return alternative(grammar, reduce.production, has_read),
            _ => option = symbol.target().map_or(&[], |next| &form[next].options[0]),
        }
    }
}

fn alternative(grammar: &Grammar, production: ProductionId, has_read: bool) -> String {
    let production = &grammar.productions[production];
    let rule = &grammar.rules[production.rule];
    let name = |&item: &Item| match item {
        Item::Token(token) => grammar.tokens[token].name.as_str(),
        Item::Rule(rule) => grammar.rules[rule].name.as_str(),
    };
    let items = if production.items.is_empty() {
        "()".to_owned()
    } else {
        production.items.iter().map(name).collect::<Vec<_>>().join(" ")
    };
    match (rule.kind, has_read) {
        (RuleKind::Written(_), true) => format!("go on with `{} = {items}`", rule.name),
        (RuleKind::Written(_), false) => format!("end `{} = {items}`", rule.name),
        (RuleKind::Group { .. }, true) => format!("read `{items}` in `{}`", rule.name),
        (RuleKind::Repetition { .. }, true) => format!("go on with `{}`", rule.name),
        (_, false) => format!("end `{}`", rule.name),
    }
}

/// The shortest inputs that lead to each choice.
struct Examples<'a> {
    form: &'a Form,
    sets: Sets,
    /// The length of each nonterminal's shortest sentence, and the option that gives it.
    shortest: IdVec<NonterminalId, (u64, usize)>,
    /// The use through which each nonterminal is reached after the fewest tokens.
    nearest: IdVec<NonterminalId, Option<Site>>,
}

impl<'a> Examples<'a> {
    fn new(form: &'a Form) -> Self {
        let (shortest, nearest) = (form.nonterminals.fill((u64::MAX, 0)), form.nonterminals.fill(None));
        let mut examples = Self { form, sets: Sets::new(form), shortest, nearest };
        examples.find_shortest();
        examples.find_nearest();
        examples
    }

    fn length(&self, symbols: &[Symbol]) -> u64 {
        let length = |symbol: &Symbol| symbol.target().map_or(u64::from(!symbol.is_mark()), |id| self.shortest[id].0);
        symbols.iter().map(length).fold(0, u64::saturating_add)
    }

    fn find_shortest(&mut self) {
        let options = |(id, nonterminal): (_, &crate::form::Nonterminal)| {
            (0..nonterminal.options.len()).map(move |option| (id, option))
        };
        let mut work: VecDeque<_> = self.form.live().flat_map(options).collect();
        while let Some((id, option)) = work.pop_front() {
            let length = self.length(&self.form[id].options[option]);
            if length < self.shortest[id].0 {
                self.shortest[id] = (length, option);
                work.extend(self.sets.uses[id].iter().map(|site| (site.owner, site.option)));
            }
        }
    }

    fn find_nearest(&mut self) {
        let mut is_done = self.form.nonterminals.fill(false);
        let mut work: BinaryHeap<_> = self.form.starts.iter().map(|&start| Reverse((0, start, None))).collect();
        while let Some(Reverse((distance, owner, site))) = work.pop() {
            if std::mem::replace(&mut is_done[owner], true) {
                continue;
            }
            self.nearest[owner] = site;
            for (option, symbols) in self.form[owner].options.iter().enumerate() {
                for (index, symbol) in symbols.iter().enumerate() {
                    let distance = self.length(&symbols[..index]).saturating_add(distance);
                    work.extend(
                        symbol.target().map(|target| Reverse((distance, target, Some(Site { owner, option, index })))),
                    );
                }
            }
        }
    }

    /// The uses that lead from a place where `token` can come next down to `id`, innermost first.
    fn followed_by(&self, id: NonterminalId, token: TokenId) -> Vec<Site> {
        let (mut below, mut work) = (SortedMap::new(), BinaryHeap::from([Reverse((0, id, None))]));
        while let Some(Reverse((distance, inner, way_down))) = work.pop() {
            if below.contains_key(&inner) {
                continue;
            }
            below.insert(inner, way_down);
            for &site in &self.sets.uses[inner] {
                let rest = &site.onward(self.form)[1..];
                let before_itself = rest.split(|symbol| symbol.target() == Some(id)).next().unwrap_or(rest);
                if self.sets.can_read(before_itself, token) {
                    let step = |site: &Site| below[&site.onward(self.form)[0].target()?];
                    let mut path: Vec<_> = std::iter::successors(Some(site), step).collect();
                    path.reverse();
                    return path;
                }
                if self.sets.is_nullable(rest) {
                    let before = self.length(&self.form[site.owner].options[site.option][..site.index]);
                    work.push(Reverse((before.saturating_add(distance), site.owner, Some(site))));
                }
            }
        }
        Vec::new()
    }

    /// The last tokens of an input that leads to `id`, where `follower` can come after it, and whether there are more.
    fn before(&self, id: NonterminalId, follower: Option<TokenId>) -> (Vec<TokenId>, bool) {
        let path = follower.map_or_else(Vec::new, |token| self.followed_by(id, token));
        let outermost = path.last().map_or(id, |site| site.owner);
        let mut tokens = Vec::new();
        for site in
            path.into_iter().chain(std::iter::successors(self.nearest[outermost], |site| self.nearest[site.owner]))
        {
            let mut work = self.form[site.owner].options[site.option][..site.index].to_vec();
            while let Some(symbol) = work.pop() {
                match (symbol, symbol.target()) {
                    (Symbol::Token(_), _) if tokens.len() == EXAMPLE_LENGTH => {
                        tokens.reverse();
                        return (tokens, true);
                    }
                    (Symbol::Token(token), _) => tokens.push(token),
                    (_, Some(inner)) if (1..u64::MAX).contains(&self.shortest[inner].0) => {
                        work.extend(&self.form[inner].options[self.shortest[inner].1]);
                    }
                    _ => {}
                }
            }
        }
        tokens.reverse();
        (tokens, false)
    }
}
