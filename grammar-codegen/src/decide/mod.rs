//! A plan for each choice: one token, two tokens, or lookahead at run time.
//!
//! The plans are exact. An option is only left out for a token if it cannot lead to a parse, if an option that is
//! preferred to it leads to one whenever it does, or if `#[greedy]` says so.

pub mod conflict;
mod contexts;
mod planner;
mod second;
mod sets;
mod split;
#[cfg(test)]
mod tests;
mod widen;

use crate::form::{Form, NonterminalId};
use crate::ids::IdVec;
use crate::model::{Grammar, TokenId};
use crate::rewrite::Parses;

/// The plan of each nonterminal with more than one option.
pub type Plans = IdVec<NonterminalId, Option<Plan>>;

/// How one choice is made.
#[derive(Clone, Debug)]
pub struct Plan {
    /// By the next token, in ascending order.
    pub cases: Vec<(TokenId, Verdict)>,
    /// For all other tokens, and where the guard of the option to take refuses.
    pub otherwise: Verdict,
    /// The first tokens on which the choice needs a search.
    pub clash: Option<Clash>,
}

/// What to do at a choice. Options are given by index, and lists of them are in order of preference.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Fail,
    Take(usize),
    /// Take the option that the token after the next selects. For any other token: fail if the cases are complete,
    /// and otherwise search.
    Peek {
        cases: Vec<(TokenId, usize)>,
        is_complete: bool,
        candidates: Vec<usize>,
    },
    /// Look ahead at run time.
    Search(Vec<usize>),
}

/// Options that the next tokens do not tell apart.
#[derive(Clone, Debug)]
pub struct Clash {
    pub token: TokenId,
    pub second: TokenId,
    pub options: Vec<usize>,
}

impl Verdict {
    /// The options among which it may have to search.
    pub fn searches(&self) -> Option<&[usize]> {
        match self {
            Self::Search(candidates) | Self::Peek { is_complete: false, candidates, .. } => Some(candidates),
            _ => None,
        }
    }
}

/// Plans the choices of `form`, after factoring through shared left corners wherever that spares a search.
///
/// `unhidden` is the grammar from which elimination made `form`.
pub fn decide(grammar: &Grammar, unhidden: &Form, form: &mut Form, parses: Parses) -> Plans {
    if parses == Parses::All {
        // A forest gains nothing from widening, except that `#[greedy]` then meets the same choices as for one tree.
        if grammar.rules.iter().any(|rule| rule.is_greedy) {
            decide(grammar, unhidden, form, Parses::Preferred);
        }
        return planner::plan(grammar, form, parses);
    }
    let mut plans = planner::plan(grammar, form, parses);
    if has_clash(&plans) {
        plans = widen::widen(grammar, unhidden, form, plans);
    }
    if grammar.settings.is_deterministic
        && has_clash(&plans)
        && let Some(split) = split::split_by_caller(grammar, form, &plans)
    {
        (*form, plans) = split;
    }
    plans
}

fn has_clash(plans: &Plans) -> bool {
    plans.iter().flatten().any(|plan| plan.clash.is_some())
}
