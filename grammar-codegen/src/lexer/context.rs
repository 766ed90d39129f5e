//! What a lexer needs beyond its automaton if tokens depend on more than their own text.
//!
//! A token with a condition is a *rival*. It stays out of the lexer's automaton, which is then as fast as any other, and
//! gets one of its own. The runtime runs that only where the rival's first byte stands.

use proc_macro2::Ident;

use super::alphabet::{Alphabet, ClassId};
use super::dfa::{Dfa, Outcome, State, StateId};
use super::limits::{Limit, MAX_STATES, TooLarge};
use super::neighbours::Neighbours;
use super::pattern::{Regex, SetId};
use super::tables::Tables;
use super::{LexemeId, Lexer, minimise, nfa, subsets};
use crate::bit_set::BitSet;
use crate::ids::{Id, IdVec};
use crate::looks::Looks;
use crate::model::{Grammar, Layout, Lexeme, Lexicon, Matcher, TokenId};

/// The fields of the runtime's `ContextTables`, which says what they mean.
#[allow(missing_docs)]
#[derive(Clone)]
pub struct ContextTables {
    pub meanings: Vec<Meaning>,
    pub rivals: Option<Rivals>,
    /// The kinds of `NEWLINE`, `INDENT` and `DEDENT`.
    pub layout: Option<[u16; 3]>,
}

/// As the runtime's type of this name.
#[allow(missing_docs)]
#[derive(Clone)]
pub struct Meaning {
    pub kind: u16,
    pub role: LayoutRole,
    pub rank: u16,
    pub flags: u16,
    pub finisher: Option<Ident>,
}

/// As the runtime's type of this name.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub enum LayoutRole {
    Token,
    Opening,
    Closing,
    LineEnd,
    Skip,
}

/// As the runtime's type of this name.
#[allow(missing_docs)]
#[derive(Clone)]
pub struct Rivals {
    pub automata: Tables,
    pub group_of_byte: [u8; 256],
    pub groups: Vec<Vec<u16>>,
    pub list: Vec<Rival>,
}

/// As the runtime's type of this name.
#[allow(missing_docs)]
#[derive(Clone)]
pub struct Rival {
    pub kind: u16,
    pub start: u16,
    pub not_before: Option<u16>,
    pub predecessors: Option<Vec<u8>>,
}

impl ContextTables {
    /// Whether any meaning has flags.
    pub fn has_skip_flags(&self) -> bool {
        self.meanings.iter().any(|meaning| meaning.flags != 0)
    }

    /// Fills in the tokens that the rules have before each contextual one.
    pub(super) fn find_predecessors(&mut self, grammar: &Grammar) {
        let Some(rivals) = &mut self.rivals else { return };
        let neighbours = Neighbours::new(grammar);
        for rival in &mut rivals.list {
            let Some(bits) = &mut rival.predecessors else { continue };
            let own = TokenId::new(self.meanings[usize::from(rival.kind)].kind.into());
            for token in neighbours.before(own).iter() {
                bits.resize(token.index() / 8 + 1, 0);
                bits[token.index() / 8] |= 1 << (token.index() % 8);
            }
        }
    }
}

/// A lexicon whose patterns have been read.
pub(super) struct Patterns<'a> {
    pub lexicon: &'a Lexicon,
    pub lexemes: &'a IdVec<LexemeId, &'a Lexeme>,
    /// In the order of their priority in a tie.
    pub regexes: &'a [(LexemeId, Regex)],
    /// What must not follow a lexeme.
    pub followers: &'a [(LexemeId, Regex)],
    pub looks: Looks,
    pub classes: &'a IdVec<SetId, Vec<ClassId>>,
}

/// Whether the lexer needs [`ContextTables`].
pub(super) fn is_needed(lexicon: &Lexicon) -> bool {
    lexicon.layout.is_some() || !lexicon.skip_tests.is_empty() || lexicon.lexemes.iter().any(Lexeme::is_conditional)
}

/// The line ends of `layout` beside `"\n"`. They give way to the grammar's own lexemes without an error.
pub(super) fn other_line_ends(lexicon: &Lexicon) -> Vec<Lexeme> {
    let newline = lexicon.layout.as_ref().map(|layout| layout.newline);
    let Some(declared) = lexicon.lexemes.iter().find(|lexeme| newline.is_some() && lexeme.token == newline) else {
        return Vec::new();
    };
    let matchers = [Matcher::Literal("\r\n".to_owned()), Matcher::Pattern(r"\r".to_owned())];
    matchers.into_iter().map(|matcher| Lexeme::plain(newline, matcher, declared.span)).collect()
}

impl Patterns<'_> {
    /// The skips that the runtime must tell from the others: a test names them, or they may tie with a rival.
    pub fn distinct_skips(&self) -> BitSet<LexemeId> {
        let mut contested = BitSet::default();
        for (_, regex) in self.regexes.iter().filter(|(id, _)| self.lexemes[*id].is_conditional()) {
            contested.insert_all(&self.first_classes(regex));
        }
        let is_distinct = |(id, regex): &&(LexemeId, Regex)| {
            let lexeme = self.lexemes[*id];
            lexeme.token.is_none() && (self.flags(lexeme) != 0 || self.first_classes(regex).intersects(&contested))
        };
        self.regexes.iter().filter(is_distinct).map(|&(id, _)| id).collect()
    }

    /// The rivals' `predecessors` are left empty.
    pub fn tables(&self, lexer: &Lexer, outcomes: &IdVec<LexemeId, Outcome>) -> Result<ContextTables, TooLarge> {
        let layout = self.lexicon.layout.as_ref();
        Ok(ContextTables {
            meanings: self.meanings(lexer, outcomes),
            rivals: self.rivals(lexer, outcomes)?,
            layout: layout.map(|layout| [layout.newline, layout.indent, layout.dedent].map(kind_of)),
        })
    }

    fn meanings(&self, lexer: &Lexer, outcomes: &IdVec<LexemeId, Outcome>) -> Vec<Meaning> {
        let unused = Meaning { kind: 0, role: LayoutRole::Skip, rank: 0, flags: 0, finisher: None };
        let mut meanings = vec![unused.clone()];
        // Where lexemes share a kind, the best of them is written last.
        for (rank, &(id, _)) in self.regexes.iter().enumerate().rev() {
            let lexeme = self.lexemes[id];
            let index = usize::from(lexer.kind(outcomes[id]));
            meanings.resize(meanings.len().max(index + 1), unused.clone());
            meanings[index] = Meaning {
                kind: lexeme.token.map_or(0, kind_of),
                role: role(lexeme, self.lexicon.layout.as_ref()),
                rank: u16::try_from(rank).unwrap_or(u16::MAX),
                flags: self.flags(lexeme),
                finisher: lexeme.finisher.clone(),
            };
        }
        meanings
    }

    fn flags(&self, lexeme: &Lexeme) -> u16 {
        let Some(skip) = lexeme.skip else { return 0 };
        let tests = self.lexicon.skip_tests.iter().enumerate();
        tests.filter(|(_, skips)| skips.contains(skip)).map(|(index, _)| self.looks.flag(index)).sum()
    }

    fn rivals(&self, lexer: &Lexer, outcomes: &IdVec<LexemeId, Outcome>) -> Result<Option<Rivals>, TooLarge> {
        let mut automata = Dfa { states: IdVec::default() };
        let mut list = Vec::new();
        let mut by_byte = vec![Vec::new(); 256];
        let bytes_of_class = lexer.alphabet.first_bytes();
        for own in self.regexes.iter().filter(|(id, _)| self.lexemes[*id].is_conditional()) {
            let (id, regex) = own;
            for &byte in self.first_classes(regex).iter().flat_map(|class| &bytes_of_class[class]) {
                by_byte[usize::from(byte)].push(list.len() as u16);
                by_byte[usize::from(byte)].dedup();
            }
            let follower = self.followers.iter().find(|(owner, _)| owner == id);
            let mut add = |pattern| self.add_automaton(pattern, outcomes[*id], &lexer.alphabet, &mut automata);
            list.push(Rival {
                kind: lexer.kind(outcomes[*id]),
                start: add(own)?,
                not_before: follower.map(add).transpose()?,
                predecessors: self.lexemes[*id].is_contextual.then(Vec::new),
            });
        }
        if list.is_empty() {
            return Ok(None);
        }
        // Thirteen bytes never occur in UTF-8, so the groups can be numbered with a byte.
        let mut groups = vec![Vec::new()];
        let mut group_of_byte = [0; 256];
        for (number, group) in group_of_byte.iter_mut().zip(by_byte) {
            let index = groups.iter().position(|known| *known == group).unwrap_or(groups.len());
            groups.extend((index == groups.len()).then_some(group));
            *number = index as u8;
        }
        Ok(Some(Rivals { automata: Tables::new(lexer, &automata), group_of_byte, groups, list }))
    }

    /// Puts the automaton of one pattern beside the others, and gives its first state.
    fn add_automaton(
        &self,
        pattern: &(LexemeId, Regex),
        outcome: Outcome,
        alphabet: &Alphabet,
        automata: &mut Dfa,
    ) -> Result<u16, TooLarge> {
        let nfa = nfa::build(std::slice::from_ref(pattern))?;
        let dfa = subsets::build(&nfa, self.classes, alphabet.class_count())?.to_dfa(|_| Some(outcome));
        let start = automata.states.len();
        for state in minimise::minimise(&dfa).states.iter() {
            let edges = state.edges.iter().map(|&(class, target)| (class, StateId::new(start + target.index())));
            automata.states.push(State { edges: edges.collect(), outcome: state.outcome });
        }
        if automata.states.len() > MAX_STATES {
            return Err(TooLarge { culprit: pattern.0, limit: Limit::States(MAX_STATES) });
        }
        Ok(start as u16)
    }

    fn first_classes(&self, regex: &Regex) -> BitSet<ClassId> {
        regex.first_sets().into_iter().flat_map(|set| &self.classes[set]).copied().collect()
    }
}

fn role(lexeme: &Lexeme, layout: Option<&Layout>) -> LayoutRole {
    match (lexeme.token, layout) {
        (None, _) => LayoutRole::Skip,
        (Some(token), Some(layout)) if token == layout.newline => LayoutRole::LineEnd,
        (Some(token), Some(layout)) if layout.opening.contains(token) => LayoutRole::Opening,
        (Some(token), Some(layout)) if layout.closing.contains(token) => LayoutRole::Closing,
        (Some(_), _) => LayoutRole::Token,
    }
}

fn kind_of(token: TokenId) -> u16 {
    token.index() as u16
}
