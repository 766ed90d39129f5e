//! The lexer pass: the literals and patterns of a grammar in, a minimal deterministic automaton out.
//!
//! The automaton reads classes of characters, not bytes, which keeps Unicode patterns small. Run to its last accepting
//! state, it finds the longest match; of equally long ones a literal's, and then the earliest declaration's. Every
//! token can match, none matches the empty string, and a lexer past the sizes in `limits` is refused.

mod alphabet;
pub mod context;
pub mod dfa;
mod keywords;
pub mod limits;
mod minimise;
mod neighbours;
mod nfa;
mod pattern;
pub mod shape;
mod skips;
mod subsets;
mod tables;
#[cfg(test)]
pub mod tests;
pub mod traps;

use proc_macro2::Ident;

use crate::bit_set::BitSet;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::LexerMistake;
use crate::ids::{Id, IdVec, define_id};
use crate::looks::Looks;
use crate::model::{Grammar, Lexeme, Lexicon, Matcher, TokenId};
use crate::sorted::{SortedSet, sort_by_key};

pub use alphabet::{Alphabet, ClassId};
use context::{ContextTables, Patterns};
use dfa::{Dfa, Outcome};
pub use keywords::{Keyword, Keywords};
use limits::TooLarge;
use pattern::{CharSets, Regex, SetId};
use subsets::Subsets;
pub use tables::Tables;

define_id! {
    /// A token or a skip, by its place in the lexicon.
    LexemeId
}

/// All that is needed to emit a lexer, or to run one from tables.
pub struct Lexer {
    pub alphabet: Alphabet,
    /// Minimal, and without the keywords and the tokens that have a condition.
    pub dfa: Dfa,
    pub keywords: Keywords,
    /// Each literal, with a pattern that matches its text too.
    pub hosts: Vec<(TokenId, TokenId)>,
    /// The automaton for just the skips, if there are any.
    pub skips: Option<Tables>,
    pub finishers: Vec<Finisher>,
    pub ignore_case: bool,
    pub keeps_byte_order_mark: bool,
    /// `None` if each token depends only on its own text.
    pub context: Option<ContextTables>,
    #[cfg(any(test, feature = "inspect"))]
    dfa_with_keywords: Dfa,
    first_bytes: Option<IdVec<TokenId, Vec<u8>>>,
    token_count: usize,
    /// The automaton before ties are settled, in which `traps` looks for examples.
    subsets: Subsets,
}

/// A token or skip of which the automaton only finds the opening.
pub struct Finisher {
    /// `None` for a skip.
    pub token: Option<TokenId>,
    pub function: Ident,
}

/// Builds the lexer, or reports all the mistakes in the lexicon.
pub fn build(grammar: &Grammar, lexicon: &Lexicon) -> Result<Lexer, Vec<Diagnostic>> {
    let mut lexer = build_named(&grammar.tokens.iter().map(|token| token.name.as_str()).collect(), lexicon)?;
    lexer.first_bytes = lexer.first_bytes.take().and_then(|bytes| with_broken_text(bytes, grammar));
    if let Some(context) = &mut lexer.context {
        context.find_predecessors(grammar);
    }
    Ok(lexer)
}

/// Gives each token of an `#[error]` alternative a first byte with which no character starts, if there are enough.
fn with_broken_text(mut first_bytes: IdVec<TokenId, Vec<u8>>, grammar: &Grammar) -> Option<IdVec<TokenId, Vec<u8>>> {
    let mut continuation_bytes = 0x80..0xC0;
    for bytes in first_bytes.iter_mut().skip(grammar.input_token_count()) {
        bytes.push(continuation_bytes.next()?);
    }
    Some(first_bytes)
}

fn build_named(token_names: &IdVec<TokenId, &str>, lexicon: &Lexicon) -> Result<Lexer, Vec<Diagnostic>> {
    let line_ends = context::other_line_ends(lexicon);
    let lexemes: IdVec<LexemeId, &Lexeme> = lexicon.lexemes.iter().chain(&line_ends).collect();
    let name = |id: LexemeId| lexeme_name(lexemes[id], token_names);
    let (mut sets, mut regexes, mut mistakes) = (CharSets::default(), Vec::new(), Vec::new());
    for (id, lexeme) in lexemes.entries() {
        match pattern::read(&lexeme.matcher, lexicon.ignore_case, &mut sets) {
            Ok(regex) => regexes.push((id, regex)),
            Err(fault) => mistakes.push((id, LexerMistake::Pattern { name: name(id), fault })),
        }
    }
    let mut followers = Vec::new();
    for (id, lexeme) in lexemes.entries() {
        let Some((follower, _)) = &lexeme.not_before else { continue };
        match pattern::read(follower, lexicon.ignore_case, &mut sets) {
            Ok(regex) => followers.push((id, regex)),
            Err(fault) => mistakes.push((id, LexerMistake::Follower { name: name(id), fault: fault.into() })),
        }
    }
    // From here on the order of the regexes is their priority in a tie.
    sort_by_key(&mut regexes, |&(id, _)| matches!(lexemes[id].matcher, Matcher::Pattern(_)));

    let built = determinise(&regexes, &sets).and_then(|(alphabet, classes, subsets)| {
        let rivals = subsets.rivals(&lexemes);
        let declared = regexes.iter().filter(|(id, _)| id.index() < lexicon.lexemes.len());
        mistakes.extend(declared.filter_map(|&(id, _)| Some((id, never_wins(id, &rivals[id], &lexemes, name)?))));
        let looks = Looks::new(token_names.len(), lexicon.skip_tests.len());
        let patterns =
            Patterns { lexicon, lexemes: &lexemes, regexes: &regexes, followers: &followers, classes: &classes, looks };
        mistakes.is_empty().then(|| Lexer::new(&patterns, token_names.len(), alphabet, subsets)).transpose()
    });
    match built {
        Ok(Some(lexer)) => return Ok(lexer),
        Ok(None) => {}
        Err(TooLarge { culprit, limit }) => {
            mistakes.push((culprit, LexerMistake::TooLarge { name: name(culprit), limit }));
        }
    }
    sort_by_key(&mut mistakes, |&(id, _)| id);
    let diagnostic = |(id, mistake): (LexemeId, LexerMistake)| match (&mistake, &lexemes[id].not_before) {
        (LexerMistake::Follower { .. }, Some((_, span))) => Diagnostic::new(*span, mistake),
        _ => Diagnostic::new(lexemes[id].span, mistake),
    };
    Err(mistakes.into_iter().map(diagnostic).collect())
}

/// The classes of each set of characters.
type Classes = IdVec<SetId, Vec<ClassId>>;

fn determinise(regexes: &[(LexemeId, Regex)], sets: &CharSets) -> Result<(Alphabet, Classes, Subsets), TooLarge> {
    let nfa = nfa::build(regexes)?;
    let (alphabet, classes) = Alphabet::partition(sets);
    let subsets = subsets::build(&nfa, &classes, alphabet.class_count())?;
    Ok((alphabet, classes, subsets))
}

/// Why a lexeme can never match, if so. `winners` are those that win on some text that it matches.
fn never_wins(
    id: LexemeId,
    winners: &SortedSet<LexemeId>,
    lexemes: &IdVec<LexemeId, &Lexeme>,
    name: impl Fn(LexemeId) -> String,
) -> Option<LexerMistake> {
    let is_plain_skip = |&id: &LexemeId| lexemes[id].token.is_none() && lexemes[id].finisher.is_none();
    let Some(&first) = winners.first() else {
        return Some(LexerMistake::MatchesNothing { name: name(id) });
    };
    // A skip that other skips hide is redundant, but its text is still skipped. Its name would be lost.
    let is_redundant = is_plain_skip(&id) && lexemes[id].skip.is_none() && winners.iter().all(is_plain_skip);
    if winners.contains(&id) || is_redundant {
        return None;
    }
    Some(match (&lexemes[id].matcher, &lexemes[first].matcher) {
        (Matcher::Literal(text), Matcher::Literal(other)) => {
            LexerMistake::SameLiteral { name: name(id), other: name(first), differs_in_case: text != other }
        }
        _ => LexerMistake::Hidden {
            name: name(id),
            by: winners.iter().map(|&winner| name(winner)).collect(),
            is_by_literals: winners.iter().all(|&winner| matches!(lexemes[winner].matcher, Matcher::Literal(_))),
        },
    })
}

fn lexeme_name(lexeme: &Lexeme, token_names: &IdVec<TokenId, &str>) -> String {
    match (lexeme.token, &lexeme.matcher) {
        (Some(token), _) => token_names[token].to_owned(),
        (None, Matcher::Literal(text)) => format!("skip {text:?}"),
        (None, Matcher::Pattern(pattern)) if pattern.contains('"') => format!("skip r#\"{pattern}\"#"),
        (None, Matcher::Pattern(pattern)) => format!("skip r\"{pattern}\""),
    }
}

/// What a match of each lexeme means, and the finishers that those outcomes count.
fn outcomes(
    lexemes: &IdVec<LexemeId, &Lexeme>,
    marked: &BitSet<LexemeId>,
) -> (IdVec<LexemeId, Outcome>, Vec<Finisher>) {
    let mut finishers = Vec::new();
    let mut marked_count = 0;
    let outcome_of = |(id, lexeme): (LexemeId, &&Lexeme)| match &lexeme.finisher {
        Some(function) => {
            finishers.push(Finisher { token: lexeme.token, function: function.clone() });
            Outcome::Opening(finishers.len() - 1)
        }
        None if marked.contains(id) => {
            marked_count += 1;
            Outcome::MarkedSkip(marked_count - 1)
        }
        None => lexeme.token.map_or(Outcome::Skip, Outcome::Token),
    };
    (lexemes.entries().map(outcome_of).collect(), finishers)
}

impl Lexer {
    fn new(
        patterns: &Patterns,
        token_count: usize,
        alphabet: Alphabet,
        mut subsets: Subsets,
    ) -> Result<Self, TooLarge> {
        let Patterns { lexicon, lexemes, .. } = *patterns;
        let ignore_case = lexicon.ignore_case;
        let has_context = context::is_needed(lexicon);
        let (outcomes, finishers) = outcomes(lexemes, &patterns.distinct_skips());
        let mut declared = subsets.clone();
        if has_context {
            declared.forget(|id| id.index() >= lexicon.lexemes.len());
            subsets.forget(|id| lexemes[id].is_conditional());
        }
        let (keywords, is_keyword) = keywords::find(lexemes, &outcomes, ignore_case, &alphabet, &subsets);
        let dfa = minimise::minimise(&subsets.to_dfa(|id| (!is_keyword.contains(id)).then_some(outcomes[id])));
        let is_simple =
            !has_context && keywords.is_empty() && finishers.is_empty() && shape::is_compiled(&dfa, &alphabet);
        let starts_with_mark =
            |lexeme: &&Lexeme| matches!(&lexeme.matcher, Matcher::Literal(text) if text.starts_with('\u{FEFF}'));
        let mut lexer = Self {
            first_bytes: is_simple.then(|| shape::first_bytes(&dfa, &alphabet, token_count)).flatten(),
            #[cfg(any(test, feature = "inspect"))]
            dfa_with_keywords: subsets.to_dfa(|id| Some(outcomes[id])),
            keeps_byte_order_mark: lexemes.iter().any(starts_with_mark),
            hosts: keywords::hosts(lexemes, ignore_case, &alphabet, &subsets),
            skips: skips::tables(lexemes, &alphabet, &subsets),
            context: None,
            alphabet,
            dfa,
            keywords,
            finishers,
            ignore_case,
            token_count,
            subsets: declared,
        };
        if has_context {
            lexer.context = Some(patterns.tables(&lexer, &outcomes)?);
        }
        Ok(lexer)
    }

    /// Whether some tokens are matched outside the automaton, so that lexing may go on where that finds nothing.
    pub fn has_rivals(&self) -> bool {
        self.context.as_ref().is_some_and(|context| context.rivals.is_some())
    }

    /// The bytes that each token can start with, if a parser can branch on them and call each token's own scanner.
    ///
    /// That is so when the first byte tells all tokens and skips apart, nothing has a finisher, and longest match
    /// backs up a bounded way. The end of the input has no bytes.
    pub fn first_bytes(&self) -> Option<&IdVec<TokenId, Vec<u8>>> {
        self.first_bytes.as_ref()
    }

    /// The whole lexer as data for the runtime's `TableLexer`, unless it needs the user's functions.
    #[cfg(any(test, feature = "inspect"))]
    pub fn tables(&self) -> Option<Tables> {
        self.finishers.is_empty().then(|| Tables::new(self, &self.dfa_with_keywords))
    }

    /// The number that stands for an outcome at run time. After the tokens come openings, then marked skips.
    pub fn kind(&self, outcome: Outcome) -> u16 {
        let index = match outcome {
            Outcome::Skip => TokenId::end().index(),
            Outcome::Token(token) => token.index(),
            Outcome::Opening(finisher) => self.token_count + finisher,
            Outcome::MarkedSkip(skip) => self.token_count + self.finishers.len() + skip,
        };
        index as u16
    }
}
