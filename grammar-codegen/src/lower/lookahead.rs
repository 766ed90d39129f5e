//! The tests `&x` and `!x`, as the sets of tokens for which they hold.

use proc_macro2::Span;

use super::expand::Expander;
use super::terms::{Term, TermKind};
use crate::bit_set::BitSet;
use crate::diagnostics::{ContextMistake, Diagnostic, Untestable};
use crate::looks::Looks;
use crate::model::{Grammar, Item, PlacedTest, ProductionId, SkipId, Test, TokenId};

/// What the operand of a test names.
#[derive(Default)]
struct Tested {
    tokens: BitSet<TokenId>,
    skips: BitSet<SkipId>,
}

impl Expander<'_> {
    /// If `term` is a test, puts it before this item of the production.
    pub fn place_test(&mut self, production: ProductionId, term: &Term, before: usize) {
        let TermKind::Test { is_negated, operand } = &*term.kind else { return };
        let mut tested = Tested::default();
        if self.gather(operand, &mut tested).is_err() {
            return;
        }
        let all = || self.names.tokens.ids();
        let by_token = all().filter(|&token| tested.tokens.contains(token) != *is_negated).collect();
        let test = if tested.skips.iter().next().is_none() {
            Test::Next(by_token)
        } else {
            let known = self.skip_tests.iter().position(|(skips, _)| *skips == tested.skips);
            let flag = known.unwrap_or(self.skip_tests.len());
            self.skip_tests.extend(known.is_none().then_some((tested.skips, term.span)));
            let if_skipped = all().filter(|_| !is_negated).collect();
            Test::Skip { flag, if_skipped, otherwise: by_token }
        };
        self.productions[production].tests.push(PlacedTest { before, test });
    }

    /// Adds what `operand` names, or gives the part of it that is no single token or skip.
    fn gather<'t>(&self, operand: &'t Term, tested: &mut Tested) -> Result<(), &'t Term> {
        match &*operand.kind {
            TermKind::Item(Item::Token(token), _) => _ = tested.tokens.insert(*token),
            TermKind::Skip(skip) => _ = tested.skips.insert(*skip),
            TermKind::AnyToken => _ = tested.tokens.insert_all(&self.names.tokens.ids().skip(1).collect()),
            TermKind::Broken => {}
            TermKind::Group(sequences) => {
                for sequence in sequences.iter().filter(|sequence| !sequence.is_broken) {
                    let [only] = &sequence.elements[..] else { return Err(operand) };
                    self.gather(&only.term, tested)?;
                }
            }
            _ => return Err(operand),
        }
        Ok(())
    }

    /// Reports a test of what cannot be tested, and a suffix on a test.
    pub fn is_misused(&mut self, kind: &TermKind) -> bool {
        let (term, mistake) = match kind {
            TermKind::Test { operand, .. } => {
                let Err(part) = self.gather(operand, &mut Tested::default()) else { return false };
                let what = if let TermKind::Item(..) = *part.kind { Untestable::Rule } else { Untestable::Other };
                (part, ContextMistake::CannotTest(self.shapes.name(part).to_owned(), what))
            }
            TermKind::Optional(item) | TermKind::Repetition { item, .. } => {
                let Some(test) = sole_test(item) else { return false };
                (test, ContextMistake::RepeatedTest(self.shapes.name(test).to_owned()))
            }
            _ => return false,
        };
        self.report_misuse(term.span, mistake);
        true
    }

    /// Each instance of a template meets the template's mistakes again, so a message is given only once.
    pub fn report_misuse(&mut self, span: Span, mistake: ContextMistake) {
        if self.misuses.insert(mistake.to_string()) {
            self.diagnostics.push(Diagnostic::new(span, mistake));
        }
    }
}

/// The test that `term` is, within any number of parentheses.
fn sole_test(term: &Term) -> Option<&Term> {
    match &*term.kind {
        TermKind::Test { .. } => Some(term),
        TermKind::Group(sequences) => match &sequences[..] {
            [only] if only.elements.len() == 1 => sole_test(&only.elements[0].term),
            _ => None,
        },
        _ => None,
    }
}

/// Reports the first test of skips for which the grammar's looks have no room. `spans` has the first use of each.
pub fn check_flag_count(grammar: &Grammar, spans: &[Span], diagnostics: &mut Vec<Diagnostic>) {
    let limit = Looks::of_grammar(grammar).flag_limit();
    diagnostics.extend(spans.get(limit).map(|&span| Diagnostic::new(span, ContextMistake::TooManySkipTests(limit))));
}
