//! The steps that an option is made of.

use super::{ContextMapId, ExitId, NonterminalId, TokenSetId};
use crate::bit_set::BitSet;
use crate::model::{Associativity, Grammar, Level, ProductionId, TokenId};

/// One step of an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(TokenId),
    Call(NonterminalId, Context),
    /// Goes on with a tail or a rest, and never comes back. It ends its option.
    Goto(NonterminalId),
    /// An empty item from in front of hidden left recursion. It stands before the top `depth` values of the stack.
    Skipped {
        empty: NonterminalId,
        depth: u32,
    },
    /// Reads nothing, and holds if the next token is in the set.
    Test(TokenSetId),
    /// Stands right after a left operand, and says how the operator competes for it. It does nothing at run time.
    Operator(Operator),
    Reduce(Reduce),
    /// Returns from a [`Role::Kernel`](super::Role::Kernel), whose caller then builds the alternative.
    Exit(ExitId),
}

/// The left side of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Operator {
    /// An operator without a level binds tightest.
    pub level: Option<Level>,
    /// Whether the next operand follows with no token before it, as in `e e`.
    pub is_juxtaposed: bool,
}

/// Builds a written alternative from the values on top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reduce {
    pub production: ProductionId,
    /// How many values it takes.
    pub arity: u32,
    /// How many of them, on top, are [`Symbol::Skipped`] ones, which are the alternative's first items.
    pub skipped: u32,
    pub ending: Ending,
    /// The level with which the alternative claims the token after an operand in its middle.
    pub middle: Option<Level>,
    /// Whether its last item is the right operand of an operator.
    pub has_right_operand: bool,
    /// Whether it is an operator of any kind, or a part of the sign of one.
    pub is_operator: bool,
}

/// What finishing an alternative weighs against going on with the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// As much as finishing the alternative around it. That is so for `e = sum`, a group, and an item of a list.
    Inherited,
    /// Nothing: levels have no say here.
    Unranked,
    Ranked(Level),
}

/// The context that a call gives its callee. `decide` numbers the contexts of each function, and fills these in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Context {
    Fixed(u16),
    /// The number that the caller has.
    Same,
    /// The entry of this map for the number that the caller has.
    Mapped(ContextMapId),
}

impl Operator {
    /// Whether it is `nonassoc`.
    pub fn can_be_barred(self) -> bool {
        self.level.is_some_and(|level| level.associativity == Associativity::None)
    }
}

impl Reduce {
    /// Whether its rule is `#[greedy]`.
    pub fn is_greedy(self, grammar: &Grammar) -> bool {
        grammar.rules[grammar.productions[self.production].rule].is_greedy
    }
}

impl Ending {
    pub fn is_ranked(self) -> bool {
        matches!(self, Self::Ranked(_))
    }

    /// The weight of finishing this alternative and then `outer`.
    pub fn then(self, outer: Self) -> Self {
        if self == Self::Inherited { outer } else { self }
    }
}

impl Symbol {
    pub fn call(callee: NonterminalId) -> Self {
        Self::Call(callee, Context::Fixed(0))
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

    /// Whether it never reads a token, nor leads anywhere that does.
    pub fn is_silent(self) -> bool {
        matches!(self, Self::Skipped { .. } | Self::Test(_) | Self::Operator(_) | Self::Reduce(_))
    }

    /// Whether it can match without a token, be it only before some tokens.
    pub fn is_nullable(self, nullable: &BitSet<NonterminalId>) -> bool {
        match self {
            Self::Token(_) | Self::Exit(_) => false,
            _ => self.target().is_none_or(|target| nullable.contains(target)),
        }
    }
}

/// The symbols of `option` that only nullable ones precede.
pub fn left_edge<'a>(option: &'a [Symbol], nullable: &BitSet<NonterminalId>) -> &'a [Symbol] {
    let solid = option.iter().position(|symbol| !symbol.is_nullable(nullable));
    solid.map_or(option, |index| &option[..=index])
}

/// The symbols of `option` that only nullable ones follow.
pub fn right_edge<'a>(option: &'a [Symbol], nullable: &BitSet<NonterminalId>) -> &'a [Symbol] {
    let solid = option.iter().rposition(|symbol| !symbol.is_nullable(nullable));
    &option[solid.unwrap_or(0)..]
}

/// The nonterminal that `option` calls first of all.
pub fn first_callee(option: &[Symbol]) -> Option<NonterminalId> {
    option.first()?.callee()
}

/// The symbols that can read tokens.
pub fn items(symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().copied().filter(|symbol| !symbol.is_silent()).collect()
}

/// `option` with the symbol at `index` replaced by `replacement`.
pub fn splice(option: &[Symbol], index: usize, replacement: &[Symbol]) -> Vec<Symbol> {
    [&option[..index], replacement, &option[index + 1..]].concat()
}

/// The number of symbols in `options`, silent ones aside.
pub fn size_of_options(options: &[Vec<Symbol>]) -> usize {
    options.iter().flatten().filter(|symbol| !symbol.is_silent()).count()
}
