//! The grammar that the rewrites work on: productions in which actions are symbols.
//!
//! An option runs against a stack of values. A token or a call pushes one, and a reduction replaces the items of a
//! written alternative with the value that it builds. Rewrites only move reductions along with their symbols, so the
//! values, the trees and the order of the actions stay those of the grammar as written.
//!
//! ```text
//! E = E "-" T | T        becomes        E  → T ⟨E = T⟩ E'
//!                                       E' → "-" T ⟨E = E "-" T⟩ E' | ε
//! ```

pub mod sets;
mod symbol;

pub use self::symbol::{
    Context, Ending, Operator, Reduce, Symbol, first_callee, items, left_edge, right_edge, size_of_options, splice,
};
use crate::bit_set::BitSet;
use crate::graph::{self, Graph};
use crate::ids::{Id, IdVec, define_id};
use crate::looks::Looks;
use crate::model::{Grammar, Item, Level, ProductionId, RuleId, TokenId};
use crate::sorted::{Interner, SortedMap};

define_id! {
    /// A nonterminal of a [`Form`]. The first ones are the rules, in their order.
    NonterminalId
}
define_id! {
    /// The tokens for which a [`Symbol::Test`] holds.
    TokenSetId
}
define_id! {
    /// A way out of a [`Role::Kernel`].
    ExitId
}
define_id! {
    /// For each context of a caller, that of its callee.
    ContextMapId
}

pub type Tokens = BitSet<TokenId>;

/// A grammar at some step of the rewrite.
#[derive(Clone)]
pub struct Form {
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// For each entry, `start → rule ⟨end of input⟩`.
    pub starts: Vec<NonterminalId>,
    /// Whether the grammar declares any level, and whether it has a `#[greedy]` rule.
    pub has_levels: bool,
    pub has_greedy: bool,
    /// The tokens that are prefix operators, and no other kind of operator.
    pub only_prefix: Tokens,
    /// The rules that can start with the right operand of some operator.
    pub operands: BitSet<RuleId>,
    pub guesses: Vec<Guess>,
    /// Wherever a choice goes by a token, it goes by one of these.
    pub looks: Looks,
    pub all_tokens: Tokens,
    pub token_sets: Interner<TokenSetId, Tokens>,
    pub exits: Interner<ExitId, Exit>,
    /// The exits of each kernel, in the order of the options of its dispatches.
    pub kernel_exits: SortedMap<NonterminalId, Vec<ExitId>>,
    /// For the shared points that open a rule which can start with an empty item: the tokens that the options they
    /// stand for read before they finish anything.
    pub read_first: SortedMap<NonterminalId, Tokens>,
    pub context_maps: Interner<ContextMapId, Vec<u16>>,
}

/// An alternative such as `"fn" NAME "." e`, whose right side has the level that `token` has as another operator.
#[derive(Clone, Copy)]
pub struct Guess {
    pub production: ProductionId,
    pub token: TokenId,
    pub level: Level,
}

/// A choice among sequences of symbols.
#[derive(Clone)]
pub struct Nonterminal {
    /// The rule that it is named after, and whose value it leaves on the stack.
    pub rule: RuleId,
    pub role: Role,
    /// Whether that rule is `#[greedy]`, or this is the copy of it that ends a greedy alternative.
    pub is_greedy: bool,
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
    /// The rule in the one context that has this number.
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
    /// A point in a shared start, where several alternatives are still open. Its options are in order of preference.
    Shared,
    /// A function that reads on in several alternatives at once, and leaves by the [`Symbol::Exit`] of the one that
    /// ends.
    Kernel,
    /// What follows a call of a kernel: an option for each exit, in their order.
    Dispatch,
}

/// How a kernel ends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exit {
    /// The option that the caller's dispatch takes.
    pub index: usize,
    /// The alternative that is complete.
    pub reduce: Reduce,
    /// How many of its last items the kernel has read, and hands to the caller.
    pub values: u32,
    /// The tokens that the caller can go on with.
    pub follow: Tokens,
    /// If the alternative has no weight of its own: for some of those tokens, what the caller finishes first, or the
    /// operator that it goes on with.
    pub onward: Vec<(Tokens, Ending, Option<Operator>)>,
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

    /// The symbols of the option up to here.
    pub fn before(self, form: &Form) -> &[Symbol] {
        &form[self.owner].options[self.option][..self.index]
    }

    pub fn symbol(self, form: &Form) -> Symbol {
        form[self.owner].options[self.option][self.index]
    }

    pub fn previous(self) -> Self {
        Self { index: self.index - 1, ..self }
    }

    pub fn next(self) -> Self {
        Self { index: self.index + 1, ..self }
    }
}

impl NonterminalId {
    pub fn of_rule(rule: RuleId) -> Self {
        Self::new(rule.index())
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

    pub fn is_tail(self) -> bool {
        matches!(self, Self::Tail { .. })
    }

    /// Whether it goes on with alternatives that began elsewhere.
    pub fn is_continuation(self) -> bool {
        matches!(self, Self::After { .. } | Self::Tail { .. } | Self::Rest | Self::Shared | Self::Dispatch)
    }
}

impl Form {
    /// The grammar as written, with a start for each of `entries`.
    pub fn written(grammar: &Grammar, entries: &[RuleId]) -> Self {
        let looks = Looks::of_grammar(grammar);
        let mut form = Self {
            nonterminals: IdVec::default(),
            starts: Vec::new(),
            has_levels: grammar.levels().next().is_some(),
            has_greedy: grammar.rules.iter().any(|rule| rule.is_greedy),
            only_prefix: Tokens::default(),
            operands: BitSet::default(),
            guesses: Vec::new(),
            looks,
            all_tokens: looks.all(),
            token_sets: Interner::default(),
            exits: Interner::default(),
            kernel_exits: SortedMap::new(),
            read_first: SortedMap::new(),
            context_maps: Interner::default(),
        };
        for (id, rule) in grammar.rules.entries() {
            let options = rule.productions.iter().map(|&production| form.written_option(grammar, production)).collect();
            form.nonterminals.push(Nonterminal { rule: id, role: Role::Rule, is_greedy: rule.is_greedy, options });
        }
        for &rule in entries {
            let options = vec![vec![Symbol::call(NonterminalId::of_rule(rule)), Symbol::Token(TokenId::end())]];
            form.starts.push(form.nonterminals.push(Nonterminal {
                rule,
                role: Role::Start,
                is_greedy: false,
                options,
            }));
        }
        form.prune();
        form
    }

    fn written_option(&mut self, grammar: &Grammar, id: ProductionId) -> Vec<Symbol> {
        let production = &grammar.productions[id];
        let symbol = |&item: &Item| match item {
            Item::Token(token) => Symbol::Token(token),
            Item::Rule(rule) => Symbol::call(NonterminalId::of_rule(rule)),
        };
        let mut option: Vec<_> = production.items.iter().map(symbol).collect();
        for placed in production.tests.iter().rev() {
            option.insert(placed.before, self.test(self.looks.passing(&placed.test)));
        }
        option.push(Symbol::Reduce(Reduce {
            production: id,
            arity: production.items.len() as u32,
            skipped: 0,
            ending: Ending::Inherited,
            middle: None,
            has_right_operand: false,
            is_operator: false,
        }));
        option
    }

    /// The symbol that holds where the next token is one of `tokens`.
    pub fn test(&mut self, tokens: Tokens) -> Symbol {
        Symbol::Test(self.token_sets.intern(tokens))
    }

    /// The alternative that `symbol` finishes.
    pub fn finished_by(&self, symbol: Symbol) -> Option<Reduce> {
        match symbol {
            Symbol::Reduce(reduce) => Some(reduce),
            Symbol::Exit(exit) => Some(self.exits[exit].reduce),
            _ => None,
        }
    }

    /// That of the alternative which `symbol` finishes. Any other symbol leaves the weight as it is.
    pub fn ending(&self, symbol: Symbol) -> Ending {
        self.finished_by(symbol).map_or(Ending::Inherited, |reduce| reduce.ending)
    }

    /// The [`Role::Dispatch`] of a `call` of a kernel.
    pub fn dispatch_after(&self, call: Site) -> NonterminalId {
        call.next().symbol(self).continuation().expect("a dispatch follows each call of a kernel")
    }

    /// Adds a nonterminal that is named after the same rule as `origin`.
    pub fn derive(&mut self, origin: NonterminalId, role: Role, options: Vec<Vec<Symbol>>) -> NonterminalId {
        self.nonterminals.push(Nonterminal { role, options, ..self[origin] })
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
        self.graph_of(&part)
    }

    fn graph_of(&self, part: &dyn Fn(&[Symbol]) -> &[Symbol]) -> Graph<NonterminalId> {
        let mut graph = self.nonterminals.fill(Vec::new());
        for (id, nonterminal) in self.live() {
            for option in &nonterminal.options {
                for symbol in part(option) {
                    if let Some(target) = symbol.target() {
                        graph[id].push(target);
                    }
                }
            }
        }
        graph
    }

    /// The nonterminals that can match without a token, be it only before some tokens.
    pub fn nullable(&self) -> BitSet<NonterminalId> {
        let mut clauses = Vec::new();
        for (id, nonterminal) in self.live() {
            for option in &nonterminal.options {
                if !option.iter().any(|symbol| matches!(symbol, Symbol::Token(_) | Symbol::Exit(_))) {
                    clauses.push((id, option.iter().filter_map(|symbol| symbol.target()).collect()));
                }
            }
        }
        graph::least_fixed_point(self.nonterminals.len(), clauses)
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
        let (mut region, mut seen, mut next) = (vec![root], BitSet::of(root), 0);
        while let Some(&member) = region.get(next) {
            next += 1;
            for option in &self[member].options {
                if let Some(&Symbol::Goto(target)) = option.last()
                    && seen.insert(target)
                {
                    region.push(target);
                }
            }
        }
        region
    }

    /// The [`size`](Self::size) of the code, which has a tail or a rest once in each function that goes on with it.
    pub fn size_as_functions(&self) -> usize {
        let symbols = self.nonterminals.iter().flat_map(|nonterminal| nonterminal.options.iter().flatten());
        let functions = BitSet::from_iter(symbols.filter_map(|symbol| symbol.callee()));
        let members = functions.iter().flat_map(|function| self.region(function));
        members.map(|id| 1 + size_of_options(&self[id].options)).sum()
    }

    /// The number of nonterminals plus that of the symbols in their options, silent ones and starts aside.
    pub fn size(&self) -> usize {
        let rules = self.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start);
        rules.map(|(_, nonterminal)| 1 + size_of_options(&nonterminal.options)).sum()
    }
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
