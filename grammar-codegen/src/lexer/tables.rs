//! An automaton as plain numbers.

use super::Lexer;
use super::dfa::Dfa;
use crate::ids::Id;

/// Stands for no state among the transitions, and for no match among the kinds.
const NONE: u16 = u16::MAX;

/// The fields of the runtime's `TableLexer`, which says what they mean.
#[derive(Clone)]
pub struct Tables {
    /// The class of each ASCII character.
    pub ascii_classes: [u16; 128],
    /// The first code point of each range of other characters.
    pub wide_starts: Vec<u32>,
    /// The class of each of those ranges.
    pub wide_classes: Vec<u16>,
    /// The length of a row of `transitions`.
    pub class_count: usize,
    /// A row of next states for each state.
    pub transitions: Vec<u16>,
    /// What each state has matched.
    pub kinds: Vec<u16>,
    /// Whether a literal starts with a byte-order mark, so that one at the start of the input is not passed over.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code, reason = "compiled lexers have a constant for it"))]
    pub keeps_byte_order_mark: bool,
}

impl Tables {
    pub(crate) fn new(lexer: &Lexer, dfa: &Dfa) -> Self {
        let class_count = lexer.alphabet.class_count();
        let mut transitions = vec![NONE; dfa.states.len() * class_count];
        for (row, state) in transitions.chunks_mut(class_count).zip(dfa.states.iter()) {
            for &(class, target) in &state.edges {
                row[class.index()] = target.index() as u16;
            }
        }
        Self {
            ascii_classes: lexer.alphabet.ascii.map(|class| class.index() as u16),
            wide_starts: lexer.alphabet.wide.iter().map(|&(start, _)| start).collect(),
            wide_classes: lexer.alphabet.wide.iter().map(|&(_, class)| class.index() as u16).collect(),
            class_count,
            transitions,
            kinds: dfa.states.iter().map(|state| state.outcome.map_or(NONE, |outcome| lexer.kind(outcome))).collect(),
            keeps_byte_order_mark: lexer.keeps_byte_order_mark,
        }
    }
}
