//! How the choices are made: what `decide` gives, and what both the functions and the tables are made from.

use super::doubts::Doubts;
use crate::form::{Form, NonterminalId, Tokens};
use crate::ids::IdVec;
use crate::model::{Level, TokenId};
use crate::sorted::{SortedMap, SortedSet};

#[derive(Clone)]
pub struct Plans {
    /// For each nonterminal that chooses among several options.
    pub choices: IdVec<NonterminalId, Option<Choice>>,
    /// In how many contexts the function of each nonterminal is called. They are numbered from 0.
    pub context_counts: IdVec<NonterminalId, usize>,
}

#[derive(Clone, Default)]
pub struct Choice {
    /// One for each context, or one for all.
    pub plans: Vec<Plan>,
    pub clashes: Vec<Clash>,
    /// The clashes that a `nonassoc` level has ended, at the price of some sentences.
    pub overruled: Vec<Clash>,
    /// Those that a last resort has ended, by going on.
    pub given_way: Vec<Clash>,
    /// Whether a level has a say in it.
    pub is_settled_by_author: bool,
    /// The tokens for which an option is dropped because an earlier one matches all that it does, and no level has a
    /// say.
    pub settled_by_order: Tokens,
    /// The tokens for which the levels cannot order the options as they are: one has ways of several weights, or two
    /// of different weights start alike.
    pub unclear_options: Tokens,
    /// Those for which they cannot place a return, since the callers have ways of several weights.
    pub unclear_callers: Tokens,
    /// For a token that it can read or leave to a caller, the second tokens before which only to leave it may parse.
    pub foreign_seconds: SortedMap<TokenId, Tokens>,
    pub doubts: Doubts,
}

/// How one choice is made in one context.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Plan {
    /// By the next token. No two have a token or a verdict in common.
    pub cases: Vec<(Tokens, Verdict)>,
    pub otherwise: Verdict,
}

/// What to do at a choice. Options are given by index, and lists of them are in order of preference.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Fail,
    Take(usize),
    /// Take the option that the token after the next selects. For any other token: fail if the cases are complete,
    /// and otherwise search.
    Peek {
        cases: Vec<(Tokens, usize)>,
        is_complete: bool,
        candidates: Vec<usize>,
    },
    /// Look ahead at run time.
    Search(Vec<usize>),
    /// Keep the operators of this `nonassoc` level from reading the next token.
    Bar {
        level: Level,
        then: Box<Verdict>,
    },
    IfBarred {
        level: Level,
        then: Box<Verdict>,
        otherwise: Box<Verdict>,
    },
}

/// Options that the next two tokens do not tell apart.
#[derive(Clone, Debug)]
pub struct Clash {
    pub token: TokenId,
    pub second: Option<TokenId>,
    pub options: Vec<usize>,
    /// Whether levels give their order.
    pub is_ranked: bool,
    /// Whether one of them goes on with the token where all the others end something first.
    pub is_about_extent: bool,
}

impl Plans {
    pub fn has_clash(&self) -> bool {
        self.choices.iter().flatten().any(|choice| !choice.clashes.is_empty())
    }

    /// Whether the levels, declared or not, have ordered all that they should.
    pub fn are_clear(&self) -> bool {
        let is_clear = |choice: &Choice| choice.unclear_options.is_empty() && choice.unclear_callers.is_empty();
        self.choices.iter().flatten().all(is_clear)
    }

    /// Whether shared starts could not improve them.
    pub fn are_final(&self) -> bool {
        !self.has_clash() && self.are_clear()
    }

    /// See [`Choice::foreign_seconds`]. `None` if these plans do not know.
    pub fn foreign_seconds(&self, id: NonterminalId, token: TokenId) -> Option<&Tokens> {
        self.choices.get(id)?.as_ref()?.foreign_seconds.get(&token)
    }

    pub fn has_doubt(&self) -> bool {
        self.choices.iter().flatten().any(|choice| !choice.doubts.is_empty())
    }

    /// How many choices have a clash.
    pub fn clash_count(&self) -> usize {
        self.choices.iter().flatten().filter(|choice| !choice.clashes.is_empty()).count()
    }

    /// The options of `id` that can be taken.
    pub fn taken_options(&self, form: &Form, id: NonterminalId) -> Vec<usize> {
        let Some(choice) = &self.choices[id] else { return (0..form[id].options.len()).collect() };
        let mut taken = SortedSet::new();
        for verdict in choice.verdicts() {
            match verdict {
                Verdict::Take(option) => _ = taken.insert(*option),
                Verdict::Peek { cases, is_complete: true, .. } => taken.extend(cases.iter().map(|&(_, option)| option)),
                Verdict::Peek { candidates, .. } | Verdict::Search(candidates) => {
                    taken.extend(candidates.iter().copied())
                }
                Verdict::Fail | Verdict::Bar { .. } | Verdict::IfBarred { .. } => {}
            }
        }
        taken.into_vec()
    }

    /// Copies `region` and its plans, and gives the copy of its first member.
    pub fn copy(&mut self, form: &mut Form, region: &[NonterminalId]) -> NonterminalId {
        debug_assert_eq!(self.choices.len(), form.nonterminals.len(), "the form and its plans are in step");
        for &id in region {
            self.choices.push(self.choices[id].clone());
            self.context_counts.push(self.context_counts[id]);
        }
        form.copy(region)
    }
}

impl Choice {
    pub fn plan(&self, context: u16) -> &Plan {
        self.plans.get(usize::from(context)).unwrap_or(&self.plans[0])
    }

    /// All the verdicts of its plans, those inside others too.
    pub fn verdicts(&self) -> Vec<&Verdict> {
        let mut all = Vec::new();
        for plan in &self.plans {
            plan.otherwise.add_parts(&mut all);
            for (_, verdict) in &plan.cases {
                verdict.add_parts(&mut all);
            }
        }
        all
    }
}

impl Plan {
    pub fn verdict(&self, token: TokenId) -> &Verdict {
        self.cases.iter().find(|(tokens, _)| tokens.contains(token)).map_or(&self.otherwise, |(_, verdict)| verdict)
    }
}

impl Verdict {
    /// The options among which it may have to search. There are none if it never does.
    pub fn searched_options(&self) -> &[usize] {
        match self {
            Self::Search(candidates) | Self::Peek { is_complete: false, candidates, .. } => candidates,
            Self::Bar { then, .. } => then.searched_options(),
            Self::IfBarred { then, otherwise, .. } if !otherwise.searches() => then.searched_options(),
            Self::IfBarred { otherwise, .. } => otherwise.searched_options(),
            _ => &[],
        }
    }

    pub fn searches(&self) -> bool {
        !self.searched_options().is_empty()
    }

    /// What this does where two tokens tell, and what `settled` does where it would search.
    pub fn instead_of_search(self, settled: Self, all_tokens: &Tokens) -> Self {
        let Self::Peek { cases, mut candidates, .. } = self else { return settled };
        let open = cases.iter().fold(all_tokens.clone(), |open, (tokens, _)| open.without(tokens));
        let mut by_option = SortedMap::from_iter(cases.into_iter().map(|(tokens, option)| (option, tokens)));
        let others = match settled {
            Self::Take(option) => vec![(all_tokens.clone(), option)],
            Self::Peek { cases, .. } => cases,
            _ => Vec::new(),
        };
        for (tokens, option) in others.into_iter().filter(|(tokens, _)| tokens.intersects(&open)) {
            by_option.get_or_insert_with(option, Tokens::default).insert_all(&tokens.and(&open));
            candidates.extend((!candidates.contains(&option)).then_some(option));
        }
        let cases = by_option.into_iter().map(|(option, tokens)| (tokens, option)).collect();
        Self::Peek { cases, is_complete: true, candidates }
    }

    fn add_parts<'a>(&'a self, parts: &mut Vec<&'a Self>) {
        parts.push(self);
        match self {
            Self::Bar { then, .. } => then.add_parts(parts),
            Self::IfBarred { then, otherwise, .. } => {
                then.add_parts(parts);
                otherwise.add_parts(parts);
            }
            _ => {}
        }
    }
}
