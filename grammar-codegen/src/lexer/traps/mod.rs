//! Warns of tokens and skips that get in each other's way.
//!
//! Each warning has an example that has been run through the automaton. A keyword also takes its text out of a pattern,
//! and any comment holds the text of tokens, but their authors know that. So only these three shapes are reported:
//!
//! | grammar | example |
//! |---|---|
//! | `skip r"\s+"` beside `"\n"` | `" \n"` has no line end |
//! | `"2"` beside `DIGIT` | `2` is no `DIGIT` |
//! | `skip r"/\*.*\*/"` | `/**/x/**/` is one comment |

mod literals;
mod skips;
#[cfg(test)]
mod tests;
mod texts;

use self::texts::Automaton;
use super::{LexemeId, Lexer, lexeme_name};
use crate::bit_set::BitSet;
use crate::diagnostics::{Diagnostic, Subject};
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, Item, Lexeme, Lexicon, RuleId, TokenId};

/// What the searches have in common.
struct Survey<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    lexemes: IdVec<LexemeId, &'a Lexeme>,
    automaton: Automaton<'a>,
    /// The tokens that a rule mentions.
    used: BitSet<TokenId>,
}

/// The warnings about a lexer that has no errors.
pub fn find(grammar: &Grammar, lexicon: &Lexicon, lexer: &Lexer) -> Vec<Diagnostic> {
    let mut used = BitSet::default();
    for production in grammar.productions.iter() {
        for &item in &production.items {
            if let Item::Token(token) = item {
                used.insert(token);
            }
        }
    }
    if let Some(layout) = &lexicon.layout {
        used.insert(layout.newline);
    }
    let automaton = Automaton::new(&lexer.alphabet, &lexer.subsets);
    let survey = Survey { grammar, lexicon, lexemes: lexicon.lexemes.iter().collect(), automaton, used };
    let mut warnings = skips::find(&survey);
    warnings.extend(literals::find(&survey));
    warnings
}

impl Survey<'_> {
    fn used_token(&self, lexeme: LexemeId) -> Option<TokenId> {
        self.lexemes[lexeme].token.filter(|&token| self.used.contains(token))
    }

    /// Whether the rules would notice if `skip` took the text of `lexeme`, which may be a skip that they test.
    fn would_miss(&self, lexeme: LexemeId, skip: LexemeId) -> bool {
        let Some(own) = self.lexemes[lexeme].skip else { return self.used_token(lexeme).is_some() };
        let taker = self.lexemes[skip].skip;
        self.lexicon.skip_tests.iter().any(|tested| tested.contains(own) && taker.is_none_or(|it| !tested.contains(it)))
    }

    fn name(&self, lexeme: LexemeId) -> String {
        if let Some(skip) = self.lexemes[lexeme].skip {
            return self.lexicon.skip_names[skip].clone();
        }
        let token_names = self.grammar.tokens.iter().map(|token| token.name.as_str()).collect();
        lexeme_name(self.lexemes[lexeme], &token_names)
    }

    /// Where an `#[allow]` for this lexeme can stand: on its declaration, or on a rule that mentions it.
    fn subjects(&self, lexeme: LexemeId) -> Vec<Subject> {
        let Some(token) = self.lexemes[lexeme].token else {
            let earlier = self.lexemes.iter().take(lexeme.index()).filter(|earlier| earlier.token.is_none());
            return vec![Subject::Skip(earlier.count())];
        };
        let mut subjects = vec![Subject::Token(token)];
        subjects.extend(self.rules_with(&|items| items.contains(&Item::Token(token))).into_iter().map(Subject::Rule));
        subjects
    }

    /// The rules that have an alternative for whose items `test` holds.
    fn rules_with(&self, test: &dyn Fn(&[Item]) -> bool) -> Vec<RuleId> {
        let productions = self.grammar.productions.iter();
        productions.filter(|production| test(&production.items)).map(|production| production.rule).collect()
    }
}
