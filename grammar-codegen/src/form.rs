//! The grammar that the rewrites work on: productions in which actions are symbols.
//!
//! An option runs against a stack of values. A token or a call pushes one, and a reduce mark replaces the items of a
//! written alternative with the value that it builds. Rewrites only move marks along with their symbols, so the
//! values, the trees and the order of the actions stay those of the grammar as written.

use crate::bit_set::BitSet;
use crate::graph::{self, Graph};
use crate::ids::{Id, IdVec, define_id};
use crate::model::{Grammar, Item, ProductionId, RuleId, TokenId};
use crate::sorted::SortedMap;

define_id! {
    /// A nonterminal of a [`Form`]. The first ones are the rules, in their order.
    NonterminalId
}

/// A grammar at some step of the rewrite.
#[derive(Clone)]
pub struct Form {
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// For each entry, `start → rule ⟨end of input⟩`.
    pub starts: Vec<NonterminalId>,
}

/// A choice among sequences of symbols.
#[derive(Clone)]
pub struct Nonterminal {
    /// The rule that it is named after, and whose value it leaves on the stack.
    pub rule: RuleId,
    pub role: Role,
    pub options: Vec<Vec<Symbol>>,
}

/// Where a nonterminal comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Start,
    Rule,
    /// The rule's derivations that are not empty.
    NonEmpty,
    /// The rule's empty derivations.
    Empty,
    /// The rule with a restriction or a greediness that only some of its uses have.
    Copy,
    /// The rule with only its operators from this height up.
    Layer(u16),
    /// Those of the rule's alternatives that are not left-recursive.
    Bases,
    /// What follows `corner` in the rule's alternatives. It takes the corner's value.
    After {
        corner: NonterminalId,
    },
    /// A `corner` has been read on the way to what `owner` derives. It takes the corner's value.
    Tail {
        owner: NonterminalId,
        corner: NonterminalId,
    },
    /// What is left of some options after their common start. Exactly one [`Symbol::Goto`] leads here.
    Rest,
}

/// One step of an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(TokenId),
    Call(NonterminalId, Floor),
    /// Goes on with a tail or a rest, and never comes back. It ends its option.
    Goto(NonterminalId),
    /// An empty item from in front of hidden left recursion. It stands before the top `depth` values of the stack.
    Skipped {
        empty: NonterminalId,
        depth: u32,
    },
    /// Admits an operator unless a [`Symbol::Bar`] forbids it or, with `heeds_floor`, the caller's floor does.
    Guard {
        rank: Rank,
        heeds_floor: bool,
    },
    /// A right operand has ended, so operators from `rank` up had their turn, and are barred until the next token.
    /// That only spares lookahead some work, unless the operator `is_nonassoc`.
    Bar {
        rank: Rank,
        is_nonassoc: bool,
    },
    Reduce(Reduce),
}

/// Builds a written alternative from the values on top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reduce {
    pub production: ProductionId,
    /// How many values it takes.
    pub arity: u32,
    /// How many of them, on top, are [`Symbol::Skipped`] ones, which are the alternative's first items.
    pub skipped: u32,
    pub is_greedy: bool,
}

/// The loosest operators that a called rule may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Floor {
    Open,
    /// The caller's own floor.
    Same,
    /// Those whose [`Rank::height`] is at least this, which is never 0.
    At(u16),
}

/// A level of precedence among the operators of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub family: RuleId,
    /// From 0, loosest first, without gaps.
    pub height: u16,
}

/// A symbol's place in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    pub owner: NonterminalId,
    pub option: usize,
    pub index: usize,
}

impl Site {
    /// The symbols from here to the end of the option.
    pub fn onward(self, form: &Form) -> &[Symbol] {
        &form[self.owner].options[self.option][self.index..]
    }
}

impl NonterminalId {
    pub fn of_rule(rule: RuleId) -> Self {
        Self::new(rule.index())
    }
}

impl Symbol {
    pub fn call(callee: NonterminalId) -> Self {
        Self::Call(callee, Floor::Open)
    }

    /// The nonterminal that it runs.
    pub fn target(self) -> Option<NonterminalId> {
        match self {
            Self::Call(target, _) | Self::Goto(target) | Self::Skipped { empty: target, .. } => Some(target),
            _ => None,
        }
    }

    pub fn callee(self) -> Option<NonterminalId> {
        if let Self::Call(callee, _) = self { Some(callee) } else { None }
    }

    /// The tail or rest that it goes on with.
    pub fn continuation(self) -> Option<NonterminalId> {
        if let Self::Goto(next) = self { Some(next) } else { None }
    }

    /// Whether it can never read a token.
    pub fn is_mark(self) -> bool {
        !matches!(self, Self::Token(_) | Self::Call(..) | Self::Goto(_))
    }

    pub fn is_nullable(self, nullable: &BitSet<NonterminalId>) -> bool {
        match self {
            Self::Token(_) => false,
            _ => self.target().is_none_or(|target| nullable.contains(target)),
        }
    }
}

impl Floor {
    /// The height that it names, which is 0 unless it names one.
    pub fn height(self) -> u16 {
        if let Self::At(height) = self { height } else { 0 }
    }
}

impl Role {
    /// The nonterminal whose value is on the stack when this one starts.
    pub fn corner(self) -> Option<NonterminalId> {
        match self {
            Self::After { corner } | Self::Tail { corner, .. } => Some(corner),
            _ => None,
        }
    }

    /// Whether it goes on with alternatives that began elsewhere.
    pub fn is_continuation(self) -> bool {
        matches!(self, Self::After { .. } | Self::Tail { .. } | Self::Rest)
    }
}

/// The symbols of `option` that only nullable ones precede.
pub fn left_edge<'a>(option: &'a [Symbol], nullable: &BitSet<NonterminalId>) -> &'a [Symbol] {
    let solid = option.iter().position(|symbol| !symbol.is_nullable(nullable));
    solid.map_or(option, |index| &option[..=index])
}

/// The nonterminal that `option` calls first of all.
pub fn first_callee(option: &[Symbol]) -> Option<NonterminalId> {
    option.first()?.callee()
}

/// The index of the last symbol that can read a token.
pub fn last_item(symbols: &[Symbol]) -> Option<usize> {
    symbols.iter().rposition(|symbol| !symbol.is_mark())
}

/// The symbols that can read tokens.
pub fn without_marks(symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().copied().filter(|symbol| !symbol.is_mark()).collect()
}

/// `option` with the symbol at `index` replaced by `replacement`.
pub fn splice(option: &[Symbol], index: usize, replacement: &[Symbol]) -> Vec<Symbol> {
    [&option[..index], replacement, &option[index + 1..]].concat()
}

impl Form {
    /// The grammar as written, with a start for each of `entries`.
    pub fn written(grammar: &Grammar, entries: &[RuleId]) -> Self {
        let option = |production: ProductionId, is_greedy| {
            let items = &grammar.productions[production].items;
            let symbols = items.iter().map(|&item| match item {
                Item::Token(token) => Symbol::Token(token),
                Item::Rule(rule) => Symbol::call(NonterminalId::of_rule(rule)),
            });
            let reduce = Reduce { production, arity: items.len() as u32, skipped: 0, is_greedy };
            symbols.chain([Symbol::Reduce(reduce)]).collect()
        };
        let nonterminals = grammar.rules.entries().map(|(id, rule)| Nonterminal {
            rule: id,
            role: Role::Rule,
            options: rule.productions.iter().map(|&production| option(production, rule.is_greedy)).collect(),
        });
        let mut form = Self { nonterminals: nonterminals.collect(), starts: Vec::new() };
        for &rule in entries {
            let options = vec![vec![Symbol::call(NonterminalId::of_rule(rule)), Symbol::Token(TokenId::end())]];
            form.starts.push(form.nonterminals.push(Nonterminal { rule, role: Role::Start, options }));
        }
        form.prune();
        form
    }

    /// Adds a nonterminal that is named after the same rule as `origin`.
    pub fn derive(&mut self, origin: NonterminalId, role: Role, options: Vec<Vec<Symbol>>) -> NonterminalId {
        self.nonterminals.push(Nonterminal { rule: self[origin].rule, role, options })
    }

    /// Adds copies of `region` that refer to each other as the originals do, and gives the copy of the first.
    pub fn copy(&mut self, region: &[NonterminalId]) -> NonterminalId {
        let copies: SortedMap<_, _> = region.iter().map(|&id| (id, self.nonterminals.push(self[id].clone()))).collect();
        let rename = |id: &mut NonterminalId| *id = copies.get(id).copied().unwrap_or(*id);
        for &copy in copies.values() {
            for symbol in self[copy].options.iter_mut().flatten() {
                if let Symbol::Call(id, _) | Symbol::Goto(id) = symbol {
                    rename(id);
                }
            }
            match &mut self[copy].role {
                Role::Tail { owner, corner } => [owner, corner].into_iter().for_each(rename),
                role @ Role::Rule => *role = Role::Copy,
                _ => {}
            }
        }
        copies[&region[0]]
    }

    /// The nonterminals that have not been pruned.
    pub fn live(&self) -> impl Iterator<Item = (NonterminalId, &Nonterminal)> {
        self.nonterminals.entries().filter(|(_, nonterminal)| !nonterminal.options.is_empty())
    }

    /// Takes the options from the nonterminals that no start reaches. Ids stay as they are.
    pub fn prune(&mut self) {
        let reached = graph::reachable(&self.graph(|option| option), self.starts.iter().copied());
        for id in self.nonterminals.ids().filter(|&id| !reached.contains(id)) {
            self[id].options.clear();
        }
    }

    /// An edge from each nonterminal to those in the `part` of each of its options.
    pub fn graph(&self, part: impl Fn(&[Symbol]) -> &[Symbol]) -> Graph<NonterminalId> {
        let targets = |nonterminal: &Nonterminal| {
            nonterminal.options.iter().flat_map(|option| part(option)).filter_map(|symbol| symbol.target()).collect()
        };
        self.nonterminals.iter().map(targets).collect()
    }

    pub fn nullable(&self) -> BitSet<NonterminalId> {
        let clauses = self.live().flat_map(|(id, nonterminal)| {
            let has_no_token = |option: &&Vec<Symbol>| !option.iter().any(|symbol| matches!(symbol, Symbol::Token(_)));
            let needs = move |option: &Vec<Symbol>| (id, option.iter().filter_map(|symbol| symbol.target()).collect());
            nonterminal.options.iter().filter(has_no_token).map(needs)
        });
        graph::least_fixed_point(self.nonterminals.len(), clauses)
    }

    /// A pruned copy.
    pub fn pruned(&self) -> Self {
        let mut pruned = self.clone();
        pruned.prune();
        pruned
    }

    /// How many symbols name each nonterminal.
    pub fn use_counts(&self) -> IdVec<NonterminalId, usize> {
        let mut counts = self.nonterminals.fill(0);
        for &target in self.graph(|option| option).iter().flatten() {
            counts[target] += 1;
        }
        counts
    }

    /// `root` and the tails and rests that it goes on with.
    pub fn region(&self, root: NonterminalId) -> Vec<NonterminalId> {
        let (mut region, mut seen, mut next) = (vec![root], BitSet::from_iter([root]), 0);
        while let Some(&member) = region.get(next) {
            next += 1;
            for option in &self[member].options {
                if let Some(&Symbol::Goto(target)) = option.last() {
                    region.extend(seen.insert(target).then_some(target));
                }
            }
        }
        region
    }

    /// The number of nonterminals plus that of the symbols in their options, marks and starts aside.
    pub fn size(&self) -> usize {
        let rules = self.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start);
        rules.map(|(_, nonterminal)| 1 + size_of_options(&nonterminal.options)).sum()
    }
}

/// The number of symbols in `options`, marks aside.
pub fn size_of_options(options: &[Vec<Symbol>]) -> usize {
    options.iter().flatten().filter(|symbol| !symbol.is_mark()).count()
}

impl std::ops::Index<NonterminalId> for Form {
    type Output = Nonterminal;

    fn index(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id]
    }
}

impl std::ops::IndexMut<NonterminalId> for Form {
    fn index_mut(&mut self, id: NonterminalId) -> &mut Nonterminal {
        &mut self.nonterminals[id]
    }
}
