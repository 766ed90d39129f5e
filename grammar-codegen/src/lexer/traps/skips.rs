//! Skips that take more than they should.

use super::Survey;
use crate::diagnostics::{Diagnostic, Trap};
use crate::ids::IdVec;
use crate::lexer::LexemeId;
use crate::lexer::dfa::StateId;
use crate::model::Matcher;

/// How many of the shortest texts of a pattern are tried.
const MAX_SAMPLES: usize = 16;
const BLANKS: [&str; 3] = [" ", "\t", "\n"];
const LINE_ENDS: [&str; 2] = ["\n", "\r\n"];
/// A pattern that matches this takes anything but a few characters, and does not mean a line end in particular.
const UNLIKELY: &str = "\x01";

/// A token that the rules use or a skip that they test, and a text of it.
struct Victim {
    lexeme: LexemeId,
    text: String,
}

/// At most one warning of each kind for a skip.
pub fn find(survey: &Survey) -> Vec<Diagnostic> {
    let is_plain_skip = |&id: &LexemeId| {
        let lexeme = survey.lexemes[id];
        lexeme.token.is_none() && lexeme.finisher.is_none() && !lexeme.is_conditional()
    };
    let skips = Vec::from_iter(survey.lexemes.ids().filter(is_plain_skip));
    if skips.is_empty() {
        return Vec::new();
    }
    let samples = samples(survey);
    let mut victims = Vec::new();
    for lexeme in
        survey.lexemes.ids().filter(|&id| survey.used_token(id).is_some() || survey.lexemes[id].skip.is_some())
    {
        victims.extend(samples[lexeme].iter().map(|text| Victim { lexeme, text: text.clone() }));
    }
    let mut warnings = Vec::new();
    for id in skips {
        let skip = Skip { survey, id, samples: &samples[id] };
        let mut warn = |trap: Trap, subjects| {
            warnings.push(Diagnostic { subjects, ..Diagnostic::new(survey.lexemes[id].span, trap) });
        };
        if let Some((victim, trap)) = victims.iter().find_map(|victim| Some((victim, skip.swallows(victim)?))) {
            warn(trap, [survey.subjects(id), survey.subjects(victim.lexeme)].concat());
        }
        if let Some(trap) = skip.runs_past_closing() {
            warn(trap, survey.subjects(id));
        }
    }
    warnings
}

/// Some short texts on which each lexeme wins, and any line end that it names.
fn samples(survey: &Survey) -> IdVec<LexemeId, Vec<String>> {
    let automaton = &survey.automaton;
    let mut samples = survey.lexemes.fill(Vec::new());
    for (id, lexeme) in survey.lexemes.entries() {
        if let Matcher::Literal(text) = &lexeme.matcher {
            samples[id].push(text.clone());
        }
    }
    let is_pattern = |id: LexemeId| matches!(survey.lexemes[id].matcher, Matcher::Pattern(_));
    for line_end in LINE_ENDS {
        for &id in automaton.matches(line_end) {
            if is_pattern(id) && !automaton.matches(UNLIKELY).contains(&id) {
                samples[id].push(line_end.to_owned());
            }
        }
    }
    let ways = automaton.ways_from(StateId::start());
    for &state in &ways.reached {
        if let Some(&winner) = automaton.matched(state).first()
            && is_pattern(winner)
            && samples[winner].len() < MAX_SAMPLES
            && (survey.lexemes[winner].token.is_none() || !automaton.matches(UNLIKELY).contains(&winner))
        {
            samples[winner].push(ways.text_to(state));
        }
    }
    samples
}

struct Skip<'a> {
    survey: &'a Survey<'a>,
    id: LexemeId,
    samples: &'a [String],
}

impl Skip<'_> {
    fn swallows(&self, victim: &Victim) -> Option<Trap> {
        if !self.survey.would_miss(victim.lexeme, self.id) {
            return None;
        }
        let comment = || self.comment_with(victim);
        let (example, is_comment) = match self.blank_before(victim).or_else(|| self.more_after(victim)) {
            Some(example) => (example, false),
            None => (comment()?, true),
        };
        let taken = example[..self.taken_from(&example)].to_owned();
        let (skip, token) = (self.survey.name(self.id), self.survey.name(victim.lexeme));
        let lexeme = self.survey.lexemes[victim.lexeme];
        let is_layout = self.survey.lexicon.layout.as_ref().is_some_and(|layout| lexeme.token == Some(layout.newline));
        let is_plain_token = lexeme.token.is_some() && !lexeme.is_contextual && !is_layout;
        let is_plain_line_end = is_plain_token && LINE_ENDS.contains(&&*victim.text);
        Some(Trap::Swallows { skip, token, example, taken, is_comment, is_plain_line_end })
    }

    /// `\s+` goes on from a space into `"\n"`.
    fn blank_before(&self, victim: &Victim) -> Option<String> {
        for blank in BLANKS.into_iter().filter(|blank| self.wins(blank)) {
            let example = format!("{blank}{}", victim.text);
            let taken = self.taken_from(&example);
            // A token such as ` ?,` is still found in what is left of it.
            let next = self.survey.automaton.longest_match(&example[taken..]);
            if taken > blank.len() && next.is_none_or(|(next, _)| next != victim.lexeme) {
                return Some(example);
            }
        }
        None
    }

    /// `#.*` matches `"#if"` too, and wins as soon as anything follows that.
    fn more_after(&self, victim: &Victim) -> Option<String> {
        let automaton = &self.survey.automaton;
        let state = automaton.after(StateId::start(), &victim.text)?;
        let matched = automaton.matched(state);
        if !matched.contains(&self.id) || !matched.contains(&victim.lexeme) {
            return None;
        }
        // A skip that wins over a pattern may be meant to, as `////` is to be no doc comment.
        let is_literal = matches!(self.survey.lexemes[victim.lexeme].matcher, Matcher::Literal(_));
        if !is_literal && !LINE_ENDS.contains(&&*victim.text) {
            return None;
        }
        let ways = automaton.ways_from(state);
        let end = ways.reached.iter().find(|&&end| automaton.matched(end).first() == Some(&self.id))?;
        Some(format!("{}{}", victim.text, ways.text_to(*end)))
    }

    /// `#[^\n]*\n` ends with a line end. So does `\\\n`, but with no room for words it is meant to join two lines.
    fn comment_with(&self, victim: &Victim) -> Option<String> {
        if !LINE_ENDS.contains(&&*victim.text) {
            return None;
        }
        let openings = self.samples.iter().map(|sample| sample.trim_end_matches(['\r', '\n']));
        let mut examples = openings.map(|opening| format!("{opening}x{}", victim.text));
        examples.find(|example| !example.starts_with(['\r', '\n']) && self.wins(example))
    }

    /// `/\*.*\*/` does not take the `x` of `/**/x`, but does if another comment follows.
    fn runs_past_closing(&self) -> Option<Trap> {
        for first in self.samples {
            for between in ["x", "\nx\n"] {
                let example = format!("{first}{between}{first}");
                let is_closed = self.taken_from(&format!("{first}{between}")) == first.len();
                if is_closed && self.wins(&example) {
                    return Some(Trap::RunsPastClosing {
                        skip: self.survey.name(self.id),
                        example,
                        first: first.clone(),
                    });
                }
            }
        }
        None
    }

    fn wins(&self, text: &str) -> bool {
        self.taken_from(text) == text.len()
    }

    /// How many bytes the lexer passes over at the start of `text` as this skip.
    fn taken_from(&self, text: &str) -> usize {
        match self.survey.automaton.longest_match(text) {
            Some((winner, length)) if winner == self.id => length,
            _ => 0,
        }
    }
}
