//! The kinds of random grammar, and the choice among them that the environment makes.

use std::env;

/// A kind of random grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// A few rules over a few tokens, with left recursion of every kind; often nullable and ambiguous.
    Dense,
    /// Larger and nearly deterministic, with brackets and shared left corners.
    Sparse,
    /// With groups, options, repetitions and separators.
    Extended,
    /// Ambiguous, in ways that the rule "left to right" settles.
    Choices,
    /// Expressions with random levels of precedence.
    Operators,
    /// Dense, with levels declared at random, which must not change the language.
    Levels,
    /// With `#[greedy]` on most rules.
    Greedy,
    /// Two tokens settle every choice, so `#[deterministic]` must accept it.
    Deterministic,
    /// Operators with random levels, in several rules that are each other's operands and may be empty.
    Spread,
    /// Two tokens and empty rules, so that operators have empty operands. Half have levels.
    Hollow,
    /// Dense, sparse or extended, with random levels that may be `nonassoc`.
    AnyLevels,
    /// With `#[greedy]` on some rules, among others that start alike.
    GreedyStarts,
    /// LR(1), and not settled by two tokens. `#[deterministic]` must accept it.
    Lr1,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 13] = [
        Self::Dense,
        Self::Sparse,
        Self::Extended,
        Self::Choices,
        Self::Operators,
        Self::Levels,
        Self::Greedy,
        Self::Deterministic,
        Self::Spread,
        Self::Hollow,
        Self::AnyLevels,
        Self::GreedyStarts,
        Self::Lr1,
    ];
}

/// Names a grammar. The same selection always gives the same one.
#[derive(Clone, Copy, Debug)]
pub struct Selection {
    /// The kind of grammar.
    pub family: Family,
    /// Which one of that kind.
    pub seed: u64,
}

impl Selection {
    /// The environment variables that [`Selection::from_environment`] reads.
    pub const VARIABLES: [&str; 3] = ["PROPERTY_SEED", "PROPERTY_GRAMMARS", "PROPERTY_FAMILY"];

    /// The grammars to test: `default_count` of each family, unless the environment says otherwise.
    ///
    /// # Panics
    /// If a variable has a value that it cannot have.
    pub fn from_environment(default_count: u64) -> Vec<Self> {
        let [seed, count, family] = Self::VARIABLES;
        let number = |name| Some(env::var(name).ok()?.parse().unwrap_or_else(|_| panic!("{name} must be a number")));
        let first: u64 = number(seed).unwrap_or(0);
        let seeds = first..first + number(count).unwrap_or(default_count);
        let mut families = Family::ALL.to_vec();
        if let Ok(name) = env::var(family) {
            families.retain(|family| format!("{family:?}").eq_ignore_ascii_case(&name));
            assert!(!families.is_empty(), "{family} must be one of {:?}", Family::ALL);
        }
        families.into_iter().flat_map(|family| seeds.clone().map(move |seed| Self { family, seed })).collect()
    }
}
