//! Finds the literals that a pattern also matches.
//!
//! Without them the automaton finds matches of the same length, so it can leave them out, and stay small and free of
//! branches inside a name. The matches of that pattern, their *host*, are then looked up.

use super::LexemeId;
use super::alphabet::Alphabet;
use super::dfa::{Outcome, StateId, follow};
use super::subsets::Subsets;
use crate::bit_set::BitSet;
use crate::ids::IdVec;
use crate::model::{Lexeme, Matcher, TokenId};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// The keywords of each host.
pub type Keywords = SortedMap<TokenId, Vec<Keyword>>;

pub struct Keyword {
    pub token: TokenId,
    /// In lower case if case is ignored.
    pub text: String,
}

/// The keywords, and the lexemes that they stand for.
pub fn find(
    lexemes: &IdVec<LexemeId, &Lexeme>,
    outcomes: &IdVec<LexemeId, Outcome>,
    ignore_case: bool,
    alphabet: &Alphabet,
    subsets: &Subsets,
) -> (Keywords, BitSet<LexemeId>) {
    let (mut keywords, mut is_keyword) = (Keywords::new(), BitSet::default());
    for (id, lexeme) in lexemes.entries() {
        let (Matcher::Literal(text), Outcome::Token(token)) = (&lexeme.matcher, outcomes[id]) else { continue };
        if lexeme.is_conditional() {
            continue;
        }
        let spellings = states_after(text, ignore_case, alphabet, subsets);
        let runner_up = |&state: &StateId| match subsets.states[state].matched[..] {
            [winner, second, ..] if winner == id => Some(outcomes[second]),
            _ => None,
        };
        let mut runners_up = spellings.iter().map(runner_up);
        // The branch on the first byte finds a single byte for nothing.
        if text.len() > 1
            && let Some(Some(Outcome::Token(host))) = runners_up.next()
            && runners_up.all(|other| other == Some(Outcome::Token(host)))
        {
            let text = if ignore_case { text.to_ascii_lowercase() } else { text.clone() };
            keywords.get_or_insert_with(host, Default::default).push(Keyword { token, text });
            is_keyword.insert(id);
        }
    }
    (keywords, is_keyword)
}

/// Each literal token, with each token that would have matched its text if it did not win.
pub fn hosts(
    lexemes: &IdVec<LexemeId, &Lexeme>,
    ignore_case: bool,
    alphabet: &Alphabet,
    subsets: &Subsets,
) -> Vec<(TokenId, TokenId)> {
    let mut pairs = SortedSet::new();
    for lexeme in lexemes.iter() {
        let (Matcher::Literal(text), Some(literal)) = (&lexeme.matcher, lexeme.token) else { continue };
        for state in states_after(text, ignore_case, alphabet, subsets) {
            for host in subsets.states[state].matched.iter().filter_map(|&id| lexemes[id].token) {
                if host != literal {
                    pairs.insert((literal, host));
                }
            }
        }
    }
    pairs.into_vec()
}

/// The states in which the spellings of a literal end.
fn states_after(text: &str, ignore_case: bool, alphabet: &Alphabet, subsets: &Subsets) -> Vec<StateId> {
    text.chars().fold(vec![StateId::start()], |states, character| {
        let cases = [character.to_ascii_lowercase(), character.to_ascii_uppercase()];
        let classes = if ignore_case { cases } else { [character; 2] }.map(|case| alphabet.class_of(case));
        let step = |state: StateId| classes.map(|class| follow(&subsets.states[state].edges, class));
        let mut next: Vec<StateId> = states.into_iter().flat_map(step).flatten().collect();
        sort_by_key(&mut next, |&it| it);
        next.dedup();
        next
    })
}
