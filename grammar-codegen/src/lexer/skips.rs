//! The automaton for just the skips, with which a tree tells the pieces between its leaves apart.
//!
//! Between two tokens the whole lexer found a skip to be the longest match, so this one finds the same.

use super::alphabet::Alphabet;
use super::dfa::Outcome;
use super::minimise::minimise;
use super::subsets::Subsets;
use super::{LexemeId, Tables};
use crate::ids::{Id, IdVec};
use crate::model::{Lexeme, TokenId};
use crate::sorted::SortedMap;

const NONE: u16 = u16::MAX;

/// The kind of a skip is its number among the skips of the lexicon. Gives `None` if there are none.
pub fn tables(lexemes: &IdVec<LexemeId, &Lexeme>, alphabet: &Alphabet, subsets: &Subsets) -> Option<Tables> {
    let skips = Vec::from_iter(lexemes.ids().filter(|&id| lexemes[id].token.is_none()));
    if skips.is_empty() {
        return None;
    }
    let outcome = |id| Some(Outcome::Token(TokenId::new(skips.binary_search(&id).ok()?)));
    let dfa = minimise(&subsets.to_dfa(outcome));

    // Most of the classes only matter to tokens. Those that all states here treat alike become one.
    let mut columns = vec![vec![NONE; dfa.states.len()]; alphabet.class_count()];
    for (id, state) in dfa.states.entries() {
        for &(class, target) in &state.edges {
            columns[class.index()][id.index()] = target.index() as u16;
        }
    }
    let (mut distinct, mut numbers) = (Vec::new(), SortedMap::new());
    let mut merged = Vec::new();
    for column in &columns {
        merged.push(*numbers.get_or_insert_with(column, || {
            distinct.push(column);
            distinct.len() as u16 - 1
        }));
    }
    let mut wide = Vec::from_iter(alphabet.wide.iter().map(|&(start, class)| (start, merged[class.index()])));
    wide.dedup_by_key(|&mut (_, class)| class);
    let kind = |outcome| if let Some(Outcome::Token(skip)) = outcome { skip.index() as u16 } else { NONE };
    Some(Tables {
        ascii_classes: alphabet.ascii.map(|class| merged[class.index()]),
        wide_starts: wide.iter().map(|&(start, _)| start).collect(),
        wide_classes: wide.iter().map(|&(_, class)| class).collect(),
        class_count: distinct.len(),
        transitions: (0..dfa.states.len()).flat_map(|state| distinct.iter().map(move |column| column[state])).collect(),
        kinds: dfa.states.iter().map(|state| kind(state.outcome)).collect(),
        keeps_byte_order_mark: false,
    })
}
