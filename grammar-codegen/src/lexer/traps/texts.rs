//! Finds and tries example texts on the automaton that still knows every lexeme that it has matched.

use crate::bit_set::BitSet;
use crate::ids::IdVec;
use crate::lexer::dfa::{StateId, follow};
use crate::lexer::subsets::Subsets;
use crate::lexer::{Alphabet, ClassId, LexemeId};

/// The ASCII characters that make the clearest examples, best first. Any others come after these.
const CLEAREST: &str = "xabcdefghijklmnopqrstuvwyz0123456789 \n";

pub struct Automaton<'a> {
    alphabet: &'a Alphabet,
    subsets: &'a Subsets,
    /// One character of each class.
    samples: IdVec<ClassId, char>,
    /// For each class, how far down its sample comes among the clearest.
    obscurity: IdVec<ClassId, usize>,
}

/// A shortest way from one state to each that it leads to.
pub struct Ways {
    /// Nearest first.
    pub reached: Vec<StateId>,
    last_steps: IdVec<StateId, Option<(StateId, char)>>,
}

impl<'a> Automaton<'a> {
    pub fn new(alphabet: &'a Alphabet, subsets: &'a Subsets) -> Self {
        let mut characters = Vec::from_iter(CLEAREST.chars());
        characters.extend('!'..='\x7f');
        characters.extend('\0'..' ');
        characters.extend(alphabet.wide.iter().filter_map(|&(start, _)| char::from_u32(start)));
        let mut samples: IdVec<ClassId, char> = (0..alphabet.class_count()).map(|_| '\0').collect();
        let mut obscurity = samples.fill(0);
        for (place, &character) in characters.iter().enumerate().rev() {
            let class = alphabet.class_of(character);
            (samples[class], obscurity[class]) = (character, place);
        }
        Self { alphabet, subsets, samples, obscurity }
    }

    /// The lexemes that match all that has been read, the winner first.
    pub fn matched(&self, state: StateId) -> &'a [LexemeId] {
        &self.subsets.states[state].matched
    }

    /// The lexemes that match all of `text`, the winner first.
    pub fn matches(&self, text: &str) -> &'a [LexemeId] {
        self.after(StateId::start(), text).map_or(&[], |state| self.matched(state))
    }

    pub fn after(&self, mut state: StateId, text: &str) -> Option<StateId> {
        for character in text.chars() {
            state = follow(&self.subsets.states[state].edges, self.alphabet.class_of(character))?;
        }
        Some(state)
    }

    /// What the lexer finds at the start of `text`, and its length.
    pub fn longest_match(&self, text: &str) -> Option<(LexemeId, usize)> {
        let mut longest = None;
        let mut state = StateId::start();
        for (at, character) in text.char_indices() {
            let end = at + character.len_utf8();
            let Some(next) = self.after(state, &text[at..end]) else { break };
            state = next;
            if let Some(&winner) = self.matched(state).first() {
                longest = Some((winner, end));
            }
        }
        longest
    }

    /// The lexemes that match some text of more than one character.
    pub fn long_lexemes(&self) -> BitSet<LexemeId> {
        let mut long = BitSet::default();
        // No edge leads back to the start, so any other edge reads a second character or a later one.
        for state in self.subsets.states.iter().skip(1) {
            for &(_, target) in &state.edges {
                for &lexeme in self.matched(target) {
                    long.insert(lexeme);
                }
            }
        }
        long
    }

    /// A breadth-first search, in which `start` counts as reached by no text.
    pub fn ways_from(&self, start: StateId) -> Ways {
        let mut ways = Ways { reached: vec![start], last_steps: self.subsets.states.fill(None) };
        let mut next = 0;
        while let Some(&state) = ways.reached.get(next) {
            next += 1;
            for &(class, target) in &self.subsets.states[state].edges {
                let is_better = match ways.last_steps[target] {
                    None if target == start => false,
                    None => {
                        ways.reached.push(target);
                        true
                    }
                    Some((from, rival)) => {
                        from == state && self.obscurity[class] < self.obscurity[self.alphabet.class_of(rival)]
                    }
                };
                if is_better {
                    ways.last_steps[target] = Some((state, self.samples[class]));
                }
            }
        }
        ways
    }
}

impl Ways {
    pub fn text_to(&self, mut state: StateId) -> String {
        let mut backwards = String::new();
        while let Some((from, character)) = self.last_steps[state] {
            backwards.push(character);
            state = from;
        }
        backwards.chars().rev().collect()
    }
}
