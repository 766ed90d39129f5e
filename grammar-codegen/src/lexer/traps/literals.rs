//! Literals that take a character out of a pattern which is read one character at a time.

use super::Survey;
use crate::bit_set::BitSet;
use crate::diagnostics::{Diagnostic, Trap};
use crate::graph::{self, Graph};
use crate::lexer::LexemeId;
use crate::model::{Item, Matcher, RuleId, TokenId};

/// At most one warning for a pattern, on the first literal that takes from it.
pub fn find(survey: &Survey) -> Vec<Diagnostic> {
    let long = survey.automaton.long_lexemes();
    let mut warnings = Vec::new();
    for (pattern, lexeme) in survey.lexemes.entries() {
        let is_short_pattern = matches!(lexeme.matcher, Matcher::Pattern(_)) && !long.contains(pattern);
        if is_short_pattern && lexeme.finisher.is_none() && !lexeme.is_conditional() {
            warnings.extend(warning(survey, pattern));
        }
    }
    warnings
}

fn warning(survey: &Survey, pattern: LexemeId) -> Option<Diagnostic> {
    let stand_ins = rules_for(survey, survey.used_token(pattern)?);
    let mut takers = Vec::new();
    for (id, lexeme) in survey.lexemes.entries() {
        if let Matcher::Literal(text) = &lexeme.matcher
            && let Some(token) = survey.used_token(id)
            && !lexeme.is_conditional()
            && takes(survey, text, pattern)
            // With a rule such as `digit = DIGIT | "2"`, the author has seen to it.
            && !rules_for(survey, token).intersects(&stand_ins)
        {
            takers.push((id, text));
        }
    }
    let &(first, example) = takers.first()?;
    let mut subjects = survey.subjects(pattern);
    let mut literals = Vec::new();
    for &(literal, _) in &takers {
        subjects.extend(survey.subjects(literal));
        literals.push(survey.name(literal));
    }
    let trap = Trap::TakesCharacter { literals, pattern: survey.name(pattern), example: example.clone() };
    Some(Diagnostic { subjects, ..Diagnostic::new(survey.lexemes[first].span, trap) })
}

/// A longer literal is a keyword or an operator, unless it is a number, as `"25"` is beside `DIGIT`.
fn takes(survey: &Survey, literal: &str, pattern: LexemeId) -> bool {
    let is_matched = |character: char| survey.automaton.matches(&character.to_string()).contains(&pattern);
    let is_short = literal.chars().count() == 1;
    (is_short || literal.bytes().all(|byte| byte.is_ascii_digit())) && literal.chars().all(is_matched)
}

/// The rules that can be just this token.
fn rules_for(survey: &Survey, token: TokenId) -> BitSet<RuleId> {
    let mut users: Graph<RuleId> = survey.grammar.rules.fill(Vec::new());
    for production in survey.grammar.productions.iter() {
        if let [Item::Rule(only)] = production.items[..] {
            users[only].push(production.rule);
        }
    }
    graph::reachable(&users, survey.rules_with(&|items| items == [Item::Token(token)]))
}
